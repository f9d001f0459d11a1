#include <gmock/gmock.h>

#include <lumr/core/error.hpp>
#include <lumr/io/meshes/mesh_result.hpp>
#include <lumr/io/meshes/su2_file.hpp>

#include "support/mesh_measures.hpp"
#include "support/scratch_folder.hpp"

namespace lumr {
namespace {

// The rectangle [0, 2] x [0, 1]. Its sections start on lines 1, 2, 5 and 10.
const std::string su2_dimension = "NDIME= 2\n";
const std::string su2_elements = "NELEM= 2\n5 0 1 2 0\n5 0 2 3 1\n";
const std::string su2_points = "NPOIN= 4\n0 0 0\n2 0 1\n2 1 2\n0 1 3\n";
const std::string su2_markers =
    "NMARK= 2\nMARKER_TAG= floor\nMARKER_ELEMS= 1\n3 0 1\nMARKER_TAG= far field\nMARKER_ELEMS= 3\n3 1 2\n3 3 2\n3 3 "
    "0\n";
const std::string su2_rectangle = su2_dimension + su2_elements + su2_points + su2_markers;

const std::string su2_tetrahedron =
    "NDIME= 3\nNELEM= 1\n10 0 1 2 3\nNPOIN= 4\n0 0 0\n1 0 0\n0 2 0\n0 0 3\n"
    "NMARK= 1\nMARKER_TAG= all\nMARKER_ELEMS= 4\n5 0 1 2\n5 0 1 3\n5 3 2 0\n5 1 2 3\n";

std::string su2_with(const std::string& from, const std::string& to, std::string text = su2_rectangle) {
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
        text.replace(at, from.size(), to);
    return text;
}

std::string su2_refusal(const std::string& text) {
    try {
        static_cast<void>(parse_su2(text, "m.su2"));
    } catch (const InputError& error) {
        return error.what();
    }
    return "accepted";
}

TEST(Su2File, IsReadAsPeopleAndProgramsSaveIt) {
    std::string utf16 = "\xFF\xFE";
    for (const char c : su2_rectangle) utf16 += {c, '\0'};
    const std::vector<std::string> texts{
        su2_rectangle,
        utf16,
        "\xEF\xBB\xBF" + su2_with("\n", "\r\n"),
        su2_with("far\tfield", "far field", su2_with(" ", "\t")),
        "%\n% Problem dimension, NDIME= 3\n%\n" + su2_with("\n", "  % note\n\n"),
        su2_rectangle.substr(0, su2_rectangle.size() - 1),
        su2_markers + su2_points + su2_elements + su2_dimension,
        su2_with("NDIME= 2", "ndime =2\nAOA_OFFSET= 0.0"),
        "NZONE= 1\nIZONE= 1\n" + su2_rectangle,
        su2_with(su2_points, "NPOIN= 4 4\n0 0\n+2.0D0 0 1 1\n2e0 1. 0.0\n-0 1\n"),
        su2_with(su2_elements, "NELEM= 1\n9 0 1 2 3\n"),
        su2_with(
            "NMARK= 2", "NMARK= 3",
            su2_with("MARKER_ELEMS= 3\n3 1 2", "MARKER_ELEMS= 1\n3 1 2 7\nMARKER_TAG= far field\nMARKER_ELEMS= 2")),
        su2_rectangle + "NPERIODIC= 1\nPERIODIC_INDEX= 0\n0 0 0\n0 0 0\n0 0 0\n",
        su2_rectangle +
            "FFD_NBOX= 1\nFFD_TAG= WING\nFFD_CORNER_POINTS= 2\n0 0\n1 1\nFFD_SURFACE_POINTS= 1\nfloor 0 0.5 0.5\n"};
    for (const std::string& text : texts) {
        SCOPED_TRACE(text);
        const SimplexMesh mesh = parse_su2(text, "m.su2");
        EXPECT_EQ(test::broken_promise(mesh), "");
        EXPECT_EQ(mesh.points, (std::vector<Position>{{0, 0, 0}, {2, 0, 0}, {2, 1, 0}, {0, 1, 0}}));
        EXPECT_EQ(test::marked_area(mesh, "floor"), 2);
        EXPECT_EQ(test::marked_area(mesh, "far field"), 4);
    }
}

TEST(Su2File, HoldsTetrahedra) {
    const SimplexMesh mesh = parse_su2(su2_tetrahedron, "m.su2");
    EXPECT_EQ(test::broken_promise(mesh), "");
    EXPECT_EQ(test::total_volume(mesh), 1);
}

TEST(Su2File, LosesUnusedPointsAndHasADentedQuadrilateralCutInside) {
    for (const std::string corners : {"1 2 3 4", "2 3 4 1"}) {
        const SimplexMesh mesh = parse_su2("NDIME= 2\nNELEM= 1\n9 " + corners +
                                               "\nNPOIN= 5\n9 9\n0 0\n4 0\n1 1\n0 4\n"
                                               "NMARK= 1\nMARKER_TAG= a\nMARKER_ELEMS= 4\n3 1 2\n3 2 3\n3 3 4\n3 4 1\n",
                                           "m.su2");
        EXPECT_EQ(test::broken_promise(mesh), "");
        EXPECT_EQ(test::total_volume(mesh), 4);
    }
}

TEST(Su2File, NamesTheLineAndTheCauseOfEachFault) {
    const std::vector<std::pair<std::string, std::string>> faults{
        {"", "1: this is no SU2 mesh"},
        {"$MeshFormat\n4.1 0 8\n", "1: this is no SU2 mesh"},
        {su2_with("NDIME= 2", "NDIME= 4"), "1: the dimension must be 2 or 3"},
        {"NZONE= 2\n" + su2_rectangle, "1: lumr reads meshes of one zone"},
        {su2_rectangle + su2_rectangle, "19: this section is already on line 1"},
        {su2_with("NELEM", "NELEMS"), "2: expected NDIME=, NELEM="},
        {su2_with("NELEM= 2", "NELEM= -2"), "2: the number of elements must be a whole number"},
        {su2_with("NELEM= 2", "NELEM= 2000000000"), "5: the section ends after 2 of the 2000000000 elements"},
        {su2_with("NELEM= 2", "NELEM= 1"), "4: '5 0 2 3 1' comes after the 1 elements that line 2 promises"},
        {su2_with("5 0 2 3 1", "5 0 2 4 1"), "4: there is no point 4"},
        {su2_with("5 0 2 3 1", "5 0 2"), "4: expected a triangle's 3 points"},
        {su2_with("5 0 2 3 1", "5 0 2 2"), "4: this element is flat"},
        {su2_with("5 0 2 3 1", "5 2 1 0"), "4: this element overlaps another"},
        {su2_with("5 0 2 3 1", "22 0 2 3"), "4: element type 22 (of higher order"},
        {su2_with("5 0 2 3 1", "10 0 1 2 3"), "4: element type 10 (tetrahedron)"},
        {su2_with("10 0 1 2 3", "13 0 1 2 3 0 1", su2_tetrahedron), "3: element type 13 (prism)"},
        {su2_with("5 1 2 3", "9 0 1 2 3", su2_tetrahedron), "15: element type 9 (quadrilateral)"},
        {su2_with(su2_elements, "NELEM= 1\n9 0 1 3 2\n"), "3: this quadrilateral is flat or crosses itself"},
        {su2_with("0 1 3\n", "0.6 0.3\n"), "4: this element is flat"},
        {su2_with("0 1 3\n", "3 0.5\n"), "4: this element overlaps another at the edge of points 0, 2"},
        {su2_with("2 0 1\n", "nan 0 1\n"), "7: 'nan' is not a finite number"},
        {su2_with("2 0 1\n", "2,0 0 1\n"), "7: '2,0' is not a finite number"},
        {su2_with("2 0 1\n", "1e300 0 1\n"), "7: 1e+300 is beyond the limit"},
        {su2_with("2 0 1\n", "2 0 0.5 1\n"), "7: after 2 coordinates comes the point's number"},
        {su2_with("2 0 1\n", "2\n"), "7: expected a point's 2 coordinates"},
        {su2_with("NMARK= 2", "NMARK= 1"), "14: there are more markers than the 1"},
        {su2_with("NMARK= 2", "NMARK= 3"), "18: expected MARKER_TAG= after 2 of the 3"},
        {su2_with("floor", ""), "11: the marker needs a name"},
        {su2_with("3 0 1\n", "3 0 9\n"), "13: there is no point 9"},
        {su2_with("3 0 1\n", "3 0 2\n"), "13: this face of marker 'floor' lies between two elements"},
        {su2_with("3 0 1\n", "3 1 3\n"), "13: this face of marker 'floor' is no face of any element"},
        {su2_with("3 0 1\n", "3 2 1\n"), "16: this face of marker 'far field' is already in marker 'floor'"},
        {su2_with("= 1\n3 0 1\n", "= 0\n"), "3: this element has the edge of points 0, 1 on the boundary"}};
    for (const auto& [text, message] : faults) EXPECT_THAT(su2_refusal(text), testing::StartsWith("m.su2:" + message));
}

TEST(Su2File, IsRefusedIfCutShortAnywhere) {
    for (std::size_t length = 0; length + 1 < su2_rectangle.size(); ++length)
        EXPECT_THAT(su2_refusal(su2_rectangle.substr(0, length)), testing::StartsWith("m.su2:")) << length;
}

TEST(Su2File, MustExistAndBeWithinTheLimit) {
    const test::ScratchFolder folder;
    EXPECT_THROW(static_cast<void>(read_su2(folder / "m.su2")), ResourceError);
    folder.write("m.su2", su2_rectangle);
    EXPECT_EQ(read_su2(folder / "m.su2").cells.size(), 2);
    std::filesystem::resize_file(folder / "m.su2", (256 << 20) + 1);
    EXPECT_THAT([&] { static_cast<void>(read_su2(folder / "m.su2")); },
                testing::ThrowsMessage<ResourceError>(testing::HasSubstr("256 MiB")));
}

TEST(MeshResult, LeavesTheOldFileIfTheDataAreBad) {
    const test::ScratchFolder folder;
    folder.write("flow.hdf", "old");
    const SimplexMesh mesh = parse_su2(su2_rectangle, "m.su2");
    const PointData good{"p", 1, {1, 2, 3, 4}};
    for (const PointData& bad :
         {good, PointData{"q", 2, good.values}, PointData{"q", 0, {}}, PointData{"a/b", 1, good.values}})
        EXPECT_THROW(save_mesh_result(folder / "flow.hdf", mesh, {good, bad}), InputError);
    EXPECT_THROW(save_mesh_result(folder / "absent/flow.hdf", mesh, {good}), ResourceError);
    EXPECT_EQ(folder.read("flow.hdf"), "old");
    EXPECT_EQ(folder.names().size(), 1);
}

}  // namespace
}  // namespace lumr
