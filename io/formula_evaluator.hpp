// Evaluates checked formulas over arrays of points, from any number of threads.
// Every named quantity is a column of values, one for each point. A thread keeps its columns until it is given other
// points, so a definition that k, c and f all use is computed once.
#pragma once

#include <memory>
#include <mutex>
#include <thread>
#include <unordered_map>
#include <variant>
#include <vector>

#include <lumr/io/formula_program.hpp>
#include <lumr/tiles/coefficient.hpp>

namespace lumr {

class FormulaEvaluator {
public:
    /// A program reads earlier columns only.
    using Source = std::variant<FormulaProgram, Coefficient>;

    FormulaEvaluator();
    ~FormulaEvaluator();

    Column add(Source source);

    /// NaN and infinity are passed on, as the caller may be a branch that is not taken.
    void evaluate(Column column, Coefficient::Coordinates x, Coefficient::Coordinates y, Coefficient::Values values);

private:
    class Workspace;
    Workspace& this_threads_workspace();

    std::mutex mutex_;
    std::vector<Source> sources_;  ///< Of the columns after x and y.
    std::unordered_map<std::thread::id, std::unique_ptr<Workspace>> workspaces_;
};

}  // namespace lumr
