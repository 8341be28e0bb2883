/* Tests the camera, quadrilaterals, the graph and DXF through the C ABI. */
#include <straight.h>

#include "check.h"

/* In pixels. */
enum { WIDTH = 640, HEIGHT = 480, FOCAL = 600 };

/* The rays along each side of a pixel, for antialiasing. */
enum { SUBSAMPLES = 3 };

static int near(double one, double other, double tolerance)
{
    return one - other < tolerance && other - one < tolerance;
}

static int32_t cancel(double fraction, void *data)
{
    (void)fraction;
    (void)data;
    return 0;
}

/* Ray-casts the corner of a tiled room, from a level camera with a yaw of 37 degrees, whose sine is 0.6. The walls are
 * 6 tiles to the east and 8 to the north. */
static straight_image room(void)
{
    static unsigned char pixels[HEIGHT][WIDTH];
    for (int y = 0; y < HEIGHT * SUBSAMPLES; y++) {
        for (int x = 0; x < WIDTH * SUBSAMPLES; x++) {
            const double right = ((x + 0.5) / SUBSAMPLES - WIDTH / 2) / FOCAL;
            const double down = ((y + 0.5) / SUBSAMPLES - HEIGHT / 2) / FOCAL;
            const double east = 0.8 * right + 0.6;
            const double north = 0.8 - 0.6 * right;
            const int is_side = 6 * north < 8 * east;
            const double depth = is_side ? 6 / east : 8 / north;

            /* The position on the wall, in tiles. The offset keeps it positive, so that a cast rounds it down. */
            const double along = depth * (is_side ? north : east) + 20;
            const double up = depth * down + 20;
            const int is_tile = along - (int)along > 0.25 && up - (int)up > 0.25;
            unsigned char *pixel = &pixels[y / SUBSAMPLES][x / SUBSAMPLES];
            *pixel = (unsigned char)(*pixel + (is_tile ? 24 : 6));
        }
    }
    return straight_image_view(pixels, WIDTH, HEIGHT, STRAIGHT_FORMAT_GRAY8, 0);
}

static void check_corrections(straight_camera camera)
{
    double matrix[9];
    int32_t found;
    CHECK(camera.image_width == WIDTH && camera.image_height == HEIGHT);
    CHECK(straight_camera_upright(&camera, 1, 1, matrix, &found) == STRAIGHT_OK && found);
    CHECK(matrix[0] == camera.upright[0] && matrix[7] == camera.upright[7]);

    /* A horizon that slopes by 37 degrees. */
    camera.vertical[0] = -0.6;
    camera.vertical[1] = 0.8;
    camera.vertical[2] = 0;
    CHECK(straight_camera_level(&camera, matrix, &found) == STRAIGHT_OK && found && near(matrix[1], 0.6, 1e-9));
    CHECK(straight_camera_upright(&camera, 1, 0, matrix, &found) == STRAIGHT_OK);
    CHECK(near(matrix[1] / matrix[0], 0.75, 1e-9) && matrix[0] < 0.8);

    CHECK(straight_camera_upright(&camera, 2, 1, matrix, &found) == STRAIGHT_ERROR_INVALID_ARGUMENT && !found);
    CHECK(straight_camera_level(NULL, matrix, &found) == STRAIGHT_ERROR_INVALID_ARGUMENT);
    CHECK(straight_camera_level(&camera, NULL, &found) == STRAIGHT_ERROR_INVALID_ARGUMENT);
    camera.vertical[0] = 0;
    camera.vertical[1] = 0;
    CHECK(straight_camera_level(&camera, matrix, &found) == STRAIGHT_OK && !found && matrix[8] == 0);
    camera.struct_size = offsetof(straight_camera, vertical);
    CHECK(straight_camera_level(&camera, matrix, &found) == STRAIGHT_ERROR_INVALID_ARGUMENT);
}

static void check_camera(void)
{
    const straight_image image = room();
    const straight_image flat = box();
    straight_camera *camera;
    double point[2] = {10, 20};
    CHECK(straight_estimate_camera(&image, NULL, NULL, STRAIGHT_AUTO, NULL, NULL, NULL, &camera) == STRAIGHT_OK);
    CHECK(camera->point_count == 3 && near(camera->focal, FOCAL, 2 * camera->focal_error) && camera->focal_error < 30);
    CHECK(near(camera->horizon[2], -239.5, 2));
    CHECK(near(camera->rotation[0], 0.8, 0.01) && near(camera->upright[0], 1, 0.02));
    CHECK(near(camera->level[0], 1, 0.0001) && near(camera->level[1], 0, 0.005));
    CHECK(camera->segments->count > 100 && camera->directions[0] >= 0 && camera->distortion[0] == 0);
    CHECK(straight_camera_undistort(camera, point, 1, point) == STRAIGHT_OK && point[0] == 10 && point[1] == 20);
    check_corrections(*camera);
    camera->bow[0] = -0.2;
    CHECK(straight_camera_undistort(camera, point, 1, point) == STRAIGHT_OK && point[0] < -50);
    straight_camera_free(camera);

    CHECK(straight_estimate_camera(&flat, NULL, NULL, STRAIGHT_AUTO, NULL, NULL, NULL, &camera) == STRAIGHT_OK);
    CHECK(camera->focal == 0 && !camera->horizon && !camera->rotation);
    straight_camera_free(camera);
    CHECK(straight_estimate_camera(&image, NULL, NULL, -1, NULL, NULL, NULL, &camera) != STRAIGHT_OK);
    CHECK(strstr(straight_last_error(), "focal"));
    CHECK(straight_estimate_camera(&image, NULL, NULL, FOCAL, NULL, cancel, NULL, &camera) == STRAIGHT_ERROR_CANCELLED);
    CHECK(!camera);
}

static void check_shapes(void)
{
    const straight_image image = box();
    straight_quadrilaterals *found;
    CHECK(straight_find_quadrilaterals(&image, NULL, NULL, NULL, NULL, &found) == STRAIGHT_OK && found->count == 1);
    CHECK(near(found->items[0].corners[2], 149.5, 0.1) && near(found->items[0].corners[3], 29.5, 0.1));
    CHECK(near(found->items[0].aspect, 2.5, 0.02));
    straight_quadrilaterals_free(found);

    straight_segments *segments;
    straight_graph *graph;
    straight_text *text;
    CHECK(straight_detect(&image, NULL, NULL, &segments) == STRAIGHT_OK);
    CHECK(straight_connect(segments, NULL, NULL, &graph) == STRAIGHT_OK);
    CHECK(graph->point_count == 4 && graph->edge_count == 4);
    CHECK(graph->edges[3].segment == 3);
    CHECK(near(graph->points[2 * graph->edges[0].start], straight_segment_at(segments, 0)->x1, 1));
    straight_faces *faces;
    CHECK(straight_find_faces(graph, NULL, NULL, &faces) == STRAIGHT_OK);
    CHECK(faces->count == 1 && faces->starts[0] == 0 && faces->starts[1] == 4);
    CHECK(faces->points[0] + faces->points[1] + faces->points[2] + faces->points[3] == 0 + 1 + 2 + 3);
    straight_faces_free(faces);
    CHECK(straight_find_faces(graph, cancel, NULL, &faces) == STRAIGHT_ERROR_CANCELLED && !faces);
    CHECK(straight_find_faces(NULL, NULL, NULL, &faces) != STRAIGHT_OK && strstr(straight_last_error(), "graph"));
    straight_graph without_edges = *graph;
    without_edges.edges = NULL;
    CHECK(straight_find_faces(&without_edges, NULL, NULL, &faces) != STRAIGHT_OK && !faces);
    straight_graph_free(graph);
    CHECK(straight_connect(segments, cancel, NULL, &graph) == STRAIGHT_ERROR_CANCELLED && !graph);
    CHECK(straight_to_dxf(segments, 100, 0, 0, &text) == STRAIGHT_OK && strlen(text->data) == text->size);
    CHECK(strstr(text->data, "LWPOLYLINE") && strstr(text->data, "\n10\n150\n20\n70\n"));
    straight_text_free(text);
    CHECK(straight_to_dxf_with_progress(segments, 100, 0, 0, cancel, NULL, &text) == STRAIGHT_ERROR_CANCELLED && !text);
    CHECK(straight_to_dxf(segments, 100, 300, 0, &text) && strstr(straight_last_error(), "dpi"));
    straight_segments_free(segments);
}

static void check_hough_lines(void)
{
    /* The rows are stored from the bottom up, so the line lies at y = 6. */
    unsigned char pixels[10][40] = {{0}};
    memset(&pixels[3][5], 1, 30);
    pixels[3][20] = 0;
    straight_image edges = straight_image_view(pixels[9], 40, 10, STRAIGHT_FORMAT_GRAY8, -40);
    straight_segments *found;
    CHECK(straight_hough_lines(&edges, 29, 29, 1, NULL, NULL, &found) == STRAIGHT_OK && found->count == 1);
    const straight_segment *s = straight_segment_at(found, 0);
    CHECK(s->x1 == 5 && s->y1 == 6 && s->x2 == 34 && s->y2 == 6);
    CHECK(s->score == 29 && s->width == 1 && near(s->fill, 29 / 30.0, 1e-6));
    straight_segments_free(found);
    CHECK(straight_hough_lines(&edges, 30, 0, 1, NULL, NULL, &found) == STRAIGHT_OK && found->count == 0);
    straight_segments_free(found);

    CHECK(straight_hough_lines(&edges, 0, 0, 0, cancel, NULL, &found) == STRAIGHT_ERROR_CANCELLED && !found);
    CHECK(straight_hough_lines(NULL, 0, 0, 0, NULL, NULL, &found) && strstr(straight_last_error(), "edges"));
    edges = straight_image_view(pixels, 20, 10, STRAIGHT_FORMAT_GRAY16, 0);
    CHECK(straight_hough_lines(&edges, 0, 0, 0, NULL, NULL, &found) && strstr(straight_last_error(), "8-bit gray"));
}

/* What follows the ends in a caller's struct is the caller's own, whatever its size. */
static void check_own_fields(void)
{
    const struct { float ends[4]; int32_t more[4]; } line = {{50, 29.5f, 149, 29.5f}, {-1, -1, -1, -1}};
    const straight_image image = box();
    for (size_t size = 20; size <= sizeof line; size += 4) {
        straight_segments *found;
        const straight_segments given = straight_lines_view(&line, 1, size, NULL);
        CHECK(straight_describe(&image, &given, NULL, NULL, NULL, &found) == STRAIGHT_OK);
        const straight_segment *s = straight_segment_at(found, 0);
        CHECK(s->x2 == 149 && s->score == 0 && s->width == 0 && s->fill == 1 && s->bend == 0);
        straight_segments_free(found);
    }
}

int main(void)
{
    check_camera();
    check_shapes();
    check_hough_lines();
    check_own_fields();
    return 0;
}
