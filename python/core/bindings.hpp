// The parts of the module lumr._core, whose types are in _core.pyi, and what they share.
//
// All that may take time runs without the GIL. The library calls coefficients on its own threads, and each takes the
// GIL for the length of its call.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <span>

#include <lumr/io/problem_file.hpp>
#include <lumr/io/provenance.hpp>

namespace lumr::python {

namespace py = pybind11;

/// pybind11 converts any other layout or type to this.
template <class T>
using Packed = py::array_t<T, py::array::c_style | py::array::forcecast>;

template <class T>
std::span<const T> span_of(const Packed<T>& array) {
    return {array.data(), static_cast<std::size_t>(array.size())};
}

template <class T>
std::vector<T> vector_of(const Packed<T>& array) {
    return {array.data(), array.data() + array.size()};
}

/// A copy.
inline Packed<double> array_of(std::span<const double> values) {
    return Packed<double>(std::ssize(values), values.data());
}

template <class Work>
auto without_gil(const Work& work) {
    const py::gil_scoped_release released;
    return work();
}

/// Keys, and values in TOML.
using Settings = std::vector<std::pair<std::string, std::string>>;
std::vector<Override> overrides_of(const Settings& settings, const std::string& origin);

/// Bytes that are not UTF-8, as a path may have, are replaced.
py::str text_of(std::string_view bytes);

struct GivenProblem {
    ProblemFile file;
    Provenance provenance;
};

void bind_problems(py::module_& module);
void bind_results(py::module_& module);
void bind_solver(py::module_& module);
void bind_matrices(py::module_& module);

}  // namespace lumr::python
