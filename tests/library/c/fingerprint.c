/* Prints the CPU level and a hash of detections on raw gray pixels, with each preset and mode. It is plain C, so that
 * it runs where Python does not. Usage: fingerprint FILE WIDTH HEIGHT THREADS */
#include <straight.h>

#include "check.h"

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
    uint32_t hash = 0;
    unsigned long count = 0;
    for (int variant = 0; variant < 3 * 3 * 2; variant++) {
        straight_options options;
        straight_segments *segments;
        CHECK(straight_options_init(&options, sizeof options) == STRAIGHT_OK);
        options.preset = variant / 3 % 3;
        options.mode = variant / 9;
        options.threads = atoi(argv[4]);
        CHECK(straight_detect(&images[variant % 3], NULL, &options, &segments) == STRAIGHT_OK);
        for (size_t i = 0; i < segments->count * segments->element_size; i++) {
            hash = (hash ^ ((const unsigned char *)segments->data)[i]) * 16777619u;
        }
        count += (unsigned long)segments->count;
        straight_segments_free(segments);
    }
    printf("%s %lu %lx\n", straight_cpu_level(), count, (unsigned long)hash);
    return 0;
}
