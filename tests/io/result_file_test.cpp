#include <lumr/io/result_file.hpp>

#include <gtest/gtest.h>
#include <hdf5.h>
#include <cmath>
#include <limits>
#include <tuple>

#include <lumr/core/error.hpp>
#include <lumr/io/files/hdf5_file.hpp>

#include "support/scratch_folder.hpp"

namespace lumr {
namespace {

double height(double x, double y, double z) {
    return x + 100 * y - 1e4 * z;
}

Solution sampled(const Tessellation& tessellation) {
    Report report;
    report.reason = StopReason::tolerance;
    return {GridFunction(tessellation, height), report};
}

/// Uneven tile lines, a hole, three levels, and nothing the same in x and y.
Solution awkward() {
    return sampled(Tessellation::from_map({0, 0.1, 1, 3}, {-1, 1}, "0.2\n100", {3, 2}));
}

Solution awkward_rod() {
    return sampled(Tessellation::from_maps({{0, 0.1, 1, 3, 4}}, {"0.21"}, 3));
}

Solution awkward_block() {
    return sampled(Tessellation::from_maps({{0, 0.1, 1, 3}, {-1, 1}, {2, 5}}, {"0.1", "10."}, {3, 2, 4}));
}

void expect_same_values(const Solution& a, const Solution& b) {
    ASSERT_TRUE(a.tessellation() == b.tessellation());
    for (const Index& place : a.places()) ASSERT_TRUE(std::ranges::equal(a.values_at(place), b.values_at(place)));
}

class ResultFile : public testing::Test {
protected:
    test::ScratchFolder folder;
    std::filesystem::path path = folder / "result.h5";

    /// Saves a sound file, then puts another dataset in the place of one. Without `data` it is never written.
    void save_with(const char* name, hid_t type, const std::vector<hsize_t>& shape, const void* data,
                   const Solution& sound = awkward()) {
        save(path, sound);
        const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
        H5Ldelete(file, name, H5P_DEFAULT);
        const hid_t space = H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr);
        const hid_t dataset = H5Dcreate2(file, name, type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
        if (data != nullptr) H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data);
        H5Dclose(dataset);
        H5Sclose(space);
        H5Fclose(file);
    }

    void expect_refusal(const std::string& cause) {
        try {
            static_cast<void>(load(path));
            ADD_FAILURE() << "loaded, though it should fail with: " << cause;
        } catch (const InputError& error) {
            EXPECT_NE(std::string(error.what()).find(cause), std::string::npos) << error.what();
        }
    }
};

TEST_F(ResultFile, GivesBackTheValuesTheProblemAndTheReport) {
    Solution solution = awkward();
    solution.report() = {.method = "m",
                         .scheme = "s",
                         .reason = StopReason::stagnation,
                         .unknowns = 1LL << 40,
                         .iterations = 2,
                         .residual = 0.25,
                         .history = {1, 0.5, 0.3},
                         .error_max = 1e-3,
                         .min = -1,
                         .max = 4,
                         .integral = 5,
                         .outflow = {{"Wärme", 6}, {"a/b", -7}},
                         .balance = Balance{14, 15, 16},
                         .notes = {"zero mean"},
                         .warnings = {"one", ""},
                         .seconds = {8, 9, 10, 11},
                         .threads = 12,
                         .ranks = 13,
                         .imbalance = 1.5,
                         .simd = "wide"};
    const Provenance problem{"wall.toml", "title = \"Wärme\"\n", {"domain.cells=[3, 2]", "equation.k=2"}};
    save(path, solution, problem);

    const StoredResult stored = load(path);
    expect_same_values(stored.solution, solution);
    EXPECT_TRUE(stored.problem == problem);
    const auto fields = [](const Report& r) {
        return std::tie(r.method, r.scheme, r.reason, r.unknowns, r.iterations, r.residual, r.history, r.error_max,
                        r.min, r.max, r.integral, r.outflow.at(0).name, r.outflow.at(0).value, r.outflow.at(1).name,
                        r.outflow.at(1).value, r.warnings, r.seconds.assemble, r.seconds.setup, r.seconds.solve,
                        r.seconds.output, r.threads, r.ranks, r.simd, r.notes, r.imbalance, r.balance.value().sources,
                        r.balance.value().outflow, r.balance.value().absorbed);
    };
    EXPECT_TRUE(fields(stored.solution.report()) == fields(solution.report()));
}

TEST_F(ResultFile, KeepsWhatIsAbsentAbsent) {
    save(path, awkward());
    const StoredResult stored = load(path);
    EXPECT_TRUE(stored.problem == Provenance{});
    EXPECT_FALSE(stored.solution.report().error_max);
    EXPECT_FALSE(stored.solution.report().balance);
    EXPECT_TRUE(stored.solution.report().history.empty());
}

TEST_F(ResultFile, HoldsVeryManyTiles) {
    const Solution solution = sampled(Tessellation::uniform({0, 1}, {0, 1}, 256, 2));
    save(path, solution);
    expect_same_values(load(path).solution, solution);
}

TEST_F(ResultFile, CanBeReadByTheDocumentedLayoutAlone) {
    save(path, awkward());
    const hdf5::File file(path, hdf5::File::Mode::read);
    const auto index = file.read<std::int64_t>("tiles/index", {5, 6});
    const auto bounds = file.read<double>("tiles/bounds", {5, 4});
    const auto values = file.read<double>("tiles/values");
    EXPECT_EQ(file.read<int>("tessellation/levels", {2, 3}), (std::vector{1, 0, 0, 0, -1, 2}));
    for (std::size_t tile = 0; tile < 5; ++tile) {
        const auto [nx, ny, start] = std::tie(index[6 * tile + 3], index[6 * tile + 4], index[6 * tile + 5]);
        const double* box = &bounds[4 * tile];
        for (int j = 0; j <= ny; ++j) {
            for (int i = 0; i <= nx; ++i) {
                const double u =
                    height(std::lerp(box[0], box[1], 1.0 * i / nx), std::lerp(box[2], box[3], 1.0 * j / ny), 0);
                ASSERT_NEAR(values.at(start + j * (nx + 1) + i), u, 1e-12);
            }
        }
    }
}

TEST_F(ResultFile, GivesBackAnyDimensionFromTheOldestVersionThatHoldsIt) {
    const Solution box = sampled(Tessellation::uniform({0, 1}, {0, 2}, {0, 3}, {3, 1, 2}, {2, 3, 4}));
    for (const Solution& solution : {awkward_rod(), awkward(), awkward_block(), box}) {
        save(path, solution);
        expect_same_values(load(path).solution, solution);
        EXPECT_EQ(hdf5::File(path, hdf5::File::Mode::read).read_scalar<int>("format_version"),
                  solution.tessellation().dimension() == 2 ? 1 : 2);
    }
}

TEST_F(ResultFile, OfARoundOrPeriodicBodyHasAVersionThatOlderReadersRefuse) {
    const Tessellation plate = awkward().tessellation();
    for (const Tessellation& domain :
         {awkward_rod().tessellation().with_geometry(Geometry::spherical), plate.periodic_along(0),
          plate.with_geometry(Geometry::axisymmetric).periodic_along(1),
          awkward_block().tessellation().periodic_along(2)}) {
        save(path, sampled(domain));
        expect_same_values(load(path).solution, sampled(domain));
        EXPECT_EQ(hdf5::File(path, hdf5::File::Mode::read).read_scalar<int>("format_version"), 3);
    }
    const Solution round = sampled(plate.with_geometry(Geometry::axisymmetric));
    const std::vector flags{1, 0, 2};
    save_with("tessellation/periodic", H5T_NATIVE_INT, {2}, &flags[0], round);
    expect_refusal("x is the radius, and cannot be periodic");
    save_with("tessellation/periodic", H5T_NATIVE_INT, {2}, &flags[1], round);
    expect_refusal("holds only 0 and 1");
}

TEST_F(ResultFile, OfANonlinearSolveKeepsItsVersionAndNewtonsFigures) {
    Solution solution = awkward();
    solution.report().newton_iterations = 2;
    solution.report().newton_history = {1, 1e-3, 1e-9};
    save(path, solution);
    const Report report = load(path).solution.report();
    EXPECT_EQ(report.newton_iterations, 2);
    EXPECT_EQ(report.newton_history, solution.report().newton_history);
    EXPECT_EQ(hdf5::File(path, hdf5::File::Mode::read).read_scalar<int>("format_version"), 1);
}

TEST_F(ResultFile, InThreeDimensionsCanBeReadByTheDocumentedLayoutAlone) {
    save(path, awkward_block());
    const hdf5::File file(path, hdf5::File::Mode::read);
    const auto index = file.read<std::int64_t>("tiles/index", {4, 8});
    const auto bounds = file.read<double>("tiles/bounds", {4, 6});
    const auto values = file.read<double>("tiles/values");
    EXPECT_EQ(file.read<int>("tessellation/levels", {2, 1, 3}), (std::vector{0, -1, 1, 1, 0, -1}));
    EXPECT_EQ(file.read<double>("tessellation/z_lines"), (std::vector{2.0, 3.5, 5.0}));
    EXPECT_EQ(std::vector(index.begin() + 16, index.begin() + 23), (std::vector<std::int64_t>{0, 0, 1, 1, 6, 4, 8}));
    for (std::size_t tile = 0; tile < 4; ++tile) {
        const std::int64_t* cells = &index[8 * tile + 4];
        const auto line = [&](int axis, int i) {
            return std::lerp(bounds[6 * tile + 2 * axis], bounds[6 * tile + 2 * axis + 1], 1.0 * i / cells[axis]);
        };
        std::int64_t next = index[8 * tile + 7];
        for (int k = 0; k <= cells[2]; ++k) {
            for (int j = 0; j <= cells[1]; ++j) {
                for (int i = 0; i <= cells[0]; ++i)
                    ASSERT_NEAR(values.at(next++), height(line(0, i), line(1, j), line(2, k)), 1e-10);
            }
        }
    }
}

TEST_F(ResultFile, ReplacesTheFileBehindALinkAndKeepsItsPermissions) {
    using std::filesystem::perms;
    folder.write("result.h5", "earlier");
    std::filesystem::permissions(path, perms::owner_read | perms::owner_write);
    std::filesystem::create_symlink("result.h5", folder / "link.h5");
    save(folder / "link.h5", awkward());
    expect_same_values(load(path).solution, awkward());
    EXPECT_EQ(std::filesystem::status(path).permissions(), perms::owner_read | perms::owner_write);
    EXPECT_EQ(folder.names(), (std::vector<std::string>{"link.h5", "result.h5"}));
}

TEST_F(ResultFile, ThatCannotBeHadIsAResourceError) {
    EXPECT_THROW(static_cast<void>(load(path)), ResourceError);
    EXPECT_THROW(save(folder / "no/such/folder.h5", awkward()), ResourceError);
    EXPECT_THROW(save(folder.path(), awkward()), ResourceError);
    EXPECT_TRUE(folder.names().empty());
}

TEST_F(ResultFile, ThatIsCutShortOrForeignIsRefusedInSilence) {
    save(path, awkward());
    const std::string whole = folder.read("result.h5");
    testing::internal::CaptureStderr();
    for (const std::size_t size : {std::size_t{0}, std::size_t{9}, whole.size() / 2, whole.size() - 8}) {
        folder.write("result.h5", whole.substr(0, size));
        expect_refusal("result.h5 is not a usable result file");
    }
    hdf5::File(path, hdf5::File::Mode::create).write_scalar("something", 1);
    expect_refusal("lumr did not write it");
    EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
}

TEST_F(ResultFile, OfALaterVersionIsRefusedByItsNumber) {
    const int version = 4;
    save_with("format_version", H5T_NATIVE_INT, {}, &version);
    expect_refusal("format version 4, and this lumr reads up to version 3");
}

TEST_F(ResultFile, WhoseAxesDoNotAgreeIsRefused) {
    const std::vector cells{3, 2, 4, 4};
    const std::vector<std::pair<hsize_t, std::string>> cases{
        {0, "one, two or three counts"}, {4, "one, two or three counts"}, {2, "/tessellation/levels has the shape"}};
    for (const auto& [count, cause] : cases) {
        save_with("tessellation/cells", H5T_NATIVE_INT, {count}, cells.data(), awkward_block());
        expect_refusal(cause);
    }
    save_with("tessellation/cells", H5T_NATIVE_INT, {3}, cells.data(), awkward_rod());
    expect_refusal("/tessellation/y_lines is missing");
    const int version = 1;
    save_with("format_version", H5T_NATIVE_INT, {}, &version, awkward_block());
    expect_refusal("/tessellation/levels has the shape");
}

TEST_F(ResultFile, SizesAreNeverTrusted) {
    save_with("report/history", H5T_NATIVE_DOUBLE, {1ULL << 40}, nullptr);
    expect_refusal("/report/history claims");

    const std::vector cells{100000, 100000};
    save_with("tessellation/cells", H5T_NATIVE_INT, {2}, cells.data());
    expect_refusal("do not agree with /tessellation");

    const std::vector values{3.0, 2.0, 1.0, 0.0};
    save_with("tiles/values", H5T_NATIVE_DOUBLE, {4}, values.data());
    expect_refusal("has 4 values");
    save_with("report/seconds", H5T_NATIVE_DOUBLE, {2, 2}, values.data());
    expect_refusal("has the shape (2, 2), not (4)");
    save_with("report/iterations", H5T_NATIVE_DOUBLE, {}, values.data());
    expect_refusal("does not hold 32-bit integers");
    save_with("tessellation/x_lines", H5T_NATIVE_DOUBLE, {4}, values.data());
    expect_refusal("must be finite and increase");
}

TEST_F(ResultFile, MayHoldNaNOnlyIfTheSolveFailed) {
    Solution solution = awkward();
    solution.values({0, 0})[0] = std::numeric_limits<double>::quiet_NaN();
    save(path, solution);
    expect_refusal("NaN");
    solution.report().reason = StopReason::not_finite;
    save(path, solution);
    EXPECT_TRUE(std::isnan(load(path).solution.values({0, 0})[0]));
}

}  // namespace
}  // namespace lumr
