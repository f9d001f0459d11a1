#include <lumr/solvers/algebraic/on_subdomains.hpp>

#include <lumr/core/support/lists.hpp>

namespace lumr {

OnSubdomains::OnSubdomains(const Discretisation& system, const Tessellation& tessellation, const Options& options,
                           SetUp set_up)
    : assembled_(system.assembled()), space_(assembled_.points.size()) {
    if (options.subdomains.parts > 0) {
        subdomains_ = Subdomains::by_graph(assembled_.matrix, options.subdomains.parts);
    } else {
        std::vector<int> tiles;
        for (const Position& point : assembled_.points)
            tiles.push_back(static_cast<int>(tessellation.number_of(tessellation.place_at(point).value())));
        subdomains_ = Subdomains::labelled(std::move(tiles));
    }
    subdomains_.places = assembled_.points;
    method_ = set_up({assembled_.matrix, space_, subdomains_, options});
}

StopReason OnSubdomains::solve(std::span<const double> b, std::span<double> x, Monitor& monitor) {
    const auto& positions = assembled_.positions;
    Array solution(positions.size());
    const StopReason reason = method_->solve(picked<Array>(b, positions), solution, monitor);
    fill(x, 0.0);
    put_back(solution, positions, x);
    return reason;
}

}  // namespace lumr
