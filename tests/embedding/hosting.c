/* Starts the engine, and prints its vectors. Exits 1 if that changed the host, and 2 if it failed. With an argument, a forked child
 * then calls the engine. */
#include <nmadetect.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef _WIN32
#include <windows.h>
#define HAS_VARIABLE(name) GetEnvironmentVariableA(name, NULL, 0)
static const int signals[] = {SIGINT, SIGTERM};
#else
#include <sys/wait.h>
#include <unistd.h>
#define HAS_VARIABLE(name) getenv(name)
static const int signals[] = {SIGINT, SIGTERM, SIGQUIT, SIGPIPE};
#endif

static void print_vectors(void)
{
    const nma_detector *detector;
    if (nma_create_scheme("scma", "detector=mpa", &detector) != NMA_OK) {
        fprintf(stderr, "%s\n", nma_last_error());
        exit(2);
    }
    puts(detector->vectors);
}

int main(int count, char **arguments)
{
    (void)arguments;
    for (size_t each = 0; each < sizeof signals / sizeof *signals; each++)
        signal(signals[each], SIG_DFL);
    print_vectors();
    for (size_t each = 0; each < sizeof signals / sizeof *signals; each++) {
        if (signal(signals[each], SIG_DFL) != SIG_DFL)
            return 1;
    }
    if (HAS_VARIABLE("DOTNET_EnableDiagnostics") || HAS_VARIABLE("DOTNET_EnableAVX2") || HAS_VARIABLE("DOTNET_EnableAVX512"))
        return 1;
    fflush(stdout);
    if (count == 1)
        _Exit(0); /* as workers of Python's multiprocessing do, which gives the runtime no chance to tidy up */

#ifndef _WIN32
    int status;
    if (fork() == 0)
        print_vectors();
    else if (wait(&status) > 0)
        return WEXITSTATUS(status);
#endif
    return 0;
}
