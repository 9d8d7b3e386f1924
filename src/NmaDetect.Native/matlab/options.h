/* From MATLAB's name-value pairs to the library's key=value text. */
#ifndef NMADETECT_OPTIONS_H
#define NMADETECT_OPTIONS_H

#include "engine.h"

#include <mex.h>

enum { WORD_BYTES = 256, OPTION_BYTES = 1024 };

typedef struct options {
    char text[OPTION_BYTES];
    int has_rx;
} options;

/* Whether the array is text that fits in word[WORD_BYTES]. */
INTERNAL int read_word(const mxArray *array, char *word);

/* Where `priors` is given, it receives the value of 'prior_llr', or NULL. */
INTERNAL void read_options(int count, const mxArray *pairs[], options *read, const mxArray **priors);

INTERNAL void add_number(options *to, const char *name, double value);

#endif
