/* Whether this CPU and system run x86-64-v3 code. */
#ifndef STRAIGHT_CPU_LEVEL_H
#define STRAIGHT_CPU_LEVEL_H

#ifdef __x86_64__
#include <cpuid.h>

static inline int runs_x86_64_v3(void)
{
    const unsigned basic = bit_AVX | bit_FMA | bit_F16C | bit_MOVBE | bit_OSXSAVE;
    const unsigned extended = bit_AVX2 | bit_BMI | bit_BMI2, saves_wide_registers = 6;
    unsigned a, b, c, d;
    if (!__get_cpuid(1, &a, &b, &c, &d) || (c & basic) != basic) {
        return 0;
    }

    __asm__("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    return (a & saves_wide_registers) == saves_wide_registers
        && __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & extended) == extended
        && __get_cpuid(0x80000001, &a, &b, &c, &d) && (c & bit_LZCNT);
}
#else
static inline int runs_x86_64_v3(void) { return 0; }
#endif

#endif
