#include <lumr/coarse/multilevel/grid_elements.hpp>

#include <algorithm>
#include <utility>

#include <lumr/core/parallel/collectives.hpp>

namespace lumr::multilevel {
namespace {

constexpr std::int64_t most_element_cells = 4;

struct Element {
    Extent extent;
    int cut_depth;
};

/// Bisects. `cut_depth` is that of the cut before the first element.
void cut_into_elements(const Extent& extent, int depth, int cut_depth, std::vector<Element>& elements) {
    int axis = 0;
    for (int other = 1; other < max_axes; ++other) axis = extent.cells(other) > extent.cells(axis) ? other : axis;
    if (extent.cells(axis) <= most_element_cells) return elements.push_back({extent, cut_depth});
    Extent first = extent;
    Extent second = extent;
    first.high[axis] = second.low[axis] = extent.low[axis] + extent.cells(axis) / 2;
    cut_into_elements(first, depth + 1, cut_depth, elements);
    cut_into_elements(second, depth + 1, depth, elements);
}

/// For each of this rank's boxes, the depth in the tree of the cut between it and the box before.
std::vector<int> cut_depths_of(const Cover& cover) {
    const BoxTree& tree = cover.tree();
    std::vector<int> depths;
    int previous = 0;
    cover.for_each_node([&](int node) {
        int depth = 0;
        for (int above = tree[node].parent; above != BoxTree::none; above = tree[above].parent)
            depth += above <= previous ? 1 : 0;
        if (tree[node].rank == cover.communicator().rank()) depths.push_back(depth);
        previous = node;
    });
    return depths;
}

}  // namespace

GridElements::GridElements(const Cover& cover, const Layout& layout, std::span<const int> numbers, int unknowns,
                           const ForEachEntry& for_each_entry, bool is_positive) {
    constexpr int below_any_node = 1000;
    const Communicator& ranks = cover.communicator();
    const std::vector<int> box_depths = cut_depths_of(cover);
    const bool is_periodic = std::ranges::count(cover.tree().map().is_periodic, true) > 0;
    std::vector<int> sizes;
    std::vector<Array> entries(layout.boxes.size());
    std::vector<ElementMatrix> matrices;
    for (std::size_t b = 0; b < layout.boxes.size(); ++b) {
        const Box& box = layout.boxes[b];
        std::vector<Element> elements;
        cut_into_elements(box.extent, below_any_node, box_depths[b], elements);

        // A later element is the home of the points that it shares, so a link lies in the home of its lowest corner.
        std::vector<int> home_of(box.size());
        std::vector<Index> point_at(box.size());
        std::vector<std::size_t> first_unknown;
        std::vector<std::size_t> first_entry{0};
        for (int e = 0; e < std::ssize(elements); ++e) {
            first_unknown.push_back(pattern_.unknowns.size());
            for_each_point(elements[e].extent, [&](const Index& point) {
                home_of[box.position(point)] = e;
                point_at[box.position(point)] = point;
                pattern_.unknowns.push_back(numbers[box.start + box.position(point)]);
            });
            const int size = sizes.emplace_back(elements[e].extent.point_count());
            first_entry.push_back(first_entry.back() + size * size);
            pattern_.cut_depths.push_back(elements[e].cut_depth);
        }
        // An element that spans a period has some unknowns twice, and uses the first of each.
        const auto place_in = [&](int e, const Index& point) {
            const std::ptrdiff_t place = elements[e].extent.index_of(point);
            if (!is_periodic) return place;
            const int* first = &pattern_.unknowns[first_unknown[e]];
            return std::find(first, first + place, numbers[box.start + box.position(point)]) - first;
        };
        for (int e = 0; is_periodic && e < std::ssize(elements); ++e) {
            for_each_point(elements[e].extent, [&](const Index& point) {
                if (const std::ptrdiff_t place = elements[e].extent.index_of(point); place_in(e, point) != place)
                    pattern_.unknowns[first_unknown[e] + place] = ElementPattern::dropped;
            });
        }
        for_each_point(box.extent, [&](const Index& point) {
            const int home = home_of[box.position(point)];
            homes_.push_back({box.start + box.position(point), first_unknown[home] + place_in(home, point)});
        });

        entries[b].assign(first_entry.back(), 0.0);
        for (std::size_t e = 0; e < elements.size(); ++e)
            matrices.push_back({&entries[b][first_entry[e]], static_cast<int>(elements[e].extent.point_count())});
        for_each_entry(box, [&](std::ptrdiff_t row, std::ptrdiff_t column, double value) {
            Index corner{};
            for (int axis = 0; axis < max_axes; ++axis)
                corner[axis] = std::min(point_at[row][axis], point_at[column][axis]);
            const int home = home_of[box.position(corner)];
            entries[b][first_entry[home] + place_in(home, point_at[column]) * elements[home].extent.point_count() +
                       place_in(home, point_at[row])] += value;
        });
    }
    values_.resize(pattern_.unknowns.size());

    pattern_.unknown_count = unknowns;
    pattern_.unknowns = gather_all(ranks, std::move(pattern_.unknowns));
    pattern_.cut_depths = gather_all(ranks, std::move(pattern_.cut_depths));
    pattern_.ranks = gather_all(ranks, std::vector(sizes.size(), ranks.rank()));
    for (const int size : gather_all(ranks, std::move(sizes))) pattern_.starts.push_back(pattern_.starts.back() + size);
    solver_ = std::make_unique<Multifrontal>(pattern_, matrices, is_positive, ranks);
}

}  // namespace lumr::multilevel
