#include <lumr/solvers/multilevel/rounded_products.hpp>

#include <algorithm>
#include <cmath>
#include <optional>

#include <lumr/core/parallel/exact_sum.hpp>
#include <lumr/core/support/lists.hpp>

namespace lumr::multilevel {

template <class Real>
class RoundedProducts<Real>::BoxRounder {
public:
    BoxRounder(RoundedProducts& whole, std::size_t number)
        : whole_(whole),
          box_(whole.matrix_.leaves().boxes[number]),
          a_(whole.matrix_.stencils().view(box_)),
          ties_(whole.matrix_.ties().of_box(number)),
          collector_(std::ranges::lower_bound(whole.collectors_, box_.start) - whole.collectors_.begin()),
          product_(room_for_slab(box_)) {}

    /// Of the next slab: out = factor (b - A x), or factor A x if b is null. x is the slab's; b and out are whole
    /// arrays. Returns x . A x.
    template <class In>
    double round_slab(int slab, const In* x, double factor, const double* b, Real* out) {
        const std::ptrdiff_t first = slab * box_.slab_size();
        const std::ptrdiff_t end = first + box_.slab_size();
        const auto kernel = kernel_for(x);
        double energy = 0;
        whole_.matrix_.stencils().for_each_row_of(box_, slab, [&](RowAt at, std::ptrdiff_t row) {
            energy += kernel(a_, at, x + (row - first), product_ + (row - first));
        });

        const std::size_t first_tie = tie_;
        while (tie_ < ties_.size() && ties_[tie_].position < end) ++tie_;
        BoxTies::take_out(ties_.subspan(first_tie, tie_ - first_tie), whole_.shares_, product_, first);
        const std::vector<std::size_t>& collectors = whole_.collectors_;
        for (; collector_ < collectors.size() && collectors[collector_] < box_.start + end; ++collector_)
            whole_.collected_[collector_] = product_[collectors[collector_] - box_.start - first];
        whole_.tuned_.round(factor, b != nullptr ? b + box_.start + first : nullptr, product_, out + box_.start + first,
                            box_.slab_size());
        return energy;
    }

private:
    static double* room_for_slab(const Box& box) {
        thread_local Array room;
        return room_in(room, box.slab_size());
    }

    template <class In>
    auto kernel_for(const In* /*x*/) const {
        static const auto kernel = row_kernels<In>().multiply;
        return kernel;
    }

    RoundedProducts& whole_;
    const Box& box_;
    RowStencil<double> a_;
    std::span<const BoxTies::Tie> ties_;
    std::size_t tie_ = 0;
    std::size_t collector_;
    double* product_;  ///< Of one slab.
};

template <class Real>
RoundedProducts<Real>::RoundedProducts(const BoxMatrix& matrix) : matrix_(matrix), shares_(matrix.ties().empty_mail()) {
    const std::span<const std::size_t> owners = matrix.ties().owners();
    collectors_.assign(owners.begin(), owners.end());
    sort_unique(collectors_);
    collected_.resize(collectors_.size());
    for (const std::size_t owner : owners)
        collector_of_tie_.push_back(
            static_cast<int>(std::ranges::lower_bound(collectors_, owner) - collectors_.begin()));
}

template <class Real>
void RoundedProducts<Real>::finish(double factor, const double* b, Real* out) {
    std::size_t tie = 0;
    matrix_.ties().to_owners(
        shares_, [&](std::size_t /*position*/, double share) { collected_[collector_of_tie_[tie++]] += share; });
    for (std::size_t k = 0; k < collectors_.size(); ++k)
        out[collectors_[k]] =
            static_cast<Real>(factor * (b != nullptr ? b[collectors_[k]] - collected_[k] : collected_[k]));
    for (const std::size_t position : matrix_.fixed()) out[position] = 0;
}

template <class Real>
double RoundedProducts<Real>::residual(std::span<const double> b, std::span<const double> x, double load, Real* out) {
    std::vector<std::optional<BoxRounder>> rounders(matrix_.leaves().boxes.size());
    matrix_.for_each_filled(x.data(), nullptr, [&](std::size_t number, int slab, const double* values) {
        if (slab == 0) rounders[number].emplace(*this, number);
        rounders[number]->round_slab(slab, values, 1 / load, b.data(), out);
    });
    finish(1 / load, b.data(), out);
    return std::sqrt(
        sum_over_boxes([&](const Box& box) { return tuned_.dot(out + box.start, out + box.start, box.size()); }));
}

template <class Real>
double RoundedProducts<Real>::multiply(const Real* p, double factor, Real* out,
                                       const std::function<void(const Box&, int)>& prepare) {
    const double curvature = sum_over_boxes([&](const Box& box) {
        BoxRounder rounder(*this, &box - matrix_.leaves().boxes.data());
        double sum = 0;
        prepare(box, 0);
        for (int slab = 0; slab < box.slabs; ++slab) {
            if (slab + 1 < box.slabs) prepare(box, slab + 1);
            sum += rounder.round_slab(slab, p + box.start + slab * box.slab_size(), factor, nullptr, out);
        }
        return sum;
    });
    finish(factor, nullptr, out);
    return curvature;
}

template <class Real>
double RoundedProducts<Real>::sum_over_boxes(const std::function<double(const Box& box)>& term) const {
    std::vector<double> terms(matrix_.leaves().boxes.size());
    matrix_.leaves().for_each([&](std::size_t number, const Box& box) { terms[number] = term(box); });
    ExactSum sum;
    for (const double each : terms) sum.add(each);
    return sum.total(matrix_.space().communicator());
}

template class RoundedProducts<float>;
template class RoundedProducts<double>;

}  // namespace lumr::multilevel
