// The loops behind `RowKernels`. Like the rest of this folder, they call nothing from the standard library.
#pragma once

#ifdef __AVX2__
#include <immintrin.h>
#endif

#include <lumr/core/kernels/pack.hpp>
#include <lumr/core/kernels/row_kernels.hpp>

namespace lumr::LUMR_ISA::rows {

/// The numbers of a type that fill a register.
template <class Real>
inline constexpr int width = sizeof(Native) / sizeof(Real);

/// `Count` numbers at any address.
template <class Real, int Count = width<Real>>
struct Register {
    typedef Real Type __attribute__((vector_size(Count * sizeof(Real))));
    typedef Real InMemory __attribute__((vector_size(Count * sizeof(Real)), may_alias, aligned(sizeof(Real))));
};
template <class Real>
using Vector = typename Register<Real>::Type;

/// A register of `Real`, from numbers of that type or of a narrower one.
template <class Real, class Stored>
[[gnu::always_inline]] inline Vector<Real> get_as(const Stored* from) {
    using Narrow = Register<Stored, width<Real>>;
    const typename Narrow::Type stored = *reinterpret_cast<const typename Narrow::InMemory*>(from);
    // GCC would widen each half apart.
#if defined(__AVX512F__)
    if constexpr (sizeof(Stored) < sizeof(Real)) return _mm512_maskz_cvtps_pd(0xff, stored);
#elif defined(__AVX2__)
    if constexpr (sizeof(Stored) < sizeof(Real)) return _mm256_cvtps_pd(stored);
#endif
    return __builtin_convertvector(stored, Vector<Real>);
}

template <class Real>
[[gnu::always_inline]] inline Vector<Real> get(const Real* from) {
    return get_as<Real>(from);
}

template <class Real>
[[gnu::always_inline]] inline void put(Real* to, Vector<Real> value) {
    *reinterpret_cast<typename Register<Real>::InMemory*>(to) = value;
}

template <class Real>
[[gnu::always_inline]] inline double total(Vector<Real> terms) {
    double sum = 0;
    for (int lane = 0; lane < width<Real>; ++lane) sum += terms[lane];
    return sum;
}

/// One row of a stencil, with a number of arms that the compiler knows.
template <class Real, int Arms, bool HasRowSum>
class Row {
public:
    [[gnu::always_inline]] Row(const RowStencil<Real>& a, RowAt at)
        : row_sum_(HasRowSum ? a.row_sum + at.here : nullptr) {
#pragma GCC unroll 26
        for (int arm = 0; arm < Arms; ++arm) {
            weights_[arm] = a.weights[arm] + (a.is_stored_below[arm] ? at.below : at.here);
            steps_[arm] = a.steps[arm];
        }
    }

    /// The entries at the points from i on.
    struct Entries {
        Vector<Real> weights[Arms];
        Vector<Real> row_sum;
    };
    [[gnu::always_inline]] Entries entries(int i) const {
        Entries found;
#pragma GCC unroll 26
        for (int arm = 0; arm < Arms; ++arm) found.weights[arm] = get(weights_[arm] + i);
        found.row_sum = HasRowSum ? get(row_sum_ + i) : Vector<Real>{};
        return found;
    }

    /// Calls `work(i, entries(i))` for every register of the first `count` points. The middle of an even row needs its
    /// entries only once.
    template <class Work>
    [[gnu::always_inline]] void for_each_register(const RowStencil<Real>& a, int count, const Work& work) const {
        const bool is_even = Arms == 6 && a.has_even_rows;
        const int last = a.length - row_multiple;
        for (int i = 0; i < count; i += width<Real>) {
            if (is_even && i == row_multiple) {
                const Entries middle = entries(i);
                for (; i < last && i < count; i += width<Real>) work(i, middle);
                if (i == count) return;
            }
            work(i, entries(i));
        }
    }

    /// start - A x at the points from x on, whose values are `here`. Two sums halve the chain of dependent additions.
    template <class Stored>
    [[gnu::always_inline]] Vector<Real> less_product(const Entries& a, Vector<Real> start, const Stored* x,
                                                     Vector<Real> here) const {
        if constexpr (HasRowSum) start -= a.row_sum * here;
        Vector<Real> sums[2]{start};
#pragma GCC unroll 26
        for (int arm = 0; arm < Arms; ++arm) {
            const Vector<Real> flow = a.weights[arm] * (here - get_as<Real>(x + step(arm)));
            sums[arm % 2] = arm == 1 ? flow : sums[arm % 2] + flow;
        }
        return sums[0] + sums[1];
    }

    [[gnu::always_inline]] Vector<Real> weights(int arm, int i) const {
        return get(weights_[arm] + i);
    }

    [[gnu::always_inline]] Vector<Real> diagonal(int i) const {
        Vector<Real> sum{};
        if constexpr (HasRowSum) sum = get(row_sum_ + i);
#pragma GCC unroll 26
        for (int arm = 0; arm < Arms; ++arm) sum -= get(weights_[arm] + i);
        return sum;
    }

private:
    /// What the compiler knows of the steps saves it registers.
    [[gnu::always_inline]] std::ptrdiff_t step(int arm) const {
        if (arm < 2) return arm == 0 ? 1 : -1;
        if (Arms == 8) return arm % 2 == 0 ? steps_[4] + (arm - 4) / 2 : steps_[5] - (arm - 5) / 2;
        return steps_[arm];
    }

    const Real* weights_[Arms];
    std::ptrdiff_t steps_[Arms];
    const Real* row_sum_;
};

template <int Arms, class Real, class Work>
[[gnu::always_inline]] inline void with_arms(const RowStencil<Real>& a, RowAt at, const Work& work) {
    if (a.row_sum != nullptr) return work(Row<Real, Arms, true>(a, at));
    work(Row<Real, Arms, false>(a, at));
}

/// Calls `work` with the `Row` that suits the stencil.
template <class Real, class Work>
[[gnu::always_inline]] inline void with_row(const RowStencil<Real>& a, RowAt at, const Work& work) {
    if (a.arms == 4) return with_arms<4>(a, at, work);
    if (a.arms == 8) return with_arms<8>(a, at, work);
    if (a.arms == 6) return with_arms<6>(a, at, work);
    if (a.arms == 2) return with_arms<2>(a, at, work);
    with_arms<most_arms>(a, at, work);
}

template <class Real>
inline constexpr Real alternating[row_multiple + 1]{1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1};

/// Every point is computed and half are kept, which is faster than gathering those.
template <class Real, int Arms, bool HasRowSum>
[[gnu::flatten]] void relax_slabs(const RowStencil<Real>& a, const Real* inverses, int rows, int points,
                                  const DueSlab<Real>* slabs, int count) {
    const int length = a.length;
    for (int j = 0; j < rows; ++j) {
        for (const DueSlab<Real>* slab = slabs; slab != slabs + count; ++slab) {
            if (slab->inverse[j] == DueSlab<Real>::idle) continue;
            const Row<Real, Arms, HasRowSum> row(a, {slab->here[j], slab->below[j]});
            const Vector<Real> is_due = get(alternating<Real> + (slab->parity + j) % 2);
            const Real* inverse = inverses + slab->inverse[j];
            const Real* b = slab->b + j * length;
            Real* x = slab->x + j * length;
            const Real* first = slab->upcoming[0] + j * length;
            const Real* second = slab->upcoming[1] + j * length;
            // Each store waits a turn, since a load that overlaps a recent store stalls. No point that is due reads
            // another.
            Vector<Real> waiting{};
            row.for_each_register(a, points, [&](int i, const auto& entries) {
                __builtin_prefetch(first + i, 0, 2);
                __builtin_prefetch(second + i, 0, 2);
                const Vector<Real> here = get(x + i);
                const Vector<Real> next =
                    here + is_due * get(inverse + i) * row.less_product(entries, get(b + i), x + i, here);
                if (i > 0) put(x + i - width<Real>, waiting);
                waiting = next;
            });
            put(x + points - width<Real>, waiting);
        }
    }
}

template <class Real>
void relax(const RowStencil<Real>& a, const Real* inverses, int rows, int points, const DueSlab<Real>* slabs,
           int count) {
    constexpr decltype(&relax<Real>) versions[3][2]{{relax_slabs<Real, 2, false>, relax_slabs<Real, 2, true>},
                                                    {relax_slabs<Real, 4, false>, relax_slabs<Real, 4, true>},
                                                    {relax_slabs<Real, 6, false>, relax_slabs<Real, 6, true>}};
    versions[a.arms / 2 - 1][a.row_sum != nullptr ? 1 : 0](a, inverses, rows, points, slabs, count);
}

/// The first parity's changes alter the other's residual through the two arms along the row only.
template <class Real>
[[gnu::flatten]] void relax_both(const RowStencil<Real>& a, RowAt at, const Real* inverse, const Real* b, Real* x,
                                 int first_parity, const Upcoming<Real>& upcoming, Real* room) {
    const Vector<Real> is_first = get(alternating<Real> + first_parity);
    const Vector<Real> is_second = get(alternating<Real> + 1 - first_parity);
    const int length = a.length;
    Real* change = room + row_multiple;
    Real* rest = change + length + row_multiple;
    change[-1] = change[length] = 0;
    with_row(a, at, [=](const auto& row) {
        for (int i = 0; i < length; i += width<Real>) {
            const Vector<Real> left = row.less_product(row.entries(i), get(b + i), x + i, get(x + i));
            put(rest + i, left);
            put(change + i, is_first * get(inverse + i) * left);
        }
        for (int i = 0; i < length; i += width<Real>) {
            for (const Real* later : upcoming.rows) __builtin_prefetch(later + i, 0, 2);
            const Vector<Real> left =
                get(rest + i) - row.weights(0, i) * get(change + i + 1) - row.weights(1, i) * get(change + i - 1);
            put(x + i, get(x + i) + (get(change + i) + is_second * get(inverse + i) * left));
        }
    });
}

template <class Real>
[[gnu::flatten]] void residual(const RowStencil<Real>& a, RowAt at, const Real* b, const Real* x, Real* out) {
    with_row(a, at, [&](const auto& row) {
        row.for_each_register(a, a.length, [=](int i, const auto& entries) {
            put(out + i, row.less_product(entries, get(b + i), x + i, get(x + i)));
        });
    });
}

template <class Real>
[[gnu::flatten]] void diagonal(const RowStencil<Real>& a, RowAt at, Real* out) {
    const int length = a.length;
    with_row(a, at, [=](const auto& row) {
        for (int i = 0; i < length; i += width<Real>) put(out + i, row.diagonal(i));
    });
}

template <class Real>
[[gnu::flatten]] double multiply(const RowStencil<double>& a, RowAt at, const Real* x, double* out) {
    Vector<double> energy{};
    with_row(a, at, [&](const auto& row) {
        row.for_each_register(a, a.length, [&](int i, const auto& entries) {
            const Vector<double> here = get_as<double>(x + i);
            const Vector<double> product = -row.less_product(entries, Vector<double>{}, x + i, here);
            energy += here * product;
            put(out + i, product);
        });
    });
    return total<double>(energy);
}

template <class Real>
void combine(const Real* base, const Real* v, const Real* u, const Real* w, const Real* y, Real* out, int length) {
    for (int i = 0; i < length; i += width<Real>)
        put(out + i, get(base + i) + get(v + i) * get(u + i) + get(w + i) * get(y + i));
}

template <class Real>
void add(const Real* a, const Real* b, Real* out, int length) {
    for (int i = 0; i < length; i += width<Real>) put(out + i, get(a + i) + get(b + i));
}

template <class Real>
void deal(const Real* both, Real* even, Real* odd, int pairs) {
#pragma omp simd
    for (std::ptrdiff_t i = 0; i < pairs; ++i) {
        even[i] = both[2 * i];
        odd[i] = both[2 * i + 1];
    }
}

template <class Real>
void zip(const Real* base, const Real* even, const Real* odd, Real* both, int pairs) {
#pragma omp simd
    for (std::ptrdiff_t i = 0; i < pairs; ++i) {
        const Real first = base[2 * i] + even[i];
        const Real second = base[2 * i + 1] + odd[i];
        both[2 * i] = first;
        both[2 * i + 1] = second;
    }
}

template <class Real>
void to_shares(Real* low, Real* high, int length) {
    for (int i = 0; i < length; i += width<Real>) {
        using V = Vector<Real>;
        V first = get(low + i) < 0 ? -get(low + i) : V{};
        V second = get(high + i) < 0 ? -get(high + i) : V{};
        const V if_none = first + second > 0 ? V{} : V{} + 1;
        first += if_none;
        second += if_none;
        put(low + i, first / (first + second));
        put(high + i, second / (first + second));
    }
}

template <class Real>
void divide(Real numerator, Real* x, std::size_t length) {
    for (std::size_t i = 0; i < length; i += width<Real>)
        put(x + i, get(x + i) != 0 ? numerator / get(x + i) : get(x + i));
}

template <class Real>
void galerkin(const GalerkinRow<Real>& given) {
    const GalerkinRow<Real> row = given;  // So that no store can change its pointers.
    for (int i = 0; i < row.length; i += width<Real>) {
        using V = Vector<Real>;
        const V low_before = get(row.before.low + i);
        const V high_before = get(row.before.high + i);
        const V direct_before = get(row.before.direct + i);
        const V low_after = get(row.after.low + i);
        const V high_after = get(row.after.high + i);
        const V direct_after = get(row.after.direct + i);
        const V from_before = get(row.from_before + i);
        const V from_after = get(row.from_after + i);

        // The row of R A: its links to the dropped points on either side, which P then shares out.
        const bool is_chain = row.across.at == nullptr;
        const V at_before =
            is_chain ? -get(row.back.before + i) - get(row.ahead.before + i) : get(row.across.before + i);
        const V at_after = is_chain ? -get(row.back.after + i) - get(row.ahead.after + i) : get(row.across.after + i);
        const V to_before = get(row.back.at + i) + from_before * at_before;
        const V to_after = get(row.ahead.at + i) + from_after * at_after;
        if (row.coarse_back != nullptr)
            put(row.coarse_back + i, to_before * (low_before + direct_before) + from_before * get(row.back.before + i));
        if (row.coarse_ahead != nullptr)
            put(row.coarse_ahead + i, to_after * (high_after + direct_after) + from_after * get(row.ahead.after + i));
        if (row.coarse_across != nullptr) {
            put(row.coarse_across + i, get(row.across.at + i) + to_before * high_before + to_after * low_after +
                                           from_before * get(row.ahead.before + i) +
                                           from_after * get(row.back.after + i));
        }
        const V lost_before = low_before + high_before + direct_before == 0 ? to_before : V{};
        const V lost_after = low_after + high_after + direct_after == 0 ? to_after : V{};
        put(row.coarse_row_sum + i, get(row.coarse_row_sum + i) - lost_before - lost_after);
    }
}

template <class Real>
[[gnu::always_inline]] inline void put_rounded(Real* to, Vector<double> value) {
    using Narrow = Register<Real, width<double>>;
    *reinterpret_cast<typename Narrow::InMemory*>(to) = __builtin_convertvector(value, typename Narrow::Type);
}

template <class Real>
void turn(double step, double ratio, const Real* z, Real* p, double* x, std::size_t length) {
    for (std::size_t i = 0; i < length; i += width<double>) {
        const Vector<double> direction = get_as<double>(p + i);
        put(x + i, get(x + i) + step * direction);
        put_rounded(p + i, get_as<double>(z + i) + ratio * direction);
    }
}

template <class Real>
double descend(double step, const Real* q, Real* r, std::size_t length) {
    Vector<double> squares{};
    for (std::size_t i = 0; i < length; i += width<double>) {
        const Vector<double> rest = get_as<double>(r + i) - step * get_as<double>(q + i);
        squares += rest * rest;
        put_rounded(r + i, rest);
    }
    return total<double>(squares);
}

template <class Real>
void round(double factor, const double* b, const double* product, Real* out, std::size_t length) {
    for (std::size_t i = 0; i < length; i += width<double>)
        put_rounded(out + i, factor * (b != nullptr ? get(b + i) - get(product + i) : get(product + i)));
}

template <class Real>
double dot(const Real* a, const Real* b, std::size_t length) {
    constexpr int next = width<double>;
    Vector<double> first{};
    Vector<double> second{};
    for (std::size_t i = 0; i < length; i += 2 * next) {
        first += get_as<double>(a + i) * get_as<double>(b + i);
        second += get_as<double>(a + i + next) * get_as<double>(b + i + next);
    }
    return total<double>(first + second);
}

/// Rows are too short for the processor to fetch five arrays ahead by itself.
inline void weigh(const StepRow& given, StepSums& sums) {
    const StepRow row = given;
    Vector<double> stored{};
    Vector<double> squares{};
    for (int i = 0; i < row.length; i += width<double>) {
        __builtin_prefetch(row.load + row.ahead + i);
        __builtin_prefetch(row.masses + row.ahead + i);
        __builtin_prefetch(row.before + row.ahead + i);
        __builtin_prefetch(row.residual + row.ahead + i);
        __builtin_prefetch(row.u + 2 * row.ahead + i);
        const Vector<double> mass = row.inertia * get(row.masses + i);
        const Vector<double> before = get(row.before + i);
        put(row.residual + i, get(row.load + i) + mass * before - get(row.residual + i));
        stored += mass * (get(row.held + i) - before);
        squares += (mass * before) * (mass * before);
    }
    sums.stored += total<double>(stored);
    sums.squares_before += total<double>(squares);

    Vector<double> lowest = sums.lowest - Vector<double>{};
    Vector<double> highest = sums.highest - Vector<double>{};
    const auto include = [&](const Vector<double>& u) {
        lowest = u < lowest ? u : lowest;
        highest = u > highest ? u : highest;
    };
    int i = 0;
    for (; i + width<double> <= row.points; i += width<double>) include(get(row.u + i));
    for (; i < row.points; ++i) include(row.u[i] - Vector<double>{});
    for (int lane = 0; lane < width<double>; ++lane) {
        sums.lowest = lowest[lane] < sums.lowest ? lowest[lane] : sums.lowest;
        sums.highest = highest[lane] > sums.highest ? highest[lane] : sums.highest;
    }
}

template <class Real>
inline constexpr RowKernels<Real> table{.relax = relax<Real>,
                                        .relax_both = relax_both<Real>,
                                        .residual = residual<Real>,
                                        .diagonal = diagonal<Real>,
                                        .multiply = multiply<Real>,
                                        .combine = combine<Real>,
                                        .add = add<Real>,
                                        .deal = deal<Real>,
                                        .zip = zip<Real>,
                                        .to_shares = to_shares<Real>,
                                        .divide = divide<Real>,
                                        .galerkin = galerkin<Real>,
                                        .turn = turn<Real>,
                                        .descend = descend<Real>,
                                        .round = round<Real>,
                                        .dot = dot<Real>,
                                        .weigh = weigh};

}  // namespace lumr::LUMR_ISA::rows
