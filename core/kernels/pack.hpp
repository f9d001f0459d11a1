// One number for each lane of a batch, with the arithmetic of a plain double.
//
// The headers of this folder are compiled once for each instruction set, into a namespace of that name. They call
// nothing from the standard library: the linker keeps one copy of an inline function, and might keep the one that
// this processor cannot run.
#pragma once

#include <lumr/core/kernels/simd.hpp>

#ifndef LUMR_ISA
#define LUMR_ISA portable
#endif

namespace lumr::LUMR_ISA {

#if defined(__AVX512F__)
inline constexpr int native_width = 8;
#elif defined(__AVX2__)
inline constexpr int native_width = 4;
#else
inline constexpr int native_width = 2;
#endif

using Native = double __attribute__((vector_size(native_width * sizeof(double)), may_alias));
using UnalignedNative = double __attribute__((vector_size(native_width * sizeof(double)), may_alias, aligned(8)));

/// The registers that a pack fills.
inline constexpr int parts = lanes / native_width;

struct __attribute__((may_alias)) Pack {
    Native part[parts];

    Pack() = default;
    Pack(double everywhere) {
        for (Native& each : part) each = everywhere - Native{};
    }
    // Register by register: the compiler's own copy goes through memory, sixteen bytes at a time.
    Pack(const Pack& other) { *this = other; }
    Pack& operator=(const Pack& other) {  // NOLINT(modernize-use-equals-default,bugprone-unhandled-self-assignment)
        for (int p = 0; p < parts; ++p) part[p] = other.part[p];
        return *this;
    }

    Pack& operator+=(const Pack& other) {
        for (int p = 0; p < parts; ++p) part[p] += other.part[p];
        return *this;
    }
    Pack& operator-=(const Pack& other) {
        for (int p = 0; p < parts; ++p) part[p] -= other.part[p];
        return *this;
    }
    Pack& operator*=(const Pack& other) {
        for (int p = 0; p < parts; ++p) part[p] *= other.part[p];
        return *this;
    }
    Pack& operator/=(const Pack& other) {
        for (int p = 0; p < parts; ++p) part[p] /= other.part[p];
        return *this;
    }
    friend Pack operator+(const Pack& a, const Pack& b) { return Pack(a) += b; }
    friend Pack operator-(const Pack& a, const Pack& b) { return Pack(a) -= b; }
    friend Pack operator*(const Pack& a, const Pack& b) { return Pack(a) *= b; }
    friend Pack operator/(const Pack& a, const Pack& b) { return Pack(a) /= b; }
    friend Pack operator-(const Pack& a) { return a * -1.0; }
};

/// How many numbers of type T the registers hold at once.
template <class T>
inline constexpr int registers_for = (native_width == 8 ? 32 : 16) / (sizeof(T) == sizeof(double) ? 1 : parts);

/// A size that the compiler knows.
template <int Value>
struct Fixed {
    constexpr operator int() const { return Value; }
};

/// Calls `work(size)`, with a `Fixed` for the short separators of tiles of 2^k cells, whose loops then unroll.
template <class Work>
[[gnu::always_inline]] inline void with_size(int size, const Work& work) {
    if (size == 3) return work(Fixed<3>());
    if (size == 7) return work(Fixed<7>());
    work(size);
}

/// An array seen as numbers of type T: plain doubles, or packs if it is interleaved.
template <class T>
T* as(double* values) {
    return reinterpret_cast<T*>(values);
}
template <class T>
const T* as(const double* values) {
    return reinterpret_cast<const T*>(values);
}

}  // namespace lumr::LUMR_ISA
