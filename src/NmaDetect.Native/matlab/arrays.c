#include "arrays.h"

#if !MX_HAS_INTERLEAVED_COMPLEX
#error "Build with -R2018a."
#endif

enum { MOST_AXES = 5 };

void check(nma_status status)
{
    const char *id = status == NMA_BAD_ARGUMENT ? "nmadetect:badArgument"
                     : status == NMA_UNSUPPORTED ? "nmadetect:unsupported" : "nmadetect:failed";
    if (status == NMA_DOUBTFUL)
        mexWarnMsgIdAndTxt("nmadetect:doubtfulShape", "%s", nma_last_error());
    else if (status != NMA_OK)
        mexErrMsgIdAndTxt(id, "%s", nma_last_error());
}

mxArray *call_matlab(const char *function, const mxArray *first, const mxArray *second)
{
    mxArray *result, *arguments[] = {(mxArray *)first, (mxArray *)second};
    mexCallMATLAB(1, &result, second ? 2 : 1, arguments, function);
    return result;
}

/* Octave stores only the diagonal of a matrix such as 1i * eye(4). Asked for its data, Octave 7 expands it into half the room that
 * it needs. A MEX function cannot tell such a matrix from a full one. */
static int may_be_complex_diagonal(const mxArray *array)
{
#ifdef HAVE_OCTAVE
    return mxIsComplex(array) && mxGetNumberOfDimensions(array) == 2 && mxGetNumberOfElements(array) > 1;
#else
    (void)array;
    return 0;
#endif
}

nma_array view_of(const mxArray *array, const char *name)
{
    if (!mxIsDouble(array) && !mxIsSingle(array) && (!mxIsInt32(array) || mxIsComplex(array))) {
        if (!mxIsNumeric(array) && !mxIsLogical(array))
            fail("%s must be a full array or a sparse one, of numbers, and not of class %s.", name, mxGetClassName(array));
        array = call_matlab("double", array, NULL);
    }
    if (mxIsSparse(array) || may_be_complex_diagonal(array))
        array = call_matlab("full", array, NULL);

    nma_array view = {0};
    size_t axes = (size_t)mxGetNumberOfDimensions(array);
    if (axes > MOST_AXES)
        fail("%s has %d dimensions, but no array has more than %d.", name, (int)axes, MOST_AXES);

    const mwSize *lengths = mxGetDimensions(array);
    for (size_t axis = 0; axis < MOST_AXES; axis++) {
        view.shape[axis] = axis < axes ? (size_t)lengths[axis] : 1;
        view.axes = view.shape[axis] != 1 ? axis + 1 : view.axes;
    }
    int is_complex = mxIsComplex(array);
    view.type = mxIsDouble(array) ? (is_complex ? NMA_DOUBLE_COMPLEX : NMA_DOUBLE)
                : mxIsSingle(array) ? (is_complex ? NMA_COMPLEX : NMA_FLOAT) : NMA_INT32;
    view.order = NMA_MATLAB_ORDER;
    view.data = mxGetData(array);
    return view;
}

static size_t length_of(const nma_array *view)
{
    size_t length = 1;
    for (size_t axis = 0; axis < view->axes; axis++)
        length *= view->shape[axis];
    return length;
}

size_t bytes_of(const nma_array *view)
{
    return length_of(view) * (view->type == NMA_DOUBLE_COMPLEX ? 16 : view->type == NMA_DOUBLE || view->type == NMA_COMPLEX ? 8 : 4);
}

mxArray *make_output(size_t axes, const size_t *shape, nma_array *view)
{
    mwSize lengths[MOST_AXES] = {1, 1};
    for (size_t axis = 0; axis < axes; axis++)
        lengths[axis] = (mwSize)(view->shape[axis] = shape[axis]);

    mxArray *array = mxCreateNumericArray((mwSize)(axes < 2 ? 2 : axes), lengths, mxDOUBLE_CLASS, mxREAL);
    view->data = mxGetData(array);
    view->type = NMA_DOUBLE;
    view->axes = axes;
    view->order = NMA_MATLAB_ORDER;
    return array;
}

/* The real or the imaginary parts, first index fastest. */
static mxArray *part_of(const nma_array *made, size_t part)
{
    nma_array view;
    mxArray *array = make_output(made->axes, made->shape, &view);
    size_t rows = made->shape[0], columns = rows ? length_of(made) / rows : 0;
    for (size_t column = 0; column < columns; column++) {
        size_t reversed = 0, rest = column;
        for (size_t axis = made->axes - 1; axis > 0; rest /= made->shape[axis--])
            reversed = reversed * made->shape[axis] + rest % made->shape[axis];
        for (size_t row = 0; row < rows; row++)
            ((double *)view.data)[reversed * rows + row] = ((const float *)made->data)[2 * (row * columns + column) + part];
    }
    return array;
}

/* complex() joins the parts, because Octave 7 allocates only half the room when asked for an interleaved complex array. */
mxArray *take_made(nma_array *made)
{
    mxArray *real = part_of(made, 0), *imaginary = part_of(made, 1);
    nma_free(made);
    return call_matlab("complex", real, imaginary);
}

void set_number(mxArray *structure, const char *name, double value)
{
    mxSetFieldByNumber(structure, 0, mxAddField(structure, name), mxCreateDoubleScalar(value));
}

void set_text(mxArray *structure, const char *name, const char *text)
{
    mxSetFieldByNumber(structure, 0, mxAddField(structure, name), mxCreateString(text));
}
