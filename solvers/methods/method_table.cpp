#include <lumr/solvers/methods/method_table.hpp>

#include <algorithm>

#include <lumr/core/algebra/spread_matrix.hpp>
#include <lumr/solvers/algebraic/amg.hpp>
#include <lumr/solvers/algebraic/on_subdomains.hpp>
#include <lumr/solvers/algebraic/undecomposed.hpp>
#include <lumr/solvers/balancing/link_splitting.hpp>
#include <lumr/solvers/methods/auto_choice.hpp>
#include <lumr/solvers/multilevel/multilevel_solver.hpp>
#include <lumr/solvers/tiled/skeleton_solver.hpp>
#include <lumr/solvers/tiled/tile_preconditioner.hpp>

namespace lumr {
namespace {

using enum MethodRow::Ranks;
using multilevel::BoxScheme;
using WhenSlow = multilevel::MultilevelSolver::WhenSlow;

/// Discretises by the scheme `System`, and later calls `set_up(system, model, options)`.
template <class System, auto set_up>
Discretised with(const Model& model, const Options& options) {
    auto system = std::make_unique<System>(model);
    const auto later = [&scheme = *system, &model, &options] { return set_up(scheme, model, options); };
    return {std::move(system), later};
}

Discretised auto_on_skeleton(const Model& model, const Options& options) {
    Discretised chosen = with<ConservativeScheme, set_up_skeleton>(model, options);
    chosen.solver_used = name_of(Method::skeleton);
    return chosen;
}

Discretised auto_chosen(const Model& model, const Options& options) {
    if (!prefers_multilevel(model.tessellation, model.problem, options)) return auto_on_skeleton(model, options);
    Discretised chosen = with<BoxScheme, multilevel::set_up_multilevel<WhenSlow::give_up>>(model, options);
    chosen.solver_used = name_of(Method::multilevel);
    chosen.change_over = auto_on_skeleton;
    return chosen;
}

Discretised auto_to_the_end(const Model& model, const Options& options) {
    Discretised chosen = with<BoxScheme, multilevel::set_up_multilevel<WhenSlow::strengthen>>(model, options);
    chosen.solver_used = name_of(Method::multilevel);
    return chosen;
}

Discretised auto_on_amg(const Model& model, const Options& options) {
    Discretised chosen = with<BoxScheme, set_up_amg_on_boxes>(model, options);
    chosen.solver_used = name_of(Method::amg);
    chosen.change_over = auto_to_the_end;
    return chosen;
}

Discretised auto_on_boxes(const Model& model, const Options& options) {
    const bool may_be_indefinite = model.laws && (model.laws->c || model.laws->f);
    if (!has_amg() || may_be_indefinite || !amg_may_help(model.tessellation, model.problem, options))
        return auto_to_the_end(model, options);
    if (has_wild_anisotropy(model.tessellation, model.problem.equation.k)) return auto_on_amg(model, options);
    Discretised chosen = with<BoxScheme, multilevel::set_up_multilevel<WhenSlow::give_up>>(model, options);
    chosen.solver_used = name_of(Method::multilevel);
    chosen.change_over = auto_on_amg;
    return chosen;
}

/// A method that factors the whole matrix, exactly or not.
template <InteriorSolver kind>
MethodRow undecomposed(std::string_view name) {
    return {.name = name,
            .conservative = {with<ConservativeScheme, set_up_on_whole_grid<kind>>},
            .phantom = {with<PhantomScheme, set_up_on_whole_grid<kind>>},
            .on_boxes = {with<BoxScheme, set_up_on_whole_grid<kind>>},
            .on_matrix = set_up_on_whole_matrix<kind>,
            .keys = {"fill", "block_size"},
            .memory = incomplete_factors_cost};
}

/// A method that needs only a matrix and its subdomains.
template <auto set_up>
MethodRow on_subdomains(std::string_view name, std::vector<std::string_view> keys) {
    keys.insert(keys.end(), {"parts", "interior", "block_size"});
    return {.name = name,
            .conservative = {with<BoxScheme, set_up_on_subdomains<set_up>>, any},
            .on_boxes = {with<BoxScheme, set_up_on_subdomains<set_up>>, any},
            .on_matrix = set_up,
            .keys = std::move(keys),
            .check = require_interior_solver,
            .memory = subdomains_cost,
            .minds_thin_cells = true};
}

const std::vector<MethodRow>& method_table() {
    static const std::vector<MethodRow> rows{
        {.name = "auto",
         .conservative = {auto_chosen, any},
         .on_boxes = {auto_on_boxes, any},
         .keys = {"coarse"},
         .memory = auto_cost},
        {.name = "multilevel",
         .conservative = {with<BoxScheme, multilevel::set_up_multilevel<WhenSlow::strengthen>>, any},
         .on_boxes = {with<BoxScheme, multilevel::set_up_multilevel<WhenSlow::strengthen>>, any},
         .memory = multilevel_cost},
        {.name = "skeleton",
         .conservative = {with<ConservativeScheme, set_up_skeleton>, any},
         .keys = {"coarse"},
         .memory = skeleton_cost},
        {.name = "gropp-keyes",
         .phantom = {with<PhantomScheme, set_up_gropp_keyes>, any},
         .keys = {"interface", "interior", "form", "per_tile", "coarse"},
         .memory = gropp_keyes_cost,
         .minds_thin_cells = true},
        {.name = "direct",
         .conservative = {with<ConservativeScheme, set_up_direct_skeleton>, any},
         .phantom = {with<PhantomScheme, set_up_on_whole_grid<InteriorSolver::exact>>},
         .on_boxes = {with<BoxScheme, set_up_on_whole_grid<InteriorSolver::exact>>},
         .on_matrix = set_up_on_whole_matrix<InteriorSolver::exact>,
         .keys = {"coarse"},
         .memory = direct_cost},
        undecomposed<InteriorSolver::ilu>("ilu"),
        undecomposed<InteriorSolver::milu>("milu"),
        on_subdomains<set_up_schwarz>("schwarz", {"overlap", "combination", "coarse_grid"}),
        on_subdomains<set_up_acm1>("acm1", {"overlap", "combination", "aggregates"}),
        on_subdomains<set_up_acm2>("acm2", {"overlap", "combination", "aggregates"}),
        on_subdomains<set_up_asc>("asc", {"orientation", "inner_iterations", "outer"}),
        on_subdomains<set_up_hybrid>("hybrid", {"aggregates", "stages", "sweeps", "relaxation"}),
        {.name = "balancing",
         .conservative = {with<BoxScheme, set_up_on_subdomains<set_up_balancing>>, any},
         .on_boxes = {with<BoxScheme, set_up_on_subdomains<set_up_balancing>>, any},
         .on_matrix = set_up_balancing,
         .on_local_matrices = set_up_balancing_of,
         .keys = {"parts", "interior", "block_size"},
         .check = require_exact_interiors,
         .memory = subdomains_cost,
         .minds_thin_cells = true,
         .needs_symmetry = true},
        {.name = "amg",
         .conservative = {with<BoxScheme, set_up_amg_on_boxes>, any},
         .on_boxes = {with<BoxScheme, set_up_amg_on_boxes>, any},
         .on_matrix = set_up_amg,
         .check = require_amg,
         .memory = amg_cost},
        {.name = "custom",
         .conservative = {with<BoxScheme, set_up_on_subdomains<set_up_custom>>},
         .on_boxes = {with<BoxScheme, set_up_on_subdomains<set_up_custom>>},
         .on_matrix = set_up_custom,
         .memory = custom_cost,
         .minds_thin_cells = true}};
    return rows;
}

}  // namespace

bool MethodRow::takes(std::string_view key) const {
    return std::ranges::find(keys, key) != keys.end();
}

const MethodRow& method_row(const Options& options) {
    const std::string_view name = options.preconditioner ? "custom" : name_of(options.method);
    const auto& rows = method_table();
    return rows.at(std::ranges::find(rows, name, &MethodRow::name) - rows.begin());
}

}  // namespace lumr
