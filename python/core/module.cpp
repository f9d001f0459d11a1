// The module, its errors and its ranks.
#include <lumr/lumr.hpp>
#ifdef LUMR_WITH_MPI
#include <lumr/core/mpi.hpp>
#endif

#include "bindings.hpp"

namespace lumr::python {
namespace {

void raise_as(const char* name, const std::exception& error) {
    PyErr_SetObject(py::module_::import("lumr.errors").attr(name).ptr(), text_of(error.what()).ptr());
}

void translate(std::exception_ptr thrown) {
    try {
        std::rethrow_exception(std::move(thrown));
    } catch (const InputError& error) {
        raise_as("InputError", error);
    } catch (const ResourceError& error) {
        raise_as("ResourceError", error);
    } catch (const ConvergenceError& error) {
        raise_as("ConvergenceError", error);
    } catch (const ZeroPivotError& error) {
        raise_as("ConvergenceError", error);
    } catch (const Error& error) {
        raise_as("Error", error);
    }
}

Communicator ranks_from([[maybe_unused]] int fortran_handle) {
#ifdef LUMR_WITH_MPI
    int is_started = 0;
    int has_ended = 0;
    MPI_Initialized(&is_started);
    MPI_Finalized(&has_ended);
    if (is_started == 0 || has_ended != 0)
        throw InputError("the MPI that lumr was built with is not running; build mpi4py against the same one");
    return without_gil([&] { return from_mpi(MPI_Comm_f2c(fortran_handle)); });
#else
    throw InputError(
        "this lumr was built without MPI; install libopenmpi-dev, libmumps-dev and libhypre-dev, and then lumr again");
#endif
}

}  // namespace

py::str text_of(std::string_view bytes) {
    return py::reinterpret_steal<py::str>(PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "replace"));
}

}  // namespace lumr::python

PYBIND11_MODULE(_core, module) {  // NOLINT(readability-identifier-naming)
    using namespace lumr::python;
    module.attr("version") = lumr::version;
    py::register_local_exception_translator(translate);
    py::class_<lumr::Communicator>(module, "Ranks").def(py::init()).def(py::init(&ranks_from));
    bind_problems(module);
    bind_results(module);
    bind_solver(module);
    bind_matrices(module);
}
