/* Native code is compiled for one vector width. The file 'armar' has the build for AVX2, and this runs before any of
   it: on a processor with wider or narrower vectors, the process becomes the build that lies beside it. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <unistd.h>

/* Returns only if that build cannot be started. */
static void become(const char *build, char **arguments) {
    char path[PATH_MAX + NAME_MAX];
    if (realpath((const char *)getauxval(AT_EXECFN), path) == NULL) return;
    strcpy(strrchr(path, '/') + 1, build);
    execv(path, arguments);
}

/* glibc passes the arguments of main to a constructor. */
__attribute__((constructor(101))) static void choose_build(int count, char **arguments) {
    (void)count;
    __builtin_cpu_init();
    if (__builtin_cpu_supports("x86-64-v4")) become("armar-avx512", arguments);
    if (__builtin_cpu_supports("x86-64-v3")) return;

    become("armar-sse4", arguments);
    fputs("error: This processor has no AVX2, so armar needs the file armar-sse4 beside it.\n", stderr);
    exit(1);
}
