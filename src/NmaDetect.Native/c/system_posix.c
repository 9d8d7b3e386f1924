/* system.h on Linux and macOS. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include "system.h"

#ifndef _WIN32
#include <dlfcn.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { HOST_SIGNALS = 4 };

static const int host_signals[HOST_SIGNALS] = {SIGPIPE, SIGINT, SIGQUIT, SIGTERM};
static struct sigaction host_actions[HOST_SIGNALS];
static char folder[PATH_MAX];

void nma_once(void (*action)(void))
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, action);
}

/* This file's path may be relative, so it is resolved before the host can change directory. */
__attribute__((constructor)) static void find_folder(void)
{
    Dl_info self;
    if (dladdr(folder, &self) && realpath(self.dli_fname, folder))
        *strrchr(folder, '/') = '\0';
    else
        strcpy(folder, ".");
}

char *nma_path_beside(const char *name, char *message)
{
    char *path;
    if (asprintf(&path, "%s/%s", folder, name) >= 0)
        return path;

    strcpy(message, "Out of memory");
    return NULL;
}

static void *or_cause(void *found, char *message)
{
    if (!found)
        snprintf(message, MESSAGE_BYTES, "%s", dlerror());
    return found;
}

void *nma_open_library(const char *path, char *message) { return or_cause(dlopen(path, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE), message); }

int nma_find_function(void *library, const char *name, void *function, char *message)
{
    void *address = or_cause(dlsym(library, name), message);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

void nma_pin_module(void)
{
    Dl_info self;
    if (dladdr(folder, &self))
        dlopen(self.dli_fname, RTLD_NOW | RTLD_LOCAL | RTLD_NOLOAD | RTLD_NODELETE);
}

int nma_get_variable(const char *name, char *value)
{
    const char *found = getenv(name);
    snprintf(value, VALUE_BYTES, "%s", found ? found : "");
    return found != NULL;
}

void nma_set_variable(const char *name, const char *value)
{
    if (value)
        setenv(name, value, 1);
    else
        unsetenv(name);
}

void nma_save_signals(void)
{
    for (int each = 0; each < HOST_SIGNALS; each++)
        sigaction(host_signals[each], NULL, &host_actions[each]);
}

void nma_restore_signals(void)
{
    for (int each = 0; each < HOST_SIGNALS; each++)
        sigaction(host_signals[each], &host_actions[each], NULL);
}

void nma_after_fork(void (*action)(void)) { pthread_atfork(NULL, NULL, action); }
#endif
