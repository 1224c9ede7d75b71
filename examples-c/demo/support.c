#define _POSIX_C_SOURCE 200809L

#include "support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BAR_WIDTH = 40 };

void fail(const char *subject, const char *cause) {
    fprintf(stderr, "sparsix-demo: %s: %s\n", subject, cause);
    exit(EXIT_FAILURE);
}

void check(sparsix_status status, const char *subject) {
    if (status != SPARSIX_OK) fail(subject, sparsix_status_message(status));
}

void *resize(void *items, size_t count, size_t item_size) {
    items = realloc(items, (count > 0 ? count : 1) * item_size);
    check(items ? SPARSIX_OK : SPARSIX_ERROR_OUT_OF_MEMORY, "memory");
    return items;
}

void *grow(void *items, size_t count, size_t item_size) {
    const int is_full = (count & (count - 1)) == 0; /* The room doubles at each power of two. */
    return is_full ? resize(items, 2 * count, item_size) : items;
}

static int draw_bar(void *context, sparsix_stage stage, double fraction) {
    char bar[BAR_WIDTH + 1] = "";
    (void)context;
    memset(bar, '#', (size_t)(fraction * BAR_WIDTH));
    fprintf(stderr, "\r%-10s [%-*s] %3.0f%%", sparsix_stage_name(stage), BAR_WIDTH, bar, 100 * fraction);
    return 0;
}

sparsix_options *new_options(void) {
    sparsix_options *options;
    check(sparsix_options_new(&options), "options");
    check(sparsix_options_set_threads(options, 0), "options");
    if (isatty(STDERR_FILENO)) check(sparsix_options_set_progress(options, draw_bar, NULL), "options");
    return options;
}

void finish(sparsix_status status, const char *subject) {
    if (isatty(STDERR_FILENO)) fputs("\r\033[K", stderr);
    check(status, subject);
}

struct digits commas(size_t number) {
    if (number < 1000) {
        struct digits first;
        sprintf(first.text, "%zu", number);
        return first;
    }
    struct digits digits = commas(number / 1000);
    sprintf(digits.text + strlen(digits.text), ",%03zu", number % 1000);
    return digits;
}

double percent(size_t part, size_t whole) { return whole > 0 ? 100.0 * (double)part / (double)whole : 0; }
