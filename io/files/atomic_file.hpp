// A file that appears whole or not at all.
#pragma once

#include <sys/types.h>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>

namespace lumr {

/// An empty file beside the destination, to be written and then renamed over it. Until `commit` an existing file is
/// untouched, and without `commit` nothing is left behind. Every failure is a `ResourceError` that names the cause.
/// If the destination stands for a descriptor, as /dev/stdout does, the file is a temporary one that is copied there.
class AtomicFile {
public:
    explicit AtomicFile(std::filesystem::path destination);
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;
    ~AtomicFile();

    /// Where to write.
    [[nodiscard]] const std::filesystem::path& path() const { return aside_; }

    /// Grows the file to `bytes` and claims the disk space, so that writes within it cannot run out. Where the file
    /// system has to do that block by block, it saves time to say how much is `claimed` already.
    void reserve(std::uint64_t bytes, std::uint64_t claimed = 0);
    /// Gives back whatever lies beyond `bytes`.
    void truncate(std::uint64_t bytes);
    /// Puts the content on the disk, then in the destination's place, under the old file's owner where that is allowed.
    void commit();

    /// Throws the error of a write to this file.
    [[noreturn]] void fail(std::string_view cause) const;

private:
    struct Owner {
        uid_t user;
        gid_t group;
    };

    void check(bool succeeded) const;
    void start_beside_target();
    void start_for_descriptor();
    /// Makes the file under a name that is not taken; false and `errno` if it cannot.
    bool create_in(const std::filesystem::path& folder, mode_t permissions);

    std::filesystem::path destination_;  ///< As the user gave it.
    std::filesystem::path target_;       ///< With symbolic links followed.
    std::filesystem::path aside_;
    int descriptor_ = -1;
    int stream_ = -1;             ///< The descriptor that the destination stands for, if any.
    std::optional<Owner> owner_;  ///< Of the file that is replaced.
    bool moved_ = false;          ///< Whether the file has lost the name `aside_`.
};

/// A file of text, through an `AtomicFile`.
void write_whole(const std::filesystem::path& path, std::string_view content);

/// Whether writing to `destination` would take the name from the file that `descriptor` has open.
bool would_replace(const std::filesystem::path& destination, int descriptor);

/// Throws now what writing to `destination` would throw later, short of a full disk.
void check_writable(const std::filesystem::path& destination);

/// Removes what every living `AtomicFile` has written, for a program that a signal is about to end. Safe in a signal
/// handler that runs on the thread that writes the files.
void remove_unfinished_files() noexcept;

}  // namespace lumr
