// A value of a TOML document that knows its key and where it came from. Asking for the wrong type, or for a key that
// is missing, throws an `InputError` that names both: no value is ever silently replaced by a default.
// Keys and choices may be written in any case, and are kept in lower case; the names that a user coins keep theirs.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <lumr/core/names.hpp>

namespace lumr {

class Setting {
public:
    enum class Kind { table, array, number, string, boolean, date };

    /// The document in UTF-8 `text`, which messages call `name`.
    static Setting parse(std::string_view text, const std::string& name);

    /// Replaces or adds the value at a dotted key, in which the entries of arrays count from 1. A `value` that is not
    /// TOML is a string. Messages about it name `origin`.
    void set(std::string_view key, const std::string& value, const std::string& origin);

    [[nodiscard]] bool is(Kind kind) const { return kind_ == kind; }
    /// The last part of the key.
    [[nodiscard]] const std::string& name() const { return name_; }
    /// "plate.toml:12", or what was given to `set`.
    [[nodiscard]] const std::string& origin() const { return origin_; }
    /// Whether `set` gave this very key its value.
    [[nodiscard]] bool is_override() const { return is_override_; }
    /// "plate.toml:12: equation.f"
    [[nodiscard]] std::string where() const { return key_.empty() ? origin_ : origin_ + ": " + key_; }

    [[noreturn]] void fail(std::string_view message) const;
    /// Fails with "expected `what`, but found ...".
    [[noreturn]] void expected(std::string_view what) const;

    /// Finite.
    [[nodiscard]] double number() const;
    /// Whether this is TOML's `nan`.
    [[nodiscard]] bool is_nan() const;
    [[nodiscard]] const std::string& string() const;
    [[nodiscard]] bool boolean() const;
    /// The entries of an array. `what` describes it to a user who wrote something else.
    [[nodiscard]] const std::vector<Setting>& items(std::string_view what) const;

    /// The value of an enumeration that this string spells.
    template <class Enum>
    [[nodiscard]] Enum choice() const {
        return static_cast<Enum>(index_among({Names<Enum>::all.begin(), Names<Enum>::all.end()}));
    }

    /// The entries of a table.
    [[nodiscard]] const std::vector<Setting>& entries() const;
    /// Refuses any other key in this table, and suggests the nearest.
    void allow_only(const std::vector<std::string_view>& names) const;
    /// Null if this table has no such key.
    [[nodiscard]] const Setting* find(std::string_view name) const;
    /// Fails if this table has no such key, and tells the user to add `example`.
    [[nodiscard]] const Setting& require(std::string_view name, std::string_view example) const;

private:
    struct FromToml;

    [[nodiscard]] std::string child_name(std::string_view written) const;
    Setting& add_child(const std::string& name, const std::string& origin);
    Setting& child_to_set(const std::string& name, const std::string& origin);
    [[nodiscard]] std::size_t index_among(const std::vector<std::string_view>& spellings) const;

    Kind kind_ = Kind::table;
    std::string name_;
    std::string key_;
    std::string origin_;
    bool is_override_ = false;
    double number_ = 0;
    std::string string_;
    std::vector<Setting> children_;
};

}  // namespace lumr
