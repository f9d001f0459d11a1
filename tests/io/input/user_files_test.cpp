// Regions, fields, files as people save them, and the limits on input.
#include <fmt/format.h>
#include <gtest/gtest.h>
#include <cmath>

#include <lumr/core/error.hpp>
#include <lumr/io/arrays/number_table.hpp>
#include <lumr/io/files/hdf5_file.hpp>
#include <lumr/io/files/text_file.hpp>
#include <lumr/io/problem_file.hpp>

#include "support/scratch_folder.hpp"

namespace lumr {
namespace {

constexpr const char* unit_domain = "[domain]\nx = [0, 1]\ny = [0, 1]\n";

template <class Work>
testing::AssertionResult fails_with(const std::string& cause, Work work) {
    try {
        work();
    } catch (const Error& error) {
        if (std::string(error.what()).find(cause) != std::string::npos) return testing::AssertionSuccess();
        return testing::AssertionFailure() << error.what();
    }
    return testing::AssertionFailure() << "accepted, in place of: " << cause;
}

ProblemFile with_square(const std::string& lines) {
    return parse_problem(unit_domain + lines, "p.toml");
}

std::string repeated(const std::string& text, int count) {
    std::string result;
    for (int i = 0; i < count; ++i) result += text;
    return result;
}

TEST(Regions, KeepTheirOrderAndOnlyWhatTheyGive) {
    const auto regions =
        with_square("[[region]]\nwhere = 'x > 0.5'\nk = [2, 3]\n[[region]]\nwhere = 1\nb = [4, 5]\nc = 6\nf = 'y'")
            .problem.regions;
    ASSERT_EQ(regions.size(), 2U);
    EXPECT_EQ(regions[0].where(0.25, 0), 0);
    EXPECT_EQ(regions[0].k.value().y(0, 0), 3);
    EXPECT_FALSE(regions[0].b || regions[0].c || regions[0].f || regions[1].k);
    EXPECT_EQ((std::vector{regions[1].b.value().y(0, 0), regions[1].c.value()(0, 0), regions[1].f.value()(0, 7)}),
              (std::vector<double>{5, 6, 7}));
    EXPECT_EQ(regions[1].label, "p.toml:7");
}

TEST(ProblemFile, TakesKeysInAnyCaseButKeepsThatOfNames) {
    const auto file =
        with_square("[Definitions]\nT = 2\nt = 3\n[EQUATION]\nF = 'T - t'\n[[Boundary]]\nSide = 'Top'\nFLUX = 1");
    EXPECT_EQ(file.problem.equation.f(0, 0), -1);
    EXPECT_EQ(file.problem.boundary.at(0).kind, BoundaryCondition::Kind::flux);
    EXPECT_EQ(file.problem.boundary.at(0).sides, std::vector{Side::top});
}

TEST(Text, EndsWhereUnicodeDoes) {
    EXPECT_EQ(decode_text("\U0010FFFF", "t"), "\U0010FFFF");
    EXPECT_EQ(decode_text("\xF6\xB0\xB0\xB0", "t"), "\u00f6\u00b0\u00b0\u00b0");
    for (const std::string beyond : {"\xF4\x90\x80\x80", "\xF8\x88\x80\x80\x80"}) {
        EXPECT_TRUE(fails_with("t:2: a character is not UTF-8", [&] { decode_text("\u00e9\n" + beyond, "t"); }));
    }
}

TEST(ProblemFile, TakesWindows1252) {
    EXPECT_EQ(parse_problem(std::string("title = '20 \xB0 \x96 caf\xE9'\n") + unit_domain, "p.toml").title,
              "20 \u00b0 \u2013 caf\u00e9");
}

TEST(NumberTable, IsTheSameHoweverItWasSaved) {
    for (const char* bytes :
         {"1.5,-2\n0.001,4", "\xEF\xBB\xBF 1.5, -2\r\n1e-3, +4\r\n", "1,5;-2\n0,001;4\n", "1,5\t-2\n0,001\t4\n",
          "  1.5   -2.\n  1.0D-3 \t 4\n", "1,5 -2\n0,001 4", "\"1,5\",-2\n\"0,001\",\"4\"\n",
          "\n1.5,-2\n,\n\n.001,4\n\n", "Survey of 3 May; caf\xE9, north\nc1,c2\n1.5,-2\n0.001,4\n",
          "Run 7 data\nk1 k2\n1.5 -2\n# deep\n0.001 4\n", "sep=;\n1,5;-2;\n0,001;4;\n", "1.5,\t\u22122\n0.001,\t4\n"}) {
        const NumberTable table = parse_number_table(decode_text(bytes, "d"), "d");
        EXPECT_EQ(table.values, (std::vector{1.5, -2.0, 0.001, 4.0})) << bytes;
        EXPECT_EQ(table.columns, 2U) << bytes;
    }
    EXPECT_EQ(parse_number_table("2 1\n1,5\n2,5\n", "d", {.separator = ';', .skip_lines = 1}).values,
              (std::vector{1.5, 2.5}));
}

TEST(NumberTable, NamesTheLineOfAFault) {
    const std::vector<std::pair<std::string, std::string>> cases{{"1,2\n\n3\n", "d:3: this row has 1 cells"},
                                                                 {"1,2,3\n4,,6\n", "d:2: cell 2 is empty"},
                                                                 {"1\t2\t3\n4\t\t6\n", "d:2: cell 2 is empty"},
                                                                 {"1,2\n3,\n", "d:2: cell 2 is empty"},
                                                                 {"l.5,2\n3,4\n", "d:1: cell 1, 'l.5'"},
                                                                 {"nan,nan\n3,4\n", "d:1: cell 1, 'nan'"},
                                                                 {"1,2\n#N/A,4\n", "d:2: cell 1"},
                                                                 {"1,2\nend\n3,4", "d:2: cell 1, 'end'"},
                                                                 {"1,5;2\n1.234;4\n", "d:2: numbers have both"},
                                                                 {"1,234\t2\n", "d:1: a comma"},
                                                                 {"a,b\n1,\n3,\n", "d:2: cell 2 is empty"},
                                                                 {"a,b\n", "no line starts with a number"}};
    for (const auto& each : cases) EXPECT_TRUE(fails_with(each.second, [&] { parse_number_table(each.first, "d"); }));
}

class DataField : public testing::Test {
protected:
    Coefficient read(const std::string& keys) {
        folder.write("p.toml", unit_domain + ("[equation]\nf = 'Data'\n[fields.Data]\n" + keys));
        return read_problem(folder / "p.toml").problem.equation.f;
    }

    test::ScratchFolder folder;
};

TEST_F(DataField, HasItsFirstRowOnTopFromTextAndFromHdf5) {
    folder.write("d.csv", "1,2,3\n4,5,6\n");
    hdf5::File file(folder / "d.h5", hdf5::File::Mode::create);
    file.write<int>("rock/k", {1, 2, 3, 4, 5, 6}, {2, 3});
    file.close();
    for (const char* keys : {"file = 'd.csv'", "file = 'd.h5'\ndataset = '/rock/k'"}) {
        const Coefficient f = read(keys);
        EXPECT_EQ((std::vector{f(0, 1), f(0.5, 0.7), f(1, 1), f(0, 0), f(0.9, 0.1)}),
                  (std::vector<double>{1, 2, 3, 4, 6}));
        EXPECT_TRUE(fails_with("fields.Data: (1.001, 0) is outside", [&] { return f(1.001, 0); }));
    }
    EXPECT_TRUE(fails_with("add dataset", [&] { read("file = 'd.h5'"); }));
    EXPECT_TRUE(fails_with("/k is missing", [&] { read("file = 'd.h5'\ndataset = 'k'"); }));
}

TEST_F(DataField, GivesALineBetweenCellsToTheRightOneWhateverTheRounding) {
    constexpr int count = 70;
    std::string row;
    for (int i = 0; i < count; ++i) row += fmt::format("{} ", i);
    folder.write("d.txt", row);
    for (const auto& [low, high] : {std::pair{0.0, 0.7}, {-3e-9, 1e-9}, {5e6 + 0.1, 5e6 + 0.8}}) {
        const Coefficient f = read(fmt::format("file = 'd.txt'\nx = [{}, {}]", low, high));
        for (int i = 0; i <= count; ++i) {
            const double line = low + i * ((high - low) / count);
            for (const double x : {std::nextafter(line, -1e9), line, std::nextafter(line, 1e9)}) {
                ASSERT_EQ(f(x, 0.5), std::min(i, count - 1)) << x;
            }
        }
    }
}

TEST(Limits, AFormulaMayHave10000BytesAnd200Brackets) {
    const auto at_one = [](const std::string& f) {
        return with_square("[equation]\nf = '" + f + "'").problem.equation.f(1, 1);
    };
    EXPECT_EQ(at_one(repeated("x+", 4999) + "10"), 5009);
    EXPECT_TRUE(fails_with("limit of 10000", [&] { at_one(repeated("x+", 5000) + "1"); }));
    EXPECT_EQ(at_one(repeated("(1+", 200) + "x" + repeated(")", 200)), 201);
    EXPECT_TRUE(fails_with("limit of 200", [&] { at_one(repeated("(", 201) + "x" + repeated(")", 201)); }));
}

TEST(Limits, AChainMayHave1000Definitions) {
    const auto chain = [](int length, int step) {
        std::string text = "[equation]\nf = 'd50000'\n[definitions]\n";
        for (int i = 0; i < length; ++i) {
            const std::string next = i + 1 < length ? fmt::format("d{}", 50000 + (i + 1) * step) : "x";
            text += fmt::format("d{} = '{} + 1'\n", 50000 + i * step, next);
        }
        return with_square(text).problem.equation.f(0, 0);
    };
    for (const int step : {1, -1}) {
        EXPECT_EQ(chain(1000, step), 1000);
        EXPECT_TRUE(fails_with("limit of 1000", [&] { chain(1001, step); }));
    }
}

TEST(Limits, TomlNests32DeepOutsideStringsAndComments) {
    for (const auto& lines : {repeated("a.", 100'000) + "a = 1", "a = " + repeated("[", 33)}) {
        EXPECT_TRUE(fails_with("p.toml:4: brackets or dotted keys", [&] { with_square(lines); }));
    }
    const std::string dots(40, '.');
    EXPECT_EQ(with_square("# it's " + dots + "\nmap = '''\n0" + dots + "'''").tessellation.columns(), 41);
}

TEST(Limits, AFileMayHave256MiB) {
    const test::ScratchFolder folder;
    folder.write("p.toml", unit_domain);
    std::filesystem::resize_file(folder / "p.toml", (1 << 28) + 1);
    EXPECT_TRUE(fails_with("limit of 268435456 bytes", [&] { read_problem(folder / "p.toml"); }));
}

TEST(Limits, ALevelIsAtMost9AndASideHasAtMost2To20Cells) {
    EXPECT_EQ(with_square("map = '9'\ncells = 2048").tessellation.finest_level(), 9);
    EXPECT_TRUE(fails_with("limit of 1048576", [] { with_square("map = '9'\ncells = 2049"); }));
    EXPECT_TRUE(fails_with("from 0 to 9", [] { return Tessellation({0, 1}, {0, 1}, {10}, 2); }));
}

}  // namespace
}  // namespace lumr
