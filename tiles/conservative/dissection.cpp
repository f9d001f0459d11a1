#include <lumr/tiles/conservative/dissection.hpp>

#include <algorithm>

#include <lumr/tiles/domain/blocks.hpp>

namespace lumr {
namespace {

/// Grid points from `low` to `high`, both included.
struct Box {
    Node low;
    Node high;
    [[nodiscard]] int width() const { return high.i - low.i + 1; }
    [[nodiscard]] int height() const { return high.j - low.j + 1; }
};

constexpr int padding = -1;

}  // namespace

class Dissection::Builder {
public:
    Builder(Dissection& result, Counts cells, Rim rim, Factors factors) : result_(result), cells_(cells), rim_(rim) {
        dissect({{1, 1}, {cells.x - 1, cells.y - 1}}, 0, 0);
        if (rim == Rim::kept) pieces_.back().border = rim_points(cells);
        lay_out_workspace(factors);
        for (auto& positions : in_child_) positions.assign(point_count(cells), padding);
        for (std::size_t f = 0; f < pieces_.size(); ++f) tabulate(pieces_[f], result_.fronts_[f]);
        if (rim == Rim::kept) add_rim_couplings();
    }

private:
    /// A front before its tables are made.
    struct Piece {
        std::vector<int> pivots;
        std::vector<int> border;
        std::vector<int> children;
        int buffer = 0;  ///< Two for each depth: updates that are alive together never share one.
    };

    void append(std::vector<int>& points, const Box& box) const {
        for (int j = box.low.j; j <= box.high.j; ++j) {
            for (int i = box.low.i; i <= box.high.i; ++i) {
                if (!is_on_rim({i, j}, cells_) || rim_ == Rim::kept)
                    points.push_back(static_cast<int>(index_in(cells_, {i, j})));
            }
        }
    }

    int dissect(const Box& box, int depth, int sibling) {
        const auto [low, high] = box;
        Piece piece{.pivots = {}, .border = {}, .children = {}, .buffer = 2 * depth + sibling};
        Box separator = box;
        if (box.width() * box.height() > 4) {
            const Node across = box.width() > box.height() ? Node{1, 0} : Node{0, 1};
            if (across.i == 1) separator.low.i = separator.high.i = (low.i + high.i) / 2;
            if (across.j == 1) separator.low.j = separator.high.j = (low.j + high.j) / 2;
            piece.children = {dissect({low, separator.high - across}, depth + 1, 0),
                              dissect({separator.low + across, high}, depth + 1, 1)};
        }
        append(piece.pivots, separator);
        append(piece.border, {{low.i, low.j - 1}, {high.i, low.j - 1}});
        append(piece.border, {{low.i, high.j + 1}, {high.i, high.j + 1}});
        append(piece.border, {{low.i - 1, low.j}, {low.i - 1, high.j}});
        append(piece.border, {{high.i + 1, low.j}, {high.i + 1, high.j}});
        pieces_.push_back(std::move(piece));
        return static_cast<int>(pieces_.size()) - 1;
    }

    [[nodiscard]] PanelLayout layout_of(const Piece& piece) const {
        return {static_cast<int>(piece.border.size()), result_.symmetric_};
    }

    /// The zero, the factors, room for one A_bs, and then the buffers of the updates.
    void lay_out_workspace(Factors factors) {
        int spare = 0;
        std::vector<int> buffers;
        for (Piece& piece : pieces_) {
            piece.border.resize(PanelLayout::padded(static_cast<int>(piece.border.size())), padding);
            const int n = static_cast<int>(piece.pivots.size());
            const int border = layout_of(piece).size;
            const int start = factors == Factors::kept ? result_.factor_size_ : 1;
            result_.fronts_.push_back({n, border, start, 0, 0, 0});
            result_.factor_size_ = std::max(result_.factor_size_, start + n * (n + 2 * border));
            spare = std::max(spare, n * border);
            buffers.resize(std::max<std::size_t>(buffers.size(), piece.buffer + 1));
            if (&piece != &pieces_.back())
                buffers[piece.buffer] = std::max(buffers[piece.buffer], layout_of(piece).entries());
        }
        result_.workspace_size_ = result_.factor_size_ + spare;
        for (int& buffer : buffers) result_.workspace_size_ += std::exchange(buffer, result_.workspace_size_);
        for (std::size_t f = 0; f < pieces_.size(); ++f) result_.fronts_[f].update = buffers[pieces_[f].buffer];
    }

    /// Which of the stencil's arrays couples a row to a column; -1 if none does.
    [[nodiscard]] int coupling(int row, int column) const {
        if (row == padding || column == padding) return -1;
        const int line = cells_.x + 1;
        const int step = column - row;
        if (step == 0) return 0;
        if (step == -1 && row % line != 0) return 1;
        if (step == 1 && column % line != 0) return 2;
        return step == -line ? 3 : step == line ? 4 : -1;
    }

    /// Where a child's update holds an entry; 0 if it does not.
    [[nodiscard]] int in_update(const Piece& piece, std::size_t child, int row, int column) const {
        if (child >= piece.children.size() || row == padding || column == padding) return 0;
        const int r = in_child_[child][row];
        const int c = in_child_[child][column];
        if (r == padding || c == padding) return 0;
        return result_.fronts_[piece.children[child]].update + layout_of(pieces_[piece.children[child]]).at(r, c);
    }

    /// Calls `visit(row, column)` for the points of each entry of a front's update, in the order of storage.
    template <class Visit>
    void for_each_stored(const Piece& piece, const Visit& visit) const {
        constexpr int width = PanelLayout::width;
        const int size = layout_of(piece).size;
        for (int i = 0; i < size; i += width) {
            for (int j = 0; j < (result_.symmetric_ ? i + width : size); j += width) {
                for (int e = 0; e < width * width; ++e) visit(piece.border[i + e / width], piece.border[j + e % width]);
            }
        }
    }

    void mark_children(const Piece& piece, bool set) {
        for (std::size_t child = 0; child < piece.children.size(); ++child) {
            const auto& border = pieces_[piece.children[child]].border;
            for (int b = 0; b < std::ssize(border) && border[b] != padding; ++b)
                in_child_[child][border[b]] = set ? b : padding;
        }
    }

    void tabulate(const Piece& piece, Front& front) {
        mark_children(piece, true);
        std::vector<Addition> from_stencil;
        int to = front.factors + front.border * front.pivots;
        const auto gather = [&](int row, int column) {
            const int first = in_update(piece, 0, row, column);
            const int second = in_update(piece, 1, row, column);
            result_.sources_.push_back(first != 0 ? first : second);
            if (first != 0 && second != 0) {
                result_.additions_.push_back({to, second});
                ++front.child_additions;
            }
            if (const int array = coupling(row, column); array >= 0) from_stencil.push_back({to, row, array});
            ++to;
        };
        const auto gather_rows = [&](const std::vector<int>& points, bool transposed) {
            for (const int point : points) {
                for (const int pivot : piece.pivots) gather(transposed ? pivot : point, transposed ? point : pivot);
            }
        };
        gather_rows(piece.pivots, false);
        gather_rows(piece.border, true);
        if (!result_.symmetric_) gather_rows(piece.border, false);
        front.stencil_additions = static_cast<int>(from_stencil.size());
        result_.additions_.insert(result_.additions_.end(), from_stencil.begin(), from_stencil.end());
        // The children's borders meet in the separator only, so at most one of them has an entry of the update.
        for_each_stored(piece, [&](int row, int column) {
            result_.sources_.push_back(in_update(piece, 0, row, column) + in_update(piece, 1, row, column));
        });
        mark_children(piece, false);
        result_.points_.insert(result_.points_.end(), piece.pivots.begin(), piece.pivots.end());
        for (const int point : piece.border) result_.points_.push_back(std::max(point, 0));  // Padding: a corner.
    }

    void add_rim_couplings() {
        int to = 0;
        for_each_stored(pieces_.back(), [&](int row, int column) {
            if (const int array = coupling(row, column); array >= 0) {
                result_.additions_.push_back({to, row, array});
                ++result_.final_additions_;
            }
            ++to;
        });
    }

    Dissection& result_;
    Counts cells_;
    Rim rim_;
    std::vector<Piece> pieces_;
    std::array<std::vector<int>, 2> in_child_;  ///< For each grid point, its place in a child's border.
};

Dissection::Dissection(Counts cells, bool symmetric, Rim rim, Factors factors) : symmetric_(symmetric) {
    const Builder builder(*this, cells, rim, factors);
}

FrontPlan Dissection::plan() const {
    return {symmetric_,
            static_cast<int>(fronts_.size()),
            fronts_.data(),
            points_.data(),
            static_cast<int>(points_.size()),
            sources_.data(),
            additions_.data(),
            final_additions_};
}

}  // namespace lumr
