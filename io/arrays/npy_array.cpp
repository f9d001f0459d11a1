#include <lumr/io/arrays/npy_array.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>

#include <lumr/core/error.hpp>
#include <lumr/io/files/words.hpp>

namespace lumr {
namespace {

constexpr std::string_view damaged_npy = "its header is damaged; save it again with numpy.save";
constexpr std::size_t most_npy_axes = 64;  // As in NumPy.
constexpr std::size_t longest_dtype = 20;  // That a message quotes.

/// IEEE 754's binary16: a sign, 5 bits of exponent and 10 of fraction.
struct HalfFloat {
    std::uint16_t bits;

    explicit operator double() const {
        constexpr int fraction_bits = 10;
        constexpr int bias = 15;
        constexpr int not_finite = 31;
        const int exponent = bits >> fraction_bits & not_finite;
        const int fraction = bits & ((1 << fraction_bits) - 1);
        const int leading_one = exponent == 0 ? 0 : 1 << fraction_bits;
        double size = std::ldexp(leading_one + fraction, std::max(exponent, 1) - bias - fraction_bits);
        if (exponent == not_finite) size = fraction == 0 ? HUGE_VAL : std::numeric_limits<double>::quiet_NaN();
        return static_cast<std::int16_t>(bits) < 0 ? -size : size;
    }
};

struct NpyBoolean {
    std::uint8_t byte;

    explicit operator double() const { return byte != 0 ? 1 : 0; }
};

template <class Stored>
double npy_value(const char* bytes, std::endian order) {
    std::array<char, sizeof(Stored)> native{};
    std::memcpy(native.data(), bytes, native.size());
    if (order != std::endian::native) std::ranges::reverse(native);
    Stored stored{};
    std::memcpy(&stored, native.data(), native.size());
    return static_cast<double>(stored);
}

struct NpyType {
    char kind;
    std::size_t bytes;
    double (*value)(const char*, std::endian);
};

template <class Stored>
constexpr NpyType npy_type(char kind) {
    return {kind, sizeof(Stored), npy_value<Stored>};
}

/// NumPy, too, takes a long double for this machine's.
constexpr std::array npy_types{npy_type<NpyBoolean>('b'),    npy_type<std::int8_t>('i'),   npy_type<std::int16_t>('i'),
                               npy_type<std::int32_t>('i'),  npy_type<std::int64_t>('i'),  npy_type<std::uint8_t>('u'),
                               npy_type<std::uint16_t>('u'), npy_type<std::uint32_t>('u'), npy_type<std::uint64_t>('u'),
                               npy_type<HalfFloat>('f'),     npy_type<float>('f'),         npy_type<double>('f'),
                               npy_type<long double>('f')};

/// Takes the preamble and the header off `bytes`, and returns the header: a Python dictionary, as text.
std::string_view take_npy_header(std::string_view& bytes) {
    constexpr std::size_t version_at = npy_signature.size();
    constexpr std::size_t length_at = version_at + 2;
    constexpr int newest_version = 3;
    if (bytes.size() < length_at + sizeof(std::uint32_t)) throw InputError(std::string(damaged_npy));
    const int version = static_cast<unsigned char>(bytes[version_at]);
    if (version < 1 || version > newest_version) {
        throw InputError(fmt::format("it has format version {}, and lumr reads 1 to {}; save it in one of those",
                                     version, newest_version));
    }
    const NpyType length_type = version == 1 ? npy_type<std::uint16_t>('u') : npy_type<std::uint32_t>('u');
    const auto length = static_cast<std::size_t>(length_type.value(&bytes[length_at], std::endian::little));
    bytes.remove_prefix(length_at + length_type.bytes);
    if (length > bytes.size()) throw InputError(std::string(damaged_npy));
    const std::string_view header = bytes.substr(0, length);
    bytes.remove_prefix(length);
    return header;
}

/// The header from the value of `key` on.
std::string_view npy_entry(std::string_view header, std::string_view key) {
    for (const char quote : {'\'', '"'}) {
        const std::size_t colon = header.find(':', header.find(fmt::format("{0}{1}{0}", quote, key)));
        if (colon != std::string_view::npos) return trimmed(header.substr(colon + 1));
    }
    throw InputError(std::string(damaged_npy));
}

/// From a description such as '<f8'.
std::pair<NpyType, std::endian> npy_type_in(std::string_view header) {
    const std::string_view entry = npy_entry(header, "descr");
    if (entry.starts_with('[')) throw InputError("it holds records; save just one of their fields");
    const std::string_view code = trimmed(entry.substr(0, entry.find_first_of(",}")), " '\"");
    const auto type = std::ranges::find_if(npy_types, [&](const NpyType& each) {
        return code.substr(std::min(code.find_first_not_of("<>|="), code.size())) ==
               fmt::format("{}{}", each.kind, each.bytes);
    });
    if (type == npy_types.end()) {
        throw InputError(fmt::format("its dtype '{}' is not real, integer or boolean; convert it with astype(float)",
                                     printable(code.substr(0, longest_dtype))));
    }
    if (code.starts_with('<')) return {*type, std::endian::little};
    return {*type, code.starts_with('>') ? std::endian::big : std::endian::native};
}

/// From a tuple such as (2, 4), with the last index first.
std::vector<StoredAxis> npy_axes_in(std::string_view header) {
    const std::string_view entry = npy_entry(header, "shape");
    const std::size_t end = entry.find(')');
    if (!entry.starts_with('(') || end == std::string_view::npos) throw InputError(std::string(damaged_npy));
    std::vector<StoredAxis> axes;
    for (std::string_view rest = trimmed(entry.substr(1, end - 1)); !rest.empty();) {
        const std::string_view word = rest.substr(0, rest.find(','));
        const auto cells = parse_number<std::size_t>(trimmed(word, " L"));  // Python 2 ended long integers in L.
        if (!cells || axes.size() == most_npy_axes) throw InputError(std::string(damaged_npy));
        axes.insert(axes.begin(), {.cells = *cells});
        rest = trimmed(rest.substr(std::min(word.size() + 1, rest.size())));
    }
    return axes;
}

bool has_fortran_order(std::string_view header) {
    const std::string_view entry = npy_entry(header, "fortran_order");
    if (!entry.starts_with("True") && !entry.starts_with("False")) throw InputError(std::string(damaged_npy));
    return entry.starts_with("True");
}

/// Where Fortran's order stores the element that C's has at `index`. `axes` has the last index first.
std::size_t fortran_position(std::size_t index, const std::vector<StoredAxis>& axes) {
    std::size_t position = 0;
    for (const StoredAxis& axis : axes) {
        position = position * axis.cells + index % axis.cells;
        index /= axis.cells;
    }
    return position;
}

}  // namespace

StoredArray parse_npy_array(std::string_view bytes) {
    const std::string_view header = take_npy_header(bytes);
    const auto [type, order] = npy_type_in(header);
    const bool fortran_order = has_fortran_order(header);
    StoredArray array{.axes = npy_axes_in(header), .read_as = {"NumPy array"}};

    std::size_t count = 1;
    for (const StoredAxis& axis : array.axes) {
        if (count > 0 && axis.cells > most_field_values / count) {
            throw InputError(fmt::format("it is over the limit of {} values; coarsen it", most_field_values));
        }
        count *= axis.cells;
    }
    if (bytes.size() != count * type.bytes) {
        throw InputError(fmt::format("its header promises {} bytes of data, but {} follow; save the one array again",
                                     count * type.bytes, bytes.size()));
    }
    array.values.resize(count);
    for (std::size_t i = 0; i < count; ++i) {
        array.values[i] = type.value(&bytes[(fortran_order ? fortran_position(i, array.axes) : i) * type.bytes], order);
    }
    return array;
}

}  // namespace lumr
