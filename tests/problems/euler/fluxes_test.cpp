#include <gtest/gtest.h>

#include <lumr/problems/euler/fluxes.hpp>
#include <lumr/problems/euler/reconstruction.hpp>

namespace lumr::euler {
namespace {

void expect_same_flux(const Conserved<double>& a, const Conserved<double>& b) {
    for (int k = 0; k < max_components; ++k) EXPECT_NEAR(a[k], b[k], 1e-12) << "component " << k;
}

TEST(EulerFlux, IsThatOfTheTextbook) {
    // rho E = p / 0.4 + rho |u|^2 / 2 = 12.5 + 14, and u . n = 2.
    const Gas gas{2, {1, 2, 3}, 5};
    expect_same_flux(gas.conserved(), {2, 26.5, 2, 4, 6});
    expect_same_flux(exact_flux(gas, {2, 0, 0}), {4, 2 * (26.5 + 5), 4 + 10, 8, 12});
    expect_same_flux(roe_flux(gas, gas, {2, 0, 0}), {4, 2 * (26.5 + 5), 4 + 10, 8, 12});
}

TEST(RoeFlux, TakesAllFromUpstreamInASupersonicFlow) {
    // This holds only if the waves add up to the jump of the flux, which is Roe's defining property.
    const Gas left{1, {3, 1, 2}, 0.7};
    const Gas right{1.7, {2.5, 0.4, 2.6}, 1.5};
    const Position normal{0.6, 0.2, 0.5};
    expect_same_flux(roe_flux(left, right, normal), exact_flux(left, normal));
    expect_same_flux(roe_flux(left, right, scaled(-1, normal)), exact_flux(right, scaled(-1, normal)));
}

TEST(RoeFlux, GivesOneSideWhatItTakesFromTheOther) {
    const Gas left{1, {0.3, -0.1, 0.2}, 0.7};
    const Gas right{0.4, {-0.2, 0.4, 0.1}, 0.2};
    Conserved<double> back = roe_flux(right, left, {-0.6, -0.2, 0.5});
    for (double& value : back) value = -value;
    expect_same_flux(roe_flux(left, right, {0.6, 0.2, -0.5}), back);
}

TEST(RoeFlux, DoesNotLetAnExpansionShockStand) {
    // The two sides of a normal shock at Mach 2, the wrong way round.
    const Gas slow{8.0 / 3, {0.75, 0, 0}, 4.5 / 1.4};
    const Gas fast{1, {2, 0, 0}, 1 / 1.4};
    expect_same_flux(exact_flux(slow, {1, 0, 0}), exact_flux(fast, {1, 0, 0}));
    EXPECT_GT(roe_flux(slow, fast, {1, 0, 0})[mass], 2.05);
}

TEST(VanAlbada, AveragesSmallChangesAndIgnoresAJump) {
    EXPECT_DOUBLE_EQ(van_albada(3, 3, 0.1), 3);
    EXPECT_NEAR(van_albada(1e-4, 3e-4, 0.1), 2e-4, 1e-8);
    EXPECT_NEAR(van_albada(1, 1000, 0.1), 1, 0.02);
    EXPECT_EQ(van_albada(-2, 2, 0.1), 0);
}

}  // namespace
}  // namespace lumr::euler
