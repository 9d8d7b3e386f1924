/* The detectors and codes of the last calls. MATLAB holds no handles, so each is found again by what it was built from. */
#ifndef NMADETECT_KEPT_H
#define NMADETECT_KEPT_H

#include "engine.h"

#include <stddef.h>

enum { KEY_PARTS = 4 };

/* Parts that are not used have no bytes. */
typedef struct key {
    struct {
        const void *data;
        size_t bytes;
    } part[KEY_PARTS];
} key;

typedef void destroyer(const void *object);

/* The object of one kind that was kept under a key, or NULL. */
INTERNAL const void *find_kept(const key *wanted, destroyer *kind);

/* The key is copied. When there are too many objects, the one that has gone unused longest is destroyed. */
INTERNAL void keep(const key *name, const void *object, destroyer *kind);

INTERNAL void release_kept(void);

#endif
