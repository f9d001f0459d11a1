#include <lumr/solvers/methods/option_checks.hpp>

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include <lumr/core/algebra/incomplete_lu.hpp>
#include <lumr/core/error.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/core/parallel/transport.hpp>
#include <lumr/core/support/require_within.hpp>
#include <lumr/solvers/methods/method_table.hpp>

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
}

void require_boxes(const Options& options, const std::string& need) {
    const MethodRow& method = method_row(options);
    const auto refuse = [&](std::string_view what, std::string_view remedy) {
        throw InputError(fmt::format("{} {}; {}", what, need, remedy));
    };
    if (!method.on_boxes.discretise)
        refuse(fmt::format("method {}", method.name), "use method auto, with the conservative scheme");
    if (options.scheme == Scheme::phantom) refuse("the phantom scheme", "leave `scheme` out");
    if (options.coarse != CoarseSolve::automatic) refuse("the choice of `coarse`", "leave it out");
}

void require_scheme_and_ranks(const Options& options, bool on_boxes) {
    const MethodRow& method = method_row(options);
    const MethodRow::OnScheme& on_scheme = method.on(*options.scheme, on_boxes);
    const bool has_ranks = on_scheme.ranks == MethodRow::Ranks::any || options.communicator.size() == 1;
    if (options.preconditioner && (options.method != Method::automatic || !on_scheme.discretise || !has_ranks)) {
        throw InputError(
            "a custom preconditioner takes the place of a method, on the conservative scheme and in one process");
    }
    if (!on_scheme.discretise && options.scheme == Scheme::conservative) {
        throw InputError(fmt::format(
            "method {} works on the phantom scheme only; use method auto with the conservative scheme", method.name));
    }
    if (!on_scheme.discretise) {
        throw InputError(fmt::format("method {} needs the {}conservative scheme; leave `scheme` out", method.name,
                                     method.on_matrix ? "assembled matrix of the " : ""));
    }
    if (!has_ranks) {
        throw InputError(
            fmt::format("method {} with the {} scheme works on the assembled matrix, in one process; run it without "
                        "mpirun, or use auto, gropp-keyes or schwarz",
                        method.name, name_of(*options.scheme)));
    }
}

}  // namespace

std::vector<std::string_view> drop_unused_choices(Options& options) {
    Options meant = options;
    meant.method = meant_method(options);
    const MethodRow& method = method_row(meant);
    const Options usual;
    std::vector<std::string_view> dropped;
    const auto keep_if_taken = [&](std::string_view key, auto& choice, const auto& by_default) {
        if (!method.takes(key) && std::exchange(choice, by_default) != by_default) dropped.push_back(key);
    };
    keep_if_taken("interface", options.interface, usual.interface);
    keep_if_taken("coarse", options.coarse, usual.coarse);
    keep_if_taken("block_size", options.block_size, usual.block_size);
    keep_if_taken("form", options.form, usual.form);
    keep_if_taken("interior", options.interior, usual.interior);
    if (!method.takes("per_tile") && std::exchange(options.per_tile, nullptr)) dropped.emplace_back("per_tile");
    const bool may_be_incomplete =
        options.interior == InteriorSolver::ilu || options.interior == InteriorSolver::milu || options.per_tile;
    if (!may_be_incomplete) keep_if_taken("fill", options.fill, usual.fill);

    const auto keep_on_subdomains = [&](std::string_view key, auto choice) {
        keep_if_taken(key, options.subdomains.*choice, usual.subdomains.*choice);
    };
    keep_on_subdomains("parts", &SubdomainOptions::parts);
    keep_on_subdomains("overlap", &SubdomainOptions::overlap);
    keep_on_subdomains("combination", &SubdomainOptions::combination);
    keep_on_subdomains("coarse_grid", &SubdomainOptions::coarse_grid);
    keep_on_subdomains("aggregates", &SubdomainOptions::aggregates);
    keep_on_subdomains("orientation", &SubdomainOptions::orientation);
    keep_on_subdomains("inner_iterations", &SubdomainOptions::inner_iterations);
    keep_on_subdomains("outer", &SubdomainOptions::outer);
    keep_on_subdomains("stages", &SubdomainOptions::stages);
    keep_on_subdomains("sweeps", &SubdomainOptions::sweeps);
    keep_on_subdomains("relaxation", &SubdomainOptions::relaxation);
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

Options completed(Options options, const std::optional<std::string>& needs_boxes) {
    if (!(options.tolerance > 0 && options.tolerance < 1)) {
        throw InputError(
            fmt::format("the tolerance must lie between 0 and 1, as 1e-8 does, not be {}", options.tolerance));
    }
    require_within("max_iterations", options.max_iterations, 0);
    require_within("restart", options.restart, 0);
    if (options.feature_samples < 0) throw InputError("feature_samples cannot be negative");
    require_within("threads", options.threads, 0, 1024);
    require_within("fill", options.fill, 0);
    require_within("block_size", options.block_size, 1, IncompleteLu::largest_block);
    check(options.subdomains);
    options.method = meant_method(options);
    refuse_unused_parts(options);
    const MethodRow& method = method_row(options);
    if (method.check) method.check(options);
    options.scheme = options.scheme.value_or(method.conservative.discretise ? Scheme::conservative : Scheme::phantom);
    options.convection =
        options.convection.value_or(options.scheme == Scheme::phantom ? Convection::upwind : Convection::fitted);
    if (needs_boxes) require_boxes(options, *needs_boxes);
    require_scheme_and_ranks(options, needs_boxes.has_value());
    if (options.threads == 0) options.threads = std::min(thread_count(), options.communicator.transport().cores());
    return options;
}

}  // namespace lumr
