#include <lumr/tiles/local/exact_solves.hpp>

#include <cmath>

#include <lumr/core/parallel/parallel.hpp>

namespace lumr {
namespace {

bool is_wide(Counts points) {
    return points.x > points.y;
}

Stencil transposed(const Stencil& matrix) {
    Stencil result({matrix.points.y, matrix.points.x});
    for (int j = 0; j < matrix.points.y; ++j) {
        for (int i = 0; i < matrix.points.x; ++i) {
            const Star row = matrix.row(i, j);
            result.set_row(j, i, {row.center, row.south, row.north, row.west, row.east});
        }
    }
    return result;
}

/// Turns values stored in rows of `points.x` into rows of `points.y`.
void transpose(double* values, Counts points) {
    thread_local std::vector<double> copy;
    copy.assign(values, values + static_cast<std::size_t>(points.x) * points.y);
    for (std::size_t j = 0; j < static_cast<std::size_t>(points.y); ++j) {
        for (std::size_t i = 0; i < static_cast<std::size_t>(points.x); ++i) {
            values[i * points.y + j] = copy[j * points.x + i];
        }
    }
}

/// A vector without pattern, which a good factorisation finds again from its product with the matrix.
double witness(std::size_t p) {
    return 1 + static_cast<double>(p * 7919 % 101) / 101;
}

}  // namespace

void factor_banded(const Stencil& matrix, BandedLu& lu) {
    lu.clear();
    matrix.for_each_entry([&](std::size_t row, std::size_t column, double value) {
        lu.at(static_cast<int>(row), static_cast<int>(column)) = value;
    });
    lu.factor();
}

bool ExactSolves::suits_lock_step(Counts points, std::size_t count) {
    // Beyond this, one line's inverses no longer fit the cache, and LAPACK's blocked routines catch up.
    constexpr int longest_line = 64;
    const int line = std::min(points.x, points.y);
    return line <= longest_line && count >= (line <= longest_line / 2 ? 2U : 6U);
}

ExactSolves::ExactSolves(std::vector<Stencil> matrices, const std::vector<bool>& lock_step) : banded_(matrices.size()) {
    std::vector<int> batched;
    for (std::size_t m = 0; m < matrices.size(); ++m) {
        shapes_.push_back(matrices[m].points);
        if (is_wide(shapes_[m])) matrices[m] = transposed(matrices[m]);
        if (lock_step[m]) batched.push_back(static_cast<int>(m));
    }
    const auto batches =
        batches_of(batched, [&](int m) { return std::pair(matrices[m].points.x, matrices[m].points.y); });
    batches_.resize(batches.size());
    std::vector<char> accurate(matrices.size(), 0);
    std::vector<double*> trials(matrices.size());
    parallel_for(batches.size(), [&](std::size_t b) {
        const Batch& batch = batches[b];
        std::array<const Stencil*, lanes> members{};
        for (int lane = 0; lane < lanes; ++lane) members[lane] = &matrices[batch.members[lane]];
        const std::size_t size = members[0]->size();
        batches_[b] = std::make_unique<FactoredBatch>(
            FactoredBatch{batch, InterleavedStencils(members), Array(size * members[0]->points.x * lanes)});
        kernels().factor_lines(batches_[b]->matrices.view(), batches_[b]->inverses.data());

        std::vector<double> products(size * lanes);
        for (int lane = 0; lane < batch.count; ++lane) {
            double* product = trials[batch.members[lane]] = &products[lane * size];
            members[lane]->for_each_entry(
                [&](auto row, auto column, double a) { product[row] += a * witness(column); });
        }
        solve(*batches_[b], trials);
        for (int lane = 0; lane < batch.count; ++lane) {
            bool found = true;
            for (std::size_t p = 0; p < size; ++p)
                found = found && std::abs(products[lane * size + p] - witness(p)) < 1e-9;
            accurate[batch.members[lane]] = found ? 1 : 0;
        }
    });
    parallel_for(matrices.size(), [&](std::size_t m) {
        if (accurate[m] != 0) return;
        banded_[m] = std::make_unique<BandedLu>(static_cast<int>(matrices[m].size()), matrices[m].points.x);
        factor_banded(matrices[m], *banded_[m]);
    });
}

void ExactSolves::solve(const FactoredBatch& factored, std::span<double* const> x) const {
    const StencilView matrices = factored.matrices.view();
    const int size = matrices.nx * matrices.ny;
    thread_local Array scratch;
    double* interleaved = room_in(scratch, static_cast<std::size_t>(size + matrices.nx) * lanes);
    const auto plain = factored.batch.addresses([&](int m) { return banded_[m] ? nullptr : x[m]; });
    kernels().interleave(plain.data(), size, interleaved);
    kernels().solve_lines(matrices, factored.inverses.data(), interleaved, interleaved + size * lanes);
    kernels().deinterleave(interleaved, size, plain.data());
}

void ExactSolves::solve(std::span<double* const> x) const {
    const bool any_wide = std::ranges::any_of(shapes_, is_wide);
    const auto turn_wide = [&](bool back) {
        parallel_for(any_wide ? x.size() : 0, [&](std::size_t m) {
            if (is_wide(shapes_[m])) transpose(x[m], back ? Counts(shapes_[m].y, shapes_[m].x) : shapes_[m]);
        });
    };
    turn_wide(false);
    parallel_for(batches_.size(), [&](std::size_t b) { solve(*batches_[b], x); });
    parallel_for(banded_.size(), [&](std::size_t m) {
        if (banded_[m]) banded_[m]->solve_in_place({x[m], static_cast<std::size_t>(shapes_[m].x) * shapes_[m].y});
    });
    turn_wide(true);
}

}  // namespace lumr
