/* Large arrays ask for huge pages, and none of that advice is left once they are freed. */
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support/structures.h"

enum { LENGTH = 6 << 20 };

/* The bytes of this process for which huge pages are asked. */
static size_t advised_bytes(void) {
    FILE *file = fopen("/proc/self/smaps", "r");
    char line[4200];
    size_t kilobytes = 0, advised = 0;
    CHECK(file != NULL);
    while (fgets(line, sizeof line, file)) {
        if (sscanf(line, "Size: %zu", &kilobytes) == 1) continue;
        if (strncmp(line, "VmFlags:", strlen("VmFlags:")) == 0 && strstr(line, " hg")) advised += 1024 * kilobytes;
    }
    fclose(file);
    return advised;
}

int main(void) {
#ifdef M_MMAP_MAX
    /* As in a host that has run for a while: large blocks come from the heap, which does not shrink. */
    CHECK(mallopt(M_MMAP_MAX, 0) && mallopt(M_TRIM_THRESHOLD, 1 << 30));
#endif
    const int has_huge_pages = access("/sys/kernel/mm/transparent_hugepage", F_OK) == 0;
    sample s = sample_new(LENGTH, 1);
    const size_t before = advised_bytes();

    sparsix_text *copy = NULL;
    OK(sparsix_text_copy(s.bytes, LENGTH, 1, &copy));
    CHECK(!has_huge_pages || advised_bytes() >= before + LENGTH / 2);
    structures built = structures_build(copy, NULL);
    /* The tree's suffixes, LCP values and ranks are large arrays too. */
    CHECK(!has_huge_pages || advised_bytes() >= before + 2 * LENGTH);
    structures_free(&built);
    sparsix_text_free(copy);

    EQUAL(advised_bytes(), before);
    sample_free(&s);
    return 0;
}
