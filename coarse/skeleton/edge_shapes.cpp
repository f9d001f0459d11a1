#include <lumr/coarse/skeleton/edge_shapes.hpp>

#include <algorithm>
#include <cmath>

#include <lumr/core/kernels/simd.hpp>
#include <lumr/core/parallel/parallel.hpp>

namespace lumr {
namespace {

enum class Towards { previous, next };

/// One block's part of the links along its edges. A finer block's links are not those of the edge, and are left out.
void add_conductances(const Skeleton& skeleton, const BlockBatches& batches, int block, Towards towards, double* rim) {
    const BlockBatches::Matrix& matrix = batches.matrix_of(block);
    for (const Tie& tie : skeleton.ties_of_block(skeleton.first_block() + block)) {
        if (!skeleton.entities()[tie.point.entity].is_edge() || tie.hangs()) continue;
        const bool vertical = is_on_vertical_side(tie.slot, matrix.cells);
        const int step = (vertical ? matrix.cells.x + 1 : 1) * lanes;
        const double* ahead = matrix.stencils.of(vertical ? Arm::north : Arm::east);
        const double* back = matrix.stencils.of(vertical ? Arm::south : Arm::west);
        int from = (*matrix.rim)[tie.slot] * lanes + batches.seat(block).lane - (towards == Towards::next ? 0 : step);
        // The sum of the two directions leaves out the convection.
        for (int k = 0; k < tie.length; ++k, from += step) rim[tie.slot + k] = -(ahead[from] + back[from + step]);
    }
}

/// From the blocks on both sides.
Array conductances(const Skeleton& skeleton, const BlockBatches& batches, Towards towards) {
    constexpr std::size_t grain = 32;
    Array slots(batches.slot_size());
    const auto of_block = [&](std::size_t index) {
        const int block = static_cast<int>(index);
        double* rim = &slots[batches.seat(block).slot_start];
        std::fill_n(rim, slot_count(batches.blocks()[block].cells), 0.0);
        add_conductances(skeleton, batches, block, towards, rim);
    };
    parallel_for(batches.blocks().size(), of_block, grain);
    Array sums(skeleton.space().size());
    skeleton.collect(slots, sums);
    return sums;
}

double resistance_of(double conductance) {
    constexpr double least = 1e-290;  // So that the sum of an edge's resistances cannot overflow.
    return 1 / std::max(conductance, least);
}

}  // namespace

std::vector<double> edge_polynomials(int points, int modes) {
    std::vector<double> values(static_cast<std::size_t>(modes) * points);
    for (int m = 0; m < modes; ++m) {
        double* mode = &values[m * points];
        for (int p = 0; p < points; ++p) {
            const double t = (p + 1.0) / (points + 1);
            mode[p] = m == 0 ? t * (1 - t) : (2 * t - 1) * mode[p - points];
        }
        // Gram and Schmidt, twice: once leaves too much of the earlier modes.
        for (int pass = 0; pass < 2; ++pass) {
            for (const double* other = values.data(); other < mode; other += points) {
                kernels().axpy(-kernels().dot(other, mode, points), other, mode, points);
            }
        }
        const double length = std::sqrt(kernels().dot(mode, mode, points));
        for (int p = 0; p < points; ++p) mode[p] /= length;
    }
    return values;
}

EdgeConductances::EdgeConductances(const Skeleton& skeleton, const BlockBatches& batches)
    : before_(conductances(skeleton, batches, Towards::previous)),
      after_(conductances(skeleton, batches, Towards::next)) {}

void EdgeConductances::find_rise(std::size_t start, std::span<double> rise) const {
    double passed = 0;
    for (std::size_t p = 0; p < rise.size(); ++p) rise[p] = passed += resistance_of(before_[start + p]);
    const double scale = 1 / (passed + resistance_of(after_[start + rise.size() - 1]));
    for (double& share : rise) share *= scale;
}

}  // namespace lumr
