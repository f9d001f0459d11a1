// Coarse spaces that need only a matrix: each coarse unknown stands for an aggregate of fine ones.
#pragma once

#include <vector>

#include <lumr/core/sparse_lu.hpp>
#include <lumr/core/subdomains.hpp>

namespace lumr {

/// Each subdomain cut by METIS into at most `each` aggregates, which are numbered subdomain by subdomain.
Subdomains aggregates_of(const SparseMatrix& matrix, const Subdomains& subdomains, int each);

/// The span of the columns of a prolongation P. The restriction is P^T.
class CoarseSpace {
public:
    explicit CoarseSpace(SparseMatrix prolongation);
    /// The functions that are constant on each aggregate.
    explicit CoarseSpace(const Subdomains& aggregates);

    [[nodiscard]] int size() const { return prolongation_.columns(); }
    [[nodiscard]] const SparseMatrix& prolongation() const { return prolongation_; }
    [[nodiscard]] const SparseMatrix& restriction() const { return restriction_; }
    /// P^T A P.
    [[nodiscard]] SparseMatrix galerkin(const SparseMatrix& matrix) const;

private:
    SparseMatrix prolongation_;
    SparseMatrix restriction_;
};

/// P (P^T A P)^-1 P^T, by a direct solve.
class GalerkinCorrection final : public Operator {
public:
    /// Throws `ZeroPivotError`.
    GalerkinCorrection(const SparseMatrix& matrix, CoarseSpace space);
    void apply(std::span<const double> in, std::span<double> out) const override;

private:
    CoarseSpace space_;
    SparseLu solver_;
};

}  // namespace lumr
