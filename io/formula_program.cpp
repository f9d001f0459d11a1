#include <lumr/io/formula_program.hpp>

#include <muParser.h>
#include <algorithm>
#include <mutex>

#include <lumr/core/error.hpp>
#include <lumr/io/formula_functions.hpp>
#include <lumr/io/formula_syntax.hpp>

namespace lumr {
namespace {

using Operation = FormulaProgram::Operation;

constexpr std::size_t block = 256;  // Points at a time: the stack stays in the first-level cache.

/// Applies `function` point by point to as many arrays as there are `argument` indices.
template <std::size_t... argument, class Function>
Operation pointwise(Function function) {
    return {sizeof...(argument), [function]([[maybe_unused]] const double* const* arguments, std::span<double> result) {
                for (std::size_t p = 0; p < result.size(); ++p) result[p] = function(arguments[argument][p]...);
            }};
}

Operation call(const mu::SToken& token) {
    const auto function = token.Fun.cb;
    if (token.Fun.argc == 1) return pointwise<0>([=](double a) { return function.call_fun<1>(a); });
    if (token.Fun.argc == 2) return pointwise<0, 1>([=](double a, double b) { return function.call_fun<2>(a, b); });
    const int count = -token.Fun.argc;  // Negative for a function that takes any number.
    return {static_cast<std::size_t>(count), [=](const double* const* arguments, std::span<double> result) {
                std::vector<double> at_point(count);
                for (std::size_t p = 0; p < result.size(); ++p) {
                    for (int i = 0; i < count; ++i) at_point[i] = arguments[i][p];
                    result[p] = function.call_multfun(at_point.data(), count);
                }
            }};
}

Operation operation_of(const mu::SToken& token) {
    switch (token.Cmd) {
            // clang-format off
        case mu::cmVAL: return pointwise<>([value = token.Val.data2] { return value; });
        case mu::cmADD: return pointwise<0, 1>(std::plus{});
        case mu::cmSUB: return pointwise<0, 1>(std::minus{});
        case mu::cmMUL: return pointwise<0, 1>(std::multiplies{});
        case mu::cmDIV: return pointwise<0, 1>(std::divides{});
        case mu::cmPOW: return pointwise<0, 1>(formula_power);
        case mu::cmLT: return pointwise<0, 1>(std::less{});
        case mu::cmLE: return pointwise<0, 1>(std::less_equal{});
        case mu::cmGT: return pointwise<0, 1>(std::greater{});
        case mu::cmGE: return pointwise<0, 1>(std::greater_equal{});
        case mu::cmEQ: return pointwise<0, 1>(std::equal_to{});
        case mu::cmNEQ: return pointwise<0, 1>(std::not_equal_to{});
        case mu::cmLAND: return pointwise<0, 1>([](double a, double b) { return a != 0 && b != 0; });
        case mu::cmLOR: return pointwise<0, 1>([](double a, double b) { return a != 0 || b != 0; });
        case mu::cmENDIF: return pointwise<0, 1, 2>([](double holds, double a, double b) { return holds != 0 ? a : b; });
        case mu::cmFUNC: return call(token);
        default: throw Error("this version of muParser compiles formulas to an operation that lumr does not know");
            // clang-format on
    }
}

/// The reverse Polish form, in which the n-th column among the operands is a pointer to `variables[n]`.
std::vector<mu::SToken> reverse_polish(const std::string& expression, const std::vector<Operand>& operands,
                                       std::vector<double>& variables) {
    static std::mutex mutex;  // muParser's constructors set up shared state without a lock.
    const std::scoped_lock lock(mutex);
    try {
        mu::Parser parser;
        parser.EnableOptimizer(false);  // It reorders arithmetic, and takes 0.5 && 1 for false.
        parser.ClearFun();
        for (const auto& function : formula_functions()) {
            std::visit([&](auto pointer) { parser.DefineFun(std::string(function.name), pointer); }, function.call);
        }
        double* next_variable = variables.data();
        for (std::size_t i = 0; i < operands.size(); ++i) {
            if (const auto* constant = std::get_if<double>(&operands[i])) {
                parser.DefineConst(placeholder(i), *constant);
            } else {
                parser.DefineVar(placeholder(i), next_variable++);
            }
        }
        parser.SetExpr(expression);
        parser.Eval();  // The text is only parsed now.
        const auto& code = parser.GetByteCode();
        return {code.GetBase(), code.GetBase() + code.GetSize()};
    } catch (const mu::ParserError& error) {
        throw InputError("the formula cannot be compiled (" + error.GetMsg() + "); split it into definitions");
    }
}

}  // namespace

FormulaProgram::FormulaProgram(const std::string& expression, const std::vector<Operand>& operands) {
    for (const auto& operand : operands) {
        if (const auto* column = std::get_if<Column>(&operand)) columns_.push_back(*column);
    }
    std::vector<double> variables(columns_.size());
    std::size_t height = 0;
    for (const auto& token : reverse_polish(expression, operands, variables)) {
        // Nothing jumps: the condition and both branches stay on the stack until cmENDIF chooses.
        if (token.Cmd == mu::cmIF || token.Cmd == mu::cmELSE || token.Cmd == mu::cmEND) continue;
        if (token.Cmd == mu::cmVAR) {
            steps_.emplace_back(Load{static_cast<std::size_t>(token.Val.ptr - variables.data())});
        } else {
            height -= std::get<Operation>(steps_.emplace_back(operation_of(token))).arity;
        }
        depth_ = std::max(depth_, ++height);
    }
}

void FormulaProgram::run(std::span<const double* const> columns, std::span<double> values) const {
    thread_local std::vector<const double*> stack;
    thread_local std::vector<double> results;  // A block for each height of the stack.
    stack.resize(std::max(stack.size(), depth_));
    results.resize(stack.size() * block);

    for (std::size_t first = 0; first < values.size(); first += block) {
        const std::size_t count = std::min(block, values.size() - first);
        std::size_t height = 0;
        for (const auto& step : steps_) {
            if (const auto* operation = std::get_if<Operation>(&step)) {
                height -= operation->arity;
                const std::span result(&results[height * block], count);
                operation->apply(&stack[height], result);
                stack[height++] = result.data();
            } else {
                stack[height++] = columns[std::get<Load>(step).input] + first;
            }
        }
        std::copy_n(stack[0], count, &values[first]);
    }
}

}  // namespace lumr
