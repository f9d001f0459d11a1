#include <lumr/core/kernels/row_kernels.hpp>

#include <gtest/gtest.h>
#include <numeric>

#include <lumr/tiles/boxes/stencils.hpp>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

constexpr int length = 4 * row_multiple;

template <class Real>
class RowKernel : public testing::Test {
protected:
    static constexpr double rounding = 200 * std::numeric_limits<Real>::epsilon();
    static constexpr int middle = 6 * length;

    /// A row, with room around it for any arm.
    template <class T = Real>
    T* random_row() {
        const auto values = test::random_vector(2 * middle, ++seed_);
        auto row = std::make_shared<std::vector<T>>(values.begin(), values.end());
        kept_.push_back(row);
        return row->data() + middle;
    }

    template <class T>
    const T* random_weights(std::ptrdiff_t start) {
        T* row = random_row<T>();
        if (has_even_rows_) std::fill(row + start + row_multiple, row + start + length - row_multiple, row[0]);
        return row;
    }

    template <class T = Real>
    RowStencil<T> random_stencil(const multilevel::Arms& arms, bool with_row_sums) {
        RowStencil<T> a{
            .length = length, .arms = arms.size(), .row_sum = with_row_sums ? random_weights<T>(at.here) : nullptr};
        for (int arm = 0; arm < a.arms; ++arm) {
            a.is_stored_below[arm] = arm % 3 == 0;
            a.weights[arm] = random_weights<T>(a.is_stored_below[arm] ? at.below : at.here);
            a.steps[arm] = arms[arm][0] + (length + 1) * (arms[arm][1] + 3 * arms[arm][2]);
        }
        a.has_even_rows = has_even_rows_;
        return a;
    }

    template <class T>
    static double product(const RowStencil<T>& a, const Real* x, int i) {
        double sum = a.row_sum != nullptr ? 1.0 * a.row_sum[at.here + i] * x[i] : 0;
        for (int arm = 0; arm < a.arms; ++arm)
            sum +=
                a.weights[arm][(a.is_stored_below[arm] ? at.below : at.here) + i] * (1.0 * x[i + a.steps[arm]] - x[i]);
        return sum;
    }

    template <class Check>
    void for_each_stencil(const Check& check) {
        using multilevel::Arms;
        for (const Isa isa : available_isas()) {
            for (int dimension = 1; dimension <= 3; ++dimension) {
                for (const auto reach : {Arms::Reach::axes, Arms::Reach::all}) {
                    for (const int variant : {0, 1, 2, 3}) {
                        has_even_rows_ = variant >= 2;
                        check(row_kernels<Real>(isa), Arms(dimension, reach), variant % 2 == 1);
                    }
                }
            }
        }
    }

    static constexpr RowAt at{7, -5};

private:
    unsigned seed_ = 0;
    bool has_even_rows_ = false;
    std::vector<std::shared_ptr<void>> kept_;
};

using Precisions = testing::Types<float, double>;
TYPED_TEST_SUITE(RowKernel, Precisions);

TYPED_TEST(RowKernel, MultipliesAsAPlainLoopDoes) {
    this->for_each_stencil([&](const RowKernels<TypeParam>& tuned, const auto& arms, bool with_row_sums) {
        const auto a = this->random_stencil(arms, with_row_sums);
        const auto wide = this->template random_stencil<double>(arms, with_row_sums);
        const TypeParam* x = this->random_row();
        const TypeParam* b = this->random_row();
        TypeParam* residual = this->random_row();
        TypeParam* diagonal = this->random_row();
        auto* product = this->template random_row<double>();
        tuned.residual(a, this->at, b, x, residual);
        tuned.diagonal(a, this->at, diagonal);
        double energy = tuned.multiply(wide, this->at, x, product);
        std::vector<TypeParam> unit(2 * this->middle);
        for (int i = 0; i < length; ++i) {
            ASSERT_NEAR(residual[i], b[i] - this->product(a, x, i), this->rounding);
            ASSERT_NEAR(product[i], this->product(wide, x, i), 1e-13);
            unit[this->middle + i] = 1;
            ASSERT_NEAR(diagonal[i], this->product(a, &unit[this->middle], i), this->rounding);
            unit[this->middle + i] = 0;
            energy -= x[i] * product[i];
        }
        EXPECT_NEAR(energy, 0, 1e-12);
    });
}

TYPED_TEST(RowKernel, RelaxesBothParitiesAsGaussAndSeidelDo) {
    this->for_each_stencil([&](const RowKernels<TypeParam>& tuned, const auto& arms, bool with_row_sums) {
        const auto a = this->random_stencil(arms, with_row_sums);
        const TypeParam* b = this->random_row();
        const TypeParam* inverse = this->random_row();
        for (const int first : {0, 1}) {
            TypeParam* x = this->random_row();
            std::vector<TypeParam> plain(x - this->middle, x + this->middle);
            for (const int parity : {first, 1 - first}) {
                // In this test's layout, only the arms along the row reach the row itself.
                for (int i = parity; i < length; i += 2)
                    plain[this->middle + i] += inverse[i] * (b[i] - this->product(a, &plain[this->middle], i));
            }
            tuned.relax_both(a, this->at, inverse, b, x, first, {{b, b, b, b}}, this->random_row());
            for (int i = -1; i <= length; ++i) ASSERT_NEAR(x[i], plain[this->middle + i], 10 * this->rounding);
        }
    });
}

TYPED_TEST(RowKernel, RelaxesOneColourOfTheRowsThatAreNotIdle) {
    this->for_each_stencil([&](const RowKernels<TypeParam>& tuned, const auto& arms, bool with_row_sums) {
        if (arms.size() > 6) return;
        const auto a = this->random_stencil(arms, with_row_sums);
        const TypeParam* b = this->random_row();
        const TypeParam* inverse = this->random_row();
        const std::array here{0, static_cast<int>(this->at.here)};
        const std::array below{0, static_cast<int>(this->at.below)};
        const std::array inverses{DueSlab<TypeParam>::idle, 3};
        for (const auto& [parity, points] : {std::pair(0, length), {1, length - row_multiple}}) {
            TypeParam* x = this->random_row();
            std::vector<TypeParam> plain(x - this->middle, x + this->middle);
            for (int i = 1 - parity; i < points; i += 2)
                plain[this->middle + i] += inverse[3 + i] * (b[i] - this->product(a, &plain[this->middle], i));
            const DueSlab<TypeParam> slab{here.data(), below.data(), inverses.data(), b - length,
                                          x - length,  parity,       {b, b}};
            tuned.relax(a, inverse, 2, points, &slab, 1);
            for (int i = -length; i <= length; ++i) ASSERT_NEAR(x[i], plain[this->middle + i], 10 * this->rounding);
        }
    });
}

TYPED_TEST(RowKernel, CoarsensAChainOfLinksAsIfItsDiagonalWereGiven) {
    using Real = TypeParam;
    const auto around = [&] { return Around<Real>{this->random_row(), this->random_row(), this->random_row()}; };
    const auto interval = [&] { return Interval<Real>{this->random_row(), this->random_row(), this->random_row()}; };
    const auto minus_sum = [&](const Real* a, const Real* b) {
        Real* sum = this->random_row();
        std::transform(a, a + length, b, sum, [](Real first, Real second) { return -first - second; });
        return sum;
    };
    for (const Isa isa : available_isas()) {
        const GalerkinRow<Real> chain{length,
                                      around(),
                                      {},
                                      around(),
                                      interval(),
                                      interval(),
                                      this->random_row(),
                                      this->random_row(),
                                      this->random_row(),
                                      nullptr,
                                      this->random_row(),
                                      this->random_row()};
        GalerkinRow<Real> whole = chain;
        whole.across = {minus_sum(chain.back.before, chain.ahead.before), minus_sum(chain.back.at, chain.ahead.at),
                        minus_sum(chain.back.after, chain.ahead.after)};
        whole.coarse_back = this->random_row();
        whole.coarse_ahead = this->random_row();
        row_kernels<Real>(isa).galerkin(chain);
        row_kernels<Real>(isa).galerkin(whole);
        for (int i = 0; i < length; ++i) {
            ASSERT_NEAR(chain.coarse_back[i], whole.coarse_back[i], this->rounding);
            ASSERT_NEAR(chain.coarse_ahead[i], whole.coarse_ahead[i], this->rounding);
        }
    }
}

TYPED_TEST(RowKernel, WorksEntryByEntryAsAPlainLoopDoes) {
    using Real = TypeParam;
    for (const Isa isa : available_isas()) {
        const RowKernels<Real>& tuned = row_kernels<Real>(isa);
        const Real* a = this->random_row();
        const Real* b = this->random_row();
        const auto* wide = this->template random_row<double>();
        const auto copy = [](const auto* row) { return std::vector(row, row + length); };
        const auto expect = [&](const auto& found, const auto& plain) {
            for (int i = 0; i < length; ++i)
                ASSERT_NEAR(found[i], plain(i), this->rounding * (1 + std::abs(plain(i)))) << i;
        };
        std::vector<Real> out(length);
        std::vector<Real> other(length);
        tuned.combine(a, b, a + 1, b + 2, a + 3, out.data(), length);
        expect(out, [&](int i) { return a[i] + b[i] * a[i + 1] + b[i + 2] * a[i + 3]; });
        tuned.add(a, b, out.data(), length);
        expect(out, [&](int i) { return a[i] + b[i]; });
        tuned.round(3, wide, wide + 1, out.data(), length);
        expect(out, [&](int i) { return 3 * (wide[i] - wide[i + 1]); });
        tuned.divide(2, (out = copy(a)).data(), length);
        expect(out, [&](int i) { return 2 / a[i]; });

        constexpr int pairs = length / 2 - 3;
        tuned.deal(a, out.data(), other.data(), pairs);
        std::vector<Real> zipped = copy(b);
        tuned.zip(b, out.data(), other.data(), zipped.data(), pairs);
        expect(zipped, [&](int i) { return b[i] + (i < 2 * pairs ? a[i] : 0); });
        EXPECT_EQ(other[pairs - 1], a[2 * pairs - 1]);

        tuned.to_shares((out = copy(a)).data(), (other = copy(b)).data(), length);
        const auto share = [&](int i) {
            return a[i] >= 0 && b[i] >= 0 ? 0.5
                                          : std::min(a[i], Real{}) / (std::min(a[i], Real{}) + std::min(b[i], Real{}));
        };
        expect(out, share);
        expect(other, [&](int i) { return 1 - share(i); });

        std::vector<double> x = copy(wide);
        tuned.turn(2, 3, a, (out = copy(b)).data(), x.data(), length);
        expect(x, [&](int i) { return wide[i] + 2.0 * b[i]; });
        expect(out, [&](int i) { return a[i] + 3 * b[i]; });
        const double squares = tuned.descend(2, a, (out = copy(b)).data(), length);
        expect(out, [&](int i) { return b[i] - 2 * a[i]; });
        EXPECT_NEAR(squares, std::inner_product(out.begin(), out.end(), out.begin(), 0.0), length * this->rounding);
        EXPECT_NEAR(tuned.dot(a, b, length), std::inner_product(a, a + length, b, 0.0), this->rounding);

        constexpr int points = length - 3;
        const std::vector<double> masses = copy(wide + 1);
        const std::vector<double> before(a, a + length);
        const std::vector<double> u(b, b + length);
        StepSums sums{1, 2, 0, 0};
        tuned.weigh({length, points, 3, wide, masses.data(), before.data(), wide, u.data(), (x = u).data(), 0}, sums);
        expect(x, [&](int i) { return wide[i] + 3 * masses[i] * before[i] - u[i]; });
        StepSums plain{1, 2, *std::min_element(b, b + points), *std::max_element(b, b + points)};
        for (int i = 0; i < length; ++i) {
            plain.stored += 3 * masses[i] * (wide[i] - before[i]);
            plain.squares_before += std::pow(3 * masses[i] * before[i], 2);
        }
        EXPECT_NEAR(sums.stored, plain.stored, 1e-12);
        EXPECT_NEAR(sums.squares_before, plain.squares_before, 1e-12);
        EXPECT_EQ(std::pair(sums.lowest, sums.highest), std::pair(plain.lowest, plain.highest));
    }
}

}  // namespace
}  // namespace lumr
