#include <lumr/coarse/multilevel/islands.hpp>

#include <algorithm>
#include <numeric>
#include <utility>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/exact_sum.hpp>
#include <lumr/core/support/lists.hpp>

namespace lumr::multilevel {
namespace {

constexpr int no_label = -1;

/// Sets of numbers, each named by its lowest.
class DisjointSets {
public:
    explicit DisjointSets(std::size_t count) : parents_(count) { std::iota(parents_.begin(), parents_.end(), 0); }

    int root_of(int member) {
        while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
        return member;
    }
    void join(int a, int b) {
        const auto [lower, higher] = std::minmax({root_of(a), root_of(b)});
        parents_[higher] = lower;
    }

private:
    std::vector<int> parents_;
};

/// Calls `visit(from, to, strength)` once for each link of a box.
template <class Visit>
void for_each_link(const Stencils<double>& a, const Box& box, const Visit& visit) {
    for (int arm = 0; arm < a.arms().size(); arm += 2) {
        const double* weights = a.weights(box, arm);
        const auto step = static_cast<int>(box.step(a.arms()[arm]));
        for (int p = 0; p < box.size(); ++p) {
            if (weights[p] != 0) visit(p, p + step, -weights[p]);
        }
    }
}

/// Labels the pieces that strong links make of one box, from 0. Returns their number.
int label_pieces(const Stencils<double>& a, const Box& box, double strong, int* labels) {
    DisjointSets sets(box.size());
    for_each_link(a, box, [&](int from, int to, double strength) {
        if (strength < strong) return;
        sets.join(from, to);
        labels[from] = labels[to] = 0;
    });
    int count = 0;
    for (int p = 0; p < box.size(); ++p) {
        if (labels[p] != no_label) labels[p] = sets.root_of(p) == p ? count++ : labels[sets.root_of(p)];
    }
    return count;
}

/// The same for all boxes of all ranks, with labels that count on from box to box.
int label_pieces(const BoxMatrix& matrix, double strong, std::vector<int>& labels) {
    const Layout& leaves = matrix.leaves();
    const Communicator& ranks = matrix.space().communicator();
    std::vector<int> counts(leaves.boxes.size());
    collectively(ranks, [&] {
        labels.assign(leaves.size, no_label);
        leaves.for_each([&](std::size_t b, const Box& box) {
            counts[b] = label_pieces(matrix.stencils(), box, strong, &labels[box.start]);
        });
    });
    const std::vector<int> on_ranks = gather_all(ranks, std::vector{std::reduce(counts.begin(), counts.end())});
    std::exclusive_scan(counts.begin(), counts.end(), counts.begin(),
                        std::reduce(on_ranks.begin(), on_ranks.begin() + ranks.rank()));
    leaves.for_each([&](std::size_t b, const Box& box) {
        for (int& label : std::span(labels).subspan(box.start, box.size())) label += label != no_label ? counts[b] : 0;
    });
    return std::reduce(on_ranks.begin(), on_ranks.end());
}

/// Joins the pieces across the boxes, and labels those that float anew. Returns their number.
int label_islands(const BoxMatrix& matrix, double strong, std::vector<int>& labels) {
    const int mainland = label_pieces(matrix, strong, labels);  // One more label, for what is joined to a fixed point.
    const BoxTies& ties = matrix.ties();
    BoxTies::Mail mail(ties.empty_mail().size(), no_label);
    matrix.leaves().for_each([&](std::size_t b, const Box& box) {
        for (const BoxTies::Tie& tie : ties.of_box(b)) mail[tie.in_mail] = labels[box.start + tie.position];
    });
    std::vector<std::pair<int, int>> meetings;
    ties.to_owners(mail, [&](std::size_t position, double label) {
        if (label == no_label) return;
        if (labels[position] == no_label) labels[position] = static_cast<int>(label);
        meetings.emplace_back(labels[position], static_cast<int>(label));
    });
    for (const std::size_t position : matrix.fixed()) {
        if (labels[position] != no_label) meetings.emplace_back(labels[position], mainland);
    }
    sort_unique(meetings);

    DisjointSets sets(mainland + 1);
    for (const auto& [a, b] : gather_all(matrix.space().communicator(), std::move(meetings))) sets.join(a, b);
    std::vector<int> islands(mainland, no_label);
    int count = 0;
    for (int piece = 0; piece < mainland; ++piece) {
        const int root = sets.root_of(piece);
        if (root != sets.root_of(mainland)) islands[piece] = root == piece ? count++ : islands[root];
    }
    for (int& label : labels) label = label != no_label ? islands[label] : no_label;
    return count;
}

}  // namespace

Islands::Islands(const BoxMatrix& matrix, double strong) : communicator_(matrix.space().communicator()) {
    std::vector<int> labels;
    std::vector<ExactSum> energies(label_islands(matrix, strong, labels));
    const Stencils<double>& a = matrix.stencils();
    const BoxTies::Mail of_owners = matrix.ties().from_owners(labels.data());
    for (std::size_t b = 0; b < matrix.leaves().boxes.size(); ++b) {
        const Box& box = matrix.leaves().boxes[b];
        int* on_box = &labels[box.start];
        for (const BoxTies::Tie& tie : matrix.ties().of_box(b)) {
            if (!tie.hangs()) on_box[tie.position] = static_cast<int>(of_owners[tie.in_mail]);
        }
        for_each_link(a, box, [&](int from, int to, double strength) {
            for (const int end : {from, to}) {
                if (on_box[from] != on_box[to] && on_box[end] != no_label) energies[on_box[end]].add(strength);
            }
        });
        for (int p = 0; p < box.size(); ++p) {
            if (on_box[p] == no_label) continue;
            members_.push_back({box.start + p, on_box[p]});
            if (a.shape().has_row_sums) energies[on_box[p]].add(a.row_sums(box)[p]);
        }
    }
    energies_ = ExactSum::totals(energies, communicator_);
    // One that is held as firmly as by a strong link does not float.
    std::erase_if(members_, [&](const Member& member) {
        return !(energies_[member.island] > 0 && energies_[member.island] < strong);
    });
}

template <class Real>
void Islands::correct(const Real* r, double factor, Real* z) const {
    std::vector<ExactSum> sums(count());
    for (const auto& [position, island] : members_) sums[island].add(r[position]);
    const std::vector<double> totals = ExactSum::totals(sums, communicator_);
    for (const auto& [position, island] : members_)
        z[position] += static_cast<Real>(factor * totals[island] / energies_[island]);
}

template void Islands::correct(const float*, double, float*) const;
template void Islands::correct(const double*, double, double*) const;

}  // namespace lumr::multilevel
