#include <lumr/coarse/multilevel/galerkin.hpp>

#include <algorithm>
#include <vector>

namespace lumr::multilevel {
namespace {

template <class Real>
class BoxProduct {
public:
    BoxProduct(const Stencils<Real>& fine, const AxisTransfer<Real>& transfer, std::size_t b, Stencils<Real>& coarse,
               Product product)
        : fine_(fine),
          transfer_(transfer),
          b_(b),
          box_(transfer.coarse_box(b)),
          axis_(transfer.axis()),
          coarse_(coarse),
          is_lumped_(product == Product::lumped),
          room_(3 * transfer.room_for_row()),
          ones_(box_.length, 1),
          direct_along_x_(box_.length + 1, 0) {
        for (int i = 0; axis_ == 0 && i < box_.extent.cells(0); ++i) direct_along_x_[i + 1] = is_direct(i) ? 1 : 0;
        if (is_lumped_) {
            add_offset({}, nullptr);
            return;
        }
        Real* diagonal = scratch_for<Real, BoxProduct>(transfer.fine_box(b));
        fine.find_diagonal(transfer.fine_box(b), diagonal);
        add_offset({}, diagonal);
        for (int arm = 0; arm < coarse.arms().size(); ++arm) {
            if (const Index& offset = coarse.arms()[arm]; offset[axis_] == 0) add_offset(offset, fine_links(offset));
        }
    }

    void make() {
        transfer_.for_each_coarse_row(b_,
                                      [this](const Index& row, std::ptrdiff_t position) { make_row(row, position); });
    }

private:
    void make_row(const Index& row, std::ptrdiff_t position) {
        using Transfer = AxisTransfer<Real>;
        const std::ptrdiff_t back = box_.stride[axis_];
        const Real* from_before = transfer_.restriction(b_, Transfer::high) + position - back;
        const Real* from_after = transfer_.restriction(b_, Transfer::low) + position;
        const auto restrict = [&](const Real* values, int plane) {
            const Around<Real> near = around(row, values, 0);
            Real* result = coarse_.planes().on(box_, plane) + position;
            tuned_.combine(near.at, from_before, near.before, from_after, near.after, result, box_.length);
            return result;
        };
        Real* row_sum = restrict(fine_.row_sums(transfer_.fine_box(b_)), coarse_.row_sum_plane());
        for (int arm = 0; is_lumped_ && arm < coarse_.arms().size(); arm += 2) {
            if (coarse_.arms()[arm][axis_] == 0) restrict(fine_.weights(transfer_.fine_box(b_), arm), arm / 2);
        }

        const auto in_row = [&](Real* plane) { return plane != nullptr ? plane + position : nullptr; };
        for (const Offset& offset : offsets_) {
            const Real* low = transfer_.prolongation(b_, Transfer::low) + position + offset.step;
            const Real* high = transfer_.prolongation(b_, Transfer::high) + position + offset.step;
            const Around<Real> behind = around(row, offset.fine[0], 0);
            const Around<Real> ahead = around(row, offset.fine[2], 2);
            tuned_.galerkin({.length = box_.length,
                             .back = behind,
                             .across = is_lumped_ ? Around<Real>{} : around(row, offset.fine[1], 1),
                             .ahead = ahead,
                             .before = {low - back, high - back, direct(row, -1)},
                             .after = {low, high, direct(row, 0)},
                             .from_before = from_before,
                             .from_after = from_after,
                             .coarse_back = in_row(offset.coarse[0]),
                             .coarse_across = in_row(offset.coarse[1]),
                             .coarse_ahead = in_row(offset.coarse[2]),
                             .coarse_row_sum = row_sum});
        }
    }

    /// An offset across the axis, with its arms that go back, not at all, and ahead along it. Null if there is none.
    struct Offset {
        std::ptrdiff_t step;
        std::array<const Real*, 3> fine;
        std::array<Real*, 3> coarse;
    };

    void add_offset(Index offset, const Real* across) {
        Offset& added = offsets_.emplace_back(Offset{box_.step(offset), {}, {}});
        for (const int along : {-1, 0, 1}) {
            offset[axis_] = along;
            added.fine[along + 1] = along == 0 ? across : fine_links(offset);
            const auto arm = coarse_.arms().find(offset);
            if (const auto plane = arm ? coarse_.plane_of(*arm) : std::nullopt)
                added.coarse[along + 1] = coarse_.planes().on(box_, *plane);
        }
    }

    [[nodiscard]] const Real* fine_links(const Index& offset) const {
        const auto arm = fine_.arms().find(offset);
        return arm ? fine_.weights(transfer_.fine_box(b_), *arm) : nullptr;
    }

    Around<Real> around(const Index& row, const Real* values, int room) {
        return transfer_.around(b_, row, values, &room_[room * transfer_.room_for_row()]);
    }

    [[nodiscard]] bool is_direct(std::int64_t interval) const {
        return transfer_.cut(b_).dropped_after(interval) == AxisCut::none;
    }

    /// Of the intervals after the points of a row, or with `shift` -1 before them.
    [[nodiscard]] const Real* direct(const Index& row, int shift) const {
        if (axis_ == 0) return direct_along_x_.data() + 1 + shift;
        return is_direct(row[axis_] + shift) ? ones_.data() : transfer_.zeros();
    }

    const RowKernels<Real>& tuned_ = row_kernels<Real>();
    const Stencils<Real>& fine_;
    const AxisTransfer<Real>& transfer_;
    std::size_t b_;
    const Box& box_;
    int axis_;
    Stencils<Real>& coarse_;
    bool is_lumped_;
    ArrayOf<Real> room_;
    std::vector<Real> ones_;
    std::vector<Real> direct_along_x_;
    std::vector<Offset> offsets_;
};

template <class Real>
void keep_kinds(const AxisTransfer<Real>& transfer, std::size_t b, const Kind* fine, Kind* coarse) {
    const Box& box = transfer.fine_box(b);
    const AxisCut& cut = transfer.cut(b);
    const auto points = transfer.coarse_box(b).extent.points(0);
    transfer.for_each_coarse_row(b, [&](Index row, std::ptrdiff_t position) {
        if (transfer.axis() == 0) {
            for (int i = 0; i < points; ++i) coarse[position + i] = fine[box.step(row) + cut.kept(i)];
        } else {
            row[transfer.axis()] = cut.kept(row[transfer.axis()]);
            std::copy_n(fine + box.step(row), points, coarse + position);
        }
    });
}

}  // namespace

template <class Real>
void make_coarse_matrix(const Grid<Real>& fine, const AxisTransfer<Real>& transfer, Grid<Real>& coarse,
                        Product product) {
    const StencilShape shape{
        Arms(fine.stencils->arms().dimension(), product == Product::lumped ? Arms::Reach::axes : Arms::Reach::all),
        fine.stencils->shape().symmetric};
    coarse.stencils = std::make_shared<Stencils<Real>>(coarse.layout, shape, Planes<Real>::Start::unset);
    coarse.kinds = std::make_shared<Planes<Kind>>(coarse.layout, 1);
    coarse.layout.for_each([&](std::size_t b, const Box& box) {
        BoxProduct<Real>(*fine.stencils, transfer, b, *coarse.stencils, product).make();
        keep_kinds(transfer, b, fine.kinds->on(transfer.fine_box(b)), coarse.kinds->on(box));
    });
}

template void make_coarse_matrix(const Grid<float>&, const AxisTransfer<float>&, Grid<float>&, Product);
template void make_coarse_matrix(const Grid<double>&, const AxisTransfer<double>&, Grid<double>&, Product);

}  // namespace lumr::multilevel
