#include "sample.h"

#include <stdlib.h>
#include <string.h>

size_t random_below(uint64_t *seed, size_t bound) {
    *seed = *seed * 6364136223846793005u + 1442695040888963407u;
    return (size_t)(*seed >> 33) % bound;
}

sample sample_new(size_t length, size_t width) {
    const uint64_t top = (uint64_t)1 << (8 * width - 1), letters[] = {0, 1, top, top | (top - 1)};
    sample s = {allocate(length, width), length, width, NULL};
    uint64_t seed = length + width;
    for (size_t at = 0; at < length;) {
        size_t kind = at < 8 ? 0 : random_below(&seed, 3);
        size_t end = least(length, at + 1 + random_below(&seed, kind == 2 ? 400 : 100));
        size_t distance = kind == 0 ? 0 : 1 + random_below(&seed, kind == 1 ? 5 : at);
        for (; at < end; at++) {
            const void *from = distance ? address_of(&s, at - distance) : &letters[random_below(&seed, 4)];
            memcpy(s.bytes + at * width, from, width);
        }
    }
    OK(sparsix_text_borrow(s.bytes, length, width, &s.text));
    return s;
}

void sample_free(sample *s) {
    sparsix_text_free(s->text);
    free(s->bytes);
}

void for_each_sample(void (*test)(const sample *)) {
    static const size_t lengths[] = {0, 1, 2, 5, 65, 2500};
    for (size_t width = 1; width <= 8; width *= 2) {
        for (size_t k = 0; k < COUNT(lengths); k++) {
            sample s = sample_new(lengths[k], width);
            test(&s);
            sample_free(&s);
        }
    }
}

const void *address_of(const sample *s, size_t position) { return s->bytes + position * s->width; }

/* The library builds only for little-endian machines. */
static uint64_t load(const void *symbols, size_t position, size_t width) {
    const unsigned char *bytes = (const unsigned char *)symbols + position * width;
    uint64_t value = 0;
    while (width--) value = value << 8 | bytes[width];
    return value;
}

uint64_t symbol_at(const sample *s, size_t position) { return load(s->bytes, position, s->width); }

void *excerpt(const sample *s, size_t position, size_t length, size_t changed) {
    unsigned char *copy = allocate(length, s->width);
    memcpy(copy, address_of(s, position), length * s->width);
    if (changed < length) copy[changed * s->width] ^= 1;
    return copy;
}

void random_pair(const sample *s, uint64_t *seed, size_t *i, size_t *j) {
    *i = random_below(seed, s->length + 1);
    *j = random_below(seed, s->length + 1);
    if (random_below(seed, 4) == 0) return;
    for (size_t at = *j, end = least(s->length, *j + 2000); at < end; at++) {
        if (at != *i && naive_match(s, at, address_of(s, *i), least(12, s->length - *i)) == 12) {
            *j = at;
            return;
        }
    }
}

size_t naive_lce(const sample *s, size_t i, size_t j, size_t mismatches) {
    size_t length = 0;
    for (; i + length < s->length && j + length < s->length; length++)
        if (symbol_at(s, i + length) != symbol_at(s, j + length) && mismatches-- == 0) break;
    return length;
}

size_t naive_lce_left(const sample *s, size_t i, size_t j) {
    size_t length = 0;
    while (length < least(i, j) && symbol_at(s, i - length - 1) == symbol_at(s, j - length - 1)) length++;
    return length;
}

int naive_compare(const sample *s, size_t i, size_t i_length, size_t j, size_t j_length) {
    size_t common = naive_lce(s, i, j, 0);
    if (common >= least(i_length, j_length)) return (i_length > j_length) - (i_length < j_length);
    return symbol_at(s, i + common) < symbol_at(s, j + common) ? -1 : 1;
}

size_t naive_match(const sample *s, size_t position, const void *pattern, size_t length) {
    size_t k = 0;
    while (k < least(length, s->length - position) && symbol_at(s, position + k) == load(pattern, k, s->width))
        k++;
    return k;
}
