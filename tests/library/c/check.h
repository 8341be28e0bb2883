/* What the C tests share. Include straight.h first. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Only there so that a hang ends as a failure. Nothing that works comes near it. */
#define HANG_SECONDS 1500

#define CHECK(condition) \
    do { \
        if (!(condition)) { \
            fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition); \
            exit(1); \
        } \
    } while (0)

/* A bright rectangle whose sides lie at x = 49.5 and 149.5, and y = 29.5 and 69.5. */
static inline straight_image box(void)
{
    static unsigned char pixels[100][200];
    for (int y = 30; y < 70; y++) {
        memset(&pixels[y][50], 255, 100);
    }
    return straight_image_view(pixels, 200, 100, STRAIGHT_FORMAT_GRAY8, 0);
}
