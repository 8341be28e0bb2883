/* A thread's floating-point modes. Ours are the usual ones: no traps, rounding to nearest, and subnormal numbers. */
#ifndef STRAIGHT_FLOAT_STATE_H
#define STRAIGHT_FLOAT_STATE_H

#include <stdint.h>

#ifdef __x86_64__
enum { OWN_FLOAT_STATE = 0x1F80 };

/* Sets a state, and returns the one before. */
static inline uint64_t swap_float_state(uint64_t state)
{
    uint64_t before = __builtin_ia32_stmxcsr();
    __builtin_ia32_ldmxcsr((unsigned)state);
    return before;
}
#else
enum { OWN_FLOAT_STATE = 0 };

static inline uint64_t swap_float_state(uint64_t state)
{
    uint64_t before;
    __asm__ volatile("mrs %0, fpcr\n\tmsr fpcr, %1" : "=&r"(before) : "r"(state));
    return before;
}
#endif

#endif
