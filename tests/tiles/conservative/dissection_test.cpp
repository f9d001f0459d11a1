#include <gtest/gtest.h>

#include <lumr/tiles/conservative/dissection.hpp>
#include <lumr/tiles/domain/blocks.hpp>
#include <lumr/tiles/local/batch.hpp>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

using test::random_array;
using Dense = std::vector<std::vector<double>>;

/// Random blocks in every lane, with each one's matrix and load as a dense matrix whose inner points are eliminated.
struct Blocks {
    Counts cells;
    int points = (cells.x + 1) * (cells.y + 1);
    std::vector<int> rim = rim_points(cells);
    Array loads = random_array(points * lanes, 1);
    std::vector<Stencil> stencils = {};
    std::vector<Dense> reduced = {};

    void add_lane(bool symmetric) {
        const auto lane = static_cast<unsigned>(stencils.size());
        Stencil& a = stencils.emplace_back(Counts(cells.x + 1, cells.y + 1));
        a.center = test::random_vector(points, lane, 4, 5);
        a.east = test::random_vector(points, lane + 10);
        a.north = test::random_vector(points, lane + 20);
        for (int p = 0; p < points; ++p) {
            a.west[p] = a.east[symmetric ? std::max(p - 1, 0) : p];
            a.south[p] = a.north[symmetric ? std::max(p - a.points.x, 0) : p];
        }
        Dense& dense = reduced.emplace_back(points, std::vector<double>(points + 1));
        a.for_each_entry([&](auto row, auto column, double value) { dense[row][column] = value; });
        for (int p = 0; p < points; ++p) dense[p][points] = loads[p * lanes + lane];
        for (int pivot = 0; pivot < points; ++pivot) {
            if (std::ranges::count(rim, pivot) > 0) continue;
            for (int row = 0; row < points; ++row) {
                const double factor = row == pivot ? 0 : dense[row][pivot] / dense[pivot][pivot];
                for (int column = 0; column <= points; ++column) dense[row][column] -= factor * dense[pivot][column];
            }
        }
    }
};

void check_products(const Kernels& tuned, const Blocks& blocks, PanelLayout layout, const Array& complements) {
    const int slots = slot_count(blocks.cells);
    const Array z = random_array(4 * layout.size * lanes, 2);
    const std::vector<char> occupied(layout.panels(), 1);
    Array product(layout.size * lanes);
    Array shared_product(product.size());
    Array work(z.size());
    Array projected(16 * lanes);
    std::vector<double> first_lane;
    for (int e = 0; e < layout.entries(); ++e) first_lane.push_back(complements[e * lanes]);
    tuned.multiply_panels(layout, complements.data(), z.data(), product.data());
    tuned.multiply_panels_shared(layout, first_lane.data(), z.data(), shared_product.data());
    const Basis basis{4, z.data(), occupied.data()};
    tuned.project(layout, complements.data(), basis, basis, work.data(), projected.data());
    for (int lane = 0; lane < lanes; ++lane) {
        double third_times_first = 0;
        for (int r = 0; r < slots; ++r) {
            double own = 0;
            double shared = 0;
            for (int c = 0; c < slots; ++c) {
                own += blocks.reduced[lane][blocks.rim[r]][blocks.rim[c]] * z[c * lanes + lane];
                shared += blocks.reduced[0][blocks.rim[r]][blocks.rim[c]] * z[c * lanes + lane];
            }
            ASSERT_NEAR(product[r * lanes + lane], own, 1e-13);
            ASSERT_NEAR(shared_product[r * lanes + lane], shared, 1e-13);
            third_times_first += z[(2 * layout.size + r) * lanes + lane] * own;
        }
        ASSERT_NEAR(projected[2 * lanes + lane], third_times_first, 1e-12);
    }
}

void check_condensation(const Kernels& tuned, Counts cells, bool symmetric) {
    Blocks blocks{cells};
    for (int lane = 0; lane < lanes; ++lane) blocks.add_lane(symmetric);
    std::array<const Stencil*, lanes> members{};
    for (int lane = 0; lane < lanes; ++lane) members[lane] = &blocks.stencils[lane];
    const InterleavedStencils stencils(members);
    const Dissection dissection(cells, symmetric, Dissection::Rim::kept, Dissection::Factors::kept);
    const PanelLayout layout{PanelLayout::padded(slot_count(cells)), symmetric};
    Array workspace(dissection.workspace_size() * lanes);
    Array complements(layout.entries() * lanes);
    Array grid = blocks.loads;
    tuned.eliminate(dissection.plan(), stencils.view(), workspace.data(), complements.data(), grid.data());
    check_products(tuned, blocks, layout, complements);

    for (const int p : blocks.rim) {
        for (int lane = 0; lane < lanes; ++lane) {
            ASSERT_NEAR(std::exchange(grid[p * lanes + lane], 0.0), blocks.reduced[lane][p][blocks.points], 1e-13);
        }
    }
    Array work(layout.size * lanes);
    tuned.substitute_backward(dissection.plan(), workspace.data(), grid.data(), work.data());
    for (int e = 0; e < std::ssize(grid); ++e) {
        const auto& row = blocks.reduced[e % lanes][e / lanes];
        if (std::ranges::count(blocks.rim, e / lanes) == 0) ASSERT_NEAR(grid[e], row.back() / row[e / lanes], 1e-13);
    }
}

TEST(Dissection, CondensesAsDenseEliminationDoes) {
    for (const Isa isa : available_isas()) {
        for (const Counts cells : {Counts(2), Counts(2, 9), Counts(5, 3), Counts(8), Counts(11, 12)}) {
            for (const bool symmetric : {false, true}) check_condensation(kernels(isa), cells, symmetric);
        }
    }
}

}  // namespace
}  // namespace lumr
