#include <lumr/tiles/boxes/layout.hpp>

#include <algorithm>

namespace lumr::multilevel {

Box::Box(int tree_node, const Extent& points, int dimension)
    : node(tree_node),
      extent(points),
      length(static_cast<int>((points.points(0) + row_multiple - 1) / row_multiple * row_multiple)),
      rows(dimension == 3 ? static_cast<int>(points.points(1)) : 1),
      slabs(static_cast<int>(points.points(slab_axis(dimension)))),
      margin(row_multiple + length + (dimension == 3 ? slab_size() : 0)) {
    stride = {1, length, length * points.points(1)};
}

void Layout::add(Box box) {
    box.start = size + box.margin;
    box.first_row = rows;
    size = box.start + box.size() + box.margin;
    rows += static_cast<std::size_t>(box.slabs) * box.rows;
    boxes.push_back(box);
}

std::size_t Layout::find(int node) const {
    return std::ranges::lower_bound(boxes, node, {}, &Box::node) - boxes.begin();
}

}  // namespace lumr::multilevel
