#include <lumr/solvers/algebraic/on_subdomains.hpp>

#include <tuple>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/support/lists.hpp>
#include <lumr/interface/boxes/box_entries.hpp>

namespace lumr {
namespace {

/// The numbers of the points, in the order of z, then y, then x.
std::vector<int> in_natural_order(const std::vector<Position>& points) {
    std::vector<int> order = run_of(0, static_cast<int>(points.size()));
    std::ranges::stable_sort(order, {}, [&](int p) { return std::tie(points[p][2], points[p][1], points[p][0]); });
    return order;
}

Subdomains tiles_of(const std::vector<Position>& points, const Tessellation& tessellation) {
    std::vector<int> tiles(points.size());
    std::ranges::transform(points, tiles.begin(), [&](const Position& point) {
        return static_cast<int>(tessellation.number_of(tessellation.place_at(point).value()));
    });
    return Subdomains::labelled(std::move(tiles));
}

/// The scheme's matrix on subdomains, and for each unknown of this rank's subdomains the scheme's own number.
std::pair<SplitMatrix, std::vector<int>> split_up(SpreadMatrix matrix, std::vector<Position> points,
                                                  const Tessellation& tessellation, const Options& options) {
    const Communicator& ranks = matrix.communicator;
    points = gather_all(ranks, std::move(points));
    const std::vector<int> numbers = in_natural_order(points);
    points = picked<std::vector<Position>>(points, numbers);
    std::vector<int> names(numbers.size());
    for (int name = 0; name < std::ssize(numbers); ++name) names[numbers[name]] = name;
    for (auto& entry : matrix.entries) entry = {names[entry.row], names[entry.column], entry.value};

    Subdomains subdomains;
    if (options.preconditioner) {
        subdomains = Subdomains::labelled(std::vector(points.size(), 0));
    } else if (const int parts = options.subdomains.parts; parts > 0) {
        const SparseMatrix whole(matrix.rows, matrix.rows, gather_all(ranks, matrix.entries));
        collectively(ranks, [&] { subdomains = Subdomains::by_graph(whole, parts); });
    } else {
        subdomains = tiles_of(points, tessellation);
    }
    subdomains.places = std::move(points);
    SplitMatrix result = SplitMatrix::from_entries(Split(ranks, subdomains), std::move(matrix.entries));
    auto sources = picked<std::vector<int>>(numbers, result.split.names);
    return {std::move(result), std::move(sources)};
}

/// Vectors travel between the ranks that hold their boxes and those that hold their subdomains.
class OnSubdomains final : public LinearSolver {
public:
    OnSubdomains(std::vector<std::size_t> positions, SplitMatrix matrix, const std::vector<int>& sources,
                 const Options& options, AlgebraicSetUp set_up)
        : positions_(std::move(positions)),
          matrix_(std::move(matrix)),
          there_(picking(sources, Stretches(matrix_.split.ranks(), positions_.size()))),
          back_(transposed(there_)),
          method_(set_up({matrix_, options})) {}

    StopReason solve(std::span<const double> b, std::span<double> x, Monitor& monitor) override {
        Array solution(matrix_.split.space.size());
        const StopReason reason = method_->solve(there_.times(picked<Array>(b, positions_)), solution, monitor);
        fill(x, 0.0);
        put_back(back_.times(solution), positions_, x);
        return reason;
    }

    bool strengthen() override { return method_->strengthen(); }

private:
    std::vector<std::size_t> positions_;
    SplitMatrix matrix_;
    SpreadRows there_;
    SpreadRows back_;
    std::unique_ptr<LinearSolver> method_;
};

}  // namespace

std::unique_ptr<LinearSolver> on_subdomains_of(const multilevel::BoxScheme& scheme, const Tessellation& tessellation,
                                               const Options& options, AlgebraicSetUp set_up) {
    auto [entries, positions] = multilevel::entries_of(scheme.matrix());
    auto [matrix, sources] = split_up(std::move(entries), scheme.points_at(positions), tessellation, options);
    return std::make_unique<OnSubdomains>(std::move(positions), std::move(matrix), sources, options, set_up);
}

}  // namespace lumr
