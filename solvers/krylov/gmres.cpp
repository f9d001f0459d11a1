#include <lumr/solvers/krylov/gmres.hpp>

#include <cmath>

#include <lumr/core/algebra/linear_system.hpp>

namespace lumr {
namespace {

/// The small problem min |beta e_1 - H y|, kept triangular by Givens rotations as the Hessenberg matrix H grows.
class LeastSquares {
public:
    explicit LeastSquares(double beta) : load_{beta} {}

    /// False, and nothing is added, if the column depends on the earlier ones.
    bool add_column(std::vector<double> column) {
        const std::size_t k = columns_.size();
        for (std::size_t i = 0; i < k; ++i) rotate(rotations_[i], column[i], column[i + 1]);
        const double length = std::hypot(column[k], column[k + 1]);
        if (length == 0) return false;
        rotations_.push_back({column[k] / length, column[k + 1] / length});
        column[k] = length;
        columns_.push_back(std::move(column));
        load_.push_back(0);
        rotate(rotations_[k], load_[k], load_[k + 1]);
        return true;
    }

    [[nodiscard]] double residual() const { return std::abs(load_.back()); }

    [[nodiscard]] std::vector<double> solution() const {
        std::vector<double> y(load_.begin(), load_.end() - 1);
        for (std::size_t k = y.size(); k-- > 0;) {
            y[k] /= columns_[k][k];
            for (std::size_t i = 0; i < k; ++i) y[i] -= columns_[k][i] * y[k];
        }
        return y;
    }

private:
    struct Rotation {
        double cosine;
        double sine;
    };

    static void rotate(Rotation rotation, double& a, double& b) {
        const double rotated = rotation.cosine * a + rotation.sine * b;
        b = rotation.cosine * b - rotation.sine * a;
        a = rotated;
    }

    std::vector<std::vector<double>> columns_;
    std::vector<Rotation> rotations_;
    std::vector<double> load_;
};

/// Makes `w` orthogonal to the basis, and returns its coefficients followed by its remaining length. Classical
/// Gram-Schmidt needs one global sum, not one for each vector; a second pass repairs it where much has cancelled.
std::vector<double> orthogonalise(const VectorSpace& space, const std::vector<Array>& basis, Array& w) {
    std::vector<VectorSpace::View> vectors(basis.begin(), basis.end());
    std::vector<double> coefficients(basis.size());
    double length = 0;
    for (int pass = 0; pass < 2; ++pass) {
        auto projections = space.dots(vectors, w);
        double removed = 0;
        for (std::size_t k = 0; k < basis.size(); ++k) {
            coefficients[k] += projections[k];
            removed = std::hypot(removed, projections[k]);
            projections[k] = -projections[k];
        }
        add_combination(w, projections, vectors);
        length = space.norm(w);
        if (length > 0.7 * removed) break;
    }
    coefficients.push_back(length);
    return coefficients;
}

/// Adds to x the best correction from one Krylov space of `residual`. No reason is returned if the cycle ran out.
std::optional<StopReason> cycle(const VectorSpace& space, const Operator& a, const Operator& preconditioner,
                                Array residual, std::span<double> x, Monitor& monitor, GmresOptions options) {
    double length = space.norm(residual);
    std::optional<StopReason> reason = monitor.check(length);
    if (reason) return reason;
    LeastSquares least_squares(length);
    std::vector<Array> basis;
    std::vector<Array> preconditioned;
    Array w = std::move(residual);
    Array z(space.size());
    while (!reason && (options.restart == 0 || std::ssize(basis) < options.restart)) {
        assign(w, 1 / length, w);
        basis.push_back(std::exchange(w, Array(space.size())));
        preconditioner.apply(basis.back(), z);
        a.apply(z, w);
        if (options.flexible) preconditioned.push_back(std::exchange(z, Array(space.size())));
        auto column = orthogonalise(space, basis, w);
        length = column.back();
        if (!std::isfinite(length)) return StopReason::not_finite;
        reason = least_squares.add_column(std::move(column)) ? monitor.step(least_squares.residual())
                                                             : StopReason::breakdown;
    }
    if (options.flexible) {
        add_combination(x, least_squares.solution(),
                        std::vector<VectorSpace::View>(preconditioned.begin(), preconditioned.end()));
        return reason;
    }
    fill(w, 0.0);
    add_combination(w, least_squares.solution(), std::vector<VectorSpace::View>(basis.begin(), basis.end()));
    preconditioner.apply(w, z);
    update(x, 1, 1, z);
    return reason;
}

}  // namespace

StopReason gmres(const VectorSpace& space, const Operator& a, const Operator& preconditioner, std::span<const double> b,
                 std::span<double> x, Monitor& monitor, GmresOptions options) {
    fill(x, 0.0);
    Array residual(b.size());
    assign(residual, 1, b);  // By all threads.
    auto reason = cycle(space, a, preconditioner, std::move(residual), x, monitor, options);
    while (!reason) reason = cycle(space, a, preconditioner, residual_of(a, b, x), x, monitor, options);
    return *reason;
}

}  // namespace lumr
