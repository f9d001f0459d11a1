// OpenBLAS maps a buffer for each thread that is inside it, and keeps them. Where `ulimit -v` leaves no room for one
// more, it tries again for ever, or in newer versions exits. So lumr has each buffer mapped beforehand, and lets no
// more threads in than there are buffers.
#pragma once

namespace lumr {

/// The right to call BLAS and LAPACK, while it lives; a thread has one at a time. It does nothing with another BLAS,
/// or if the address space had no limit at the first turn.
class BlasTurn {
public:
    /// Waits for a buffer. Throws `ResourceError` if there is no room for even one.
    BlasTurn();
    BlasTurn(const BlasTurn&) = delete;
    BlasTurn& operator=(const BlasTurn&) = delete;
    ~BlasTurn();
};

}  // namespace lumr
