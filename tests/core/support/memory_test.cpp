#include <lumr/core/parallel/memory_of_ranks.hpp>

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <numeric>

#include <lumr/core/algebra/fill_count.hpp>
#include <lumr/core/error.hpp>
#include <lumr/core/parallel/transport.hpp>

#include "support/scratch_folder.hpp"

namespace lumr {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

class ControlGroups : public testing::Test {
protected:
    void put(const std::string& name, const std::string& text) const {
        std::filesystem::create_directories((root / name).parent_path());
        root.write(name, text);
    }
    [[nodiscard]] std::vector<double> bytes() const {
        std::vector<double> found;
        for (const auto& limit : control_group_limits(root.path())) found.push_back(limit.bytes);
        return found;
    }

    test::ScratchFolder root;
};

TEST_F(ControlGroups, OfVersion2AreReadAllTheWayUp) {
    put("proc/self/mountinfo",
        "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n30 22 0:26 / /sys/fs/cgroup rw shared:9 - cgroup2 cgroup2 rw\n");
    put("proc/self/cgroup", "0::/slurm/job_7/step_0/task_1\n");
    put("sys/fs/cgroup/slurm/memory.max", "max\n");
    put("sys/fs/cgroup/slurm/job_7/memory.max", "4000000000\n");
    put("sys/fs/cgroup/slurm/job_8/memory.max", "1000\n");
    put("sys/fs/cgroup/slurm/job_7/step_0/task_1/memory.max", "3000000000\n");
    ASSERT_THAT(bytes(), ElementsAre(4e9, 3e9));
    const auto limits = control_group_limits(root.path());
    EXPECT_EQ(limits[0].holder, "control group /slurm/job_7");
    EXPECT_NE(limits[0].pool, limits[1].pool);

    put("proc/self/cgroup", "0::/slurm/job_7/step_0/task_2\n");
    EXPECT_EQ(control_group_limits(root.path()).at(0).pool, limits[0].pool);
}

TEST_F(ControlGroups, OfVersion1AreThoseOfTheMemoryController) {
    put("proc/self/mountinfo",
        "33 32 0:30 / /cg/cpu rw - cgroup cgroup rw,cpu\n36 32 0:33 / /cg/mem rw - cgroup cgroup rw,blkio,memory\n"
        "42 32 0:39 / /cg/unified rw - cgroup2 cgroup2 rw\n");
    put("proc/self/cgroup", "5:cpu:/other\n4:blkio,memory:/user.slice/a:b.scope\n0::/\n");
    put("cg/mem/other/memory.limit_in_bytes", "1000\n");
    put("cg/mem/user.slice/memory.limit_in_bytes", "2000000000\n");
    put("cg/mem/user.slice/a:b.scope/memory.limit_in_bytes", "5000000000\n");
    EXPECT_THAT(bytes(), ElementsAre(2e9, 5e9));
}

TEST_F(ControlGroups, OfAContainerStartAtItsMount) {
    put("proc/self/mountinfo", "36 32 0:33 /docker/abc /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n");
    put("sys/fs/cgroup/memory/memory.limit_in_bytes", "1000000000\n");
    put("proc/self/cgroup", "4:memory:/docker/abc\n");
    EXPECT_THAT(bytes(), ElementsAre(1e9));
    put("proc/self/cgroup", "4:memory:/docker/other\n");
    EXPECT_THAT(bytes(), ElementsAre());
}

TEST_F(ControlGroups, MayBeAbsent) {
    EXPECT_THAT(bytes(), ElementsAre());
}

/// The first of four ranks, of which `alike` say what it says, and the others nothing: they are on other machines.
class RanksOnOneMachine final : public Transport {
public:
    explicit RanksOnOneMachine(int alike) : alike_(alike) {}
    [[nodiscard]] int rank() const override { return 0; }
    [[nodiscard]] int size() const override { return 4; }
    [[nodiscard]] int cores() const override { return 1; }
    [[nodiscard]] std::unique_lock<std::recursive_mutex> claim() const override { return {}; }
    void sum(std::span<std::int64_t> /*values*/) const override {}
    [[nodiscard]] std::vector<std::byte> gather_all(std::span<const std::byte> mine) const override {
        std::vector<std::byte> all;
        for (int i = 0; i < alike_; ++i) all.insert(all.end(), mine.begin(), mine.end());
        return all;
    }
    [[nodiscard]] std::vector<std::vector<std::int64_t>> swap_lists(
        const std::vector<std::vector<std::int64_t>>& lists) const override {
        return lists;
    }
    void exchange(std::span<const Message> /*sends*/, std::span<const Message> /*receives*/,
                  const std::function<void()>& /*meanwhile*/) const override {}
    [[nodiscard]] std::unique_ptr<Operator> factor_together(
        int /*size*/, const std::vector<SparseMatrix::Entry>& /*entries*/) const override {
        return nullptr;
    }

private:
    int alike_;
};

TEST(MemoryGuard, HoldsEachLimitAgainstTheRanksThatShareIt) {
    const auto ask = [](int on_this_machine, double bytes) {
        require_memory_on(
            Communicator(std::make_shared<RanksOnOneMachine>(on_this_machine)), bytes, "it", "shrink it", [] {
                return std::vector<MemoryLimit>{{10e9, "the machine", 77}, {6e9, "the process", MemoryLimit::own}};
            });
    };
    EXPECT_NO_THROW(ask(2, 16e9));
    EXPECT_THAT([&] { ask(3, 16e9); },
                ThrowsMessage<ResourceError>(HasSubstr("3 of its 4 ranks, would need about 12 GB")));
    EXPECT_THAT([&] { ask(1, 28e9); }, ThrowsMessage<ResourceError>(HasSubstr("the limit of the process")));
}

TEST(FillCount, OfAnArrowIsNoneOrAllAsItsPointComesLastOrFirst) {
    constexpr int size = 9;
    std::vector<SparseMatrix::Entry> entries;
    for (int i = 0; i < size; ++i) entries.insert(entries.end(), {{i, i, 1}, {0, i, 1}, {i, 0, 1}});
    const SparseMatrix arrow(size, size, entries);
    std::vector<int> turns(size);
    std::iota(turns.begin(), turns.end(), 0);
    EXPECT_EQ(factor_entries(arrow, turns, 1000), size * size);
    EXPECT_LT(factor_entries(arrow, turns, 20), 20 + 2 * size);
    std::rotate(turns.begin(), turns.end() - 1, turns.end());
    EXPECT_EQ(factor_entries(arrow, turns, 1000), 3 * size - 2);
}

}  // namespace
}  // namespace lumr
