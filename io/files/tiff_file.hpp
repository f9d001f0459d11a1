// A TIFF file in memory, open in libtiff, which prints nothing meanwhile.
#pragma once

#include <tiffio.h>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace lumr {

/// It stands at one page at a time, and passes for libtiff's handle in calls. Whatever fails throws `InputError`.
class TiffFile {
public:
    /// The bytes must outlive it.
    explicit TiffFile(std::string_view bytes);
    TiffFile(const TiffFile&) = delete;
    TiffFile& operator=(const TiffFile&) = delete;
    ~TiffFile();

    operator TIFF*() const { return handle_; }

    /// Moves on, unless this page is the last.
    bool turn_page();
    /// Throws libtiff's first complaint, unless the call went well.
    void require(bool went_well) const;

    /// A standard tag of this page, whose type the standard gives; else its default, or `otherwise`.
    template <class Number>
    [[nodiscard]] Number tag(std::uint32_t number, Number otherwise = 0) const {
        TIFFGetFieldDefaulted(handle_, number, &otherwise);
        return otherwise;
    }
    /// Any tag that is a list of this type; empty if the page has none.
    template <class Element>
    [[nodiscard]] std::span<const Element> list(std::uint32_t number, TIFFDataType type) const {
        const auto [data, count] = raw_list(number, type);
        return {static_cast<const Element*>(data), count};
    }
    [[nodiscard]] std::string_view text(std::uint32_t number) const;

private:
    [[nodiscard]] std::pair<const void*, std::size_t> raw_list(std::uint32_t number, TIFFDataType type) const;

    std::string_view bytes_;
    std::uint64_t position_ = 0;
    bool ran_out_ = false;  ///< libtiff has tried to read beyond the end.
    std::string complaint_;
    TIFF* handle_ = nullptr;
};

}  // namespace lumr
