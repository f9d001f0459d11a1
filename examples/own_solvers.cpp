// Plugging in an interior solver, an interface solver and a whole preconditioner of one's own.
#include <iostream>

#include <lumr/lumr.hpp>

/// Divides by a diagonal: the simplest approximate inverse.
class Jacobi final : public lumr::Operator {
public:
    explicit Jacobi(std::vector<double> diagonal) : diagonal_(std::move(diagonal)) {}
    void apply(std::span<const double> in, std::span<double> out) const override {
        for (std::size_t i = 0; i < in.size(); ++i) out[i] = in[i] / diagonal_[i];
    }

private:
    std::vector<double> diagonal_;
};

int main() {
    const auto grid = lumr::Tessellation::uniform({0, 1}, {0, 1}, /*tiles=*/4, /*cells=*/4);
    const lumr::Problem problem{.equation = {.f = -4.0}, .exact = [](double x, double y) { return x * x + y * y; }};

    const lumr::Options paper{.method = lumr::Method::gropp_keyes};
    lumr::Options own_interior = paper;
    own_interior.per_tile = [](lumr::TileId tile, lumr::TileSolvers& solvers) {
        if (tile.column > 0) return;  // The other tiles keep their exact solves.
        solvers.custom_interior = [](const lumr::Stencil& matrix) { return std::make_unique<Jacobi>(matrix.center); };
    };
    lumr::Options own_interface = paper;
    own_interface.per_tile = [](lumr::TileId /*tile*/, lumr::TileSolvers& solvers) {
        solvers.custom_interface = [](const lumr::Tridiagonal& matrix) {
            return std::make_unique<Jacobi>(matrix.diagonal);
        };
    };
    lumr::Options own_preconditioner;
    own_preconditioner.preconditioner = [](const lumr::SparseMatrix& matrix) {
        return std::make_unique<Jacobi>(matrix.diagonal());
    };

    // Each finds the exact solution, in more iterations than the paper's choices take.
    const int usual = lumr::Solver(grid, problem, paper).solve().report().iterations;
    for (const lumr::Options& options : {own_interior, own_interface, own_preconditioner}) {
        const lumr::Report report = lumr::Solver(grid, problem, options).solve().report();
        std::cout << report.method << ": " << report.iterations << " iterations, not " << usual << '\n';
        if (report.error_max > 1e-5 || report.iterations <= usual) return 1;
    }
}
