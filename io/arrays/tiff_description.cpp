#include <lumr/io/arrays/tiff_description.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <vector>

#include <lumr/core/error.hpp>
#include <lumr/io/files/words.hpp>

namespace lumr {
namespace {

struct DescribedStack {
    std::size_t images = 0;   ///< That the file must hold at least.
    std::size_t longest = 1;  ///< Of the axes along which they are stacked.
};

/// Empty if there is no `start`.
std::string_view text_between(std::string_view text, std::string_view start, char end) {
    const std::size_t at = text.find(start);
    if (at == std::string_view::npos) return {};
    text.remove_prefix(at + start.size());
    return text.substr(0, text.find(end));
}

/// The largest of the counts that follow these keys.
std::size_t largest_count(std::string_view text, std::initializer_list<std::string_view> keys, char end) {
    std::size_t largest = 1;
    for (const std::string_view key : keys)
        largest = std::max(largest, parse_number<std::size_t>(text_between(text, key, end)).value_or(1));
    return largest;
}

/// tifffile gives the shape of the array, whose last axes make a page.
DescribedStack stack_of_shape(std::string_view shape, std::size_t numbers_on_page) {
    const std::vector<std::size_t> counts = parse_numbers<std::size_t>(shape, ",");
    DescribedStack stack{.images = 1};
    std::size_t within_page = 1;
    for (auto count = counts.rbegin(); count != counts.rend(); ++count) {
        if (within_page < numbers_on_page) {
            within_page *= *count;
        } else {
            stack = {stack.images * *count, std::max(stack.longest, *count)};
        }
    }
    return stack;
}

DescribedStack stack_described_by(std::string_view text, std::size_t numbers_on_page) {
    if (text.starts_with("ImageJ="))
        return {largest_count(text, {"\nimages="}, '\n'),
                largest_count(text, {"\nchannels=", "\nslices=", "\nframes="}, '\n')};
    if (text.starts_with('{')) return stack_of_shape(text_between(text, "\"shape\": [", ']'), numbers_on_page);
    // The other images of an OME-TIFF may be in other files.
    if (text.find("<OME") != std::string_view::npos)
        return {.longest = largest_count(text, {" SizeC=\"", " SizeZ=\"", " SizeT=\""}, '"')};
    return {};
}

}  // namespace

void check_tiff_description(std::string_view description, std::size_t pages, std::size_t numbers_on_page) {
    const auto [images, longest] = stack_described_by(description, numbers_on_page);
    if (images > pages)
        throw InputError(fmt::format("it has {} images in {} pages; save it with a page for each", images, pages));
    if (longest > 1 && longest < pages)
        throw InputError("it is a hyperstack of several channels or times; save one of them");
}

}  // namespace lumr
