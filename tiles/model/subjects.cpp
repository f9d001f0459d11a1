#include <lumr/tiles/model/subjects.hpp>

#include <tuple>

namespace lumr {

using features::Subject;

Subjects::Subjects(const Tessellation& tessellation, const Equation& equation, const FeatureSearch& search)
    : tessellation_(&tessellation), search_(search), findings_(std::make_shared<features::Findings>(tessellation)) {
    for (int axis = 0; axis < max_axes; ++axis) {
        for (int earlier = 0; earlier < axis; ++earlier) {
            if (equation.k[axis].same_as(equation.k[earlier]) || axis >= tessellation.dimension())
                k_[axis] = k_[earlier];
        }
        if (!k_[axis])
            k_[axis] =
                std::make_shared<const Subject>(surveyed(equation.k[axis], Subject::Role::conductivity, findings_));
        b_[axis] = surveyed(equation.b[axis], Subject::Role::density, findings_);
    }
    c_ = surveyed(equation.c, Subject::Role::density, findings_);
    f_ = survey(equation.f);
}

Subject Subjects::surveyed(const Coefficient& coefficient, Subject::Role role,
                           std::shared_ptr<features::Findings> findings) const {
    if (coefficient.constant()) return {coefficient, role, {}, std::move(findings)};
    if (!ground_) ground_ = features::volume_of(*tessellation_, search_.samples);
    const Subject subject(coefficient, role, *ground_, std::move(findings));
    return search_.is_repeated ? subject.remembering() : subject;
}

Subject Subjects::survey(const Coefficient& density) const {
    return surveyed(density, Subject::Role::density, std::make_shared<features::Findings>(*tessellation_));
}

bool Subjects::k_cuts_nothing() const {
    return std::ranges::all_of(k_, &Subject::cuts_nothing);
}

bool Subjects::k_cuts(const features::Box& cell) const {
    return std::ranges::any_of(k_, [&](const auto& component) { return component->cuts(cell); });
}

std::vector<Index> Subjects::cells_cut_by_k(const features::Patch& patch) const {
    std::vector<Index> cells;
    for (auto component = k_.begin(); component != k_.end(); ++component) {
        if (std::find(k_.begin(), component, *component) == component)
            merge_cells(cells, (*component)->cut_cells(patch));
    }
    return cells;
}

features::Conduction Subjects::conduction_in(const features::Box& cell) const {
    if (k_cuts_nothing()) return features::Conduction(cell);
    return {cell, {k_[0].get(), k_[1].get(), k_[2].get()}};
}

void merge_cells(std::vector<Index>& cells, const std::vector<Index>& more) {
    if (more.empty()) return;
    std::vector<Index> both;
    std::ranges::set_union(
        cells, more, std::back_inserter(both), {},
        [](const Index& cell) { return std::tie(cell[2], cell[1], cell[0]); },
        [](const Index& cell) { return std::tie(cell[2], cell[1], cell[0]); });
    cells = std::move(both);
}

}  // namespace lumr
