/* Samples that are packed or cut into records, and naive answers about them. */
#ifndef TEXTS_H
#define TEXTS_H

#include "sample.h"

typedef struct {
    size_t bits;
    sparsix_bit_order order;
} layout;

enum { LAYOUTS = 4 };
extern const layout layouts[LAYOUTS];

/* A sample of a byte a symbol, whose values fit in `bits`. */
sample sample_of_bits(size_t length, size_t bits);

/* The `size` bytes that hold a sample after `first` other symbols. All other bits are set. The caller frees them. */
unsigned char *pack(const sample *s, layout l, size_t first, size_t *size);

/* Like for_each_sample, and then with samples whose `text` is a packed form of their `bytes`, in every layout. */
void for_each_storage(void (*test)(const sample *));

/* Records over a sample. */
typedef struct {
    const sample *s;
    size_t count, *starts, *ends;
    size_t *right, *left; /* for each position up to the length, the symbols from it and before it in one record */
    sparsix_text *text;
} records;

/* The whole sample as one record, the stretches between separators, or ranges that may touch or be empty. */
records records_whole(const sample *s);
records records_split(const sample *s, uint64_t separator);
records records_random(const sample *s, size_t longest);
void records_free(records *r);

size_t naive_lce_within(const records *r, size_t i, size_t j);

/* Sorts positions by their suffixes, drops repeated ones and those outside the records, and returns the count left. */
size_t naive_sort(const records *r, size_t *positions, size_t count, int end_last);

#endif
