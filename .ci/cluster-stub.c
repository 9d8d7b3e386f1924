/* An MPI library of one rank that grants no threads, for .ci/cluster. LIKE_MPICH marks it as of that family, and ABI as standard. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <string.h>

#ifndef ABI
#define ABI -1
#endif

#ifdef LIKE_MPICH
int MPIR_Dup_fn(void) { return 0; }
#endif

int MPI_Abi_get_version(int *major, int *minor) { *major = *minor = ABI; return 0; }

/* Fails, as the plug-ins of Open MPI can, unless its symbols are global. */
int MPI_Init_thread(int *argc, char ***argv, int wanted, int *granted)
{
    *granted = 0;
    return dlsym(dlopen(NULL, RTLD_LAZY), "MPI_Init_thread") == NULL;
}

int MPI_Comm_rank(int world, int *rank) { *rank = 0; return 0; }
int MPI_Comm_size(int world, int *size) { *size = 1; return 0; }
int MPI_Allgather(void *own, int bytes, int type, void *all, int each, int all_type, int world) { memcpy(all, own, bytes); return 0; }
int MPI_Bcast(void *buffer, int bytes, int type, int from, int world) { return 0; }
int MPI_Finalize(void) { return 0; }
