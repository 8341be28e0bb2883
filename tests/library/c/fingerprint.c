/* Prints the CPU level and a hash of detections on raw gray pixels, with each preset and mode. It is plain C, so that
 * it runs where Python does not. Usage: fingerprint FILE WIDTH HEIGHT THREADS */
#include <straight.h>

#include "check.h"

static uint32_t hash = 0;

static void mix(const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * 16777619u;
    }
}

/* What is built on the lines. The second view is the first without its top rows. */
static void mix_answers(const straight_image *image)
{
    straight_image lower = *image;
    lower.pixels = (const unsigned char *)image->pixels + 7 * image->width;
    lower.height -= 7;
    straight_tracker *tracker;
    straight_segments *first, *second;
    straight_camera *camera;
    straight_quadrilaterals *corners;
    straight_text *dxf;
    double homography[9];
    int32_t found;
    CHECK(!straight_tracker_create(NULL, &tracker) && !straight_tracker_track(tracker, image, NULL, &first));
    CHECK(!straight_tracker_track(tracker, &lower, NULL, &second));
    CHECK(!straight_homography(first, second, NULL, NULL, NULL, homography, &found));
    CHECK(!straight_estimate_camera(image, NULL, NULL, STRAIGHT_AUTO, NULL, NULL, NULL, &camera));
    CHECK(!straight_find_quadrilaterals(image, NULL, NULL, NULL, NULL, &corners));
    CHECK(!straight_to_dxf(first, image->height, 300, 300, &dxf));
    mix(homography, sizeof homography);
    mix(camera->vanishing_points, 3 * sizeof(double) * camera->point_count);
    mix(camera->distortion, sizeof camera->distortion);
    mix(corners->items, corners->count * sizeof *corners->items);
    mix(dxf->data, dxf->size);
}

int main(int argc, char **argv)
{
    CHECK(argc == 5);
    int32_t width = atoi(argv[2]), height = atoi(argv[3]);
    size_t size = (size_t)width * (size_t)height;
    unsigned char *pixels = malloc(size);
    FILE *file = fopen(argv[1], "rb");
    CHECK(pixels && file && fread(pixels, 1, size, file) == size);

    /* The same bytes, read as a narrower image, stand in for colour and for 16 bits. */
    const straight_image images[] = {
        straight_image_view(pixels, width, height, STRAIGHT_FORMAT_GRAY8, 0),
        straight_image_view(pixels, width / 3, height, STRAIGHT_FORMAT_RGB8, width),
        straight_image_view(pixels, width / 2, height, STRAIGHT_FORMAT_GRAY16, width),
    };
    mix_answers(&images[0]);
    unsigned long count = 0;
    for (int variant = 0; variant < 3 * 3 * 2; variant++) {
        straight_options options;
        straight_segments *segments;
        CHECK(straight_options_init(&options, sizeof options) == STRAIGHT_OK);
        options.preset = variant / 3 % 3;
        options.mode = variant / 9;
        options.threads = atoi(argv[4]);
        CHECK(straight_detect(&images[variant % 3], NULL, &options, &segments) == STRAIGHT_OK);
        mix(segments->data, segments->count * segments->element_size);
        count += (unsigned long)segments->count;
        straight_segments_free(segments);
    }
    printf("%s %lu %lx\n", straight_cpu_level(), count, (unsigned long)hash);
    return 0;
}
