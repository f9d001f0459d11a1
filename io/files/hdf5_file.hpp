// The little of HDF5 that lumr needs: named arrays of numbers or strings. HDF5 itself prints nothing meanwhile.
// Different threads may use different `File`s, whether or not HDF5 was built to be thread-safe.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include <lumr/io/files/hdf5_types.hpp>

namespace lumr::hdf5 {

/// Datasets are named by their path, as in "tiles/values". `Number` is `double`, `int` or `std::int64_t`.
class File {
public:
    enum class Mode { create, read };

    File(const std::filesystem::path& path, Mode mode);
    File(const File&) = delete;
    File& operator=(const File&) = delete;
    ~File();

    /// Writes everything out and returns the most that the file needs. Unlike the destructor, it reports failure.
    std::uint64_t close();

    /// A dataset to be filled by `write_part`. Groups on its path are made as needed.
    template <class Number>
    void create(const std::string& name, const Shape& shape);
    /// Writes whole rows, from row `first`. These two also take `std::uint8_t`.
    template <class Number>
    void write_part(const std::string& name, std::uint64_t first, const std::vector<Number>& values);

    /// The same, but compressed in chunks of so many rows. Write its rows in order.
    template <class Number>
    void create_compressed(const std::string& name, const Shape& shape, std::uint64_t chunk_rows);

    /// An empty list of doubles, which `resize` lengthens.
    void create_growing(const std::string& name, std::uint64_t chunk_length);
    void resize(const std::string& name, std::uint64_t length);

    /// A box of a dataset, and where its values lie, in order, in another.
    struct Piece {
        Shape first;
        Shape count;
        std::uint64_t start = 0;
        std::uint64_t stride = 0;  ///< From each layer of the box to the next, if there are gaps between them.
    };
    /// A dataset of doubles that stores none: its pieces show those of `source`, a list in this file.
    void create_view(const std::string& name, const Shape& shape, const std::string& source,
                     const std::vector<Piece>& pieces);

    /// Gives an existing dataset a second name.
    void link(const std::string& existing, const std::string& name);
    template <class Number>
    void write_attribute(const std::string& owner, const std::string& name, const std::vector<Number>& values);
    void write_attribute(const std::string& owner, const std::string& name, const std::string& ascii);

    template <class Number>
    void write(const std::string& name, const std::vector<Number>& values, const Shape& shape);
    template <class Number>
    void write(const std::string& name, const std::vector<Number>& values) {
        write(name, values, {values.size()});
    }
    template <class Number>
    void write_scalar(const std::string& name, Number value) {
        write(name, std::vector{value}, {});
    }
    void write_string(const std::string& name, const std::string& text) { write_strings(name, {text}, {}); }
    void write_strings(const std::string& name, const std::vector<std::string>& texts) {
        write_strings(name, texts, {texts.size()});
    }

    // Reading refuses a dataset that claims more than the file holds, or whose data lie in another file.

    [[nodiscard]] bool has(const std::string& name) const;
    [[nodiscard]] Shape shape(const std::string& name) const;
    /// The size of a one-dimensional dataset.
    [[nodiscard]] std::uint64_t length(const std::string& name) const;
    void read_part(const std::string& name, std::uint64_t first, std::span<double> values) const;

    template <class Number>
    [[nodiscard]] std::vector<Number> read(const std::string& name, const Shape& expected) const;
    template <class Number>
    [[nodiscard]] std::vector<Number> read(const std::string& name) const {
        return read<Number>(name, {length(name)});
    }
    template <class Number>
    [[nodiscard]] Number read_scalar(const std::string& name) const {
        return read<Number>(name, {}).front();
    }
    [[nodiscard]] std::string read_string(const std::string& name) const { return read_strings(name, {}).front(); }
    [[nodiscard]] std::vector<std::string> read_strings(const std::string& name) const {
        return read_strings(name, {length(name)});
    }

    /// For calls that this class does not wrap. hdf5_calls.hpp has the rules for those.
    [[nodiscard]] std::int64_t identifier() const { return id_; }

private:
    void write_strings(const std::string& name, const std::vector<std::string>& texts, const Shape& shape);
    [[nodiscard]] std::vector<std::string> read_strings(const std::string& name, const Shape& expected) const;

    std::int64_t id_ = -1;
};

/// What a list of strings takes in a file, where each is padded to the longest.
std::uint64_t bytes_of(const std::vector<std::string>& texts);

}  // namespace lumr::hdf5
