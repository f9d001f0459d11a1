// The meaning of each section of a problem file. A section refuses the keys that it does not know.
#pragma once

#include <vector>

#include <lumr/io/fields/field_source.hpp>
#include <lumr/io/formula/formula.hpp>
#include <lumr/io/input/setting.hpp>
#include <lumr/solvers/adapt_goal.hpp>
#include <lumr/solvers/options.hpp>
#include <lumr/tiles/problem.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// Reads sections in the light of the file's [definitions] and [fields].
class SectionReader {
public:
    /// `definitions` is null if the file has none. `reach` is as for `FormulaScope`.
    explicit SectionReader(const Setting* definitions, const FormulaScope::Fields& fields, Point reach = {});

    [[nodiscard]] Tessellation domain(const Setting& section) const;
    /// One [fields.NAME], whose file is relative to `folder`.
    [[nodiscard]] FieldSource field(const Setting& entry, const std::filesystem::path& folder,
                                    const Tessellation& tessellation) const;
    /// The equation and the exact solution, with no boundary conditions yet.
    [[nodiscard]] Problem equation(const Setting& section) const;
    [[nodiscard]] Region region(const Setting& entry) const;
    [[nodiscard]] BoundaryCondition boundary(const Setting& entry) const;
    /// From one [corner], or several [[corner]].
    [[nodiscard]] std::vector<Corner> corners(const Setting& section, const Tessellation& tessellation) const;
    [[nodiscard]] Options solver(const Setting& section) const;
    /// None unless [solver] has `adapt`.
    [[nodiscard]] std::optional<AdaptGoal> adapt(const Setting& solver, const Setting& domain) const;
    [[nodiscard]] std::vector<Point> probes(const Setting& section, const Tessellation& tessellation) const;

private:
    [[nodiscard]] Coefficient coefficient(const Setting& setting) const;
    /// A number, or a formula that does not depend on position.
    [[nodiscard]] double constant(const Setting& setting) const;
    [[nodiscard]] double fraction(const Setting& setting) const;
    [[nodiscard]] int whole(const Setting& setting, int least) const;
    [[nodiscard]] Counts counts(const Setting& setting, int least) const;
    [[nodiscard]] std::vector<double> tile_lines(const Setting& setting) const;
    [[nodiscard]] Conductivity conductivity(const Setting& setting) const;
    [[nodiscard]] Velocity velocity(const Setting& setting) const;
    [[nodiscard]] BoundaryCondition condition(const Setting& setting) const;

    FormulaScope scope_;
};

}  // namespace lumr
