// Fields from NumPy's .npy files, which these tests spell out byte by byte.
#include <fmt/format.h>
#include <gmock/gmock.h>
#include <algorithm>
#include <cstdint>

#include "io/fields/fields_on_axes.hpp"

namespace lumr {
namespace {

using testing::HasSubstr;
using NpyField = test::FieldsOnAxes;

std::string npy_file(const std::string& type, const std::string& shape, const std::string& data, bool fortran = false,
                     char version = 1) {
    const std::string header = fmt::format("{{'descr': '{}', 'fortran_order': {}, 'shape': {}, }}  \n", type,
                                           fortran ? "True" : "False", shape);
    std::string length(version == 1 ? 2 : 4, '\0');
    length[0] = static_cast<char>(header.size());
    return std::string("\x93NUMPY") + version + '\0' + length + header + data;
}

/// Assumes a little-endian machine.
template <class Number>
std::string bytes_of(const std::vector<double>& values, bool big_endian = false) {
    std::string bytes;
    for (const double value : values) {
        const auto number = static_cast<Number>(value);
        bytes.append(reinterpret_cast<const char*>(&number), sizeof number);
        if (big_endian) std::reverse(bytes.end() - sizeof number, bytes.end());
    }
    return bytes;
}

TEST_F(NpyField, TakesEveryRealAndIntegerTypeInBothOrdersOfBytes) {
    const auto check = [&]<class Number>(char kind, Number telling) {
        Picture values = standard;
        values[0] = static_cast<double>(telling);
        for (const char order : {'<', '>'}) {
            const std::string type = fmt::format("{}{}{}", order, kind, sizeof(Number));
            EXPECT_EQ(picture(read_bytes(npy_file(type, "(2, 4)", bytes_of<Number>(values, order == '>')))), values)
                << type;
        }
    };
    check('i', std::int8_t{-100});
    check('i', std::int16_t{-30'000});
    check('i', std::int32_t{-2'000'000'000});
    check('i', std::int64_t{-5'000'000'000});
    check('u', std::uint8_t{200});
    check('u', std::uint16_t{60'000});
    check('u', std::uint32_t{4'000'000'000});
    check('u', std::uint64_t{1} << 63);
    check('f', 0.1F);
    check('f', 0.1);
    check('f', 0.375L);
}

TEST_F(NpyField, TakesHalfPrecisionAndBooleans) {
    const Picture bits{0x3C00, 0xC000, 0x7BFF, 0x0001, 0x0400, 0x3555, 0, 0x7E00};
    EXPECT_EQ(picture(read_bytes(npy_file("<f2", "(2, 4)", bytes_of<std::uint16_t>(bits)), "fill = 9")),
              (Picture{1, -2, 65504, 0x1p-24, 0x1p-14, 0.333251953125, 0, 9}));
    EXPECT_EQ(picture(read_bytes(npy_file("|b1", "(1, 2)", bytes_of<bool>({1, 0})))),
              (Picture{1, 1, 0, 0, 1, 1, 0, 0}));
}

TEST_F(NpyField, IsTheSameInEveryVersionAndOrderOfIndices) {
    const std::string by_rows = bytes_of<double>(standard);
    const std::string by_columns = bytes_of<double>({11, 25, 12, 26, 13, 27, 14, 28});
    for (const std::string& bytes :
         {npy_file("<f8", "(2, 4)", by_rows, false, 2), npy_file("<f8", "(2L, 4L)", by_rows, false, 3),
          npy_file("<f8", "(2, 4)", by_columns, true), npy_file("<f8", "(1, 2, 4)", by_columns, true)}) {
        EXPECT_EQ(picture(read_bytes(bytes)), standard) << bytes;
    }
    EXPECT_EQ(picture(read_bytes(npy_file("<f8", "(8,)", by_rows), "shape = [4, 2]")), standard);
}

TEST_F(NpyField, InThreeDimensionsHasTheIndicesZYXAllAscending) {
    axes = three_axes;
    const Picture values = standard_block();
    Picture z_fastest;
    for (int cell = 0; cell < 24; ++cell) z_fastest.push_back(values[cell % 3 * 8 + cell / 3 % 2 * 4 + cell / 6]);
    for (const std::string& bytes : {npy_file("<f8", "(3, 2, 4)", bytes_of<double>(values)),
                                     npy_file("<i2", "(3, 2, 4)", bytes_of<std::int16_t>(z_fastest), true),
                                     npy_file("<f8", "(1, 3, 2, 4)", bytes_of<double>(values))}) {
        const ProblemFile file = read_bytes(bytes);
        EXPECT_EQ(block(file), values) << bytes;
        EXPECT_EQ(warnings(file), "");
    }
    EXPECT_EQ(read("first_row = 'top'").problem.equation.f(0.5, 1.5, 2.5), 311);
    EXPECT_EQ(read("z = [-3, 6]").problem.equation.f(0.5, 1.5, 2.5), 221);
    EXPECT_THAT(refusal([&] { return read("shape = [3, 2, 4]"); }), HasSubstr("it has [4, 2, 3] cells"));
    EXPECT_THAT(refusal([&] { return block(read("z = [0, 2]")); }), HasSubstr("(0.5, 0.5, 2.5) is outside"));
    EXPECT_THAT(refusal([&] { return read_bytes(npy_file("<f8", "(24,)", bytes_of<double>(values))); }),
                HasSubstr("add shape = [nx, ny, nz]"));
    EXPECT_EQ(block(read("shape = [4, 2, 3]")), values);
}

TEST_F(NpyField, InThreeDimensionsSaysWhenItLooksIndexedXYZ) {
    axes = three_axes;
    EXPECT_THAT(warnings(read_bytes(npy_file("<f8", "(4, 2, 3)", bytes_of<double>(standard_block())))),
                testing::AllOf(HasSubstr("transpose it"), HasSubstr("add shape = [3, 2, 4]")));
    EXPECT_EQ(warnings(read("shape = [3, 2, 4]")), "");
}

TEST_F(NpyField, OfTwoDimensionsIsAPictureForEveryZ) {
    axes = three_axes;
    const Coefficient f = read_bytes(npy_file("<f8", "(2, 4)", bytes_of<double>(standard))).problem.equation.f;
    EXPECT_EQ((Picture{f(0.5, 1.5, 0), f(0.5, 1.5, 3), f(3.5, 0.5, 1)}), (Picture{11, 11, 28}));
}

TEST_F(NpyField, MatchesNodataInSinglePrecision) {
    const ProblemFile file = read_bytes(npy_file("<f4", "(1, 2)", bytes_of<float>({-999.9, 3})), "nodata = -999.9");
    EXPECT_EQ(file.fields.at(0).min, 3);
}

TEST_F(NpyField, SaysWhenItLooksTransposed) {
    EXPECT_THAT(warnings(read_bytes(npy_file("<f8", "(4, 2)", bytes_of<double>(standard)))), HasSubstr("transpose it"));
    EXPECT_THAT(refusal([&] { return read("shape = [4, 2]"); }), HasSubstr("it has [2, 4] cells"));
}

TEST_F(NpyField, NamesWhatItCannotTake) {
    const std::string data = bytes_of<double>(standard);
    const std::vector<std::pair<std::string, std::string>> cases{
        {npy_file("<c16", "(2, 2)", data), "dtype '<c16'"},
        {npy_file("|O", "(2, 4)", data), "dtype '|O'"},
        {npy_file("<f8", "(2, 4)", data.substr(1)), "promises 64 bytes of data, but 63 follow"},
        {npy_file("<f8", "(2, 4)", data, false, 4), "format version 4"},
        {npy_file("<f8", "(8,)", data), "add shape"},
        {npy_file("<f8", "(2, 2, 2)", data), "3 dimensions"},
        {npy_file("<f8", "(0, 4)", ""), "must have rows and columns"},
        {npy_file("<f8", "(4294967296, 4294967296)", ""), "limit of 134217728 values"},
        {npy_file("<f8", "(2, 4)", data).substr(0, 30), "header is damaged"},
        {"PK\x03\x04", ".npz"},
        {"CDF\x01", "nccopy"}};
    for (const auto& each : cases) EXPECT_THAT(refusal([&] { return read_bytes(each.first); }), HasSubstr(each.second));
}

}  // namespace
}  // namespace lumr
