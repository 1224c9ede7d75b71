#include "texts.h"

#include <stdlib.h>
#include <string.h>

const layout layouts[LAYOUTS] = {{2, SPARSIX_LOW_BITS_FIRST},
                                 {2, SPARSIX_HIGH_BITS_FIRST},
                                 {4, SPARSIX_LOW_BITS_FIRST},
                                 {4, SPARSIX_HIGH_BITS_FIRST}};

sample sample_of_bits(size_t length, size_t bits) {
    sample s = sample_new(length, 1);
    sparsix_text_free(s.text);
    /* The high bits and the lowest one keep the four letters apart. */
    for (size_t at = 0; at < length; at++) s.bytes[at] = (unsigned char)(s.bytes[at] >> (8 - bits) | (s.bytes[at] & 1));
    OK(sparsix_text_borrow(s.bytes, length, 1, &s.text));
    return s;
}

unsigned char *pack(const sample *s, layout l, size_t first, size_t *size) {
    const size_t per_byte = 8 / l.bits;
    const unsigned ones = (1u << l.bits) - 1;
    *size = (first + s->length + per_byte - 1) / per_byte;
    unsigned char *bytes = memset(allocate(*size, 1), 0xff, *size);
    for (size_t at = 0; at < s->length; at++) {
        size_t slot = (first + at) % per_byte;
        if (l.order == SPARSIX_HIGH_BITS_FIRST) slot = per_byte - 1 - slot;
        bytes[(first + at) / per_byte] ^= (unsigned char)((s->bytes[at] ^ ones) << (slot * l.bits));
    }
    return bytes;
}

void for_each_storage(void (*test)(const sample *)) {
    static const size_t lengths[] = {0, 1, 65, 2500};
    for_each_sample(test);
    for (const layout *l = layouts; l < layouts + LAYOUTS; l++) {
        for (size_t k = 0; k < COUNT(lengths); k++) {
            sample s = sample_of_bits(lengths[k], l->bits);
            size_t size;
            unsigned char *bytes = pack(&s, *l, k, &size);
            sparsix_text_free(s.text);
            OK(sparsix_text_borrow_packed(bytes, k, s.length, l->bits, l->order, &s.text));
            test(&s);
            sample_free(&s);
            free(bytes);
        }
    }
}

static records records_none(const sample *s) {
    records r = {s, 0, NULL, NULL, NULL, NULL, NULL};
    r.starts = allocate(s->length + 1, sizeof(size_t));
    r.ends = allocate(s->length + 1, sizeof(size_t));
    r.right = allocate(s->length + 1, sizeof(size_t));
    r.left = allocate(s->length + 1, sizeof(size_t));
    return r;
}

static void add_record(records *r, size_t start, size_t end) {
    r->starts[r->count] = start;
    r->ends[r->count++] = end;
    for (size_t at = start; at < end; at++) {
        r->right[at] = end - at;
        r->left[at + 1] = at + 1 - start;
    }
}

records records_whole(const sample *s) {
    records r = records_none(s);
    add_record(&r, 0, s->length);
    OK(sparsix_text_records(s->text, r.starts, r.ends, r.count, &r.text));
    return r;
}

records records_split(const sample *s, uint64_t separator) {
    records r = records_none(s);
    for (size_t start = 0, at = 0; at <= s->length; at++) {
        if (at < s->length && symbol_at(s, at) != separator) continue;
        if (start < at) add_record(&r, start, at);
        start = at + 1;
    }
    OK(sparsix_text_split(s->text, separator, &r.text));
    return r;
}

records records_random(const sample *s, size_t longest) {
    records r = records_none(s);
    uint64_t seed = s->length + longest;
    for (size_t at = 0; r.count <= s->length;) {
        const size_t start = at + (random_below(&seed, 2) ? 0 : random_below(&seed, 9));
        if (start > s->length) break;
        at = least(s->length, start + (random_below(&seed, 8) ? random_below(&seed, longest + 1) : 0));
        add_record(&r, start, at);
    }
    OK(sparsix_text_records(s->text, r.starts, r.ends, r.count, &r.text));
    return r;
}

void records_free(records *r) {
    sparsix_text_free(r->text);
    free(r->starts);
    free(r->ends);
    free(r->right);
    free(r->left);
}

size_t naive_lce_within(const records *r, size_t i, size_t j) {
    return naive_match(r->s, i, address_of(r->s, j), least(r->right[i], r->right[j]));
}

/* qsort passes no context. */
static const records *sorted_records;
static int sorted_end_last;

static int compare_suffixes(const void *a, const void *b) {
    const records *r = sorted_records;
    const size_t i = *(const size_t *)a, j = *(const size_t *)b;
    const size_t common = naive_lce_within(r, i, j);
    const int i_ends = common == r->right[i], j_ends = common == r->right[j];
    if (i_ends && j_ends) return (i > j) - (i < j);
    if (i_ends || j_ends) return i_ends == sorted_end_last ? 1 : -1;
    return symbol_at(r->s, i + common) < symbol_at(r->s, j + common) ? -1 : 1;
}

size_t naive_sort(const records *r, size_t *positions, size_t count, int end_last) {
    size_t kept = 0;
    sorted_records = r;
    sorted_end_last = end_last != 0;
    qsort(positions, count, sizeof *positions, compare_suffixes);
    for (size_t k = 0; k < count; k++) {
        const int repeated = kept > 0 && positions[kept - 1] == positions[k];
        if (r->right[positions[k]] > 0 && !repeated) positions[kept++] = positions[k];
    }
    return kept;
}
