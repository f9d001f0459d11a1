#include <lumr/io/files/tiff_file.hpp>

#include <algorithm>
#include <array>
#include <cstdarg>
#include <cstdio>
#include <cstring>
#include <memory>
#include <utility>

#include <lumr/core/error.hpp>
#include <lumr/io/files/words.hpp>

namespace lumr {

TiffFile::TiffFile(std::string_view bytes) : bytes_(bytes) {
    const auto read = [](thandle_t self, void* into, tmsize_t wanted) -> tmsize_t {
        TiffFile& file = *static_cast<TiffFile*>(self);
        const std::size_t count = file.position_ < file.bytes_.size()
                                      ? file.bytes_.copy(static_cast<char*>(into), wanted, file.position_)
                                      : 0;
        file.ran_out_ = file.ran_out_ || std::cmp_less(count, wanted);
        file.position_ += count;
        return static_cast<tmsize_t>(count);
    };
    const auto seek = [](thandle_t self, toff_t offset, int from) -> toff_t {
        TiffFile& file = *static_cast<TiffFile*>(self);
        return file.position_ = offset + (from == SEEK_SET   ? 0
                                          : from == SEEK_CUR ? file.position_
                                                             : file.bytes_.size());
    };
    const auto size = [](thandle_t self) -> toff_t { return static_cast<TiffFile*>(self)->bytes_.size(); };
    const auto write = [](thandle_t, void*, tmsize_t) -> tmsize_t { return 0; };
    const auto close = [](thandle_t) { return 0; };
#if TIFFLIB_VERSION >= 20221213  // 4.5, the first in which a file has its own handlers.
    const auto complain = [](TIFF*, void* self, const char* /*module*/, const char* format, va_list arguments) {
        std::array<char, 256> text{};
        std::vsnprintf(text.data(), text.size(), format, arguments);
        std::string& complaint = static_cast<TiffFile*>(self)->complaint_;
        if (complaint.empty()) complaint = printable(text.data());
        return 1;
    };
    const std::unique_ptr<TIFFOpenOptions, void (*)(TIFFOpenOptions*)> options(TIFFOpenOptionsAlloc(),
                                                                               TIFFOpenOptionsFree);
    TIFFOpenOptionsSetErrorHandlerExtR(options.get(), complain, this);
    TIFFOpenOptionsSetWarningHandlerExtR(
        options.get(), [](TIFF*, void*, const char*, const char*, va_list) { return 1; }, nullptr);
    TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(), tmsize_t{1} << 30);
    handle_ = TIFFClientOpenExt("", "rm", this, read, write, seek, close, size, nullptr, nullptr, options.get());
#else
    TIFFSetErrorHandler(nullptr);
    TIFFSetWarningHandler(nullptr);
    handle_ = TIFFClientOpen("", "rm", this, read, write, seek, close, size, nullptr, nullptr);
#endif
    require(handle_ != nullptr);
}

TiffFile::~TiffFile() {
    TIFFClose(handle_);
}

bool TiffFile::turn_page() {
    // libtiff takes a page for the last if the file ends within its link to the next.
    require(!ran_out_);
    if (TIFFLastDirectory(handle_) != 0) return false;
    require(TIFFReadDirectory(handle_) != 0);
    return true;
}

void TiffFile::require(bool went_well) const {
    if (went_well) return;
    const std::string cause = complaint_.empty() ? "" : " (" + complaint_ + ")";
    throw InputError("it is damaged, cut short or compressed in an unknown way" + cause + "; save it again");
}

std::pair<const void*, std::size_t> TiffFile::raw_list(std::uint32_t number, TIFFDataType type) const {
    const TIFFField* field = TIFFFindField(handle_, number, TIFF_ANY);
    if (field == nullptr || TIFFFieldDataType(field) != type) return {};
    void* data = nullptr;
    // How a tag is passed depends on whether a library, in this process, has told libtiff of it.
    if (TIFFFieldPassCount(field) == 0) {
        if (type != TIFF_ASCII || TIFFGetField(handle_, number, &data) == 0 || data == nullptr) return {};
        return {data, std::strlen(static_cast<const char*>(data))};
    }
    const auto counted_by = [&](auto count) -> std::pair<const void*, std::size_t> {
        if (TIFFGetField(handle_, number, &count, &data) == 0 || data == nullptr) return {};
        return {data, count};
    };
    return TIFFFieldReadCount(field) == TIFF_VARIABLE2 ? counted_by(std::uint32_t{}) : counted_by(std::uint16_t{});
}

std::string_view TiffFile::text(std::uint32_t number) const {
    const auto characters = list<char>(number, TIFF_ASCII);
    return {characters.begin(), std::ranges::find(characters, '\0')};
}

}  // namespace lumr
