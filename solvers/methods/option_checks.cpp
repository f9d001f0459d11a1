#include <lumr/solvers/methods/option_checks.hpp>

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/core/parallel/transport.hpp>
#include <lumr/solvers/algebraic/algebraic.hpp>

namespace lumr {
namespace {

void check(const SubdomainOptions& options) {
    require_within("parts", options.parts, 0);
    require_within("overlap", options.overlap, 0);
    require_within("aggregates", options.aggregates, 1);
    require_within("inner_iterations", options.inner_iterations, 1);
    require_within("stages", options.stages, 2, 3);
    require_within("sweeps", options.sweeps, 0);
    if (!(options.relaxation > 0 && options.relaxation < 2))
        throw InputError(fmt::format("relaxation must lie between 0 and 2, not be {}", options.relaxation));
}

/// On the phantom scheme, `auto` is the paper's method.
Method meant_method(const Options& options) {
    const bool on_phantom = options.method == Method::automatic && options.scheme == Scheme::phantom;
    return on_phantom && !options.preconditioner ? Method::gropp_keyes : options.method;
}

/// These choices replace a part of a method, so to ignore one would mislead. A mere parameter gets a warning.
void refuse_unused_parts(Options options) {
    for (const std::string_view key : drop_unused_choices(options)) {
        const bool of_tiles = key == "interface" || key == "interior" || key == "form" || key == "per_tile";
        if (!of_tiles && key != "parts") continue;
        throw InputError(
            fmt::format("method {} has no use for `{}`; {}, or leave it out", name_of(options.method), key,
                        of_tiles ? "use method gropp-keyes" : "use a method on subdomains, such as schwarz"));
    }
    if (options.method == Method::balancing && options.interior != InteriorSolver::exact) {
        throw InputError("balancing needs exact solves in the subdomains: use hybrid or schwarz with incomplete ones");
    }
}

}  // namespace

void require_within(std::string_view name, int value, int least, int most) {
    if (value >= least && value <= most) return;
    throw InputError(fmt::format("{} must be from {} to {}, not {}", name, least, most, value));
}

std::vector<std::string_view> drop_unused_choices(Options& options) {
    using enum Method;
    const Method method = meant_method(options);
    const bool agglomerates = method == acm1 || method == acm2;
    const Options usual;
    std::vector<std::string_view> dropped;
    const auto keep_if = [&](bool used, std::string_view key, auto& choice, const auto& by_default) {
        if (!used && std::exchange(choice, by_default) != by_default) dropped.push_back(key);
    };
    keep_if(method == gropp_keyes, "interface", options.interface, usual.interface);
    keep_if(method == gropp_keyes, "form", options.form, usual.form);
    keep_if(method == gropp_keyes || uses_subdomains(method), "interior", options.interior, usual.interior);
    if (method != gropp_keyes && std::exchange(options.per_tile, nullptr)) dropped.emplace_back("per_tile");
    const bool incomplete = method == ilu || method == milu || options.interior != InteriorSolver::exact;
    keep_if(incomplete || options.per_tile, "fill", options.fill, usual.fill);

    const auto keep_on_subdomains_if = [&](bool used, std::string_view key, auto choice) {
        keep_if(used, key, options.subdomains.*choice, usual.subdomains.*choice);
    };
    keep_on_subdomains_if(uses_subdomains(method), "parts", &SubdomainOptions::parts);
    keep_on_subdomains_if(method == schwarz || agglomerates, "overlap", &SubdomainOptions::overlap);
    keep_on_subdomains_if(method == schwarz || agglomerates, "combination", &SubdomainOptions::combination);
    keep_on_subdomains_if(method == schwarz, "coarse_grid", &SubdomainOptions::coarse_grid);
    keep_on_subdomains_if(method == hybrid || agglomerates, "aggregates", &SubdomainOptions::aggregates);
    keep_on_subdomains_if(method == asc, "orientation", &SubdomainOptions::orientation);
    keep_on_subdomains_if(method == asc, "inner_iterations", &SubdomainOptions::inner_iterations);
    keep_on_subdomains_if(method == asc, "outer", &SubdomainOptions::outer);
    keep_on_subdomains_if(method == hybrid, "stages", &SubdomainOptions::stages);
    keep_on_subdomains_if(method == hybrid, "sweeps", &SubdomainOptions::sweeps);
    keep_on_subdomains_if(method == hybrid, "relaxation", &SubdomainOptions::relaxation);
    return dropped;
}

std::vector<std::string> unused_choice_warnings(Options options) {
    std::vector<std::string> warnings;
    for (const std::string_view key : drop_unused_choices(options)) {
        warnings.push_back(
            fmt::format("`{}` is ignored, since method {} has no use for it here", key, name_of(options.method)));
    }
    return warnings;
}

Options completed(Options options) {
    if (!(options.tolerance > 0 && options.tolerance < 1)) {
        throw InputError(
            fmt::format("the tolerance must lie between 0 and 1, as 1e-8 does, not be {}", options.tolerance));
    }
    require_within("max_iterations", options.max_iterations, 0);
    require_within("restart", options.restart, 0);
    require_within("threads", options.threads, 0, 1024);
    require_within("fill", options.fill, 0);
    check(options.subdomains);
    options.method = meant_method(options);
    refuse_unused_parts(options);
    const Scheme scheme = options.scheme.emplace(
        options.scheme.value_or(options.method == Method::gropp_keyes ? Scheme::phantom : Scheme::conservative));
    options.convection =
        options.convection.value_or(scheme == Scheme::phantom ? Convection::upwind : Convection::fitted);
    if (options.preconditioner &&
        (options.method != Method::automatic || scheme != Scheme::conservative || options.communicator.size() > 1)) {
        throw InputError(
            "a custom preconditioner takes the place of a method, on the conservative scheme and in one process");
    }
    if (options.method == Method::gropp_keyes && scheme != Scheme::phantom) {
        throw InputError(
            "method gropp-keyes works on the phantom scheme only; use method auto with the conservative scheme");
    }
    if (uses_subdomains(options.method) && scheme == Scheme::phantom) {
        throw InputError(
            fmt::format("method {} needs the assembled matrix of the conservative scheme; leave `scheme` out",
                        name_of(options.method)));
    }
    const bool on_tiles = options.method == Method::automatic || options.method == Method::gropp_keyes ||
                          (options.method == Method::direct && scheme == Scheme::conservative);
    if (!on_tiles && options.communicator.size() > 1) {
        throw InputError(
            fmt::format("method {} with the {} scheme works on the assembled matrix, in one process; run it without "
                        "mpirun, or use auto or gropp-keyes",
                        name_of(options.method), name_of(scheme)));
    }
    if (options.threads == 0) options.threads = std::min(thread_count(), options.communicator.transport().cores());
    return options;
}

}  // namespace lumr
