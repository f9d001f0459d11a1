#include <lumr/io/files/hdf5_file.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <hdf5.h>
#include <algorithm>
#include <type_traits>
#include <utility>

#include <lumr/io/files/hdf5_calls.hpp>

namespace lumr::hdf5 {
namespace {

static_assert(std::is_same_v<hid_t, std::int64_t>);

template <class Number>
hid_t number_type() {
    if constexpr (std::is_same_v<Number, double>) return H5T_NATIVE_DOUBLE;
    if constexpr (std::is_same_v<Number, std::uint8_t>) return H5T_NATIVE_UINT8;
    return std::is_same_v<Number, int> ? H5T_NATIVE_INT : H5T_NATIVE_INT64;
}

/// Of fixed width: unlike strings of variable length, these can be checked against the file's size before reading.
Handle string_type(std::size_t width) {
    Handle type(H5Tcopy(H5T_C_S1));
    checked(H5Tset_size(type, width));
    checked(H5Tset_strpad(type, H5T_STR_NULLPAD));
    checked(H5Tset_cset(type, H5T_CSET_UTF8));
    return type;
}

Handle space_of(const Shape& shape) {
    const std::vector<hsize_t> extents(shape.begin(), shape.end());
    return Handle(shape.empty() ? H5Screate(H5S_SCALAR)
                                : H5Screate_simple(static_cast<int>(extents.size()), extents.data(), nullptr));
}

void select(hid_t space, const Shape& first, const Shape& count) {
    const std::vector<hsize_t> start(first.begin(), first.end());
    const std::vector<hsize_t> counts(count.begin(), count.end());
    checked(H5Sselect_hyperslab(space, H5S_SELECT_SET, start.data(), nullptr, counts.data(), nullptr));
}

void select_source(hid_t list, const File::Piece& piece) {
    const hsize_t start = piece.start;
    const hsize_t runs = piece.stride == 0 ? 1 : piece.count.front();
    const hsize_t run = count_of<hsize_t>(piece.count) / runs;
    const hsize_t stride = std::max<hsize_t>(piece.stride, run);
    checked(H5Sselect_hyperslab(list, H5S_SELECT_SET, &start, &stride, &runs, &run));
}

std::size_t width_of(const std::vector<std::string>& texts) {
    std::size_t width = 1;
    for (const auto& text : texts) width = std::max(width, text.size());
    return width;
}

/// The rows from the `first` that hold `numbers` numbers, as they lie in memory and in the file.
std::pair<Handle, Handle> part_of(hid_t dataset, hsize_t first, std::uint64_t numbers) {
    Shape part = shape_of(dataset);
    if (part.empty() || count_of<std::uint64_t>(part) == 0) throw Failure("a part of a dataset needs rows");
    part.front() = numbers / (count_of<std::uint64_t>(part) / part.front());
    if (count_of<std::uint64_t>(part) != numbers) throw Failure("a part of a dataset needs whole rows");
    Shape start{first};
    start.resize(part.size());
    Handle space(H5Dget_space(dataset));
    select(space, start, part);
    return {space_of(part), std::move(space)};
}

Handle making_groups() {
    Handle link(H5Pcreate(H5P_LINK_CREATE));
    checked(H5Pset_create_intermediate_group(link, 1));
    return link;
}

void attach(hid_t file, const std::string& owner, const std::string& name, hid_t type, const Shape& shape,
            const void* data) {
    const Handle object(H5Oopen(file, owner.c_str(), H5P_DEFAULT));
    const Handle attribute(H5Acreate2(object, name.c_str(), type, space_of(shape), H5P_DEFAULT, H5P_DEFAULT));
    checked(H5Awrite(attribute, type, data));
}

std::uint64_t size_of(hid_t file) {
    hsize_t bytes = 0;
    checked(H5Fget_filesize(file, &bytes));
    return bytes;
}

Handle create_dataset(hid_t file, const std::string& name, hid_t type, const Shape& shape) {
    const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
    // The layout is settled here, whoever writes the parts, and in whatever order.
    checked(H5Pset_alloc_time(creation, H5D_ALLOC_TIME_EARLY));
    checked(H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER));
    checked(H5Pset_obj_track_times(creation, false));
    return Handle(H5Dcreate2(file, name.c_str(), type, space_of(shape), making_groups(), creation, H5P_DEFAULT));
}

/// Opens a dataset whose every element is really in the file, so that its shape is safe to allocate for.
Handle open_dataset(hid_t file, const std::string& name) {
    Handle dataset = open_local_dataset(file, name);
    if (H5Pget_nfilters(Handle(H5Dget_create_plist(dataset))) != 0) {
        throw Failure(fmt::format("/{} is compressed; undo that with h5repack -f NONE", name));
    }
    const double bytes = count_of<double>(shape_of(dataset)) * H5Tget_size(Handle(H5Dget_type(dataset)));
    if (bytes > std::min<double>(H5Dget_storage_size(dataset), size_of(file))) {
        throw Failure(fmt::format("/{} claims {:.0f} bytes, which the file does not hold", name, bytes));
    }
    return dataset;
}

void expect_shape(hid_t dataset, const std::string& name, const Shape& expected) {
    if (const Shape shape = shape_of(dataset); shape != expected) {
        throw Failure(
            fmt::format("/{} has the shape ({}), not ({})", name, fmt::join(shape, ", "), fmt::join(expected, ", ")));
    }
}

/// HDF5 would convert other types silently, rounding or clipping.
template <class Number>
void expect_type(hid_t dataset, const std::string& name) {
    const Handle type(H5Dget_type(dataset));
    if (H5Tget_class(type) != H5Tget_class(number_type<Number>()) || H5Tget_size(type) != sizeof(Number)) {
        throw Failure(fmt::format("/{} does not hold {}-bit {}", name, 8 * sizeof(Number),
                                  std::is_integral_v<Number> ? "integers" : "reals"));
    }
}

}  // namespace

File::File(const std::filesystem::path& path, Mode mode) {
    const Turn turn;
    const Handle access(H5Pcreate(H5P_FILE_ACCESS));
    // Files are written aside and never changed, so locks guard nothing, and some network file systems lack them.
    checked(H5Pset_file_locking(access, false, true));
    if (mode == Mode::read) {
        id_ = H5Fopen(path.c_str(), H5F_ACC_RDONLY, access);
        // If this process has the file open already, as h5py may, the locks must be as they are there.
        if (id_ < 0) id_ = checked(H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
    } else {
        // The format of HDF5 1.8 is the oldest with checksums on its own structures; a view needs 1.10.
        checked(H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V110));
        id_ = checked(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access));
    }
}

File::~File() {
    const Turn turn;
    if (id_ >= 0) H5Fclose(id_);
}

std::uint64_t File::close() {
    const Turn turn;
    checked(H5Fflush(id_, H5F_SCOPE_LOCAL));
    const std::uint64_t bytes = size_of(id_);
    checked(H5Fclose(std::exchange(id_, H5I_INVALID_HID)));
    return bytes;
}

template <class Number>
void File::create(const std::string& name, const Shape& shape) {
    const Turn turn;
    create_dataset(id_, name, number_type<Number>(), shape);
}

template <class Number>
void File::create_compressed(const std::string& name, const Shape& shape, std::uint64_t chunk_rows) {
    const Turn turn;
    const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
    std::vector<hsize_t> chunk(shape.begin(), shape.end());
    chunk.front() = std::min<hsize_t>(chunk.front(), chunk_rows);
    checked(H5Pset_chunk(creation, static_cast<int>(chunk.size()), chunk.data()));
    // Counting numbers differ in their last byte, while coordinates repeat whole.
    if (std::is_integral_v<Number>) checked(H5Pset_shuffle(creation));
    checked(H5Pset_deflate(creation, 1));  // A higher level takes nearly twice as long, and saves next to nothing.
    checked(H5Pset_obj_track_times(creation, false));
    Handle(
        H5Dcreate2(id_, name.c_str(), number_type<Number>(), space_of(shape), making_groups(), creation, H5P_DEFAULT));
}

void File::create_growing(const std::string& name, std::uint64_t chunk_length) {
    const Turn turn;
    const hsize_t chunk = chunk_length;
    const hsize_t empty = 0;
    const hsize_t unlimited = H5S_UNLIMITED;
    const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
    checked(H5Pset_chunk(creation, 1, &chunk));
    checked(H5Pset_obj_track_times(creation, false));
    const Handle space(H5Screate_simple(1, &empty, &unlimited));
    Handle(H5Dcreate2(id_, name.c_str(), H5T_NATIVE_DOUBLE, space, making_groups(), creation, H5P_DEFAULT));
}

void File::resize(const std::string& name, std::uint64_t length) {
    const Turn turn;
    const hsize_t extent = length;
    checked(H5Dset_extent(Handle(H5Dopen2(id_, name.c_str(), H5P_DEFAULT)), &extent));
}

void File::create_view(const std::string& name, const Shape& shape, const std::string& source,
                       const std::vector<Piece>& pieces) {
    const Turn turn;
    const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
    const Handle from = space_of({length(source)});
    const Handle to = space_of(shape);
    for (const Piece& piece : pieces) {
        select_source(from, piece);
        select(to, piece.first, piece.count);
        checked(H5Pset_virtual(creation, to, ".", source.c_str(), from));
    }
    checked(H5Pset_obj_track_times(creation, false));
    Handle(H5Dcreate2(id_, name.c_str(), H5T_NATIVE_DOUBLE, space_of(shape), making_groups(), creation, H5P_DEFAULT));
}

void File::link(const std::string& existing, const std::string& name) {
    const Turn turn;
    checked(H5Lcreate_hard(id_, existing.c_str(), id_, name.c_str(), making_groups(), H5P_DEFAULT));
}

template <class Number>
void File::write_attribute(const std::string& owner, const std::string& name, const std::vector<Number>& values) {
    const Turn turn;
    attach(id_, owner, name, number_type<Number>(), {values.size()}, values.data());
}

void File::write_attribute(const std::string& owner, const std::string& name, const std::string& ascii) {
    const Turn turn;
    const Handle type = string_type(ascii.size());
    checked(H5Tset_cset(type, H5T_CSET_ASCII));
    attach(id_, owner, name, type, {}, ascii.data());
}

template <class Number>
void File::write_part(const std::string& name, std::uint64_t first, const std::vector<Number>& values) {
    const Turn turn;
    const Handle dataset(H5Dopen2(id_, name.c_str(), H5P_DEFAULT));
    const auto [in_memory, in_file] = part_of(dataset, first, values.size());
    checked(H5Dwrite(dataset, number_type<Number>(), in_memory, in_file, H5P_DEFAULT, values.data()));
    checked(H5Dflush(dataset));  // Small writes are buffered, and a handle's destructor could not report their failure.
}

template <class Number>
void File::write(const std::string& name, const std::vector<Number>& values, const Shape& shape) {
    const Turn turn;
    const Handle dataset = create_dataset(id_, name, number_type<Number>(), shape);
    if (values.empty()) return;
    checked(H5Dwrite(dataset, number_type<Number>(), H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
    checked(H5Dflush(dataset));
}

void File::write_strings(const std::string& name, const std::vector<std::string>& texts, const Shape& shape) {
    const Turn turn;
    const std::size_t width = width_of(texts);
    std::string padded;
    for (const auto& text : texts) padded.append(text).append(width - text.size(), '\0');

    const Handle type = string_type(width);
    const Handle dataset = create_dataset(id_, name, type, shape);
    if (texts.empty()) return;
    checked(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, padded.data()));
    checked(H5Dflush(dataset));
}

bool File::has(const std::string& name) const {
    const Turn turn;
    return H5Lexists(id_, name.c_str(), local_access()) > 0;
}

Shape File::shape(const std::string& name) const {
    const Turn turn;
    return shape_of(open_dataset(id_, name));
}

std::uint64_t File::length(const std::string& name) const {
    const Shape extents = shape(name);
    if (extents.size() != 1) throw Failure(fmt::format("/{} has {} dimensions, not 1", name, extents.size()));
    return extents.front();
}

void File::read_part(const std::string& name, std::uint64_t first, std::span<double> values) const {
    const Turn turn;
    const Handle dataset = open_dataset(id_, name);
    expect_type<double>(dataset, name);
    const auto [in_memory, in_file] = part_of(dataset, first, values.size());
    checked(H5Dread(dataset, H5T_NATIVE_DOUBLE, in_memory, in_file, H5P_DEFAULT, values.data()));
}

template <class Number>
std::vector<Number> File::read(const std::string& name, const Shape& expected) const {
    const Turn turn;
    const Handle dataset = open_dataset(id_, name);
    expect_shape(dataset, name, expected);
    expect_type<Number>(dataset, name);
    std::vector<Number> values(count_of<std::uint64_t>(expected));
    if (!values.empty()) checked(H5Dread(dataset, number_type<Number>(), H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
    return values;
}

std::vector<std::string> File::read_strings(const std::string& name, const Shape& expected) const {
    const Turn turn;
    const Handle dataset = open_dataset(id_, name);
    expect_shape(dataset, name, expected);
    const Handle type(H5Dget_type(dataset));
    const std::size_t width = H5Tget_size(type);
    if (H5Tget_class(type) != H5T_STRING || H5Tis_variable_str(type) != 0 || width == 0) {
        throw Failure(fmt::format("/{} does not hold strings of fixed length", name));
    }
    std::string padded(count_of<std::uint64_t>(expected) * width, '\0');
    if (!padded.empty()) checked(H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, padded.data()));

    std::vector<std::string> texts;
    for (std::size_t start = 0; start < padded.size(); start += width) {
        std::string& text = texts.emplace_back(padded, start, width);
        text.erase(text.find_last_not_of('\0') + 1);
    }
    return texts;
}

std::uint64_t bytes_of(const std::vector<std::string>& texts) {
    return width_of(texts) * texts.size();
}

template void File::create<double>(const std::string&, const Shape&);
template void File::create<int>(const std::string&, const Shape&);
template void File::create_compressed<double>(const std::string&, const Shape&, std::uint64_t);
template void File::create_compressed<int>(const std::string&, const Shape&, std::uint64_t);
template void File::create_compressed<std::int64_t>(const std::string&, const Shape&, std::uint64_t);
template void File::create_compressed<std::uint8_t>(const std::string&, const Shape&, std::uint64_t);
template void File::write_attribute(const std::string&, const std::string&, const std::vector<double>&);
template void File::write_attribute(const std::string&, const std::string&, const std::vector<int>&);
template void File::write_part(const std::string&, std::uint64_t, const std::vector<double>&);
template void File::write_part(const std::string&, std::uint64_t, const std::vector<int>&);
template void File::write_part(const std::string&, std::uint64_t, const std::vector<std::int64_t>&);
template void File::write_part(const std::string&, std::uint64_t, const std::vector<std::uint8_t>&);
template void File::write(const std::string&, const std::vector<double>&, const Shape&);
template void File::write(const std::string&, const std::vector<int>&, const Shape&);
template void File::write(const std::string&, const std::vector<std::int64_t>&, const Shape&);
template std::vector<double> File::read(const std::string&, const Shape&) const;
template std::vector<int> File::read(const std::string&, const Shape&) const;
template std::vector<std::int64_t> File::read(const std::string&, const Shape&) const;

}  // namespace lumr::hdf5
