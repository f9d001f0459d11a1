// The lines of an SU2 file, without blank ones and comments. Each is a `KEYWORD= value`, or a row of numbers.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lumr {

class Su2Lines {
public:
    /// Before the first line. Both arguments must outlive this.
    Su2Lines(std::string_view text, std::string_view name) : rest_(text), name_(name) {}

    /// False at the end of the file.
    bool next();

    [[nodiscard]] int number() const { return number_; }
    /// In lower case; empty for a row of numbers.
    [[nodiscard]] const std::string& keyword() const { return keyword_; }
    /// What follows the keyword, or the whole row.
    [[nodiscard]] std::string_view value() const { return value_; }
    /// The words of the value.
    [[nodiscard]] const std::vector<std::string_view>& words() const { return words_; }
    /// The start of the line, fit for a message.
    [[nodiscard]] std::string shown() const;

    /// A word as a whole number that is not negative. `what` names it in the error.
    [[nodiscard]] int whole(std::size_t word, std::string_view what) const;
    [[nodiscard]] double real(std::size_t word) const;

    /// Throw an `InputError` with the file's name and the line.
    [[noreturn]] void fail(std::string_view cause) const { fail_at(number_, cause); }
    [[noreturn]] void fail_at(int line, std::string_view cause) const;

private:
    std::string_view rest_;
    std::string_view name_;
    int number_ = 0;
    std::string_view line_;
    std::string keyword_;
    std::string_view value_;
    std::vector<std::string_view> words_;
};

}  // namespace lumr
