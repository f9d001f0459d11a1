#include <lumr/coarse/skeleton/galerkin_elements.hpp>

#include <algorithm>
#include <array>

#include <lumr/core/parallel/parallel.hpp>

namespace lumr {
namespace {

/// The coarse basis on the rims of one group of blocks.
struct GroupBasis {
    int columns = 0;
    Array values;
    std::vector<char> occupied;

    void fill(const CoarseBasis& basis, const Batch& group, double Tie::*weight, int slots, int functions) {
        columns = functions;
        values.assign(static_cast<std::size_t>(slots) * columns * lanes, 0.0);
        occupied.assign(slots / PanelLayout::width * columns / PanelLayout::width, 0);
        for (int lane = 0; lane < group.count; ++lane)
            basis.evaluate(group.members[lane], weight, slots, &values[lane], occupied.data());
    }
    [[nodiscard]] Basis view() const { return {columns, values.data(), occupied.data()}; }
};

}  // namespace

GalerkinElements::GalerkinElements(const SchurComplement& complement, const CoarseBasis& basis)
    : complement_(complement),
      basis_(basis),
      batches_(complement.blocks().batches()),
      matrices_(batches_.blocks().size()) {
    for (const auto& group : batches_.groups()) {
        std::size_t functions = 0;
        for (const int b : group.members)
            functions = std::max(functions, basis.pattern().of(complement.skeleton().first_block() + b).size());
        const int size = sizes_.emplace_back(PanelLayout::padded(static_cast<int>(functions)));
        starts_.push_back(starts_.back() + static_cast<std::size_t>(size) * size * group.count);
    }
    values_ = Array(starts_.back());
    parallel_ranges(batches_.groups().size(), 1, [&](std::size_t first, std::size_t last) { project(first, last); });
}

bool GalerkinElements::hangs(const Batch& group) const {
    const Skeleton& skeleton = complement_.skeleton();
    return skeleton.has_hanging_points() && std::ranges::any_of(group.members, [&](int b) {
               return std::ranges::any_of(skeleton.ties_of_block(skeleton.first_block() + b),
                                          [](const Tie& tie) { return tie.trial != tie.test; });
           });
}

void GalerkinElements::project(std::size_t first, std::size_t last) {
    GroupBasis trial;
    GroupBasis test;
    const BlockBatches::Group* previous = nullptr;
    Array scratch;
    for (std::size_t g = first; g < last; ++g) {
        const auto& group = batches_.groups()[g];
        const auto repeats = [&](int b) { return basis_.is_alike_on(b, previous->members[0]); };
        if (previous != nullptr && previous->matrix == group.matrix && std::ranges::all_of(group.members, repeats)) {
            for (const int b : group.members) matrices_[b] = matrices_[previous->members[0]];
            continue;
        }
        previous = &group;
        const PanelLayout layout = complement_.blocks().layout(group.matrix);
        const int size = sizes_[g];
        const bool two_bases = hangs(group);
        trial.fill(basis_, group, &Tie::trial, layout.size, size);
        if (two_bases) test.fill(basis_, group, &Tie::test, layout.size, size);
        double* products =
            room_in(scratch, static_cast<std::size_t>(size * size + PanelLayout::width * layout.size) * lanes);
        kernels().project(layout, complement_.blocks().complements(group.matrix), trial.view(),
                          (two_bases ? test : trial).view(), products + size * size * lanes, products);
        std::array<double*, lanes> plain{};
        for (int lane = 0; lane < group.count; ++lane) {
            plain[lane] = &values_[starts_[g] + lane * size * size];
            matrices_[group.members[lane]] = {plain[lane], size};
        }
        kernels().deinterleave(products, size * size, plain.data());
    }
}

}  // namespace lumr
