/* What the demo's jobs share: errors, memory, a progress bar and readable numbers. */
#ifndef DEMO_SUPPORT_H
#define DEMO_SUPPORT_H

#include <sparsix.h>

/* Prints a message about `subject`, and ends the program. */
void fail(const char *subject, const char *cause);
/* Fails unless the status is SPARSIX_OK. */
void check(sparsix_status status, const char *subject);
/* Like realloc for `count` items, but it fails rather than return NULL. */
void *resize(void *items, size_t count, size_t item_size);
/* Makes room for one more item in an array that holds `count`, and has only ever grown through this function. */
void *grow(void *items, size_t count, size_t item_size);

/* Options for all cores, with a progress bar if standard error is a terminal. */
sparsix_options *new_options(void);
/* Clears the progress bar after a call that took those options, and checks its status. */
void finish(sparsix_status status, const char *subject);

/* A number with commas. Pass `commas(n).text` straight to printf. */
struct digits {
    char text[32];
};
struct digits commas(size_t number);
/* The share of `part` in `whole`, or 0 of nothing. */
double percent(size_t part, size_t whole);

#endif
