// NumPy's files. The input is all that follows their signature, and its length chooses the problem's dimension.
#include <lumr/io/arrays/npy_array.hpp>

#include "fuzz/placed_field.hpp"

void lumr::test::fuzz(std::string_view bytes) {
    check_field(std::string(npy_signature).append(bytes), {}, bytes.size() % 2 == 0 ? 2 : 3);
}
