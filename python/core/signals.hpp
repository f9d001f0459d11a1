// Ctrl-C during a solve.
#pragma once

#include <chrono>

#include "bindings.hpp"

namespace lumr::python {

/// Lets Python run its handlers of signals, and throws what they raise. It takes the GIL a few times a second at most,
/// since another thread may be slow to give it up.
class SignalCheck {
public:
    void operator()() {
        if (Clock::now() < next_) return;
        const py::gil_scoped_acquire gil;
        if (PyErr_CheckSignals() != 0) throw py::error_already_set();
        next_ = Clock::now() + std::chrono::milliseconds(50);
    }

private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point next_ = {};
};

/// After each iteration. On several ranks, one alone must not stop there.
inline void check_signals_in(Options& options) {
    if (options.communicator.size() > 1) return;
    options.progress = [check = SignalCheck()](int /*iteration*/, double /*residual*/) mutable { check(); };
}

}  // namespace lumr::python
