// The row kernels of one instruction set.
#include <lumr/core/kernels/rows.hpp>

namespace lumr::LUMR_ISA {

extern const RowKernels<float> float_rows = rows::table<float>;
extern const RowKernels<double> double_rows = rows::table<double>;

}  // namespace lumr::LUMR_ISA
