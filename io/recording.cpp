#include <lumr/io/recording.hpp>

#include <lumr/core/error.hpp>
#include <lumr/io/results/result_writer.hpp>

namespace lumr {

Recording::Recording(const std::filesystem::path& path, const Tessellation& tessellation, const Provenance& problem,
                     const Communicator& communicator)
    : writer_(std::make_unique<ResultWriter>(path, tessellation, problem, communicator, Course::transient)) {}

Recording::Recording(Recording&&) noexcept = default;
Recording& Recording::operator=(Recording&&) noexcept = default;
Recording::~Recording() = default;

void Recording::reserve(std::size_t times) {
    writer().reserve(times);
}

void Recording::add(double t, const GridFunction& u) {
    writer().add(u, t);
}

void Recording::finish(const Solution& solution) {
    const auto& evolution = solution.report().evolution;
    if (!evolution) throw InputError("a recording ends with a transient solution; store a steady one with save");
    if (writer().times().empty() || writer().times().back() != evolution->t) add(evolution->t, solution);
    writer().finish(solution.report());
    writer_.reset();
}

ResultWriter& Recording::writer() const {
    if (!writer_) throw InputError("this recording is finished; start another");
    return *writer_;
}

}  // namespace lumr
