// The multilevel tile solver, as a method.
#pragma once

#include <memory>

#include <lumr/interface/boxes/box_scheme.hpp>
#include <lumr/solvers/multilevel/cycle_krylov.hpp>
#include <lumr/solvers/options.hpp>

namespace lumr::multilevel {

/// Chooses the cycle's precision and depth from the problem, and watches the rate of convergence.
class MultilevelSolver final : public LinearSolver {
public:
    enum class WhenSlow {
        strengthen,  ///< Goes to double precision, and stops coarsening ever earlier.
        give_up      ///< Within a few iterations, and for good: another method is waiting.
    };

    /// Throws `ZeroPivotError`.
    MultilevelSolver(const BoxScheme& scheme, const Model& model, int restart, WhenSlow when_slow);

    StopReason solve(std::span<const double> b, std::span<double> x, Monitor& monitor) override;
    bool strengthen() override;

    [[nodiscard]] bool is_strengthened() const { return is_strengthened_; }

private:
    void set_up();
    [[nodiscard]] bool can_strengthen() const;

    const BoxScheme& scheme_;
    int restart_;
    WhenSlow when_slow_;
    CycleOptions options_;
    CycleKrylov::Precision precision_;
    bool is_strengthened_ = false;
    std::unique_ptr<CycleKrylov> krylov_;  ///< Null once it has given up.
};

template <MultilevelSolver::WhenSlow when_slow>
std::unique_ptr<LinearSolver> set_up_multilevel(const BoxScheme& scheme, const Model& model, const Options& options) {
    return std::make_unique<MultilevelSolver>(scheme, model, options.restart, when_slow);
}

}  // namespace lumr::multilevel
