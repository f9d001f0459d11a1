// The program: runs a command, and turns what it throws into a message and an exit status.
#include <new>
#include <stdexcept>

#include <lumr/cli/commands.hpp>
#include <lumr/cli/run/console.hpp>
#include <lumr/cli/run/ranks.hpp>
#include <lumr/cli/run/signals.hpp>
#include <lumr/core/error.hpp>

int main(int argc, char** argv) {
    using lumr::cli::ExitStatus;
    const auto fail = [](ExitStatus status, const char* message) {
        return lumr::cli::end_ranks_with_error(static_cast<int>(status), [=] { lumr::cli::print_error(message); });
    };
    constexpr auto out_of_memory = "out of memory; use fewer tiles, cells or levels, or --set solver.restart=30";

    lumr::cli::handle_signals();
    try {
        const int status = lumr::cli::end_ranks(static_cast<int>(lumr::cli::run_command_line(argc, argv)));
        lumr::cli::end_if_interrupted();
        return status;
    } catch (const lumr::InputError& error) {
        return fail(ExitStatus::bad_input, error.what());
    } catch (const std::bad_alloc&) {
        return fail(ExitStatus::no_resource, out_of_memory);
    } catch (const std::length_error&) {
        return fail(ExitStatus::no_resource, out_of_memory);
    } catch (const std::exception& error) {
        return fail(ExitStatus::no_resource, error.what());
    }
}
