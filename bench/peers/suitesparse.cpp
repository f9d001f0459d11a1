#include <cholmod.h>
#include <fmt/format.h>
#include <umfpack.h>
#include <algorithm>

#include <lumr/core/error.hpp>
#include <lumr/core/support/stopwatch.hpp>

#include "contenders.hpp"

namespace lumr::peers {
namespace {

/// SuiteSparse reads these as compressed columns, and so sees the transpose.
struct CompressedRows {
    std::vector<SuiteSparse_long> starts{0};
    std::vector<SuiteSparse_long> columns;
    std::vector<double> values;

    CompressedRows(const GridSystem& system, bool lower_half) {
        // Growing would free memory that the timed part could then have without page faults.
        starts.reserve(system.load.size() + 1);
        columns.reserve(5 * system.load.size());
        values.reserve(5 * system.load.size());
        for (int row = 0; row < system.size(); ++row) {
            system.for_each_in(row, [&](int column, double value) {
                if (lower_half && column > row) return;
                columns.push_back(column);
                values.push_back(value);
            });
            starts.push_back(std::ssize(columns));
        }
    }
};

}  // namespace

Answer solve_by_cholmod(const GridSystem& system) {
    CompressedRows rows(system, /*lower_half=*/true);
    cholmod_sparse matrix{};
    matrix.nrow = matrix.ncol = system.size();
    matrix.nzmax = rows.values.size();
    matrix.p = rows.starts.data();
    matrix.i = rows.columns.data();
    matrix.x = rows.values.data();
    matrix.stype = matrix.sorted = matrix.packed = 1;
    matrix.itype = CHOLMOD_LONG;
    matrix.xtype = CHOLMOD_REAL;

    Answer answer{.x = system.load};
    cholmod_dense load{};
    load.nrow = load.nzmax = load.d = system.size();
    load.ncol = 1;
    load.x = answer.x.data();
    load.xtype = CHOLMOD_REAL;

    cholmod_common common;
    cholmod_l_start(&common);
    common.print = 0;
    // For a single solve on a plane grid, ordering by METIS takes longer than it saves.
    common.nmethods = 1;
    common.method[0].ordering = CHOLMOD_AMD;

    Stopwatch clock;
    cholmod_factor* factor = cholmod_l_analyze(&matrix, &common);
    const bool factored = factor != nullptr && cholmod_l_factorize(&matrix, factor, &common) != 0;
    cholmod_dense* x = factored ? cholmod_l_solve(CHOLMOD_A, factor, &load, &common) : nullptr;
    answer.seconds = clock.lap();

    const bool solved = x != nullptr;
    const int status = common.status;
    if (solved) std::copy_n(static_cast<const double*>(x->x), system.size(), answer.x.begin());
    cholmod_l_free_dense(&x, &common);
    cholmod_l_free_factor(&factor, &common);
    cholmod_l_finish(&common);
    if (!solved) throw Error(fmt::format("CHOLMOD failed with status {}", status));
    return answer;
}

Answer solve_by_umfpack(const GridSystem& system) {
    const CompressedRows rows(system, /*lower_half=*/false);
    const auto* starts = rows.starts.data();
    const auto* columns = rows.columns.data();
    const double* values = rows.values.data();
    Answer answer{.x = std::vector<double>(system.size())};
    std::array<double, UMFPACK_CONTROL> control{};
    umfpack_dl_defaults(control.data());
    control[UMFPACK_IRSTEP] = 0;  // The tolerance is met without refinement.
    void* symbolic = nullptr;
    void* numeric = nullptr;

    Stopwatch clock;
    auto status =
        umfpack_dl_symbolic(system.size(), system.size(), starts, columns, values, &symbolic, control.data(), nullptr);
    if (status == UMFPACK_OK) {
        status = umfpack_dl_numeric(starts, columns, values, symbolic, &numeric, control.data(), nullptr);
    }
    if (status == UMFPACK_OK) {
        status = umfpack_dl_solve(UMFPACK_At, starts, columns, values, answer.x.data(), system.load.data(), numeric,
                                  control.data(), nullptr);
    }
    answer.seconds = clock.lap();

    umfpack_dl_free_numeric(&numeric);
    umfpack_dl_free_symbolic(&symbolic);
    if (status != UMFPACK_OK) throw Error(fmt::format("UMFPACK failed with status {}", status));
    return answer;
}

}  // namespace lumr::peers
