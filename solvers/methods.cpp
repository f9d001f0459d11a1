#include <lumr/solvers/methods.hpp>

#include <fmt/core.h>

#include <lumr/core/error.hpp>
#include <lumr/solvers/tile_preconditioner.hpp>

namespace lumr {
namespace {

void require_within(std::string_view name, int value, int least, int most = 1'000'000'000) {
    if (value >= least && value <= most) return;
    throw InputError(fmt::format("{} must be from {} to {}, not {}", name, least, most, value));
}

}  // namespace

Options completed(Options options) {
    if (!(options.tolerance > 0 && options.tolerance < 1)) {
        throw InputError(
            fmt::format("the tolerance must lie between 0 and 1, as 1e-8 does, not be {}", options.tolerance));
    }
    require_within("max_iterations", options.max_iterations, 0);
    require_within("restart", options.restart, 0);
    require_within("threads", options.threads, 0, 1024);
    if (options.method == Method::automatic) options.method = Method::gropp_keyes;
    options.scheme = options.scheme.value_or(Scheme::phantom);
    options.convection = options.convection.value_or(Convection::upwind);
    return options;
}

std::unique_ptr<Discretisation> discretise(const Model& model, const Options& /*options*/) {
    return std::make_unique<PhantomScheme>(model);
}

std::unique_ptr<LinearSolver> set_up_method(const Discretisation& system, const Options& options) {
    auto preconditioner = std::make_unique<TilePreconditioner>(dynamic_cast<const PhantomScheme&>(system));
    return std::make_unique<PreconditionedGmres>(system.space(), system, std::move(preconditioner),
                                                 GmresOptions{.restart = options.restart});
}

}  // namespace lumr
