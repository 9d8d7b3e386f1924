/* The engine as .NET assemblies, with a runtime of their own in a folder beside the library. It compiles them for the CPU at hand.
 * This file starts that runtime directly, so a .NET that is installed, and its settings, play no part. */
#include "start.h"
#include "system.h"

#ifdef NMA_HOSTED
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FOLDER "nmadetect-engine"
#define IN_FOLDER(name) FOLDER SEPARATOR name

#if defined(_WIN32)
#define LIBRARY(name) IN_FOLDER(name ".dll")
#elif defined(__APPLE__)
#define LIBRARY(name) IN_FOLDER("lib" name ".dylib")
#else
#define LIBRARY(name) IN_FOLDER("lib" name ".so")
#endif

/* The runtime takes lists of paths, with this between them and no way to quote it. */
#ifdef _WIN32
#define BETWEEN_PATHS ';'
#else
#define BETWEEN_PATHS ':'
#endif

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

/* From the runtime's coreclrhost.h. Both return an HRESULT, which is negative for a failure. */
typedef struct runtime {
    int (*initialize)(const char *program, const char *name, int count, const char **keys, const char **values, void **host,
                      unsigned *domain);
    int (*create_delegate)(void *host, unsigned domain, const char *assembly, const char *type, const char *method, void **function);
} runtime;

typedef struct paths {
    char *folder, *runtime, *compiler, *core_library;
} paths;

static int is_forked;

static void note_fork(void) { is_forked = 1; }

static int find_paths(paths *found, char *cause)
{
    found->folder = nma_path_beside(IN_FOLDER(""), cause);
    found->runtime = nma_path_beside(LIBRARY("coreclr"), cause);
    found->compiler = nma_path_beside(LIBRARY("clrjit"), cause);
    found->core_library = nma_path_beside(IN_FOLDER("System.Private.CoreLib.dll"), cause);
    if (!found->folder || !found->runtime || !found->compiler || !found->core_library)
        return 0;
    if (!strchr(found->folder, BETWEEN_PATHS))
        return 1;

    snprintf(cause, MESSAGE_BYTES, ".NET cannot run from a path with '%c' in it, such as %s", BETWEEN_PATHS, found->folder);
    return 0;
}

/* The runtime would load its compiler by itself, but ends the process if it cannot. */
static int open_runtime(const paths *at, runtime *found, char *cause)
{
    void *library = nma_open_library(at->runtime, cause);
    return library && nma_open_library(at->compiler, cause) && nma_find_function(library, "coreclr_initialize", &found->initialize, cause)
           && nma_find_function(library, "coreclr_create_delegate", &found->create_delegate, cause);
}

/* The runtime reads these switches only from the environment, as it starts. Each that the host has not set is 0 for that long. */
static int initialize(const runtime *clr, const paths *at, enum level allowed, void **host, unsigned *domain)
{
    const char *switches[] = {
        "DOTNET_EnableDiagnostics", /* A process that ends abruptly would leave its pipes in the temporary folder. */
        allowed == BASELINE ? "DOTNET_EnableAVX2" : allowed == AVX2 ? "DOTNET_EnableAVX512" : NULL,
    };
    const char *keys[] = {
        "TRUSTED_PLATFORM_ASSEMBLIES", "APP_PATHS", "NATIVE_DLL_SEARCH_DIRECTORIES", "APP_CONTEXT_BASE_DIRECTORY",
        "System.Globalization.Invariant", "System.GC.Concurrent", "System.Runtime.TieredPGO",
    };
    const char *values[COUNT(keys)] = {at->core_library, at->folder, at->folder, at->folder, "true", "false", "false"};

    char value[VALUE_BYTES];
    for (int each = 0; each < COUNT(switches); each++) {
        if (switches[each] && !nma_get_variable(switches[each], value))
            nma_set_variable(switches[each], "0");
        else
            switches[each] = NULL;
    }
    int result = clr->initialize(at->runtime, "nmadetect", COUNT(keys), keys, values, host, domain);
    for (int each = 0; each < COUNT(switches); each++) {
        if (switches[each])
            nma_set_variable(switches[each], NULL);
    }
    return result;
}

static const void *run(const runtime *clr, const paths *at, enum level allowed, char *message)
{
    const unsigned already_started = 0x80131022; /* HOST_E_INVALIDOPERATION */
    void *host, *address;
    unsigned domain;
    int result = initialize(clr, at, allowed, &host, &domain);
    if (result >= 0)
        result = clr->create_delegate(host, domain, "NmaDetect.Native", "NmaDetect.Native.Exports", "Entry", &address);
    if (result >= 0) {
        engine_entry *entry;
        memcpy(&entry, &address, sizeof entry);
        return entry();
    }

    const char *advice = (unsigned)result == already_started ? "Another library or MEX function in this process has started it already."
                                                             : "That folder must be whole, and as it was built.";
    snprintf(message, MESSAGE_BYTES, "The engine in %.800s did not start (.NET error 0x%08x). %s", at->folder, (unsigned)result, advice);
    return NULL;
}

const void *nma_start(enum level allowed, char *message)
{
    char cause[MESSAGE_BYTES];
    const void *engine = NULL;
    paths at = {NULL, NULL, NULL, NULL};
    runtime clr;
    if (find_paths(&at, cause) && open_runtime(&at, &clr, cause)) {
        /* A runtime starts only once, so the memory of that must outlive MATLAB's `clear mex`. */
        nma_pin_module();
        nma_after_fork(note_fork);
        nma_save_signals();
        engine = run(&clr, &at, allowed, message);
        nma_restore_signals();
    } else {
        snprintf(message, MESSAGE_BYTES, NO_ENGINE, cause, "folder " FOLDER);
    }
    free(at.folder);
    free(at.runtime);
    free(at.compiler);
    free(at.core_library);
    return engine;
}

/* A child has none of the runtime's threads, and would wait for them for ever. */
const char *nma_lost(void)
{
    return is_forked ? "The engine was started before this process was forked, and a hosted .NET runtime does not survive that. "
                       "Start workers afresh, as the 'spawn' method of Python's multiprocessing does."
                     : NULL;
}
#endif
