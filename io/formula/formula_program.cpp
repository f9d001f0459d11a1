#include <lumr/io/formula/formula_program.hpp>

#include <fmt/format.h>
#include <muParser.h>
#include <mutex>

#include <lumr/core/error.hpp>
#include <lumr/io/formula/formula_functions.hpp>

namespace lumr {
namespace {

using Operation = FormulaOperation;

Operation call(const mu::SToken& token) {
    const auto function = token.Fun.cb;
    if (function._pRawFun == reinterpret_cast<mu::erased_fun_type>(formula_power)) return Operation::power();
    if (function._pRawFun == reinterpret_cast<mu::erased_fun_type>(formula_sqrt))
        return pointwise<0>("sqrt", formula_sqrt, Operation::Role::root);
    const auto name = fmt::format("function at {}", reinterpret_cast<const void*>(function._pRawFun));
    if (token.Fun.argc == 1) return pointwise<0>(name, [=](double a) { return function.call_fun<1>(a); });
    if (token.Fun.argc == 2)
        return pointwise<0, 1>(name, [=](double a, double b) { return function.call_fun<2>(a, b); });
    const int count = -token.Fun.argc;  // Negative for min and max, which take any number.
    const auto apply = [=](const double* const* arguments, std::span<double> result) {
        std::vector<double> at_point(count);
        for (std::size_t p = 0; p < result.size(); ++p) {
            for (int i = 0; i < count; ++i) at_point[i] = arguments[i][p];
            result[p] = function.call_multfun(at_point.data(), count);
        }
    };
    return {name, static_cast<std::size_t>(count), apply, Operation::Role::extreme};
}

Operation operation_of(const mu::SToken& token) {
    switch (token.Cmd) {
            // clang-format off
        case mu::cmVAL: return Operation::constant(token.Val.data2);
        case mu::cmADD: return pointwise<0, 1>("+", std::plus{});
        case mu::cmSUB: return pointwise<0, 1>("-", std::minus{});
        case mu::cmMUL: return Operation::product();
        case mu::cmDIV: return pointwise<0, 1>("/", std::divides{});
        case mu::cmPOW: return Operation::power();
        case mu::cmLT: return pointwise<0, 1>("<", std::less{}, Operation::Role::comparison);
        case mu::cmLE: return pointwise<0, 1>("<=", std::less_equal{}, Operation::Role::comparison);
        case mu::cmGT: return pointwise<0, 1>(">", std::greater{}, Operation::Role::comparison);
        case mu::cmGE: return pointwise<0, 1>(">=", std::greater_equal{}, Operation::Role::comparison);
        case mu::cmEQ: return pointwise<0, 1>("==", std::equal_to{}, Operation::Role::comparison);
        case mu::cmNEQ: return pointwise<0, 1>("!=", std::not_equal_to{}, Operation::Role::comparison);
        case mu::cmLAND: return pointwise<0, 1>("&&", [](double a, double b) { return a != 0 && b != 0; });
        case mu::cmLOR: return pointwise<0, 1>("||", [](double a, double b) { return a != 0 || b != 0; });
        case mu::cmENDIF: return pointwise<0, 1, 2>("?:", [](double c, double a, double b) { return c != 0 ? a : b; });
        case mu::cmFUNC: return call(token);
        default: throw Error("this version of muParser compiles formulas to an operation that lumr does not know");
            // clang-format on
    }
}

/// The reverse Polish form, in which the n-th name is a pointer to `variables[n]`.
std::vector<mu::SToken> reverse_polish(const std::string& expression, std::vector<double>& variables) {
    static std::mutex mutex;  // muParser's constructors set up shared state without a lock.
    const std::scoped_lock lock(mutex);
    try {
        mu::Parser parser;
        parser.EnableOptimizer(false);  // It reorders arithmetic, and takes 0.5 && 1 for false.
        parser.ClearFun();
        for (const auto& function : formula_functions()) {
            std::visit([&](auto pointer) { parser.DefineFun(std::string(function.name), pointer); }, function.call);
        }
        for (std::size_t i = 0; i < variables.size(); ++i) parser.DefineVar(placeholder(i), &variables[i]);
        parser.SetExpr(expression);
        parser.Eval();  // The text is only parsed now.
        const auto& code = parser.GetByteCode();
        return {code.GetBase(), code.GetBase() + code.GetSize()};
    } catch (const mu::ParserError& error) {
        throw InputError("the formula cannot be compiled (" + error.GetMsg() + "); split it into definitions");
    }
}

}  // namespace

FormulaOperation FormulaOperation::constant(double value) {
    return pointwise<>(fmt::format("{}", value), [value] { return value; });
}

FormulaOperation FormulaOperation::product() {
    return pointwise<0, 1>("*", std::multiplies{});
}

FormulaOperation FormulaOperation::power() {
    return pointwise<0, 1>("^", formula_power, Role::root);
}

FormulaProgram formula_program(const Translation& translation) {
    std::vector<double> variables(translation.names.size());
    FormulaProgram program;
    for (const auto& token : reverse_polish(translation.expression, variables)) {
        // Nothing jumps: the condition and both branches stay on the stack until cmENDIF chooses.
        if (token.Cmd == mu::cmIF || token.Cmd == mu::cmELSE || token.Cmd == mu::cmEND) continue;
        if (token.Cmd == mu::cmVAR) {
            program.emplace_back(FormulaName{static_cast<std::size_t>(token.Val.ptr - variables.data())});
        } else {
            program.emplace_back(operation_of(token));
        }
    }
    return program;
}

}  // namespace lumr
