// Matrix Market files, as a vector if the first byte is a digit, which gives its size, and otherwise as a matrix.
#include <lumr/io/matrix_market.hpp>

#include <cmath>
#include <utility>

#include "fuzz/fuzzer.hpp"

void lumr::test::fuzz(std::string_view bytes) {
    if (!bytes.empty() && bytes[0] >= '1' && bytes[0] <= '9') {
        const int size = bytes[0] - '0';
        const auto values = parse_vector(bytes.substr(1), "vector", size);
        require(std::ssize(values) == size, "a vector has the size asked for");
        for (const double value : values) require(std::isfinite(value), "values are finite");
        return;
    }
    const SparseMatrix matrix = parse_matrix(bytes, "matrix");
    require(matrix.rows() == matrix.columns(), "a matrix is square");
    for (int row = 0; row < matrix.rows(); ++row) {
        int previous = -1;
        matrix.for_each_in(row, [&](int column, double value) {
            require(std::exchange(previous, column) < column && column < matrix.columns(), "columns are in order");
            require(std::isfinite(value), "values are finite");
        });
    }
}
