// A matrix on boxes, as links between neighbours and the sums of the rows.
//
// Each box holds the links of its own cells only. The whole matrix is the sum of the boxes' matrices.
#pragma once

#include <cstdint>
#include <optional>
#include <type_traits>
#include <vector>

#include <lumr/tiles/boxes/planes.hpp>

namespace lumr::multilevel {

/// The offsets from a point to those that it is linked to. Each even arm leads to a later point, and the next arm is
/// its opposite.
class Arms {
public:
    enum class Reach {
        axes,  ///< Five points in two dimensions, and seven in three.
        all    ///< Nine, and twenty-seven.
    };

    Arms() = default;
    Arms(int dimension, Reach reach);

    [[nodiscard]] int dimension() const { return dimension_; }
    [[nodiscard]] Reach reach() const { return reach_; }
    [[nodiscard]] int size() const { return static_cast<int>(offsets_.size()); }
    [[nodiscard]] const Index& operator[](int arm) const { return offsets_[arm]; }
    [[nodiscard]] std::optional<int> find(const Index& offset) const;
    static int opposite(int arm) { return arm % 2 == 0 ? arm + 1 : arm - 1; }

private:
    int dimension_ = 0;
    Reach reach_ = Reach::axes;
    std::vector<Index> offsets_;
};

/// What is known of a point beside its row of the matrix. Where two boxes know different things, both hold.
struct Kind {
    std::uint16_t bits;  ///< One for the level of each tile that touches it, and one if u is given there.

    static constexpr Kind of_level(int level) { return {static_cast<std::uint16_t>(1 << level)}; }
    static constexpr Kind fixed() { return {1 << 15}; }

    [[nodiscard]] bool is_in_domain() const { return bits != 0; }
    [[nodiscard]] bool is_fixed() const { return (bits & fixed().bits) != 0; }
    /// Such a point is left to the coarser grids: it hangs, or some of its links are in tiles that only they cover.
    [[nodiscard]] bool touches_coarser_than(int level) const { return (bits & (of_level(level).bits - 1)) != 0; }
    [[nodiscard]] bool is_unknown_at(int level) const {
        return is_in_domain() && !is_fixed() && !touches_coarser_than(level);
    }
    [[nodiscard]] Kind without_value() const { return {static_cast<std::uint16_t>(bits & ~fixed().bits)}; }

    Kind& operator+=(Kind other) { return *this = {static_cast<std::uint16_t>(bits | other.bits)}; }
    // Messages are of doubles.
    explicit operator double() const { return bits; }
};

/// Calls `visit(i)` for those of `count` points that are no unknowns of a grid at this level. They are usually few.
template <class Visit>
void for_each_known(const Kind* kinds, int count, int level, const Visit& visit) {
    const bool only_ends = count > 3 && kinds[1].is_unknown_at(level) &&
                           std::memcmp(kinds + 1, kinds + 2, (count - 3) * sizeof(Kind)) == 0;
    for (int i = 0; i < count; i += only_ends ? count - 1 : 1) {
        if (!kinds[i].is_unknown_at(level)) visit(i);
    }
}

template <class T>
T from_message(double value) {
    if constexpr (std::is_same_v<T, Kind>) {
        return {static_cast<std::uint16_t>(value)};
    } else {
        return static_cast<T>(value);
    }
}

struct StencilShape {
    Arms arms;
    bool symmetric = false;
    bool has_row_sums = true;  ///< If not, they are zero.
};

template <class Real>
class Stencils {
public:
    Stencils() = default;
    Stencils(const Layout& layout, StencilShape shape, typename Planes<Real>::Start start = Planes<Real>::Start::zeros)
        : shape_(std::move(shape)), planes_(layout, link_planes() + (shape_.has_row_sums ? 1 : 0), start) {}

    [[nodiscard]] const StencilShape& shape() const { return shape_; }
    [[nodiscard]] const Arms& arms() const { return shape_.arms; }
    [[nodiscard]] Planes<Real>& planes() { return planes_; }
    [[nodiscard]] const Planes<Real>& planes() const { return planes_; }

    /// None for the odd arms of a symmetric matrix, which are the even arms of the points that they lead to.
    [[nodiscard]] std::optional<int> plane_of(int arm) const {
        if (!shape_.symmetric) return arm;
        return arm % 2 == 0 ? std::optional(arm / 2) : std::nullopt;
    }
    [[nodiscard]] int row_sum_plane() const { return link_planes(); }

    /// The matrix's entries along one arm, at a box's points.
    [[nodiscard]] const Real* weights(const Box& box, int arm) const {
        if (const auto plane = plane_of(arm)) return planes_.on(box, *plane);
        return planes_.on(box, arm / 2) + box.step(arms()[arm]);
    }
    /// Those of its transpose.
    [[nodiscard]] const Real* transposed_weights(const Box& box, int arm) const {
        return weights(box, Arms::opposite(arm)) + box.step(arms()[arm]);
    }
    /// Null if there are none.
    [[nodiscard]] const Real* row_sums(const Box& box) const {
        return shape_.has_row_sums ? planes_.on(box, row_sum_plane()) : nullptr;
    }

    /// For the kernels, with `row_at`.
    [[nodiscard]] RowStencil<Real> view(const Box& box) const {
        RowStencil<Real> view{.length = box.length,
                              .arms = arms().size(),
                              .row_sum = row_sums(box),
                              .has_even_rows = planes_.has_even_rows(box)};
        const int last_axis = slab_axis(arms().dimension());
        for (int arm = 0; arm < view.arms; ++arm) {
            view.steps[arm] = box.step(arms()[arm]);
            view.is_stored_below[arm] = !plane_of(arm) && arms()[arm][last_axis] < 0;
            view.weights[arm] = weights(box, arm) + (view.is_stored_below[arm] ? box.slab_size() : 0);
        }
        return view;
    }
    [[nodiscard]] RowAt row_at(const Box& box, int slab, int row) const {
        return {planes_.row_start(box, slab, row), planes_.row_start(box, slab - 1, row)};
    }
    /// The same for one point, by its position.
    [[nodiscard]] RowAt point_at(const Box& box, std::ptrdiff_t position) const {
        const auto row = static_cast<unsigned>(position) / box.length;
        const RowAt at = row_at(box, static_cast<int>(row / box.rows), static_cast<int>(row % box.rows));
        const std::ptrdiff_t along = position - std::ptrdiff_t{row} * box.length;
        return {at.here + along, at.below + along};
    }

    /// Calls `work(at, position)` for each row of a slab.
    template <class Work>
    void for_each_row_of(const Box& box, int slab, const Work& work) const {
        for (int row = 0; row < box.rows; ++row)
            work(row_at(box, slab, row), slab * box.slab_size() + std::ptrdiff_t{row} * box.length);
    }

    void find_diagonal(const Box& box, Real* diagonal) const {
        const RowStencil<Real> a = view(box);
        const auto kernel = row_kernels<Real>().diagonal;
        for (int slab = 0; slab < box.slabs; ++slab)
            for_each_row_of(box, slab, [&](RowAt at, std::ptrdiff_t first) { kernel(a, at, diagonal + first); });
    }

    /// Calls `visit(row, column, value)` for the entries of one box's matrix, by their positions in the box.
    template <class Visit>
    void for_each_entry(const Box& box, const Visit& visit) const {
        for_each_point(box.extent, [&](const Index& point) {
            const std::ptrdiff_t row = box.position(point);
            double diagonal = shape_.has_row_sums ? row_sums(box)[row] : 0;
            for (int arm = 0; arm < arms().size(); ++arm) {
                const double weight = weights(box, arm)[row];
                if (weight != 0) visit(row, row + box.step(arms()[arm]), weight);
                diagonal -= weight;
            }
            visit(row, row, diagonal);
        });
    }

private:
    [[nodiscard]] int link_planes() const { return shape_.symmetric ? arms().size() / 2 : arms().size(); }

    StencilShape shape_;
    Planes<Real> planes_;
};

}  // namespace lumr::multilevel
