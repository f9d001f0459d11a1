#include <lumr/io/recording.hpp>

#include <gmock/gmock.h>
#include <hdf5.h>
#include <cmath>
#include <tuple>

#include <lumr/core/error.hpp>
#include <lumr/io/result_file.hpp>

#include "support/scratch_folder.hpp"

namespace lumr {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

Tessellation notched() {
    return Tessellation::from_map({0, 0.1, 1, 3}, {-1, 1}, "0.2\n100", {3, 2});
}

GridFunction state_at(const Tessellation& domain, double t) {
    return {domain, [t](double x, double y, double z) { return t * (1 + x) + 100 * y - 1e4 * z; }};
}

Output figures_at(double t) {
    return {.t = t, .probes = {t + 1, t + 2}, .outflow = {{"Wärme", t + 3}}, .min = -t, .max = t, .integral = 2 * t};
}

Report report_of(const std::vector<double>& outputs, double end) {
    Report report{.reason = StopReason::tolerance, .error_max = 1e-3, .max = end, .balance = Balance{1, 2, 3, 4}};
    report.evolution = {end, 40, 3, 7, {{0.5, 0, 0}, {1, 0.25, 0}}, {}, {5, 6, 7, 8}};
    for (const double t : outputs) report.evolution->times.push_back(figures_at(t));
    return report;
}

class Recorded : public testing::Test {
protected:
    test::ScratchFolder folder;
    std::filesystem::path path = folder / "run.h5";

    void record(const Tessellation& domain, const std::vector<double>& outputs, std::optional<double> end = {}) {
        Recording recording(path, domain, {"name", "text"});
        for (const double t : outputs) recording.add(t, state_at(domain, t));
        const double last = end ? *end : outputs.back();
        recording.finish({state_at(domain, last), report_of(outputs, last)});
    }

    static void expect_state(const Solution& found, const Tessellation& domain, double t) {
        ASSERT_TRUE(found.tessellation() == domain);
        EXPECT_EQ(found.report().evolution.value().t, t);
        const GridFunction expected = state_at(domain, t);
        for (const Index& place : domain.places())
            ASSERT_TRUE(std::ranges::equal(found.values_at(place), expected.values_at(place)));
    }

    /// Records three times, and then puts other numbers, or with no shape nothing, in the place of a dataset.
    void expect_refusal_with(const char* name, const std::vector<hsize_t>& shape, const std::vector<double>& numbers,
                             const std::string& cause) {
        record(notched(), {1, 2, 3});
        const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
        H5Ldelete(file, name, H5P_DEFAULT);
        if (!shape.empty()) {
            const hid_t space = H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr);
            const hid_t dataset =
                H5Dcreate2(file, name, H5T_NATIVE_DOUBLE, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
            if (!numbers.empty()) H5Dwrite(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, numbers.data());
            H5Dclose(dataset);
            H5Sclose(space);
        }
        H5Fclose(file);
        EXPECT_THAT([&] { static_cast<void>(load(path)); }, ThrowsMessage<InputError>(HasSubstr(cause)));
    }
};

TEST_F(Recorded, GivesBackEveryTimeInAnyDimension) {
    const std::vector times{-1.0, 0.0, 2.5};
    const Tessellation several_slabs = Tessellation::uniform({0, 1}, {0, 1}, 3, 130);
    for (const Tessellation& domain : {Tessellation::uniform({0, 1}, 1, 2), notched(), several_slabs,
                                       Tessellation::uniform({0, 1}, {0, 2}, {0, 3}, {3, 1, 2}, {2, 3, 4})}) {
        record(domain, times);
        EXPECT_EQ(stored_times(path), times);
        for (const double t : times) expect_state(load(path, t).solution, domain, t);
        expect_state(load(path).solution, domain, times.back());
        EXPECT_EQ(load(path).problem.text, "text");
    }
}

TEST_F(Recorded, GivesBackTheWholeReport) {
    record(notched(), {1, 2});
    const Report report = load(path).solution.report();
    const Evolution& run = report.evolution.value();
    EXPECT_EQ(std::tie(run.steps, run.rejected_steps, run.set_ups), std::tuple(40, 3, 7));
    EXPECT_EQ(run.probes, report_of({}, 0).evolution->probes);
    EXPECT_EQ(std::tie(report.balance.value().stored, run.totals.sources, run.totals.stored), std::tuple(4, 5, 8));
    const auto fields = [](const Output& o) {
        return std::tuple(o.t, o.probes, o.outflow.at(0).name, o.outflow.at(0).value, o.min, o.max, o.integral);
    };
    ASSERT_EQ(run.times.size(), 2);
    for (const int k : {0, 1}) EXPECT_EQ(fields(run.times[k]), fields(figures_at(k + 1)));
}

TEST_F(Recorded, AtAnEarlierTimeHasNoFigureOfTheEnd) {
    record(notched(), {1, 2});
    const Report report = load(path, 1).solution.report();
    EXPECT_EQ(std::tie(report.min, report.max, report.integral, report.outflow.at(0).value), std::tuple(-1, 1, 2, 4));
    EXPECT_FALSE(report.balance || report.error_max);
    EXPECT_EQ(report.evolution->times.size(), 2);
}

TEST_F(Recorded, ThatStoppedEarlyEndsWithTheStateReached) {
    record(notched(), {1, 2}, 2.25);
    EXPECT_THAT(stored_times(path), testing::ElementsAre(1, 2, 2.25));
    expect_state(load(path).solution, notched(), 2.25);
    record(notched(), {}, 0.5);
    expect_state(load(path).solution, notched(), 0.5);
}

TEST_F(Recorded, FindsATimeThroughRoundingAndListsThemForAnyOther) {
    const auto refusal_at = [&](double t, const std::string& cause) {
        EXPECT_THAT([&] { static_cast<void>(load(path, t)); }, ThrowsMessage<InputError>(HasSubstr(cause)));
    };
    record(notched(), {1e-9, 3 * 0.1, 1 / 3.0, 1e9});
    expect_state(load(path, 0.3).solution, notched(), 3 * 0.1);
    expect_state(load(path, 0.3333333333333).solution, notched(), 1 / 3.0);
    for (const double t : {2e-9, 0.31, 1e9 + 1, std::nan("")})
        refusal_at(t, "it holds 1e-09, 0.3, 0.3333333333333, 1000000000");

    std::vector<double> many;
    for (int t = 1; t <= 100; ++t) many.push_back(t);
    record(notched(), many);
    refusal_at(50.2, "100 times from 1 to 100, among them 40, 41");
    refusal_at(500, "99, 100");

    save(path, {state_at(notched(), 0), Report{}});
    EXPECT_TRUE(stored_times(path).empty());
    refusal_at(0, "holds a steady solution");
}

TEST_F(Recorded, IsWhatSaveMakesOfATransientSolution) {
    save(path, {state_at(notched(), 2), report_of({1, 2}, 2)});
    EXPECT_THAT(stored_times(path), testing::ElementsAre(2));
    expect_state(load(path).solution, notched(), 2);
}

TEST_F(Recorded, ReplacesAFileOnlyWhenFinished) {
    folder.write("run.h5", "earlier");
    {
        Recording recording(path, notched());
        recording.add(1, state_at(notched(), 1));
        EXPECT_THROW(recording.reserve(std::size_t{1} << 62), ResourceError);
    }
    EXPECT_EQ(folder.read("run.h5"), "earlier");
    EXPECT_THAT(folder.names(), testing::ElementsAre("run.h5"));
}

TEST_F(Recorded, GivesBackTheSpaceThatItDidNotUse) {
    Recording recording(path, notched());
    recording.reserve(1000);
    recording.finish({state_at(notched(), 1), report_of({1}, 1)});
    EXPECT_LT(std::filesystem::file_size(path), 100'000);
}

TEST_F(Recorded, RefusesAWrongCallAndGoesOn) {
    const Tessellation domain = notched();
    Recording recording(path, domain);
    recording.add(1, state_at(domain, 1));
    for (const double t : {1.0, 0.5, std::nan("")}) EXPECT_THROW(recording.add(t, state_at(domain, 1)), InputError);
    EXPECT_THROW(recording.add(2, state_at(domain.capped(0), 2)), InputError);
    EXPECT_THROW(recording.finish({state_at(domain, 1), Report{}}), InputError);
    recording.finish({state_at(domain, 2), report_of({1, 2}, 2)});
    EXPECT_THROW(recording.add(3, state_at(domain, 3)), InputError);
    expect_state(load(path).solution, domain, 2);
}

TEST_F(Recorded, WhoseTimesDoNotAgreeIsRefused) {
    expect_refusal_with("tiles/times", {3}, {2, 1, 3}, "must be finite and increase");
    expect_refusal_with("tiles/times", {3}, {std::nan(""), 2, 3}, "must be finite and increase");
    expect_refusal_with("tiles/times", {3}, {1, 2, 4}, "does not end at /report/t");
    expect_refusal_with("tiles/times", {0}, {}, "does not end at /report/t");
    expect_refusal_with("tiles/times", {2}, {1, 3}, "points at 2 times");
    expect_refusal_with("tiles/times", {}, {}, "/tiles/times is missing");
    expect_refusal_with("report/times/t", {1ULL << 40}, {}, "/report/times/t claims");
    expect_refusal_with("report/times/probes/values", {3, 1}, {1, 2, 3}, "has the shape (3, 1), not (3, 2)");
    expect_refusal_with("report/times/probes/points", {1ULL << 40, 0}, {}, "/report/times/probes/points has the shape");
}

}  // namespace
}  // namespace lumr
