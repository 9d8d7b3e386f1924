/* The two kinds of engine. Linux has one that NativeAOT compiled. That compiler cannot build for another system, so Windows and
 * macOS host the .NET runtime, as Linux does too with -DNMA_HOSTED. */
#ifndef NMADETECT_START_H
#define NMADETECT_START_H

#include "engine.h"

#if (defined(_WIN32) || defined(__APPLE__)) && !defined(NMA_HOSTED)
#define NMA_HOSTED
#endif

enum level { BASELINE, AVX2, AVX512, LEVELS };

/* The start of the message for an engine that is missing. It takes the system's reason, and what must be kept. */
#define NO_ENGINE "No engine could be loaded: %.900s. Keep the %s beside the library."

/* Exports.Entry. */
typedef const void *engine_entry(void);

INTERNAL const char *nma_level_name(enum level level);

/* Starts an engine with vectors no wider than `allowed`. Returns the address of Exports.Call, or NULL with the cause in `message`. */
INTERNAL const void *nma_start(enum level allowed, char *message);

/* Why the engine that was started can no longer be called, or NULL. */
INTERNAL const char *nma_lost(void);

#endif
