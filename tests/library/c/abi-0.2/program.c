/* A program of version 0.2.0, built against the header of that time. */
#include "straight.h"

#include "../check.h"

int main(void)
{
    struct {
        straight_options options;
        int32_t guard;
    } framed = {.guard = 77};
    CHECK(straight_options_init(&framed.options, sizeof framed.options) == STRAIGHT_OK && framed.guard == 77);
    framed.options.max_bend = 0;
    framed.options.color = 0;

    const straight_image image = box();
    straight_segments *segments;
    CHECK(straight_detect(&image, NULL, &framed.options, &segments) == STRAIGHT_OK && segments->count == 4);
    for (size_t i = 0; i < segments->count; i++) {
        const straight_segment *s = straight_segment_at(segments, i);
        CHECK(s->fill == 1 && s->x1 > 48 && s->x1 < 151 && s->y2 > 28 && s->y2 < 71);
    }
    straight_segments_free(segments);
    return 0;
}
