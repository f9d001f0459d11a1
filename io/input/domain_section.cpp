// The keys of [domain], [[hole]] and [[refine]].
#include <lumr/io/input/problem_sections.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>
#include <functional>

#include <lumr/core/error.hpp>
#include <lumr/io/files/words.hpp>
#include <lumr/tiles/domain/in_words.hpp>
#include <lumr/tiles/shaping.hpp>

namespace lumr {
namespace {

constexpr int default_cells = 16;
constexpr int fewest_cells = 2;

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

std::vector<std::string> pictures_in(const Setting* map) {
    if (map == nullptr) return {"0"};
    if (!map->is(Setting::Kind::array)) return {map->string()};
    std::vector<std::string> pictures;
    for (const Setting& picture : map->items("pictures")) pictures.push_back(picture.string());
    return pictures;
}

std::span<const Setting> entries_headed(const Setting& document, std::string_view name) {
    const Setting* list = document.find(name);
    if (list == nullptr) return {};
    return list->items(fmt::format("entries headed [[{}]], with double brackets", name));
}

int axis_in(const Setting& setting, int dimension) {
    const std::string word = setting.is(Setting::Kind::string) ? lower_case(setting.string()) : "";
    const std::size_t axis = word.size() == 1 ? axis_letters.find(word) : std::string_view::npos;
    if (axis == std::string_view::npos) setting.expected(R"(an axis such as "x", or a list such as ["x", "y"])");
    if (static_cast<int>(axis) >= dimension)
        setting.fail(fmt::format("there is no such axis, as [domain] has no {}", word));
    return static_cast<int>(axis);
}

Tessellation with_periodic_axes(Tessellation tiles, const Setting& axes) {
    for (const Setting& item : axes.is(Setting::Kind::array) ? std::span(axes.items("axes")) : std::span(&axes, 1)) {
        const int axis = axis_in(item, tiles.dimension());
        tiles = blaming(item, [&] { return tiles.periodic_along(axis); });
    }
    return tiles;
}

std::string box_in_words(const UniformGrid& tile) {
    return fmt::format("from {} to {}", in_words(tile.low, tile.dimension), in_words(tile.high, tile.dimension));
}

}  // namespace

int SectionReader::dimension_of(const Setting& domain) {
    domain.allow_only({"x", "y", "z", "tiles", "cells", "map", "max_level", "geometry", "periodic"});
    if (domain.find("z") != nullptr) return 3;
    return domain.find("y") != nullptr ? 2 : 1;
}

Index SectionReader::counts(const Setting& setting, int least) const {
    const std::string what = fmt::format("one count, or {}", list_of("along "));
    std::vector<int> given;
    if (setting.is(Setting::Kind::string)) given = parse_numbers<int>(setting.string(), "xX");
    if (setting.is(Setting::Kind::array)) {
        for (const Setting& item : for_each_axis(setting, what)) given.push_back(whole(item, least));
    }
    if (given.empty()) given.push_back(whole(setting, least));
    if (given.size() == 1) given.assign(dimension_, int{given.front()});
    if (std::ssize(given) != dimension_) setting.expected(what);
    if (std::ranges::min(given) < least) setting.expected(fmt::format("counts from {} up", least));
    Index result{};
    std::ranges::copy(given, result.begin());
    return result;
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
    Tessellation::Lines lines;
    for (const char axis : axis_letters.substr(0, dimension_))
        lines.push_back(tile_lines(section.require({&axis, 1}, fmt::format("{} = [0, 1]", axis))));

    // One key at a time, so that an error names the key at fault.
    const Setting* map = section.find("map");
    const std::vector<std::string> pictures = pictures_in(map);
    auto result = blaming(map != nullptr ? *map : section,  //
                          [&] { return Tessellation::from_maps(lines, pictures, fewest_cells); });
    if (const auto* level = section.find("max_level")) result = result.capped(whole(*level, 0));

    const Setting* cells = section.find("cells");
    const Counts3 cell_counts = cells != nullptr ? Counts3(counts(*cells, fewest_cells)) : default_cells;
    result = blaming(cells != nullptr ? *cells : section, [&] { return result.with_cells(cell_counts); });

    if (const auto* tiles = section.find("tiles")) {
        const Index tile_counts = counts(*tiles, 1);
        result = blaming(*tiles, [&] { return result.with_tiles(tile_counts); });
    }
    if (const auto* geometry = section.find("geometry")) {
        const auto chosen = geometry->choice<Geometry>();
        result = blaming(*geometry, [&] { return result.with_geometry(chosen); });
    }
    if (const auto* periodic = section.find("periodic")) result = with_periodic_axes(result, *periodic);
    return result;
}

Tessellation SectionReader::shaped(Tessellation tiles, const Setting& document,
                                   std::vector<std::string>& warnings) const {
    const auto where_of = [&](const Setting& entry) {
        return of_position(entry.require("where", "a condition, as in where = \"x > 0.5\""));
    };
    for (const Setting& entry : entries_headed(document, "hole")) {
        entry.allow_only({"where"});
        const Coefficient where = where_of(entry);
        Tessellation rest = blaming(entry, [&] { return with_hole(tiles, where); });
        if (const auto cut = tile_cut_by(tiles, where)) {
            warnings.push_back(fmt::format(
                "{}: this hole cuts through the tile {}, which is {} whole; put tile lines "
                "along the hole's sides, or use more tiles",
                entry.origin(), box_in_words(tiles.grid_at(*cut)), rest.has_tile_at(*cut) ? "kept" : "removed"));
        } else if (rest == tiles) {
            warnings.push_back(entry.origin() + ": this hole matches nothing; it lies outside the domain");
        }
        tiles = std::move(rest);
    }
    const Setting* highest = document.find("domain")->find("max_level");
    for (const Setting& entry : entries_headed(document, "refine")) {
        entry.allow_only({"where", "level"});
        const Coefficient where = where_of(entry);
        const int wanted = whole(entry.require("level", "level = 1"), 0);
        const int level = highest != nullptr ? std::min(wanted, whole(*highest, 0)) : wanted;
        Tessellation finer = blaming(entry, [&] { return refined(tiles, where, level); });
        if (const Tessellation flat = tiles.capped(0); finer == tiles && refined(flat, where, 1) == flat)
            warnings.push_back(entry.origin() + ": this refinement matches nothing; it lies outside the domain");
        tiles = std::move(finer);
    }
    return tiles;
}

}  // namespace lumr
