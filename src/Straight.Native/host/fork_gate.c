/* Keeps a fork from landing while another thread is inside the runtime, whose locks the child would inherit held. */
#define _GNU_SOURCE
#include "host.h"

#include <pthread.h>
#include <stdatomic.h>
#include <time.h>

/* Another library's fork handler may wait for a lock that a thread stopped here holds. Giving up undoes that knot. */
enum { PATIENCE_SECONDS = 10, NAP_NANOSECONDS = 50000 };

static atomic_int threads_inside, forks_waiting;
static int is_child;
static _Thread_local int depth, has_entered, is_inherited;

static time_t seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec;
}

/* Polls, since a child could not use a condition variable that vanished threads were waiting on. */
static int wait_until_at_most(atomic_int *count, int most)
{
    const struct timespec nap = {0, NAP_NANOSECONDS};
    for (time_t start = seconds(); atomic_load(count) > most; nanosleep(&nap, NULL)) {
        if (seconds() - start > PATIENCE_SECONDS) {
            return 0;
        }
    }
    return 1;
}

static void count_in(void)
{
    atomic_fetch_add(&threads_inside, 1);
    for (int patient = 1; patient && atomic_load(&forks_waiting);) {
        atomic_fetch_sub(&threads_inside, 1);
        patient = wait_until_at_most(&forks_waiting, 0);
        atomic_fetch_add(&threads_inside, 1);
    }
}

void straight_gate_enter(void)
{
    has_entered = 1;
    if (depth++ == 0) {
        count_in();
    }
}

void straight_gate_leave(void)
{
    if (--depth == 0) {
        atomic_fetch_sub(&threads_inside, 1);
    }
}

void straight_gate_yield(void)
{
    if (atomic_load_explicit(&forks_waiting, memory_order_relaxed)) {
        straight_gate_leave();
        straight_gate_enter();
    }
}

int straight_gate_is_child(void) { return is_child; }

int straight_gate_is_inherited_thread(void) { return is_inherited; }

static void before_fork(void)
{
    atomic_fetch_add(&forks_waiting, 1);
    /* A signal handler may fork on a thread that is inside. */
    wait_until_at_most(&threads_inside, depth > 0);
}

static void in_parent(void) { atomic_fetch_sub(&forks_waiting, 1); }

static void in_child(void)
{
    atomic_store(&forks_waiting, 0);
    atomic_store(&threads_inside, depth > 0);
    is_inherited = has_entered;
    is_child |= straight_runtime_has_started;
}

__attribute__((constructor)) static void register_handlers(void) { pthread_atfork(before_fork, in_parent, in_child); }
