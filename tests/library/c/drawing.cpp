// Tests traced drawings and their files, through C++ and the C ABI.
#include <cmath>
#include <straight.hpp>

#include "check.h"

// A black line, 3 px wide, along y = 50.
static straight::Image line()
{
    static unsigned char pixels[100][200];
    std::memset(pixels, 255, sizeof pixels);
    for (int y = 49; y < 52; y++) {
        std::memset(&pixels[y][20], 0, 160);
    }
    return straight::view(pixels, 200, 100);
}

static bool contains(const std::string &text, const char *part)
{
    return text.find(part) != std::string::npos;
}

static void check_wrapper()
{
    straight::Options options;
    CHECK(options.text == 0);
    options.text = 1;
    straight::Drawing drawing = straight::vectorize(line(), 254, 127, options);
    CHECK(drawing.entities.size() == 1 && drawing.entities[0].layer == STRAIGHT_LAYER_OUTLINES);

    // The rows are doubled for the vertices, and not for the graph.
    CHECK(std::abs(drawing.vertices.at(0).y - 100.5) < 0.3 && std::abs(drawing.graph().points.at(0)[1] - 50) < 0.2);
    CHECK(contains(drawing.to_dxf(), "\nLINE\n") && contains(drawing.to_svg(), "width=\"20mm\" height=\"20mm\""));

    drawing.entities[0].layer = STRAIGHT_LAYER_TEXT;
    drawing.entities[0].dashes = STRAIGHT_DASHES_DASH_TWO_DOTS;
    drawing.entities[0].period = 100;
    CHECK(contains(drawing.to_dxf(), "\n8\ntext\n6\nDIVIDE2\n"));

    drawing.vertices.clear();
    try {
        drawing.to_svg();
        CHECK(false);
    } catch (const straight::Error &error) {
        CHECK(contains(error.what(), "entity 0 of the drawing"));
    }
}

static void check_errors()
{
    const straight_image image = line();
    straight_drawing *drawing;
    CHECK(straight_vectorize(&image, nullptr, nullptr, 300, 0, nullptr, nullptr, &drawing) && !drawing);
    CHECK(contains(straight_last_error(), "dpi"));
    CHECK(straight_vectorize(nullptr, nullptr, nullptr, 0, 0, nullptr, nullptr, &drawing) && !drawing);
    straight_drawing_free(nullptr);

    straight_text *text;
    const straight_drawing unset{};
    CHECK(straight_drawing_to_dxf(nullptr, nullptr, nullptr, &text) == STRAIGHT_ERROR_INVALID_ARGUMENT && !text);
    CHECK(straight_drawing_to_svg(&unset, nullptr, nullptr, &text) && contains(straight_last_error(), "struct_size"));
}

int main()
{
    check_wrapper();
    check_errors();
}
