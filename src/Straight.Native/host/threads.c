/* Helper threads for the managed code. They are bare POSIX threads: a managed one takes several times as long to
 * start, and leaves garbage. */
#define _GNU_SOURCE
#include "host.h"

#include <pthread.h>
#include <unistd.h>

enum { STACK_BYTES = 256 * 1024 };

/* HostServices.cs mirrors both. */
struct helper {
    void (*body)(void *);
    void *argument;
    pthread_t thread;
};

struct services {
    int (*start_helper)(struct helper *);
    void (*join_helper)(struct helper *);
    void (*nap)(void);
    void (*enter)(void);
    void (*leave)(void);
    void (*yield)(void);
    int (*is_child)(void);
};

void straight_managed_use_host(const struct services *services);

int straight_runtime_has_started;

static void *run_helper(void *started)
{
    struct helper *helper = started;
    straight_gate_enter();
    helper->body(helper->argument);
    straight_gate_leave();
    return NULL;
}

static int start_helper(struct helper *helper)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes)) {
        return 0;
    }

    int started = !pthread_attr_setstacksize(&attributes, STACK_BYTES)
        && !pthread_create(&helper->thread, &attributes, run_helper, helper);
    pthread_attr_destroy(&attributes);
    return started;
}

/* Outside the gate, because the helper may be stopped at it by a fork that is waiting for this thread. */
static void join_helper(struct helper *helper)
{
    straight_gate_leave();
    pthread_join(helper->thread, NULL);
    straight_gate_enter();
}

static void nap(void)
{
    straight_gate_leave();
    usleep(200);
    straight_gate_enter();
}

void straight_start_runtime(void)
{
    static const struct services services = {
        start_helper, join_helper, nap, straight_take_thread, straight_return_thread, straight_gate_yield,
        straight_gate_is_child,
    };
    straight_managed_use_host(&services);
    straight_runtime_has_started = 1;
}
