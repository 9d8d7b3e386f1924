/* Shaped arrays, files and LDPC codes, as C meets them. Its argument is a 4 x 6 codebook file. Exits 1 on a failure. */
#include "expect.h"

#include <math.h>

enum { USERS = 6, RESOURCES = 4, BITS = 12, EDGES = 12, N = 648, K = 324 };

/* BPSK on two resources has the LLR 4 y / n0 from each. */
static void noise_for_each_resource_gives_the_closed_form(void)
{
    double bpsk[] = {1, 1, -1, -1}, one = 1, y[] = {1, 3}, n0[] = {2, 4}, llr[2] = {0};
    float prior = 30;
    const nma_detector *detector;
    EXPECT(nma_create_from_array(&(nma_array){bpsk, NMA_DOUBLE, 3, {1, 2, 2}}, "extrinsic=true", &detector) == NMA_OK);
    nma_arrays arrays = {
        .h = {&one, NMA_DOUBLE}, .y = {y, NMA_DOUBLE, 1, {2}}, .n0 = {n0, NMA_DOUBLE, 1, {2}},
        .prior_llr = {&prior, NMA_FLOAT}, .llr = {llr, NMA_DOUBLE},
    };
    EXPECT(nma_detect_arrays(detector, &arrays) == NMA_OK && fabs(llr[0] - (4 * 1 / 2. + 4 * 3 / 4.)) < 1e-3);

    size_t frames;
    int has_frame_axis;
    EXPECT(nma_frames_in(detector, &arrays.y, &frames, &has_frame_axis) == NMA_OK && frames == 1 && !has_frame_axis);

#define REFUSED_ARRAYS(change, words)                                             \
    do {                                                                          \
        nma_arrays changed = arrays;                                              \
        changed.change;                                                           \
        REFUSED(nma_detect_arrays(detector, &changed), NMA_BAD_ARGUMENT, words); \
    } while (0)
    REFUSED_ARRAYS(h.data = NULL, "h has no data");
    REFUSED_ARRAYS(y.data = NULL, "y has no data");
    REFUSED_ARRAYS(n0.data = NULL, "n0 has no data");
    REFUSED_ARRAYS(llr.data = NULL, "llr has no data");
    REFUSED_ARRAYS(y.axes = 6, "at most 5 axes");
    REFUSED_ARRAYS(y.type = (nma_type)9, "nma_type");
    REFUSED_ARRAYS(y.shape[0] = SIZE_MAX, "no memory holds");
    REFUSED_ARRAYS(n0.type = NMA_COMPLEX, "n0 must be real");
    REFUSED_ARRAYS(llr.type = NMA_INT32, "llr must be");
    REFUSED(nma_detect_arrays(detector, NULL), NMA_BAD_ARGUMENT, "arrays is NULL");
    nma_destroy(detector);
}

static void both_transmitters_agree(const char *path)
{
    uint8_t bits[BITS] = {0, 0, 0, 1, 1, 0, 1, 1, 0, 1, 1, 0}, again[BITS];
    int32_t symbols[USERS];
    nma_complex gains[EDGES], observations[RESOURCES];
    const nma_detector *model;
    nma_array codebook, y;
    EXPECT(nma_create_from_file(path, "axes=NMK", &model) == NMA_OK && model->users == USERS && !model->warning);
    EXPECT(nma_to_symbols(model, bits, BITS, symbols, USERS) == NMA_OK && !memcmp(symbols, (int32_t[]){0, 1, 2, 3, 1, 2}, sizeof symbols));
    EXPECT(nma_to_bits(model, symbols, USERS, again, BITS) == NMA_OK && !memcmp(bits, again, sizeof bits));
    for (int edge = 0; edge < EDGES; edge++)
        nma_set(&gains[edge], (float)edge, 1);
    memset(observations, 0, sizeof observations);
    EXPECT(nma_add_signal(model, symbols, USERS, gains, EDGES, observations, RESOURCES) == NMA_OK && nma_imag(observations) != 0);

    EXPECT(nma_load_codebook(path, NULL, &codebook) == NMA_OK && codebook.axes == 5 && codebook.shape[0] == USERS);
    nma_array sent = {symbols, NMA_INT32, 1, {USERS}}, h = {gains, NMA_COMPLEX, 1, {EDGES}};
    EXPECT(nma_transmit(&codebook, &sent, &h, NULL, &y) == NMA_OK && y.axes == 3 && !memcmp(y.data, observations, sizeof observations));

    nma_array stale = y;
    EXPECT(nma_free(&y) == NMA_OK && !y.data && nma_free(&y) == NMA_OK && nma_free(NULL) == NMA_OK);
    REFUSED(nma_free(&stale), NMA_BAD_ARGUMENT, "freed already");
    REFUSED(nma_free(&h), NMA_BAD_ARGUMENT, "did not make it");
    REFUSED(nma_transmit(&codebook, &h, &h, NULL, &y), NMA_BAD_ARGUMENT, "NMA_INT32");
    REFUSED(nma_to_symbols(model, bits, BITS - 1, symbols, USERS), NMA_BAD_ARGUMENT, "bits has 11");
    REFUSED(nma_load_codebook("none.mat", NULL, &y), NMA_BAD_ARGUMENT, "no such file");
    REFUSED(nma_load_codebook(NULL, NULL, &y), NMA_BAD_ARGUMENT, "path is NULL");
    REFUSED(nma_order_codebook(NULL, NULL, &y), NMA_BAD_ARGUMENT, "no data");
    nma_destroy(model);

    codebook.shape[0] = RESOURCES, codebook.shape[2] = USERS, codebook.order = NMA_FORTRAN_ORDER; /* Seen so, it is [N, M, K]. */
    EXPECT(nma_create_from_array(&codebook, NULL, &model) == NMA_OK && model->warning && strstr(model->warning, "transposed"));
    nma_destroy(model);
    nma_free(&codebook);
}

static void a_code_mends_erasures(void)
{
    static uint8_t bits[K], coded[N], decoded[K];
    static float llr[N];
    const nma_code *code, *copy;
    size_t failed = 1;
    EXPECT(nma_load_code("ldpc-648", "iterations=20", &code) == NMA_OK && code->length == N && code->information_bits == K);
    EXPECT(nma_create_code(&code->checks, "threads=2", &copy) == NMA_OK && nma_destroy_code(code) == NMA_OK);
    for (int bit = 0; bit < K; bit++)
        bits[bit] = bit % 3 == 0;
    EXPECT(nma_encode(copy, bits, K, coded, N) == NMA_OK);
    for (int bit = 0; bit < N; bit++)
        llr[bit] = bit % 5 ? 4 - 8.f * coded[bit] : 0;
    EXPECT(nma_decode(copy, llr, N, decoded, K, NULL, 0, &failed) == NMA_OK && !failed && !memcmp(bits, decoded, K));
    REFUSED(nma_decode(copy, llr, N, decoded, K - 1, NULL, 0, NULL), NMA_BAD_ARGUMENT, "bits has 323");
    EXPECT(nma_destroy_code(copy) == NMA_OK && nma_destroy_code(NULL) == NMA_OK);
    REFUSED(nma_encode(copy, bits, K, coded, N), NMA_BAD_ARGUMENT, "destroyed");
    REFUSED(nma_create_code(&(nma_checks){1, 3, (int32_t[]){1, 0}, 2}, NULL, &code), NMA_BAD_ARGUMENT, "a row below 1");
    REFUSED(nma_create_code(&(nma_checks){1, 3, (int32_t[]){0, 3}, 2}, NULL, &code), NMA_BAD_ARGUMENT, "from 0 to 2");
    REFUSED(nma_create_code(&(nma_checks){1, 3, (int32_t[]){0, 0}, 2, (int32_t[]){3}, 1}, NULL, &code), NMA_BAD_ARGUMENT, "sent needs");
}

int main(int argc, char **argv)
{
    EXPECT(argc == 2 && !strcmp(nma_version(), NMA_VERSION));
    noise_for_each_resource_gives_the_closed_form();
    both_transmitters_agree(argv[1]);
    a_code_mends_erasures();
    return has_failed;
}
