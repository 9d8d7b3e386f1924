/* The engine that NativeAOT compiled. That fixes its instruction set, and aborts the process on a CPU that lacks it. So there is
 * one engine per level, and this file loads the widest that the CPU can run. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include "start.h"
#include "system.h"

#ifndef NMA_HOSTED
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>

#ifdef __x86_64__
#include <cpuid.h>

static int has_all(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

/* AVX2 stands for all of x86-64-v3 and AVX512 for all of x86-64-v4, with registers that the operating system saves. */
static enum level level_of_cpu(void)
{
    enum { SAVES_YMM = 0x06, SAVES_ZMM = 0xe6 };
    unsigned basic, extended, structured, saved, a, b, c, d;
    if (!__get_cpuid(1, &a, &b, &basic, &d) || !__get_cpuid(0x80000001, &a, &b, &extended, &d)
        || !__get_cpuid_count(7, 0, &a, &structured, &c, &d) || !has_all(basic, bit_OSXSAVE))
        return BASELINE;

    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
    int v2 = has_all(basic, bit_SSE3 | bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT);
    int v3 = v2 && has_all(saved, SAVES_YMM) && has_all(basic, bit_AVX | bit_FMA | bit_F16C | bit_MOVBE)
             && has_all(extended, bit_LZCNT) && has_all(structured, bit_AVX2 | bit_BMI | bit_BMI2);
    int v4 = v3 && has_all(saved, SAVES_ZMM)
             && has_all(structured, bit_AVX512F | bit_AVX512BW | bit_AVX512CD | bit_AVX512DQ | bit_AVX512VL);
    return v4 ? AVX512 : v3 ? AVX2 : BASELINE;
}
#else
static enum level level_of_cpu(void) { return BASELINE; }
#endif

/* Under `ulimit -v`, as on some clusters, the runtime reserves half of the limit for its heap, and aborts if it cannot. */
static int has_address_space(char *message)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return 1;

    size_t bytes = limit.rlim_cur / 2 + limit.rlim_cur / 32 + ((size_t)128 << 20); /* with the heap's tables, and a thread */
    void *trial = mmap(NULL, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (trial != MAP_FAILED)
        return munmap(trial, bytes) == 0;

    snprintf(message, MESSAGE_BYTES, "The engine needs %zu MiB of free address space under this `ulimit -v`. "
             "Raise the limit, or create the first detector before any large arrays.", bytes >> 20);
    return 0;
}

static engine_entry *open_engine(enum level level, char *cause)
{
    char name[32];
    snprintf(name, sizeof name, "libnmadetect-%s.so", nma_level_name(level));
    char *path = nma_path_beside(name, cause);
    void *library = path ? nma_open_library(path, cause) : NULL;
    free(path);
    engine_entry *entry;
    return library && nma_find_function(library, "nma_engine_entry", &entry, cause) ? entry : NULL;
}

const void *nma_start(enum level allowed, char *message)
{
    if (!has_address_space(message))
        return NULL;

    char cause[MESSAGE_BYTES];
    enum level possible = level_of_cpu();
    for (int level = allowed < possible ? allowed : possible; level >= 0; level--) {
        engine_entry *entry = open_engine(level, cause);
        if (entry) {
            nma_save_signals();
            const void *engine = entry(); /* The runtime starts at its first call. */
            nma_restore_signals();
            return engine;
        }
    }
    snprintf(message, MESSAGE_BYTES, NO_ENGINE, cause, "libnmadetect-*.so files");
    return NULL;
}

const char *nma_lost(void) { return NULL; }
#endif
