// The rules for calling HDF5's C interface: take a `Turn` first, pass each result through `checked`, and give each
// identifier to a `Handle` that ends before the turn does.
#pragma once

#include <hdf5.h>
#include <functional>
#include <mutex>
#include <numeric>
#include <string>
#include <utility>

#include <lumr/io/files/hdf5_types.hpp>

namespace lumr::hdf5 {

/// The one lock on HDF5 in this process. A thread-safe HDF5 has a lock as wide of its own, so taking this one always
/// costs nothing more, and every build behaves alike.
std::recursive_mutex& library_mutex();

/// Has HDF5 to itself for a scope, with the printing of errors off. The program gets its own setting back.
class Turn {
public:
    Turn();
    Turn(const Turn&) = delete;
    ~Turn();

private:
    std::scoped_lock<std::recursive_mutex> lock_;
    H5E_auto2_t printer_ = nullptr;
    void* data_ = nullptr;
};

/// The innermost cause of the last call's failure.
std::string last_failure();

/// Passes on the result of an HDF5 call, or throws the cause of its failure.
template <class Result>
Result checked(Result result) {
    if (result < 0) throw Failure(last_failure());
    return result;
}

/// Owns an identifier of any kind.
class Handle {
public:
    explicit Handle(hid_t id) : id_(checked(id)) {}
    Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
    ~Handle() {
        if (id_ >= 0) H5Idec_ref(id_);
    }
    operator hid_t() const { return id_; }

private:
    hid_t id_;
};

Shape shape_of(hid_t dataset);

template <class Count>
Count count_of(const Shape& shape) {
    return std::accumulate(shape.begin(), shape.end(), Count{1}, std::multiplies<Count>());
}

/// Access that follows no link into another file.
Handle local_access();

/// Opens a dataset that keeps its data in this file. A failure names the link that is in the way, if one is.
Handle open_local_dataset(hid_t file, const std::string& name);

/// Throws if the dataset's data lie in another file.
void require_local_data(hid_t dataset, const std::string& name);

}  // namespace lumr::hdf5
