// Problem files. The files that their fields and initial values name are never opened.
#include <lumr/io/problem_file.hpp>

#include <algorithm>

#include <lumr/io/files/text_file.hpp>
#include <lumr/io/files/words.hpp>

#include "fuzz/fuzzer.hpp"

void lumr::test::fuzz(std::string_view bytes) {
    // Only the conditions of holes and refinements are evaluated, and they could read a field.
    const std::string text = lower_case(decode_text(bytes, "problem"));
    const auto has = [&](const char* word) { return text.find(word) != std::string::npos; };
    if (has("fields") && (has("hole") || has("refine"))) return;

    const ProblemFile file = parse_problem(bytes, "problem", {}, FieldReading::when_used);
    for (const Position& probe : file.probe_positions)
        require(file.tessellation.place_at(probe).has_value(), "probes are inside");
    if (const auto& time = file.problem.time; time && !time->outputs.empty()) {
        require(std::ranges::is_sorted(time->outputs), "output times ascend");
        require(time->start <= time->outputs.front() && time->outputs.back() <= time->end, "they lie within the run");
    }
}
