#include <lumr/core/algebra/sparse_lu.hpp>

#include <fmt/format.h>
#include <slu_ddefs.h>
#include <algorithm>
#include <climits>

#include <lumr/core/algebra/fill_count.hpp>
#include <lumr/core/algebra/superlu_memory.hpp>
#include <lumr/core/error.hpp>
#include <lumr/core/parallel/blas_turn.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/core/support/memory.hpp>

namespace lumr {
namespace {

/// SuperLU wants somewhere to count its operations.
struct Statistics : SuperLUStat_t {
    Statistics() : SuperLUStat_t{} { StatInit(this); }
    Statistics(const Statistics&) = delete;
    Statistics& operator=(const Statistics&) = delete;
    ~Statistics() { StatFree(this); }
};

/// SuperLU counts in `int`, and starts with room for 30 times the matrix's entries, which must be able to double.
constexpr std::size_t most_entries = INT_MAX / 64;

constexpr std::string_view smaller_factors = "use method ilu, or a method on smaller subdomains or tiles";

[[noreturn]] void refuse_for_memory(int rows) {
    throw ResourceError(
        fmt::format("the sparse direct solver ran out of memory on a matrix of {} rows; {}", rows, smaller_factors));
}

/// The columns that are eliminated together. SuperLU counts the bytes of their work arrays in `int` too, which its
/// usual width overflows from 11.4 million rows on.
int panel_width(int rows) {
    constexpr int most_bytes = INT_MAX / 2;
    constexpr int bytes_for_each_row = 7 * sizeof(int) + sizeof(double);
    constexpr int more_for_each_column = 2 * sizeof(int) + sizeof(double);
    return std::clamp((most_bytes / rows - bytes_for_each_row) / more_for_each_column, 1, sp_ienv(1));
}

/// Under a control group's limit no allocation fails: the process is killed. So the factors are counted first.
void require_room_for_factors(const SparseMatrix& matrix, std::span<const int> order) {
    constexpr int rows_worth_counting = 5000;  // Below this, even full factors take only 0.2 GB.
    if (matrix.rows() < rows_worth_counting) return;
    constexpr std::int64_t most_in_factors = 2 * std::int64_t{INT_MAX};
    const std::int64_t entries = factor_entries(matrix, order, most_in_factors);
    const auto what = fmt::format("the factors of a matrix of {} rows", matrix.rows());
    if (entries > most_in_factors) {
        throw ResourceError(fmt::format("{} would have more entries than the sparse direct solver can count; {}", what,
                                        smaller_factors));
    }
    constexpr double bytes_for_each = sizeof(double) + sizeof(int) / 2.0;  // Those of L share their indices.
    require_memory(bytes_for_each * static_cast<double>(entries), what, smaller_factors);
}

}  // namespace

/// SuperLU stores by columns, so it is given our rows and factors the transpose.
struct SparseLu::Factors {
    int size = 0;
    SuperMatrix lower{};
    SuperMatrix upper{};
    std::vector<int> column_order;
    std::vector<int> row_order;

    ~Factors() {
        if (lower.Store != nullptr) Destroy_SuperNode_Matrix(&lower);
        if (upper.Store != nullptr) Destroy_CompCol_Matrix(&upper);
    }

    /// False if memory ran out. The first room for the factors is that for a matrix with `entries_to_plan_for`.
    bool try_to_factor(SuperMatrix& transpose, int entries_to_plan_for) {
        superlu_options_t options;
        set_default_options(&options);
        options.SymmetricMode = YES;
        options.DiagPivotThresh = 0.01;
        int info = 0;
        try {
            const SuperLuMemory memory;
            std::vector<int> tree(size);
            SuperMatrix ordered;
            sp_preorder(&options, &transpose, column_order.data(), tree.data(), &ordered);
            static_cast<NCPformat*>(ordered.Store)->nnz = entries_to_plan_for;
            Statistics statistics;
            GlobalLU_t state;
            dgstrf(&options, &ordered, sp_ienv(2), panel_width(size), tree.data(), nullptr, 0, column_order.data(),
                   row_order.data(), &lower, &upper, &state, &statistics, &info);
            Destroy_CompCol_Permuted(&ordered);
        } catch (const std::bad_alloc&) {
            lower = upper = {};  // What they held is freed already.
        }
        // `info` cannot tell: for a lack of memory it is a count of bytes, which overflows.
        if (upper.Store == nullptr) return false;
        if (info != 0) throw ZeroPivotError(fmt::format("a matrix of {} rows is singular", size));
        return true;
    }
};

SparseLu::SparseLu(const SparseMatrix& matrix) : factors_(std::make_unique<Factors>()) {
    const int size = factors_->size = matrix.rows();
    if (size == 0) return;
    if (std::max<std::size_t>(matrix.entry_count(), size) > most_entries) {
        throw ResourceError(fmt::format(
            "a matrix of {} rows and {} entries is too large for the sparse direct solver, which takes {} of each; {}",
            size, matrix.entry_count(), most_entries, smaller_factors));
    }
    std::vector<int> starts{0};
    std::vector<int> indices;
    std::vector<double> values;
    for (int row = 0; row < size; ++row) {
        // With the diagonal in the pattern, a singular matrix shows as a zero pivot; SuperLU fails on an empty one.
        if (!std::ranges::binary_search(matrix.columns_in(row), row)) {
            indices.push_back(row);
            values.push_back(0);
        }
        matrix.for_each_in(row, [&](int column, double value) {
            indices.push_back(column);
            values.push_back(value);
        });
        starts.push_back(static_cast<int>(indices.size()));
    }
    NCformat store{starts.back(), values.data(), indices.data(), starts.data()};
    SuperMatrix transpose{SLU_NC, SLU_D, SLU_GE, size, size, &store};

    factors_->column_order.resize(size);
    factors_->row_order.resize(size);
    const ThreadScope serial(1);
    const BlasTurn turn;
    try {
        const SuperLuMemory memory;
        get_perm_c(MMD_AT_PLUS_A, &transpose, factors_->column_order.data());
    } catch (const std::bad_alloc&) {
        refuse_for_memory(size);
    }
    require_room_for_factors(matrix, factors_->column_order);
    // SuperLU starts with room for 30 times the entries, which may be more than can be mapped, and more than it needs.
    for (const int thrift : {1, 4, 16}) {
        if (factors_->try_to_factor(transpose, std::max(1, store.nnz / thrift))) return;
    }
    refuse_for_memory(size);
}

SparseLu::~SparseLu() = default;

void SparseLu::apply(std::span<const double> in, std::span<double> out) const {
    if (factors_->size == 0) return;
    std::ranges::copy(in, out.begin());
    DNformat store{factors_->size, out.data()};
    SuperMatrix load{SLU_DN, SLU_D, SLU_GE, factors_->size, 1, &store};
    const BlasTurn turn;
    const SuperLuMemory memory;
    Statistics statistics;
    int info = 0;
    dgstrs(TRANS, &factors_->lower, &factors_->upper, factors_->column_order.data(), factors_->row_order.data(), &load,
           &statistics, &info);
}

}  // namespace lumr
