#include <lumr/solvers/balancing.hpp>

#include <fmt/core.h>
#include <algorithm>
#include <map>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel.hpp>
#include <lumr/solvers/cg.hpp>
#include <lumr/solvers/semidefinite_solver.hpp>

namespace lumr {
namespace {

using Vector = std::vector<double>;
using View = std::span<const double>;
using Entries = std::vector<SparseMatrix::Entry>;

Vector picked(View from, const std::vector<int>& places) {
    Vector result(places.size());
    for (std::size_t k = 0; k < places.size(); ++k) result[k] = from[places[k]];
    return result;
}

Vector image(const Operator& map, View in, std::size_t size) {
    Vector out(size);
    map.apply(in, out);
    return out;
}

Vector times(const SparseMatrix& matrix, View in) {
    return image(matrix, in, matrix.rows());
}

Vector transpose_times(const SparseMatrix& matrix, View in) {
    Vector out(matrix.columns());
    for (int row = 0; row < matrix.rows(); ++row)
        matrix.for_each_in(row, [&](int column, double value) { out[column] += value * in[row]; });
    return out;
}

void check(const LocalMatrix& local, std::size_t index) {
    const auto require = [&](bool holds, const char* fault) {
        if (!holds) throw InputError(fmt::format("local matrix {} {}", index, fault));
    };
    const std::size_t size = local.unknowns.size();
    require(std::cmp_equal(local.matrix.rows(), size) && std::cmp_equal(local.matrix.columns(), size),
            "needs one row and one column for each of its unknowns");
    std::vector<int> sorted = local.unknowns;
    std::ranges::sort(sorted);
    require(sorted.empty() || sorted.front() >= 0, "names a negative unknown");
    require(std::ranges::adjacent_find(sorted) == sorted.end(), "names an unknown twice");
    require(is_nearly_symmetric(local.matrix), "is not symmetric, or not finite");
    require(std::ranges::all_of(diagonal_entries(local.matrix), [](double entry) { return entry > 0; }),
            "has a diagonal entry that is not positive");
    if (!local.null_space) return;
    for (const Vector& mode : *local.null_space) require(mode.size() == size, "has a null vector of another length");
}

/// How many subdomains name each unknown.
std::vector<int> multiplicities(const std::vector<LocalMatrix>& locals) {
    std::size_t named = 0;
    int last = -1;
    for (std::size_t i = 0; i < locals.size(); ++i) {
        check(locals[i], i);
        named += locals[i].unknowns.size();
        for (const int unknown : locals[i].unknowns) last = std::max(last, unknown);
    }
    if (last < 0) throw InputError("balancing needs a local matrix with at least one unknown");
    // A number beyond those named leaves a gap below it, so there is no need to count that far.
    std::vector<int> counts(std::min<std::size_t>(last, named) + 1);
    for (const LocalMatrix& local : locals)
        for (const int unknown : local.unknowns)
            if (std::cmp_less(unknown, counts.size())) ++counts[unknown];
    if (const auto gap = std::ranges::find(counts, 0); gap != counts.end())
        throw InputError(fmt::format("unknown {} is in no local matrix", gap - counts.begin()));
    return counts;
}

/// One subdomain, as the interface sees it. Its border is its part of the interface.
struct Substructure {
    std::vector<int> interior;     ///< Global numbers.
    std::vector<int> border;       ///< Numbers on the interface.
    std::vector<int> border_rows;  ///< The same unknowns in the local matrix.
    std::size_t size = 0;
    SparseMatrix on_border;
    SparseMatrix coupling;  ///< From the border to the interior.
    std::unique_ptr<SparseLu> dirichlet;
    std::unique_ptr<SemidefiniteSolver> neumann;
    Vector weights;             ///< D_i
    std::vector<Vector> modes;  ///< Z_i

    void set_up(const LocalMatrix& local, const std::vector<int>& on_interface, BalancedSubdomains balanced) {
        size = local.unknowns.size();
        std::vector<int> interior_rows;
        for (int row = 0; row < local.matrix.rows(); ++row) {
            const int unknown = local.unknowns[row];
            const bool shared = on_interface[unknown] >= 0;
            (shared ? border_rows : interior_rows).push_back(row);
            (shared ? border : interior).push_back(shared ? on_interface[unknown] : unknown);
        }
        on_border = local.matrix.submatrix(border_rows, border_rows);
        coupling = local.matrix.submatrix(interior_rows, border_rows);
        dirichlet = std::make_unique<SparseLu>(local.matrix.submatrix(interior_rows, interior_rows));
        if (border.empty()) return;
        weights = diagonal_entries(on_border);
        neumann = std::make_unique<SemidefiniteSolver>(local.matrix);
        modes = local.null_space ? *local.null_space
                                 : neumann->lowest_modes(local.matrix, balanced == BalancedSubdomains::all ? 1 : 0);
        for (Vector& mode : modes) mode = picked(mode, border_rows);
    }

    /// What a load on the interior exerts on the border.
    [[nodiscard]] Vector condensed(View load) const {
        return transpose_times(coupling, image(*dirichlet, load, interior.size()));
    }

    /// S_i u
    [[nodiscard]] Vector schur(View u) const {
        Vector result = times(on_border, u);
        update(result, 1, -1, condensed(times(coupling, u)));
        return result;
    }

    /// D_i S_i^+ D_i r
    [[nodiscard]] Vector weighted_inverse(View r) const {
        if (border.empty()) return {};
        Vector load(size);
        for (std::size_t k = 0; k < border.size(); ++k) load[border_rows[k]] = weights[k] * r[k];
        Vector result = picked(image(*neumann, load, size), border_rows);
        for (std::size_t k = 0; k < border.size(); ++k) result[k] *= weights[k];
        return result;
    }
};

}  // namespace

/// As an operator it is the Schur complement S.
class Balancing::Interface final : public Operator {
public:
    Interface(const std::vector<LocalMatrix>& locals, BalancedSubdomains balanced) : parts(locals.size()) {
        const std::vector<int> counts = multiplicities(locals);
        total = static_cast<int>(counts.size());
        std::vector<int> on_interface(total, -1);
        for (int unknown = 0; unknown < total; ++unknown) {
            if (counts[unknown] == 1) continue;
            on_interface[unknown] = size();
            unknowns.push_back(unknown);
        }
        parallel_for(parts.size(), [&](std::size_t i) { parts[i].set_up(locals[i], on_interface, balanced); });
        // Each subdomain's share of the diagonal: the stiffer side of a jump decides the value on the interface.
        const Vector diagonal = sum([](const Substructure& part) { return part.weights; });
        for (Substructure& part : parts)
            for (std::size_t k = 0; k < part.border.size(); ++k) part.weights[k] /= diagonal[part.border[k]];
    }

    [[nodiscard]] int size() const { return static_cast<int>(unknowns.size()); }

    /// Assembles a vector from each border. The terms are found in parallel, and added in order.
    template <class Term>
    [[nodiscard]] Vector sum(const Term& term_of) const {
        std::vector<Vector> terms(parts.size());
        parallel_for(parts.size(), [&](std::size_t i) { terms[i] = term_of(parts[i]); });
        Vector result(unknowns.size());
        for (std::size_t i = 0; i < parts.size(); ++i)
            for (std::size_t k = 0; k < terms[i].size(); ++k) result[parts[i].border[k]] += terms[i][k];
        return result;
    }

    void apply(View in, std::span<double> out) const override {
        std::ranges::copy(sum([&](const Substructure& part) { return part.schur(picked(in, part.border)); }),
                          out.begin());
    }

    /// Z, whose columns are the weighted modes.
    [[nodiscard]] SparseMatrix coarse_basis() const {
        Entries entries;
        int column = 0;
        for (const Substructure& part : parts)
            for (const Vector& mode : part.modes) {
                for (std::size_t k = 0; k < mode.size(); ++k)
                    entries.push_back({part.border[k], column, part.weights[k] * mode[k]});
                ++column;
            }
        return {size(), column, entries};
    }

    /// S Z. A subdomain meets only its own and its neighbours' columns.
    [[nodiscard]] SparseMatrix image_of(const SparseMatrix& basis) const {
        std::vector<std::map<int, Vector>> columns(parts.size());
        parallel_for(parts.size(), [&](std::size_t i) {
            const std::vector<int>& border = parts[i].border;
            for (std::size_t k = 0; k < border.size(); ++k)
                basis.for_each_in(border[k], [&](int column, double value) {
                    columns[i].try_emplace(column, border.size()).first->second[k] = value;
                });
            for (auto& [column, values] : columns[i]) values = parts[i].schur(values);
        });
        Entries entries;
        for (std::size_t i = 0; i < parts.size(); ++i)
            for (const auto& [column, values] : columns[i])
                for (std::size_t k = 0; k < values.size(); ++k)
                    entries.push_back({parts[i].border[k], column, values[k]});
        return {size(), basis.columns(), entries};
    }

    std::vector<Substructure> parts;
    std::vector<int> unknowns;  ///< Global numbers.
    int total = 0;
};

class Balancing::Preconditioner final : public Operator {
public:
    explicit Preconditioner(const Interface& interface)
        : interface_(interface),
          basis_(interface.coarse_basis()),
          image_(interface.image_of(basis_)),
          coarse_(coarse_matrix()) {}

    [[nodiscard]] int coarse_size() const { return basis_.columns(); }

    /// Balance the residual, so that every Neumann problem has a solution; solve those; balance again.
    void apply(View residual, std::span<double> out) const override {
        Vector coarse_load = transpose_times(basis_, residual);
        Vector balanced = times(image_, coarse_solution(coarse_load));
        update(balanced, -1, 1, residual);
        const Vector average = interface_.sum(
            [&](const Substructure& part) { return part.weighted_inverse(picked(balanced, part.border)); });
        update(coarse_load, 1, -1, transpose_times(image_, average));
        basis_.apply(coarse_solution(coarse_load), out);
        update(out, 1, 1, average);
    }

private:
    /// Z^T S Z, which is singular where the modes are dependent.
    [[nodiscard]] SparseMatrix coarse_matrix() const {
        std::vector<std::map<int, double>> rows(coarse_size());
        for (int k = 0; k < basis_.rows(); ++k)
            basis_.for_each_in(k, [&](int row, double left) {
                image_.for_each_in(k, [&](int column, double right) { rows[row][column] += left * right; });
            });
        Entries entries;
        for (int row = 0; row < coarse_size(); ++row)
            for (const auto& [column, value] : rows[row]) entries.push_back({row, column, value});
        return {coarse_size(), coarse_size(), entries};
    }

    /// One step of refinement takes out the effect of the solver's shift, which the Neumann solves would magnify.
    [[nodiscard]] Vector coarse_solution(const Vector& load) const {
        Vector solution = image(coarse_, load, load.size());
        Vector defect = transpose_times(basis_, times(image_, solution));
        update(defect, -1, 1, load);
        update(solution, 1, 1, image(coarse_, defect, load.size()));
        return solution;
    }

    const Interface& interface_;
    SparseMatrix basis_;
    SparseMatrix image_;
    SemidefiniteSolver coarse_;
};

Balancing::Balancing(const std::vector<LocalMatrix>& locals, BalancedSubdomains balanced)
    : interface_(std::make_unique<Interface>(locals, balanced)),
      preconditioner_(std::make_unique<Preconditioner>(*interface_)) {}

Balancing::~Balancing() = default;

int Balancing::size() const {
    return interface_->total;
}

int Balancing::coarse_size() const {
    return preconditioner_->coarse_size();
}

StopReason Balancing::solve(View b, std::span<double> x, Monitor& monitor) {
    if (std::cmp_not_equal(b.size(), size()) || x.size() != b.size())
        throw InputError(
            fmt::format("the load and the solution need {} entries, not {} and {}", size(), b.size(), x.size()));
    Vector load = interface_->sum([&](const Substructure& part) { return part.condensed(picked(b, part.interior)); });
    update(load, -1, 1, picked(b, interface_->unknowns));
    Vector u(load.size());
    const StopReason reason = cg(VectorSpace(u.size()), *interface_, *preconditioner_, load, u, monitor);
    for (std::size_t k = 0; k < u.size(); ++k) x[interface_->unknowns[k]] = u[k];
    parallel_for(interface_->parts.size(), [&](std::size_t i) {
        const Substructure& part = interface_->parts[i];
        Vector rest = picked(b, part.interior);
        update(rest, 1, -1, times(part.coupling, picked(u, part.border)));
        const Vector values = image(*part.dirichlet, rest, rest.size());
        for (std::size_t k = 0; k < values.size(); ++k) x[part.interior[k]] = values[k];
    });
    return reason;
}

}  // namespace lumr
