// The meaning of each section of a problem file. A section refuses the keys that it does not know.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <lumr/io/arrays/field_source.hpp>
#include <lumr/io/field_reading.hpp>
#include <lumr/io/fields/stored_field.hpp>
#include <lumr/io/formula/formula.hpp>
#include <lumr/io/input/setting.hpp>
#include <lumr/solvers/adapt_goal.hpp>
#include <lumr/solvers/options.hpp>
#include <lumr/tiles/problem.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// What an `initial` gives.
struct InitialValue {
    Coefficient values;
    std::shared_ptr<StoredField> stored = {};  ///< Null for a formula.
};

/// Reads sections in the light of the file's [definitions] and [fields].
class SectionReader {
public:
    /// `definitions` is null if the file has none. `is_transient` says whether it has [time], and `supplied` are the
    /// coefficients that strings may name. The rest is as for `FormulaScope`.
    SectionReader(const Setting* definitions, const FormulaScope::Fields& fields, int dimension = 2,
                  const Position& reach = {}, bool is_transient = false,
                  std::map<std::string, Coefficient> supplied = {});

    /// Of [domain], which must be known before any formula is read.
    [[nodiscard]] static int dimension_of(const Setting& domain);
    /// As [domain] draws it.
    [[nodiscard]] Tessellation domain(const Setting& section) const;
    /// With the document's [[hole]] and [[refine]] entries, and under its highest level. Adds to the warnings.
    [[nodiscard]] Tessellation shaped(Tessellation tiles, const Setting& document,
                                      std::vector<std::string>& warnings) const;
    /// One [fields.NAME], whose file is relative to `folder`.
    [[nodiscard]] FieldSource field(const Setting& entry, const std::filesystem::path& folder,
                                    const Tessellation& tessellation) const;
    /// The equation and the exact solution, with no boundary conditions yet.
    [[nodiscard]] Problem equation(const Setting& section) const;
    [[nodiscard]] Region region(const Setting& entry) const;
    [[nodiscard]] PointSource source(const Setting& entry, const Tessellation& tessellation) const;
    [[nodiscard]] BoundaryCondition boundary(const Setting& entry) const;
    /// From one [corner], or several [[corner]].
    [[nodiscard]] std::vector<Corner> corners(const Setting& section, const Tessellation& tessellation) const;
    /// Of [time] or of [solver]. A stored result is relative to `folder`, and is not read yet.
    [[nodiscard]] InitialValue initial(const Setting& setting, const std::filesystem::path& folder) const;
    /// Given the section's own `initial`, and without the probes.
    [[nodiscard]] Time time(const Setting& section, const std::optional<InitialValue>& initial,
                            FieldReading reading) const;
    /// Without its `initial`.
    [[nodiscard]] Options solver(const Setting& section) const;
    /// None unless [solver] has `adapt`.
    [[nodiscard]] std::optional<AdaptGoal> adapt(const Setting& solver, const Setting& domain) const;
    [[nodiscard]] std::vector<Position> probes(const Setting& section, const Tessellation& tessellation) const;

private:
    [[nodiscard]] Coefficient coefficient(const Setting& setting) const;
    /// A number, or a formula in neither t nor u.
    [[nodiscard]] Coefficient of_position(const Setting& setting) const;
    /// A number, or a formula without variables.
    [[nodiscard]] double constant(const Setting& setting) const;
    [[nodiscard]] double fraction(const Setting& setting, std::string_view example) const;
    [[nodiscard]] int whole(const Setting& setting, int least) const;
    [[nodiscard]] Index counts(const Setting& setting, int least) const;
    [[nodiscard]] std::vector<double> tile_lines(const Setting& setting) const;
    /// The entries of a list that has one for each axis. In one dimension, the entry may stand alone.
    [[nodiscard]] std::span<const Setting> for_each_axis(const Setting& setting, std::string_view what) const;
    /// A list such as "[kx, ky]", with a letter for each axis.
    [[nodiscard]] std::string list_of(std::string_view prefix) const;
    [[nodiscard]] Position point(const Setting& setting, std::string_view what) const;
    [[nodiscard]] std::vector<Side> sides(const Setting& setting) const;
    [[nodiscard]] Conductivity conductivity(const Setting& setting) const;
    [[nodiscard]] Coefficient capacity(const Setting& setting) const;
    [[nodiscard]] Velocity velocity(const Setting& setting) const;
    [[nodiscard]] BoundaryCondition condition(const Setting& setting) const;
    [[nodiscard]] Radiation radiation(const Setting& setting) const;
    void read_steps(const Setting& section, Time& time) const;
    /// A run that is resumed from a stored result leaves out those that are past.
    [[nodiscard]] std::vector<double> output_times(const Setting& setting, const Time& time, bool is_resumed) const;

    int dimension_;
    bool is_transient_;
    FormulaScope scope_;
    std::map<std::string, Coefficient> supplied_;
};

}  // namespace lumr
