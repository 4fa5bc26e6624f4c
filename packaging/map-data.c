/* As it starts, the runtime unpacks some 11 MB of type tables into the program's zeroed data. Mapping that memory at
   once, in huge pages, is much quicker than a fault for each small page. A kernel that declines does no harm. */
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

/* Linux 5.14 added this, so the headers of glibc 2.28 lack it. */
#define POPULATE_WRITE 23

/* The linker defines these at the two ends of the zeroed data. */
extern char __bss_start[], _end[];

__attribute__((constructor)) static void map_data(void) {
    uintptr_t page = (uintptr_t)sysconf(_SC_PAGESIZE);
    uintptr_t start = ((uintptr_t)__bss_start + page - 1) / page * page;
    size_t length = (uintptr_t)_end - start;
    madvise((void *)start, length, MADV_HUGEPAGE);
    madvise((void *)start, length, POPULATE_WRITE);
}
