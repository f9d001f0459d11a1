#include <lumr/interface/spread/halo.hpp>

#include <algorithm>

#include <lumr/core/support/lists.hpp>

namespace lumr {

Halo::Halo(Stretches stretches, std::vector<int> wanted)
    : stretches_(std::move(stretches)), foreign_(std::move(wanted)) {
    std::erase_if(foreign_, [&](int number) { return stretches_.holds(number); });
    sort_unique(foreign_);
    foreign_.shrink_to_fit();
    below_ = static_cast<int>(std::ranges::lower_bound(foreign_, stretches_.first()) - foreign_.begin());
    for (const int number : foreign_) {
        plan_.add_run();
        plan_.add_term(stretches_.address_of(number));
    }
    plan_.commit(stretches_.ranks());
    arrived_.resize(foreign_.size());
}

int Halo::foreign_index_of(int number) const {
    const auto found = std::ranges::lower_bound(foreign_, number);
    if (found == foreign_.end() || *found != number) return -1;
    const auto place = static_cast<int>(found - foreign_.begin());
    return place < below_ ? place : place + stretches_.size();
}

std::span<const double> Halo::gathered(std::span<const double> own) const {
    if (foreign_.empty()) {
        if (stretches_.ranks().size() > 1) plan_.apply(own, arrived_);  // Others may want something.
        return own;
    }
    values_.resize(size());
    plan_.apply(own, arrived_, [&] { std::ranges::copy(own, values_.begin() + below_); });
    std::copy_n(arrived_.begin(), below_, values_.begin());
    std::copy_backward(arrived_.begin() + below_, arrived_.end(), values_.end());
    return values_;
}

std::vector<int> Halo::gathered(const std::vector<int>& own) const {
    const std::vector<double> reals(own.begin(), own.end());
    const std::span<const double> all = gathered(reals);
    return {all.begin(), all.end()};
}

}  // namespace lumr
