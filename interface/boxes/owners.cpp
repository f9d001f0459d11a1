#include <lumr/interface/boxes/owners.hpp>

#include <algorithm>
#include <optional>

#include <lumr/interface/interpolation.hpp>

namespace lumr::multilevel {
namespace {

/// The cells of level 0 around a point: two along each axis, which are one and the same unless the point is on a line.
class CellsAround {
public:
    CellsAround(const BoxTree& tree, const Index& point, int level, int own_leaf) : count_(1 << tree.map().dimension) {
        const TileMap& map = tree.map();
        int likely = own_leaf;
        int own_corner = 0;
        for (int corner = 0; corner < count_; ++corner) {
            for (int axis = 0; axis < map.dimension; ++axis) {
                std::int64_t& cell = cells_[corner][axis];
                cell = (point[axis] - (is_beyond(corner, axis) ? 0 : 1)) >> level;
                if (!map.is_periodic[axis]) continue;
                const std::int64_t period = map.whole().high[axis];
                const std::int64_t shift = cell < 0 ? period : cell == period ? -period : 0;
                cell += shift;
                shifts_[corner][axis] = shift * (std::int64_t{1} << level);
            }
            const auto has_it = [&](int leaf) {
                return leaf != BoxTree::none && tree[leaf].lines.has_cell(cells_[corner]);
            };
            if (!has_it(own_leaf) && !has_it(likely)) likely = tree.leaf_at(cells_[corner]);
            leaves_[corner] = has_it(own_leaf) ? own_leaf : likely;
            if (has_it(own_leaf) && shifts_[corner] == Index{}) own_corner = corner;
        }
        join(own_corner);
        for (int corner = 0; corner < count_; ++corner) {
            if (!is_joined_[corner]) {
                has_stranger_ = has_stranger_ || leaves_[corner] != BoxTree::none;
            } else if (coarsest_ < 0 || tree[leaves_[corner]].level < tree[leaf()].level) {
                coarsest_ = corner;
            }
        }
    }

    /// The first of the coarsest that are joined to the own leaf by sides.
    [[nodiscard]] int leaf() const { return leaves_[coarsest_]; }
    [[nodiscard]] const Index& cell() const { return cells_[coarsest_]; }
    /// From the point to where that leaf has it, which may be at the other end of a periodic axis.
    [[nodiscard]] const Index& shift() const { return shifts_[coarsest_]; }
    [[nodiscard]] bool has_stranger() const { return has_stranger_; }

private:
    static constexpr int most = 1 << max_axes;

    static bool is_beyond(int corner, int axis) { return (corner >> axis & 1) != 0; }

    void join(int corner) {
        if (is_joined_[corner] || leaves_[corner] == BoxTree::none) return;
        is_joined_[corner] = true;
        for (int across = 1; across < count_; across *= 2) join(corner ^ across);
    }

    int count_;
    std::array<Index, most> cells_{};
    std::array<Index, most> shifts_{};
    std::array<int, most> leaves_{};
    std::array<bool, most> is_joined_{};
    int coarsest_ = -1;
    bool has_stranger_ = false;
};

/// `share.point` is on the lattice of `level`, and in the closed box of `share.leaf`. Returns `is_lone_contact`.
bool add_owners(const BoxTree& tree, Owner share, int level, std::vector<Owner>& owners) {
    const TileMap& map = tree.map();
    const CellsAround around(tree, share.point, level, share.leaf);
    share.point = share.point + around.shift();
    const int coarse_level = tree[around.leaf()].level;
    const std::int64_t ratio = std::int64_t{1} << (level - coarse_level);
    const auto is_between = [&](std::int64_t index) { return (index & (ratio - 1)) != 0; };
    const auto axis = std::ranges::find_if(share.point, is_between) - share.point.begin();
    if (axis == max_axes) {
        for (std::int64_t& index : share.point) index >>= level - coarse_level;
        owners.push_back({around.leaf(), share.point, share.trial, share.test});
        return around.has_stranger();
    }

    // The point hangs. Interpolate along one axis, within the coarse tile.
    const std::int64_t first_line = around.cell()[axis] / map.cells[axis] * map.cells[axis];
    const int coarse_cells = static_cast<int>(map.cells[axis] << coarse_level);
    const double position = static_cast<double>(share.point[axis] - (first_line << level)) / static_cast<double>(ratio);
    const bool is_cubic = map.dimension == 2;
    const Interpolant trial = nearest_points(is_cubic ? cubic_points : 2, position, coarse_cells);
    const auto test = is_cubic ? mirrored_weights(trial, position, coarse_cells) : trial.weights;
    for (int k = 0; k < trial.count; ++k) {
        Index point = share.point;
        point[axis] = (first_line << level) + (trial.first + k) * ratio;
        Index cell = around.cell();
        cell[axis] = std::min(point[axis] >> level, first_line + map.cells[axis] - 1);
        add_owners(tree, {tree.leaf_at(cell), point, share.trial * trial.weights[k], share.test * test[k]}, level,
                   owners);
    }
    return around.has_stranger();
}

/// Most points of a rim lie within one side of their leaf, and face the outside or lie within the side of a like leaf.
/// Then the lower of the two owns them.
std::optional<int> plain_owner(const BoxTree& tree, int leaf, const Index& point, int& neighbour) {
    const int level = tree[leaf].level;
    const auto sides_at = [&](int node) {
        const Extent extent = tree[node].lines.refined(level);
        std::pair<int, int> count_and_axis{};
        for (int axis = 0; axis < tree.map().dimension; ++axis) {
            if (point[axis] <= extent.low[axis] || point[axis] >= extent.high[axis])
                count_and_axis = {count_and_axis.first + 1, axis};
        }
        return count_and_axis;
    };
    const auto [count, axis] = sides_at(leaf);
    if (count != 1) return std::nullopt;
    if (point[axis] == 0 || point[axis] == tree[0].lines.high[axis] << level)
        return tree.map().is_periodic[axis] ? std::nullopt : std::optional(leaf);
    const bool is_lower = point[axis] == tree[leaf].lines.high[axis] << level;
    Index across = point - step_along(axis, is_lower ? 0 : 1);
    for (std::int64_t& index : across) index >>= level;
    if (neighbour == BoxTree::none || !tree[neighbour].lines.has_cell(across)) neighbour = tree.leaf_at(across);
    if (neighbour == BoxTree::none || tree[neighbour].level != level || sides_at(neighbour).first != 1)
        return std::nullopt;
    return is_lower ? leaf : neighbour;
}

}  // namespace

void find_owners(const BoxTree& tree, int leaf, const Index& point, Owners& owners) {
    owners.list.clear();
    if (const auto owner = plain_owner(tree, leaf, point, owners.last_neighbour)) {
        owners.list.push_back({*owner, point});
        owners.is_lone_contact = false;
        return;
    }
    owners.is_lone_contact = add_owners(tree, {leaf, point}, tree[leaf].level, owners.list);
}

}  // namespace lumr::multilevel
