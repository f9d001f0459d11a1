// The BLAS and LAPACK routines that lumr calls. Trailing lengths are those that Fortran passes with each character.
#pragma once

#include <cstddef>

// NOLINTBEGIN(readability-identifier-naming): Fortran's names
extern "C" {
void dgbtrf_(const int* m, const int* n, const int* kl, const int* ku, double* ab, const int* ldab, int* ipiv,
             int* info);
void dgbtrs_(const char* trans, const int* n, const int* kl, const int* ku, const int* nrhs, const double* ab,
             const int* ldab, const int* ipiv, double* b, const int* ldb, int* info, std::size_t = 1);
void dgttrf_(const int* n, double* dl, double* d, double* du, double* du2, int* ipiv, int* info);
void dgttrs_(const char* trans, const int* n, const int* nrhs, const double* dl, const double* d, const double* du,
             const double* du2, const int* ipiv, double* b, const int* ldb, int* info, std::size_t = 1);
}
// NOLINTEND(readability-identifier-naming)

namespace lumr {

/// Stops, while it lives, the thread pool of the pthread flavour of OpenBLAS, which would fight lumr's own threads
/// for the cores. The OpenMP flavour is serial inside parallel loops and under `ThreadScope(1)`.
class SerialBlas {
public:
    SerialBlas();
    SerialBlas(const SerialBlas&) = delete;
    SerialBlas& operator=(const SerialBlas&) = delete;
    ~SerialBlas();

private:
    int pool_threads_ = 0;
};

}  // namespace lumr
