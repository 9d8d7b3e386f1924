/* The BER of your 4 x 6 SCMA codebook in Rayleigh fading.
 *
 *   cc examples/c/first.c -Iartifacts/native -Lartifacts/native -lnmadetect -lm -Wl,-rpath,"$PWD/artifacts/native" -o first
 *   ./first examples/codebook.mat
 */
#include <math.h>
#include <nmadetect.h>
#include <stdio.h>
#include <stdlib.h>

static void check(nma_status status)
{
    if (status != NMA_OK) {
        fprintf(stderr, "%s\n", nma_last_error());
        exit(2);
    }
}

/* Your channel goes here. */
static void fill_gaussian(nma_complex *values, size_t length, double variance)
{
    for (size_t i = 0; i < length; i++) {
        double radius = sqrt(-variance * log((rand() + 1.0) / (RAND_MAX + 1.0))), angle = 2 * acos(-1) * rand() / (RAND_MAX + 1.0);
        nma_set(&values[i], (float)(radius * cos(angle)), (float)(radius * sin(angle)));
    }
}

int main(int argc, char **argv)
{
    enum { F = 100000, BITS = F * 12, SYMBOLS = F * 6, GAINS = F * 12, SAMPLES = F * 4 };
    static uint8_t bits[BITS]; static int32_t symbols[SYMBOLS];
    static nma_complex h[GAINS], y[SAMPLES]; static float llr[BITS], n0 = 0.05f, errors;
    const nma_detector *detector;
    check(nma_create_from_file(argc > 1 ? argv[1] : "", "detector=mpa", &detector));
    for (int i = 0; i < BITS; i++) bits[i] = rand() > RAND_MAX / 2;
    check(nma_to_symbols(detector, bits, BITS, symbols, SYMBOLS));
    fill_gaussian(h, GAINS, 1);
    fill_gaussian(y, SAMPLES, n0);
    check(nma_add_signal(detector, symbols, SYMBOLS, h, GAINS, y, SAMPLES));
    check(nma_detect(detector, &(nma_batch){h, GAINS, y, SAMPLES, &n0, 1, .llr = llr, BITS}));
    for (int i = 0; i < BITS; i++) errors += (llr[i] < 0) != bits[i];
    printf("BER %g\n", errors / BITS);
    return nma_destroy(detector);
}
