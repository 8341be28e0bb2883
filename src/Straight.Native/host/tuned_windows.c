/* Windows has no loader that chooses by CPU, so straight.dll hands its calls to the AVX2 build beside it. */
#include "cpu_level.h"
#include "host.h"

#include <windows.h>

enum { LONGEST_PATH = 32768 };

void *straight_load_tuned_build(void)
{
    static const WCHAR name[] = L"straight-x86-64-v3.dll";
    static WCHAR path[LONGEST_PATH + ARRAYSIZE(name)];
    HMODULE self;
    if (!runs_x86_64_v3()
        || !GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN, name, &self)) {
        return NULL;
    }

    DWORD folder = GetModuleFileNameW(self, path, LONGEST_PATH);
    while (folder > 0 && path[folder - 1] != L'\\') {
        folder--;
    }

    return folder > 0 && lstrcpyW(path + folder, name) ? LoadLibraryW(path) : NULL;
}

void *straight_find_function(void *library, const char *name) { return (void *)GetProcAddress(library, name); }

/* The runtime starts at its first call, and needs nothing from us. */
void straight_start_runtime(void) {}
