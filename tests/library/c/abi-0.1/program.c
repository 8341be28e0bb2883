/* A program written against the first header, which lies beside it. Change neither: every release must run it. */
#include "straight.h"

#include "../check.h"

static int32_t count_call(double fraction, void *calls)
{
    CHECK(fraction >= 0 && fraction <= 1);
    return ++*(int *)calls;
}

static void check_long_sides(straight_segments *segments)
{
    CHECK(segments->count == 2);
    for (size_t i = 0; i < segments->count; i++) {
        const straight_segment *s = straight_segment_at(segments, i);
        float side = s->x1 > s->x2 ? 29.5f : 69.5f;
        CHECK(s->y1 > side - 0.3f && s->y1 < side + 0.3f && s->y2 > side - 0.3f && s->y2 < side + 0.3f);
        CHECK(s->score > 0 && s->width > 0);
    }
    straight_segments_free(segments);
}

int main(void)
{
    straight_options options;
    straight_detector *detector;
    straight_segments *segments;
    straight_image image = box();
    int calls = 0;

    CHECK(*straight_version() && *straight_cpu_level() && !*straight_last_error());
    CHECK(straight_check_size(65535, 8000) == STRAIGHT_OK);
    CHECK(straight_options_init(&options, sizeof options) == STRAIGHT_OK);
    CHECK(options.threads == 1 && options.bins == STRAIGHT_AUTO);
    options.min_length = 60;
    CHECK(straight_detect(&image, NULL, &options, &segments) == STRAIGHT_OK);
    check_long_sides(segments);

    CHECK(straight_detector_create(&options, &detector) == STRAIGHT_OK);
    CHECK(straight_detector_set_progress(detector, count_call, &calls) == STRAIGHT_OK);
    CHECK(straight_detector_detect(detector, &image, NULL, &segments) == STRAIGHT_OK);
    CHECK(straight_detector_destroy(detector) == STRAIGHT_OK);
    CHECK(calls >= 2);
    check_long_sides(segments);
    return 0;
}
