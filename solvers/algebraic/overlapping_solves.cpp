#include <lumr/solvers/algebraic/overlapping_solves.hpp>

#include <fmt/format.h>
#include <algorithm>

#include <lumr/core/algebra/matrix_graph.hpp>
#include <lumr/core/error.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/core/support/lists.hpp>
#include <lumr/tiles/local/local_solver.hpp>

namespace lumr {

OverlappingSolves::OverlappingSolves(const SplitMatrix& matrix, Choices choices)
    : split_(matrix.split),
      choices_(choices),
      // A sweep needs the whole rows of the overlap too.
      near_(matrix, std::min(choices.overlap, split_.unknowns.total()) +
                        (choices.combination == Combination::multiplicative ? 1 : 0)),
      locals_(split_.parts.size()) {
    factor();
    for (Local& local : locals_) {
        local.start = loads_.size();
        loads_.resize(local.start + local.unknowns.size());
    }
    corrections_.resize(loads_.size());
    if (choices.combination == Combination::multiplicative) return;
    extension_ = std::make_unique<SpreadRows>(extension());
    near_.forget_matrix();
}

/// hypre calls MPI, which only this thread may.
template <class Work>
void OverlappingSolves::for_each_local(const Work& work) const {
    if (choices_.solver != InteriorSolver::amg) return parallel_for(locals_.size(), work);
    for (std::size_t part = 0; part < locals_.size(); ++part) work(part);
}

void OverlappingSolves::factor() {
    const int block = split_.block;
    const std::vector<int> names = near_.halo().gathered(split_.names);
    const bool is_incomplete = choices_.solver == InteriorSolver::ilu || choices_.solver == InteriorSolver::milu;
    const auto unknowns_in = [&](const SparseMatrix& graph, int part) {
        const int first = split_.starts[part];
        std::vector<int> nodes =
            run_of(near_.halo().index_of(first) / block, (split_.starts[part + 1] - first) / block);
        nodes = widened(graph, std::move(nodes), choices_.overlap);
        std::ranges::sort(nodes, {}, [&](int node) { return names[node * block]; });
        if (choices_.reorder && is_incomplete)
            nodes = picked<std::vector<int>>(nodes, reverse_cuthill_mckee(graph.submatrix(nodes, nodes)));
        return unknowns_of(nodes, block);
    };
    collectively(split_.ranks(), [&] {
        const bool needs_graph = choices_.overlap > 0 || (choices_.reorder && is_incomplete);
        const SparseMatrix graph = needs_graph ? graph_of(near_.matrix(), block) : SparseMatrix();
        for_each_local([&](std::size_t own_part) {
            const int part = split_.parts.first() + static_cast<int>(own_part);
            Local& local = locals_[own_part];
            local.unknowns = unknowns_in(graph, part);
            try {
                local.solver = local_solver(near_.matrix().submatrix(local.unknowns, local.unknowns), choices_.solver,
                                            choices_.fill, block);
            } catch (const ZeroPivotError& error) {
                throw ZeroPivotError(fmt::format("subdomain {}: {}", part, error.what()));
            }
        });
    });
}

SpreadRows OverlappingSolves::extension() const {
    const Stretches pieces(split_.ranks(), loads_.size());
    std::vector<SparseMatrix::Entry> entries;
    int column = pieces.first();
    for (int part = split_.parts.first(); const Local& local : locals_) {
        for (const int index : local.unknowns) {
            const int number = near_.halo().number_at(index);
            const bool is_own = number >= split_.starts[part] && number < split_.starts[part + 1];
            if (is_own || choices_.combination == Combination::additive) entries.push_back({number, column, 1});
            ++column;
        }
        ++part;
    }
    return {split_.unknowns, pieces, std::move(entries)};
}

void OverlappingSolves::apply(std::span<const double> in, std::span<double> out) const {
    const std::span<const double> near = near_.halo().gathered(in);
    if (!extension_) return sweep(std::vector(near.begin(), near.end()), out);
    for_each_local([&](std::size_t part) {
        const Local& local = locals_[part];
        std::ranges::transform(local.unknowns, local.piece_of(loads_).begin(), [&](int index) { return near[index]; });
        local.solver->apply(local.piece_of(loads_), local.piece_of(corrections_));
    });
    extension_->apply(corrections_, out);
}

/// The ranks take turns, so this gains nothing from them.
void OverlappingSolves::sweep(std::span<const double> b, std::span<double> x) const {
    std::ranges::fill(x, 0.0);
    for (int turn = 0; turn < split_.ranks().size(); ++turn) {
        const std::span<const double> so_far = near_.halo().gathered(x);
        std::vector<SparseMatrix::Entry> news;
        if (turn == split_.ranks().rank()) {
            std::vector near(so_far.begin(), so_far.end());
            for (const Local& local : locals_) {
                std::ranges::transform(local.unknowns, local.piece_of(loads_).begin(), [&](int row) {
                    double residual = b[row];
                    near_.matrix().for_each_in(row,
                                               [&](int column, double value) { residual -= value * near[column]; });
                    return residual;
                });
                local.solver->apply(local.piece_of(loads_), local.piece_of(corrections_));
                for (std::size_t k = 0; k < local.unknowns.size(); ++k)
                    near[local.unknowns[k]] += corrections_[local.start + k];
            }
            for (int index = 0; index < near_.halo().size(); ++index)
                news.push_back({near_.halo().number_at(index), 0, near[index]});
        }
        for (const auto& entry : split_.unknowns.delivered(std::move(news)))
            x[entry.row - split_.unknowns.first()] = entry.value;
    }
}

}  // namespace lumr
