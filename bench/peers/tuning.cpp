#include "tuning.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <array>

namespace lumr::peers {
namespace {

bool is_valid(const Tuning& tuning, bool symmetric_matrix) {
    const bool symmetric_cycle = tuning.sweeps_down == tuning.sweeps_up && tuning.smoother != Smoother::red_black;
    if (tuning.krylov == Krylov::pcg && !(symmetric_matrix && symmetric_cycle)) return false;
    if (tuning.damping != 0 && (tuning.smoother != Smoother::jacobi || tuning.damping > 9)) return false;
    if (tuning.galerkin && tuning.smoother != Smoother::jacobi) return false;
    return (symmetric_matrix || !tuning.symmetric) && tuning.sweeps_down > 0 && tuning.sweeps_up > 0;
}

}  // namespace

std::string describe(const Tuning& tuning) {
    constexpr std::array krylov{"", "PCG, ", "BiCGSTAB, "};
    constexpr std::array smoother{"Jacobi", "RB/BR", "RB/RB"};
    return fmt::format("{}V({},{}) {}{}{}{}{}{}", krylov.at(static_cast<std::size_t>(tuning.krylov)),
                       tuning.sweeps_down, tuning.sweeps_up, smoother.at(static_cast<std::size_t>(tuning.smoother)),
                       tuning.damping > 0 ? fmt::format(" 0.{}", tuning.damping) : "",
                       tuning.galerkin ? ", Galerkin" : "", tuning.skip ? ", skip" : "",
                       tuning.constant ? ", constant" : "", tuning.symmetric ? ", symmetric" : "");
}

std::vector<Tuning> neighbours(const Tuning& tuning, bool symmetric_matrix) {
    std::vector<Tuning> found;
    const auto step = [&](const auto& change) {
        Tuning next = tuning;
        change(next);
        const bool known = next == tuning || std::ranges::count(found, next) > 0;
        if (!known && is_valid(next, symmetric_matrix)) found.push_back(next);
    };
    step([](Tuning& next) { next.skip = !next.skip; });
    step([](Tuning& next) { next.symmetric = !next.symmetric; });
    step([](Tuning& next) {
        next.galerkin = !next.galerkin;
        next.smoother = next.galerkin ? Smoother::jacobi : Smoother::symmetric_red_black;
    });
    for (const Smoother smoother : {Smoother::symmetric_red_black, Smoother::red_black}) {
        step([&](Tuning& next) { next.smoother = smoother; });
    }
    for (const Krylov krylov : {Krylov::none, Krylov::pcg, Krylov::bicgstab}) {
        step([&](Tuning& next) {
            next.krylov = krylov;
            if (krylov == Krylov::pcg && next.smoother == Smoother::red_black) {
                next.smoother = Smoother::symmetric_red_black;
            }
        });
    }
    for (const int more : {-1, 1}) {
        step([&](Tuning& next) { next.damping = (next.damping > 1 ? next.damping : 7) + more; });
        step([&](Tuning& next) { next.sweeps_down += more; });
        step([&](Tuning& next) { next.sweeps_down = next.sweeps_up += more; });
    }
    return found;
}

}  // namespace lumr::peers
