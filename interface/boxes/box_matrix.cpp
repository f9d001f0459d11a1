#include <lumr/interface/boxes/box_matrix.hpp>

#include <algorithm>
#include <utility>

#include <lumr/core/parallel/collectives.hpp>

namespace lumr::multilevel {
namespace {

Layout own_leaves(const BoxTree& tree, int rank) {
    Layout layout;
    for (int node = 0; node < tree.size(); ++node) {
        if (tree.is_leaf(node) && tree[node].rank == rank)
            layout.add({node, tree[node].lines.refined(tree[node].level), tree.map().dimension});
    }
    return layout;
}

std::vector<std::size_t> box_lengths(const Layout& layout) {
    std::vector<std::size_t> lengths;
    for (const Box& box : layout.boxes) lengths.push_back(box.size() + 2 * box.margin);
    return lengths;
}

}  // namespace

BoxMatrix::BoxMatrix(const TileMap& map, const Communicator& communicator, bool symmetric, bool has_row_sums)
    : tree_(map, communicator.size()),
      leaves_(own_leaves(tree_, communicator.rank())),
      ties_(tree_, leaves_, communicator),
      space_(communicator, box_lengths(leaves_)) {
    collectively(communicator, [&] {
        stencils_ = Stencils<double>(leaves_, {Arms(map.dimension, Arms::Reach::axes), symmetric, has_row_sums},
                                     Planes<double>::Start::unset);
    });
    std::int64_t lopsided = 0;
    for (std::size_t b = 0; b < leaves_.boxes.size(); ++b)
        lopsided += std::ranges::count_if(ties_.of_box(b), [](const auto& tie) { return tie.trial != tie.test; });
    is_symmetric_ = sum_over_ranks(communicator, lopsided) == 0 && symmetric;
}

void BoxMatrix::finish(std::vector<std::size_t> fixed) {
    fixed_ = std::move(fixed);
    stencils_.planes().find_repeats(leaves_);
}

Planes<Kind> BoxMatrix::kinds() const {
    Planes<Kind> kinds(leaves_, 1);
    leaves_.for_each([&](std::size_t /*b*/, const Box& box) {
        for_each_row(box.extent, [&](const Index& row) {
            std::fill_n(kinds.on(box) + box.position(row), box.extent.points(0), Kind::of_level(tree_[box.node].level));
        });
    });
    for (const std::size_t position : fixed_) kinds.data()[position] += Kind::fixed();
    const BoxTies::Mail mail = ties_.from_owners(kinds.data());
    leaves_.for_each([&](std::size_t b, const Box& box) {
        for (const BoxTies::Tie& tie : ties_.of_box(b)) {
            const Kind of_owner = from_message<Kind>(mail[tie.in_mail]);
            kinds.on(box)[tie.position] += tie.hangs() ? of_owner.without_value() : of_owner;
        }
    });
    return kinds;
}

BoxMatrix::Given BoxMatrix::given(std::vector<double> values) const {
    const auto value_at = [&](std::size_t position) {
        const auto found = std::ranges::lower_bound(fixed_, position);
        return found != fixed_.end() && *found == position ? values[found - fixed_.begin()] : 0;
    };
    BoxTies::Mail on_ties = ties_.from_owners_by(value_at);
    return {std::move(values), std::move(on_ties)};
}

void BoxMatrix::for_each_filled(const double* x, const Given* given, const SlabVisit& use) const {
    BoxTies::Mail mail = ties_.from_owners(x);
    for (std::size_t k = 0; given != nullptr && k < mail.size(); ++k) mail[k] += given->on_ties[k];
    leaves_.for_each([&](std::size_t b, const Box& box) {
        // A window of slabs that stays in the cache. When it is full, the last two move to its start.
        const int window = static_cast<int>(std::max<std::ptrdiff_t>(8, 4096 / box.slab_size()));
        const std::ptrdiff_t size = box.slab_size();
        thread_local Array room;
        double* const start = room_in(room, window * size);
        std::fill_n(start, size, 0.0);
        double* next = start + size;
        auto point = std::ranges::lower_bound(fixed_, box.start);
        for (int slab = 0; slab <= box.slabs; ++slab, next += size) {
            if (next == start + window * size) next = std::copy(next - 2 * size, next, start);
            const std::size_t first = box.start + slab * size;
            slab < box.slabs ? std::copy_n(x + first, size, next) : std::fill_n(next, size, 0.0);
            const std::span<const BoxTies::Tie> tied = ties_.between(b, slab * size, (slab + 1) * size);
            BoxTies::fill_in(tied, mail, next, slab * size);
            for (; given != nullptr && slab < box.slabs && point != fixed_.end() && *point < first + size; ++point)
                next[*point - first] = given->values[point - fixed_.begin()];
            if (slab > 0) use(b, slab - 1, next - size);
        }
    });
}

BoxTies::Mail BoxMatrix::for_each_product(const double* x, const Given* given, double* out,
                                          const SlabVisit& use) const {
    const auto kernel = row_kernels<double>().multiply;
    std::vector<RowStencil<double>> views;
    for (const Box& box : leaves_.boxes) views.push_back(stencils_.view(box));
    BoxTies::Mail balances = ties_.empty_mail();
    for_each_filled(x, given, [&](std::size_t b, int slab, const double* values) {
        const Box& box = leaves_.boxes[b];
        const std::ptrdiff_t first = slab * box.slab_size();
        thread_local Array room;
        double* product = out != nullptr ? out + box.start + first : room_in(room, box.slab_size());
        stencils_.for_each_row_of(box, slab, [&](RowAt at, std::ptrdiff_t row) {
            kernel(views[b], at, values + (row - first), product + (row - first));
        });
        BoxTies::take_out(ties_.between(b, first, first + box.slab_size()), balances, product, first);
        if (out != nullptr && slab + 1 == box.slabs) box.clear_margins(out + box.start);
        if (use) use(b, slab, product);
    });
    return balances;
}

void BoxMatrix::multiply(const double* x, const Given* given, std::span<double> out) const {
    BoxTies::Mail balances = for_each_product(x, given, out.data(), {});
    collect(balances, out);
}

void BoxMatrix::collect(BoxTies::Mail& mail, std::span<double> out) const {
    ties_.to_owners(mail, [&](std::size_t position, double balance) { out[position] += balance; });
}

void BoxMatrix::clear_fixed(std::span<double> values) const {
    for (const std::size_t position : fixed_) values[position] = 0;
}

void BoxMatrix::apply(std::span<const double> in, std::span<double> out) const {
    multiply(in.data(), nullptr, out);
    clear_fixed(out);
}

}  // namespace lumr::multilevel
