// A compressed dataset that is filled from its start, a chunk at a time.
#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include <lumr/io/files/hdf5_file.hpp>

namespace lumr::hdf5 {

/// A list, or a table. It is whole once all its values have been added.
template <class Number>
class ChunkedDataset {
public:
    ChunkedDataset(File& file, std::string name, const Shape& shape)
        : file_(file), name_(std::move(name)), row_length_(shape.size() > 1 ? shape[1] : 1), rows_(shape[0]) {
        file.create_compressed<Number>(name_, shape, chunk_rows);
    }

    void add(Number value) {
        chunk_.push_back(value);
        if (chunk_.size() < std::min(chunk_rows, rows_ - written_) * row_length_) return;
        file_.write_part(name_, written_, chunk_);
        written_ += chunk_rows;
        chunk_.clear();
    }

private:
    static constexpr std::uint64_t chunk_rows = 1 << 17;

    File& file_;
    std::string name_;
    std::uint64_t row_length_;
    std::uint64_t rows_;
    std::uint64_t written_ = 0;
    std::vector<Number> chunk_;
};

}  // namespace lumr::hdf5
