/* Arrays of words of 4 or 8 bytes, as selections and sorts take them. */
#ifndef WORDS_H
#define WORDS_H

#include <stdlib.h>

#include "check.h"

static inline size_t word_at(const void *words, size_t word_size, size_t index) {
    return word_size == 4 ? ((const uint32_t *)words)[index] : ((const uint64_t *)words)[index];
}

/* A copy of `values`, which the caller frees. */
static inline void *words_of(const size_t *values, size_t word_size, size_t count) {
    void *words = allocate(count, word_size);
    for (size_t k = 0; k < count; k++) {
        if (word_size == 4) ((uint32_t *)words)[k] = (uint32_t)values[k];
        else ((uint64_t *)words)[k] = values[k];
    }
    return words;
}

/* Checks that `words` holds the same entries as `values`, which are at most `greatest`, in any order. */
static inline void check_permutation(const void *words, size_t word_size, const size_t *values, size_t count,
                                     size_t greatest) {
    size_t *times = allocate(greatest + 1, sizeof(size_t));
    for (size_t k = 0; k < count; k++) times[values[k]]++;
    for (size_t k = 0; k < count; k++) {
        const size_t word = word_at(words, word_size, k);
        CHECK(word <= greatest && times[word]-- > 0);
    }
    free(times);
}

#endif
