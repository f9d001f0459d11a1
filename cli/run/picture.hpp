// The picture of one solve that the command line asks for.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include <lumr/core/names.hpp>
#include <lumr/io/plot.hpp>
#include <lumr/io/problem_file.hpp>
#include <lumr/solvers/solution.hpp>

namespace lumr::cli {

enum class PlotKind { solution, error, levels, history };

/// Made before the solve, so that whatever stands in the picture's way is refused at once.
class Picture {
public:
    /// Throws `InputError` for an unknown kind, or a slice that is not like "z=0.5". The default is the solution.
    Picture(std::string path, const std::optional<std::string>& kind, const std::vector<std::string>& slices);

    [[nodiscard]] PlotKind kind() const { return kind_; }
    /// Takes the title and the exact solution. Throws `InputError` if the kind needs one and the problem has none.
    void describe(const ProblemFile& file);
    /// Throws `InputError` if a slice does not suit the domain.
    void check(const Tessellation& domain) const;
    void draw(const Solution& solution) const;

private:
    std::string path_;
    PlotKind kind_ = PlotKind::solution;
    std::vector<Slice> slices_;
    std::string title_;
    std::optional<Coefficient> exact_;
};

}  // namespace lumr::cli

template <>
struct lumr::Names<lumr::cli::PlotKind> {
    static constexpr std::array all{"solution", "error", "levels", "history"};
};
