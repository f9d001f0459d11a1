#include <lumr/solvers/balancing/substructures.hpp>

#include <map>

#include <lumr/core/algebra/sparse_algebra.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/core/support/lists.hpp>

namespace lumr {
namespace {

template <class Part>
std::vector<int> joined(const std::vector<Part>& parts, std::vector<int> Part::*list) {
    std::vector<int> all;
    for (const Part& part : parts) all.insert(all.end(), (part.*list).begin(), (part.*list).end());
    return all;
}

std::vector<int> named_by_several(const Stretches& unknowns, const std::vector<LocalMatrix>& locals) {
    std::vector<SparseMatrix::Entry> mentions;
    for (const int number : joined(locals, &LocalMatrix::unknowns)) mentions.push_back({number});
    std::vector<int> counts(unknowns.size());
    for (const auto& mention : unknowns.delivered(std::move(mentions))) ++counts[mention.row - unknowns.first()];
    std::vector<int> shared = run_of(0, unknowns.size());
    std::erase_if(shared, [&](int index) { return counts[index] < 2; });
    return shared;
}

/// Each with its rows sorted into interior and border.
std::vector<Substructure> sorted_parts(const Stretches& unknowns, const std::vector<LocalMatrix>& locals,
                                       const std::vector<int>& shared, int first_on_interface) {
    std::vector<int> on_interface(unknowns.size(), -1);
    for (int k = 0; k < std::ssize(shared); ++k) on_interface[shared[k]] = first_on_interface + k;
    const Halo named(unknowns, joined(locals, &LocalMatrix::unknowns));
    on_interface = named.gathered(on_interface);

    std::vector<Substructure> parts(locals.size());
    for (std::size_t i = 0; i < parts.size(); ++i) {
        for (int row = 0; const int number : locals[i].unknowns) {
            const int there = on_interface[named.index_of(number)];
            (there >= 0 ? parts[i].border_rows : parts[i].interior_rows).push_back(row++);
            (there >= 0 ? parts[i].border : parts[i].interior).push_back(there >= 0 ? there : number);
        }
    }
    return parts;
}

}  // namespace

Substructures::Pieces::Pieces(const std::vector<Substructure>& parts, std::vector<int> Substructure::*numbers,
                              const Stretches& of)
    : taking_(picking(joined(parts, numbers), of)), adding_(transposed(taking_)) {
    for (const Substructure& part : parts) sizes_.push_back((part.*numbers).size());
}

std::vector<Substructures::Vector> Substructures::Pieces::taken_from(std::span<const double> whole) const {
    const Array all = taking_.times(whole);
    std::vector<Vector> pieces;
    for (const double* next = all.data(); const std::size_t size : sizes_) {
        pieces.emplace_back(next, next + size);
        next += size;
    }
    return pieces;
}

Array Substructures::Pieces::added_up(const std::vector<Vector>& pieces) const {
    Vector all;
    for (const Vector& piece : pieces) all.insert(all.end(), piece.begin(), piece.end());
    return adding_.times(all);
}

Substructures::Substructures(const Split& split, const std::vector<LocalMatrix>& locals, BalancedSubdomains balanced)
    : shared_(named_by_several(split.unknowns, locals)),
      interface_(split.restricted_to(shared_)),
      parts_(sorted_parts(split.unknowns, locals, shared_, interface_.unknowns.first())),
      borders_(parts_, &Substructure::border, interface_.unknowns),
      interiors_(parts_, &Substructure::interior, split.unknowns) {
    collectively(split.ranks(),
                 [&] { parallel_for(parts_.size(), [&](std::size_t i) { parts_[i].factor(locals[i], balanced); }); });

    // Each subdomain's share of the diagonal: the stiffer side of a jump decides the value on the interface.
    std::vector<Vector> diagonals;
    for (const Substructure& part : parts_) diagonals.push_back(part.weights);
    diagonals = borders_.taken_from(borders_.added_up(diagonals));
    for (std::size_t i = 0; i < parts_.size(); ++i)
        std::ranges::transform(parts_[i].weights, diagonals[i], parts_[i].weights.begin(), std::divides());
}

Array Substructures::sum(std::span<const double> u, const Term& term) const {
    std::vector<Vector> pieces = borders_.taken_from(u);
    parallel_for(parts_.size(), [&](std::size_t i) { pieces[i] = term(parts_[i], pieces[i]); });
    return borders_.added_up(pieces);
}

void Substructures::apply(std::span<const double> in, std::span<double> out) const {
    assign(out, 1, sum(in, &Substructure::schur));
}

SpreadRows Substructures::image_of(const SpreadRows& basis) const {
    const SparseMatrix near = basis.fetched(borders_.halo());
    std::vector<std::map<int, Vector>> columns(parts_.size());
    parallel_for(parts_.size(), [&](std::size_t i) {
        const std::vector<int>& border = parts_[i].border;
        for (std::size_t k = 0; k < border.size(); ++k) {
            near.for_each_in(borders_.halo().index_of(border[k]), [&](int column, double value) {
                columns[i].try_emplace(column, border.size()).first->second[k] = value;
            });
        }
        for (auto& [column, values] : columns[i]) values = parts_[i].schur(values);
    });
    std::vector<SparseMatrix::Entry> entries;
    for (std::size_t i = 0; i < parts_.size(); ++i) {
        for (const auto& [column, values] : columns[i]) {
            for (std::size_t k = 0; k < values.size(); ++k) entries.push_back({parts_[i].border[k], column, values[k]});
        }
    }
    return {basis.rows(), basis.columns(), std::move(entries)};
}

Array Substructures::condensed(std::span<const double> b) const {
    std::vector<Vector> pieces = interiors_.taken_from(b);
    parallel_for(parts_.size(),
                 [&](std::size_t i) { pieces[i] = transpose_times(parts_[i].coupling, parts_[i].inside(pieces[i])); });
    Array load = borders_.added_up(pieces);
    update(load, -1, 1, picked(b, shared_));
    return load;
}

void Substructures::extend(std::span<const double> b, std::span<const double> u, std::span<double> x) const {
    std::vector<Vector> pieces = interiors_.taken_from(b);
    const std::vector<Vector> held = borders_.taken_from(u);
    parallel_for(parts_.size(), [&](std::size_t i) {
        update(pieces[i], 1, -1, times(parts_[i].coupling, held[i]));
        pieces[i] = parts_[i].inside(pieces[i]);
    });
    assign(x, 1, interiors_.added_up(pieces));
    put_back(u, shared_, x);
}

}  // namespace lumr
