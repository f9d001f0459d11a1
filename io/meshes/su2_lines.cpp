#include <lumr/io/meshes/su2_lines.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <climits>

#include <lumr/core/error.hpp>
#include <lumr/io/files/words.hpp>

namespace lumr {
namespace {

/// Enough to recognise it by, and cut between characters.
std::string su2_excerpt(std::string_view text) {
    std::size_t length = std::min<std::size_t>(text.size(), 40);
    while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;
    return printable(text.substr(0, length));
}

}  // namespace

bool Su2Lines::next() {
    for (line_ = {}; line_.empty() && !rest_.empty(); ++number_) {
        const std::string_view whole_line = rest_.substr(0, rest_.find('\n'));
        rest_.remove_prefix(std::min(whole_line.size() + 1, rest_.size()));
        line_ = trimmed(whole_line.substr(0, whole_line.find('%')));
    }
    const std::size_t equals = line_.find('=');
    keyword_ = equals == std::string_view::npos ? "" : lower_case(trimmed(line_.substr(0, equals)));
    value_ = keyword_.empty() ? line_ : trimmed(line_.substr(equals + 1));
    words_.clear();
    for (std::string_view rest = value_; !rest.empty(); rest = trimmed(rest.substr(words_.back().size())))
        words_.push_back(rest.substr(0, rest.find_first_of(" \t")));
    return !line_.empty();
}

std::string Su2Lines::shown() const {
    return su2_excerpt(line_);
}

int Su2Lines::whole(std::size_t word, std::string_view what) const {
    if (word >= words_.size()) fail(fmt::format("{} is missing", what));
    const auto value = parse_number<int>(words_[word]);
    if (!value || *value < 0) {
        fail(fmt::format("{} must be a whole number from 0 to {}, not '{}'", what, INT_MAX, su2_excerpt(words_[word])));
    }
    return *value;
}

double Su2Lines::real(std::size_t word) const {
    const auto value = parse_datum(std::string(words_.at(word)));
    if (!value) fail(fmt::format("'{}' is not a finite number such as -1.5e3", su2_excerpt(words_[word])));
    return *value;
}

void Su2Lines::fail_at(int line, std::string_view cause) const {
    throw InputError(fmt::format("{}:{}: {}", name_, std::max(line, 1), cause));
}

}  // namespace lumr
