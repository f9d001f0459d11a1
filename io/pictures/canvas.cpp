#include <lumr/io/pictures/canvas.hpp>

#include <cairo-svg.h>
#include <cairo.h>
#include <bit>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <memory>
#include <numbers>

#include <lumr/io/files/atomic_file.hpp>
#include <lumr/io/pictures/picture_path.hpp>

namespace lumr {
namespace {

constexpr double page_margin = 16;

using Surface = std::unique_ptr<cairo_surface_t, decltype([](cairo_surface_t* each) { cairo_surface_destroy(each); })>;

/// The bytes of the first character; 0 if it is none that Cairo accepts, for one such would spoil the whole page.
std::size_t character_length(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text.front());
    const auto length = static_cast<std::size_t>(std::countl_one(lead));
    if (length == 0) return 1;
    if (length == 1 || length > 4 || length > text.size()) return 0;
    std::uint32_t code = lead & (0x7fU >> length);
    for (const char next : text.substr(1, length - 1)) {
        if ((next & 0xc0) != 0x80) return 0;
        code = code << 6 | (next & 0x3f);
    }
    const bool overlong = code < (length == 2 ? 0x80U : length == 3 ? 0x800U : 0x10000U);
    const bool surrogate = code >= 0xd800 && code <= 0xdfff;
    const bool noncharacter = (code >= 0xfdd0 && code <= 0xfdef) || (code & 0xfffe) == 0xfffe;
    return overlong || surrogate || noncharacter || code > 0x10ffff ? 0 : length;
}

/// The first `most` characters, safe to draw, and an ellipsis if there are more.
std::string drawable(std::string_view text, int most) {
    std::string result;
    for (; most > 0 && !text.empty(); --most) {
        const std::size_t length = character_length(text);
        const bool control = static_cast<unsigned char>(text.front()) < ' ' || text.front() == '\x7f';
        result += control ? " " : length == 0 ? "\ufffd" : text.substr(0, length);
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return text.empty() ? result : result + "\u2026";
}

cairo_status_t append_to_stream(void* stream, const unsigned char* bytes, unsigned length) {
    auto& out = *static_cast<std::ofstream*>(stream);
    return out.write(reinterpret_cast<const char*>(bytes), length) ? CAIRO_STATUS_SUCCESS : CAIRO_STATUS_WRITE_ERROR;
}

}  // namespace

/// A Cairo context with the one font.
struct Canvas::Page {
    cairo_t* cairo;

    explicit Page(cairo_surface_t* surface) : cairo(cairo_create(surface)) {
        cairo_select_font_face(cairo, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
        // Without hints a text is equally wide in both formats.
        cairo_font_options_t* options = cairo_font_options_create();
        cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
        cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
        cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
        cairo_set_font_options(cairo, options);
        cairo_font_options_destroy(options);
        cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
    }
    Page(const Page&) = delete;
    Page& operator=(const Page&) = delete;
    ~Page() { cairo_destroy(cairo); }

    void use(Colour colour) const { cairo_set_source_rgb(cairo, colour.red, colour.green, colour.blue); }

    /// As much of a text as there is room for, and its width.
    static std::pair<std::string, double> fit(std::string_view words, const TextStyle& style) {
        const Surface scratch(cairo_image_surface_create(CAIRO_FORMAT_RGB24, 1, 1));
        const Page page(scratch.get());
        cairo_set_font_size(page.cairo, style.size);
        for (int most = 200;; --most) {
            const std::string shown = drawable(words, most);
            cairo_text_extents_t extents{};
            cairo_text_extents(page.cairo, shown.c_str(), &extents);
            if (extents.x_advance <= style.room || most == 1) return {shown, extents.x_advance};
        }
    }
};

void Raster::set(int column, int row, Colour colour) {
    const auto byte = [](double part) { return static_cast<std::uint32_t>(std::lround(255 * part)); };
    pixels[static_cast<std::size_t>(row) * width + column] =
        byte(colour.red) << 16 | byte(colour.green) << 8 | byte(colour.blue);
}

void Canvas::cover(Box box) {
    x_.add(box.left);
    x_.add(box.left + box.width);
    y_.add(box.top);
    y_.add(box.top + box.height);
}

void Canvas::line(std::vector<Point> points, Pen pen) {
    for (const Point point : points) cover({point.x, point.y});
    strokes_.emplace_back([points = std::move(points), pen = std::move(pen)](const Page& page) {
        page.use(pen.colour);
        cairo_set_line_width(page.cairo, pen.width);
        cairo_set_dash(page.cairo, pen.dashes.data(), static_cast<int>(pen.dashes.size()), 0);
        for (const Point point : points) cairo_line_to(page.cairo, point.x, point.y);
        cairo_stroke(page.cairo);
    });
}

void Canvas::fill(Box box, Colour colour) {
    cover(box);
    strokes_.emplace_back([=](const Page& page) {
        page.use(colour);
        cairo_rectangle(page.cairo, box.left, box.top, box.width, box.height);
        cairo_fill(page.cairo);
    });
}

void Canvas::dot(Point centre, double radius, Colour colour) {
    cover({centre.x, centre.y});
    strokes_.emplace_back([=](const Page& page) {
        page.use(colour);
        cairo_arc(page.cairo, centre.x, centre.y, radius, 0, 2 * std::numbers::pi);
        cairo_fill(page.cairo);
    });
}

void Canvas::image(Point top_left, Raster raster) {
    cover({top_left.x, top_left.y, static_cast<double>(raster.width), static_cast<double>(raster.height)});
    strokes_.emplace_back([top_left, raster = std::move(raster)](const Page& page) mutable {
        const Surface source(cairo_image_surface_create_for_data(reinterpret_cast<unsigned char*>(raster.pixels.data()),
                                                                 CAIRO_FORMAT_RGB24, raster.width, raster.height,
                                                                 4 * raster.width));
        cairo_set_source_surface(page.cairo, source.get(), top_left.x, top_left.y);
        cairo_paint(page.cairo);
    });
}

double Canvas::text_width(std::string_view words, const TextStyle& style) {
    return Page::fit(words, style).second;
}

void Canvas::text(Point at, std::string_view words, const TextStyle& style) {
    if (words.empty()) return;
    const auto [shown, width] = Page::fit(words, style);
    const Box box{-style.anchor.x * width, -style.anchor.y * style.size, width, style.size};
    cover(style.upward ? Box{at.x + box.top, at.y - box.left - width, box.height, width}
                       : Box{at.x + box.left, at.y + box.top, width, box.height});
    strokes_.emplace_back([at, box, style, line = shown](const Page& page) {
        cairo_save(page.cairo);
        page.use(grey(0.1));
        cairo_translate(page.cairo, at.x, at.y);
        if (style.upward) cairo_rotate(page.cairo, -std::numbers::pi / 2);
        cairo_set_font_size(page.cairo, style.size);
        cairo_move_to(page.cairo, box.left, box.top + 0.86 * style.size);  // This baseline centres a digit.
        cairo_show_text(page.cairo, line.c_str());
        cairo_new_path(page.cairo);
        cairo_restore(page.cairo);
    });
}

void Canvas::draw_on(const Page& page) const {
    page.use(grey(1));
    cairo_paint(page.cairo);
    cairo_translate(page.cairo, std::round(page_margin - x_.low), std::round(page_margin - y_.low));
    for (const auto& stroke : strokes_) stroke(page);
}

void Canvas::save(const std::filesystem::path& path) const {
    const PictureFormat format = picture_format(path);
    const auto width = static_cast<int>(x_.high - x_.low + 2 * page_margin);
    const auto height = static_cast<int>(y_.high - y_.low + 2 * page_margin);
    AtomicFile file(path);
    std::ofstream out(file.path(), std::ios::binary);
    const auto check = [&](cairo_status_t status) {
        if (!out) file.fail(std::strerror(errno));
        if (status != CAIRO_STATUS_SUCCESS) file.fail(cairo_status_to_string(status));
    };

    const Surface surface(format == PictureFormat::png
                              ? cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height)
                              : cairo_svg_surface_create_for_stream(append_to_stream, &out, width, height));
    if (format == PictureFormat::svg) cairo_svg_surface_set_document_unit(surface.get(), CAIRO_SVG_UNIT_PX);
    const Page page(surface.get());
    draw_on(page);
    check(cairo_status(page.cairo));
    if (format == PictureFormat::png) check(cairo_surface_write_to_png_stream(surface.get(), append_to_stream, &out));
    cairo_surface_finish(surface.get());
    out.close();
    check(cairo_surface_status(surface.get()));
    file.commit();
}

}  // namespace lumr
