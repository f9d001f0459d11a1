// Result files. Random bytes would only try HDF5's own parser, so the input is a list of edits to the datasets of a
// sound file: to their values, their types and their shapes. Its first byte chooses that file.
#include <lumr/io/result_file.hpp>

#include <fuzzer/FuzzedDataProvider.h>
#include <hdf5.h>
#include <array>
#include <cmath>

#include <lumr/io/recording.hpp>

#include "fuzz/fuzzer.hpp"
#include "support/scratch_folder.hpp"

namespace lumr::test {
namespace {

Report sound_report() {
    Report report;
    report.reason = StopReason::tolerance;
    report.history = {1, 1e-9};
    report.condition = report.error_max = report.error_estimate = 1;
    report.balance = Balance{};
    report.outflow = {{"left", 1}};
    report.warnings = {"one", "another"};
    report.newton_iterations = 1;
    report.newton_history = {1, 1e-9};
    return report;
}

std::string sound_file(const ScratchFolder& folder, const Tessellation& domain) {
    save(folder / "sound.h5", {GridFunction(domain), sound_report()}, {"name", "text", {"domain.cells=2"}});
    return folder.read("sound.h5");
}

std::string sound_recording(const ScratchFolder& folder, const Tessellation& domain) {
    Report report = sound_report();
    report.evolution = {.t = 2, .probes = {{}}, .times = {{1, {0}, report.outflow}, {2, {0}, report.outflow}}};
    Recording recording(folder / "sound.h5", domain);
    recording.add(1, GridFunction(domain));
    recording.finish({GridFunction(domain), report});
    return folder.read("sound.h5");
}

/// Of those that `load` reads: the mesh is for other programs.
std::vector<std::string> dataset_names(const std::filesystem::path& path) {
    const auto note = [](hid_t file, const char* name, const H5L_info_t* /*link*/, void* list) {
        const hid_t object = H5Oopen(file, name, H5P_DEFAULT);
        if (H5Iget_type(object) == H5I_DATASET && !std::string_view(name).starts_with("VTKHDF")) {
            static_cast<std::vector<std::string>*>(list)->emplace_back(name);
        }
        return H5Oclose(object);
    };
    std::vector<std::string> names;
    const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
    H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, note, &names);
    H5Fclose(file);
    return names;
}

/// Changes a few bytes of the values, and keeps the type and the shape.
void overwrite(hid_t file, const char* name, FuzzedDataProvider& input) {
    const hid_t dataset = H5Dopen2(file, name, H5P_DEFAULT);
    const hid_t type = H5Dget_type(dataset);
    if (std::string bytes(H5Dget_storage_size(dataset), '\0'); !bytes.empty()) {
        H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, bytes.data());
        const auto start = input.ConsumeIntegralInRange<std::size_t>(0, bytes.size() - 1);
        input.ConsumeData(&bytes[start], input.ConsumeIntegralInRange<std::size_t>(1, bytes.size() - start));
        H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, bytes.data());
    }
    H5Tclose(type);
    H5Dclose(dataset);
}

/// A dataset of any type and shape. A large one is only declared, as by a file that claims more than it holds.
void create(hid_t file, const char* name, FuzzedDataProvider& input) {
    const hid_t type = H5Tcopy(input.PickValueInArray(
        {H5T_NATIVE_DOUBLE, H5T_NATIVE_INT, H5T_NATIVE_INT64, H5T_NATIVE_FLOAT, H5T_STD_U64BE, H5T_C_S1}));
    if (H5Tget_class(type) == H5T_STRING) H5Tset_size(type, input.ConsumeIntegralInRange(1, 16));
    std::vector<hsize_t> shape(input.ConsumeIntegralInRange(0, 3));
    for (hsize_t& extent : shape) extent = input.ConsumeIntegralInRange(0, input.ConsumeBool() ? 1 << 19 : 7);
    const hid_t space = H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr);
    const hid_t dataset = H5Dcreate2(file, name, type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
    require(dataset >= 0, "the fuzzer can make its dataset");
    if (const hssize_t count = H5Sget_simple_extent_npoints(space); count > 0 && count < 1000) {
        std::string bytes(count * H5Tget_size(type), '\0');
        input.ConsumeData(bytes.data(), bytes.size());
        H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, bytes.data());
    }
    H5Dclose(dataset);
    H5Sclose(space);
    H5Tclose(type);
}

void edit(const std::filesystem::path& path, const std::vector<std::string>& names, std::string_view edits) {
    enum class Edit { overwrite, replace, remove };
    FuzzedDataProvider input(reinterpret_cast<const std::uint8_t*>(edits.data()), edits.size());
    const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
    require(file >= 0, "the last load closed its file");
    while (input.remaining_bytes() > 0) {
        const char* name = names[input.ConsumeIntegralInRange<std::size_t>(0, names.size() - 1)].c_str();
        const Edit kind = input.PickValueInArray({Edit::overwrite, Edit::replace, Edit::remove});
        if (H5Lexists(file, name, H5P_DEFAULT) <= 0) continue;
        if (kind == Edit::overwrite) overwrite(file, name, input);
        if (kind != Edit::overwrite) H5Ldelete(file, name, H5P_DEFAULT);
        if (kind == Edit::replace) create(file, name, input);
    }
    H5Fclose(file);
}

}  // namespace

void fuzz(std::string_view bytes) {
    static const ScratchFolder folder;
    static const std::array sound{
        sound_file(folder, Tessellation::from_maps({{0, 1}}, {"0.1"}, 2)),
        sound_file(folder, Tessellation::from_maps({{0, 1}, {0, 1}}, {"0.\n10"}, 2)),
        sound_file(folder, Tessellation::from_maps({{0, 1}, {0, 1}, {0, 1}}, {"0.", "10"}, 2)),
        sound_recording(folder, Tessellation::from_maps({{0, 1}, {0, 1}, {0, 1}}, {"0.", "10"}, 2).periodic_along(1))};
    static const auto names = dataset_names(folder / "sound.h5");  // Of the last, which has all that the others have.
    if (bytes.empty()) return;
    // Emptying a file to write it again would make some file systems wait for the disk.
    std::filesystem::remove(folder / "edited.h5");
    folder.write("edited.h5", sound[static_cast<unsigned char>(bytes[0]) % sound.size()]);
    edit(folder / "edited.h5", names, bytes.substr(1));

    const std::vector<double> times = stored_times(folder / "edited.h5");
    const Solution solution =
        (times.empty() ? load(folder / "edited.h5") : load(folder / "edited.h5", times[0])).solution;
    if (!solution.report().converged()) return;
    for (const Index& place : solution.places()) {
        for (const double value : solution.values_at(place))
            require(std::isfinite(value), "a converged solution is finite");
    }
}

}  // namespace lumr::test
