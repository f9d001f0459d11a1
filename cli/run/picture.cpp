#include <lumr/cli/run/picture.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <lumr/core/error.hpp>
#include <lumr/io/plot.hpp>

namespace lumr::cli {

Picture::Picture(std::string path, const std::optional<std::string>& kind) : path_(std::move(path)) {
    const auto known = kind ? from_name<PlotKind>(*kind) : PlotKind::solution;
    if (!known) {
        throw InputError(fmt::format("--plot-kind: '{}' is none of {}", *kind, fmt::join(Names<PlotKind>::all, ", ")));
    }
    kind_ = *known;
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
    // The warning comes first, as a long title is cut short.
    const std::string title = report.converged() ? title_ : "(not converged) " + title_;
    if (kind_ == PlotKind::solution) return plot_solution(path_, solution, title);
    if (kind_ == PlotKind::error) return plot_error(path_, solution, exact_.value(), title);
    if (kind_ == PlotKind::levels) return plot_levels(path_, solution.tessellation(), title_);
    plot_history(path_, report, title);
}

}  // namespace lumr::cli
