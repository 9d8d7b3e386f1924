/* Between MATLAB's arrays and the library's nma_array. Bad input raises a MATLAB error. */
#ifndef NMADETECT_ARRAYS_H
#define NMADETECT_ARRAYS_H

#include "nmadetect.h"

#include <mex.h>

#define fail(...) mexErrMsgIdAndTxt("nmadetect:badArgument", __VA_ARGS__)

/* Raises the error, or the warning, that a status stands for. */
void check(nma_status status);

/* The numbers of an array of any numeric class and storage. The shape has ones beyond its axes. */
nma_array view_of(const mxArray *array, const char *name);

size_t bytes_of(const nma_array *view);

/* A new array of doubles, and the view through which the library fills it. */
mxArray *make_output(size_t axes, const size_t *shape, nma_array *view);

/* A copy of an array that the library made, which is then freed. */
mxArray *take_made(nma_array *made);

void set_number(mxArray *structure, const char *name, double value);

void set_text(mxArray *structure, const char *name, const char *text);

#endif
