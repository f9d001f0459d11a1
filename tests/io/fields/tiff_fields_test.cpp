// Fields from TIFF images and stacks, which these tests write with libtiff.
#include <gmock/gmock.h>
#include <tiffio.h>
#include <array>
#include <cstdint>
#include <functional>
#include <memory>

#include <lumr/io/arrays/field_file.hpp>
#include <lumr/io/arrays/tiff_stack.hpp>

#include "io/fields/fields_on_axes.hpp"

namespace lumr {
namespace {

using testing::HasSubstr;

struct TiffLayout {
    std::uint32_t width = 4;
    std::uint32_t height = 2;
    std::uint32_t strip_rows = 1;  ///< 0 for tiles.
    int compression = COMPRESSION_NONE;
    int samples = 1;
    const char* mode = "w";
    /// Sets further tags, given the number of the page.
    std::function<void(TIFF*, std::size_t)> more = [](TIFF*, std::size_t) {};
};

template <class Number>
void write_tiff_page(TIFF* file, const TiffLayout& layout, const double* values) {
    constexpr std::uint32_t tile_side = 16;
    const bool is_tiled = layout.strip_rows == 0;
    const std::uint32_t width = is_tiled ? tile_side : layout.width;
    const std::uint32_t height = is_tiled ? tile_side : layout.strip_rows;
    TIFFSetField(file, is_tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP, height);
    if (is_tiled) TIFFSetField(file, TIFFTAG_TILEWIDTH, width);
    std::uint32_t number = 0;
    for (std::uint32_t top = 0; top < layout.height; top += height) {
        for (std::uint32_t left = 0; left < layout.width; left += width) {
            const std::uint32_t rows = std::min(height, layout.height - top);
            std::vector<Number> piece((is_tiled ? height : rows) * width * layout.samples);
            for (std::uint32_t j = 0; j < rows; ++j) {
                std::copy_n(values + ((top + j) * layout.width + left) * layout.samples,
                            std::min(width, layout.width - left) * layout.samples, &piece[j * width * layout.samples]);
            }
            (is_tiled ? TIFFWriteEncodedTile : TIFFWriteEncodedStrip)(file, number++, piece.data(),
                                                                      std::ssize(piece) * sizeof(Number));
        }
    }
    TIFFWriteDirectory(file);
}

class TiffField : public test::FieldsOnAxes {
protected:
    /// Writes as many pages as the values fill.
    template <class Number>
    void write(const Picture& values, const TiffLayout& layout = {}) const {
        const std::unique_ptr<TIFF, void (*)(TIFF*)> owner(TIFFOpen((folder / "data").c_str(), layout.mode), TIFFClose);
        TIFF* file = owner.get();
        const std::size_t page_size = layout.width * layout.height * layout.samples;
        const int integer = std::is_signed_v<Number> ? SAMPLEFORMAT_INT : SAMPLEFORMAT_UINT;
        for (std::size_t page = 0; page < values.size() / page_size; ++page) {
            TIFFSetField(file, TIFFTAG_IMAGEWIDTH, layout.width);
            TIFFSetField(file, TIFFTAG_IMAGELENGTH, layout.height);
            TIFFSetField(file, TIFFTAG_BITSPERSAMPLE, static_cast<int>(8 * sizeof(Number)));
            TIFFSetField(file, TIFFTAG_SAMPLEFORMAT, std::is_integral_v<Number> ? integer : SAMPLEFORMAT_IEEEFP);
            TIFFSetField(file, TIFFTAG_SAMPLESPERPIXEL, layout.samples);
            TIFFSetField(file, TIFFTAG_PHOTOMETRIC, layout.samples == 3 ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK);
            TIFFSetField(file, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
            TIFFSetField(file, TIFFTAG_COMPRESSION, layout.compression);
            layout.more(file, page);
            write_tiff_page<Number>(file, layout, &values[page * page_size]);
        }
    }

    [[nodiscard]] std::string why_refused(const std::string& keys = "") const {
        return refusal([&] { return read(keys); });
    }
};

TEST_F(TiffField, IsAPictureInEveryTypeAndOrderOfBytes) {
    const auto check = [&]<class Number>(Number telling) {
        Picture values = standard;
        values[0] = static_cast<double>(telling);
        for (const char* mode : {"wl", "wb", "w8"}) {
            write<Number>(values, {.mode = mode});
            EXPECT_EQ(picture(read()), values) << values[0] << mode;
        }
    };
    check(std::uint8_t{200});
    check(std::uint16_t{60'000});
    check(std::uint32_t{4'000'000'000});
    check(std::int8_t{-100});
    check(std::int16_t{-30'000});
    check(std::int64_t{-5'000'000'000});
    check(0.1F);
    check(0.1);
}

TEST_F(TiffField, HasBitsWithTheLeftmostPixelHighest) {
    write<std::uint8_t>({0b1011'0000, 0b0100'0000}, {.width = 1, .more = [](TIFF* file, std::size_t) {
                                                         TIFFSetField(file, TIFFTAG_IMAGEWIDTH, 4);
                                                         TIFFSetField(file, TIFFTAG_BITSPERSAMPLE, 1);
                                                     }});
    EXPECT_EQ(picture(read()), (Picture{1, 0, 1, 1, 0, 1, 0, 0}));
}

TEST_F(TiffField, AsAStackAscendsAlongEveryAxis) {
    axes = three_axes;
    write<std::uint16_t>(standard_block());
    EXPECT_EQ(block(read()), standard_block());
    EXPECT_EQ(read().fields.at(0).read_as, "TIFF stack, first row at the bottom");
    EXPECT_EQ(read("first_row = 'top'").problem.equation.f(0.5, 1.5, 2.5), 311);
}

TEST_F(TiffField, IsTheSameInStripsAndTilesUnderAnyCompression) {
    axes = "x = [0, 19], y = [0, 17], z = [0, 2]";  // Neither tiles nor strips fit evenly.
    Picture values(19 * 17 * 2);
    for (std::size_t cell = 0; cell < values.size(); ++cell) values[cell] = static_cast<double>(cell * 97);
    for (const int compression : {COMPRESSION_NONE, COMPRESSION_LZW, COMPRESSION_ADOBE_DEFLATE, COMPRESSION_PACKBITS}) {
        for (const std::uint32_t strip_rows : {0, 5, 1000}) {
            write<std::uint16_t>(values,
                                 {.width = 19, .height = 17, .strip_rows = strip_rows, .compression = compression});
            const Coefficient f = read().problem.equation.f;
            for (int cell = 0; cell < std::ssize(values); cell += 3) {
                const std::array at{cell % 19, cell / 19 % 17, cell / (19 * 17)};
                ASSERT_EQ(f(at[0] + 0.5, at[1] + 0.5, at[2] + 0.5), values[cell]) << compression << ", " << strip_rows;
            }
        }
    }
}

TEST_F(TiffField, MayBeGreyInColoursButNotColoured) {
    Picture values;
    for (const double value : standard) values.insert(values.end(), 3, value);
    write<std::uint8_t>(values, {.samples = 3});
    EXPECT_EQ(picture(read()), standard);
    values.back() = 0;
    write<std::uint8_t>(values, {.samples = 3});
    EXPECT_THAT(why_refused(), HasSubstr("picture in colours"));
}

TEST_F(TiffField, PassesOverPreviews) {
    Picture values(8, 99);
    values.insert(values.end(), standard.begin(), standard.end());
    write<float>(values, {.more = [](TIFF* file, std::size_t page) {
                     if (page == 0) TIFFSetField(file, TIFFTAG_SUBFILETYPE, FILETYPE_REDUCEDIMAGE);
                 }});
    EXPECT_EQ(picture(read()), standard);
}

TEST_F(TiffField, LiesWhereItsGeographySaysAndHasGdalsGaps) {
    const auto geography = [](TIFF* file, std::size_t) {
        static std::string name = "GeoTIFF";
        static const std::array<TIFFFieldInfo, 3> tags{{{33550, -1, -1, TIFF_DOUBLE, FIELD_CUSTOM, 1, 1, name.data()},
                                                        {33922, -1, -1, TIFF_DOUBLE, FIELD_CUSTOM, 1, 1, name.data()},
                                                        {42113, -1, -1, TIFF_ASCII, FIELD_CUSTOM, 1, 0, name.data()}}};
        TIFFMergeFieldInfo(file, tags.data(), tags.size());
        TIFFSetField(file, 33550, 3, std::array{2.0, 1.0, 0.0}.data());
        TIFFSetField(file, 33922, 6, std::array{0.0, 0.0, 0.0, -2.0, 2.0, 0.0}.data());
        TIFFSetField(file, 42113, "27");
    };
    write<float>(standard, {.more = geography});
    EXPECT_EQ(picture(read("fill = 0")), (Picture{12, 12, 13, 13, 26, 26, 0, 0}));
}

TEST_F(TiffField, NamesWhatItCannotTake) {
    const auto tagged = [&](std::uint32_t tag, auto value, std::size_t first_page = 0) {
        write<std::uint16_t>(Picture(32, 1), {.more = [&](TIFF* file, std::size_t page) {
                                 if (page >= first_page) TIFFSetField(file, tag, value);
                             }});
        return why_refused();
    };
    EXPECT_THAT(tagged(TIFFTAG_ARTIST, "a"), HasSubstr("4 x 2 x 4 cells in 3 dimensions, but the problem has 2"));
    EXPECT_THAT(why_refused("dataset = 'K'"), HasSubstr("is a TIFF image, which has no use for dataset"));
    EXPECT_THAT(tagged(TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_INT, 2), HasSubstr("page 3 differs from the first"));
    EXPECT_THAT(tagged(TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_COMPLEXINT), HasSubstr("16 bits are of a rare type"));
    EXPECT_THAT(tagged(TIFFTAG_ORIENTATION, ORIENTATION_LEFTTOP), HasSubstr("save it upright"));
    EXPECT_THAT(tagged(TIFFTAG_SUBFILETYPE, FILETYPE_REDUCEDIMAGE), HasSubstr("previews only"));
    EXPECT_THAT(tagged(TIFFTAG_IMAGEWIDTH, 1 << 30), HasSubstr("limit of 134217728 values"));
}

TEST_F(TiffField, IsRefusedIfItsWriterSaysThatItsPagesAreNotOneStack) {
    axes = three_axes;
    const std::vector<std::pair<std::string, std::string>> cases{
        {"ImageJ=1.5\nimages=4\nslices=4\n", "accepted"},
        {"ImageJ=1.5\nimages=4\nchannels=2\nslices=2\n", "hyperstack"},
        {"ImageJ=1.5\nimages=9\n", "9 images in 4 pages"},
        {R"({"shape": [1, 4, 2, 4, 1]})", "accepted"},
        {R"({"shape": [2, 4]})", "accepted"},
        {R"({"shape": [2, 2, 2, 4]})", "hyperstack"},
        {R"({"shape": [9, 2, 4], "truncated": true})", "9 images in 4 pages"},
        {R"(<?xml?><OME><Pixels PhysicalSizeZ="2" SizeC="1" SizeZ="4" SizeT="1">)", "accepted"},
        {R"(<?xml?><OME><Pixels SizeC="2" SizeZ="2" SizeT="1">)", "hyperstack"},
        {"slices=2 of a rock", "accepted"}};
    for (const auto& each : cases) {
        const auto describe = [&](TIFF* file, std::size_t) {
            TIFFSetField(file, TIFFTAG_IMAGEDESCRIPTION, each.first.c_str());
        };
        write<std::uint8_t>(Picture(32, 1), {.more = describe});
        EXPECT_THAT(why_refused(), HasSubstr(each.second)) << each.first;
    }
}

TEST_F(TiffField, ThatIsCutShortAnywhereIsRefusedInSilence) {
    write<std::uint16_t>(standard_block(), {.strip_rows = 2, .compression = COMPRESSION_LZW});
    const std::string whole = folder.read("data");
    testing::internal::CaptureStderr();
    for (std::size_t size = 4; size < whole.size(); ++size) {
        EXPECT_THAT(refusal([&] { return parse_field_file(whole.substr(0, size), {.file = "data"}); }),
                    HasSubstr("data as a TIFF image: it is damaged"))
            << size;
    }
    EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
}

}  // namespace
}  // namespace lumr
