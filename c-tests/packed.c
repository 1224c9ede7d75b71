/* A packed text gives the results of the same symbols held a byte each, and no byte outside it is read. */
#include <stdlib.h>
#include <string.h>

#include "support/structures.h"
#include "support/system.h"
#include "support/texts.h"

/* More symbols than two of the widest vectors hold at a byte each. */
enum { EDGE = 130 };

static sparsix_options *options;

static void check_symbols(const sparsix_text *text, const sample *s, layout l) {
    const size_t n = s->length;
    unsigned char *copy = allocate(n, 1);
    EQUAL(sparsix_text_len(text), n);
    EQUAL(sparsix_text_symbol_size(text), 1);
    EQUAL(sparsix_text_symbol_bits(text), l.bits);
    CHECK(sparsix_text_data(text) == NULL);
    OK(sparsix_text_read(text, 0, n, copy));
    CHECK(memcmp(copy, s->bytes, n) == 0);
    free(copy);
}

/* Reads and comparisons that stop at either end of the text. */
static void check_edges(const sparsix_text *text, const sparsix_lce *index, const sample *s) {
    for (size_t length = 0; length <= least(s->length, EDGE); length += 1 + length / 16) {
        const size_t tail = s->length - length;
        unsigned char copy[EDGE];
        size_t found;
        OK(sparsix_text_read(text, tail, length, copy));
        CHECK(memcmp(copy, s->bytes + tail, length) == 0);
        OK(sparsix_text_match_right(text, tail, copy, length, &found));
        EQUAL(found, length);
        OK(sparsix_text_match_left(text, length, s->bytes, length, &found));
        EQUAL(found, length);
        OK(sparsix_lce_query(index, tail, 0, &found));
        EQUAL(found, naive_lce(s, tail, 0, 0));
        OK(sparsix_lce_query_left(index, length, s->length, &found));
        EQUAL(found, naive_lce_left(s, length, s->length));
        OK(sparsix_lce_query_with_mismatches(index, tail, 0, EDGE, &found));
        EQUAL(found, length);
    }
}

static void check_same_arrays(const structures *a, const structures *b) {
    const size_t positions = sparsix_partition_len(a->set), leaves = sparsix_sst_len(a->tree);
    size_t *arrays[] = {positions_of(a->set), positions_of(b->set), suffixes_of(a->tree), suffixes_of(b->tree)};
    CHECK(sparsix_partition_len(b->set) == positions && sparsix_sst_len(b->tree) == leaves);
    CHECK(memcmp(arrays[0], arrays[1], positions * sizeof(size_t)) == 0);
    CHECK(memcmp(arrays[2], arrays[3], leaves * sizeof(size_t)) == 0);
    OK(sparsix_sst_lcps(a->tree, 0, leaves, arrays[2]));
    OK(sparsix_sst_lcps(b->tree, 0, leaves, arrays[3]));
    CHECK(memcmp(arrays[2], arrays[3], leaves * sizeof(size_t)) == 0);
    for (size_t k = 0; k < COUNT(arrays); k++) free(arrays[k]);
}

/* Only the bytes that hold the text are readable: those of the `first` symbols before it may lie in a guard page. */
static void between_guard_pages(const sample *s, const structures *plain, layout l, size_t first, int side) {
    const size_t skipped = first * l.bits / 8;
    size_t size;
    unsigned char *bytes = pack(s, l, first, &size);
    guarded copy = guarded_copy(bytes + skipped, s->length ? size - skipped : 0, side, PROT_READ);
    sparsix_text *text;
    OK(sparsix_text_borrow_packed(copy.bytes - skipped, first, s->length, l.bits, l.order, &text));
    check_symbols(text, s, l);

    structures built = structures_build(text, options);
    check_same_arrays(&built, plain);
    check_edges(text, built.index, s);
    if (s->length > EDGE) structures_check(&built, s);

    guarded_free(&copy);
    sparsix_text_free(text);
    structures_free(&built);
    free(bytes);
}

static void every_length_and_offset(layout l) {
    static const size_t lengths[] = {0, 1, 2, 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 129, 255, 257, 1500};
    for (size_t k = 0; k < COUNT(lengths); k++) {
        sample s = sample_of_bits(lengths[k], l.bits);
        structures plain = structures_build(s.text, NULL);
        /* Every place within a byte, on either side of a word's end. */
        for (size_t first = 64 / l.bits - 2; first < 64 / l.bits + 2; first++)
            for (int side = AT_START; side <= AT_END; side++) between_guard_pages(&s, &plain, l, first, side);
        structures_free(&plain);
        sample_free(&s);
    }
}

/* A file has the text at each offset from an aligned word, and sparsix_text_packed leads back to the same symbols. */
static void mapped_and_described(layout l) {
    sample s = sample_of_bits(200, l.bits);
    for (size_t first = 0; first <= 64 / l.bits + 1; first++) {
        const size_t per_byte = 8 / l.bits, offset = first / per_byte / 2;
        size_t size, within;
        unsigned char *bytes = pack(&s, l, first, &size);
        const void *start;
        sparsix_bit_order order;
        sparsix_text *mapped, *again;
        write_file("text", bytes, size);
        OK(sparsix_text_map_packed("text", offset, first - offset * per_byte, s.length, l.bits, l.order, &mapped));
        check_symbols(mapped, &s, l);
        sample over_file = {s.bytes, s.length, 1, mapped};
        exercise(&over_file, options);

        OK(sparsix_text_packed(mapped, &start, &within, &order));
        CHECK(within == first % per_byte && order == l.order);
        OK(sparsix_text_borrow_packed(start, within, s.length, l.bits, order, &again));
        check_symbols(again, &s, l);
        sparsix_text_free(again);
        sparsix_text_free(mapped);
        free(bytes);
    }
    sample_free(&s);
}

static int count_occurrence(void *context, size_t position) {
    (void)position;
    ++*(size_t *)context;
    return 0;
}

/* A value that the text cannot hold matches nothing, even if its low bits do. */
static void patterns_with_other_values(const sparsix_text *text, const sample *s, layout l) {
    enum { AT = 10 * STEP, LENGTH = 70 };
    sparsix_sst *tree;
    OK(sparsix_sst_build_strided(text, STEP, NULL, &tree));
    for (size_t changed = 0; changed <= LENGTH; changed++) {
        unsigned char *pattern = excerpt(s, AT, LENGTH, SIZE_MAX);
        size_t matched, first, count, occurrences = 0;
        if (changed < LENGTH) pattern[changed] |= (unsigned char)(1u << l.bits);
        OK(sparsix_text_match_right(text, AT, pattern, LENGTH, &matched));
        EQUAL(matched, changed);
        OK(sparsix_sst_find(tree, pattern, LENGTH, &first, &count));
        OK(sparsix_sst_occurrences(tree, pattern, LENGTH, count_occurrence, &occurrences));
        EQUAL(count > 0, changed == LENGTH);
        EQUAL(occurrences > 0, changed == LENGTH);
        free(pattern);
    }
    sparsix_sst_free(tree);
}

/* What was built over one text loads over the other, and not over symbols that differ. */
static void loads_over(const sparsix_text *built_over, const sparsix_text *text, sparsix_status status) {
    for (const kind *k = kinds; k < kinds + KINDS; k++) {
        void *built = NULL, *loaded = NULL;
        OK(k->build(built_over, NULL, &built));
        unsigned char *saved = saved_form(k, built);
        GIVES(k->load_from_buffer(text, saved, k->saved_size(built), NULL, &loaded), status);
        k->free(loaded);
        k->free(built);
        free(saved);
    }
}

static void patterns_and_loads(layout l) {
    sample s = sample_of_bits(500, l.bits);
    size_t size;
    unsigned char *bytes = pack(&s, l, 1, &size), *changed = pack(&s, l, 1, &size);
    sparsix_text *text, *other;
    changed[size / 2] ^= 1;
    OK(sparsix_text_borrow_packed(bytes, 1, s.length, l.bits, l.order, &text));
    OK(sparsix_text_borrow_packed(changed, 1, s.length, l.bits, l.order, &other));
    patterns_with_other_values(text, &s, l);
    loads_over(text, s.text, SPARSIX_OK);
    loads_over(s.text, text, SPARSIX_OK);
    loads_over(text, other, SPARSIX_ERROR_TEXT_MISMATCH);
    sparsix_text_free(other);
    sparsix_text_free(text);
    free(changed);
    free(bytes);
    sample_free(&s);
}

int main(void) {
    enter_scratch_folder();
    options = options_with_threads(1);
    for (const layout *l = layouts; l < layouts + LAYOUTS; l++) {
        for (sparsix_simd limit = SPARSIX_SIMD_BEST; limit <= SPARSIX_SIMD_AVX2; limit++) {
            OK(sparsix_options_set_simd(options, limit));
            every_length_and_offset(*l);
        }
        mapped_and_described(*l);
        patterns_and_loads(*l);
    }
    sparsix_options_free(options);
    return 0;
}
