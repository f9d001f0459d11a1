#include <lumr/core/sparse_lu.hpp>

#include <fmt/format.h>
#include <slu_ddefs.h>
#include <algorithm>
#include <climits>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel.hpp>

namespace lumr {
namespace {

/// SuperLU wants somewhere to count its operations.
struct Statistics : SuperLUStat_t {
    Statistics() : SuperLUStat_t{} { StatInit(this); }
    Statistics(const Statistics&) = delete;
    Statistics& operator=(const Statistics&) = delete;
    ~Statistics() { StatFree(this); }
};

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
};

SparseLu::SparseLu(const SparseMatrix& matrix) : factors_(std::make_unique<Factors>()) {
    const int size = factors_->size = matrix.rows();
    if (size == 0) return;
    if (matrix.entry_count() > INT_MAX / 64)
        throw ResourceError("the matrix is too large for the sparse direct solver");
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

    superlu_options_t options;
    set_default_options(&options);
    options.SymmetricMode = YES;
    options.DiagPivotThresh = 0.01;
    factors_->column_order.resize(size);
    factors_->row_order.resize(size);
    get_perm_c(MMD_AT_PLUS_A, &transpose, factors_->column_order.data());
    std::vector<int> tree(size);
    SuperMatrix ordered;
    sp_preorder(&options, &transpose, factors_->column_order.data(), tree.data(), &ordered);

    const ThreadScope serial(1);
    Statistics statistics;
    GlobalLU_t memory;
    int info = 0;
    dgstrf(&options, &ordered, sp_ienv(2), sp_ienv(1), tree.data(), nullptr, 0, factors_->column_order.data(),
           factors_->row_order.data(), &factors_->lower, &factors_->upper, &memory, &statistics, &info);
    Destroy_CompCol_Permuted(&ordered);
    if (info > size) throw ResourceError("the sparse direct solver ran out of memory");
    if (info != 0) throw ZeroPivotError(fmt::format("a matrix of {} rows is singular", size));
}

SparseLu::~SparseLu() = default;

void SparseLu::apply(std::span<const double> in, std::span<double> out) const {
    if (factors_->size == 0) return;
    std::ranges::copy(in, out.begin());
    DNformat store{factors_->size, out.data()};
    SuperMatrix load{SLU_DN, SLU_D, SLU_GE, factors_->size, 1, &store};
    Statistics statistics;
    int info = 0;
    dgstrs(TRANS, &factors_->lower, &factors_->upper, factors_->column_order.data(), factors_->row_order.data(), &load,
           &statistics, &info);
}

}  // namespace lumr
