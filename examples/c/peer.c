/* A peer for the benchmarks. This one wraps the C library's max-log detector; put your own decoder in its place.
 *
 *   cc -shared -fPIC examples/c/peer.c -Iartifacts/native -Lartifacts/native -lnmadetect -Wl,-rpath,"$PWD/artifacts/native" -o mine.so
 *   dotnet run -c Release --project bench/NmaDetect.Benchmarks -- peers --peer mine.so
 */
#include <nmadetect.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EDGES = 12, RESOURCES = 4, BITS = 12 };

static const nma_detector *detector;
static nma_batch batch;
static float noise;

static void check(nma_status status)
{
    if (status != NMA_OK) {
        fprintf(stderr, "%s\n", nma_last_error());
        exit(2);
    }
}

/* Not timed. The arrays stay valid until the next load. */
void peer_load(const float *gains, const float *y, float n0, int frames)
{
    if (!detector)
        check(nma_create_scheme("scma", "detector=maxlog iterations=6", &detector));
    noise = n0;
    free(batch.llr);
    batch = (nma_batch){
        .gains = (const nma_complex *)gains, .gains_length = frames * EDGES,
        .observations = (const nma_complex *)y, .observations_length = frames * RESOURCES,
        .n0 = &noise, .n0_length = 1,
        .llr = calloc(frames * BITS, sizeof(float)), .llr_length = frames * BITS,
    };
}

/* Timed: detects all frames. */
void peer_detect(void)
{
    check(nma_detect(detector, &batch));
}

/* Not timed. */
void peer_llr(float *llr)
{
    memcpy(llr, batch.llr, batch.llr_length * sizeof *llr);
}
