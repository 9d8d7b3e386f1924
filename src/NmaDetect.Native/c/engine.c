/* Starts the engine once, at the level that the environment allows, and remembers how that went. */
#include "start.h"
#include "system.h"

#include <stdio.h>
#include <string.h>

static const void *engine;
static char failure[MESSAGE_BYTES];

const char *nma_level_name(enum level level) { return level == AVX512 ? "avx512" : level == AVX2 ? "avx2" : "baseline"; }

/* Ignores case in ASCII alone, whatever the host's locale. */
static int is_word(const char *text, const char *word)
{
    while (*word && (*text >= 'A' && *text <= 'Z' ? *text - 'A' + 'a' : *text) == *word)
        text++, word++;
    return !*word && !*text;
}

static void start(void)
{
    char name[VALUE_BYTES];
    nma_get_variable("NMADETECT_VECTORS", name);
    int level = LEVELS - 1;
    while (*name && level >= 0 && !is_word(name, nma_level_name(level)))
        level--;

    if (level >= 0)
        engine = nma_start(level, failure);
    else
        snprintf(failure, sizeof failure, "NMADETECT_VECTORS is '%s'; use avx512, avx2 or baseline.", name);
}

const void *nma_engine(char *message)
{
    nma_once(start);
    const char *cause = engine ? nma_lost() : failure;
    if (!cause)
        return engine;

    memcpy(message, cause, strlen(cause) + 1);
    return NULL;
}
