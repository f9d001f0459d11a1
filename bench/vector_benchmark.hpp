// The closing proposal of Gropp and Keyes, measured: vectors within a tile, or across tiles in lock step?
#pragma once

#include <array>
#include <vector>

#include <lumr/core/kernels/simd.hpp>

namespace lumr::bench {

enum class Kernel { stencil, factor, solve };
enum class Variant { scalar, within_tile, lock_step, lapack };

/// One kernel on the interiors of `tiles` tiles a thread. Every variant gets the same matrices and vectors.
struct VectorCase {
    Kernel kernel = Kernel::stencil;
    int cells = 16;
    Variant variant = Variant::scalar;
    Isa isa = Isa::portable;  ///< LAPACK chooses its own.
    int threads = 1;
    int tiles = 16;
};

struct VectorResult : VectorCase {
    double seconds = 0;  ///< For one tile: the time of a pass over the tiles of all threads, divided by their number.
    double gflops = 0;   ///< The same count of operations for every variant.
    double gbs = 0;      ///< The arrays that the kernel must read or write, once each, over the time.
    double error = 0;    ///< Of the result, against the known one.
};

/// Times a case for about `budget` seconds. Throws `Error` if its result is wrong.
VectorResult run_vector_case(const VectorCase& which, double budget);

}  // namespace lumr::bench

namespace lumr {

template <>
struct Names<bench::Kernel> {
    static constexpr std::array all{"stencil", "factor", "solve"};
};

template <>
struct Names<bench::Variant> {
    static constexpr std::array all{"scalar", "within-tile", "lock-step", "lapack"};
};

}  // namespace lumr
