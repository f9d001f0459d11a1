#include <lumr/core/parallel/collectives.hpp>

#include <cmath>
#include <string>
#include <vector>

#include <lumr/core/error.hpp>

namespace lumr {
namespace {

/// Runs `work`; returns nothing if all went well, else a letter for the kind of error, its message and a NUL.
std::string failure_of(const std::function<void()>& work) {
    const auto encoded = [](char kind, const char* message) {
        return std::string(1, kind).append(message).append(1, '\0');
    };
    try {
        work();
        return {};
    } catch (const InputError& error) {
        return encoded('i', error.what());
    } catch (const ResourceError& error) {
        return encoded('r', error.what());
    } catch (const ZeroPivotError& error) {
        return encoded('z', error.what());
    } catch (const std::bad_alloc&) {
        return encoded('r', "out of memory");
    } catch (const std::exception& error) {
        return encoded('e', error.what());
    } catch (...) {
        return encoded('e', "a callback threw something that is no std::exception");
    }
}

}  // namespace

std::int64_t sum_over_ranks(const Communicator& communicator, std::int64_t mine) {
    communicator.transport().sum({&mine, 1});
    return mine;
}

double max_over_ranks(const Communicator& communicator, double mine) {
    for (const double other : gather_all(communicator, std::vector{mine})) {
        if (other > mine || std::isnan(other)) mine = other;
    }
    return mine;
}

void collectively(const Communicator& communicator, const std::function<void()>& work) {
    if (communicator.size() == 1) return work();
    const std::string failures = gather_all(communicator, failure_of(work));
    if (failures.empty()) return;
    const char* message = &failures[1];
    if (failures[0] == 'i') throw InputError(message);
    if (failures[0] == 'r') throw ResourceError(message);
    if (failures[0] == 'z') throw ZeroPivotError(message);
    throw Error(message);
}

}  // namespace lumr
