#include <lumr/solvers/on_subdomains.hpp>

namespace lumr {

OnSubdomains::OnSubdomains(const Discretisation& system, const Tessellation& tessellation, const Options& options)
    : assembled_(system.assembled()), space_(assembled_.points.size()) {
    if (options.subdomains.parts > 0) {
        subdomains_ = Subdomains::by_graph(assembled_.matrix, options.subdomains.parts);
    } else {
        std::vector<int> tiles;
        for (const Point point : assembled_.points)
            tiles.push_back(static_cast<int>(tessellation.index(tessellation.locate(point).value())));
        subdomains_ = Subdomains::labelled(std::move(tiles));
    }
    for (const Point point : assembled_.points) subdomains_.places.push_back({point.x, point.y, 0});
    method_ = set_up_algebraic({assembled_.matrix, space_, subdomains_, options});
}

StopReason OnSubdomains::solve(std::span<const double> b, std::span<double> x, Monitor& monitor) {
    const auto& positions = assembled_.positions;
    Array load(positions.size());
    Array solution(positions.size());
    for (std::size_t p = 0; p < positions.size(); ++p) load[p] = b[positions[p]];
    const StopReason reason = method_->solve(load, solution, monitor);
    fill(x, 0.0);
    for (std::size_t p = 0; p < positions.size(); ++p) x[positions[p]] = solution[p];
    return reason;
}

}  // namespace lumr
