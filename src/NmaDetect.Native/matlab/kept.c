#include "kept.h"

#include <mex.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_KEPT = 8 };

typedef struct entry {
    const void *object;
    destroyer *destroy;
    size_t bytes[KEY_PARTS];
    char *parts; /* one after another */
} entry;

static entry entries[MOST_KEPT]; /* the most recently used first */

static int matches(const entry *candidate, const key *wanted)
{
    const char *next = candidate->parts;
    for (size_t index = 0; index < KEY_PARTS; next += candidate->bytes[index++]) {
        size_t bytes = wanted->part[index].bytes;
        if (candidate->bytes[index] != bytes || (bytes && memcmp(next, wanted->part[index].data, bytes) != 0))
            return 0;
    }
    return 1;
}

static void move_to_front(size_t place)
{
    entry moved = entries[place];
    memmove(entries + 1, entries, place * sizeof *entries);
    entries[0] = moved;
}

static void release(entry *old)
{
    if (old->object)
        old->destroy(old->object);
    free(old->parts);
    memset(old, 0, sizeof *old);
}

const void *find_kept(const key *wanted, destroyer *kind)
{
    for (size_t place = 0; place < MOST_KEPT; place++) {
        if (entries[place].destroy == kind && matches(&entries[place], wanted)) {
            move_to_front(place);
            return entries[0].object;
        }
    }
    return NULL;
}

void keep(const key *name, const void *object, destroyer *kind)
{
    size_t total = 0;
    for (size_t index = 0; index < KEY_PARTS; index++)
        total += name->part[index].bytes;
    char *next = malloc(total + 1);
    if (!next) {
        kind(object);
        mexErrMsgIdAndTxt("nmadetect:failed", "Out of memory.");
    }

    release(&entries[MOST_KEPT - 1]);
    move_to_front(MOST_KEPT - 1);
    entries[0] = (entry){.object = object, .destroy = kind, .parts = next};
    for (size_t index = 0; index < KEY_PARTS; next += name->part[index++].bytes) {
        entries[0].bytes[index] = name->part[index].bytes;
        if (name->part[index].bytes)
            memcpy(next, name->part[index].data, name->part[index].bytes);
    }
}

void release_kept(void)
{
    for (size_t place = 0; place < MOST_KEPT; place++)
        release(&entries[place]);
}
