#include <lumr/coarse/multilevel/galerkin.hpp>

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <lumr/coarse/multilevel/coarse_lattice.hpp>

#include "support/random_boxes.hpp"

namespace lumr::multilevel {
namespace {

std::vector<double> times(const Stencils<double>& a, const Box& box, const double* x) {
    std::vector<double> product(box.size());
    a.for_each_entry(
        box, [&](std::ptrdiff_t row, std::ptrdiff_t column, double value) { product[row] += value * x[column]; });
    return product;
}

/// How far the coarse matrix is from R A P on a random vector, relative to the largest entry of that product.
double galerkin_defect(const Grid<double>& fine, const AxisTransfer<double>& transfer, const Grid<double>& coarse) {
    double defect = 0;
    Planes<double> random(coarse.layout, 1);
    for (std::size_t b = 0; b < fine.layout.boxes.size(); ++b) {
        const Box& box = coarse.layout.boxes[b];
        const auto noise = test::random_vector(box.size(), b);
        for_each_point(box.extent,
                       [&](const Index& point) { random.on(box)[box.position(point)] = noise[box.position(point)]; });
        std::vector<double> prolonged(fine.layout.boxes[b].size());
        std::vector<double> restricted(box.size());
        for (int slab = 0; slab < box.slabs; ++slab)
            transfer.prolong(b, slab, random.on(box), prolonged.data(), AxisTransfer<double>::Into::replace);
        const auto product = times(*fine.stencils, fine.layout.boxes[b], prolonged.data());
        for (int slab = 0; slab < box.slabs; ++slab) transfer.restrict(b, slab, product.data(), restricted.data());
        defect = std::max(defect, test::max_difference(times(*coarse.stencils, box, random.on(box)), restricted) /
                                      std::ranges::max(restricted));
    }
    return defect;
}

TEST(CoarseMatrix, IsTheProductOfRestrictionMatrixAndProlongationInAnyDimension) {
    EXPECT_TRUE(rc::check([](unsigned seed, bool flows) {
        const int dimension = 1 + static_cast<int>(seed % 3);
        const Tessellation tiles = test::random_tessellation_in(dimension, seed, 0, dimension == 3 ? 4 : 9);
        BoxMatrix matrix(TileMap::of(tiles), {}, !flows, true);
        test::assemble_cells(matrix, seed, 100, flows ? 30 : 0);
        const Array chance = test::random_on(matrix, seed);
        std::vector<std::size_t> fixed;
        for (std::size_t p = 0; p < chance.size(); ++p) {
            if (chance[p] > 0.7) fixed.push_back(p);
        }
        matrix.finish(fixed);

        Grid<double> fine(Cover(matrix.tree(), 0, {}));
        fine.stencils = std::make_shared<Stencils<double>>(matrix.stencils());
        fine.kinds = std::make_shared<Planes<Kind>>(matrix.kinds());
        const Lattice next = LatticeCoarsening(TileMap::of(tiles), {1, 1, 1}).next(fine.cover);
        for (int axis = dimension - 1; axis >= 0; --axis) {
            Lattice lattice = fine.cover.lattice();
            lattice[axis] = next[axis];
            Grid<double> coarse(fine.cover.on(lattice));
            const AxisTransfer<double> transfer(fine, coarse, axis);
            make_coarse_matrix(fine, transfer, coarse);
            RC_ASSERT(std::abs(galerkin_defect(fine, transfer, coarse)) < 1e-10);
            fine = std::move(coarse);
        }
    }));
}

}  // namespace
}  // namespace lumr::multilevel
