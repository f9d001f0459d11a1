#include <lumr/io/files/atomic_file.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>
#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <fstream>
#include <system_error>
#include <utility>

#include <lumr/core/error.hpp>
#include <lumr/io/files/descriptor.hpp>

namespace lumr {
namespace {

/// The paths of the files being written, in a form that a signal handler may read. Files beyond these go unlisted.
std::array<std::atomic<const char*>, 64> unfinished;

void replace_unfinished(const char* from, const char* to) {
    for (auto& entry : unfinished) {
        if (const char* expected = from; entry.compare_exchange_strong(expected, to)) return;
    }
}

/// Renaming over a symbolic link would replace the link, where the user means the file behind it. A descriptor
/// looks like a link too, but is not followed.
std::filesystem::path behind_links(std::filesystem::path path) {
    constexpr int max_links = 40;
    for (int link = 0; link < max_links && !names_descriptor(path); ++link) {
        std::error_code not_a_link;
        const auto next = std::filesystem::read_symlink(path, not_a_link);
        if (not_a_link) break;
        path = path.parent_path() / next;
    }
    return path;
}

}  // namespace

AtomicFile::AtomicFile(std::filesystem::path destination)
    : destination_(std::move(destination)), target_(behind_links(destination_)) {
    if (names_descriptor(target_)) {
        start_for_descriptor();
    } else {
        start_beside_target();
    }
}

void AtomicFile::start_beside_target() {
    struct stat existing {};
    const bool exists = ::stat(destination_.c_str(), &existing) == 0;
    check(exists || errno == ENOENT);
    if (exists && S_ISDIR(existing.st_mode)) fail("it is a folder; name a file in it");
    if (exists && !S_ISREG(existing.st_mode)) fail("it is not an ordinary file");
    if (!target_.has_filename()) fail("the path has no file name");
    if (exists) check(::access(target_.c_str(), W_OK) == 0);

    const bool created = create_in(target_.parent_path(), 0666);
    if (!created && errno == ENOENT) fail("its folder does not exist");
    check(created);
    if (!exists) return;
    // A private file stays private. File systems without permissions refuse this, harmlessly.
    ::fchmod(descriptor_, existing.st_mode & 0777);
    owner_ = {existing.st_uid, existing.st_gid};
}

void AtomicFile::start_for_descriptor() {
    stream_ = share_descriptor(target_);
    if (stream_ < 0 && errno == EBADF) fail("that descriptor is not open for writing");
    check(stream_ >= 0);
    std::error_code error;
    const auto folder = std::filesystem::temp_directory_path(error);
    if (!error && create_in(folder, 0600)) return;
    ::close(stream_);
    fail("it needs a temporary file; set TMPDIR to a folder that can be written");
}

bool AtomicFile::create_in(const std::filesystem::path& folder, mode_t permissions) {
    for (int attempt = 0;; ++attempt) {
        aside_ = folder / fmt::format(".lumr-{}-{}.part", ::getpid(), attempt);
        // Listed first, so that the file never exists unlisted.
        replace_unfinished(nullptr, aside_.c_str());
        descriptor_ = ::open(aside_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, permissions);
        if (descriptor_ >= 0) return true;
        replace_unfinished(aside_.c_str(), nullptr);
        if (errno != EEXIST) return false;
    }
}

AtomicFile::~AtomicFile() {
    ::close(descriptor_);
    if (stream_ >= 0) ::close(stream_);
    if (!moved_) ::unlink(aside_.c_str());
    replace_unfinished(aside_.c_str(), nullptr);
}

void AtomicFile::reserve(std::uint64_t bytes, std::uint64_t claimed) {
    errno = ::posix_fallocate(descriptor_, static_cast<off_t>(claimed), static_cast<off_t>(bytes - claimed));
    check(errno == 0);
}

void AtomicFile::truncate(std::uint64_t bytes) {
    struct stat now {};
    check(::fstat(descriptor_, &now) == 0);
    check(::ftruncate(descriptor_, std::min(now.st_size, static_cast<off_t>(bytes))) == 0);
}

void AtomicFile::commit() {
    if (stream_ >= 0) {
        // The name goes first, since a reader that leaves early ends the program with SIGPIPE.
        moved_ = ::unlink(aside_.c_str()) == 0;
        return check(copy_to_descriptor(descriptor_, stream_));
    }
    // Only root may give a file away, but any member of its group may keep the group.
    if (owner_ && ::fchown(descriptor_, owner_->user, owner_->group) != 0) {
        [[maybe_unused]] const int refused = ::fchown(descriptor_, ::geteuid(), owner_->group);
    }
    check(::fsync(descriptor_) == 0);
    check(::rename(aside_.c_str(), target_.c_str()) == 0);
    moved_ = true;
}

void AtomicFile::fail(std::string_view cause) const {
    throw ResourceError(fmt::format("cannot write {}: {}", destination_.string(), cause));
}

void AtomicFile::check(bool succeeded) const {
    if (!succeeded) fail(std::generic_category().message(errno));
}

void write_whole(const std::filesystem::path& path, std::string_view content) {
    AtomicFile file(path);
    std::ofstream stream(file.path(), std::ios::binary);
    stream << content;
    stream.close();
    if (!stream) file.fail(std::generic_category().message(errno));
    file.commit();
}

bool would_replace(const std::filesystem::path& destination, int descriptor) {
    struct stat named {};
    struct stat opened {};
    return !names_descriptor(behind_links(destination)) && ::stat(destination.c_str(), &named) == 0 &&
           ::fstat(descriptor, &opened) == 0 && S_ISREG(named.st_mode) && named.st_dev == opened.st_dev &&
           named.st_ino == opened.st_ino;
}

void check_writable(const std::filesystem::path& destination) {
    const AtomicFile trial(destination);
}

void remove_unfinished_files() noexcept {
    for (const auto& entry : unfinished) {
        if (const char* path = entry.load()) ::unlink(path);
    }
}

}  // namespace lumr
