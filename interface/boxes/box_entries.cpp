#include <lumr/interface/boxes/box_entries.hpp>

#include <algorithm>

namespace lumr::multilevel {

NumberedMatrix entries_of(const BoxMatrix& matrix) {
    constexpr double no_number = -1;
    const Layout& leaves = matrix.leaves();
    const BoxTies& ties = matrix.ties();

    std::vector<bool> is_free(leaves.size, true);
    for (const std::size_t position : matrix.fixed()) is_free[position] = false;
    std::vector<std::size_t> positions;
    for (std::size_t b = 0; b < leaves.boxes.size(); ++b) {
        const Box& box = leaves.boxes[b];
        for (const BoxTies::Tie& tie : ties.of_box(b)) is_free[box.start + tie.position] = false;
        for_each_point(box.extent, [&](const Index& point) {
            if (is_free[box.start + box.position(point)]) positions.push_back(box.start + box.position(point));
        });
    }
    SpreadMatrix result(matrix.space().communicator(), positions.size());
    std::vector<double> numbers(leaves.size, no_number);
    for (int k = 0; k < result.own_rows; ++k) numbers[positions[k]] = result.first_row + k;
    const BoxTies::Mail owners = ties.from_owners(numbers.data());

    for (std::size_t b = 0; b < leaves.boxes.size(); ++b) {
        const Box& box = leaves.boxes[b];
        // Calls `visit(number, trial, test)` for the free unknowns that a point depends on.
        const auto for_each_share = [&](std::ptrdiff_t position, const auto& visit) {
            if (is_free[box.start + position]) return visit(static_cast<int>(numbers[box.start + position]), 1.0, 1.0);
            const auto all = ties.of_box(b);
            auto tie = std::ranges::lower_bound(all, position, {}, &BoxTies::Tie::position);
            for (; tie != all.end() && tie->position == position; ++tie) {
                if (owners[tie->in_mail] != no_number)
                    visit(static_cast<int>(owners[tie->in_mail]), tie->trial, tie->test);
            }
        };
        matrix.stencils().for_each_entry(box, [&](std::ptrdiff_t from, std::ptrdiff_t to, double value) {
            for_each_share(from, [&](int row, double /*trial*/, double test) {
                for_each_share(to, [&](int column, double trial, double /*test*/) {
                    result.entries.push_back({row, column, test * value * trial});
                });
            });
        });
    }
    return {std::move(result), std::move(positions)};
}

}  // namespace lumr::multilevel
