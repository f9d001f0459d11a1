#include <lumr/problems/meshes/irregular_mesh.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <queue>
#include <random>
#include <utility>

#include <lumr/problems/meshes/mesh_topology.hpp>
#include <lumr/problems/meshes/simplex_geometry.hpp>

namespace lumr {
namespace {

/// A mesh that is being changed, and knows the cells around each point.
class MeshInProgress {
public:
    MeshInProgress(SimplexMesh mesh, unsigned seed)
        : mesh_(std::move(mesh)), around_(mesh_.points.size()), random_(seed) {
        for (int cell = 0; cell < std::ssize(mesh_.cells); ++cell) {
            for (const int point : corners_of(cell)) around_[point].push_back(cell);
        }
    }

    void bisect_until(int cells, const std::function<double(const Position&)>& size) {
        const auto excess = [&](int cell) {
            return longest_edge(cell).length / size(centre_of(mesh_, corners_of(cell)));
        };
        std::priority_queue<std::pair<double, int>> queue;
        while (std::ssize(mesh_.cells) < cells) {
            for (auto cell = static_cast<int>(queue.size()); cell < std::ssize(mesh_.cells); ++cell)
                queue.emplace(excess(cell), cell);
            const auto [queued, cell] = queue.top();
            queue.pop();
            const double now = excess(cell);
            if (now >= queued) split(edge_to_split(cell));  // Otherwise it was cut while it waited.
            queue.emplace(now, cell);
        }
    }

    /// Tries a random step for each point, and keeps those that improve the cells around it.
    void improve_shapes(int sweeps) {
        const std::vector<std::array<bool, max_axes>> held = held_axes();
        for (int sweep = 0; sweep < sweeps; ++sweep) {
            for (int point = 0; point < std::ssize(mesh_.points); ++point) try_step(point, held[point]);
        }
    }

    SimplexMesh finished() && {
        mark_whole_boundary();
        return std::move(mesh_);
    }

private:
    struct Edge {
        double length = 0;
        int a = 0;
        int b = 0;
    };

    [[nodiscard]] std::span<const int> corners_of(int cell) const {
        return std::span(mesh_.cells[cell]).first(mesh_.dimension + 1);
    }
    [[nodiscard]] bool has_corner(int cell, int point) const { return std::ranges::count(corners_of(cell), point) > 0; }
    void replace_corner(int cell, int from, int to) { *std::ranges::find(mesh_.cells[cell], from) = to; }

    /// From -1 to 1. The standard's distributions differ between libraries, and its generators do not.
    double random_share() { return std::ldexp(static_cast<double>(random_()), -31) - 1; }

    [[nodiscard]] Edge longest_edge(int cell) const {
        Edge longest;
        for (const int a : corners_of(cell)) {
            for (const int b : corners_of(cell)) {
                const double length = a < b ? distance_between(mesh_.points[a], mesh_.points[b]) : 0;
                if (length > longest.length) longest = {length, a, b};
            }
        }
        return longest;
    }

    /// Follows ever longer edges to one that is the longest of all its cells, so that no cut makes a cell thin
    /// (Rivara).
    [[nodiscard]] Edge edge_to_split(int start) const {
        for (Edge edge = longest_edge(start);;) {
            Edge next = edge;
            for (const int cell : around_[edge.a]) {
                if (has_corner(cell, edge.b)) next = std::ranges::max(next, longest_edge(cell), {}, &Edge::length);
            }
            if (next.length == edge.length) return edge;
            edge = next;
        }
    }

    /// Cuts every cell around the edge in two.
    void split(const Edge& edge) {
        constexpr double off_centre = 0.2;  // Cuts much nearer the middle would make a lattice.
        const double share = 0.5 + off_centre * random_share();
        Position position{};
        for (int axis = 0; axis < mesh_.dimension; ++axis)
            position[axis] = std::lerp(mesh_.points[edge.a][axis], mesh_.points[edge.b][axis], share);
        const auto middle = static_cast<int>(mesh_.points.size());
        mesh_.points.push_back(position);
        around_.emplace_back();
        for (const int cell : around_[edge.a]) {
            if (!has_corner(cell, edge.b)) continue;
            const auto twin = static_cast<int>(mesh_.cells.size());
            mesh_.cells.push_back(mesh_.cells[cell]);
            replace_corner(cell, edge.b, middle);
            replace_corner(twin, edge.a, middle);
            std::erase(around_[edge.b], cell);
            around_[middle].push_back(cell);
            for (const int point : corners_of(twin)) around_[point].push_back(twin);
        }
    }

    void mark_whole_boundary() {
        mark_boundary(mesh_, {"boundary"}, [](const Position& /*centre*/) { return "boundary"; });
    }

    /// For each point, the axes across the sides that it lies on.
    std::vector<std::array<bool, max_axes>> held_axes() {
        mark_whole_boundary();
        std::vector<std::array<bool, max_axes>> held(mesh_.points.size());
        for (const SimplexMesh::Face& face : mesh_.markers.front().faces) {
            const auto corners = std::span(face).first(mesh_.dimension);
            for (int axis = 0; axis < mesh_.dimension; ++axis) {
                const auto is_level = [&](int point) {
                    return mesh_.points[point][axis] == mesh_.points[face[0]][axis];
                };
                if (!std::ranges::all_of(corners, is_level)) continue;
                for (const int point : corners) held[point][axis] = true;
            }
        }
        return held;
    }

    /// Of the cells around a point, were it at `position`. The worst count most, and one turned inside out forbids it.
    [[nodiscard]] double distortion(int point, const Position& position) const {
        double sum = 0;
        for (const int cell : around_[point]) {
            Simplex simplex = simplex_of(mesh_, mesh_.cells[cell]);
            const double before = simplex.signed_volume();
            simplex.corners[std::ranges::find(mesh_.cells[cell], point) - mesh_.cells[cell].begin()] = position;
            if (before * simplex.signed_volume() <= 0) return std::numeric_limits<double>::infinity();
            sum += std::pow(simplex.quality(), -4);
        }
        return sum;
    }

    void try_step(int point, const std::array<bool, max_axes>& held) {
        const double reach = 0.08 * longest_edge(around_[point].front()).length;
        Position& position = mesh_.points[point];
        Position forth = position;
        Position back = position;
        for (int axis = 0; axis < mesh_.dimension; ++axis) {
            const double step = held[axis] ? 0 : reach * random_share();
            forth[axis] += step;
            back[axis] -= step;
        }
        const double now = distortion(point, position);
        if (distortion(point, forth) < now) {
            position = forth;
        } else if (distortion(point, back) < now) {
            position = back;
        }
    }

    SimplexMesh mesh_;
    std::vector<std::vector<int>> around_;
    std::mt19937 random_;
};

}  // namespace

SimplexMesh irregular_mesh(SimplexMesh coarse, int cells, const std::function<double(const Position&)>& size,
                           unsigned seed) {
    constexpr int sweeps = 8;  // More raise the mean quality by little.
    MeshInProgress mesh(std::move(coarse), seed);
    // Shaping the coarse stages too keeps the uneven cuts from piling up.
    for (std::int64_t stage = 16; stage < cells; stage *= 2) {
        mesh.bisect_until(static_cast<int>(stage), size);
        mesh.improve_shapes(2);
    }
    mesh.bisect_until(cells, size);
    mesh.improve_shapes(sweeps);
    return std::move(mesh).finished();
}

}  // namespace lumr
