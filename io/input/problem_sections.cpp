#include <lumr/io/input/problem_sections.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <optional>

#include <lumr/core/error.hpp>
#include <lumr/io/files/words.hpp>
#include <lumr/tiles/phantom/corners.hpp>

namespace lumr {
namespace {

using Kind = Setting::Kind;

constexpr int default_cells = 16;
constexpr int fewest_cells = 2;

Formula formula_of(const Setting& setting) {
    if (setting.is(Kind::number)) return {fmt::format("{}", setting.number()), setting.where()};
    if (!setting.is(Kind::string)) setting.expected("a number, or a formula in quotes");
    return {setting.string(), setting.where()};
}

FormulaScope::Definitions definitions_in(const Setting* section) {
    FormulaScope::Definitions definitions;
    if (section == nullptr) return definitions;
    for (const auto& entry : section->entries()) definitions.emplace(entry.name(), formula_of(entry));
    return definitions;
}

const std::vector<Setting>& pair_in(const Setting& setting, std::string_view what) {
    if (setting.items(what).size() != 2) setting.expected(what);
    return setting.items(what);
}

/// Gives the errors of `build` the place of the setting that caused them.
Tessellation blaming(const Setting& setting, const std::function<Tessellation()>& build) {
    try {
        return build();
    } catch (const InputError& error) {
        setting.fail(error.what());
    } catch (const ResourceError& error) {
        throw ResourceError(fmt::format("{}: {}", setting.where(), error.what()));
    }
}

std::vector<Side> sides_in(const Setting& setting) {
    if (!setting.is(Kind::array)) return {setting.choice<Side>()};
    std::vector<Side> sides;
    for (const auto& item : setting.items("sides")) sides.push_back(item.choice<Side>());
    if (sides.empty()) setting.fail("the list is empty; name a side, or leave the key out for all four");
    return sides;
}

/// The one key of a [[boundary]] entry that says what holds there.
const Setting& condition_in(const Setting& entry) {
    const std::vector<std::string_view> conditions{"value", "derivative", "flux", "robin", "transfer"};
    std::vector<std::string_view> keys{"name", "side", "where"};
    keys.insert(keys.end(), conditions.begin(), conditions.end());
    entry.allow_only(keys);

    const Setting* found = nullptr;
    for (const auto name : conditions) {
        const Setting* other = entry.find(name);
        if (other == nullptr) continue;
        if (found != nullptr) {
            other->fail(fmt::format("the entry has '{}' too ({}); keep one condition in each [[boundary]]",
                                    found->name(), found->origin()));
        }
        found = other;
    }
    if (found == nullptr) entry.fail(fmt::format("there is no condition; add one of {}", fmt::join(conditions, ", ")));
    return *found;
}

}  // namespace

SectionReader::SectionReader(const Setting* definitions, const FormulaScope::Fields& fields, Point reach)
    : scope_(definitions_in(definitions), fields, reach) {}

Coefficient SectionReader::coefficient(const Setting& setting) const {
    if (setting.is(Kind::number)) return Coefficient(setting.number()).labelled(setting.where());
    return scope_.compile(formula_of(setting));
}

double SectionReader::constant(const Setting& setting) const {
    const auto value = coefficient(setting).constant();
    if (!value) setting.expected("a number, or a formula without x and y");
    return *value;
}

double SectionReader::fraction(const Setting& setting) const {
    const double value = constant(setting);
    if (value <= 0 || value >= 1) setting.expected("a number between 0 and 1, such as 1e-8");
    return value;
}

int SectionReader::whole(const Setting& setting, int least) const {
    constexpr int most = std::numeric_limits<int>::max();
    const double value = constant(setting);
    if (value != std::floor(value) || value < least) setting.expected(fmt::format("a whole number from {} up", least));
    if (value > most) setting.expected(fmt::format("at most {}", most));
    return static_cast<int>(value);
}

Counts SectionReader::counts(const Setting& setting, int least) const {
    if (setting.is(Kind::array)) {
        const auto& pair = pair_in(setting, "one count, or [along x, along y]");
        return {whole(pair[0], least), whole(pair[1], least)};
    }
    if (const auto crossed = setting.is(Kind::string) ? parse_counts(setting.string()) : std::nullopt) {
        if (std::min(crossed->x, crossed->y) < least) setting.expected(fmt::format("counts from {} up", least));
        return *crossed;
    }
    return whole(setting, least);
}

std::vector<double> SectionReader::tile_lines(const Setting& setting) const {
    constexpr std::string_view what = "the two ends, as in [0, 1], or every tile line";
    std::vector<double> lines;
    for (const auto& item : setting.items(what)) {
        const double line = constant(item);
        if (!lines.empty() && line <= lines.back()) {
            item.fail(fmt::format("the tile lines must increase, but {} follows {}", line, lines.back()));
        }
        lines.push_back(line);
    }
    if (lines.size() < 2) setting.expected(what);
    return lines;
}

Tessellation SectionReader::domain(const Setting& section) const {
    section.allow_only({"x", "y", "tiles", "cells", "map", "max_level"});
    const auto x = tile_lines(section.require("x", "x = [0, 1]"));
    const auto y = tile_lines(section.require("y", "y = [0, 1]"));

    // One key at a time, so that an error names the key at fault.
    const Setting* map = section.find("map");
    const std::string picture = map != nullptr ? map->string() : "0";
    auto result = blaming(map != nullptr ? *map : section,  //
                          [&] { return Tessellation::from_map(x, y, picture, fewest_cells); });
    if (const auto* level = section.find("max_level")) result = result.capped(whole(*level, 0));

    const Setting* cells = section.find("cells");
    const Counts cell_counts = cells != nullptr ? counts(*cells, fewest_cells) : default_cells;
    result = blaming(cells != nullptr ? *cells : section, [&] { return result.with_cells(cell_counts); });

    if (const auto* tiles = section.find("tiles")) {
        const Counts tile_counts = counts(*tiles, 1);
        result = blaming(*tiles, [&] { return result.with_tiles(tile_counts); });
    }
    return result;
}

Conductivity SectionReader::conductivity(const Setting& setting) const {
    const auto positive = [&](const Setting& component) {
        Coefficient k = coefficient(component);
        if (k.constant().value_or(1) <= 0) component.expected("a positive k, as the equation is -div(k grad u) + ...");
        return k;
    };
    if (!setting.is(Kind::array)) return positive(setting);
    const auto& pair = pair_in(setting, "one formula, or [kx, ky]");
    return {positive(pair[0]), positive(pair[1])};
}

Velocity SectionReader::velocity(const Setting& setting) const {
    const auto& pair = pair_in(setting, "the two components [bx, by]");
    return {coefficient(pair[0]), coefficient(pair[1])};
}

Problem SectionReader::equation(const Setting& section) const {
    section.allow_only({"k", "b", "c", "f", "exact"});
    Problem problem;
    if (const auto* k = section.find("k")) problem.equation.k = conductivity(*k);
    if (const auto* b = section.find("b")) problem.equation.b = velocity(*b);
    if (const auto* c = section.find("c")) problem.equation.c = coefficient(*c);
    if (const auto* f = section.find("f")) problem.equation.f = coefficient(*f);
    if (const auto* exact = section.find("exact")) problem.exact = coefficient(*exact);
    return problem;
}

Region SectionReader::region(const Setting& entry) const {
    entry.allow_only({"name", "where", "k", "b", "c", "f", "value"});
    Region result{.where = coefficient(entry.require("where", "a condition, as in where = \"x > 1.5\"")),
                  .label = entry.origin()};
    if (const auto* k = entry.find("k")) result.k = conductivity(*k);
    if (const auto* b = entry.find("b")) result.b = velocity(*b);
    if (const auto* c = entry.find("c")) result.c = coefficient(*c);
    if (const auto* f = entry.find("f")) result.f = coefficient(*f);
    if (const auto* value = entry.find("value")) result.value = coefficient(*value);
    if (const auto* name = entry.find("name")) result.name = name->string();
    if (!result.k && !result.b && !result.c && !result.f && !result.value)
        entry.fail("the region changes nothing; add one of k, b, c, f, value");
    return result;
}

BoundaryCondition SectionReader::condition(const Setting& setting) const {
    if (setting.name() == "value") return value(coefficient(setting));
    if (setting.name() == "derivative") return derivative(coefficient(setting));
    if (setting.name() == "flux") return flux(coefficient(setting));
    if (setting.name() == "transfer") {
        setting.allow_only({"h", "ambient"});
        const auto part = [&](auto name) { return coefficient(setting.require(name, "it: { h = 5, ambient = 20 }")); };
        return transfer(part("h"), part("ambient"));
    }
    setting.allow_only({"a", "b", "c"});
    const auto part = [&](auto name) { return coefficient(setting.require(name, "it: { a = 1, b = 2, c = 3 }")); };
    BoundaryCondition result = robin(part("a"), part("b"), part("c"));
    if (result.a.constant() == 0.0 && result.b.constant() == 0.0) {
        setting.fail("a du/dn + b u = c says nothing about u when a and b are both 0; change one");
    }
    return result;
}

BoundaryCondition SectionReader::boundary(const Setting& entry) const {
    BoundaryCondition result = condition(condition_in(entry));
    if (const auto* side = entry.find("side")) result.sides = sides_in(*side);
    if (const auto* where = entry.find("where")) result.condition = coefficient(*where);
    if (const auto* name = entry.find("name")) result.name = name->string();
    result.label = entry.origin();
    return result;
}

std::vector<Corner> SectionReader::corners(const Setting& section, const Tessellation& tessellation) const {
    std::vector<Corner> result;
    const auto read = [&](const Setting& entry) {
        entry.allow_only({"at", "exponent"});
        const auto& at = pair_in(entry.require("at", "at = [1, 1]"), "a point [x, y]");
        const Setting& exponent = entry.require("exponent", "exponent = \"2/3\"");
        result.push_back({{constant(at[0]), constant(at[1])}, constant(exponent)});
        try {
            check_corner(result.back(), tessellation);
        } catch (const InputError& error) {
            entry.fail(error.what());
        }
    };
    if (section.is(Kind::array)) {
        std::ranges::for_each(section.items("entries headed [[corner]]"), read);
    } else {
        read(section);
    }
    return result;
}

std::vector<Point> SectionReader::probes(const Setting& section, const Tessellation& tessellation) const {
    section.allow_only({"probes"});
    std::vector<Point> points;
    const Setting* list = section.find("probes");
    if (list == nullptr) return points;
    for (const auto& item : list->items("a list of points, as in [[0.5, 0.5]]")) {
        const auto& pair = pair_in(item, "a point [x, y] within the list, as in [[0.5, 0.5]]");
        const Point point{constant(pair[0]), constant(pair[1])};
        if (!tessellation.locate(point)) {
            item.fail(fmt::format("({}, {}) is outside the domain; move it onto a tile", point.x, point.y));
        }
        points.push_back(point);
    }
    return points;
}

}  // namespace lumr
