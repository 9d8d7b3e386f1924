/* The functions of nmadetect.h. Each hands its arguments to the engine. */
#include "nmadetect.h"
#include "engine.h"

#include <string.h>

/* Function in Exports.cs. */
enum function {
    CREATE, CREATE_SCHEME, CREATE_FROM_FILE, CREATE_FROM_ARRAY, DESTROY,
    DETECT, DETECT_ARRAYS, COUNT_FLOPS, COUNT_FLOPS_ARRAYS, FRAMES_IN,
    TO_SYMBOLS, TO_BITS, ADD_SIGNAL, TRANSMIT,
    LOAD_CODEBOOK, ORDER_CODEBOOK, SCHEME_CODEBOOK, FREE,
    LOAD_CODE, CREATE_CODE, DESTROY_CODE, ENCODE, DECODE
};

static THREAD_LOCAL char last_error[MESSAGE_BYTES];

static nma_status call(enum function function, const void *const arguments[])
{
    nma_status (*engine)(enum function, const void *const[], char *);
    const void *address = nma_engine(last_error);
    memcpy(&engine, &address, sizeof engine);
    return address ? engine(function, arguments, last_error) : NMA_NO_ENGINE;
}

#define CALL(function, ...) call(function, (const void *const[]){__VA_ARGS__})
#define LENGTH(length) (const void *)(uintptr_t)(length)

/* A result is empty unless its call succeeds. */
#define CLEARED(result) ((result) ? memset(result, 0, sizeof *(result)) : NULL)

const char *nma_last_error(void) { return last_error; }

const char *nma_version(void) { return NMA_VERSION; }

nma_status nma_create(const nma_complex *codebook, size_t codebook_length, const size_t shape[5], const char *options,
                      const nma_detector **detector)
{
    return CALL(CREATE, codebook, LENGTH(codebook_length), shape, options, CLEARED(detector));
}

nma_status nma_create_scheme(const char *scheme, const char *options, const nma_detector **detector)
{
    return CALL(CREATE_SCHEME, scheme, options, CLEARED(detector));
}

nma_status nma_create_from_file(const char *path, const char *options, const nma_detector **detector)
{
    return CALL(CREATE_FROM_FILE, path, options, CLEARED(detector));
}

nma_status nma_create_from_array(const nma_array *codebook, const char *options, const nma_detector **detector)
{
    return CALL(CREATE_FROM_ARRAY, codebook, options, CLEARED(detector));
}

nma_status nma_destroy(const nma_detector *detector) { return detector ? CALL(DESTROY, detector) : NMA_OK; }

nma_status nma_detect(const nma_detector *detector, const nma_batch *batch) { return CALL(DETECT, detector, batch); }

nma_status nma_detect_arrays(const nma_detector *detector, const nma_arrays *arrays) { return CALL(DETECT_ARRAYS, detector, arrays); }

nma_status nma_count_flops(const nma_detector *detector, const nma_batch *batch, nma_operations *operations)
{
    return CALL(COUNT_FLOPS, detector, batch, operations);
}

nma_status nma_count_flops_arrays(const nma_detector *detector, const nma_arrays *arrays, nma_operations *operations)
{
    return CALL(COUNT_FLOPS_ARRAYS, detector, arrays, operations);
}

nma_status nma_frames_in(const nma_detector *detector, const nma_array *y, size_t *frames, int *has_frame_axis)
{
    return CALL(FRAMES_IN, detector, y, frames, has_frame_axis);
}

nma_status nma_to_symbols(const nma_detector *model, const uint8_t *bits, size_t bits_length, int32_t *symbols, size_t symbols_length)
{
    return CALL(TO_SYMBOLS, model, bits, LENGTH(bits_length), symbols, LENGTH(symbols_length));
}

nma_status nma_to_bits(const nma_detector *model, const int32_t *symbols, size_t symbols_length, uint8_t *bits, size_t bits_length)
{
    return CALL(TO_BITS, model, symbols, LENGTH(symbols_length), bits, LENGTH(bits_length));
}

nma_status nma_add_signal(const nma_detector *model, const int32_t *symbols, size_t symbols_length, const nma_complex *gains,
                          size_t gains_length, nma_complex *observations, size_t observations_length)
{
    return CALL(ADD_SIGNAL, model, symbols, LENGTH(symbols_length), gains, LENGTH(gains_length), observations, LENGTH(observations_length));
}

nma_status nma_transmit(const nma_array *codebook, const nma_array *symbols, const nma_array *h, const char *options, nma_array *y)
{
    return CALL(TRANSMIT, codebook, symbols, h, options, CLEARED(y));
}

nma_status nma_load_codebook(const char *path, const char *options, nma_array *codebook)
{
    return CALL(LOAD_CODEBOOK, path, options, CLEARED(codebook));
}

nma_status nma_order_codebook(const nma_array *stored, const char *options, nma_array *codebook)
{
    nma_array copy = stored ? *stored : (nma_array){0}; /* The result may take its place. */
    return CALL(ORDER_CODEBOOK, &copy, options, CLEARED(codebook));
}

nma_status nma_scheme_codebook(const char *scheme, const char *options, nma_array *codebook)
{
    return CALL(SCHEME_CODEBOOK, scheme, options, CLEARED(codebook));
}

nma_status nma_free(nma_array *made) { return made && made->data ? CALL(FREE, made) : NMA_OK; }

nma_status nma_load_code(const char *name, const char *options, const nma_code **code)
{
    return CALL(LOAD_CODE, name, options, CLEARED(code));
}

nma_status nma_create_code(const nma_checks *checks, const char *options, const nma_code **code)
{
    return CALL(CREATE_CODE, checks, options, CLEARED(code));
}

nma_status nma_destroy_code(const nma_code *code) { return code ? CALL(DESTROY_CODE, code) : NMA_OK; }

nma_status nma_encode(const nma_code *code, const uint8_t *bits, size_t bits_length, uint8_t *coded, size_t coded_length)
{
    return CALL(ENCODE, code, bits, LENGTH(bits_length), coded, LENGTH(coded_length));
}

nma_status nma_decode(const nma_code *code, const float *llr, size_t llr_length, uint8_t *bits, size_t bits_length, float *extrinsic,
                      size_t extrinsic_length, size_t *failed)
{
    return CALL(DECODE, code, llr, LENGTH(llr_length), bits, LENGTH(bits_length), extrinsic, LENGTH(extrinsic_length), failed);
}
