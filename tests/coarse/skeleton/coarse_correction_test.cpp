#include <lumr/coarse/skeleton/coarse_correction.hpp>

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <lumr/coarse/skeleton/edge_shapes.hpp>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

/// A problem, condensed onto its skeleton.
struct Condensed {
    Condensed(const Tessellation& grid, const Problem& problem) : model(grid, problem, Convection::fitted) {}

    /// The coarse solve's answer to S x, with this many modes.
    [[nodiscard]] Array projected(const Array& x, int modes) const {
        Array load(x.size());
        complement.apply(x, load);
        Array result(x.size(), 0.0);
        CoarseCorrection(complement, modes, CoarseSolve::automatic).add(load, result);
        return result;
    }

    Model model;
    ConservativeScheme scheme{model};
    SchurComplement complement{scheme};
};

TEST(EdgePolynomials, AreOrthonormal) {
    for (const auto [points, modes] : {std::pair(1, 1), {15, 3}, {31, 31}}) {
        const auto values = edge_polynomials(points, modes);
        for (int m = 0; m < modes; ++m) {
            for (int n = 0; n <= m; ++n) {
                const double* mode = &values[m * points];
                EXPECT_NEAR(std::inner_product(mode, mode + points, &values[n * points], 0.0), m == n ? 1 : 0, 1e-14);
            }
        }
    }
}

TEST(CoarseCorrection, IsAProjectionAndWithAllModesTheIdentity) {
    EXPECT_TRUE(rc::check([](unsigned seed, bool flows) {
        const Condensed system(
            test::random_tessellation(seed, 2),
            {.equation = {.k = [](double x, double y) { return 1 + 9 * x * y; }, .b = {flows ? 5.0 : 0, 0.0}},
             .boundary = {value(0.0), transfer(1.0, 0.0).on({Side::top, Side::left})}});
        Array x = test::random_array(system.scheme.skeleton().space().size(), seed);
        system.scheme.skeleton().clear_fixed(x);
        const Array once = system.projected(x, 1);
        RC_ASSERT(test::max_difference(system.projected(once, 1), once) < 1e-10);
        RC_ASSERT(test::max_difference(system.projected(x, 1000), x) < 1e-10);
    }));
}

TEST(CoarseCorrection, HatsAloneHoldAProfileThatBendsWithinAnEdge) {
    const Problem layers{.equation = {.k = [](double x, double) { return x > 0.3 && x < 0.4 ? 1e-3 : 1; }},
                         .boundary = {flux(0.0), value(1.0).on(Side::left), transfer(2.0, 0.0).on(Side::right)}};
    const Condensed system(test::unit_square(4, 16), layers);
    const Array load = system.complement.condense(system.scheme.load());
    Array exact(load.size(), 0.0);
    CoarseCorrection(system.complement, 1000, CoarseSolve::automatic).add(load, exact);
    // The hats of the fixed vertices are missing, so take the profile that is zero there.
    for (double& value : exact) value = 1 - value;
    system.scheme.skeleton().clear_fixed(exact);
    EXPECT_GT(std::ranges::max(exact), 0.9);
    EXPECT_LT(test::max_difference(system.projected(exact, 0), exact), 1e-9);
}

}  // namespace
}  // namespace lumr
