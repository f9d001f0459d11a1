#include <lumr/core/kernels/row_kernels.hpp>

namespace lumr {

// Each pair is kernels/table_of_rows.cpp, compiled with that instruction set.
namespace portable {
extern const RowKernels<float> float_rows;
extern const RowKernels<double> double_rows;
}  // namespace portable
namespace avx2 {
extern const RowKernels<float> float_rows;
extern const RowKernels<double> double_rows;
}  // namespace avx2
namespace avx512 {
extern const RowKernels<float> float_rows;
extern const RowKernels<double> double_rows;
}  // namespace avx512

template <>
const RowKernels<float>& row_kernels([[maybe_unused]] Isa isa) {
#ifdef __x86_64__
    if (isa != Isa::portable) return isa == Isa::avx512 ? avx512::float_rows : avx2::float_rows;
#endif
    return portable::float_rows;
}

template <>
const RowKernels<double>& row_kernels([[maybe_unused]] Isa isa) {
#ifdef __x86_64__
    if (isa != Isa::portable) return isa == Isa::avx512 ? avx512::double_rows : avx2::double_rows;
#endif
    return portable::double_rows;
}

}  // namespace lumr
