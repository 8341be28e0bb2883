/* A host with much static thread-local storage and a SIGPIPE handler keeps running, and keeps its handler. */
#define _POSIX_C_SOURCE 200809L
#include <dirent.h>
#include <signal.h>
#include <straight.h>

#include "check.h"

__thread volatile char scratch[STORAGE];
static unsigned char pixels[800][800];

static void on_broken_pipe(int number) { (void)number; }

static int count_threads(void)
{
    int count = 0;
    DIR *tasks = opendir("/proc/self/task");
    CHECK(tasks);
    while (readdir(tasks)) {
        count++;
    }
    closedir(tasks);
    return count;
}

int main(void)
{
    struct sigaction action = {.sa_handler = on_broken_pipe};
    CHECK(sigaction(SIGPIPE, &action, NULL) == 0);
    scratch[0] = 1;
    memset(pixels, 200, sizeof pixels / 2);

    int threads = count_threads();
    straight_options options;
    straight_segments *segments;
    CHECK(straight_options_init(&options, sizeof options) == STRAIGHT_OK);
    CHECK(count_threads() == threads + 1);
    options.threads = 4;
    straight_image image = straight_image_view(pixels, 800, 800, STRAIGHT_FORMAT_GRAY8, 0);
    CHECK(straight_detect(&image, NULL, &options, &segments) == STRAIGHT_OK && segments->count == 1);
    straight_segments_free(segments);
    CHECK(sigaction(SIGPIPE, NULL, &action) == 0 && action.sa_handler == on_broken_pipe);
    return 0;
}
