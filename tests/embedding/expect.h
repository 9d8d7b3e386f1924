/* Checks that count their failures and go on. */
#include <nmadetect.h>
#include <stdio.h>
#include <string.h>

static volatile int has_failed;

static void expect(int holds, int line, const char *text)
{
    if (!holds) {
        fprintf(stderr, "line %d: %s (%s)\n", line, text, nma_last_error());
        has_failed = 1;
    }
}

#define EXPECT(holds) expect(!!(holds), __LINE__, #holds)
#define REFUSED(call, status, words) EXPECT((call) == (status) && strstr(nma_last_error(), (words)))
