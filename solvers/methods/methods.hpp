// From options to a scheme and a method: the one place that knows them all.
#pragma once

#include <memory>

#include <lumr/interface/discretisation.hpp>
#include <lumr/solvers/krylov/linear_solver.hpp>
#include <lumr/solvers/options.hpp>
#include <lumr/tiles/model/model.hpp>

namespace lumr {

// These take completed options.
std::string_view method_name(const Options& options);
std::unique_ptr<Discretisation> discretise(const Model& model, const Options& options);
std::unique_ptr<LinearSolver> set_up_method(const Discretisation& system, const Tessellation& tessellation,
                                            const Options& options);

}  // namespace lumr
