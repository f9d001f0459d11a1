#include <lumr/solvers/algebraic/multicolour_sor.hpp>

#include <algorithm>

#include <lumr/core/algebra/matrix_graph.hpp>
#include <lumr/core/error.hpp>
#include <lumr/core/parallel/parallel.hpp>

namespace lumr {
namespace {

/// Each unknown takes the first colour that no earlier neighbour has.
std::vector<std::vector<int>> greedy_colours(const SparseMatrix& graph) {
    std::vector<std::vector<int>> colours;
    std::vector<int> colour_of(graph.rows());
    std::vector<int> barred_for(graph.rows(), -1);
    for (int row = 0; row < graph.rows(); ++row) {
        for (const int neighbour : graph.columns_in(row))
            if (neighbour < row) barred_for[colour_of[neighbour]] = row;
        int& colour = colour_of[row];
        while (barred_for[colour] == row) ++colour;
        if (colour == std::ssize(colours)) colours.emplace_back();
        colours[colour].push_back(row);
    }
    return colours;
}

}  // namespace

MulticolourSor::MulticolourSor(SparseMatrix matrix, int sweeps, double relaxation, Sweep sweep)
    : matrix_(std::move(matrix)),
      colours_(greedy_colours(graph_of(matrix_))),
      steps_(matrix_.diagonal()),
      sweeps_(sweeps),
      sweep_(sweep) {
    for (double& step : steps_) {
        if (step == 0) throw ZeroPivotError("SOR met a zero on the diagonal");
        step = relaxation / step;
    }
}

void MulticolourSor::relax(const std::vector<int>& colour, std::span<const double> b, std::span<double> x) const {
    const auto relax_one = [&](std::size_t k) {
        const int row = colour[k];
        double residual = b[row];
        matrix_.for_each_in(row, [&](int column, double value) { residual -= value * x[column]; });
        x[row] += steps_[row] * residual;
    };
    parallel_for(colour.size(), relax_one, 2048);
}

void MulticolourSor::apply(std::span<const double> in, std::span<double> out) const {
    std::ranges::fill(out, 0.0);
    for (int sweep = 0; sweep < sweeps_; ++sweep) {
        for (const auto& colour : colours_) relax(colour, in, out);
        if (sweep_ == Sweep::forward) continue;
        for (std::size_t c = colours_.size(); c-- > 0;) relax(colours_[c], in, out);
    }
}

}  // namespace lumr
