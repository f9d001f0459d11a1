// Keeping BLAS from starting threads of its own.
#pragma once

namespace lumr {

/// Stops, while any lives, the thread pool of the pthread flavour of OpenBLAS, which would fight lumr's own threads
/// for the cores. The OpenMP flavour is serial inside parallel loops and under `ThreadScope(1)`.
class SerialBlas {
public:
    SerialBlas();
    SerialBlas(const SerialBlas&) = delete;
    SerialBlas& operator=(const SerialBlas&) = delete;
    ~SerialBlas();
};

}  // namespace lumr
