#include <lumr/io/arrays/esri_grid.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include <lumr/core/error.hpp>
#include <lumr/io/arrays/axis_names.hpp>
#include <lumr/io/files/words.hpp>

namespace lumr {
namespace {

/// The format's own, where the header names none.
constexpr double default_esri_nodata = -9999;

/// The lines above the numbers, each as a keyword and the rest.
class EsriHeader {
public:
    EsriHeader(std::string_view text, std::size_t skipped, std::string name) : name_(std::move(name)) {
        constexpr std::string_view between = " \t,;=:\"\u00a0";
        for (std::size_t start = 0; start < text.size(); ++lines_) {
            const std::string_view whole = text.substr(start, text.find('\n', start) - start);
            start += whole.size() + 1;
            if (lines_ < skipped) continue;
            if (opens_as_data(whole)) break;
            const std::string_view line = trimmed(whole, between);
            const std::string_view word = line.substr(0, line.find_first_of(between));
            entries_.emplace(lower_case(word), Entry{lines_ + 1, trimmed(line.substr(word.size()), between)});
        }
    }

    /// A title may well give the size of a plain table, so it takes a word on the grid's place or cells too.
    [[nodiscard]] bool is_present() const {
        constexpr std::array telling{"xllcorner", "xllcenter", "yllcorner", "yllcenter", "cellsize", "nodata_value"};
        return (has("ncols") || has("nrows")) && std::ranges::any_of(telling, [&](auto word) { return has(word); });
    }
    [[nodiscard]] std::size_t lines() const { return lines_; }
    [[nodiscard]] bool has(const std::string& keyword) const { return entries_.contains(keyword); }
    [[nodiscard]] bool is_nan(const std::string& keyword) const {
        return has(keyword) && spells_nan(entry(keyword).text);
    }

    [[nodiscard]] double number(const std::string& keyword) const {
        std::string text(entry(keyword).text);
        std::ranges::replace(text, ',', '.');  // ArcGIS follows the locale.
        const auto value = parse_datum(std::move(text));
        if (!value) refuse(keyword, "a number");
        return *value;
    }

    [[nodiscard]] double positive(const std::string& keyword) const {
        if (number(keyword) <= 0) refuse(keyword, "positive");
        return number(keyword);
    }

    [[nodiscard]] std::size_t count(const std::string& keyword) const {
        const double value = positive(keyword);
        if (value != std::floor(value) || value > most_field_values) {
            refuse(keyword, fmt::format("a whole number up to {}", most_field_values));
        }
        return static_cast<std::size_t>(value);
    }

    /// The one of two keywords that the header has.
    [[nodiscard]] std::string either(const std::string& first, const std::string& second) const {
        if (has(first) != has(second)) return has(first) ? first : second;
        throw InputError(fmt::format("{}: its ESRI header needs exactly one of {} and {}", name_, first, second));
    }

private:
    struct Entry {
        std::size_t line;
        std::string_view text;
    };

    [[nodiscard]] const Entry& entry(const std::string& keyword) const {
        if (entries_.count(keyword) == 1) return entries_.find(keyword)->second;
        throw InputError(fmt::format("{}: its ESRI header needs exactly one line with {}", name_, keyword));
    }

    [[noreturn]] void refuse(const std::string& keyword, std::string_view what) const {
        throw InputError(fmt::format("{}:{}: {} must be {}, but is '{:.40}'", name_, entry(keyword).line, keyword, what,
                                     entry(keyword).text));
    }

    std::string name_;
    std::multimap<std::string, Entry> entries_;
    std::size_t lines_ = 0;
};

/// With ascending edges.
StoredAxis esri_axis(const EsriHeader& header, std::size_t axis, std::size_t cells) {
    const std::string letter(1, axis_letters[axis]);
    const double width = header.positive(header.either("cellsize", "d" + letter));
    const std::string origin = header.either(letter + "llcorner", letter + "llcenter");
    const double low = header.number(origin) - (origin.ends_with("center") ? width / 2 : 0);
    StoredAxis result{.cells = cells, .named = axis};
    for (std::size_t i = 0; i <= cells; ++i) result.edges.push_back(low + static_cast<double>(i) * width);
    return result;
}

}  // namespace

bool has_esri_header(std::string_view text) {
    return EsriHeader(text, 0, "").is_present();
}

std::optional<StoredArray> parse_esri_grid(std::string_view text, const std::string& name, TableLayout layout) {
    const EsriHeader header(text, layout.skip_lines, name);
    if (!header.is_present()) return std::nullopt;
    const std::size_t columns = header.count("ncols");
    const std::size_t rows = header.count("nrows");
    const std::string nodata = "nodata_value";

    layout.skip_lines = header.lines();
    layout.wrapped = true;
    layout.takes_nan |= header.is_nan(nodata);
    StoredArray array{.values = parse_number_table(text, name, layout).values, .read_as = {"ESRI grid"}};
    if (array.values.size() != columns * rows) {
        throw InputError(
            fmt::format("{}: its ESRI header promises {} x {} values, but {} follow; correct ncols and "
                        "nrows, or export it again",
                        name, columns, rows, array.values.size()));
    }
    array.axes = {esri_axis(header, 0, columns), esri_axis(header, 1, rows)};
    std::ranges::reverse(array.axes.back().edges);
    if (!header.is_nan(nodata))
        mark_missing(array.values,
                     array.mark.emplace(header.has(nodata) ? header.number(nodata) : default_esri_nodata));
    return array;
}

}  // namespace lumr
