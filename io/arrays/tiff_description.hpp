// What ImageJ, tifffile and OME-TIFF say in words about the pages of a TIFF file. Its tags cannot tell layers from
// channels or times.
#pragma once

#include <cstddef>
#include <string_view>

namespace lumr {

/// Throws `InputError` if the description says that these pages are not one whole stack. Any other text passes.
void check_tiff_description(std::string_view description, std::size_t pages, std::size_t numbers_on_page);

}  // namespace lumr
