#include <lumr/cli/run/flow_options.hpp>

#include <fmt/format.h>
#include <algorithm>

#include <lumr/cli/run/ranks.hpp>
#include <lumr/core/error.hpp>
#include <lumr/core/support/cores.hpp>
#include <lumr/io/input/solver_settings.hpp>
#include <lumr/solvers/methods/method_table.hpp>
#include <lumr/solvers/methods/option_checks.hpp>

namespace lumr::cli {

Options flow_options(const std::vector<Override>& overrides, double unknowns) {
    Options asked = parse_options(overrides);
    if (asked.method == Method::automatic) asked.method = Method::schwarz;
    constexpr std::array suitable{Method::schwarz, Method::acm1, Method::acm2,  Method::asc,
                                  Method::hybrid,  Method::ilu,  Method::direct};
    if (std::ranges::count(suitable, asked.method) == 0) {
        throw InputError(
            fmt::format("method {} does not suit a flow; use schwarz, acm1, acm2, asc, hybrid, ilu or direct",
                        name_of(asked.method)));
    }
    if (asked.subdomains.coarse_grid) throw InputError("`coarse_grid` does not suit a flow; use method acm1 or acm2");
    if (asked.interior == InteriorSolver::amg)
        throw InputError("an `interior` of amg stalls on a flow; use ilu, which is the default");
    if (world().size() > 1 && !method_row(asked).takes("parts")) {
        throw InputError(fmt::format("method {} runs in one process; on ranks use schwarz, acm1, acm2, asc or hybrid",
                                     name_of(asked.method)));
    }
    if (asked.block_size != 1) throw InputError("a flow has its own `block_size`; leave it out");

    std::vector<Override> all{{"solver.tolerance", "1e-6", "default"}};
    if (asked.method != Method::asc) all.push_back({"solver.restart", "60", "default"});
    if (method_row(asked).takes("interior")) all.push_back({"solver.interior", "ilu", "default"});
    all.insert(all.end(), overrides.begin(), overrides.end());
    Options options = parse_options(all);
    options.method = asked.method;
    options.communicator = world();
    const int most_threads = completed(options).threads;  // Which also refuses keys that the method lacks.
    if (options.threads == 0) options.threads = threads_worth_starting(unknowns / world().size(), most_threads);
    return options;
}

}  // namespace lumr::cli
