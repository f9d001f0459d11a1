// When `malloc` fails, SuperLU prints, and then either exits or returns without freeing anything. All its memory comes
// through `superlu_malloc`, so lumr defines that function itself. Outside a `SuperLuMemory` it is plain `malloc`, as in
// SuperLU, so a program's own calls to SuperLU see no change.
#pragma once

#include <array>
#include <cstddef>
#include <exception>

namespace lumr {

/// While it lives, SuperLU on this thread throws `std::bad_alloc` where it cannot have memory. If an exception ends
/// its life, it frees what SuperLU has taken since.
class SuperLuMemory {
public:
    SuperLuMemory();
    SuperLuMemory(const SuperLuMemory&) = delete;
    SuperLuMemory& operator=(const SuperLuMemory&) = delete;
    ~SuperLuMemory();

    static void* take(std::size_t bytes);
    static void give_back(void* block);

private:
    static constexpr std::size_t most_blocks = 64;  ///< A factorisation holds about 25. Any beyond these go unlisted.

    void replace(const void* from, void* to);

    std::array<void*, most_blocks> blocks_{};
    int exceptions_before_ = std::uncaught_exceptions();
};

}  // namespace lumr
