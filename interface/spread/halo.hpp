// What a rank sees of a spread vector: its own stretch, and some entries of the others.
//
//      numbers   3  7 | 10 11 12 13 | 14 20       All are in the order of their numbers, so a sum over them has the
//      indices   0  1 |  2  3  4  5 |  6  7       same terms in the same order, however many ranks there are.
//               below |     own     | above
#pragma once

#include <span>
#include <vector>

#include <lumr/interface/spread/stretches.hpp>

namespace lumr {

/// Every rank calls the constructor and `gathered`.
class Halo {
public:
    /// `wanted` may have repeats, and numbers of this rank.
    Halo(Stretches stretches, std::vector<int> wanted);

    [[nodiscard]] const Stretches& stretches() const { return stretches_; }
    [[nodiscard]] const std::vector<int>& foreign() const { return foreign_; }
    [[nodiscard]] int size() const { return stretches_.size() + static_cast<int>(foreign_.size()); }

    /// -1 for a number that it lacks.
    [[nodiscard]] int index_of(int number) const {
        return stretches_.holds(number) ? number - stretches_.first() + below_ : foreign_index_of(number);
    }
    [[nodiscard]] int number_at(int index) const {
        if (index < below_) return foreign_[index];
        return index < below_ + stretches_.size() ? stretches_.first() + index - below_
                                                  : foreign_[index - stretches_.size()];
    }

    /// The values at all its indices. They last until the next call, and may be `own` itself.
    [[nodiscard]] std::span<const double> gathered(std::span<const double> own) const;
    [[nodiscard]] std::vector<int> gathered(const std::vector<int>& own) const;

private:
    [[nodiscard]] int foreign_index_of(int number) const;

    Stretches stretches_;
    std::vector<int> foreign_;
    int below_ = 0;
    ExchangePlan plan_;
    mutable std::vector<double> arrived_;
    mutable std::vector<double> values_;
};

}  // namespace lumr
