/* Calls every exported function on raw gray pixels, and prints the CPU level, the number of segments and a hash of all
 * results. It is plain C, so that it runs where Python does not. Usage: fingerprint FILE WIDTH HEIGHT THREADS */
#include <straight.h>

#include "check.h"

enum { PRESETS = 3, MODES = 2, CROPPED_ROWS = 7 };

static uint32_t hash = 0;

/* The FNV-1a hash. */
static void mix(const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * 16777619u;
    }
}

static void mix_segments(const straight_segments *segments)
{
    mix(segments->data, segments->count * segments->element_size);
    if (segments->descriptors) {
        mix(segments->descriptors, segments->count * STRAIGHT_DESCRIPTOR_SIZE);
    }
    if (segments->ids) {
        mix(segments->ids, segments->count * sizeof *segments->ids);
    }
    if (segments->confidences) {
        mix(segments->confidences, segments->count * sizeof *segments->confidences);
    }
}

static int32_t count_call(double fraction, void *calls)
{
    (void)fraction;
    ++*(int *)calls;
    return 1;
}

static void mix_version_and_error(void)
{
    mix(straight_version(), strlen(straight_version()));
    CHECK(straight_check_size(100000, 1) == STRAIGHT_ERROR_INVALID_ARGUMENT);
    mix(straight_last_error(), strlen(straight_last_error()));
}

/* Detects with each preset and mode, and returns the number of segments. */
static size_t mix_detections(const straight_image *gray, int threads)
{
    /* The same bytes, read as a narrower image, stand in for colour and for 16 bits. */
    const straight_image images[] = {
        *gray,
        straight_image_view(gray->pixels, gray->width / 3, gray->height, STRAIGHT_FORMAT_RGB8, gray->width),
        straight_image_view(gray->pixels, gray->width / 2, gray->height, STRAIGHT_FORMAT_GRAY16, gray->width),
    };
    straight_options options;
    CHECK(!straight_options_init(&options, sizeof options));
    options.threads = threads;

    size_t count = 0;
    for (options.mode = 0; options.mode < MODES; options.mode++) {
        for (options.preset = 0; options.preset < PRESETS; options.preset++) {
            for (size_t i = 0; i < sizeof images / sizeof *images; i++) {
                straight_segments *segments;
                CHECK(!straight_detect(&images[i], NULL, &options, &segments));
                mix_segments(segments);
                count += segments->count;
                straight_segments_free(segments);
            }
        }
    }
    return count;
}

static void mix_structure(const straight_image *image, int threads)
{
    straight_options options;
    CHECK(!straight_options_init(&options, sizeof options));
    options.threads = threads;
    options.order = STRAIGHT_ORDER_STRUCTURE;
    for (options.mode = 0; options.mode < MODES; options.mode++) {
        straight_segments *segments;
        CHECK(!straight_detect(image, NULL, &options, &segments) && segments->confidences);
        mix_segments(segments);
        straight_segments_free(segments);
    }
}

static void mix_matches(const straight_image *image, const straight_image *other)
{
    straight_detector *detector;
    int calls = 0;
    CHECK(!straight_detector_create(NULL, &detector));
    CHECK(!straight_detector_set_progress(detector, count_call, &calls));

    straight_segments *lines, *first, *second;
    CHECK(!straight_detector_detect(detector, image, NULL, &lines));
    CHECK(!straight_detector_describe(detector, image, NULL, lines, &first));
    straight_segments_free(lines);
    CHECK(!straight_detector_detect(detector, other, NULL, &lines));
    CHECK(!straight_describe(other, lines, NULL, NULL, NULL, &second));
    straight_segments_free(lines);
    CHECK(!straight_detector_destroy(detector) && calls > 0);

    straight_matches *matches;
    double homography[9];
    int32_t found;
    CHECK(!straight_match(first, second, NULL, NULL, &matches));
    CHECK(!straight_homography(first, second, matches, NULL, NULL, homography, &found) && found);
    mix_segments(first);
    mix_segments(second);
    mix(matches->pairs, matches->count * sizeof *matches->pairs);
    mix(homography, sizeof homography);
    straight_matches_free(matches);
    straight_segments_free(first);
    straight_segments_free(second);
}

static void mix_frame(straight_tracker *tracker, const straight_image *frame)
{
    straight_segments *segments;
    CHECK(!straight_tracker_track(tracker, frame, NULL, &segments));
    mix_segments(segments);
    straight_segments_free(segments);
}

static void mix_tracks(const straight_image *image, const straight_image *other)
{
    straight_tracker *tracker;
    int calls = 0;
    CHECK(!straight_tracker_create(NULL, &tracker));
    CHECK(!straight_tracker_set_progress(tracker, count_call, &calls));
    mix_frame(tracker, image);
    mix_frame(tracker, other);
    CHECK(!straight_tracker_reset(tracker));
    mix_frame(tracker, image);
    CHECK(!straight_tracker_destroy(tracker) && calls > 0);
}

static void mix_camera(const straight_image *image)
{
    straight_camera *camera;
    double point[2] = {10, 20};
    double correction[9];
    int32_t found;
    CHECK(!straight_estimate_camera(image, NULL, NULL, STRAIGHT_AUTO, NULL, NULL, NULL, &camera));
    CHECK(!straight_camera_undistort(camera, point, 1, point));
    mix(camera->vanishing_points, 3 * sizeof(double) * camera->point_count);
    mix(camera->distortion, sizeof camera->distortion);
    mix(point, sizeof point);

    /* This vertical makes sure that there is something to correct. */
    camera->vertical[0] = 0;
    camera->vertical[1] = -2.0 * image->width;
    camera->vertical[2] = 1;
    CHECK(!straight_camera_level(camera, correction, &found) && found);
    mix(correction, sizeof correction);
    CHECK(!straight_camera_upright(camera, 0.75, 1, correction, &found) && found);
    mix(correction, sizeof correction);
    straight_camera_free(camera);
}

static void mix_quadrilaterals(const straight_image *image)
{
    straight_quadrilaterals *found;
    CHECK(!straight_find_quadrilaterals(image, NULL, NULL, NULL, NULL, &found));
    mix(found->items, found->count * sizeof *found->items);
    mix(found->confidences, found->count * sizeof *found->confidences);
    mix(found->borders, 4 * found->count);
    for (size_t i = 0; i < found->count; i++) {
        double homography[9];
        int32_t size[2];
        CHECK(!straight_quadrilaterals_flattening(found, i, homography, &size[0], &size[1]));
        mix(homography, sizeof homography);
        mix(size, sizeof size);
    }
    straight_quadrilaterals_free(found);
}

static void mix_drawing(const straight_image *image)
{
    straight_segments *segments;
    straight_graph *graph;
    straight_faces *faces;
    straight_text *dxf;
    CHECK(!straight_detect(image, NULL, NULL, &segments));
    CHECK(!straight_connect(segments, NULL, NULL, &graph));
    CHECK(!straight_to_dxf(segments, image->height, 300, 300, &dxf));
    mix(graph->points, 2 * sizeof(float) * graph->point_count);
    mix(graph->edges, graph->edge_count * sizeof *graph->edges);
    CHECK(!straight_find_faces(graph, NULL, NULL, &faces));
    mix(faces->starts, (faces->count + 1) * sizeof *faces->starts);
    mix(faces->points, (size_t)faces->starts[faces->count] * sizeof *faces->points);
    straight_faces_free(faces);
    mix(dxf->data, dxf->size);
    straight_text_free(dxf);
    CHECK(!straight_to_dxf_with_progress(segments, image->height, 0, 0, NULL, NULL, &dxf));
    mix(dxf->data, dxf->size);
    straight_text_free(dxf);
    straight_graph_free(graph);
    straight_segments_free(segments);
}

/* The edge map holds the pixels that differ much from the next one. */
static void mix_hough_lines(const straight_image *image)
{
    const unsigned char *gray = image->pixels;
    const size_t size = (size_t)image->width * (size_t)image->height;
    unsigned char *edges = calloc(size, 1);
    CHECK(edges);
    for (size_t i = 0; i + 1 < size; i++) {
        edges[i] = abs(gray[i + 1] - gray[i]) > 12;
    }

    const straight_image map = straight_image_view(edges, image->width, image->height, STRAIGHT_FORMAT_GRAY8, 0);
    straight_segments *segments;
    CHECK(!straight_hough_lines(&map, 20, 15, 3, NULL, NULL, &segments) && segments->count > 0);
    mix_segments(segments);
    straight_segments_free(segments);
    free(edges);
}

/* The resolutions are those of a fax, so that the image is resampled. */
static void mix_traced_drawing(const straight_image *image)
{
    straight_drawing *drawing;
    straight_text *file;
    CHECK(!straight_vectorize(image, NULL, NULL, 204, 98, NULL, NULL, &drawing));
    mix(drawing->entities, drawing->entity_count * sizeof *drawing->entities);
    mix(drawing->vertices, drawing->vertex_count * sizeof *drawing->vertices);
    mix_segments(drawing->segments);
    CHECK(!straight_drawing_to_dxf(drawing, NULL, NULL, &file));
    mix(file->data, file->size);
    straight_text_free(file);
    CHECK(!straight_drawing_to_svg(drawing, NULL, NULL, &file));
    mix(file->data, file->size);
    straight_text_free(file);
    straight_drawing_free(drawing);
}

int main(int argc, char **argv)
{
    CHECK(argc == 5);
    const int32_t width = atoi(argv[2]);
    const int32_t height = atoi(argv[3]);
    const size_t size = (size_t)width * (size_t)height;
    unsigned char *pixels = malloc(size);
    FILE *file = fopen(argv[1], "rb");
    CHECK(pixels && file && fread(pixels, 1, size, file) == size);

    /* The second view is the first without its top rows. */
    const straight_image image = straight_image_view(pixels, width, height, STRAIGHT_FORMAT_GRAY8, 0);
    straight_image cropped = image;
    cropped.pixels = pixels + CROPPED_ROWS * width;
    cropped.height -= CROPPED_ROWS;
    const straight_image rectangle = box();

    mix_version_and_error();
    mix_structure(&image, atoi(argv[4]));
    mix_matches(&image, &cropped);
    mix_tracks(&image, &cropped);
    mix_camera(&image);
    mix_quadrilaterals(&image);
    mix_quadrilaterals(&rectangle);
    mix_drawing(&image);
    mix_hough_lines(&image);
    mix_traced_drawing(&image);
    mix_traced_drawing(&rectangle);
    const size_t count = mix_detections(&image, atoi(argv[4]));
    printf("%s %lu %lx\n", straight_cpu_level(), (unsigned long)count, (unsigned long)hash);
    return 0;
}
