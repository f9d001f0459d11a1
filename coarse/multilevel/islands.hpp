// Good conductors that float in a poor one, such as closed pores. Each can shift as a whole at almost no cost, which no
// smoother sees and no coarser grid can follow once the island is narrower than its cells. So each gets an unknown of
// its own: Aksoylu, Graham, Klie and Scheichl, Comput. Vis. Sci. 11 (2008).
#pragma once

#include <vector>

#include <lumr/interface/boxes/box_matrix.hpp>

namespace lumr::multilevel {

/// Every rank calls each member, and knows a few numbers of every island.
class Islands {
public:
    /// An island is joined by links of at least this strength, and by none to a fixed point. The matrix is symmetric.
    Islands(const BoxMatrix& matrix, double strong);

    [[nodiscard]] std::size_t count() const { return energies_.size(); }

    /// Adds to z, on each island, `factor` times the constant that balances the sum of r there.
    template <class Real>
    void correct(const Real* r, double factor, Real* z) const;

private:
    struct Member {
        std::size_t position;
        int island;
    };

    Communicator communicator_;
    std::vector<Member> members_;   ///< This rank's.
    std::vector<double> energies_;  ///< Of the function that is 1 on an island, and 0 elsewhere.
};

}  // namespace lumr::multilevel
