#include <gtest/gtest.h>

#include <lumr/core/error.hpp>
#include <lumr/io/matrix_market.hpp>

#include "support/scratch_folder.hpp"

namespace lumr {
namespace {

std::vector<double> dense(const std::string& text) {
    const SparseMatrix matrix = parse_matrix(text, "a.mtx");
    std::vector<double> values(matrix.rows() * matrix.rows());
    for (int row = 0; row < matrix.rows(); ++row) {
        matrix.for_each_in(row, [&](int column, double value) { values[row * matrix.rows() + column] = value; });
    }
    return values;
}

TEST(MatrixMarket, ReadsEveryFormatAndSymmetry) {
    using Values = std::vector<double>;
    EXPECT_EQ(dense("%%MATRIXMARKET Matrix Coordinate Real General\r\n% note\r\n\r\n2 2 3\r\n1 2 +1.5D1\r\n% "
                    "more\r\n2\t1 3\r\n1 2 1"),
              (Values{0, 16, 3, 0}));
    EXPECT_EQ(dense("%%MatrixMarket matrix coordinate integer symmetric\n2 2 2\n1 1 4\n2 1 -1\n"),
              (Values{4, -1, -1, 0}));
    EXPECT_EQ(dense("%%MatrixMarket matrix coordinate real skew-symmetric\n2 2 1\n2 1 5\n"), (Values{0, -5, 5, 0}));
    EXPECT_EQ(dense("%%MatrixMarket matrix array real general\n2 2\n1\n2\n3\n4\n"), (Values{1, 3, 2, 4}));
    EXPECT_EQ(dense("%%MatrixMarket matrix array real symmetric\n2 2\n1\n2\n3\n"), (Values{1, 2, 2, 3}));
    EXPECT_EQ(dense("%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3\n"),
              (Values{0, -1, -2, 1, 0, -3, 2, 3, 0}));
}

TEST(MatrixMarket, NamesTheCauseAndTheLine) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"pattern general\n2 2 1\n1 1\n", "a.mtx:1: a pattern"},
        {"complex general\n", "a.mtx:1: complex"},
        {"real general\n2 3 0\n", "a.mtx:2: the matrix is 2 x 3, not square"},
        {"real general\n2 2 9000000000000\n1 1 1\n", "a.mtx:3: the file ends after 1 of"},
        {"real general\n2000000000 2000000000 1\n1 1 1\n", "cannot fill 2000000000 rows"},
        {"real general\n2 2 1\n1 3 1\n", "a.mtx:3: the column index '3' is out of range"},
        {"real general\n2 2 1\n0 1 1\n", "a.mtx:3: the row index '0' is out of range"},
        {"real general\n2 2 1\n1 1 1,5\n", "a.mtx:3: '1,5' is not a finite number"},
        {"real general\n2 2 1\n1 1 +-1\n", "a.mtx:3: '+-1' is not a finite number"},
        {"real general\n2 2 2\n1 2 1e308\n1 2 1e308\n", "a.mtx:4: the entries in row 1, column 2 add up"},
        {"real general\n2 2 1\n1 1 1\n2 2 1\n", "a.mtx:4: there are more entries"},
        {"real symmetric\n2 2 2\n1 2 1\n2 1 1\n", "a.mtx:4: a file with a symmetry must list one triangle"}};
    for (const auto& [rest, cause] : cases) {
        try {
            parse_matrix(std::string("%%MatrixMarket matrix coordinate ").append(rest), "a.mtx");
            ADD_FAILURE() << rest;
        } catch (const InputError& error) {
            EXPECT_NE(std::string(error.what()).find(cause), std::string::npos) << error.what();
        }
    }
}

TEST(MatrixMarket, RefusesAVectorWhoseRepeatedEntriesOverflow) {
    const std::string start = "%%MatrixMarket matrix coordinate real general\n1 1 2\n1 1 1e308\n";
    EXPECT_EQ(parse_vector(start + "1 1 -1e308\n", "b.mtx", 1), std::vector{0.0});
    EXPECT_THROW(parse_vector(start + "1 1 1e308\n", "b.mtx", 1), InputError);
}

TEST(MatrixMarket, WritesVectorsThatReadBackToTheLastBit) {
    const test::ScratchFolder folder;
    const std::vector values{0.1, -1.0 / 3, 1e-300, 0.0};
    write_vector(folder / "x.mtx", values);
    EXPECT_EQ(read_vector(folder / "x.mtx", 4), values);
    EXPECT_THROW(read_vector(folder / "x.mtx", 5), InputError);
}

}  // namespace
}  // namespace lumr
