#include <lumr/solvers/methods/method_table.hpp>

#include <gtest/gtest.h>

#include <lumr/core/algebra/spread_matrix.hpp>
#include <lumr/core/error.hpp>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

TEST(MethodTable, SaysTrulyOnWhichSchemesEachMethodSolves) {
    const auto grid = test::unit_square(2, 8);
    for (const std::string_view name : Names<Method>::all) {
        if (name == "amg" && !has_amg()) continue;
        for (const Scheme scheme : {Scheme::conservative, Scheme::phantom}) {
            const Options options{.method = from_name<Method>(name).value(), .scheme = scheme};
            EXPECT_EQ(method_row(options).name, name);
            if (method_row(options).on(scheme, false).discretise != nullptr || name == "auto") {
                EXPECT_LT(test::error_of(grid, test::smooth_poisson(), options), 0.02) << name;
            } else {
                EXPECT_THROW(Solver(grid, test::smooth_poisson(), options), InputError) << name;
            }
        }
    }
}

TEST(MethodTable, SetsACustomPreconditionerUpOnceForAllSolves) {
    struct Unchanged final : Operator {
        void apply(std::span<const double> in, std::span<double> out) const override { assign(out, 1, in); }
    };
    int set_ups = 0;
    const auto factory = [&](const SparseMatrix& /*matrix*/) { return ++set_ups, std::make_unique<Unchanged>(); };
    Solver solver(test::unit_square(2, 4), test::smooth_poisson(), {.preconditioner = factory});
    EXPECT_EQ(solver.solve().report().method, "custom");
    solver.set_source(1.0);
    solver.solve();
    EXPECT_EQ(set_ups, 1);
}

}  // namespace
}  // namespace lumr
