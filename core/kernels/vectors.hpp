// Kernels on plain arrays, and the way from them into lanes and back.
#pragma once

#ifdef __AVX512F__
#include <immintrin.h>
#endif

#include <lumr/core/kernels/pack.hpp>

namespace lumr::LUMR_ISA {

inline Native load(const double* from) {
    return *reinterpret_cast<const UnalignedNative*>(from);
}

inline void store(double* to, Native value) {
    *reinterpret_cast<UnalignedNative*>(to) = value;
}

/// Fewer numbers than fill a register, and zeros after them; and the reverse.
inline Native load_first(const double* from, std::size_t count) {
#ifdef __AVX512F__
    return _mm512_maskz_loadu_pd((1U << count) - 1, from);
#else
    Native value{};
    for (std::size_t lane = 0; lane < native_width; ++lane) value[lane] = lane < count ? from[lane] : 0;
    return value;
#endif
}

inline void store_first(double* to, Native value, std::size_t count) {
#ifdef __AVX512F__
    _mm512_mask_storeu_pd(to, (1U << count) - 1, value);
#else
    for (std::size_t lane = 0; lane < count; ++lane) to[lane] = value[lane];
#endif
}

inline double dot(const double* a, const double* b, std::size_t count) {
    Native even{};
    Native odd{};
    std::size_t i = 0;
    for (; i + 2 * native_width <= count; i += 2 * native_width) {
        even += load(a + i) * load(b + i);
        odd += load(a + i + native_width) * load(b + i + native_width);
    }
    if (i + native_width <= count) {
        even += load(a + i) * load(b + i);
        i += native_width;
    }
    if (i < count) odd += load_first(a + i, count - i) * load_first(b + i, count - i);
    even += odd;
    double halves[native_width];
    store(halves, even);
#pragma GCC unroll 3
    for (int half = native_width / 2; half > 0; half /= 2) {
#pragma GCC unroll 4
        for (int lane = 0; lane < half; ++lane) halves[lane] += halves[lane + half];
    }
    return halves[0];
}

inline void scale(double a, const double* x, double* y, std::size_t count) {
    std::size_t i = 0;
    for (; i + native_width <= count; i += native_width) store(y + i, a * load(x + i));
    if (i < count) store_first(y + i, a * load_first(x + i, count - i), count - i);
}

inline void axpy(double a, const double* x, double* y, std::size_t count) {
    std::size_t i = 0;
    for (; i + native_width <= count; i += native_width) store(y + i, load(y + i) + a * load(x + i));
    if (i < count) store_first(y + i, load_first(y + i, count - i) + a * load_first(x + i, count - i), count - i);
}

inline void subtract_product(const double* a, std::size_t stride, int rows, int columns, const double* x, double* y) {
    int j = 0;
    for (; j + 4 <= columns; j += 4, a += 4 * stride) {
        const auto less_four = [&](int i, const auto& get) {
            return get(y + i) - x[j] * get(a + i) - x[j + 1] * get(a + stride + i) -
                   x[j + 2] * get(a + 2 * stride + i) - x[j + 3] * get(a + 3 * stride + i);
        };
        int i = 0;
        for (; i + native_width <= rows; i += native_width) {
            store(y + i, less_four(i, [](const double* from) {
                      __builtin_prefetch(from + 512);
                      return load(from);
                  }));
        }
        if (i < rows)
            store_first(y + i, less_four(i, [&](const double* from) { return load_first(from, rows - i); }), rows - i);
    }
    for (; j < columns; ++j, a += stride) axpy(-x[j], a, y, rows);
}

/// Transposes a square of registers. Each round zips the first half of the rows with the second.
inline void transpose(Native (&rows)[native_width]) {
#pragma GCC unroll 3
    for (int round = 1; round < native_width; round *= 2) {
        Native zipped[native_width];
#pragma GCC unroll 4
        for (int r = 0; r < native_width / 2; ++r) {
            const Native a = rows[r];
            const Native b = rows[r + native_width / 2];
#if defined(__AVX512F__)
            zipped[2 * r] = __builtin_shufflevector(a, b, 0, 8, 1, 9, 2, 10, 3, 11);
            zipped[2 * r + 1] = __builtin_shufflevector(a, b, 4, 12, 5, 13, 6, 14, 7, 15);
#elif defined(__AVX2__)
            zipped[2 * r] = __builtin_shufflevector(a, b, 0, 4, 1, 5);
            zipped[2 * r + 1] = __builtin_shufflevector(a, b, 2, 6, 3, 7);
#else
            zipped[2 * r] = Native{a[0], b[0]};
            zipped[2 * r + 1] = Native{a[1], b[1]};
#endif
        }
#pragma GCC unroll 8
        for (int r = 0; r < native_width; ++r) rows[r] = zipped[r];
    }
}

/// Calls `square(e, lane)` for squares that cover `count` entries of all lanes, the last overlapping the one before;
/// or `single(e, lane)` for each entry, if they are too few for a square.
template <class Square, class Single>
[[gnu::flatten]] void cover(int count, const Square& square, const Single& single) {
    if (count < native_width) {
        for (int e = 0; e < count; ++e) {
            for (int lane = 0; lane < lanes; ++lane) single(e, lane);
        }
        return;
    }
    for (int e = 0; e < count; e += native_width) {
        const int first = e + native_width <= count ? e : count - native_width;
        for (int lane = 0; lane < lanes; lane += native_width) square(first, lane);
    }
}

inline void interleave(const double* const* plain, int count, double* interleaved) {
    const auto square = [&](int e, int lane) {
        Native rows[native_width];
#pragma GCC unroll 8
        for (int r = 0; r < native_width; ++r) rows[r] = plain[lane + r] ? load(plain[lane + r] + e) : Native{};
        transpose(rows);
#pragma GCC unroll 8
        for (int r = 0; r < native_width; ++r) store(interleaved + (e + r) * lanes + lane, rows[r]);
    };
    cover(count, square, [&](int e, int lane) { interleaved[e * lanes + lane] = plain[lane] ? plain[lane][e] : 0; });
}

inline void deinterleave(const double* interleaved, int count, double* const* plain) {
    const auto square = [&](int e, int lane) {
        Native rows[native_width];
#pragma GCC unroll 8
        for (int r = 0; r < native_width; ++r) rows[r] = load(interleaved + (e + r) * lanes + lane);
        transpose(rows);
#pragma GCC unroll 8
        for (int r = 0; r < native_width; ++r) {
            if (plain[lane + r]) store(plain[lane + r] + e, rows[r]);
        }
    };
    cover(count, square, [&](int e, int lane) {
        if (plain[lane]) plain[lane][e] = interleaved[e * lanes + lane];
    });
}

}  // namespace lumr::LUMR_ISA
