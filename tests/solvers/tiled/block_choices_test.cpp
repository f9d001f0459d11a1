#include <gtest/gtest.h>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

Report report_with(Options options, const char* map = "01\n00") {
    options.scheme = Scheme::phantom;
    options.tolerance = 1e-11;
    if (options.method == Method::automatic) options.method = Method::gropp_keyes;
    const auto grid = Tessellation::from_map({0, 1}, {0, 1}, map, 6).with_tiles(4);
    return Solver(grid, test::smooth_poisson(), options).solve().report();
}

TEST(BlockChoices, AllReachTheSameSolution) {
    const double error = *report_with({}).error_max;
    for (const Options& options : std::vector<Options>{{.interface = InterfaceSolver::truncated},
                                                       {.interface = InterfaceSolver::probe},
                                                       {.fill = 1, .interior = InteriorSolver::ilu},
                                                       {.interior = InteriorSolver::milu},
                                                       {.form = Form::symmetric},
                                                       {.method = Method::ilu, .fill = 2},
                                                       {.method = Method::milu}}) {
        EXPECT_NEAR(*report_with(options).error_max, error, 1e-8);
    }
}

TEST(BlockChoices, ProbingBeatsTruncationAndTheSymmetricFormTheTriangular) {
    const int probed = report_with({.interface = InterfaceSolver::probe}, "0").iterations;
    EXPECT_LT(probed, report_with({.interface = InterfaceSolver::truncated}, "0").iterations);
    EXPECT_LT(report_with({.interface = InterfaceSolver::probe, .form = Form::symmetric}, "0").iterations, probed);
}

TEST(BlockChoices, MayDifferFromTileToTile) {
    const auto incomplete_up_to_column = [](int last) {
        return report_with({.per_tile =
                                [=](TileId tile, TileSolvers& solvers) {
                                    if (tile.column <= last) solvers.interior = InteriorSolver::ilu;
                                }})
            .iterations;
    };
    EXPECT_EQ(incomplete_up_to_column(-1), report_with({}).iterations);
    EXPECT_GT(incomplete_up_to_column(0), incomplete_up_to_column(-1));
    EXPECT_EQ(incomplete_up_to_column(3), report_with({.interior = InteriorSolver::ilu}).iterations);
}

TEST(BlockChoices, AreRefusedByAMethodWithoutBlocks) {
    EXPECT_THROW(report_with({.method = Method::ilu, .interface = InterfaceSolver::probe}), InputError);
}

}  // namespace
}  // namespace lumr
