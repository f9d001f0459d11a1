#include <lumr/io/meshes/su2_file.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <map>
#include <system_error>
#include <utility>

#include <lumr/core/error.hpp>
#include <lumr/io/files/text_file.hpp>
#include <lumr/io/files/words.hpp>
#include <lumr/io/meshes/su2_lines.hpp>
#include <lumr/problems/meshes/mesh_faults.hpp>
#include <lumr/problems/meshes/mesh_topology.hpp>
#include <lumr/problems/meshes/simplex_geometry.hpp>

namespace lumr {
namespace {

/// SU2 numbers the shapes of elements as VTK does.
struct Su2Shape {
    int type;
    const char* name;
    int dimension;
    int corners;
};
constexpr std::array<Su2Shape, 7> su2_shapes{{{3, "line", 1, 2},
                                              {5, "triangle", 2, 3},
                                              {9, "quadrilateral", 2, 4},
                                              {10, "tetrahedron", 3, 4},
                                              {12, "hexahedron", 3, 8},
                                              {13, "prism", 3, 6},
                                              {14, "pyramid", 3, 5}}};

/// An element of the mesh or of a marker, as the file has it.
struct Su2Element {
    SimplexMesh::Cell points;
    int corners;
    int line;
};

/// Reads the sections in the file's order. Lists grow with the rows that are there, whatever count the file promises.
class Su2Reader {
public:
    explicit Su2Reader(Su2Lines lines) : lines_(std::move(lines)) {
        read_dimension(lines_);
        lines_.next();
        while (!lines_.keyword().empty() || !lines_.value().empty()) read_section();
        if (mesh_.points.empty()) lines_.fail("the file ends without points, which follow NPOIN=; is it truncated?");
        if (elements_.empty()) {
            lines_.fail(
                "the file ends without elements, which follow NELEM=; in Gmsh, put the domain in a physical group");
        }
        if (!sections_.contains("nmark")) {
            lines_.fail(
                "the file ends without markers, which follow NMARK=; in Gmsh, put the boundary in physical groups");
        }
    }

    SimplexMesh mesh() && {
        for (const Su2Element& element : elements_) add_cells(element);
        for (std::size_t marker = 0; marker < faces_.size(); ++marker) {
            for (const Su2Element& face : faces_[marker]) {
                require_points(face);
                mesh_.markers[marker].faces.push_back({face.points[0], face.points[1], face.points[2]});
            }
        }
        if (const auto fault = first_fault(mesh_)) {
            lines_.fail_at(fault->marker ? faces_[*fault->marker][fault->number].line : cell_lines_[fault->number],
                           fault->cause);
        }
        drop_unused_points(mesh_);
        return std::move(mesh_);
    }

private:
    /// Looks ahead, since the other sections need it and may come first.
    void read_dimension(Su2Lines ahead) {
        while (ahead.keyword() != "ndime") {
            if (!ahead.next()) {
                ahead.fail_at(1,
                              "this is no SU2 mesh, which has a line NDIME= 2 or NDIME= 3; Gmsh exports one as .su2");
            }
        }
        mesh_.dimension = ahead.whole(0, "the dimension");
        if (mesh_.dimension != 2 && mesh_.dimension != 3)
            ahead.fail(fmt::format("the dimension must be 2 or 3, not {}", mesh_.dimension));
    }

    /// Starts on a section's first line, and stops on the line after its last. So do the functions that it calls.
    void read_section() {
        const std::string keyword = lines_.keyword();
        if (keyword.starts_with("ffd_") || keyword.starts_with("bspline_") || keyword.starts_with("bspine_") ||
            keyword == "nperiodic" || keyword == "periodic_index") {
            // Boxes for shape design, and the transformations that old versions of SU2 always wrote.
            while (lines_.next() && lines_.keyword().empty()) {
            }
            return;
        }
        if (const auto [first, is_new] = sections_.emplace(keyword, lines_.number()); !is_new) {
            lines_.fail(fmt::format("this section is already on line {}; give a mesh of one zone", first->second));
        }
        if (keyword == "npoin") return read_rows("points", [&] { read_point(); });
        if (keyword == "nelem") return read_rows("elements", [&] { elements_.push_back(element(mesh_.dimension)); });
        if (keyword == "nmark") return read_markers();
        if (keyword == "nzone") {
            if (lines_.whole(0, "the number of zones") != 1) lines_.fail("lumr reads meshes of one zone only");
        } else if (keyword != "ndime" && keyword != "izone" && keyword != "aoa_offset" && keyword != "aos_offset") {
            lines_.fail(fmt::format(
                "expected NDIME=, NELEM=, NPOIN= or NMARK=, but found '{}'; a comment starts with %", lines_.shown()));
        }
        lines_.next();
    }

    template <class ReadRow>
    void read_rows(std::string_view what, ReadRow read_row) {
        const int promised = lines_.whole(0, fmt::format("the number of {}", what));
        const int heading = lines_.number();
        for (int count = 0; count < promised; ++count) {
            const bool ended = !lines_.next();
            if (ended || !lines_.keyword().empty()) {
                lines_.fail(fmt::format("the {} ends after {} of the {} {} that line {} promises{}",
                                        ended ? "file" : "section", count, promised, what, heading,
                                        ended ? "; it is truncated" : ""));
            }
            read_row();
        }
        if (lines_.next() && lines_.keyword().empty()) {
            lines_.fail(
                fmt::format("'{}' comes after the {} {} that line {} promises; correct that number, or start a "
                            "comment with %",
                            lines_.shown(), promised, what, heading));
        }
    }

    void read_point() {
        constexpr int most_indices = 2;   // A partitioned mesh gives a local and a global one.
        constexpr double largest = 1e50;  // Products of volumes must stay finite.
        const int words = static_cast<int>(lines_.words().size());
        if (words < mesh_.dimension || words > mesh_.dimension + most_indices) {
            lines_.fail(fmt::format("expected a point's {} coordinates and perhaps its number, but found '{}'",
                                    mesh_.dimension, lines_.shown()));
        }
        Position& point = mesh_.points.emplace_back();
        for (int word = 0; word < words; ++word) {
            const double value = lines_.real(word);
            if (std::abs(value) > largest) lines_.fail(fmt::format("{} is beyond the limit of {}", value, largest));
            if (word < mesh_.dimension) {
                point[word] = value;
            } else if (value != std::floor(value)) {
                lines_.fail(fmt::format("after {} coordinates comes the point's number, not {}; is NDIME= right?",
                                        mesh_.dimension, value));
            }
        }
    }

    void read_markers() {
        const int promised = lines_.whole(0, "the number of markers");
        const int heading = lines_.number();
        std::map<std::string, std::size_t> number_of;
        lines_.next();
        for (int count = 0; count < promised; ++count) {
            if (lines_.keyword() != "marker_tag") {
                lines_.fail(
                    fmt::format("expected MARKER_TAG= after {} of the {} markers that line {} promises; is the "
                                "file truncated?",
                                count, promised, heading));
            }
            const std::string name = printable(lines_.value());
            if (name.empty()) lines_.fail("the marker needs a name");
            if (name == "SEND_RECEIVE") lines_.fail("this is one part of a partitioned mesh; give the whole mesh");
            const std::size_t marker = number_of.emplace(name, faces_.size()).first->second;
            if (marker == faces_.size()) {
                mesh_.markers.push_back({name, {}});
                faces_.emplace_back();
            }
            lines_.next();
            if (lines_.keyword() != "marker_elems") lines_.fail("expected MARKER_ELEMS= after MARKER_TAG=");
            read_rows("faces", [&] { faces_[marker].push_back(element(mesh_.dimension - 1)); });
        }
        if (lines_.keyword() == "marker_tag")
            lines_.fail(fmt::format("there are more markers than the {} that line {} promises", promised, heading));
    }

    [[nodiscard]] Su2Element element(int dimension) const {
        const int type = lines_.whole(0, "the element's type");
        const auto* shape = std::ranges::find(su2_shapes, type, &Su2Shape::type);
        const bool known = shape != su2_shapes.end();
        const bool can_be_cut = known && mesh_.dimension == 2;
        if (!known || shape->dimension != dimension || (shape->corners != dimension + 1 && !can_be_cut)) {
            const char* supported = dimension == 3         ? "tetrahedra (10)"
                                    : dimension == 1       ? "lines (3)"
                                    : mesh_.dimension == 3 ? "triangles (5)"
                                                           : "triangles (5) or quadrilaterals (9)";
            lines_.fail(fmt::format("element type {} ({}) is not supported here; with NDIME= {}, {} must be {}", type,
                                    known ? shape->name : "of higher order, or unknown", mesh_.dimension,
                                    dimension == mesh_.dimension ? "elements" : "a marker's faces", supported));
        }
        const int numbers = static_cast<int>(lines_.words().size()) - 1;
        if (numbers != shape->corners && numbers != shape->corners + 1) {
            lines_.fail(fmt::format("expected a {}'s {} points and perhaps its number, but found '{}'", shape->name,
                                    shape->corners, lines_.shown()));
        }
        Su2Element result{{}, shape->corners, lines_.number()};
        for (int k = 0; k < shape->corners; ++k) result.points[k] = lines_.whole(k + 1, "a point's number");
        return result;
    }

    void require_points(const Su2Element& element) const {
        const int last = std::ranges::max(element.points);
        if (last < std::ssize(mesh_.points)) return;
        lines_.fail_at(element.line, fmt::format("there is no point {}; the points are numbered from 0 to {}", last,
                                                 mesh_.points.size() - 1));
    }

    void add_cells(const Su2Element& element) {
        require_points(element);
        if (element.corners == mesh_.dimension + 1) {
            mesh_.cells.push_back(element.points);
        } else {
            const auto halves = cut_quadrilateral(element);
            mesh_.cells.insert(mesh_.cells.end(), halves.begin(), halves.end());
        }
        cell_lines_.resize(mesh_.cells.size(), element.line);
    }

    /// Along the diagonal that lies inside and leaves the better triangles.
    [[nodiscard]] std::array<SimplexMesh::Cell, 2> cut_quadrilateral(const Su2Element& element) const {
        using Halves = std::array<SimplexMesh::Cell, 2>;
        const auto merit = [&](const Halves& halves) {
            const Simplex one = simplex_of(mesh_, halves[0]);
            const Simplex other = simplex_of(mesh_, halves[1]);
            if (one.is_flat() || other.is_flat() || (one.signed_volume() > 0) != (other.signed_volume() > 0))
                return 0.0;
            return std::min(one.quality(), other.quality());
        };
        const auto [a, b, c, d] = element.points;
        const Halves best = std::ranges::max(Halves{{{a, b, c}, {a, c, d}}}, Halves{{{a, b, d}, {b, c, d}}}, {}, merit);
        if (merit(best) == 0)
            lines_.fail_at(element.line, "this quadrilateral is flat or crosses itself; list its corners around it");
        return best;
    }

    Su2Lines lines_;
    std::map<std::string, int> sections_;  ///< The line of each keyword so far.
    SimplexMesh mesh_;
    std::vector<Su2Element> elements_;
    std::vector<std::vector<Su2Element>> faces_;  ///< Of each marker.
    std::vector<int> cell_lines_;
};

}  // namespace

SimplexMesh parse_su2(std::string_view bytes, const std::string& name) {
    const std::string text = decode_text(bytes, name);
    return Su2Reader(Su2Lines(text, name)).mesh();
}

SimplexMesh read_su2(const std::filesystem::path& path) {
    std::error_code no_size;  // A pipe has none, and is stopped at the limit as it is read.
    if (const auto bytes = std::filesystem::file_size(path, no_size); !no_size && bytes > most_text_bytes) {
        throw ResourceError(
            fmt::format("cannot read {}: it is over the limit of {} MiB", path.string(), most_text_bytes >> 20));
    }
    return parse_su2(read_bytes(path, most_text_bytes), path.string());
}

}  // namespace lumr
