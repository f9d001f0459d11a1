#include <lumr/solvers/algebraic/multicolour_sor.hpp>

#include <algorithm>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/parallel.hpp>

namespace lumr {
namespace {

/// Each unknown takes the first colour that no earlier neighbour has. So the ranks take turns.
std::vector<std::vector<int>> greedy_colours(const SpreadRows& graph) {
    const Communicator& ranks = graph.rows().ranks();
    const int own_first = graph.halo().index_of(graph.rows().first());
    std::vector<int> colour_of(graph.rows().size());
    std::vector<std::vector<int>> colours;
    for (int turn = 0; turn < ranks.size(); ++turn) {
        std::vector<int> near = graph.halo().gathered(colour_of);
        std::vector<bool> is_barred;
        for (int row = 0; turn == ranks.rank() && row < graph.rows().size(); ++row) {
            const auto neighbours = graph.own().columns_in(row);
            is_barred.assign(neighbours.size() + 1, false);
            for (const int other : neighbours) {
                if (other < own_first + row && near[other] < std::ssize(is_barred)) is_barred[near[other]] = true;
            }
            const auto colour = std::find(is_barred.begin(), is_barred.end(), false) - is_barred.begin();
            near[own_first + row] = colour_of[row] = static_cast<int>(colour);
            if (colour >= std::ssize(colours)) colours.resize(colour + 1);
            colours[colour].push_back(row);
        }
    }
    colours.resize(std::ranges::max(gather_all(ranks, std::vector{colours.size()})));
    return colours;
}

}  // namespace

MulticolourSor::MulticolourSor(SpreadRows matrix, int sweeps, double relaxation, Sweep sweep)
    : matrix_(std::move(matrix)),
      colours_(greedy_colours(graph_of(matrix_))),
      steps_(matrix_.rows().size()),
      sweeps_(sweeps),
      sweep_(sweep) {
    collectively(matrix_.rows().ranks(), [&] {
        for (int row = 0; row < matrix_.rows().size(); ++row) {
            const int own_column = matrix_.halo().index_of(matrix_.rows().first() + row);
            double diagonal = 0;
            matrix_.own().for_each_in(row,
                                      [&](int column, double value) { diagonal += column == own_column ? value : 0; });
            if (diagonal == 0) throw ZeroPivotError("SOR met a zero on the diagonal");
            steps_[row] = relaxation / diagonal;
        }
    });
}

void MulticolourSor::relax(const std::vector<int>& colour, std::span<const double> b, std::span<double> x) const {
    const std::span<const double> near = matrix_.halo().gathered(x);
    const auto relax_one = [&](std::size_t k) {
        const int row = colour[k];
        double residual = b[row];
        matrix_.own().for_each_in(row, [&](int column, double value) { residual -= value * near[column]; });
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
