/* system.h on Windows. It calls the wide functions, since the narrow ones lose what the user's code page lacks. */
#include "system.h"

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>
#include <windows.h>

enum { LONGEST_PATH = 32768 };

static INIT_ONCE once = INIT_ONCE_STATIC_INIT;

/* Both conversions return memory to be freed, or NULL. */
static char *to_utf8(const wchar_t *wide)
{
    int bytes = WideCharToMultiByte(CP_UTF8, 0, wide, -1, NULL, 0, NULL, NULL);
    char *text = malloc(bytes);
    if (text)
        WideCharToMultiByte(CP_UTF8, 0, wide, -1, text, bytes, NULL, NULL);
    return text;
}

static wchar_t *to_wide(const char *text)
{
    int length = MultiByteToWideChar(CP_UTF8, 0, text, -1, NULL, 0);
    wchar_t *wide = malloc(length * sizeof *wide);
    if (wide)
        MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, length);
    return wide;
}

static void describe_last_error(const char *subject, char *message)
{
    DWORD code = GetLastError(), flags = FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS;
    wchar_t words[256];
    DWORD length = FormatMessageW(flags, NULL, code, 0, words, sizeof words / sizeof *words, NULL);
    while (length > 0 && wcschr(L". \r\n", words[length - 1]))
        length--;
    words[length] = L'\0';
    char *reason = to_utf8(words);
    snprintf(message, MESSAGE_BYTES, "%s: %s (error %lu)", subject, reason ? reason : "", code);
    free(reason);
}

static HMODULE this_module(DWORD flags)
{
    HMODULE module = NULL;
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | flags, (const wchar_t *)&once, &module);
    return module;
}

void nma_once(void (*action)(void))
{
    BOOL is_first;
    if (InitOnceBeginInitialize(&once, 0, &is_first, NULL) && is_first) {
        action();
        InitOnceComplete(&once, 0, NULL);
    }
}

/* Near MAX_PATH, a path needs the prefix \\?\ unless the host has opted into long ones. Half leaves room for the files of a folder. */
static char *joined(const char *folder, const char *name)
{
    const char *prefix = "";
    if (strlen(folder) > MAX_PATH / 2 && strncmp(folder, "\\\\?\\", 4) != 0) {
        int is_share = folder[0] == '\\';
        prefix = is_share ? "\\\\?\\UNC" : "\\\\?\\";
        folder += is_share;
    }
    size_t bytes = strlen(prefix) + strlen(folder) + strlen(name) + 2;
    char *path = malloc(bytes);
    if (path)
        snprintf(path, bytes, "%s%s\\%s", prefix, folder, name);
    return path;
}

char *nma_path_beside(const char *name, char *message)
{
    wchar_t *self = malloc(LONGEST_PATH * sizeof *self);
    char *folder = self && GetModuleFileNameW(this_module(GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT), self, LONGEST_PATH)
                       ? to_utf8(self) : NULL;
    char *path = NULL;
    if (folder) {
        *strrchr(folder, '\\') = '\0';
        path = joined(folder, name);
    }
    if (!path)
        describe_last_error("the library's folder", message);
    free(folder);
    free(self);
    return path;
}

void *nma_open_library(const char *path, char *message)
{
    wchar_t *wide = to_wide(path);
    HMODULE library = wide ? LoadLibraryExW(wide, NULL, LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR | LOAD_LIBRARY_SEARCH_DEFAULT_DIRS) : NULL;
    if (!library)
        describe_last_error(path, message);
    free(wide);
    return library;
}

int nma_find_function(void *library, const char *name, void *function, char *message)
{
    FARPROC address = GetProcAddress(library, name);
    if (!address)
        describe_last_error(name, message);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

void nma_pin_module(void) { this_module(GET_MODULE_HANDLE_EX_FLAG_PIN); }

/* Not getenv: each C runtime in a process has its own copy of the environment, and the host may have changed another one's. */
int nma_get_variable(const char *name, char *value)
{
    wchar_t *wide_name = to_wide(name);
    DWORD length = wide_name ? GetEnvironmentVariableW(wide_name, NULL, 0) : 0;
    wchar_t *wide = length ? calloc(length, sizeof *wide) : NULL;
    char *text = wide && GetEnvironmentVariableW(wide_name, wide, length) ? to_utf8(wide) : NULL;
    snprintf(value, VALUE_BYTES, "%s", text ? text : "");
    free(text);
    free(wide);
    free(wide_name);
    return length > 0;
}

void nma_set_variable(const char *name, const char *value) { SetEnvironmentVariableA(name, value); }

/* Windows has neither those signals nor fork. */
void nma_save_signals(void) {}
void nma_restore_signals(void) {}
void nma_after_fork(void (*action)(void)) { (void)action; }
#endif
