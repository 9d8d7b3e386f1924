#include "options.h"
#include "arrays.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* MATLAB's "strings" are objects, which only char() can open. */
int read_word(const mxArray *array, char *word)
{
    const mxArray *text = !mxIsChar(array) && !mxIsNumeric(array) && mxIsClass(array, "string") ? call_matlab("char", array, NULL) : array;
    return mxIsChar(text) && mxGetString(text, word, WORD_BYTES) == 0;
}

/* Not by snprintf, whose few calls would take as long as a small frame does. */
static void add_word(options *to, const char *name, const char *value)
{
    if (strlen(to->text) + strlen(name) + strlen(value) + sizeof " =" > OPTION_BYTES)
        fail("There are too many options.");
    strcat(strcat(strcat(strcat(to->text, " "), name), "="), value);
}

void add_number(options *to, const char *name, double value)
{
    char word[WORD_BYTES];
    if (value >= 0 && value < 100 && value == (int)value) {
        const char digits[] = {(char)('0' + (int)value / 10), (char)('0' + (int)value % 10), '\0'};
        add_word(to, name, value < 10 ? digits + 1 : digits);
    } else {
        snprintf(word, sizeof word, "%.17g", value);
        add_word(to, name, word);
    }
}

void read_options(int count, const mxArray *pairs[], options *read, const mxArray **priors)
{
    read->text[0] = '\0';
    read->has_rx = 0;
    for (int pair = 0; pair < count; pair += 2) {
        char name[WORD_BYTES], value[WORD_BYTES];
        if (pair + 1 == count || !read_word(pairs[pair], name))
            fail("Options come as pairs of a name and a value.");
        for (char *letter = name; *letter; letter++)
            *letter = (char)tolower((unsigned char)*letter);

        const mxArray *given = pairs[pair + 1];
        read->has_rx |= strcmp(name, "rx") == 0;
        if (priors && strcmp(name, "prior_llr") == 0)
            *priors = mxIsEmpty(given) ? NULL : given;
        else if ((mxIsNumeric(given) || mxIsLogical(given)) && mxGetNumberOfElements(given) == 1 && !mxIsComplex(given))
            add_number(read, name, mxGetScalar(given));
        else if (read_word(given, value))
            add_word(read, name, value);
        else
            fail("The value of '%s' must be one real number or one word.", name);
    }
}
