/* From version 2.33, glibc's loader chooses the build in glibc-hwcaps itself. This does it for older ones. */
#define _GNU_SOURCE
#include "cpu_level.h"
#include "host.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static int loader_chooses(void)
{
    char version[32] = "";
    confstr(_CS_GNU_LIBC_VERSION, version, sizeof version);
    return strverscmp(version, "glibc 2.33") >= 0;
}

void *straight_load_tuned_build(void)
{
    Dl_info self;
    const char *slash;
    if (loader_chooses() || !runs_x86_64_v3() || !dladdr(&straight_runtime_has_started, &self)
        || !(slash = strrchr(self.dli_fname, '/'))) {
        return NULL;
    }

    char path[PATH_MAX];
    int length = snprintf(path, sizeof path, "%.*s/glibc-hwcaps/x86-64-v3/libstraight.so.0",
                          (int)(slash - self.dli_fname), self.dli_fname);
    return length < PATH_MAX ? dlopen(path, RTLD_NOW | RTLD_LOCAL) : NULL;
}

void *straight_find_function(void *library, const char *name) { return dlsym(library, name); }
