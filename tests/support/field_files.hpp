// A fixture that reads one field, K, on the domain [0, 4] x [0, 2].
#pragma once

#include <gtest/gtest.h>

#include <lumr/core/error.hpp>
#include <lumr/io/problem_file.hpp>

#include "support/scratch_folder.hpp"

namespace lumr::test {

class FieldFiles : public testing::Test {
protected:
    using Picture = std::vector<double>;

    /// Most files of these tests mean this: 4 x 2 unit cells, the top row first.
    const Picture standard{11, 12, 13, 14, 25, 26, 27, 28};

    /// The problem whose f is `formula`, where K comes from the file "data".
    [[nodiscard]] ProblemFile read(const std::string& keys = "", const std::string& formula = "K") const {
        const std::string text =
            "domain = {x = [0, 4], y = [0, 2]}\nequation.f = '" + formula + "'\n[fields.K]\nfile = 'data'\n" + keys;
        return parse_problem(text, folder / "p.toml");
    }

    [[nodiscard]] ProblemFile read_bytes(const std::string& bytes, const std::string& keys = "") const {
        folder.write("data", bytes);
        return read(keys);
    }

    /// The values at the centres of the unit cells, the top row first.
    static Picture picture(const ProblemFile& file) {
        Picture values;
        for (const double y : {1.5, 0.5}) {
            for (const double x : {0.5, 1.5, 2.5, 3.5}) values.push_back(file.problem.equation.f(x, y));
        }
        return values;
    }

    /// All the field's warnings, as one text.
    static std::string warnings(const ProblemFile& file) {
        std::string text;
        for (const std::string& warning : file.fields.at(0).warnings) text += warning + '\n';
        return text;
    }

    /// The message of the `InputError` that `work` throws.
    template <class Work>
    static std::string refusal(Work work) {
        try {
            static_cast<void>(work());
        } catch (const InputError& error) {
            return error.what();
        }
        return "accepted";
    }

    ScratchFolder folder;
};

}  // namespace lumr::test
