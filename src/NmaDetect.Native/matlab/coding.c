/* LDPC codes. The .m files turn the blocks into columns of the right class, which is the library's layout. */
#include "arrays.h"
#include "commands.h"
#include "kept.h"
#include "options.h"

#include <string.h>

enum { MATRIX, SENT, BLOCKS, FIRST_OPTION };

static void destroy_code(const void *code) { nma_destroy_code(code); }

static const nma_code *code_for(int count, const mxArray *arguments[])
{
    const mxArray *matrix = arguments[MATRIX], *sent = arguments[SENT];
    if (!mxIsSparse(matrix) || !mxIsLogical(matrix) || !mxIsInt32(sent) || mxIsComplex(sent))
        fail("code must come from nmadetect_ldpc.");

    nma_checks checks = {.rows = (size_t)mxGetM(matrix), .columns = (size_t)mxGetN(matrix)};
    const mwIndex *first_one = mxGetJc(matrix), *row_of_one = mxGetIr(matrix);
    int32_t *ones = mxCalloc(2 * (size_t)first_one[checks.columns] + 1, sizeof *ones);
    for (size_t column = 0; column < checks.columns; column++) {
        for (mwIndex one = first_one[column]; one < first_one[column + 1]; one++) {
            ones[checks.ones_length++] = (int32_t)row_of_one[one];
            ones[checks.ones_length++] = (int32_t)column;
        }
    }
    checks.ones = ones;
    checks.sent_length = (size_t)mxGetNumberOfElements(sent);
    checks.sent = checks.sent_length ? mxGetData(sent) : NULL;

    options settings;
    read_options(count - FIRST_OPTION, arguments + FIRST_OPTION, &settings, NULL);
    size_t size[] = {checks.rows, checks.columns};
    key name = {{
        {settings.text, strlen(settings.text)},
        {size, sizeof size},
        {checks.ones, checks.ones_length * sizeof *ones},
        {checks.sent, checks.sent_length * sizeof *ones},
    }};
    const nma_code *code = find_kept(&name, destroy_code);
    if (!code) {
        check(nma_create_code(&checks, settings.text, &code));
        keep(&name, code, destroy_code);
    }
    return code;
}

static size_t blocks_in(const mxArray *array, mxClassID wanted, const char *name, const char *letter, size_t length)
{
    if (mxGetClassID(array) != wanted || mxIsComplex(array) || mxIsSparse(array))
        fail("%s must be real.", name);
    if ((size_t)mxGetM(array) != length)
        fail("%s has %.0f columns, but each row must be one block: %s = %d.", name, (double)mxGetM(array), letter, (int)length);
    return (size_t)mxGetN(array);
}

static mxArray *make_numbers(const int32_t *numbers, size_t rows, size_t length)
{
    mxArray *array = mxCreateNumericMatrix((mwSize)rows, (mwSize)(length / rows), mxINT32_CLASS, mxREAL);
    if (length)
        memcpy(mxGetData(array), numbers, length * sizeof *numbers);
    return array;
}

/* Gives the size, the ones and the sent columns of a named code. */
void load_code(int result_count, mxArray *results[], int count, const mxArray *arguments[])
{
    if (result_count != 3)
        fail("Call nmadetect_ldpc.");

    options settings;
    const nma_code *code;
    read_options(count - 1, arguments + 1, &settings, NULL);
    check(nma_load_code(path_of(arguments[0]), settings.text, &code));
    results[0] = make_numbers((const int32_t[]){(int32_t)code->checks.rows, (int32_t)code->checks.columns}, 1, 2);
    results[1] = make_numbers(code->checks.ones, 2, code->checks.ones_length);
    results[2] = make_numbers(code->checks.sent, 1, code->checks.sent_length);
    nma_destroy_code(code);
}

void information_bits(int result_count, mxArray *results[], int count, const mxArray *arguments[])
{
    (void)result_count;
    results[0] = mxCreateDoubleScalar((double)code_for(count, arguments)->information_bits);
}

void encode(int result_count, mxArray *results[], int count, const mxArray *arguments[])
{
    (void)result_count;
    const nma_code *code = code_for(count, arguments);
    size_t n = code->length, k = code->information_bits, blocks = blocks_in(arguments[BLOCKS], mxUINT8_CLASS, "bits", "k", k);
    results[0] = mxCreateNumericMatrix((mwSize)n, (mwSize)blocks, mxUINT8_CLASS, mxREAL);
    check(nma_encode(code, mxGetData(arguments[BLOCKS]), blocks * k, mxGetData(results[0]), blocks * n));
}

void decode(int result_count, mxArray *results[], int count, const mxArray *arguments[])
{
    if (result_count != 3)
        fail("Call nmadetect_decode.");

    const nma_code *code = code_for(count, arguments);
    size_t n = code->length, k = code->information_bits, blocks = blocks_in(arguments[BLOCKS], mxSINGLE_CLASS, "llr", "n", n), failed;
    results[0] = mxCreateNumericMatrix((mwSize)k, (mwSize)blocks, mxUINT8_CLASS, mxREAL);
    results[1] = mxCreateNumericMatrix((mwSize)n, (mwSize)blocks, mxSINGLE_CLASS, mxREAL);
    float *extrinsic = blocks ? mxGetData(results[1]) : NULL;
    check(nma_decode(code, mxGetData(arguments[BLOCKS]), blocks * n, mxGetData(results[0]), blocks * k, extrinsic, blocks * n, &failed));
    results[2] = mxCreateDoubleScalar((double)failed);
}
