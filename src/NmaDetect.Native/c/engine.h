/* The engine: the .NET code that does the work of nmadetect.h. */
#ifndef NMADETECT_ENGINE_H
#define NMADETECT_ENGINE_H

enum { MESSAGE_BYTES = 1024 }; /* Failure.MessageBytes in the engine */

#ifdef _MSC_VER
#define THREAD_LOCAL __declspec(thread)
#else
#define THREAD_LOCAL __thread
#endif

/* For functions that the files of c/ share. Exported, they could be mixed up with those of another copy in the process. */
#ifdef _WIN32
#define INTERNAL
#else
#define INTERNAL __attribute__((visibility("hidden")))
#endif

/* The address of Exports.Call, or NULL with the cause in message[MESSAGE_BYTES]. The first call in a process starts
 * the engine, and later ones are cheap. Any thread may call. */
INTERNAL const void *nma_engine(char *message);

#endif
