#include <lumr/io/files/suggestion.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>
#include <cctype>

namespace lumr {
namespace {

bool same_letter(unsigned char a, unsigned char b) {
    return std::tolower(a) == std::tolower(b);
}

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`, ignoring case.
std::size_t typing_errors(std::string_view a, std::string_view b) {
    std::vector errors(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
    for (std::size_t i = 0; i <= a.size(); ++i) {
        for (std::size_t j = 0; j <= b.size(); ++j) {
            if (i == 0 || j == 0) {
                errors[i][j] = i + j;
                continue;
            }
            const std::size_t replaced = errors[i - 1][j - 1] + (same_letter(a[i - 1], b[j - 1]) ? 0 : 1);
            errors[i][j] = std::min({replaced, errors[i - 1][j] + 1, errors[i][j - 1] + 1});
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) && same_letter(a[i - 2], b[j - 1])) {
                errors[i][j] = std::min(errors[i][j], errors[i - 2][j - 2] + 1);
            }
        }
    }
    return errors[a.size()][b.size()];
}

}  // namespace

std::string suggestion(std::string_view name, const std::vector<std::string_view>& known) {
    std::string_view nearest;
    std::size_t fewest = (name.size() + 1) / 3 + 1;  // About one error in three letters is still a slip.
    for (const auto candidate : known) {
        const bool abbreviated = name.size() >= 3 && candidate.starts_with(name);
        const std::size_t errors = abbreviated ? 1 : typing_errors(name, candidate);
        if (errors < fewest) {
            fewest = errors;
            nearest = candidate;
        }
    }
    if (!nearest.empty()) return fmt::format("did you mean '{}'?", nearest);
    return fmt::format("use one of {}", fmt::join(known, ", "));
}

}  // namespace lumr
