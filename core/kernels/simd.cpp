#include <lumr/core/kernels/simd.hpp>

#include <fmt/format.h>
#include <cstdlib>

#include <lumr/core/error.hpp>

namespace lumr {

// Each is kernels/table.cpp, compiled with that instruction set.
namespace portable {
extern const Kernels table;
}
namespace avx2 {
extern const Kernels table;
}
namespace avx512 {
extern const Kernels table;
}

std::vector<Isa> available_isas() {
    std::vector<Isa> isas{Isa::portable};
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) isas.push_back(Isa::avx2);
    if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq")) isas.push_back(Isa::avx512);
#endif
    return isas;
}

Isa chosen_isa() {
    static const Isa chosen = [] {
        const auto available = available_isas();
        const char* wanted = std::getenv("LUMR_SIMD");
        if (wanted == nullptr || *wanted == '\0') return available.back();
        for (const Isa isa : available) {
            if (name_of(isa) == wanted) return isa;
        }
        throw InputError(fmt::format("LUMR_SIMD is '{}', which this processor does not have; unset it or use '{}'",
                                     wanted, name_of(available.back())));
    }();
    return chosen;
}

const Kernels& kernels([[maybe_unused]] Isa isa) {
#ifdef __x86_64__
    if (isa == Isa::avx512) return avx512::table;
    if (isa == Isa::avx2) return avx2::table;
#endif
    return portable::table;
}

}  // namespace lumr
