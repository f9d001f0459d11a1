#include <lumr/io/pictures/picture_path.hpp>

#include <string>

#include <fmt/format.h>

#include <lumr/core/error.hpp>
#include <lumr/io/files/words.hpp>

namespace lumr {

PictureFormat picture_format(const std::filesystem::path& path) {
    const std::string extension = lower_case(path.extension().string());
    if (extension == ".png") return PictureFormat::png;
    if (extension == ".svg") return PictureFormat::svg;
    throw InputError(fmt::format("cannot draw '{}': the name of a picture must end in .png or .svg", path.string()));
}

}  // namespace lumr
