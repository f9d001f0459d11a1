// Problem files. No coefficient is evaluated, so the files that their fields name are never opened.
#include <lumr/io/problem_file.hpp>

#include "fuzz/fuzzer.hpp"

void lumr::test::fuzz(std::string_view bytes) {
    const ProblemFile file = parse_problem(bytes, "problem", {}, FieldReading::when_used);
    for (const Point probe : file.probes) require(file.tessellation.locate(probe).has_value(), "probes are inside");
}
