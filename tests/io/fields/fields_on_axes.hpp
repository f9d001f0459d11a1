// The fixture for fields, on a domain that a test may give one axis or three.
#pragma once

#include "support/field_files.hpp"

namespace lumr::test {

class FieldsOnAxes : public FieldFiles {
protected:
    static constexpr const char* one_axis = "x = [0, 4]";
    static constexpr const char* three_axes = "x = [0, 4], y = [0, 2], z = [0, 3]";

    [[nodiscard]] ProblemFile read(const std::string& keys = "") const {
        return parse_problem("domain = {" + axes + "}\nequation.f = 'K'\n[fields.K]\nfile = 'data'\n" + keys,
                             folder / "p.toml");
    }

    [[nodiscard]] ProblemFile read_bytes(const std::string& bytes, const std::string& keys = "") const {
        folder.write("data", bytes);
        return read(keys);
    }

    /// What most files mean in three dimensions: 4 x 2 x 3 unit cells, with x fastest and every axis ascending.
    static Picture standard_block() {
        Picture values;
        for (int cell = 0; cell < 24; ++cell) {
            const int digits = 111 + cell % 4 + cell / 4 % 2 * 10 + cell / 8 * 100;
            values.push_back(digits);
        }
        return values;
    }

    /// The values at the centres of the unit cells, in that order.
    static Picture block(const ProblemFile& file) {
        Picture values;
        for (const double z : {0.5, 1.5, 2.5}) {
            for (const double y : {0.5, 1.5}) {
                for (const double x : {0.5, 1.5, 2.5, 3.5}) values.push_back(file.problem.equation.f(x, y, z));
            }
        }
        return values;
    }

    std::string axes = "x = [0, 4], y = [0, 2]";
};

}  // namespace lumr::test
