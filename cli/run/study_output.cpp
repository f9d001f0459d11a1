#include <lumr/cli/run/study_output.hpp>

#include <lumr/cli/run/console.hpp>

namespace lumr::cli {

void StudyOutput::show(std::string_view text) const {
    if (!json) print_result(text);
}

void StudyOutput::write(const Sheet& sheet) const {
    if (csv) sheet.save_csv(*csv);
    if (json) print_result(sheet.json());
}

}  // namespace lumr::cli
