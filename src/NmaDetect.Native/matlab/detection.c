#include "arrays.h"
#include "commands.h"
#include "kept.h"
#include "options.h"

#include <string.h>

enum { CODEBOOK, GAINS, OBSERVATIONS, N0, FIRST_OPTION };
enum { LLR, SYMBOLS, POSTERIORS, OPERATIONS };

static void destroy_detector(const void *detector) { nma_destroy(detector); }

static const nma_detector *detector_for(const nma_array *codebook, const options *settings)
{
    key name = {{
        {settings->text, strlen(settings->text)},
        {&codebook->type, sizeof codebook->type},
        {codebook->shape, sizeof codebook->shape},
        {codebook->data, bytes_of(codebook)},
    }};
    const nma_detector *detector = find_kept(&name, destroy_detector);
    if (!detector) {
        check(nma_create_from_array(codebook, settings->text, &detector));
        keep(&name, detector, destroy_detector);
        if (detector->warning)
            mexWarnMsgIdAndTxt("nmadetect:suboptimal", "%s", detector->warning);
    }
    return detector;
}

/* R is the third axis of y. It is the second of a lone frame only if h agrees, since such a y may as well be N x F, transposed. */
static size_t receive_antennas(const size_t *codebook, const size_t *h, const size_t *y)
{
    size_t users = codebook[0], resources = codebook[2], slots = codebook[4];
    int may_be_frames = y[1] == resources && y[3] == slots;
    int may_be_lone = y[0] == resources && (h[0] == users || h[0] == 1) && h[1] == resources && h[2] == y[1];
    return may_be_lone && !(may_be_frames && h[1] == users) ? y[1] : may_be_frames ? y[2] : 1;
}

/* A matrix of F values is read row by row, as in every other language. */
static nma_array view_of_noise(const mxArray *n0, size_t frames)
{
    nma_array view = view_of(n0, "n0");
    int is_matrix = view.axes == 2 && view.shape[0] > 1;
    return is_matrix && view.shape[0] * view.shape[1] == frames ? view_of(call_matlab("transpose", n0, NULL), "n0") : view;
}

static mxArray *count_operations(const nma_detector *detector, const nma_arrays *arrays)
{
    nma_operations counts;
    check(nma_count_flops_arrays(detector, arrays, &counts));
    mxArray *result = mxCreateStructMatrix(1, 1, 0, NULL);
#define COUNT(name) set_number(result, #name, (double)counts.name)
    COUNT(flops), COUNT(setup_flops), COUNT(iteration_flops), COUNT(output_flops);
    COUNT(additions), COUNT(multiplications), COUNT(divisions), COUNT(exps_and_logs), COUNT(comparisons);
    return result;
}

void detect(int result_count, mxArray *results[], int count, const mxArray *arguments[])
{
    nma_array codebook = view_of(arguments[CODEBOOK], "codebook");
    nma_arrays arrays = {.h = view_of(arguments[GAINS], "h"), .y = view_of(arguments[OBSERVATIONS], "y"), .may_spoil_outputs = 1};
    const mxArray *priors = NULL;
    options settings;
    read_options(count - FIRST_OPTION, arguments + FIRST_OPTION, &settings, &priors);
    if (!settings.has_rx)
        add_number(&settings, "rx", (double)receive_antennas(codebook.shape, arrays.h.shape, arrays.y.shape));
    const nma_detector *model = detector_for(&codebook, &settings);

    size_t frames;
    int has_frame_axis;
    check(nma_frames_in(model, &arrays.y, &frames, &has_frame_axis));
    arrays.n0 = view_of_noise(arguments[N0], frames);
    if (priors)
        arrays.prior_llr = view_of(priors, "prior_llr");

    size_t first = has_frame_axis ? 0 : 1;
    size_t bits[] = {frames, model->users, model->bits_per_codeword}, codewords[] = {frames, model->users, model->codewords};
    results[LLR] = make_output(3 - first, bits + first, &arrays.llr);
    if (result_count > SYMBOLS)
        results[SYMBOLS] = make_output(2 - first, bits + first, &arrays.symbols);
    if (result_count > POSTERIORS)
        results[POSTERIORS] = make_output(3 - first, codewords + first, &arrays.posteriors);
    if (result_count > OPERATIONS)
        results[OPERATIONS] = count_operations(model, &arrays);
    check(nma_detect_arrays(model, &arrays));
}

void describe_model(int result_count, mxArray *results[], int count, const mxArray *arguments[])
{
    (void)result_count;
    nma_array codebook = view_of(arguments[CODEBOOK], "codebook");
    options settings;
    read_options(count - 1, arguments + 1, &settings, NULL);
    const nma_detector *model = detector_for(&codebook, &settings);

    mxArray *result = results[0] = mxCreateStructMatrix(1, 1, 0, NULL);
#define SIZE(name, field) set_number(result, name, (double)model->field)
    SIZE("users", users), SIZE("codewords", codewords), SIZE("bits_per_codeword", bits_per_codeword), SIZE("resources", resources);
    SIZE("tx", transmit_antennas), SIZE("rx", receive_antennas), SIZE("slots", slots);
    SIZE("iterations", iterations), SIZE("threads", threads);
    set_text(result, "method", model->method);
    set_text(result, "vectors", model->vectors);
}
