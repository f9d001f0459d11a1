#include "results.hpp"

#include <lumr/core/error.hpp>
#include <lumr/core/support/memory.hpp>
#include <lumr/io/recording.hpp>
#include <lumr/io/result_file.hpp>
#include <lumr/solvers/checks/checked_solve.hpp>
#include <lumr/tiles/domain/gather.hpp>

namespace lumr::python {
namespace {

/// `points` has a row for each axis. Calls `visit(number, position)` without the GIL, and stops for Ctrl-C.
template <class Visit>
void for_each_position(const Packed<double>& points, const Visit& visit) {
    constexpr py::ssize_t between_signals = 1 << 17;
    const auto rows = points.unchecked<2>();
    for (py::ssize_t first = 0; first < rows.shape(1); first += between_signals) {
        if (first > 0 && PyErr_CheckSignals() != 0) throw py::error_already_set();
        const py::gil_scoped_release released;
        for (py::ssize_t p = first; p < std::min(first + between_signals, rows.shape(1)); ++p) {
            Position position{};
            for (int axis = 0; axis < rows.shape(0); ++axis) position.at(axis) = rows(axis, p);
            visit(p, position);
        }
    }
}

Packed<double> values_at(const State& state, const Packed<double>& points, std::optional<double> outside) {
    Packed<double> values(points.shape(1));
    for_each_position(points, [&, found = values.mutable_data()](py::ssize_t p, const Position& position) {
        found[p] = outside && !state.u->tessellation().place_at(position) ? *outside : state.u->at(position);
    });
    return values;
}

Position slopes_at(const GridFunction& u, const Position& at) {
    if (u.tessellation().dimension() == 1) return {u.gradient(at[0]), 0, 0};
    if (u.tessellation().dimension() == 2) {
        const Gradient slopes = u.gradient(at[0], at[1]);
        return {slopes.x, slopes.y, 0};
    }
    const Gradient3 slopes = u.gradient(at[0], at[1], at[2]);
    return {slopes.x, slopes.y, slopes.z};
}

Packed<double> gradients_at(const State& state, const Packed<double>& points) {
    Packed<double> slopes({points.shape(0), points.shape(1)});
    auto found = slopes.mutable_unchecked<2>();
    for_each_position(points, [&](py::ssize_t p, const Position& position) {
        const Position here = slopes_at(*state.u, position);
        for (int axis = 0; axis < found.shape(0); ++axis) found(axis, p) = here[axis];
    });
    return slopes;
}

/// The fields of a `lumr.Tile` for each.
py::list tiles_of(const py::object& owner) {
    const GridFunction& u = *owner.cast<const State&>().u;
    py::list tiles;
    for (const Index& place : u.places()) {
        const UniformGrid grid = u.tessellation().grid_at(place);
        py::tuple numbers(grid.dimension);
        py::tuple ends(grid.dimension);
        std::vector<py::ssize_t> shape;
        for (int axis = 0; axis < grid.dimension; ++axis) {
            numbers[axis] = place[axis];
            ends[axis] = py::make_tuple(grid.low[axis], grid.high[axis]);
            shape.insert(shape.begin(), grid.cells[axis] + 1);
        }
        const Packed<double> view(shape, u.values_at(place).data(), owner);
        view.attr("setflags")(false);
        tiles.append(py::make_tuple(numbers, u.tessellation().level_at(place), ends, view));
    }
    return tiles;
}

Tessellation::Lines lines_of(const State& state) {
    Tessellation::Lines lines;
    for (int axis = 0; axis < state.u->tessellation().dimension(); ++axis)
        lines.push_back(state.u->tessellation().lines(axis));
    return lines;
}

/// In each process alone.
State whole_of(const State& state) {
    if (state.u->communicator().size() == 1) return state;
    return {without_gil([&] { return std::make_shared<const GridFunction>(gather_whole(*state.u)); })};
}

Coefficient coefficient_of(const State& state) {
    return Coefficient::in_any_dimension(
        [u = whole_of(state).u](const PointArrays& points, Coefficient::Values values) {
            if (points.dimension() != u->tessellation().dimension())
                throw InputError("a solution can stand only in a problem of its own dimension");
            for (std::size_t p = 0; p < values.size(); ++p) values[p] = u->at(points[p]);
        });
}

void save_result(const Result& result, const std::string& path,
                 const std::vector<std::pair<double, py::function>>& states) {
    const Solution& last = *result.solution;
    if (states.empty()) return without_gil([&] { save(path, last, result.provenance); });
    Recording recording =
        without_gil([&] { return Recording(path, last.tessellation(), result.provenance, last.communicator()); });
    for (const auto& [t, state_then] : states) {
        const auto state = state_then().cast<State>();
        without_gil([&, time = t] { recording.add(time, *state.u); });
    }
    without_gil([&] { recording.finish(last); });
}

Result load_result(const std::string& path, std::optional<double> t) {
    const py::gil_scoped_release released;
    StoredResult stored = t ? load(path, *t) : load(path);
    const Tessellation& tiles = stored.solution.tessellation();
    const std::string report = to_json(RunReport{.problem = stored.problem.name,
                                                 .dimension = tiles.dimension(),
                                                 .tiles = tiles.tile_counts(),
                                                 .cells = tiles.cell_counts(),
                                                 .solve = stored.solution.report()});
    return {std::make_shared<const Solution>(std::move(stored.solution)), std::move(stored.problem), report};
}

}  // namespace

RunReport with_peak(RunReport run) {
    run.peak_mb = peak_resident_bytes() / (1 << 20);
    return run;
}

std::string failure_of(const Report& report) {
    try {
        require_converged(report);
    } catch (const ConvergenceError& error) {
        return error.what();
    }
    return {};
}

void bind_results(py::module_& module) {
    py::class_<State>(module, "State")
        .def_property_readonly("lines", &lines_of)
        .def_property_readonly(
            "is_round", [](const State& state) { return state.u->tessellation().geometry() != Geometry::cartesian; })
        .def("tiles", &tiles_of)
        .def("at", &values_at)
        .def("gradient", &gradients_at)
        .def("whole", &whole_of)
        .def("as_coefficient", &coefficient_of);
    py::class_<Result>(module, "Result")
        .def_property_readonly("state", [](const Result& result) { return State{result.solution}; })
        .def_readonly("report", &Result::report)
        .def_property_readonly("failure", [](const Result& result) { return text_of(result.failure); })
        .def_property_readonly("outputs", [](const Result& result) { return result.outputs; })
        .def_property_readonly("interruption",
                               [](Result& result) {
                                   // It is handed over, since its traceback will lead back to this result.
                                   const auto raised = std::exchange(result.interruption, std::nullopt);
                                   return raised ? raised->value() : py::none();
                               })
        .def("save", &save_result);
    module.def("load", &load_result);
    module.def("stored_times", [](const std::string& path) { return without_gil([&] { return stored_times(path); }); });
}

}  // namespace lumr::python
