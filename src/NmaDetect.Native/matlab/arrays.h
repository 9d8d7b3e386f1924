/* Between MATLAB's arrays and the library's nma_array. Bad input raises a MATLAB error. */
#ifndef NMADETECT_ARRAYS_H
#define NMADETECT_ARRAYS_H

#include "engine.h"
#include "nmadetect.h"

#include <mex.h>

#define fail(...) mexErrMsgIdAndTxt("nmadetect:badArgument", __VA_ARGS__)

/* Raises the error, or the warning, that a status stands for. */
INTERNAL void check(nma_status status);

/* The result of a MATLAB function of one argument, or of two. */
INTERNAL mxArray *call_matlab(const char *function, const mxArray *first, const mxArray *second);

/* The numbers of an array of any numeric class and storage. The shape has ones beyond its axes. */
INTERNAL nma_array view_of(const mxArray *array, const char *name);

INTERNAL size_t bytes_of(const nma_array *view);

/* A new array of doubles, and the view through which the library fills it. */
INTERNAL mxArray *make_output(size_t axes, const size_t *shape, nma_array *view);

/* A copy of an array that the library made, which is then freed. */
INTERNAL mxArray *take_made(nma_array *made);

INTERNAL void set_number(mxArray *structure, const char *name, double value);

INTERNAL void set_text(mxArray *structure, const char *name, const char *text);

#endif
