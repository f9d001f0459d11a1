#include <gtest/gtest.h>

#include <lumr/core/algebra/banded_lu.hpp>
#include <lumr/core/algebra/vector_space.hpp>
#include <lumr/core/kernels/simd.hpp>
#include <lumr/core/support/array.hpp>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

using test::max_difference;
using test::random_array;
using test::random_vector;

/// Diagonally dominant stencils in `width` lanes.
struct RandomStencils {
    int nx;
    int ny;
    int width;
    Array center = random_array(nx * ny * width, 1, 4, 5);
    Array west = random_array(center.size(), 2);
    Array east = random_array(center.size(), 3);
    Array south = random_array(center.size(), 4);
    Array north = random_array(center.size(), 5);

    [[nodiscard]] StencilView view() const {
        return {nx, ny, center.data(), west.data(), east.data(), south.data(), north.data()};
    }
};

class EachIsa : public ::testing::TestWithParam<Isa> {};
INSTANTIATE_TEST_SUITE_P(Kernels, EachIsa, ::testing::ValuesIn(available_isas()),
                         [](const auto& info) { return std::string(name_of(info.param)); });

TEST_P(EachIsa, VectorKernelsEqualPlainLoops) {
    for (std::size_t count = 0; count < 40; ++count) {
        const auto a = random_vector(count, 1);
        auto b = random_vector(count, 2);
        auto expected = b;
        double dot = 0;
        for (std::size_t i = 0; i < count; ++i) {
            dot += a[i] * b[i];
            expected[i] += 3 * a[i];
        }
        EXPECT_NEAR(kernels(GetParam()).dot(a.data(), b.data(), count), dot, 1e-14);
        kernels(GetParam()).axpy(3, a.data(), b.data(), count);
        EXPECT_LT(max_difference(b, expected), 1e-14);
        kernels(GetParam()).scale(1, a.data(), b.data(), count);
        EXPECT_EQ(b, a);
    }
}

TEST_P(EachIsa, MatrixTimesVectorEqualsAPlainLoop) {
    for (int rows = 0; rows < 20; ++rows) {
        for (int columns = 0; columns < 10; ++columns) {
            const auto a = random_vector(21 * columns, 1);
            const auto x = random_vector(columns, 2);
            auto y = random_vector(21, 3);
            auto expected = y;
            for (int e = 0; e < rows * columns; ++e) expected[e % rows] -= a[e / rows * 21 + e % rows] * x[e / rows];
            kernels(GetParam()).subtract_product(a.data(), 21, rows, columns, x.data(), y.data());
            ASSERT_LT(max_difference(y, expected), 1e-14);
        }
    }
}

TEST_P(EachIsa, InterleavingMovesEveryEntryAndSkipsSpareLanes) {
    for (int count = 1; count < 20; ++count) {
        for (int used = 1; used <= lanes; ++used) {
            const auto plain = random_vector(count * used, count);
            std::vector<double> back(plain.size());
            std::array<const double*, lanes> from{};
            std::array<double*, lanes> to{};
            Array expected(count * lanes, 0.0);
            for (int lane = 0; lane < used; ++lane) {
                from[lane] = &plain[lane * count];
                to[lane] = &back[lane * count];
                for (int e = 0; e < count; ++e) expected[e * lanes + lane] = from[lane][e];
            }
            Array interleaved(expected.size(), 7.0);
            kernels(GetParam()).interleave(from.data(), count, interleaved.data());
            ASSERT_EQ(interleaved, expected);
            kernels(GetParam()).deinterleave(interleaved.data(), count, to.data());
            ASSERT_EQ(back, plain);
        }
    }
}

TEST_P(EachIsa, StencilKernelsEqualAPlainLoop) {
    for (const int width : {1, lanes}) {
        for (const int nx : {1, 2, 7, 8, 19}) {
            const RandomStencils a{nx, 3, width};
            const int stride = nx + 2;
            const Array framed = random_array(stride * 5 * width, 6);
            const double* u = &framed[(stride + 1) * width];
            Array out(a.center.size());
            const Kernels& tuned = kernels(GetParam());
            Array row_sums = a.center;
            for (const Array* links : {&a.west, &a.east, &a.south, &a.north}) update(row_sums, 1, 1, *links);
            StencilView view = a.view();
            view.row_sum = row_sums.data();
            (width == 1 ? tuned.stencil : tuned.lock_step_stencil)(view, u, stride, out.data());
            for (int p = 0; p < std::ssize(out); ++p) {
                const double* at = u + p + p / (nx * width) * 2 * width;
                ASSERT_NEAR(out[p],
                            a.center[p] * at[0] + a.west[p] * at[-width] + a.east[p] * at[width] +
                                a.south[p] * at[-stride * width] + a.north[p] * at[stride * width],
                            1e-14);
            }
        }
    }
}

TEST_P(EachIsa, LineSolvesEqualLapack) {
    for (int nx = 1; nx <= 18; ++nx) {
        for (const int ny : {1, 2, 5}) {
            const RandomStencils a{nx, ny, lanes};
            const Array load = random_array(a.center.size(), 7);
            Array x = load;
            Array inverses(x.size() * nx);
            Array work(nx * lanes);
            kernels(GetParam()).factor_lines(a.view(), inverses.data());
            kernels(GetParam()).solve_lines(a.view(), inverses.data(), x.data(), work.data());
            for (int lane = 0; lane < lanes; ++lane) {
                BandedLu lu(nx * ny, nx);
                std::vector<double> expected;
                for (int p = 0; p < nx * ny; ++p) {
                    const int e = p * lanes + lane;
                    lu.at(p, p) = a.center[e];
                    if (p % nx > 0) lu.at(p, p - 1) = a.west[e];
                    if (p % nx < nx - 1) lu.at(p, p + 1) = a.east[e];
                    if (p >= nx) lu.at(p, p - nx) = a.south[e];
                    if (p + nx < nx * ny) lu.at(p, p + nx) = a.north[e];
                    expected.push_back(load[e]);
                }
                lu.factor();
                lu.solve_in_place(expected);
                for (int p = 0; p < nx * ny; ++p) ASSERT_NEAR(x[p * lanes + lane], expected[p], 1e-13);
            }
        }
    }
}

}  // namespace
}  // namespace lumr
