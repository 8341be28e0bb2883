/* Every misuse gives a status, and a message on its own thread that names the cause. */
#include <math.h>
#include <pthread.h>
#include <straight.h>

#include "check.h"

#define REFUSED(call, cause) CHECK((call) == STRAIGHT_ERROR_INVALID_ARGUMENT && strstr(straight_last_error(), cause))
#define BAD_IMAGE(change, cause) \
    do { \
        straight_image bad = box(); \
        bad.change; \
        REFUSED(straight_detect(&bad, NULL, NULL, &segments), cause); \
        CHECK(segments == NULL); \
    } while (0)
#define BAD_OPTION(change, cause) \
    do { \
        CHECK(straight_options_init(&options, sizeof options) == STRAIGHT_OK); \
        options.change; \
        REFUSED(straight_detector_create(&options, &detector), cause); \
        CHECK(detector == NULL); \
    } while (0)

static straight_image image;

static void *intrude(void *detector)
{
    straight_segments *segments;
    CHECK(!*straight_last_error());
    CHECK(straight_detector_detect(detector, &image, NULL, &segments) == STRAIGHT_ERROR_BUSY);
    CHECK(straight_detector_set_progress(detector, NULL, NULL) == STRAIGHT_ERROR_BUSY);
    CHECK(straight_detector_destroy(detector) == STRAIGHT_ERROR_BUSY && strstr(straight_last_error(), "in use"));
    return NULL;
}

static int32_t intrude_then_cancel(double fraction, void *detector)
{
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, intrude, detector) == 0 && pthread_join(thread, NULL) == 0);
    return fraction < 0;
}

static void check_a_struct_from_a_later_header(void)
{
    struct {
        straight_options known;
        double added;
    } later;
    straight_segments *segments;
    CHECK(straight_options_init(&later.known, sizeof later) == STRAIGHT_OK);
    CHECK(straight_detect(&image, NULL, &later.known, &segments) == STRAIGHT_OK);
    straight_segments_free(segments);
    later.added = 1;
    REFUSED(straight_detect(&image, NULL, &later.known, &segments), "does not know");
}

int main(void)
{
    straight_options options;
    straight_detector *detector;
    straight_segments *segments;
    image = box();

    REFUSED(straight_detect(NULL, NULL, NULL, &segments), "image is a null pointer");
    REFUSED(straight_detect(&image, NULL, NULL, NULL), "segments is a null pointer");
    REFUSED(straight_detector_create(NULL, NULL), "detector is a null pointer");
    REFUSED(straight_detector_detect(NULL, &image, NULL, &segments), "detector is a null pointer");
    REFUSED(straight_options_init(NULL, sizeof options), "options is a null pointer");
    REFUSED(straight_options_init(&options, 4), "struct_size");
    BAD_IMAGE(pixels = NULL, "null");
    BAD_IMAGE(width = -1, "negative");
    BAD_IMAGE(height = INT32_MAX, "too large");
    BAD_IMAGE(stride = 199, "stride");
    BAD_IMAGE(stride = INT64_MIN, "stride");
    BAD_IMAGE(stride = INT64_MAX, "stride");
    BAD_IMAGE(format = 9, "format");
    BAD_IMAGE(struct_size = 0, "struct_size");
    BAD_OPTION(preset = 3, "preset");
    BAD_OPTION(ink = 3, "ink");
    BAD_OPTION(max_bend = 0.5, "max_bend");
    BAD_OPTION(mode = -1, "mode");
    BAD_OPTION(threads = -1, "threads");
    BAD_OPTION(min_length = NAN, "min_length");
    BAD_OPTION(angle_range[0] = 10, "angle_range");
    check_a_struct_from_a_later_header();

    straight_image small = straight_image_view(image.pixels, 2, 1, STRAIGHT_FORMAT_GRAY8, 0);
    REFUSED(straight_detect(&image, &small, NULL, &segments), "mask");
    CHECK(straight_detect(&small, NULL, NULL, &segments) == STRAIGHT_OK && segments->count == 0);
    straight_segments_free(segments);

    CHECK(straight_detector_create(NULL, &detector) == STRAIGHT_OK);
    CHECK(straight_detector_set_progress(detector, intrude_then_cancel, detector) == STRAIGHT_OK);
    CHECK(straight_detector_detect(detector, &image, NULL, &segments) == STRAIGHT_ERROR_CANCELLED);
    CHECK(straight_detector_set_progress(detector, NULL, NULL) == STRAIGHT_OK);
    CHECK(straight_detector_detect(detector, &image, NULL, &segments) == STRAIGHT_OK && segments->count == 4);
    straight_segments_free(segments);
    straight_segments_free(NULL);
    CHECK(straight_detector_destroy(detector) == STRAIGHT_OK && straight_detector_destroy(NULL) == STRAIGHT_OK);
    return 0;
}
