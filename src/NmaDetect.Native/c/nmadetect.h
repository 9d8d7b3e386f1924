/* NmaDetect: multiuser detection for sparse-code NOMA. For C99 and C++11, on Linux, Windows and macOS. MIT licence.
 *
 * On resource n the receiver sees Y[n] = sum over users k of H[k, n] C[k, m_k, n] + W[n]. There are K users, N resources,
 * M = 2^b codewords, T transmit antennas, R receive antennas and Z slots; a call takes F frames. In a plain array the last
 * index runs fastest, and every length counts elements, not bytes. A bit is a byte of 0 or 1, and a symbol is the number of a
 * codeword, which carries its bits most significant first. An LLR is ln P(bit 0) / P(bit 1). Text and paths are UTF-8.
 *
 * Options are NULL or key=value words with the names of the command line, such as "detector=mpa rx=2 threads=4".
 * Use one detector or code per thread. No function keeps a pointer that it is given. */
#ifndef NMADETECT_H
#define NMADETECT_H

#include <stddef.h>
#include <stdint.h>

#define NMA_VERSION "1.1.0"

#if defined _WIN32 && defined NMA_BUILD
#define NMA_API __declspec(dllexport)
#else
#define NMA_API
#endif

/* Two floats, the real part first. MSVC has no float _Complex, so portable code uses nma_real, nma_imag and nma_set. */
#ifdef __cplusplus
#include <complex>
typedef std::complex<float> nma_complex;
extern "C" {
#elif defined _MSC_VER || defined __STDC_NO_COMPLEX__ || defined NMA_COMPLEX_STRUCT
typedef struct nma_complex { float real, imag; } nma_complex;
#else
typedef float _Complex nma_complex;
#endif

static inline float nma_real(const nma_complex *value) { return ((const float *)value)[0]; }

static inline float nma_imag(const nma_complex *value) { return ((const float *)value)[1]; }

static inline void nma_set(nma_complex *value, float real, float imag)
{
    ((float *)value)[0] = real;
    ((float *)value)[1] = imag;
}

typedef enum nma_status {
    NMA_OK = 0,
    NMA_BAD_ARGUMENT = 1,  /* a null pointer, a wrong length or shape, an unknown option, a value that is not finite, a bad file */
    NMA_UNSUPPORTED = 2,   /* past a limit, or the codebook lacks structure that the detector needs */
    NMA_BUSY = 3,          /* another thread is using this detector or code */
    NMA_OUT_OF_MEMORY = 4,
    NMA_NO_ENGINE = 5,     /* the engine beside the library could not be started */
    NMA_INTERNAL = 6,
    NMA_DOUBTFUL = 7       /* only from nma_detect_arrays: it was carried out, but nma_last_error names another meaning of a shape */
} nma_status;

/* The cause of the calling thread's last failure. Never NULL; the thread's next failure overwrites it. */
NMA_API const char *nma_last_error(void);

/* The NMA_VERSION that the library was built with. */
NMA_API const char *nma_version(void);

/* ---- Detectors, on plain arrays ---- */

/* A detector and its model. The library owns it, so later versions can add fields at the end. */
typedef struct nma_detector {
    size_t users, codewords, resources, transmit_antennas, slots; /* K, M, N, T, Z */
    size_t receive_antennas, bits_per_codeword, edges, iterations;
    size_t gains_per_frame, observations_per_frame, bits_per_frame;
    const int32_t *edge_user, *edge_resource; /* [edges]: user by user, and within a user by rising resource */
    const nma_complex *codebook;              /* [edges, M, T, Z] */
    const char *method;                       /* how it works on this model; for `auto`, what was chosen */
    const char *warning;                      /* why results may be far from optimal, a transposed codebook included; or NULL */
    const char *vectors;                      /* "avx512", "avx2" or "baseline" */
    size_t threads;
} nma_detector;

/* The arrays of one call. Start from all zeros: NULL with length 0 leaves an optional array out. */
typedef struct nma_batch {
    const nma_complex *gains;        size_t gains_length;        /* H: [F, edges, R, T] */
    const nma_complex *observations; size_t observations_length; /* Y: [F, N, R, Z]; its length gives F */
    const float *n0;                 size_t n0_length;           /* noise variance per complex sample: [1] or [F] */
    const float *prior_llr;          size_t prior_llr_length;    /* optional: [F, K, b] */
    float *llr;                      size_t llr_length;          /* out: [F, K, b]; a posteriori, unless "extrinsic=true" */
    int32_t *symbols;                size_t symbols_length;      /* optional out: the most probable codewords, [F, K] */
    float *posteriors;               size_t posteriors_length;   /* optional out: codeword probabilities, [F, K, M] */
    int32_t *history;                size_t history_length;      /* optional out: symbols after each iteration, [F, iterations, K] */
} nma_batch;

/* Real operations, summed over the frames of a call. As in the papers, flops leaves out exponentials and comparisons. */
typedef struct nma_operations {
    int64_t flops, setup_flops, iteration_flops, output_flops;
    int64_t additions, multiplications, divisions, exps_and_logs, comparisons;
} nma_operations;

/* Creates a detector for a codebook of shape {K, M, N, T, Z}, whose pattern of zeros is the graph. On failure *detector is NULL. */
NMA_API nma_status nma_create(const nma_complex *codebook, size_t codebook_length, const size_t shape[5], const char *options,
                              const nma_detector **detector);

/* Creates a detector for a named uplink scheme, such as "scma" or "stc-gsm". The options may also size the scheme. */
NMA_API nma_status nma_create_scheme(const char *scheme, const char *options, const nma_detector **detector);

/* Creates a detector for the codebook in a file. The options may also be those of nma_load_codebook. */
NMA_API nma_status nma_create_from_file(const char *path, const char *options, const nma_detector **detector);

/* Detects a batch; on one thread, without allocating. A refused batch leaves the outputs as they were. */
NMA_API nma_status nma_detect(const nma_detector *detector, const nma_batch *batch);

/* Detects a batch one float at a time, counting every operation. It is slow, and ignores the batch's outputs. */
NMA_API nma_status nma_count_flops(const nma_detector *detector, const nma_batch *batch, nma_operations *operations);

/* Turns bits [F, K, b] into symbols [F, K], and back. */
NMA_API nma_status nma_to_symbols(const nma_detector *model, const uint8_t *bits, size_t bits_length, int32_t *symbols,
                                  size_t symbols_length);
NMA_API nma_status nma_to_bits(const nma_detector *model, const int32_t *symbols, size_t symbols_length, uint8_t *bits,
                               size_t bits_length);

/* Sends symbols [F, K] through gains [F, edges, R, T], and adds what arrives to the observations [F, N, R, Z]. Fill those with
 * noise first, or with zeros. */
NMA_API nma_status nma_add_signal(const nma_detector *model, const int32_t *symbols, size_t symbols_length, const nma_complex *gains,
                                  size_t gains_length, nma_complex *observations, size_t observations_length);

/* Frees a detector. NULL is allowed. */
NMA_API nma_status nma_destroy(const nma_detector *detector);

/* ---- Arrays that carry their shape, as in Python and MATLAB. docs/embedding.md lists the shapes that each may have. ---- */

typedef enum nma_type { NMA_FLOAT, NMA_COMPLEX, NMA_DOUBLE, NMA_DOUBLE_COMPLEX, NMA_INT32 } nma_type;

/* In NMA_C_ORDER the last index runs fastest, and in the others the first. NMA_MATLAB_ORDER also words messages as MATLAB does,
 * and never has gains per edge. */
typedef enum nma_order { NMA_C_ORDER, NMA_FORTRAN_ORDER, NMA_MATLAB_ORDER } nma_order;

/* With no axes it is one number, and all zeros leaves it out: {&one, NMA_FLOAT} is h = 1, {y, NMA_COMPLEX, 2, {F, N}} a y. */
typedef struct nma_array {
    void *data;
    nma_type type;
    size_t axes, shape[5];
    nma_order order;
} nma_array;

/* The arrays of nma_batch. Here n0 may also be [F, N] or [F, N, R], and h may serve all frames or all users. */
typedef struct nma_arrays {
    nma_array h, y, n0, prior_llr;
    nma_array llr, symbols, posteriors, history;
    int may_spoil_outputs; /* lets a refused call leave them half written, which saves a pass over the inputs */
} nma_arrays;

/* As nma_create, nma_detect and nma_count_flops. */
NMA_API nma_status nma_create_from_array(const nma_array *codebook, const char *options, const nma_detector **detector);
NMA_API nma_status nma_detect_arrays(const nma_detector *detector, const nma_arrays *arrays);
NMA_API nma_status nma_count_flops_arrays(const nma_detector *detector, const nma_arrays *arrays, nma_operations *operations);

/* Reads F off the shape of y, and whether y has an axis of frames or is one frame without it. The outputs of a call follow y. */
NMA_API nma_status nma_frames_in(const nma_detector *detector, const nma_array *y, size_t *frames, int *has_frame_axis);

/* These make a new array of NMA_COMPLEX in C order, for nma_free to release. A codebook is [K, M, N, T, Z].
 * nma_load_codebook reads a file, and nma_order_codebook an array, with the axes worked out as the command line does; their
 * options are variable, axes and lsb-first. nma_transmit gives y without noise; its option is rx, where h leaves R open. */
NMA_API nma_status nma_load_codebook(const char *path, const char *options, nma_array *codebook);
NMA_API nma_status nma_order_codebook(const nma_array *stored, const char *options, nma_array *codebook);
NMA_API nma_status nma_scheme_codebook(const char *scheme, const char *options, nma_array *codebook);
NMA_API nma_status nma_transmit(const nma_array *codebook, const nma_array *symbols, const nma_array *h, const char *options,
                                nma_array *y);
NMA_API nma_status nma_free(nma_array *made);

/* ---- LDPC codes, whose options are iterations and threads ---- */

/* A parity-check matrix. Everything is counted from 0. */
typedef struct nma_checks {
    size_t rows, columns;
    const int32_t *ones; size_t ones_length; /* [ones, 2]: the row and the column of each one */
    const int32_t *sent; size_t sent_length; /* optional: the columns that are not punctured, rising */
} nma_checks;

/* A code with its encoder and decoder. The library owns it. */
typedef struct nma_code {
    size_t length, information_bits; /* n and k */
    size_t iterations, threads;
    nma_checks checks;
} nma_code;

/* The name is "ldpc-648", "ldpc-1296", "ldpc-1944" (IEEE 802.11n, rate 1/2) or a code file's path. For a file that is a base
 * matrix of shifts, the further option lifting gives the side of its blocks. On failure *code is NULL. */
NMA_API nma_status nma_load_code(const char *name, const char *options, const nma_code **code);
NMA_API nma_status nma_create_code(const nma_checks *checks, const char *options, const nma_code **code);

/* Encodes bits [blocks, k] into coded [blocks, n]. */
NMA_API nma_status nma_encode(const nma_code *code, const uint8_t *bits, size_t bits_length, uint8_t *coded, size_t coded_length);

/* Decodes llr [blocks, n] into bits [blocks, k]. Optional: extrinsic [blocks, n], which is the detector's next prior, and the
 * number of blocks that still fail a check. */
NMA_API nma_status nma_decode(const nma_code *code, const float *llr, size_t llr_length, uint8_t *bits, size_t bits_length,
                              float *extrinsic, size_t extrinsic_length, size_t *failed);

/* Frees a code. NULL is allowed. */
NMA_API nma_status nma_destroy_code(const nma_code *code);

#ifdef __cplusplus
}
#endif
#endif
