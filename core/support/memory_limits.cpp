#include <lumr/core/support/memory_limits.hpp>

#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>
#include <algorithm>
#include <fstream>
#include <limits>
#include <optional>
#include <sstream>

namespace lumr {
namespace {

std::uint64_t pool_on_this_machine(std::string_view name) {
    utsname system{};
    ::uname(&system);
    return std::hash<std::string>{}(fmt::format("{} {}", static_cast<const char*>(system.nodename), name));
}

/// By the inode, since a container sees its own group under the same path as every other container does.
std::uint64_t pool_of_group(const std::filesystem::path& folder) {
    struct stat status {};
    ::stat(folder.c_str(), &status);
    return pool_on_this_machine(fmt::format("{} {}", status.st_dev, status.st_ino));
}

bool lists_memory(const std::string& with_commas) {
    return ("," + with_commas + ",").find(",memory,") != std::string::npos;
}

/// From lines such as "0::/path" in version 2, and "4:memory:/path" in version 1.
std::optional<std::filesystem::path> own_group(const std::filesystem::path& root, bool version_2) {
    std::ifstream groups(root / "proc/self/cgroup");
    std::string number;
    std::string controllers;
    std::string path;
    while (std::getline(groups, number, ':') && std::getline(groups, controllers, ':') && std::getline(groups, path)) {
        if (version_2 ? controllers.empty() : lists_memory(controllers)) return path;
    }
    return std::nullopt;
}

struct GroupMount {
    std::filesystem::path top_group;  ///< In a container, the groups above this one are out of sight.
    std::filesystem::path folder;
    bool version_2;
};

/// From lines such as "36 32 0:33 /top/group /folder rw shared:9 - cgroup cgroup rw,memory".
std::vector<GroupMount> memory_group_mounts(const std::filesystem::path& root) {
    std::vector<GroupMount> found;
    std::ifstream mounts(root / "proc/self/mountinfo");
    for (std::string line; std::getline(mounts, line);) {
        std::istringstream words(line);
        std::string skipped;
        std::string top_group;
        std::string folder;
        words >> skipped >> skipped >> skipped >> top_group >> folder;
        while (words >> skipped && skipped != "-") {
        }
        std::string type;
        std::string options;
        words >> type >> skipped >> options;
        if (type == "cgroup2" || (type == "cgroup" && lists_memory(options)))
            found.push_back({top_group, root / std::filesystem::path(folder).relative_path(), type == "cgroup2"});
    }
    return found;
}

/// None for "max", and for a group without the memory controller.
std::optional<double> limit_of_group(const std::filesystem::path& folder, bool version_2) {
    double bytes = 0;
    if (std::ifstream(folder / (version_2 ? "memory.max" : "memory.limit_in_bytes")) >> bytes) return bytes;
    return std::nullopt;
}

}  // namespace

std::vector<MemoryLimit> control_group_limits(const std::filesystem::path& root) {
    std::vector<MemoryLimit> limits;
    for (const GroupMount& mount : memory_group_mounts(root)) {
        const auto own = own_group(root, mount.version_2);
        if (!own) continue;
        const auto below_top = own->lexically_relative(mount.top_group);
        if (below_top.empty() || *below_top.begin() == "..") continue;  // This mount shows other groups.

        auto group = mount.top_group;
        auto folder = mount.folder;
        const auto read = [&] {
            if (const auto bytes = limit_of_group(folder, mount.version_2))
                limits.push_back({*bytes, "control group " + group.string(), pool_of_group(folder)});
        };
        read();
        if (below_top == ".") continue;
        for (const auto& name : below_top) {
            group /= name;
            folder /= name;
            read();
        }
    }
    return limits;
}

double address_space_limit() noexcept {
    double limit = std::numeric_limits<double>::infinity();
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
        rlimit own{};
        if (::getrlimit(resource, &own) == 0 && own.rlim_cur != RLIM_INFINITY)
            limit = std::min(limit, static_cast<double>(own.rlim_cur));
    }
    return limit;
}

std::vector<MemoryLimit> memory_limits() {
    auto limits = control_group_limits("/");
    const double installed =
        static_cast<double>(::sysconf(_SC_PHYS_PAGES)) * static_cast<double>(::sysconf(_SC_PAGE_SIZE));
    limits.push_back({installed, "this machine", pool_on_this_machine("memory")});
    limits.push_back({address_space_limit(), "ulimit -v or -d", MemoryLimit::own});
    return limits;
}

}  // namespace lumr
