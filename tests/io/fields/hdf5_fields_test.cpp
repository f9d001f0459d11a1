// Fields from HDF5 and NetCDF-4 files, which these tests write with HDF5's own interface.
#include <gmock/gmock.h>
#include <hdf5.h>
#include <atomic>
#include <future>

#include <lumr/io/files/hdf5_calls.hpp>
#include <lumr/io/files/hdf5_file.hpp>

#include "io/fields/fields_on_axes.hpp"

namespace lumr {
namespace {

using hdf5::Handle;
using testing::HasSubstr;
using Extents = std::vector<hsize_t>;
using Numbers = std::vector<double>;

/// From the range that HDF5 keeps for tests.
constexpr H5Z_filter_t test_filter = 300;

Handle simple_space(const Extents& extents) {
    return Handle(H5Screate_simple(static_cast<int>(extents.size()), extents.data(), nullptr));
}

void set_attribute(hid_t object, const char* name, hid_t type, hsize_t count, const void* data) {
    H5Awrite(Handle(H5Acreate2(object, name, type, simple_space({count}), H5P_DEFAULT, H5P_DEFAULT)), type, data);
}

void set_numbers(hid_t object, const char* name, const Numbers& numbers) {
    set_attribute(object, name, H5T_NATIVE_DOUBLE, numbers.size(), numbers.data());
}

void set_texts(hid_t object, const char* name, const std::vector<const char*>& texts) {
    const Handle type(H5Tcopy(H5T_C_S1));
    H5Tset_size(type, H5T_VARIABLE);
    set_attribute(object, name, type, texts.size(), texts.data());
}

Handle add_dataset(hid_t file, const char* name, const Extents& extents, const Numbers& values,
                   hid_t type = H5T_NATIVE_DOUBLE, hid_t creation = H5P_DEFAULT) {
    Handle dataset(H5Dcreate2(file, name, type, simple_space(extents), H5P_DEFAULT, creation, H5P_DEFAULT));
    H5Dwrite(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data());
    return dataset;
}

struct DimensionScale {
    const char* name;
    Numbers coordinates;
};

/// Adds the dataset K with a scale for each dimension, as H5DSattach_scale does.
void add_scaled(hid_t file, const Extents& extents, const Numbers& values, const std::vector<DimensionScale>& scales) {
    std::vector<hobj_ref_t> references(scales.size());
    std::vector<hvl_t> lists;
    for (std::size_t d = 0; d < scales.size(); ++d) {
        add_dataset(file, scales[d].name, {scales[d].coordinates.size()}, scales[d].coordinates);
        H5Rcreate(&references[d], file, scales[d].name, H5R_OBJECT, -1);
        lists.push_back({1, &references[d]});
    }
    set_attribute(add_dataset(file, "K", extents, values), "DIMENSION_LIST", Handle(H5Tvlen_create(H5T_STD_REF_OBJ)),
                  lists.size(), lists.data());
}

Handle dataset_named(hid_t file, const char* name) {
    return Handle(H5Dopen2(file, name, H5P_DEFAULT));
}

class Hdf5Field : public test::FieldsOnAxes {
protected:
    /// Has `fill` write a new file, and reads its dataset K.
    template <class Fill>
    ProblemFile read_written(Fill fill, const std::string& keys = "") {
        fill(Handle(H5Fcreate((folder / "data").c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT)));
        return read("dataset = 'K'\n" + keys);
    }

    ProblemFile read_scaled(const Extents& extents, const Numbers& values, const std::vector<DimensionScale>& scales) {
        return read_written([&](hid_t file) { add_scaled(file, extents, values, scales); });
    }

    /// Stores the standard picture through a filter that changes nothing.
    ProblemFile read_filtered(H5Z_func_t function) {
        const H5Z_class2_t filter{H5Z_CLASS_T_VERS, test_filter, 1, 1, "squeeze", nullptr, nullptr, function};
        H5Zregister(&filter);
        return read_written([&](hid_t file) {
            const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
            H5Pset_chunk(creation, 2, Extents{2, 4}.data());
            H5Pset_filter(creation, test_filter, H5Z_FLAG_MANDATORY, 0, nullptr);
            add_dataset(file, "K", {2, 4}, standard, H5T_NATIVE_DOUBLE, creation);
        });
    }

    const Numbers by_columns{25, 11, 26, 12, 27, 13, 28, 14};
    const Numbers unit_centres{0.5, 1.5, 2.5, 3.5};
};

TEST_F(Hdf5Field, IsUnpackedAfterItsMarksAreFound) {
    const auto packed = [](hid_t file) {
        const Handle k = add_dataset(file, "K", {2, 4}, {2, 4, 6, 8, -1, 77, 88, 500}, H5T_STD_I16BE);
        set_numbers(k, "scale_factor", {0.5});
        set_numbers(k, "add_offset", {10});
        set_numbers(k, "_FillValue", {-1});
        set_numbers(k, "missing_value", {77, 88});
        const int most = 400;
        set_attribute(k, "valid_max", H5T_NATIVE_INT, 1, &most);
    };
    EXPECT_EQ(picture(read_written(packed, "fill = 0")), (Picture{11, 12, 13, 14, 0, 0, 0, 0}));
    EXPECT_THAT(refusal([&] { return picture(read_written(packed)); }), HasSubstr("no data at (0.5, 0.5)"));
}

TEST_F(Hdf5Field, HonoursUnsigned) {
    const ProblemFile file = read_written([](hid_t id) {
        set_texts(add_dataset(id, "K", {1, 2}, {-56, 3}, H5T_STD_I8LE), "_Unsigned", {"true"});
    });
    EXPECT_EQ(file.fields.at(0).max, 200);
}

TEST_F(Hdf5Field, TakesTheDatasetsOwnFillValueForMissingUnlessItIsZero) {
    for (const double fill : {9.969209968386869e36, 0.0}) {
        const ProblemFile file = read_written([&](hid_t id) {
            const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
            H5Pset_fill_value(creation, H5T_NATIVE_DOUBLE, &fill);
            add_dataset(id, "K", {1, 2}, {fill, 3}, H5T_IEEE_F32LE, creation);
        });
        EXPECT_EQ(file.fields.at(0).nodata_cells, fill == 0 ? 0U : 1U);
    }
}

TEST_F(Hdf5Field, FollowsItsCoordinatesInEitherDirectionAndOrder) {
    EXPECT_EQ(picture(read_scaled({2, 4}, standard, {{"y", {1.5, 0.5}}, {"x", unit_centres}})), standard);
    EXPECT_EQ(picture(read_scaled({2, 4}, {28, 27, 26, 25, 14, 13, 12, 11},
                                  {{"a", {0.5, 1.5}}, {"b", {3.5, 2.5, 1.5, 0.5}}})),
              standard);
    EXPECT_EQ(picture(read_scaled({4, 2}, by_columns, {{"x", unit_centres}, {"depth", {0.5, 1.5}}})), standard);
    EXPECT_EQ(picture(read_scaled({1, 4, 2}, by_columns, {{"time", {7}}, {"lon", unit_centres}, {"lat", {0.5, 1.5}}})),
              standard);
    EXPECT_THAT(refusal([&] {
                    return read_scaled({2, 4}, standard, {{"y", {0, 1}}, {"x", {0, 2, 1, 3}}});
                }),
                HasSubstr("/x must ascend or descend"));
}

TEST_F(Hdf5Field, InThreeDimensionsAscendsUnlessItsCoordinatesSayOtherwise) {
    axes = three_axes;
    const Numbers values = standard_block();
    EXPECT_EQ(block(read_written([&](hid_t file) { add_dataset(file, "K", {3, 2, 4}, values); })), values);
    Numbers downwards;  // Indexed [x, y, z], with the highest z first.
    for (int cell = 0; cell < 24; ++cell) downwards.push_back(values[(2 - cell % 3) * 8 + cell / 3 % 2 * 4 + cell / 6]);
    EXPECT_EQ(
        block(read_scaled({4, 2, 3}, downwards, {{"x", unit_centres}, {"y", {0.5, 1.5}}, {"z", {2.5, 1.5, 0.5}}})),
        values);
    const Coefficient layers = read_scaled({2}, {7, 8}, {{"z", {0, 1, 3}}}).problem.equation.f;
    EXPECT_EQ((Picture{layers(4, 2, 0.9), layers(0, 0, 1.1)}), (Picture{7, 8}));
}

TEST_F(Hdf5Field, HasUnevenCellsFromCentresEdgesOrBounds) {
    const Picture uneven{1, 2, 2, 3, 1, 2, 2, 3};
    EXPECT_EQ(picture(read_scaled({3}, {1, 2, 3}, {{"x", {0.1, 1.2, 4.4}}})), uneven);
    EXPECT_EQ(picture(read_scaled({3}, {1, 2, 3}, {{"x", {0, 1, 3.4, 4}}})), uneven);
    const auto bounded = [](hid_t file) {
        add_scaled(file, {3}, {3, 2, 1}, {{"x", {3.9, 1.1, 0.9}}});
        add_dataset(file, "x_bnds", {3, 2}, {3, 4, 1, 3, 0, 1});
        set_texts(dataset_named(file, "x"), "bounds", {"x_bnds"});
    };
    EXPECT_EQ(picture(read_written(bounded)), uneven);
}

TEST_F(Hdf5Field, TakesOnlyTheNamesOfDimensionsThatHaveNoCoordinates) {
    const auto netcdf = [&](hid_t file) {
        add_scaled(file, {4, 2}, by_columns, {{"x", {0, 0, 0, 0}}, {"y", {0, 0}}});
        for (const char* name : {"x", "y"}) {
            set_texts(dataset_named(file, name), "NAME", {"This is a netCDF dimension but not a netCDF variable.  4"});
        }
    };
    const auto labelled = [&](hid_t file) {
        set_texts(add_dataset(file, "K", {4, 2}, by_columns), "DIMENSION_LABELS", {"x", "y"});
    };
    EXPECT_EQ(picture(read_written(netcdf, "first_row = 'bottom'")), standard);
    EXPECT_EQ(picture(read_written(labelled, "first_row = 'bottom'")), standard);
}

TEST_F(Hdf5Field, NamesALinkThatItCannotFollowAndTheDatasetsThatThereAre) {
    const auto external = [](hid_t file) {
        H5Lcreate_external("rock.h5", "/perm", file, "K", H5P_DEFAULT, H5P_DEFAULT);
    };
    EXPECT_THAT(refusal([&] { return read_written(external); }),
                HasSubstr("/K is an external link to /perm in rock.h5"));
    const auto dangling = [&](hid_t file) {
        H5Lcreate_soft("/gone", file, "K", H5P_DEFAULT, H5P_DEFAULT);
        add_dataset(file, "perm", {2, 4}, standard);
    };
    EXPECT_THAT(refusal([&] { return read_written(dangling); }), HasSubstr("/K is a soft link to /gone"));
    EXPECT_THAT(refusal([&] { return read("dataset = 'K/below'"); }), HasSubstr("/K is a soft link to /gone"));
    EXPECT_THAT(refusal([&] { return read(); }), HasSubstr("its datasets are perm"));
}

TEST_F(Hdf5Field, NamesAFilterThatIsMissing) {
    const auto unchanged = [](unsigned, size_t, const unsigned*, size_t bytes, size_t*, void**) { return bytes; };
    EXPECT_EQ(picture(read_filtered(unchanged)), standard);
    H5Zunregister(test_filter);
    EXPECT_THAT(refusal([&] { return read("dataset = 'K'"); }), HasSubstr("/K needs the filter 300 (squeeze)"));
}

// A thread-safe HDF5 would hide a missing lock, so a filter looks from inside a call.
TEST_F(Hdf5Field, KeepsOtherThreadsOutOfHdf5WhileItReads) {
    static std::atomic<int> shut_out;
    shut_out = 0;
    read_filtered([](unsigned flags, size_t, const unsigned*, size_t bytes, size_t*, void**) {
        const auto gets_in = [] { return std::unique_lock(hdf5::library_mutex(), std::try_to_lock).owns_lock(); };
        if ((flags & H5Z_FLAG_REVERSE) != 0 && !std::async(std::launch::async, gets_in).get()) ++shut_out;
        return bytes;
    });
    H5Zunregister(test_filter);
    EXPECT_EQ(shut_out, 1);
}

TEST_F(Hdf5Field, IsReadWhileOtherThreadsWriteReadAndFail) {
    read_scaled({2, 4}, standard, {{"y", {1.5, 0.5}}, {"x", unit_centres}});
    const auto work = [&](int thread) {
        const auto own = folder / std::to_string(thread);
        for (int round = 0; round < 20; ++round) {
            hdf5::File(own, hdf5::File::Mode::create).write_scalar("n", thread * round);
            EXPECT_EQ(hdf5::File(own, hdf5::File::Mode::read).read_scalar<int>("n"), thread * round);
            EXPECT_EQ(picture(read("dataset = 'K'")), standard);
            EXPECT_THAT(refusal([&] { return read("dataset = 'none'"); }), HasSubstr("/none is missing"));
        }
    };
    std::vector<std::future<void>> threads;
    for (int thread = 0; thread < 4; ++thread) threads.push_back(std::async(std::launch::async, work, thread));
    for (auto& thread : threads) thread.get();
}

}  // namespace
}  // namespace lumr
