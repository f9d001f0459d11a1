// The one place that knows every method: what it works on, which keys it takes, what it costs, and how it is set up.
#pragma once

#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include <lumr/interface/discretisation.hpp>
#include <lumr/solvers/algebraic/algebraic.hpp>
#include <lumr/solvers/local_matrix.hpp>
#include <lumr/solvers/methods/memory_costs.hpp>
#include <lumr/tiles/model/model.hpp>

namespace lumr {

/// A problem as a linear system, and the way to set up a method for it. The model and the options outlive both.
struct Discretised {
    std::unique_ptr<Discretisation> system;
    std::function<std::unique_ptr<LinearSolver>()> set_up_method;
    std::string_view solver_used = {};  ///< If the method has chosen among others.
    /// The way to start again, should this one fail.
    Discretised (*change_over)(const Model& model, const Options& options) = nullptr;
};

/// What is null, the method cannot do.
struct MethodRow {
    enum class Ranks { one, any };
    struct OnScheme {
        Discretised (*discretise)(const Model& model, const Options& options) = nullptr;
        Ranks ranks = Ranks::one;
    };

    std::string_view name;
    OnScheme conservative = {};  ///< The default scheme, if the method has it.
    OnScheme phantom = {};
    OnScheme on_boxes = {};  ///< The conservative scheme for a problem that `needs_boxes`.
    std::unique_ptr<LinearSolver> (*on_matrix)(const AlgebraicProblem& problem) = nullptr;
    /// Where local matrices serve it better than their sum.
    std::unique_ptr<LinearSolver> (*on_local_matrices)(const Split& split, std::vector<LocalMatrix> locals) = nullptr;
    /// Of [solver], beyond those that every method has. With `parts`, it is given subdomains, and takes a matrix
    /// on any number of ranks.
    std::vector<std::string_view> keys = {};
    void (*check)(const Options& options) = nullptr;  ///< Throws `InputError` for a value that it cannot take.
    MemoryCost memory;
    /// On lines graded towards a corner, the paper's method takes 50 iterations where the widest tile is 16 times the
    /// narrowest, and 230 at 256 times. The methods on algebraic subdomains fare alike.
    bool minds_thin_cells = false;
    bool needs_symmetry = false;

    [[nodiscard]] bool takes(std::string_view key) const;
    [[nodiscard]] const OnScheme& on(Scheme scheme, bool needs_boxes) const {
        return scheme == Scheme::phantom ? phantom : needs_boxes ? on_boxes : conservative;
    }
};

/// The row of `options.method`, or that named "custom" for a caller's own preconditioner.
const MethodRow& method_row(const Options& options);

}  // namespace lumr
