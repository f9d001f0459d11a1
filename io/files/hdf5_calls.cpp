#include <lumr/io/files/hdf5_calls.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <vector>

#include <lumr/io/files/words.hpp>

namespace lumr::hdf5 {
namespace {

/// Throws if `path` is a link that leads out of the file, or nowhere.
void require_followable(hid_t file, const std::string& path) {
    H5L_info_t link{};
    if (H5Lget_info(file, path.c_str(), &link, local_access()) < 0 || link.type == H5L_TYPE_HARD) return;
    std::string value(link.u.val_size + 1, '\0');
    checked(H5Lget_val(file, path.c_str(), value.data(), link.u.val_size, local_access()));
    if (link.type == H5L_TYPE_EXTERNAL) {
        const char* other_file = nullptr;
        const char* object = nullptr;
        checked(H5Lunpack_elink_val(value.data(), link.u.val_size, nullptr, &other_file, &object));
        throw Failure(fmt::format("/{} is an external link to {} in {}, which lumr does not follow; name that file",
                                  path, printable(object), printable(other_file)));
    }
    if (H5Oexists_by_name(file, path.c_str(), local_access()) <= 0) {
        throw Failure(fmt::format("/{} is a soft link to {}, which is not in this file; name the dataset itself", path,
                                  printable(value.c_str())));
    }
}

}  // namespace

std::recursive_mutex& library_mutex() {
    static std::recursive_mutex mutex;
    return mutex;
}

Turn::Turn() : lock_(library_mutex()) {
    H5Eget_auto2(H5E_DEFAULT, &printer_, &data_);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

Turn::~Turn() {
    H5Eclear2(H5E_DEFAULT);  // Errors left on the stack of a thread that has ended keep HDF5 from closing at exit.
    H5Eset_auto2(H5E_DEFAULT, printer_, data_);
}

std::string last_failure() {
    std::string cause = "HDF5 failed";
    const auto innermost = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
        if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
        return 0;
    };
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, innermost, &cause);
    return cause;
}

Shape shape_of(hid_t dataset) {
    const Handle space(H5Dget_space(dataset));
    if (H5Sget_simple_extent_type(space) == H5S_NULL) return {0};
    std::vector<hsize_t> extents(checked(H5Sget_simple_extent_ndims(space)));
    checked(H5Sget_simple_extent_dims(space, extents.data(), nullptr));
    return {extents.begin(), extents.end()};
}

Handle local_access() {
    Handle access(H5Pcreate(H5P_DATASET_ACCESS));
    const auto refuse = [](const char*, const char*, const char*, const char*, unsigned*, hid_t, void*) { return -1; };
    checked(H5Pset_elink_cb(access, refuse, nullptr));
    return access;
}

void require_local_data(hid_t dataset, const std::string& name) {
    const Handle creation(H5Dget_create_plist(dataset));
    const bool is_virtual = H5Pget_layout(creation) == H5D_VIRTUAL;
    if (is_virtual || H5Pget_external_count(creation) != 0) {
        throw Failure(fmt::format("/{} keeps its data in another file, as {}; copy them into a plain dataset", name,
                                  is_virtual ? "a virtual dataset" : "external storage"));
    }
}

Handle open_local_dataset(hid_t file, const std::string& name) {
    const hid_t id = H5Dopen2(file, name.c_str(), local_access());
    if (id < 0) {
        for (std::size_t end = 0; end < name.size();) {
            end = std::min(name.find('/', end + 1), name.size());
            require_followable(file, name.substr(0, end));
        }
        throw Failure(fmt::format("/{} is missing or damaged", name));
    }
    Handle dataset(id);
    require_local_data(dataset, name);
    return dataset;
}

}  // namespace lumr::hdf5
