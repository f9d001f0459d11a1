#include <lumr/io/input/problem_sections.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include <lumr/core/error.hpp>
#include <lumr/io/files/suggestion.hpp>
#include <lumr/io/files/words.hpp>
#include <lumr/tiles/domain/faces.hpp>
#include <lumr/tiles/domain/in_words.hpp>
#include <lumr/tiles/phantom/corners.hpp>

namespace lumr {
namespace {

using Kind = Setting::Kind;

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

Side side_in(const Setting& setting, int dimension) {
    const std::string word = lower_case(setting.string());
    std::optional<Side> side;
    for (const Side each : sides_in(max_axes)) {
        if (word == in_words(each, max_axes) || word == name_of(each)) side = each;
    }
    if (!side) {
        std::vector<std::string> names;
        for (const Side each : sides_in(dimension)) names.push_back(in_words(each, dimension));
        // One letter is all that tells the short names apart, so none of them is a good guess.
        setting.fail(fmt::format("'{}' is not a side; {}", printable(setting.string()),
                                 dimension == 3 ? fmt::format("use one of {}", fmt::join(names, ", "))
                                                : suggestion(word, {names.begin(), names.end()})));
    }
    if (axis_of(*side) >= dimension)
        setting.fail(fmt::format("there is no such side, as [domain] has no {}", axis_letters[axis_of(*side)]));
    if (dimension == 3 && (word == "top" || word == "bottom")) {
        setting.fail(fmt::format("'{0}' is ambiguous in three dimensions; write \"{1}y\" or \"{1}z\"", word,
                                 is_high(*side) ? '+' : '-'));
    }
    return *side;
}

/// The one key of a [[boundary]] entry that says what holds there, apart from `radiation`. Null if that stands alone.
const Setting* condition_in(const Setting& entry) {
    const std::vector<std::string_view> conditions{"value", "derivative", "flux", "robin", "transfer"};
    std::vector<std::string_view> keys{"name", "side", "where", "radiation"};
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
    const Setting* radiation = entry.find("radiation");
    if (found == nullptr && radiation == nullptr)
        entry.fail(fmt::format("there is no condition; add one of {}, radiation", fmt::join(conditions, ", ")));
    if (found != nullptr && radiation != nullptr && found->name() != "flux" && found->name() != "transfer") {
        radiation->fail(fmt::format("the entry has '{}' too ({}); radiation stands alone, or beside flux or transfer",
                                    found->name(), found->origin()));
    }
    return found;
}

}  // namespace

SectionReader::SectionReader(const Setting* definitions, const FormulaScope::Fields& fields, int dimension,
                             const Position& reach, bool is_transient, std::map<std::string, Coefficient> supplied)
    : dimension_(dimension),
      is_transient_(is_transient),
      scope_(definitions_in(definitions), fields, reach, dimension),
      supplied_(std::move(supplied)) {}

Coefficient SectionReader::coefficient(const Setting& setting) const {
    if (setting.is(Kind::number)) return Coefficient(setting.number()).labelled(setting.where());
    const Formula formula = formula_of(setting);
    const auto found = supplied_.find(formula.text);
    return found != supplied_.end() ? found->second.labelled(formula.where) : scope_.compile(formula);
}

Coefficient SectionReader::of_position(const Setting& setting) const {
    Coefficient result = coefficient(setting);
    if (result.reads().u || result.reads().t) {
        throw InputError(fmt::format("{}: {} cannot stand here, as this is settled before the solve starts",
                                     result.label(), result.reads().u ? "the solution u" : "the time t"));
    }
    return result;
}

double SectionReader::constant(const Setting& setting) const {
    const auto value = of_position(setting).constant();
    if (!value)
        setting.expected(dimension_ == 3 ? "a number, or a formula without x, y and z"
                                         : "a number, or a formula without x and y");
    return *value;
}

double SectionReader::fraction(const Setting& setting, std::string_view example) const {
    const double value = constant(setting);
    if (value <= 0 || value >= 1) setting.expected(fmt::format("a number between 0 and 1, such as {}", example));
    return value;
}

int SectionReader::whole(const Setting& setting, int least) const {
    constexpr int most = std::numeric_limits<int>::max();
    const double value = constant(setting);
    if (value != std::floor(value) || value < least) setting.expected(fmt::format("a whole number from {} up", least));
    if (value > most) setting.expected(fmt::format("at most {}", most));
    return static_cast<int>(value);
}

std::span<const Setting> SectionReader::for_each_axis(const Setting& setting, std::string_view what) const {
    if (dimension_ == 1 && !setting.is(Kind::array)) return {&setting, 1};
    if (std::ssize(setting.items(what)) != dimension_) {
        setting.expected(dimension_ == 2
                             ? std::string(what)
                             : fmt::format("{}, as the domain has {}", what, dimension_in_words(dimension_)));
    }
    return setting.items(what);
}

std::string SectionReader::list_of(std::string_view prefix) const {
    return fmt::format("[{}{}]", prefix, fmt::join(axis_letters.substr(0, dimension_), fmt::format(", {}", prefix)));
}

Position SectionReader::point(const Setting& setting, std::string_view what) const {
    Position position{};
    std::ranges::transform(for_each_axis(setting, what), position.begin(),
                           [&](const Setting& item) { return constant(item); });
    return position;
}

std::vector<Side> SectionReader::sides(const Setting& setting) const {
    if (!setting.is(Kind::array)) return {side_in(setting, dimension_)};
    std::vector<Side> chosen;
    for (const auto& item : setting.items("sides")) chosen.push_back(side_in(item, dimension_));
    if (chosen.empty()) setting.fail("the list is empty; name a side, or leave the key out for all");
    return chosen;
}

Conductivity SectionReader::conductivity(const Setting& setting) const {
    const auto checked = [&](const Setting& component) {
        Coefficient k = coefficient(component);
        if (const double value = k.constant().value_or(1); is_transient_ ? value < 0 : value <= 0) {
            component.expected(fmt::format("{}, as the equation is -div(k grad u) + ...",
                                           is_transient_ ? "a k that is positive or 0" : "a positive k"));
        }
        return k;
    };
    if (!setting.is(Kind::array)) return checked(setting);
    const auto components = for_each_axis(setting, "one formula, or " + list_of("k"));
    Conductivity k = checked(components[0]);
    for (int axis = 1; axis < dimension_; ++axis) k[axis] = checked(components[axis]);
    return k;
}

Velocity SectionReader::velocity(const Setting& setting) const {
    const auto components = for_each_axis(setting, "the components " + list_of("b"));
    Velocity b;
    for (int axis = 0; axis < dimension_; ++axis) b[axis] = coefficient(components[axis]);
    return b;
}

Coefficient SectionReader::capacity(const Setting& setting) const {
    Coefficient result = coefficient(setting);
    if (result.constant().value_or(1) < 0) setting.expected("a capacity that is positive or 0");
    return result;
}

Problem SectionReader::equation(const Setting& section) const {
    section.allow_only({"k", "b", "c", "f", "capacity", "advection", "exact"});
    Problem problem;
    if (const auto* k = section.find("k")) problem.equation.k = conductivity(*k);
    if (const auto* b = section.find("b")) problem.equation.b = velocity(*b);
    if (const auto* c = section.find("c")) problem.equation.c = coefficient(*c);
    if (const auto* f = section.find("f")) problem.equation.f = coefficient(*f);
    if (const auto* given = section.find("capacity")) problem.equation.capacity = capacity(*given);
    if (const auto* advection = section.find("advection")) problem.equation.advection = advection->choice<Advection>();
    if (const auto* exact = section.find("exact")) problem.exact = coefficient(*exact);
    return problem;
}

Region SectionReader::region(const Setting& entry) const {
    entry.allow_only({"name", "where", "k", "b", "c", "f", "capacity", "value"});
    Region result{.where = coefficient(entry.require("where", "a condition, as in where = \"x > 1.5\"")),
                  .label = entry.origin()};
    if (const auto* k = entry.find("k")) result.k = conductivity(*k);
    if (const auto* b = entry.find("b")) result.b = velocity(*b);
    if (const auto* c = entry.find("c")) result.c = coefficient(*c);
    if (const auto* f = entry.find("f")) result.f = coefficient(*f);
    if (const auto* given = entry.find("capacity")) result.capacity = capacity(*given);
    if (const auto* value = entry.find("value")) result.value = coefficient(*value);
    if (const auto* name = entry.find("name")) result.name = name->string();
    if (!result.k && !result.b && !result.c && !result.f && !result.capacity && !result.value)
        entry.fail("the region changes nothing; add one of k, b, c, f, capacity, value");
    return result;
}

PointSource SectionReader::source(const Setting& entry, const Tessellation& tessellation) const {
    entry.allow_only({"at", "rate"});
    const Setting& at = entry.require("at", "at = " + list_of(""));
    const Position position = point(at, "a point " + list_of(""));
    if (!tessellation.place_at(position))
        at.fail(in_words(position, dimension_, 0) + " is outside the domain; move it onto a tile");
    return {position, coefficient(entry.require("rate", "its whole strength, as in rate = 100")), entry.origin()};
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

Radiation SectionReader::radiation(const Setting& setting) const {
    setting.allow_only({"emissivity", "ambient"});
    const auto part = [&](auto name) {
        return coefficient(setting.require(name, "it: { emissivity = 0.9, ambient = 293 }"));
    };
    Radiation result{part("emissivity"), part("ambient")};
    if (const double emissivity = result.emissivity.constant().value_or(1); emissivity < 0 || emissivity > 1)
        setting.find("emissivity")->expected("a number between 0 and 1");
    return result;
}

BoundaryCondition SectionReader::boundary(const Setting& entry) const {
    const Setting* given = condition_in(entry);
    BoundaryCondition result = given != nullptr ? condition(*given) : flux(0.0);
    if (const auto* radiates = entry.find("radiation")) result.radiation = radiation(*radiates);
    if (const auto* side = entry.find("side")) result = result.on(sides(*side));
    if (const auto* where = entry.find("where")) result.condition = coefficient(*where);
    if (const auto* name = entry.find("name")) result.name = name->string();
    result.label = entry.origin();
    return result;
}

std::vector<Corner> SectionReader::corners(const Setting& section, const Tessellation& tessellation) const {
    std::vector<Corner> result;
    const auto read = [&](const Setting& entry) {
        entry.allow_only({"at", "exponent"});
        if (dimension_ != 2) entry.fail("a corner can be fitted in two dimensions only; use [[refine]] there instead");
        const Position at = point(entry.require("at", "at = [1, 1]"), "a point [x, y]");
        const Setting& exponent = entry.require("exponent", "exponent = \"2/3\"");
        result.push_back({{at[0], at[1]}, constant(exponent)});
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

std::vector<Position> SectionReader::probes(const Setting& section, const Tessellation& tessellation) const {
    section.allow_only({"probes"});
    std::vector<Position> points;
    const Setting* list = section.find("probes");
    if (list == nullptr) return points;
    const std::string example = fmt::format("[[{}]]", fmt::join(std::vector(dimension_, 0.5), ", "));
    for (const auto& item : list->items("a list of points, as in " + example)) {
        points.push_back(point(item, fmt::format("a point {} within the list, as in {}", list_of(""), example)));
        if (!tessellation.place_at(points.back()))
            item.fail(in_words(points.back(), dimension_, 0) + " is outside the domain; move it onto a tile");
    }
    return points;
}

}  // namespace lumr
