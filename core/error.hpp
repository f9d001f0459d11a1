// The errors that the library throws. It never prints and never exits.
#pragma once

#include <stdexcept>

namespace lumr {

/// The base of every error from lumr.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The description of a problem, an option or the content of a file is wrong. The message names the cause.
class InputError : public Error {
public:
    using Error::Error;
};

/// A file or memory could not be had.
class ResourceError : public Error {
public:
    using Error::Error;
};

/// A solve ended without converging. `Solver::try_solve` returns the last iterate instead.
class ConvergenceError : public Error {
public:
    using Error::Error;
};

/// A factorisation met a pivot that it cannot divide by. `Solver` reports it as `StopReason::zero_pivot`.
class ZeroPivotError : public Error {
public:
    using Error::Error;
};

}  // namespace lumr
