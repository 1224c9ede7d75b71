#include "check.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

void check_failed(const char *code, const char *file, int line) {
    fprintf(stderr, "%s:%d: %s is false\n", file, line, code);
    _Exit(EXIT_FAILURE);
}

void check_equal(uint64_t found, uint64_t expected, const char *code, const char *file, int line) {
    if (found == expected) return;
    fprintf(stderr, "%s:%d: %s is %" PRIu64 ", not %" PRIu64 "\n", file, line, code, found, expected);
    _Exit(EXIT_FAILURE);
}

void check_status(sparsix_status found, sparsix_status expected, const char *code, const char *file, int line) {
    if (found == expected) return;
    fprintf(stderr, "%s:%d: %s gave \"%s\", not \"%s\"\n", file, line, code, sparsix_status_message(found),
            sparsix_status_message(expected));
    _Exit(EXIT_FAILURE);
}

void *allocate(size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size);
    CHECK(memory != NULL);
    return memory;
}
