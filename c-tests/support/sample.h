/* Seeded texts, and naive answers about them. */
#ifndef SAMPLE_H
#define SAMPLE_H

#include "check.h"

typedef struct {
    unsigned char *bytes;
    size_t length, width;
    sparsix_text *text; /* borrows `bytes` */
} sample;

/* A number below `bound`, from a generator whose state is `seed`. */
size_t random_below(uint64_t *seed, size_t bound);

/* Noise, runs and copies of four letters, which include the least and the greatest symbol. */
sample sample_new(size_t length, size_t width);
void sample_free(sample *s);

/* Calls `test` with samples of every width, and of lengths from 0 to a few thousand. */
void for_each_sample(void (*test)(const sample *));

const void *address_of(const sample *s, size_t position);
uint64_t symbol_at(const sample *s, size_t position);

/* A copy of `length` symbols, in which the one at offset `changed`, if there is one, differs. */
void *excerpt(const sample *s, size_t position, size_t length, size_t changed);

/* Two positions up to the length, often with a long common extension. */
void random_pair(const sample *s, uint64_t *seed, size_t *i, size_t *j);

size_t naive_lce(const sample *s, size_t i, size_t j, size_t mismatches);
size_t naive_lce_left(const sample *s, size_t i, size_t j);
int naive_compare(const sample *s, size_t i, size_t i_length, size_t j, size_t j_length);

/* How many symbols from `position` on agree with the start of `pattern`. */
size_t naive_match(const sample *s, size_t position, const void *pattern, size_t length);

static inline size_t least(size_t a, size_t b) { return a < b ? a : b; }

#endif
