/* Records over every storage: where they lie, and that no answer crosses their ends. */
#include <stdlib.h>
#include <string.h>

#include "support/structures.h"
#include "support/texts.h"

static void check_places(const records *r) {
    size_t at = 0, start, end, record, offset, position;
    EQUAL(sparsix_text_record_count(r->text), r->count);
    for (size_t k = 0; k < r->count; k++) {
        OK(sparsix_text_record(r->text, k, &start, &end));
        CHECK(start == r->starts[k] && end == r->ends[k]);
        for (; at < start; at++) GIVES(sparsix_text_locate(r->text, at, &record, &offset), SPARSIX_ERROR_NO_RECORD);
        for (; at < end; at++) {
            OK(sparsix_text_locate(r->text, at, &record, &offset));
            OK(sparsix_text_position(r->text, record, offset, &position));
            CHECK(record == k && offset == at - start && position == at);
        }
        OK(sparsix_text_position(r->text, k, end - start, &position));
        EQUAL(position, end);
    }
    for (; at < r->s->length; at++) GIVES(sparsix_text_locate(r->text, at, &record, &offset), SPARSIX_ERROR_NO_RECORD);
}

/* The symbols are those of the whole text, and so is the set. */
static void check_what_stays(const records *r, const sparsix_partition *set) {
    const sample *s = r->s;
    void *copy = allocate(s->length, s->width);
    sparsix_partition *uncut;
    OK(sparsix_text_read(r->text, 0, s->length, copy));
    CHECK(memcmp(copy, s->bytes, s->length * s->width) == 0);
    CHECK(sparsix_text_data(r->text) == sparsix_text_data(s->text));
    EQUAL(sparsix_text_symbol_bits(r->text), sparsix_text_symbol_bits(s->text));

    OK(sparsix_partition_build(s->text, TAU, NULL, &uncut));
    size_t *found = positions_of(set), *expected = positions_of(uncut);
    EQUAL(sparsix_partition_len(set), sparsix_partition_len(uncut));
    CHECK(memcmp(found, expected, sparsix_partition_len(set) * sizeof(size_t)) == 0);
    sparsix_partition_free(uncut);
    free(expected);
    free(found);
    free(copy);
}

static void check_comparisons(const records *r, const sparsix_lce *index) {
    const sample *s = r->s;
    uint64_t seed = 1;
    for (int round = 0; round < 40; round++) {
        size_t i, j, found;
        int order;
        random_pair(s, &seed, &i, &j);
        OK(sparsix_lce_query(index, i, j, &found));
        EQUAL(found, naive_lce_within(r, i, j));
        OK(sparsix_lce_query_left(index, i, j, &found));
        EQUAL(found, least(naive_lce_left(s, i, j), least(r->left[i], r->left[j])));
        OK(sparsix_lce_query_with_mismatches(index, i, j, 2, &found));
        EQUAL(found, least(naive_lce(s, i, j, 2), least(r->right[i], r->right[j])));
        OK(sparsix_lce_compare(index, i, s->length - i, j, s->length - j, &order));
        EQUAL(order, naive_compare(s, i, r->right[i], j, r->right[j]));
        OK(sparsix_text_match_right(r->text, i, address_of(s, i), s->length - i, &found));
        EQUAL(found, r->right[i]);
        OK(sparsix_text_match_left(r->text, i, s->bytes, i, &found));
        EQUAL(found, r->left[i]);
    }
}

static int note_occurrence(void *context, size_t position) {
    unsigned char *seen = context;
    EQUAL(seen[position]++, 0);
    return 0;
}

static void check_tree(const records *r, const sparsix_sst *tree) {
    const sample *s = r->s;
    size_t *expected = allocate(s->length, sizeof(size_t)), *suffixes = suffixes_of(tree), count = 0, lcp;
    for (size_t at = 0; at < s->length; at += STEP) expected[count++] = at;
    count = naive_sort(r, expected, count, 0);
    EQUAL(sparsix_sst_len(tree), count);
    for (size_t rank = 0; rank < count; rank++) {
        EQUAL(suffixes[rank], expected[rank]);
        OK(sparsix_sst_lcps(tree, rank, 1, &lcp));
        EQUAL(lcp, rank ? naive_lce_within(r, expected[rank - 1], expected[rank]) : 0);
    }
    free(suffixes);
    free(expected);

    for (size_t from = 0, length = STEP; from + length <= s->length; from += 501, length++) {
        unsigned char *seen = allocate(s->length, 1);
        OK(sparsix_sst_occurrences(tree, address_of(s, from), length, note_occurrence, seen));
        for (size_t at = 0; at < s->length; at++)
            EQUAL(seen[at], r->right[at] >= length && naive_match(s, at, address_of(s, from), length) == length);
        free(seen);
    }
}

static void check_records(records r) {
    structures built = structures_build(r.text, NULL);
    check_places(&r);
    check_what_stays(&r, built.set);
    check_comparisons(&r, built.index);
    check_tree(&r, built.tree);
    structures_free(&built);
    records_free(&r);
}

static void test(const sample *s) {
    check_records(records_whole(s));
    check_records(records_split(s, 1));
    check_records(records_split(s, UINT64_MAX));
    check_records(records_random(s, 3));
    check_records(records_random(s, 300));
}

/* An index or tree loads only over the records that it was built over, however they were made. */
static void loads(const kind *k) {
    const size_t starts[] = {0, 4}, ends[] = {3, 7}, other_ends[] = {2, 7};
    sparsix_text *whole, *split, *same, *other;
    void *built = NULL, *loaded = NULL;
    OK(sparsix_text_copy("abc$abd", 7, 1, &whole));
    OK(sparsix_text_split(whole, '$', &split));
    OK(sparsix_text_records(split, starts, other_ends, 2, &other));
    OK(sparsix_text_records(other, starts, ends, 2, &same));
    OK(k->build(split, NULL, &built));
    unsigned char *saved = saved_form(k, built);
    GIVES(k->load_from_buffer(whole, saved, k->saved_size(built), NULL, &loaded), SPARSIX_ERROR_TEXT_MISMATCH);
    GIVES(k->load_from_buffer(other, saved, k->saved_size(built), NULL, &loaded), SPARSIX_ERROR_TEXT_MISMATCH);

    /* The last handle keeps the copied symbols alive. */
    const size_t size = k->saved_size(built);
    k->free(built);
    sparsix_text_free(whole);
    sparsix_text_free(split);
    sparsix_text_free(other);
    OK(k->load_from_buffer(same, saved, size, NULL, &loaded));
    k->free(loaded);
    sparsix_text_free(same);
    free(saved);
}

int main(void) {
    for_each_storage(test);
    loads(&kinds[INDEX]);
    loads(&kinds[TREE]);
    return 0;
}
