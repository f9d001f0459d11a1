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
        stencils_ = Stencils<double>(leaves_, {Arms(map.dimension, Arms::Reach::axes), symmetric, has_row_sums});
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

void BoxMatrix::for_each_filled(const double* x, const Given* given,
                                const std::function<void(std::size_t b, const double* values)>& use) const {
    BoxTies::Mail mail = ties_.from_owners(x);
    for (std::size_t k = 0; given != nullptr && k < mail.size(); ++k) mail[k] += given->on_ties[k];
    leaves_.for_each([&](std::size_t b, const Box& box) {
        double* values = scratch_for<double, BoxMatrix>(box);
        box.clear_margins(values);
        std::copy_n(x + box.start, box.size(), values);
        ties_.fill_in(b, mail, values);
        auto point = std::ranges::lower_bound(fixed_, box.start);
        for (; given != nullptr && point != fixed_.end() && *point < box.start + box.size(); ++point)
            values[*point - box.start] = given->values[point - fixed_.begin()];
        use(b, values);
    });
}

BoxTies::Mail BoxMatrix::for_each_product(const double* x, const Given* given, double* out,
                                          const std::function<void(std::size_t b, const double* product)>& use) const {
    const auto kernel = row_kernels<double>().multiply;
    BoxTies::Mail balances = ties_.empty_mail();
    for_each_filled(x, given, [&](std::size_t b, const double* values) {
        const Box& box = leaves_.boxes[b];
        const RowStencil<double> a = stencils_.view(box);
        double* product = out != nullptr ? out + box.start : scratch_for<double, Given>(box);
        box.clear_margins(product);
        for (int slab = 0; slab < box.slabs; ++slab) {
            stencils_.for_each_row_of(
                box, slab, [&](RowAt at, std::ptrdiff_t row) { kernel(a, at, values + row, product + row); });
        }
        ties_.take_out(b, product, balances);
        if (use) use(b, product);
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
