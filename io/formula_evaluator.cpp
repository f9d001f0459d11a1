#include <lumr/io/formula_evaluator.hpp>

#include <algorithm>
#include <cstring>
#include <span>

namespace lumr {
namespace {

constexpr std::size_t coordinate_columns = 2;
constexpr std::size_t most_points_at_once = 8192;  // Bounds the memory of the columns.

/// By bits, as 0 and -0 are different arguments to atan2.
bool identical(std::span<const double> a, std::span<const double> b) {
    return a.size() == b.size() && std::memcmp(a.data(), b.data(), a.size_bytes()) == 0;
}

}  // namespace

/// One thread's columns.
class FormulaEvaluator::Workspace {
public:
    /// Takes on the sources that were added since the last call.
    void catch_up(const std::vector<Source>& sources) {
        while (slots_.size() < coordinate_columns + sources.size()) {
            slots_.push_back({.source = sources[slots_.size() - coordinate_columns]});
        }
    }

    void move_to(Coefficient::Coordinates x, Coefficient::Coordinates y) {
        if (identical(x, slot(Column::x).values) && identical(y, slot(Column::y).values)) return;
        for (auto& each : slots_) each.current = false;
        slot(Column::x).values.assign(x.begin(), x.end());
        slot(Column::y).values.assign(y.begin(), y.end());
        slot(Column::x).current = slot(Column::y).current = true;
    }

    const std::vector<double>& values(Column column) {
        Slot& wanted = slot(column);
        if (!wanted.current) fill(wanted);
        return wanted.values;
    }

private:
    struct Slot {
        Source source = Coefficient();
        std::vector<const double*> inputs = {};
        std::vector<double> values = {};
        bool current = false;  ///< Whether the values are those at the present points.
    };

    Slot& slot(Column column) { return slots_[static_cast<std::size_t>(column)]; }

    void fill(Slot& target) {
        target.values.resize(slot(Column::x).values.size());
        if (const auto* field = std::get_if<Coefficient>(&target.source)) {
            field->evaluate(slot(Column::x).values, slot(Column::y).values, target.values);
        } else {
            const auto& program = std::get<FormulaProgram>(target.source);
            target.inputs.clear();
            for (const Column input : program.columns()) target.inputs.push_back(values(input).data());
            program.run(target.inputs, target.values);
        }
        target.current = true;
    }

    std::vector<Slot> slots_ = std::vector<Slot>(coordinate_columns);
};

FormulaEvaluator::FormulaEvaluator() = default;
FormulaEvaluator::~FormulaEvaluator() = default;

Column FormulaEvaluator::add(Source source) {
    const std::scoped_lock lock(mutex_);
    sources_.push_back(std::move(source));
    return Column{coordinate_columns + sources_.size() - 1};
}

FormulaEvaluator::Workspace& FormulaEvaluator::this_threads_workspace() {
    const std::scoped_lock lock(mutex_);
    auto& workspace = workspaces_[std::this_thread::get_id()];
    if (!workspace) workspace = std::make_unique<Workspace>();
    workspace->catch_up(sources_);
    return *workspace;
}

void FormulaEvaluator::evaluate(Column column, Coefficient::Coordinates x, Coefficient::Coordinates y,
                                Coefficient::Values values) {
    Workspace& workspace = this_threads_workspace();
    for (std::size_t first = 0; first < values.size(); first += most_points_at_once) {
        const std::size_t count = std::min(most_points_at_once, values.size() - first);
        workspace.move_to(x.subspan(first, count), y.subspan(first, count));
        std::ranges::copy(workspace.values(column), values.subspan(first).begin());
    }
}

}  // namespace lumr
