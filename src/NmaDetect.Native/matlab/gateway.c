/* The MEX function that nmadetect.m describes. The other .m files reach the library through it, by commands that start with a dash. */
#include "arrays.h"
#include "commands.h"
#include "kept.h"
#include "options.h"

#include <string.h>

const char *path_of(const mxArray *bytes)
{
    size_t length = mxIsUint8(bytes) && !mxIsComplex(bytes) ? (size_t)mxGetNumberOfElements(bytes) : 0;
    const char *path = length ? mxGetData(bytes) : NULL;
    if (!path || memchr(path, 0, length) != path + length - 1)
        fail("A path must be text with no zeros in it.");
    return path;
}

static void load_codebook(int result_count, mxArray *results[], int count, const mxArray *arguments[])
{
    (void)result_count;
    options settings;
    nma_array codebook;
    read_options(count - 1, arguments + 1, &settings, NULL);
    if (mxIsUint8(arguments[0])) {
        check(nma_load_codebook(path_of(arguments[0]), settings.text, &codebook));
    } else {
        nma_array stored = view_of(arguments[0], "codebook");
        check(nma_order_codebook(&stored, settings.text, &codebook));
    }
    results[0] = take_made(&codebook);
}

static void transmit(int result_count, mxArray *results[], int count, const mxArray *arguments[])
{
    (void)result_count;
    options settings;
    read_options(count - 3, arguments + 3, &settings, NULL);
    nma_array codebook = view_of(arguments[0], "codebook"), symbols = view_of(arguments[1], "symbols"), h = view_of(arguments[2], "h"), y;
    check(nma_transmit(&codebook, &symbols, &h, settings.text, &y));
    results[0] = take_made(&y);
}

static void version(int result_count, mxArray *results[], int count, const mxArray *arguments[])
{
    (void)result_count, (void)count, (void)arguments;
    results[0] = mxCreateString(nma_version());
}

static mxArray *scheme_codebook(const char *scheme, int count, const mxArray *pairs[])
{
    options settings;
    nma_array codebook;
    read_options(count, pairs, &settings, NULL);
    check(nma_scheme_codebook(scheme, settings.text, &codebook));
    return take_made(&codebook);
}

static const struct entry {
    const char *name;
    command *run;
    int least_arguments, most_results;
} commands[] = {
    {"-codebook", load_codebook, 1, 1},
    {"-transmit", transmit, 3, 1},
    {"-model", describe_model, 1, 1},
    {"-version", version, 0, 1},
    {"-code", load_code, 1, 3},
    {"-information_bits", information_bits, 3, 1},
    {"-encode", encode, 3, 1},
    {"-decode", decode, 3, 3},
};

void mexFunction(int result_count, mxArray *results[], int count, const mxArray *arguments[])
{
    char word[WORD_BYTES];
    mexAtExit(release_kept);
    int has_word = count >= 1 && read_word(arguments[0], word);
    for (size_t index = 0; has_word && index < sizeof commands / sizeof *commands; index++) {
        const struct entry *entry = &commands[index];
        if (!strcmp(word, entry->name) && count > entry->least_arguments && result_count <= entry->most_results) {
            entry->run(result_count, results, count - 1, arguments + 1);
            return;
        }
    }

    if (has_word && result_count <= 1 && (count == 1 || !mxIsNumeric(arguments[1])))
        results[0] = scheme_codebook(word, count - 1, arguments + 1);
    else if (!has_word && count >= 4 && result_count <= 4)
        detect(result_count, results, count, arguments);
    else
        fail("Call llr = nmadetect(codebook, h, y, n0, ...) or codebook = nmadetect(scheme, ...). See help nmadetect.");
}
