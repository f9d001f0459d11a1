#include <lumr/io/fields/stored_field.hpp>

#include <fmt/format.h>

#include <lumr/core/error.hpp>
#include <lumr/io/result_file.hpp>
#include <lumr/tiles/domain/in_words.hpp>

namespace lumr {
namespace {

Solution solution_in(const StoredField::Source& source) {
    Solution solution = (source.t ? load(source.file, *source.t) : load(source.file)).solution;
    if (const int dimension = solution.tessellation().dimension(); dimension != source.dimension) {
        throw InputError(fmt::format("{} is a result in {}, and this problem is in {}", source.file.string(),
                                     dimension_in_words(dimension), dimension_in_words(source.dimension)));
    }
    return solution;
}

}  // namespace

const Solution& StoredField::solution() {
    return solution_.get(source_.where, [&] { return solution_in(source_); });
}

void StoredField::evaluate(const PointArrays& points, Coefficient::Values values) {
    const Solution& u = solution();
    for (std::size_t p = 0; p < values.size(); ++p) {
        if (!u.tessellation().place_at(points[p])) {
            throw InputError(fmt::format("{}: {} is outside the domain of {}; use a result that covers this one",
                                         source_.where, in_words(points[p], source_.dimension), source_.file.string()));
        }
        values[p] = u.at(points[p]);
    }
}

Coefficient as_coefficient(const std::shared_ptr<StoredField>& field) {
    const auto over_arrays = [field](const PointArrays& points, Coefficient::Values values) {
        field->evaluate(points, values);
    };
    return Coefficient::in_any_dimension(over_arrays).labelled(field->source().where);
}

}  // namespace lumr
