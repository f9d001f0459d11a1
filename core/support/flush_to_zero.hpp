// Numbers too small to be normal cost some processors a hundred times as much. A decaying solution is full of them.
#pragma once

namespace lumr {

/// While it lives, this thread takes such numbers for zero.
class FlushToZero {
public:
#ifdef __x86_64__
    FlushToZero() : previous_(__builtin_ia32_stmxcsr()) {
        __builtin_ia32_ldmxcsr(previous_ | results | arguments);
    }
    ~FlushToZero() {
        __builtin_ia32_ldmxcsr(previous_);
    }
#else
    FlushToZero() = default;
#endif
    FlushToZero(const FlushToZero&) = delete;
    FlushToZero& operator=(const FlushToZero&) = delete;

private:
    static constexpr unsigned results = 0x8000;  // Two bits of the register MXCSR.
    static constexpr unsigned arguments = 0x40;
    unsigned previous_ = 0;
};

}  // namespace lumr
