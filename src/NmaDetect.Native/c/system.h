/* What starting an engine needs from the operating system. All text is UTF-8. */
#ifndef NMADETECT_SYSTEM_H
#define NMADETECT_SYSTEM_H

#include "engine.h"

#ifdef _WIN32
#define SEPARATOR "\\"
#else
#define SEPARATOR "/"
#endif

enum { VALUE_BYTES = 101 };

/* Runs `action` if this is the first call in the process. Other threads wait for it. */
INTERNAL void nma_once(void (*action)(void));

/* The full path of `name` in the folder of this library or MEX function, to be freed; or NULL with the cause in `message`. */
INTERNAL char *nma_path_beside(const char *name, char *message);

/* Loads a library for good, since a .NET runtime cannot be unloaded. Returns NULL with the path and the cause in `message`. */
INTERNAL void *nma_open_library(const char *path, char *message);

/* Stores the address of a function in the function pointer at `function`. Returns 0 with the cause in `message`. */
INTERNAL int nma_find_function(void *library, const char *name, void *function, char *message);

/* Keeps this library or MEX function, and so its variables, until the process ends. */
INTERNAL void nma_pin_module(void);

/* Copies the start of an environment variable to value[VALUE_BYTES]. Returns 0, and an empty value, if it is not set. */
INTERNAL int nma_get_variable(const char *name, char *value);

/* The value is ASCII, or NULL to remove the variable. */
INTERNAL void nma_set_variable(const char *name, const char *value);

/* A runtime that starts makes the process ignore SIGPIPE, and takes over the signals that end it. Those are the host's to choose. */
INTERNAL void nma_save_signals(void);
INTERNAL void nma_restore_signals(void);

/* Runs `action` in the child after each fork. */
INTERNAL void nma_after_fork(void (*action)(void));

#endif
