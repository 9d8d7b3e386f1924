/* Twice, as MATLAB does around `clear mex`: loads the library from the folder that FOLDER names, uses it and unloads it. */
#include <nmadetect.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PATH_LENGTH = 4096 };

#ifdef _WIN32
#include <windows.h>
#define dlsym GetProcAddress
#define dlclose FreeLibrary

/* Wine's drive Z: is the root of Linux. */
static void *load(void)
{
    wchar_t path[PATH_LENGTH] = L"\\\\?\\Z:";
    wcscat(wcscat(path, _wgetenv(L"FOLDER")), L"/nmadetect.dll");
    for (wchar_t *slash; (slash = wcschr(path, L'/'));)
        *slash = L'\\';
    return LoadLibraryW(path);
}
#else
#include <dlfcn.h>

static void *load(void)
{
    char path[PATH_LENGTH];
    snprintf(path, sizeof path, "%s/libnmadetect.so", getenv("FOLDER"));
    return dlopen(path, RTLD_NOW);
}
#endif

#define FIND(name) (__extension__(__typeof__(&name))(void (*)(void))dlsym(library, #name))

int main(void)
{
    for (int turn = 0; turn < 2; turn++) {
        void *library = load();
        const nma_detector *detector;
        if (!library)
            return 1;
        if (FIND(nma_create_scheme)("scma", "detector=mpa", &detector) != NMA_OK) {
            fprintf(stderr, "%s\n", FIND(nma_last_error)());
            return 2;
        }
        printf("%d users\n", (int)detector->users);
        dlclose(library);
    }
    return 0;
}
