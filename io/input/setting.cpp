#include <lumr/io/input/setting.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>
#include <algorithm>
#include <cmath>
#include <set>

#include <lumr/core/error.hpp>
#include <lumr/io/files/suggestion.hpp>
#include <lumr/io/files/words.hpp>
#include <lumr/io/input/toml_nesting.hpp>

namespace lumr {
namespace {

std::vector<std::string> split(std::string_view text, char separator) {
    std::vector<std::string> parts;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find(separator, start), text.size());
        parts.emplace_back(trimmed(text.substr(start, end - start)));
        start = end + 1;
    }
    return parts;
}

/// The likely cure for a line that is not TOML.
std::string_view remedy_for(std::string_view line, std::string_view complaint) {
    const auto has = [](std::string_view text, std::string_view part) { return text.find(part) != text.npos; };
    if (has(complaint, "redefine")) return "give each key and [section] once; an entry that repeats is [[boundary]]";
    if (has(line, "\u201c") || has(line, "\u201d") || has(line, "\u2019")) return "use straight quotes: \"";
    if (has(line, "\u2212")) return "replace the typographic minus with a plain -";
    if (has(complaint, "string") || has(complaint, "array") || has(complaint, "table")) {
        return "check the quotes, brackets and commas here and just before";
    }
    return "write key = value, with formulas and words in quotes and decimals as in 0.5";
}

[[noreturn]] void refuse_syntax(const toml::parse_error& error, std::string_view text, const std::string& name) {
    const auto lines = split(text, '\n');
    const std::size_t number = std::clamp<std::size_t>(error.source().begin.line, 1, lines.size());
    const std::string& line = lines[number - 1];
    throw InputError(fmt::format("{}:{}: `{:.120}` is not valid TOML ({}); {}", name, number, line, error.description(),
                                 remedy_for(line, error.description())));
}

toml::table parse_value(const std::string& value) {
    const std::string plain = with_plain_spaces(value);
    try {
        // "0x8" is a mistaken count of tiles far more often than a hexadecimal 8.
        if (auto table = toml::parse("value = " + plain); table.size() == 1 && !trimmed(plain).starts_with("0x")) {
            return table;
        }
    } catch (const toml::parse_error&) {  // NOLINT(bugprone-empty-catch): then it is a string.
    }
    return toml::table{{"value", value}};
}

}  // namespace

/// Copies a tree out of toml++, so that no other file needs its header.
struct Setting::FromToml {
    std::string source;
    bool with_lines;

    [[nodiscard]] std::string origin_of(const toml::node& node) const {
        return with_lines ? fmt::format("{}:{}", source, node.source().begin.line) : source;
    }

    void copy(const toml::node& node, Setting& setting) const {
        if (const auto* table = node.as_table()) {
            setting.kind_ = Kind::table;
            std::set<std::string> names;
            for (const auto& [key, child] : *table) {
                Setting& entry = setting.add_child(setting.child_name(key.str()), origin_of(child));
                if (!names.insert(entry.name_).second)
                    entry.fail("this is also written in another case; spell it one way");
                copy(child, entry);
            }
        } else if (const auto* array = node.as_array()) {
            setting.kind_ = Kind::array;
            for (const auto& child : *array) {
                copy(child, setting.add_child(std::to_string(setting.children_.size() + 1), origin_of(child)));
            }
        } else if (node.is_number()) {
            setting.kind_ = Kind::number;
            setting.number_ =
                node.is_integer() ? static_cast<double>(node.as_integer()->get()) : node.as_floating_point()->get();
        } else if (const auto* string = node.as_string()) {
            setting.kind_ = Kind::string;
            setting.string_ = string->get();
        } else if (const auto* boolean = node.as_boolean()) {
            setting.kind_ = Kind::boolean;
            setting.number_ = boolean->get() ? 1 : 0;
        } else {
            setting.kind_ = Kind::date;
        }
    }
};

Setting Setting::parse(std::string_view text, const std::string& name) {
    check_toml_nesting(text, name);
    Setting document;
    document.origin_ = name;
    try {
        FromToml{name, true}.copy(toml::parse(with_plain_spaces(text)), document);
    } catch (const toml::parse_error& error) {
        refuse_syntax(error, text, name);
    }
    return document;
}

std::string Setting::child_name(std::string_view written) const {
    // Formulas tell T from t.
    return key_ == "definitions" || key_ == "fields" ? std::string(written) : lower_case(written);
}

Setting& Setting::add_child(const std::string& name, const std::string& origin) {
    Setting& child = children_.emplace_back();
    child.name_ = name;
    child.key_ = key_.empty() ? name : key_ + "." + name;
    child.origin_ = origin;
    return child;
}

Setting& Setting::child_to_set(const std::string& name, const std::string& origin) {
    const auto index = parse_number<std::size_t>(name);
    if (index && is(Kind::table) && children_.empty() && !key_.empty()) kind_ = Kind::array;
    if (is(Kind::array)) {
        if (!index || *index < 1 || *index > children_.size() + 1) {
            throw InputError(
                fmt::format("{0}: {1} is a list of {2}; name an entry by its number, from {1}.1 up to "
                            "{1}.{3} for a new one, not by '{4}'",
                            origin, key_, children_.size(), children_.size() + 1, name));
        }
        return *index <= children_.size() ? children_[*index - 1] : add_child(std::to_string(*index), origin);
    }
    if (!is(Kind::table)) {
        throw InputError(fmt::format("{0}: {1} is one value, with no part '{2}'; set {1} itself", origin, key_, name));
    }
    const auto found = std::ranges::find(children_, name, &Setting::name_);
    return found != children_.end() ? *found : add_child(name, origin);
}

void Setting::set(std::string_view key, const std::string& value, const std::string& origin) {
    check_toml_nesting(key, origin);
    check_toml_nesting(value, origin);
    Setting* target = this;
    for (const auto& part : split(with_plain_spaces(key), '.')) {
        if (part.empty()) throw InputError(fmt::format("{}: '{}' is not a key; write section.key", origin, key));
        target = &target->child_to_set(target->child_name(part), origin);
    }
    target->children_.clear();
    target->origin_ = origin;
    target->is_override_ = true;
    FromToml{origin, false}.copy(*parse_value(value).get("value"), *target);
}

void Setting::fail(std::string_view message) const {
    throw InputError(fmt::format("{}: {}", where(), message));
}

void Setting::expected(std::string_view what) const {
    std::string found = "a date";
    if (is(Kind::table)) found = "a table";
    if (is(Kind::array)) found = fmt::format("a list of {}", children_.size());
    if (is(Kind::number)) found = fmt::format("{}", number_);
    if (is(Kind::string)) found = fmt::format("\"{}\"", string_);
    if (is(Kind::boolean)) found = number_ != 0 ? "true" : "false";
    fail(fmt::format("expected {}, but found {}", what, found));
}

double Setting::number() const {
    if (!is(Kind::number) || !std::isfinite(number_)) expected("a finite number");
    return number_;
}

bool Setting::is_nan() const {
    return is(Kind::number) && std::isnan(number_);
}

const std::string& Setting::string() const {
    if (!is(Kind::string)) expected("text in quotes");
    return string_;
}

bool Setting::boolean() const {
    if (!is(Kind::boolean)) expected("true or false");
    return number_ != 0;
}

const std::vector<Setting>& Setting::items(std::string_view what) const {
    if (!is(Kind::array)) expected(what);
    return children_;
}

std::size_t Setting::index_among(const std::vector<std::string_view>& spellings) const {
    if (!is(Kind::string)) expected(fmt::format("one of \"{}\"", fmt::join(spellings, "\", \"")));
    const auto found = std::ranges::find(spellings, lower_case(string_));
    if (found == spellings.end()) fail(fmt::format("'{}' is unknown; {}", string_, suggestion(string_, spellings)));
    return found - spellings.begin();
}

const std::vector<Setting>& Setting::entries() const {
    if (!is(Kind::table)) expected(fmt::format("a table, as in [{}] or {{ key = value }}", key_));
    return children_;
}

void Setting::allow_only(const std::vector<std::string_view>& names) const {
    if (!is(Kind::table)) expected(fmt::format("a table with keys among {}", fmt::join(names, ", ")));
    for (const auto& entry : children_) {
        if (std::ranges::find(names, entry.name_) == names.end()) {
            entry.fail("unknown key; " + suggestion(entry.name_, names));
        }
    }
}

const Setting* Setting::find(std::string_view name) const {
    const auto found = std::ranges::find(entries(), name, &Setting::name_);
    return found == children_.end() ? nullptr : &*found;
}

const Setting& Setting::require(std::string_view name, std::string_view example) const {
    const Setting* found = find(name);
    if (found == nullptr) fail(fmt::format("'{}' is missing; add {}", name, example));
    return *found;
}

}  // namespace lumr
