// The keys of [fields.NAME].
#include <lumr/io/input/problem_sections.hpp>

#include <limits>

#include <lumr/io/arrays/axis_names.hpp>

namespace lumr {

FieldSource SectionReader::field(const Setting& entry, const std::filesystem::path& folder,
                                 const Tessellation& tessellation) const {
    if (!entry.is(Setting::Kind::table))
        entry.expected("a section such as [fields.perm], with file = \"perm.csv\" under it");
    std::vector<std::string_view> keys{"file", "dataset", "shape", "first_row", "nodata", "fill"};
    for (int axis = 0; axis < dimension_; ++axis) keys.push_back(axis_letters.substr(axis, 1));
    if (entry.find("dataset") == nullptr) keys.insert(keys.end(), {"column", "separator", "skip_lines"});
    entry.allow_only(keys);
    FieldSource source{.name = entry.name(),
                       .where = entry.where(),
                       .file = folder / entry.require("file", "file = \"data.csv\"").string()};

    const auto extent = [&](const Setting& setting) {
        constexpr std::string_view what = "the two ends, as in [0, 1]";
        const auto& ends = setting.items(what);
        if (ends.size() != 2) setting.expected(what);
        const FieldSource::Extent result{constant(ends[0]), constant(ends[1])};
        if (result.low >= result.high) setting.fail("the ends must increase; write the lower one first");
        return result;
    };
    for (int axis = 0; axis < dimension_; ++axis) {
        const std::vector<double>& lines = tessellation.lines(axis);
        const Setting* ends = entry.find(axis_letters.substr(axis, 1));
        source.axes.push_back({.domain = {lines.front(), lines.back()}});
        if (ends != nullptr) source.axes.back().given = extent(*ends);
    }
    if (const auto* shape = entry.find("shape")) {
        for (const auto& count : for_each_axis(*shape, "the cells along each axis, as in " + list_of("n")))
            source.shape.push_back(whole(count, 1));
    }
    if (const auto* first_row = entry.find("first_row")) source.first_row = first_row->choice<FirstRow>();
    if (const auto* nodata = entry.find("nodata")) {
        source.layout.takes_nan =
            nodata->is_nan() || (nodata->is(Setting::Kind::string) && spells_nan(nodata->string()));
        source.nodata = source.layout.takes_nan ? std::numeric_limits<double>::quiet_NaN() : constant(*nodata);
    }
    if (const auto* fill = entry.find("fill")) source.fill = constant(*fill);
    if (const auto* dataset = entry.find("dataset")) source.dataset = dataset->string();
    if (const auto* column = entry.find("column")) source.column = column->string();
    if (const auto* skip = entry.find("skip_lines")) source.layout.skip_lines = whole(*skip, 0);
    if (const auto* separator = entry.find("separator")) {
        if (separator->string().size() != 1) separator->expected("one character, such as \";\"");
        source.layout.separator = separator->string().front();
    }
    return source;
}

}  // namespace lumr
