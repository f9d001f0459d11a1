// Problems, and Python's functions as their coefficients.
#include <fmt/format.h>

#include <lumr/io/files/text_file.hpp>
#include <lumr/problems/builtin.hpp>

#include "bindings.hpp"

namespace lumr::python {
namespace {

Coefficient calling(py::function function, bool reads_position, bool reads_t, bool reads_u) {
    // The last copy of a coefficient may go on any thread.
    const std::shared_ptr<py::function> shared(new py::function(std::move(function)), [](const py::function* last) {
        const py::gil_scoped_acquire gil;
        delete last;
    });
    const auto evaluate = [shared](const PointArrays& points, Coefficient::Values values) {
        if (values.empty()) return;
        const py::gil_scoped_acquire gil;
        py::list coordinates;
        for (int axis = 0; axis < points.dimension(); ++axis) coordinates.append(array_of(points.along[axis]));
        const Packed<double> found((*shared)(coordinates, points.t.value_or(0), array_of(points.u)));
        if (std::cmp_equal(found.size(), values.size())) {
            std::ranges::copy(span_of(found), values.begin());
        } else {
            std::ranges::fill(values, *found.data());
        }
    };
    return Coefficient::in_any_dimension(evaluate, {reads_position, reads_t, reads_u});
}

std::shared_ptr<const SuppliedArray> supplied_copy(const Packed<double>& array) {
    std::vector<std::size_t> shape(array.shape(), array.shape() + array.ndim());
    std::reverse(shape.begin(), shape.end());
    return std::make_shared<const SuppliedArray>(SuppliedArray{std::move(shape), vector_of(array)});
}

GivenProblem read(const std::optional<std::string>& source, const Settings& settings,
                  std::map<std::string, Coefficient> coefficients,
                  const std::map<std::string, Packed<double>>& arrays) {
    Supplied supplied{.coefficients = std::move(coefficients)};
    for (const auto& [name, array] : arrays) supplied.arrays[name] = supplied_copy(array);

    const py::gil_scoped_release released;
    const std::string name = source.value_or("problem");
    std::string text;
    if (source)
        text = is_meant_as_builtin(name) ? std::string(require_builtin(name)) : read_bytes(name, most_text_bytes);
    ProblemFile file =
        parse_problem(text, name, overrides_of(settings, source ? "set" : name), FieldReading::at_once, supplied);

    // A result keeps the problem only if it can be read again.
    Provenance provenance{.name = name};
    if (supplied.arrays.empty() && supplied.coefficients.empty()) {
        provenance.text = source ? file.text : "# The overrides are the whole problem.\n";
        for (const auto& [key, value] : settings) provenance.overrides.push_back(fmt::format("{}={}", key, value));
    }
    return {std::move(file), std::move(provenance)};
}

}  // namespace

std::vector<Override> overrides_of(const Settings& settings, const std::string& origin) {
    std::vector<Override> overrides;
    for (const auto& [key, value] : settings) overrides.push_back({key, value, origin});
    return overrides;
}

void bind_problems(py::module_& module) {
    py::class_<Coefficient>(module, "Coefficient")
        .def(py::init(&calling), py::arg("evaluate"), py::arg("position"), py::arg("t"), py::arg("u"));
    py::class_<GivenProblem>(module, "Problem").def(py::init(&read));
}

}  // namespace lumr::python
