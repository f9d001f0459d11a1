// Formulas in x, y, z, t and u as coefficients. docs/problem-file.md describes their language.
// A formula is checked in full when it is compiled; only a value that is not finite can fail later.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include <lumr/io/formula/evaluator.hpp>
#include <lumr/tiles/coefficient.hpp>

namespace lumr {

struct Formula {
    std::string text;
    std::string where = "formula";  ///< For messages, such as "plate.toml:12: equation.f".
};

/// The names that a set of formulas share. Every error is an `InputError` that starts with where the formula stands.
class FormulaScope {
public:
    using Definitions = std::map<std::string, Formula>;
    using Fields = std::map<std::string, FormulaField>;

    /// Definitions may use one another and the fields, which are functions of position from any other source.
    /// `reach` is how far the domain reaches from the origin along each axis, which sets the rounding of the
    /// coordinates. There is one for each of the first `dimension` axes. A definition or a field that is called z, t or
    /// u hides that variable.
    explicit FormulaScope(const Definitions& definitions = {}, const Fields& fields = {}, const Position& reach = {},
                          int dimension = 2);

    /// A constant if the formula has no variable; with its true slope if it has u. The result may outlive the scope.
    [[nodiscard]] Coefficient compile(const Formula& formula) const;

private:
    void check_new_name(const std::string& name, const std::string& where) const;
    void define(const std::string& name, const Definitions& definitions, std::vector<std::string>& waiting);
    [[nodiscard]] Operand bind(const Formula& formula, const Definitions& definitions) const;
    [[nodiscard]] Coefficient values_of(const Operand& operand) const;
    [[nodiscard]] Operand look_up(const std::string& name, const Definitions& definitions) const;

    std::shared_ptr<FormulaEvaluator> evaluator_;
    std::map<std::string, Operand> names_;
    std::map<std::string, std::size_t> chains_;  ///< The longest chain of definitions that each one heads.
};

}  // namespace lumr
