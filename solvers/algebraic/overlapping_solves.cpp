#include <lumr/solvers/algebraic/overlapping_solves.hpp>

#include <fmt/format.h>
#include <algorithm>

#include <lumr/core/algebra/matrix_graph.hpp>
#include <lumr/core/error.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/core/support/lists.hpp>
#include <lumr/tiles/local/local_solver.hpp>

namespace lumr {
namespace {

std::vector<int> in_banded_order(const SparseMatrix& matrix, const std::vector<int>& unknowns) {
    return picked<std::vector<int>>(unknowns, reverse_cuthill_mckee(matrix.submatrix(unknowns, unknowns)));
}

}  // namespace

OverlappingSolves::OverlappingSolves(const SparseMatrix& matrix, const Subdomains& subdomains, Choices choices)
    : matrix_(matrix), part_of_(subdomains.part_of), combination_(choices.combination), locals_(subdomains.count) {
    const SparseMatrix graph = choices.overlap > 0 ? graph_of(matrix) : SparseMatrix();
    auto members = subdomains.members();
    parallel_for(locals_.size(), [&](std::size_t part) {
        Local& local = locals_[part];
        local.unknowns = widened(graph, std::move(members[part]), choices.overlap);
        if (choices.reorder && choices.solver != InteriorSolver::exact) {
            local.unknowns = in_banded_order(matrix, local.unknowns);
        }
        local.load.resize(local.unknowns.size());
        local.correction.resize(local.unknowns.size());
        try {
            local.solver = local_solver(matrix.submatrix(local.unknowns, local.unknowns), choices.solver, choices.fill);
        } catch (const ZeroPivotError& error) {
            throw ZeroPivotError(fmt::format("subdomain {}: {}", part, error.what()));
        }
    });
}

void OverlappingSolves::apply(std::span<const double> in, std::span<double> out) const {
    std::ranges::fill(out, 0.0);
    if (combination_ == Combination::multiplicative) {
        sweep(in, out, Direction::forward);
        return;
    }
    parallel_for(locals_.size(), [&](std::size_t part) {
        const Local& local = locals_[part];
        std::ranges::transform(local.unknowns, local.load.begin(), [&](int p) { return in[p]; });
        local.solver->apply(local.load, local.correction);
    });
    // Summed in one order, so that threads cannot change the rounding.
    for (int part = 0; part < std::ssize(locals_); ++part) {
        const Local& local = locals_[part];
        for (std::size_t k = 0; k < local.unknowns.size(); ++k) {
            const int p = local.unknowns[k];
            if (combination_ == Combination::additive || part_of_[p] == part) out[p] += local.correction[k];
        }
    }
}

void OverlappingSolves::sweep(std::span<const double> b, std::span<double> x, Direction direction) const {
    for (std::size_t step = 0; step < locals_.size(); ++step) {
        const Local& local = locals_[direction == Direction::forward ? step : locals_.size() - 1 - step];
        std::ranges::transform(local.unknowns, local.load.begin(), [&](int p) {
            double residual = b[p];
            matrix_.for_each_in(p, [&](int column, double value) { residual -= value * x[column]; });
            return residual;
        });
        local.solver->apply(local.load, local.correction);
        for (std::size_t k = 0; k < local.unknowns.size(); ++k) x[local.unknowns[k]] += local.correction[k];
    }
}

}  // namespace lumr
