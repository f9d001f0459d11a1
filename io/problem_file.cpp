#include <lumr/io/problem_file.hpp>

#include <fmt/core.h>
#include <cmath>

#include <lumr/io/problem_sections.hpp>
#include <lumr/io/setting.hpp>
#include <lumr/io/text_file.hpp>

namespace lumr {
namespace {

constexpr int newest_format = 1;
constexpr std::size_t most_bytes = std::size_t{1} << 28;  // Room for the largest map; an endless stream stops here.

/// Comes before all other checks, as a newer format may have keys that this one lacks.
void check_format(const Setting& format) {
    const double version = format.number();
    if (version < 1 || version != std::floor(version)) format.expected("a whole number from 1 up");
    if (version > newest_format) {
        format.fail(fmt::format("the file has format {}, and this lumr reads up to {}; install a newer lumr", version,
                                newest_format));
    }
}

void check_sections(const Setting& document) {
    if (const auto* region = document.find("region")) {
        region->fail("regions are not supported yet; use a condition, as in k = \"x > 1.5 ? 0.2 : 52\"");
    }
    if (const auto* fields = document.find("fields")) {
        fields->fail("data fields are not supported yet; give a formula under [definitions]");
    }
    document.allow_only(
        {"format", "title", "definitions", "domain", "equation", "boundary", "corner", "solver", "output"});
}

}  // namespace

ProblemFile read_problem(const std::filesystem::path& path, const std::vector<Override>& overrides) {
    return parse_problem(read_bytes(path, most_bytes), path.string(), overrides);
}

ProblemFile parse_problem(std::string_view text, const std::string& name, const std::vector<Override>& overrides) {
    std::string decoded = decode_text(text, name);
    Setting document = Setting::parse(decoded, name);
    for (const auto& each : overrides) document.set(each.key, each.value, each.origin);
    if (const auto* format = document.find("format")) check_format(*format);
    check_sections(document);

    const SectionReader read(document.find("definitions"));
    ProblemFile file{.name = name,
                     .title = {},
                     .text = std::move(decoded),
                     .tessellation = read.domain(document.require("domain", "[domain] with x = [0, 1] and y = [0, 1]")),
                     .problem = {},
                     .options = {},
                     .probes = {}};
    if (const auto* title = document.find("title")) file.title = title->string();
    if (const auto* equation = document.find("equation")) file.problem = read.equation(*equation);
    if (const auto* boundary = document.find("boundary")) {
        for (const auto& entry : boundary->items("entries headed [[boundary]], with double brackets")) {
            file.problem.boundary.push_back(read.boundary(entry));
        }
    }
    if (const auto* corner = document.find("corner")) file.problem.corners = read.corners(*corner, file.tessellation);
    if (const auto* solver = document.find("solver")) file.options = read.solver(*solver);
    if (const auto* solver = document.find("solver")) file.adapt = read.adapt(*solver, *document.find("domain"));
    if (const auto* output = document.find("output")) file.probes = read.probes(*output, file.tessellation);
    return file;
}

}  // namespace lumr
