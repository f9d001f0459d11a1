// The files that a picture can be drawn in.
#pragma once

#include <filesystem>

namespace lumr {

enum class PictureFormat { png, svg };

/// By the path's ending; throws `InputError` for any other.
PictureFormat picture_format(const std::filesystem::path& path);

}  // namespace lumr
