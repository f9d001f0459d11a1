#include <lumr/cli/run/picture.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <lumr/core/error.hpp>
#include <lumr/io/files/words.hpp>
#include <lumr/tiles/domain/in_words.hpp>
#include <lumr/tiles/varying.hpp>

namespace lumr::cli {
namespace {

Slice parse_slice(std::string_view text) {
    const std::size_t equals = std::min(text.find('='), text.size());
    const std::string letter = lower_case(trimmed(text.substr(0, equals)));
    const std::size_t axis = letter.size() == 1 ? axis_letters.find(letter) : std::string_view::npos;
    const auto at = parse_number<double>(text.substr(std::min(equals + 1, text.size())));
    if (axis == std::string_view::npos || !at)
        throw InputError(fmt::format("--slice: '{}' is not an axis and a place on it, as in --slice z=0.5", text));
    return {static_cast<int>(axis), *at};
}

/// The warning and the time come first, as a long title is cut short.
std::string title_with_state(const std::string& title, const Report& report) {
    if (!report.evolution) return report.converged() ? title : "(not converged) " + title;
    const std::string warning = report.converged() ? "" : fmt::format("({}) ", name_of(report.reason));
    return fmt::format("{}t = {:.7g}{}{}", warning, report.evolution->t, title.empty() ? "" : ": ", title);
}

}  // namespace

Picture::Picture(std::string path, const std::optional<std::string>& kind, const std::vector<std::string>& slices)
    : path_(std::move(path)) {
    const auto known = kind ? from_name<PlotKind>(*kind) : PlotKind::solution;
    if (!known) {
        throw InputError(fmt::format("--plot-kind: '{}' is none of {}", *kind, fmt::join(Names<PlotKind>::all, ", ")));
    }
    kind_ = *known;
    if (kind_ == PlotKind::history && !slices.empty()) throw InputError("--slice: a history has none; leave it out");
    for (const std::string& slice : slices) slices_.push_back(parse_slice(slice));
}

void Picture::check(const Tessellation& domain) const {
    try {
        check_slices(domain, slices_);
    } catch (const InputError& error) {
        throw InputError(fmt::format("--slice: {}", error.what()));
    }
}

void Picture::describe(const ProblemFile& file) {
    title_ = file.title.empty() ? file.name : file.title;
    exact_ = file.problem.exact;
    if (kind_ == PlotKind::error && !exact_) {
        throw InputError(
            fmt::format("{} has no exact solution, so its error cannot be drawn; solve it with "
                        "equation.exact, or choose another --plot-kind",
                        file.name));
    }
}

void Picture::draw(const Solution& solution) const {
    const Report& report = solution.report();
    const auto& evolution = report.evolution;
    const std::string title = title_with_state(title_, report);
    if (kind_ == PlotKind::solution && evolution) return plot_series(path_, solution, title, slices_);
    if (kind_ == PlotKind::solution) return plot_solution(path_, solution, title, slices_);
    if (kind_ == PlotKind::error) {
        const Coefficient exact = evolution ? at_time(exact_.value(), evolution->t) : exact_.value();
        return plot_error(path_, solution, exact, title, slices_);
    }
    if (kind_ == PlotKind::levels) return plot_levels(path_, solution.tessellation(), title_, slices_);
    plot_history(path_, report, title);
}

}  // namespace lumr::cli
