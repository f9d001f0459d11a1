#include <lumr/tiles/conservative/source_sums.hpp>

#include <cmath>

namespace lumr {

void SourceSums::add(std::span<const double> loads, double times) {
    double sum = 0;
    double magnitudes = 0;
#pragma omp simd reduction(+ : sum, magnitudes)
    for (std::size_t p = 0; p < loads.size(); ++p) {
        sum += loads[p];
        magnitudes += std::abs(loads[p]);
    }
    net.add(times * sum);
    gross.add(times * magnitudes);
}

}  // namespace lumr
