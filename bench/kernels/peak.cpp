// As many multiply-adds as the processor can do, with nothing else in the way.
#include <lumr/core/kernels/pack.hpp>

#include "variants.hpp"

namespace lumr::LUMR_ISA {

double peak(int rounds) {
    constexpr int chains = 12;  // Enough to fill two pipelines, few enough for sixteen registers.
    volatile double opaque = 0.5;
    const Native half = opaque - Native{};
    Native sums[chains];
    for (Native& sum : sums) sum = opaque - Native{};
    for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
        for (Native& sum : sums) sum = sum * half + half;
    }
    for (const Native& sum : sums) {
        for (int lane = 0; lane < native_width; ++lane) opaque = sum[lane];
    }
    return 2.0 * native_width * chains * rounds;
}

}  // namespace lumr::LUMR_ISA
