#include <lumr/tiles/conservative/separator_tree.hpp>

#include <utility>

#include <lumr/tiles/domain/blocks.hpp>

namespace lumr {
namespace {

/// Cutting so few points would cost more in bookkeeping than it saves.
constexpr int most_uncut_points = 4;

/// Grid points from `low` to `high`, both included.
struct Rectangle {
    Node low;
    Node high;

    [[nodiscard]] int width() const { return high.i - low.i + 1; }
    [[nodiscard]] int height() const { return high.j - low.j + 1; }
};

struct TreeMaker {
    Counts cells;
    bool with_rim;
    std::vector<Separator> separators = {};

    void append(std::vector<int>& points, const Rectangle& part) const {
        for (int j = part.low.j; j <= part.high.j; ++j) {
            for (int i = part.low.i; i <= part.high.i; ++i) {
                if (with_rim || !is_on_rim({i, j}, cells)) points.push_back(static_cast<int>(index_in(cells, {i, j})));
            }
        }
    }

    /// Returns the number of the separator that cuts `whole` across its longer side.
    int dissect(const Rectangle& whole, int depth, int half) {
        const auto [low, high] = whole;
        Separator separator{.depth = depth, .half = half};
        Rectangle line = whole;
        if (whole.width() * whole.height() > most_uncut_points) {
            const Node across = whole.width() > whole.height() ? Node{1, 0} : Node{0, 1};
            if (across.i == 1) line.low.i = line.high.i = (low.i + high.i) / 2;
            if (across.j == 1) line.low.j = line.high.j = (low.j + high.j) / 2;
            separator.children = {dissect({low, line.high - across}, depth + 1, 0),
                                  dissect({line.low + across, high}, depth + 1, 1)};
        }
        append(separator.points, line);
        append(separator.border, {{low.i, low.j - 1}, {high.i, low.j - 1}});
        append(separator.border, {{low.i, high.j + 1}, {high.i, high.j + 1}});
        append(separator.border, {{low.i - 1, low.j}, {low.i - 1, high.j}});
        append(separator.border, {{high.i + 1, low.j}, {high.i + 1, high.j}});
        separators.push_back(std::move(separator));
        return static_cast<int>(separators.size()) - 1;
    }
};

}  // namespace

std::vector<Separator> separator_tree(Counts cells, bool with_rim) {
    TreeMaker maker{cells, with_rim};
    maker.dissect({{1, 1}, {cells.x - 1, cells.y - 1}}, 0, 0);
    return std::move(maker.separators);
}

}  // namespace lumr
