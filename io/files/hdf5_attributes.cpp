#include <lumr/io/files/hdf5_attributes.hpp>

#include <fmt/format.h>
#include <memory>
#include <optional>
#include <span>

namespace lumr::hdf5 {
namespace {

/// Far more than any attribute that lumr reads has reason to hold.
constexpr double most_attribute_bytes = 1 << 16;

struct Attribute {
    Handle handle;
    Handle type;
    std::size_t count;
};

std::optional<Attribute> find_attribute(hid_t object, const char* name) {
    if (checked(H5Aexists(object, name)) == 0) return std::nullopt;
    Handle handle(H5Aopen(object, name, H5P_DEFAULT));
    Handle type(H5Aget_type(handle));
    const hssize_t count = checked(H5Sget_simple_extent_npoints(Handle(H5Aget_space(handle))));
    if (count == 0) return std::nullopt;
    if (static_cast<double>(count) * static_cast<double>(H5Tget_size(type)) > most_attribute_bytes) {
        throw Failure(fmt::format("the attribute {} is too large to be what its name says; remove it", name));
    }
    return Attribute{std::move(handle), std::move(type), static_cast<std::size_t>(count)};
}

/// Owns what HDF5 allocates for an element of variable length.
using Allocation = std::unique_ptr<void, decltype(&H5free_memory)>;

}  // namespace

std::vector<double> numbers_in_attribute(hid_t object, const char* name) {
    const auto attribute = find_attribute(object, name);
    if (!attribute) return {};
    const H5T_class_t kind = H5Tget_class(attribute->type);
    if (kind != H5T_INTEGER && kind != H5T_FLOAT) {
        throw Failure(fmt::format("the attribute {} is not a number; store it as one", name));
    }
    std::vector<double> numbers(attribute->count);
    checked(H5Aread(attribute->handle, H5T_NATIVE_DOUBLE, numbers.data()));
    return numbers;
}

bool attribute_holds_reals(hid_t object, const char* name) {
    const auto attribute = find_attribute(object, name);
    return attribute && H5Tget_class(attribute->type) == H5T_FLOAT;
}

std::vector<std::string> texts_in_attribute(hid_t object, const char* name) {
    const auto attribute = find_attribute(object, name);
    if (!attribute || H5Tget_class(attribute->type) != H5T_STRING) return {};
    std::vector<std::string> texts;
    if (checked(H5Tis_variable_str(attribute->type)) > 0) {
        std::vector<char*> pointers(attribute->count);
        checked(H5Aread(attribute->handle, attribute->type, pointers.data()));
        for (char* text : pointers) {
            const Allocation owner(text, H5free_memory);
            texts.emplace_back(text != nullptr ? text : "");
        }
        return texts;
    }
    const std::size_t width = H5Tget_size(attribute->type);
    std::string padded(attribute->count * width, '\0');
    checked(H5Aread(attribute->handle, attribute->type, padded.data()));
    for (std::size_t i = 0; i < attribute->count; ++i) {
        const std::string text = padded.substr(i * width, width);
        texts.push_back(text.substr(0, text.find('\0')));
    }
    return texts;
}

std::string text_in_attribute(hid_t object, const char* name) {
    const auto texts = texts_in_attribute(object, name);
    return texts.empty() ? "" : texts.front();
}

std::vector<std::vector<Handle>> scales_of(hid_t dataset) {
    std::vector<std::vector<Handle>> scales(shape_of(dataset).size());
    const auto attribute = find_attribute(dataset, "DIMENSION_LIST");
    if (!attribute) return scales;
    if (attribute->count != scales.size()) throw Failure("the list of dimension scales is damaged; attach them again");
    std::vector<hvl_t> lists(scales.size());
    checked(H5Aread(attribute->handle, Handle(H5Tvlen_create(H5T_STD_REF_OBJ)), lists.data()));
    std::vector<Allocation> owners;
    for (const hvl_t& list : lists) owners.emplace_back(list.p, H5free_memory);
    for (std::size_t d = 0; d < lists.size(); ++d) {
        for (const hobj_ref_t& reference : std::span(static_cast<const hobj_ref_t*>(lists[d].p), lists[d].len)) {
            const hid_t scale = H5Rdereference2(dataset, H5P_DEFAULT, H5R_OBJECT, &reference);
            if (scale < 0) throw Failure("a dimension scale is no longer in the file; attach it again, or detach it");
            scales[d].emplace_back(scale);
        }
    }
    return scales;
}

}  // namespace lumr::hdf5
