// TIFF images and stacks, whole.
#include <lumr/io/arrays/tiff_stack.hpp>

#include "fuzz/placed_field.hpp"

void lumr::test::fuzz(std::string_view bytes) {
    if (is_tiff(bytes)) check_field(bytes, {}, 3);
}
