/* What the MEX function can do. MATLAB frees all memory from mxCalloc when it returns or fails. */
#ifndef NMADETECT_COMMANDS_H
#define NMADETECT_COMMANDS_H

#include "engine.h"

#include <mex.h>

/* The arguments are those after the command's name; gateway.c has checked that the required ones are there. */
typedef void command(int result_count, mxArray *results[], int count, const mxArray *arguments[]);

INTERNAL command detect, describe_model;                      /* detection.c */
INTERNAL command load_code, information_bits, encode, decode; /* coding.c */

/* A path comes as its UTF-8 bytes and a zero, because MATLAB and Octave have no C function in common that gives those. */
INTERNAL const char *path_of(const mxArray *bytes);

#endif
