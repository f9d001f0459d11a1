#include <lumr/io/input/solver_settings.hpp>

#include <algorithm>
#include <functional>
#include <optional>
#include <string_view>
#include <utility>

#include <lumr/io/input/problem_sections.hpp>

namespace lumr {

Options SectionReader::solver(const Setting& section) const {
    Options options;
    const std::vector<std::pair<std::string_view, std::function<void(const Setting&)>>> readers{
        {"method", [&](const Setting& s) { options.method = s.choice<Method>(); }},
        {"scheme", [&](const Setting& s) { options.scheme = s.choice<Scheme>(); }},
        {"convection", [&](const Setting& s) { options.convection = s.choice<Convection>(); }},
        {"tolerance", [&](const Setting& s) { options.tolerance = fraction(s, "1e-8"); }},
        {"max_iterations", [&](const Setting& s) { options.max_iterations = whole(s, 0); }},
        {"restart", [&](const Setting& s) { options.restart = whole(s, 0); }},
        {"fill", [&](const Setting& s) { options.fill = whole(s, 0); }},
        {"interface", [&](const Setting& s) { options.interface = s.choice<InterfaceSolver>(); }},
        {"block_size", [&](const Setting& s) { options.block_size = whole(s, 1); }},
        {"interior", [&](const Setting& s) { options.interior = s.choice<InteriorSolver>(); }},
        {"form", [&](const Setting& s) { options.form = s.choice<Form>(); }},
        {"coarse", [&](const Setting& s) { options.coarse = s.choice<CoarseSolve>(); }},
        {"parts", [&](const Setting& s) { options.subdomains.parts = whole(s, 1); }},
        {"overlap", [&](const Setting& s) { options.subdomains.overlap = whole(s, 0); }},
        {"combination", [&](const Setting& s) { options.subdomains.combination = s.choice<Combination>(); }},
        {"coarse_grid", [&](const Setting& s) { options.subdomains.coarse_grid = s.boolean(); }},
        {"aggregates", [&](const Setting& s) { options.subdomains.aggregates = whole(s, 1); }},
        {"orientation", [&](const Setting& s) { options.subdomains.orientation = s.choice<Orientation>(); }},
        {"inner_iterations", [&](const Setting& s) { options.subdomains.inner_iterations = whole(s, 1); }},
        {"outer", [&](const Setting& s) { options.subdomains.outer = s.choice<Outer>(); }},
        {"stages", [&](const Setting& s) { options.subdomains.stages = whole(s, 2); }},
        {"sweeps", [&](const Setting& s) { options.subdomains.sweeps = whole(s, 0); }},
        {"relaxation", [&](const Setting& s) { options.subdomains.relaxation = constant(s); }},
        {"threads", [&](const Setting& s) { options.threads = whole(s, 0); }},
    };
    std::vector<std::string_view> keys(readers.size());
    std::ranges::transform(readers, keys.begin(), [](const auto& reader) { return reader.first; });
    keys.insert(keys.end(), {"adapt", "adapt_max_unknowns", "adapt_max_steps", "adapt_lines"});  // `adapt` reads these.
    keys.emplace_back("initial");
    section.allow_only(keys);
    for (const auto& [key, read] : readers) {
        if (const auto* setting = section.find(key)) read(*setting);
    }
    return options;
}

std::optional<AdaptGoal> SectionReader::adapt(const Setting& solver, const Setting& domain) const {
    AdaptGoal goal;
    if (const auto* unknowns = solver.find("adapt_max_unknowns")) goal.max_unknowns = whole(*unknowns, 1);
    if (const auto* steps = solver.find("adapt_max_steps")) goal.max_steps = whole(*steps, 0);
    if (const auto* lines = solver.find("adapt_lines")) goal.insert_lines = lines->boolean();
    if (const auto* level = domain.find("max_level")) goal.max_level = whole(*level, 0);

    const Setting* error = solver.find("adapt");
    if (error == nullptr) return std::nullopt;
    goal.error = constant(*error);
    if (goal.error <= 0) error->expected("the largest error wanted in u, a positive number such as 1e-3");
    return goal;
}

Options parse_options(const std::vector<Override>& overrides) {
    Setting document = Setting::parse("", "options");
    for (const auto& each : overrides) document.set(each.key, each.value, each.origin);
    document.allow_only({"solver"});
    const Setting* solver = document.find("solver");
    if (solver != nullptr && solver->find("adapt") != nullptr)
        solver->find("adapt")->fail("only a problem on tiles can be refined");
    if (solver != nullptr && solver->find("initial") != nullptr)
        solver->find("initial")->fail("only a nonlinear problem on tiles takes a first guess");
    return solver != nullptr ? SectionReader(nullptr, {}).solver(*solver) : Options{};
}

}  // namespace lumr
