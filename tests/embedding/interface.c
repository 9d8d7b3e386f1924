/* The C interface as a caller meets it: results, every kind of refusal, and threads. Exits 1 on a failure. */
#include "expect.h"

#include <complex.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>

enum { FRAMES = 257, USERS = 6, CODEWORDS = 4, RESOURCES = 4, EDGES = 12, BITS = 12, ITERATIONS = 6, THREADS = 4 };

static nma_complex gains[FRAMES * EDGES], observations[FRAMES * RESOURCES];
static int32_t sent[FRAMES * USERS];
static float n0 = 1e-4f, expected_llr[FRAMES * BITS];

/* Detects a good batch after one change to it. */
#define REFUSED_BATCH(change, words)                                    \
    do {                                                                \
        nma_batch batch = batch_into(llr);                              \
        batch.change;                                                   \
        REFUSED(nma_detect(detector, &batch), NMA_BAD_ARGUMENT, words); \
    } while (0)

static const nma_detector *create_scma(void)
{
    const nma_detector *detector;
    EXPECT(nma_create_scheme("scma", "detector=mpa", &detector) == NMA_OK);
    return detector;
}

static nma_batch batch_into(float *llr)
{
    return (nma_batch){
        .gains = gains, .gains_length = FRAMES * EDGES,
        .observations = observations, .observations_length = FRAMES * RESOURCES,
        .n0 = &n0, .n0_length = 1,
        .llr = llr, .llr_length = FRAMES * BITS,
    };
}

static void make_noiseless_frames(const nma_detector *model)
{
    for (int frame = 0; frame < FRAMES; frame++) {
        for (int edge = 0; edge < EDGES; edge++) {
            int user = model->edge_user[edge], codeword = sent[frame * USERS + user] = (frame * 37 >> 2 * user) & 3;
            nma_complex gain = gains[frame * EDGES + edge] = cexpf(I * (float)(edge * edge + frame));
            observations[frame * RESOURCES + model->edge_resource[edge]] += gain * model->codebook[edge * CODEWORDS + codeword];
        }
    }
}

static void every_output_tells_what_was_sent(const nma_detector *detector)
{
    static int32_t symbols[FRAMES * USERS], history[FRAMES][ITERATIONS][USERS];
    static float posteriors[FRAMES * USERS * CODEWORDS];
    nma_batch batch = batch_into(expected_llr);
    batch.symbols = symbols, batch.symbols_length = FRAMES * USERS;
    batch.posteriors = posteriors, batch.posteriors_length = FRAMES * USERS * CODEWORDS;
    batch.history = **history, batch.history_length = FRAMES * ITERATIONS * USERS;
    EXPECT(nma_detect(detector, &batch) == NMA_OK);
    int right = 0;
    for (int i = 0; i < FRAMES * USERS; i++)
        right += symbols[i] == sent[i] && history[i / USERS][ITERATIONS - 1][i % USERS] == sent[i]
                 && posteriors[i * CODEWORDS + sent[i]] > 0.9f && 2 * (expected_llr[2 * i] < 0) + (expected_llr[2 * i + 1] < 0) == sent[i];
    EXPECT(right == FRAMES * USERS);
}

static void counts_add_up(const nma_detector *detector)
{
    nma_batch batch = batch_into(NULL);
    nma_operations counts;
    EXPECT(nma_count_flops(detector, &batch, &counts) == NMA_OK);
    EXPECT(counts.iteration_flops > FRAMES * ITERATIONS * RESOURCES && counts.setup_flops > 0 && counts.exps_and_logs > 0);
    EXPECT(counts.flops == counts.setup_flops + counts.iteration_flops + counts.output_flops);
    EXPECT(counts.flops == counts.additions + counts.multiplications + counts.divisions);
    REFUSED(nma_count_flops(detector, &batch, NULL), NMA_BAD_ARGUMENT, "operations is NULL");
    REFUSED(nma_count_flops(detector, NULL, &counts), NMA_BAD_ARGUMENT, "batch is NULL");
    REFUSED(nma_count_flops(NULL, &batch, &counts), NMA_BAD_ARGUMENT, "detector is NULL");
}

static void bad_batches_are_refused_and_write_nothing(const nma_detector *detector)
{
    static float llr[FRAMES * BITS], zeros[FRAMES * BITS], not_a_number = NAN;
    REFUSED_BATCH(gains = NULL, "gains is NULL");
    REFUSED_BATCH(observations = NULL, "observations is NULL");
    REFUSED_BATCH(n0 = NULL, "n0 is NULL");
    REFUSED_BATCH(llr = NULL, "llr is NULL");
    REFUSED_BATCH(symbols_length = 1, "symbols is NULL");
    REFUSED_BATCH(prior_llr = zeros, "prior_llr_length is 0");
    REFUSED_BATCH(gains_length--, "gains has");
    REFUSED_BATCH(observations_length--, "observations has");
    REFUSED_BATCH(llr_length--, "llr has");
    REFUSED_BATCH(n0_length = 0, "n0 has");
    REFUSED_BATCH(gains_length = SIZE_MAX, "gains_length");
    REFUSED_BATCH(gains_length += (size_t)1 << 32, "gains_length");
    REFUSED_BATCH(n0 = zeros, detector->threads == 1 ? "n0[0]" : "n0 holds 0");
    REFUSED_BATCH(n0 = &not_a_number, detector->threads == 1 ? "n0[0]" : "n0 holds NaN");
    REFUSED_BATCH(prior_llr = llr; batch.prior_llr_length = FRAMES * BITS, "prior_llr overlaps");
    REFUSED(nma_detect(detector, NULL), NMA_BAD_ARGUMENT, "batch is NULL");
    EXPECT(memcmp(llr, zeros, sizeof llr) == 0);
}

static void threads_change_nothing(void)
{
    static float llr[FRAMES * BITS];
    const nma_detector *detector;
    EXPECT(nma_create_scheme("scma", "detector=mpa threads=3", &detector) == NMA_OK && detector->threads == 3);
    nma_batch batch = batch_into(llr);
    EXPECT(nma_detect(detector, &batch) == NMA_OK && memcmp(llr, expected_llr, sizeof llr) == 0);
    every_output_tells_what_was_sent(detector);
    bad_batches_are_refused_and_write_nothing(detector);
    nma_destroy(detector);
}

static void bad_models_are_refused(void)
{
    const nma_complex bpsk[2] = {1, -1};
    const size_t shape[5] = {1, 2, 1, 1, 1};
    const nma_detector *detector;
    EXPECT(nma_create(bpsk, 2, shape, NULL, &detector) == NMA_OK && detector->bits_per_frame == 1 && nma_destroy(detector) == NMA_OK);
    REFUSED(nma_create(NULL, 2, shape, NULL, &detector), NMA_BAD_ARGUMENT, "codebook is NULL");
    EXPECT(detector == NULL);
    REFUSED(nma_create(bpsk, 2, NULL, NULL, &detector), NMA_BAD_ARGUMENT, "shape is NULL");
    REFUSED(nma_create(bpsk, 2, shape, NULL, NULL), NMA_BAD_ARGUMENT, "detector is NULL");
    REFUSED(nma_create(bpsk, 1, shape, NULL, &detector), NMA_BAD_ARGUMENT, "codebook has 1");
    REFUSED(nma_create(bpsk, 2, (size_t[]){((size_t)1 << 32) + 1, 2, 1, 1, 1}, NULL, &detector), NMA_BAD_ARGUMENT, "shape[0]");
    REFUSED(nma_create(bpsk, 2, (size_t[]){1, 2, 1, 0, 1}, NULL, &detector), NMA_BAD_ARGUMENT, "at least 1");
    REFUSED(nma_create(bpsk, 2, shape, "users=6", &detector), NMA_BAD_ARGUMENT, "no option 'users'");
    REFUSED(nma_create_scheme(NULL, NULL, &detector), NMA_BAD_ARGUMENT, "scheme is NULL");
    REFUSED(nma_create_scheme("scma", NULL, NULL), NMA_BAD_ARGUMENT, "detector is NULL");
    REFUSED(nma_create_scheme("cdma", NULL, &detector), NMA_BAD_ARGUMENT, "stc-gsm");
    REFUSED(nma_create_scheme("scma", "detector=map2", &detector), NMA_BAD_ARGUMENT, "maxlog");
    REFUSED(nma_create_scheme("scma", "iterations", &detector), NMA_BAD_ARGUMENT, "key=value");
    REFUSED(nma_create_scheme("scma", "iterations=2.5", &detector), NMA_BAD_ARGUMENT, "whole number");
    REFUSED(nma_create_scheme("scma", "iterations=1,000", &detector), NMA_BAD_ARGUMENT, "whole number");
    REFUSED(nma_create_scheme("scma", "rx=1 RX=2", &detector), NMA_BAD_ARGUMENT, "twice");
    REFUSED(nma_create_scheme("scma", "rx=0", &detector), NMA_BAD_ARGUMENT, "rx must");
    REFUSED(nma_create_scheme("scma", "damping=nan", &detector), NMA_BAD_ARGUMENT, "damping must");
    REFUSED(nma_create_scheme("sm", "detector=eamp-ep refresh-period=0", &detector), NMA_BAD_ARGUMENT, "refresh-period must");
    REFUSED(nma_create_scheme("scma", "early-stop=maybe", &detector), NMA_BAD_ARGUMENT, "true or false");
    REFUSED(nma_create_scheme("scma", "detector=amp", &detector), NMA_UNSUPPORTED, "amp");
    REFUSED(nma_create_scheme("sm", "users=1000000", &detector), NMA_UNSUPPORTED, "limit");
    REFUSED(nma_create_scheme("sm", "detector=ml", &detector), NMA_UNSUPPORTED, "limit");

    char long_name[5000] = "";
    memset(long_name, 0xff, sizeof long_name - 1);
    EXPECT(nma_create_scheme(long_name, NULL, &detector) == NMA_BAD_ARGUMENT && strlen(nma_last_error()) < 1024);
}

static void destroyed_detectors_are_refused(void)
{
    const nma_detector *detector = create_scma();
    nma_batch batch = batch_into(expected_llr);
    EXPECT(nma_destroy(detector) == NMA_OK && nma_destroy(NULL) == NMA_OK);
    REFUSED(nma_destroy(detector), NMA_BAD_ARGUMENT, "destroyed");
    REFUSED(nma_detect(detector, &batch), NMA_BAD_ARGUMENT, "destroyed");
    REFUSED(nma_detect(NULL, &batch), NMA_BAD_ARGUMENT, "detector is NULL");
}

/* Each thread builds detectors of its own, which keeps the collector busy, and also competes for a shared one. */
static void *work(void *shared)
{
    float llr[FRAMES * BITS];
    nma_batch batch = batch_into(llr);
    EXPECT(*nma_last_error() == '\0');
    for (int round = 0; round < 200; round++) {
        const nma_detector *own = create_scma();
        EXPECT(nma_detect(own, &batch) == NMA_OK && memcmp(llr, expected_llr, sizeof llr) == 0 && nma_destroy(own) == NMA_OK);
        nma_status status = nma_detect(shared, &batch);
        EXPECT((status == NMA_OK || status == NMA_BUSY) && memcmp(llr, expected_llr, sizeof llr) == 0);
    }
    return NULL;
}

int main(void)
{
#ifdef SIGPIPE
    signal(SIGPIPE, SIG_DFL);
#endif
    const nma_detector *detector = create_scma();
    if (!detector)
        return 1;
#ifdef SIGPIPE
    EXPECT(signal(SIGPIPE, SIG_DFL) == SIG_DFL);
#endif
    EXPECT(detector->users == USERS && detector->codewords == CODEWORDS && detector->resources == RESOURCES && detector->edges == EDGES);
    EXPECT(detector->iterations == ITERATIONS && detector->bits_per_frame == BITS && *detector->method && !detector->warning);
    make_noiseless_frames(detector);
    every_output_tells_what_was_sent(detector);
    counts_add_up(detector);
    bad_batches_are_refused_and_write_nothing(detector);
    threads_change_nothing();
    bad_models_are_refused();
    destroyed_detectors_are_refused();

    pthread_t threads[THREADS];
    for (int thread = 0; thread < THREADS; thread++)
        EXPECT(pthread_create(&threads[thread], NULL, work, (void *)detector) == 0);
    for (int thread = 0; thread < THREADS; thread++)
        pthread_join(threads[thread], NULL);
    puts(detector->vectors);
    return has_failed;
}
