// A stored result as a function of position, from which another solve can start.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include <lumr/io/fields/read_once.hpp>
#include <lumr/solvers/solution.hpp>

namespace lumr {

/// Reads its file when it is first asked, from any thread. It throws as `load` does, and names the setting too.
class StoredField {
public:
    struct Source {
        std::string where;  ///< For messages, such as "plate.toml:12: time.initial".
        std::filesystem::path file;
        std::optional<double> t = {};  ///< One of the result's output times; by default the last.
        int dimension = 2;             ///< Of the problem that uses it.
    };

    explicit StoredField(Source source) : source_(std::move(source)) {}

    [[nodiscard]] const Source& source() const { return source_; }
    [[nodiscard]] const Solution& solution();
    /// Interpolates, so the points need not be the result's own. Throws `InputError` for one outside its domain.
    void evaluate(const PointArrays& points, Coefficient::Values values);

private:
    Source source_;
    ReadOnce<Solution> solution_;
};

[[nodiscard]] Coefficient as_coefficient(const std::shared_ptr<StoredField>& field);

}  // namespace lumr
