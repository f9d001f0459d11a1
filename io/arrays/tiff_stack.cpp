#include <lumr/io/arrays/tiff_stack.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <cstring>

#include <lumr/core/error.hpp>
#include <lumr/io/arrays/tiff_description.hpp>
#include <lumr/io/files/tiff_file.hpp>
#include <lumr/io/files/words.hpp>

namespace lumr {
namespace {

/// Unless told, tifffile takes an array with 3 or 4 layers or columns for a picture in colours.
constexpr std::string_view how_to_save_grey =
    "save it, or one of its bands, as a grey image with a page for each layer (in tifffile, with "
    "photometric=\"minisblack\")";

/// What all pages of a stack have in common.
struct PageFormat {
    std::size_t width;
    std::size_t height;
    int bits;
    int kind;     ///< Of number, as libtiff has it.
    int samples;  ///< For each pixel.
    int colours;  ///< How many of them are no transparency.
    int orientation;

    bool operator==(const PageFormat&) const = default;
};

PageFormat format_of_page(const TiffFile& file) {
    const auto tag = [&](std::uint32_t number) -> int { return file.tag<std::uint16_t>(number); };
    const int photometric = file.tag<std::uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
    const PageFormat format{.width = file.tag<std::uint32_t>(TIFFTAG_IMAGEWIDTH),
                            .height = file.tag<std::uint32_t>(TIFFTAG_IMAGELENGTH),
                            .bits = tag(TIFFTAG_BITSPERSAMPLE),
                            .kind = tag(TIFFTAG_SAMPLEFORMAT),
                            .samples = tag(TIFFTAG_SAMPLESPERPIXEL),
                            .colours = photometric == PHOTOMETRIC_RGB ? 3 : 1,
                            .orientation = tag(TIFFTAG_ORIENTATION)};
    const bool is_planar = format.samples > 1 && tag(TIFFTAG_PLANARCONFIG) != PLANARCONFIG_CONTIG;
    const bool has_bands =
        format.samples < format.colours || format.samples > format.colours + (format.colours == 3 ? 1 : 0);
    if (photometric > PHOTOMETRIC_PALETTE || is_planar || has_bands) {
        throw InputError(
            fmt::format("it has {} bands or colours for each pixel; {}", format.samples, how_to_save_grey));
    }
    if (format.orientation != ORIENTATION_TOPLEFT || file.tag<std::uint32_t>(TIFFTAG_IMAGEDEPTH, 1) > 1)
        throw InputError("it is stored turned, mirrored or as a volume; save it upright, with a page for each layer");
    return format;
}

/// Gives a sample by its number in a row of decoded bytes.
using SampleAt = double (*)(const unsigned char* row, std::size_t number);

template <class Number>
double whole_bytes_at(const unsigned char* row, std::size_t number) {
    Number value;
    std::memcpy(&value, row + number * sizeof value, sizeof value);
    return static_cast<double>(value);
}

template <int bits>
double few_bits_at(const unsigned char* row, std::size_t number) {
    return row[number * bits / 8] >> (8 - bits - number * bits % 8) & ((1 << bits) - 1);
}

SampleAt sample_reader(const PageFormat& format) {
    struct Known {
        int kind;
        int bits;
        SampleAt at;
    };
    constexpr auto known = std::to_array<Known>({{SAMPLEFORMAT_UINT, 1, few_bits_at<1>},
                                                 {SAMPLEFORMAT_UINT, 2, few_bits_at<2>},
                                                 {SAMPLEFORMAT_UINT, 4, few_bits_at<4>},
                                                 {SAMPLEFORMAT_UINT, 8, whole_bytes_at<std::uint8_t>},
                                                 {SAMPLEFORMAT_UINT, 16, whole_bytes_at<std::uint16_t>},
                                                 {SAMPLEFORMAT_UINT, 32, whole_bytes_at<std::uint32_t>},
                                                 {SAMPLEFORMAT_UINT, 64, whole_bytes_at<std::uint64_t>},
                                                 {SAMPLEFORMAT_INT, 8, whole_bytes_at<std::int8_t>},
                                                 {SAMPLEFORMAT_INT, 16, whole_bytes_at<std::int16_t>},
                                                 {SAMPLEFORMAT_INT, 32, whole_bytes_at<std::int32_t>},
                                                 {SAMPLEFORMAT_INT, 64, whole_bytes_at<std::int64_t>},
                                                 {SAMPLEFORMAT_IEEEFP, 32, whole_bytes_at<float>},
                                                 {SAMPLEFORMAT_IEEEFP, 64, whole_bytes_at<double>}});
    for (const auto& [kind, bits, at] : known) {
        if (kind == format.kind && bits == format.bits) return at;
    }
    throw InputError(
        fmt::format("its numbers of {} bits are of a rare type; save it as uint8, uint16 or float32", format.bits));
}

/// Previews and masks are pages too.
bool is_image(const TiffFile& file) {
    return (file.tag<std::uint32_t>(TIFFTAG_SUBFILETYPE) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) == 0;
}

/// Looks at every page before anything is decoded.
std::pair<PageFormat, std::size_t> survey_pages(std::string_view bytes) {
    TiffFile file(bytes);
    std::optional<PageFormat> first;
    std::size_t images = 0;
    std::size_t pages = 0;
    do {
        if (++pages > most_tiff_pages)
            throw InputError(fmt::format("it is over the limit of {} pages; coarsen it", most_tiff_pages));
        if (!is_image(file)) continue;
        const PageFormat format = format_of_page(file);
        if (format != first.value_or(format))
            throw InputError(
                fmt::format("page {} differs from the first in size or type; save the stack alone", pages));
        first = format;
        if (static_cast<double>(++images) * static_cast<double>(format.width * format.height) > most_field_values)
            throw InputError(fmt::format("it is over the limit of {} values; coarsen it", most_field_values));
    } while (file.turn_page());
    if (!first) throw InputError("it holds previews only; save the image itself");
    return {*first, images};
}

/// A page is stored in pieces: strips of whole rows, or tiles.
void read_page(const TiffFile& file, const PageFormat& format, double* values) {
    const SampleAt sample_at = sample_reader(format);
    const bool is_tiled = TIFFIsTiled(file) != 0;
    const std::size_t width = is_tiled ? file.tag<std::uint32_t>(TIFFTAG_TILEWIDTH) : format.width;
    const std::size_t height =
        is_tiled ? file.tag<std::uint32_t>(TIFFTAG_TILELENGTH)
                 : std::min<std::size_t>(format.height, file.tag<std::uint32_t>(TIFFTAG_ROWSPERSTRIP));
    constexpr std::size_t largest_tile = 1 << 24;  // That may exceed its page.
    file.require(width * height > 0 && width * height <= std::max(largest_tile, format.width * format.height));
    const std::size_t row_bytes = (width * format.samples * format.bits + 7) / 8;
    std::vector<unsigned char> piece(row_bytes * height);
    std::uint32_t number = 0;
    for (std::size_t top = 0; top < format.height; top += height) {
        for (std::size_t left = 0; left < format.width; left += width) {
            const std::size_t rows = std::min(height, format.height - top);
            const tmsize_t decoded = (is_tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip)(
                file, number++, piece.data(), std::ssize(piece));
            file.require(decoded >= static_cast<tmsize_t>(rows * row_bytes));
            for (std::size_t j = 0; j < rows; ++j) {
                for (std::size_t i = 0; i < std::min(width, format.width - left); ++i) {
                    const auto colour = [&](int which) {
                        return sample_at(&piece[j * row_bytes], i * format.samples + which);
                    };
                    values[(top + j) * format.width + left + i] = colour(0);
                    if (format.colours == 3 && (colour(1) != colour(0) || colour(2) != colour(0)))
                        throw InputError(fmt::format("it is a picture in colours; {}", how_to_save_grey));
                }
            }
        }
    }
}

/// The tags of GeoTIFF 1.1 (OGC 19-008r4) that place the pixels, and GDAL's for missing data.
void read_geography(const TiffFile& file, StoredArray& array) {
    enum Tag : std::uint32_t {
        pixel_scale = 33550,
        tiepoints = 33922,
        transformation = 34264,
        keys = 34735,
        nodata = 42113
    };
    array.mark = parse_number<double>(file.text(nodata));

    const auto scale = file.list<double>(pixel_scale, TIFF_DOUBLE);
    const auto tie = file.list<double>(tiepoints, TIFF_DOUBLE);
    const auto matrix = file.list<double>(transformation, TIFF_DOUBLE);
    if (tie.empty() && matrix.empty()) return;
    std::array<double, 2> step{};
    std::array<double, 2> origin{};
    if (matrix.size() == 16 && matrix[1] == 0 && matrix[4] == 0) {
        step = {matrix[0], matrix[5]};
        origin = {matrix[3], matrix[7]};
    } else if (scale.size() >= 2 && tie.size() == 6) {
        step = {scale[0], -scale[1]};
        origin = {tie[3] - tie[0] * step[0], tie[4] - tie[1] * step[1]};
    } else {
        throw InputError("its rows do not run along x; resample it with gdalwarp");
    }
    // The keys come in fours. One says whether a pixel's coordinates are those of its centre, or of its first corner.
    constexpr std::array<std::uint16_t, 4> pixel_is_point{1025, 0, 1, 2};
    const auto given = file.list<std::uint16_t>(keys, TIFF_SHORT);
    const bool are_points =
        std::search(given.begin(), given.end(), pixel_is_point.begin(), pixel_is_point.end()) != given.end();
    const double shift = are_points ? -0.5 : 0;
    for (std::size_t axis = 0; axis < 2; ++axis) {
        array.axes[axis].named = axis;
        for (std::size_t i = 0; i <= array.axes[axis].cells; ++i)
            array.axes[axis].edges.push_back(origin[axis] + (static_cast<double>(i) + shift) * step[axis]);
    }
    array.read_as = {"GeoTIFF"};
}

}  // namespace

bool is_tiff(std::string_view start) {
    using namespace std::string_view_literals;
    constexpr std::array signatures{"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv};
    return std::ranges::count(signatures, start.substr(0, 4)) > 0;
}

StoredArray parse_tiff_stack(std::string_view bytes) {
    const auto [format, images] = survey_pages(bytes);
    StoredArray array{.axes = {{.cells = format.width}, {.cells = format.height}},
                      .read_as = {images == 1 ? "TIFF image" : "TIFF stack"}};
    if (images > 1) array.axes.push_back({.cells = images});
    TiffFile file(bytes);
    check_tiff_description(file.text(TIFFTAG_IMAGEDESCRIPTION), images, format.width * format.height * format.samples);
    do {
        if (!is_image(file)) continue;
        const std::size_t start = array.values.size();
        if (start == 0) array.values.reserve(images * format.width * format.height);
        array.values.resize(start + format.width * format.height);
        read_page(file, format, array.values.data() + start);
        if (start == 0) read_geography(file, array);
    } while (file.turn_page());
    if (array.mark) mark_missing(array.values, *array.mark);
    return array;
}

}  // namespace lumr
