#include <lumr/io/files/atomic_file.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <gtest/gtest.h>
#include <sys/stat.h>
#include <unistd.h>
#include <array>
#include <thread>

#include <lumr/core/error.hpp>

#include "support/scratch_folder.hpp"

namespace lumr {
namespace {

TEST(OutputToADescriptor, ComesBetweenWhatIsWrittenBeforeAndAfter) {
    const test::ScratchFolder folder;
    for (const int append : {0, O_APPEND}) {
        const int log = ::open((folder / "log").c_str(), O_WRONLY | O_CREAT | O_TRUNC | append, 0600);
        const auto link = folder / fmt::format("link{}", append);
        std::filesystem::create_symlink(fmt::format("/dev/fd/{}", log), link);
        ASSERT_EQ(::write(log, "<", 1), 1);
        check_writable(link);
        write_whole(link, "a");
        write_whole(fmt::format("/dev/fd/{}", log), "b");
        write_whole(fmt::format("/proc/self/fd/{}", log), "c");
        write_whole(fmt::format("/proc/thread-self/fd/{}", log), "d");
        ASSERT_EQ(::write(log, ">", 1), 1);
        ::close(log);
        EXPECT_EQ(folder.read("log"), "<abcd>");
    }
}

TEST(OutputToADescriptor, WaitsForAFullPipe) {
    std::array<int, 2> ends{};
    ASSERT_EQ(::pipe(ends.data()), 0);
    ::fcntl(ends[1], F_SETFL, O_NONBLOCK);
    const std::string sent(1'000'000, 'x');
    std::size_t received = 0;
    std::jthread reader([&] {
        std::array<char, 512> part{};
        for (ssize_t count = 0; (count = ::read(ends[0], part.data(), part.size())) > 0;) received += count;
    });
    EXPECT_NO_THROW(write_whole(fmt::format("/dev/fd/{}", ends[1]), sent));
    ::close(ends[1]);
    reader.join();
    ::close(ends[0]);
    EXPECT_EQ(received, sent.size());
}

TEST(OutputToADescriptor, IsRefusedUnlessThatIsOpenForWriting) {
    const test::ScratchFolder folder;
    folder.write("input", "data");
    const int input = ::open((folder / "input").c_str(), O_RDONLY);
    EXPECT_THROW(check_writable(fmt::format("/dev/fd/{}", input)), ResourceError);
    ::close(input);
    EXPECT_THROW(check_writable(fmt::format("/dev/fd/{}", input)), ResourceError);
}

TEST(ReplacedFile, KeepsItsOwnerAndGroup) {
    const test::ScratchFolder folder;
    folder.write("u.csv", "old");
    if (::chown((folder / "u.csv").c_str(), 1234, 5678) != 0) GTEST_SKIP() << "only root may give a file away";
    write_whole(folder / "u.csv", "new");
    struct stat status {};
    ASSERT_EQ(::stat((folder / "u.csv").c_str(), &status), 0);
    EXPECT_EQ(status.st_uid, 1234U);
    EXPECT_EQ(status.st_gid, 5678U);
    EXPECT_EQ(folder.read("u.csv"), "new");
}

}  // namespace
}  // namespace lumr
