#include <lumr/io/files/descriptor.hpp>

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>
#include <cerrno>
#include <string>
#include <vector>

namespace lumr {
namespace {

/// Empty if there is no such folder.
std::filesystem::path real_folder_of(const std::filesystem::path& path) {
    std::error_code missing;
    return std::filesystem::canonical(std::filesystem::absolute(path, missing).parent_path(), missing);
}

bool lies_in(const std::filesystem::path& path, const std::filesystem::path& folder) {
    return path.string().starts_with(folder.string() + '/');
}

}  // namespace

bool names_descriptor(const std::filesystem::path& path) {
    const auto folder = real_folder_of(path);
    return path.has_filename() && folder.filename() == "fd" && lies_in(folder, "/proc");
}

int share_descriptor(const std::filesystem::path& path) {
    // The entry's own permissions tell how the descriptor was opened.
    if (struct stat entry{}; ::lstat(path.c_str(), &entry) != 0 || (entry.st_mode & S_IWUSR) == 0) {
        errno = EBADF;
        return -1;
    }
    // A duplicate shares the position in the file, so that what is printed later comes after. Another process's
    // descriptor can only be opened anew.
    if (lies_in(real_folder_of(path), real_folder_of("/proc/self/fd")))
        return ::fcntl(std::stoi(path.filename()), F_DUPFD_CLOEXEC, 0);
    return ::open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC | O_NOCTTY);
}

bool copy_to_descriptor(int from, int to) {
    constexpr std::size_t bytes_at_once = 1 << 16;
    std::vector<char> buffer(bytes_at_once);
    for (off_t done = 0;;) {
        const ssize_t count = ::pread(from, buffer.data(), buffer.size(), done);
        if (count <= 0) return count == 0;
        if (const ssize_t written = ::write(to, buffer.data(), count); written >= 0) {
            done += written;
        } else if (errno == EAGAIN) {  // A full pipe that its owner has set not to block.
            pollfd room{.fd = to, .events = POLLOUT, .revents = 0};
            ::poll(&room, 1, -1);
        } else if (errno != EINTR) {
            return false;
        }
    }
}

}  // namespace lumr
