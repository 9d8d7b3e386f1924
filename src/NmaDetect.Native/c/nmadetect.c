/* The functions of nmadetect.h. */
#include "nmadetect.h"
#include "engine.h"

/* Exports.cs: each takes the arguments of its public function, then room for the message of a failure. */
typedef struct functions {
    nma_status (*create)(const nma_complex *, size_t, const size_t *, const char *, const nma_detector **, char *);
    nma_status (*create_scheme)(const char *, const char *, const nma_detector **, char *);
    nma_status (*detect)(const nma_detector *, const nma_batch *, char *);
    nma_status (*count_flops)(const nma_detector *, const nma_batch *, nma_operations *, char *);
    nma_status (*destroy)(const nma_detector *, char *);
} functions;

static THREAD_LOCAL char last_error[MESSAGE_BYTES];

nma_status nma_create(const nma_complex *codebook, size_t codebook_length, const size_t shape[5], const char *options,
                      const nma_detector **detector)
{
    if (detector)
        *detector = NULL;
    const functions *engine = nma_engine(last_error);
    return engine ? engine->create(codebook, codebook_length, shape, options, detector, last_error) : NMA_NO_ENGINE;
}

nma_status nma_create_scheme(const char *scheme, const char *options, const nma_detector **detector)
{
    if (detector)
        *detector = NULL;
    const functions *engine = nma_engine(last_error);
    return engine ? engine->create_scheme(scheme, options, detector, last_error) : NMA_NO_ENGINE;
}

nma_status nma_detect(const nma_detector *detector, const nma_batch *batch)
{
    const functions *engine = nma_engine(last_error);
    return engine ? engine->detect(detector, batch, last_error) : NMA_NO_ENGINE;
}

nma_status nma_count_flops(const nma_detector *detector, const nma_batch *batch, nma_operations *operations)
{
    const functions *engine = nma_engine(last_error);
    return engine ? engine->count_flops(detector, batch, operations, last_error) : NMA_NO_ENGINE;
}

nma_status nma_destroy(const nma_detector *detector)
{
    if (!detector)
        return NMA_OK;
    const functions *engine = nma_engine(last_error);
    return engine ? engine->destroy(detector, last_error) : NMA_NO_ENGINE;
}

const char *nma_last_error(void) { return last_error; }
