#include <lumr/io/problem_file.hpp>

#include <fmt/format.h>
#include <cmath>

#include <lumr/io/fields/data_field.hpp>
#include <lumr/io/files/text_file.hpp>
#include <lumr/io/input/problem_sections.hpp>
#include <lumr/io/input/setting.hpp>
#include <lumr/tiles/laws/dependence.hpp>

namespace lumr {
namespace {

constexpr int newest_format = 1;

/// Comes before all other checks, as a newer format may have keys that this one lacks.
void check_format(const Setting& format) {
    const double version = format.number();
    if (version < 1 || version != std::floor(version)) format.expected("a whole number from 1 up");
    if (version > newest_format) {
        format.fail(fmt::format("the file has format {}, and this lumr reads up to {}; install a newer lumr", version,
                                newest_format));
    }
}

/// A field for each [fields.NAME], as `make` gives it.
template <class Make>
FormulaScope::Fields fields_in(const Setting& document, Make make) {
    FormulaScope::Fields fields;
    if (const auto* section = document.find("fields")) {
        for (const auto& entry : section->entries()) fields.emplace(entry.name(), make(entry));
    }
    return fields;
}

/// Reads it. Any values will do as a first guess, and a transient run is sound up to the time at which it stopped.
void check_stored(StoredField& initial, bool is_transient, std::vector<std::string>& warnings) {
    const Report& report = initial.solution().report();
    if (!is_transient || report.converged() || report.evolution) return;
    warnings.push_back(fmt::format("{}: the solve in {} did not converge, so it is not the steady state",
                                   initial.source().where, initial.source().file.string()));
}

/// [time] with its initial value, or else the first guess under [solver].
void read_start(const SectionReader& read, const Setting& document, FieldReading reading, ProblemFile& file) {
    const Setting* time = document.find("time");
    const Setting* solver = document.find("solver");
    const Setting* guess = solver != nullptr ? solver->find("initial") : nullptr;
    if (time != nullptr && guess != nullptr)
        guess->fail("this is the first guess of a steady problem; with [time], give time.initial");

    std::optional<InitialValue> initial;
    if (const Setting* given = time != nullptr ? time->find("initial") : guess)
        initial = read.initial(*given, std::filesystem::path(file.name).parent_path());
    if (initial && initial->stored) {
        file.field_files.push_back(initial->stored->source().file);
        if (reading == FieldReading::at_once) check_stored(*initial->stored, time != nullptr, file.warnings);
    }
    if (time != nullptr) {
        file.problem.time = read.time(*time, initial, reading);
        file.problem.time->probes = file.probe_positions;
    } else if (initial) {
        if (initial->values.reads().t) guess->fail("t cannot stand here, as the problem is steady");
        file.options.initial = initial->values;
    }
}

}  // namespace

ProblemFile read_problem(const std::filesystem::path& path, const std::vector<Override>& overrides) {
    return parse_problem(read_bytes(path, most_text_bytes), path.string(), overrides);
}

ProblemFile parse_problem(std::string_view text, const std::string& name, const std::vector<Override>& overrides,
                          FieldReading reading) {
    return parse_problem(text, name, overrides, reading, {});
}

ProblemFile parse_problem(std::string_view text, const std::string& name, const std::vector<Override>& overrides,
                          FieldReading reading, const Supplied& supplied) {
    std::string decoded = decode_text(text, name);
    Setting document = Setting::parse(decoded, name);
    for (const auto& each : overrides) document.set(each.key, each.value, each.origin);
    if (const auto* format = document.find("format")) check_format(*format);
    document.allow_only({"format", "title", "definitions", "fields", "domain", "hole", "refine", "equation", "region",
                         "source", "boundary", "corner", "time", "solver", "output"});

    // The fields need the domain, which needs the definitions, which need the fields: but only their names.
    const Setting* definitions = document.find("definitions");
    const auto name_only = [](const Setting& entry) { return Coefficient().labelled(entry.where()); };
    const Setting& domain = document.require("domain", "[domain] with x = [0, 1] and y = [0, 1]");
    const int dimension = SectionReader::dimension_of(domain);
    const SectionReader geometry(definitions, fields_in(document, name_only), dimension);
    ProblemFile file{.name = name,
                     .title = {},
                     .text = std::move(decoded),
                     .tessellation = geometry.domain(domain),
                     .problem = {},
                     .options = {},
                     .probes = {}};
    const auto with_data = [&](const Setting& entry) -> FormulaField {
        FieldSource source = geometry.field(entry, std::filesystem::path(name).parent_path(), file.tessellation);
        const std::string& key = entry.find("file")->string();
        if (const auto found = supplied.coefficients.find(key); found != supplied.coefficients.end()) {
            if (const Reads reads = found->second.reads(); reads.t || reads.u)
                entry.fail("only a function of position can have a name; give this one where it is used");
            return found->second.labelled(entry.where());
        }
        if (const auto found = supplied.arrays.find(key); found != supplied.arrays.end()) {
            source.file = key;
            source.supplied = found->second;
            source.first_row = source.first_row.value_or(FirstRow::bottom);
        } else {
            file.field_files.push_back(source.file);
        }
        const auto field = std::make_shared<DataField>(source);
        if (reading == FieldReading::at_once) file.fields.push_back(field->summary());
        return for_formulas(field);
    };
    const SectionReader read(definitions, fields_in(document, with_data), dimension, file.tessellation.farthest(),
                             document.find("time") != nullptr, supplied.coefficients);
    file.tessellation = read.shaped(file.tessellation, document, file.warnings);
    if (const auto* title = document.find("title")) file.title = title->string();
    if (const auto* equation = document.find("equation")) file.problem = read.equation(*equation);
    if (const auto* regions = document.find("region")) {
        for (const auto& entry : regions->items("entries headed [[region]], with double brackets")) {
            file.problem.regions.push_back(read.region(entry));
        }
    }
    if (const auto* sources = document.find("source")) {
        for (const auto& entry : sources->items("entries headed [[source]], with double brackets")) {
            file.problem.sources.push_back(read.source(entry, file.tessellation));
        }
    }
    if (const auto* boundary = document.find("boundary")) {
        for (const auto& entry : boundary->items("entries headed [[boundary]], with double brackets")) {
            file.problem.boundary.push_back(read.boundary(entry));
        }
    }
    if (const auto* corner = document.find("corner")) file.problem.corners = read.corners(*corner, file.tessellation);
    if (const auto* solver = document.find("solver")) {
        file.options = read.solver(*solver);
        file.adapt = read.adapt(*solver, domain);
    }
    if (const auto* output = document.find("output")) file.probe_positions = read.probes(*output, file.tessellation);
    for (const Position& probe : file.probe_positions) {
        if (dimension == 2) file.probes.push_back({probe[0], probe[1]});
    }
    read_start(read, document, reading, file);
    check_dependence(file.problem);
    return file;
}

}  // namespace lumr
