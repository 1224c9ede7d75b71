/* Occurrences and maximal exact matches, against a comparison of all pairs of positions. */
#include <stdlib.h>

#include "support/structures.h"

typedef struct {
    size_t *lengths; /* by query position, then text position */
    size_t text_length, calls;
    int stop;
} report;

static size_t total_matches;

static int on_mem(void *context, size_t text_position, size_t query_position, size_t length) {
    report *r = context;
    size_t *entry = &r->lengths[query_position * r->text_length + text_position];
    EQUAL(*entry, 0);
    *entry = length;
    r->calls++;
    return r->stop;
}

static int on_occurrence(void *context, size_t position) { return on_mem(context, position, 0, 1); }

static void check_occurrences(const sparsix_sst *tree, const sample *s, const void *pattern, size_t length) {
    report all = {allocate(s->length, sizeof(size_t)), s->length, 0, 0};
    report one = {allocate(s->length, sizeof(size_t)), s->length, 0, 1};
    OK(sparsix_sst_occurrences(tree, pattern, length, on_occurrence, &all));
    for (size_t at = 0; at < s->length; at++) EQUAL(all.lengths[at], naive_match(s, at, pattern, length) == length);
    OK(sparsix_sst_occurrences(tree, pattern, length, on_occurrence, &one));
    EQUAL(one.calls, least(all.calls, 1));
    free(all.lengths);
    free(one.lengths);
}

static void check_mems(const sparsix_sst *tree, const sample *s, const sample *query, size_t min_length) {
    size_t pairs = s->length * query->length;
    report all = {allocate(pairs, sizeof(size_t)), s->length, 0, 0};
    report one = {allocate(pairs, sizeof(size_t)), s->length, 0, 1};
    OK(sparsix_sst_mems(tree, query->bytes, query->length, min_length, on_mem, &all));
    for (size_t pair = 0; pair < pairs; pair++) {
        size_t q = pair / s->length, t = pair % s->length;
        int starts = q == 0 || t == 0 || symbol_at(query, q - 1) != symbol_at(s, t - 1);
        size_t length = starts ? naive_match(s, t, address_of(query, q), query->length - q) : 0;
        EQUAL(all.lengths[pair], length >= min_length ? length : 0);
    }
    OK(sparsix_sst_mems(tree, query->bytes, query->length, min_length, on_mem, &one));
    EQUAL(one.calls, least(all.calls, 1));
    total_matches += all.calls;
    free(all.lengths);
    free(one.lengths);
}

static void test(const sample *s) {
    sparsix_sst *tree;
    OK(sparsix_sst_build_strided(s->text, STEP, NULL, &tree));
    for (size_t from = 0; from <= s->length; from += 1 + s->length / 3) {
        size_t length = least(60, s->length - from);
        sample query = {excerpt(s, from, length, 25), length, s->width, NULL};
        for (size_t m = STEP; m <= length; m *= 2) check_occurrences(tree, s, query.bytes, m);
        check_mems(tree, s, &query, STEP);
        check_mems(tree, s, &query, 20);
        sample_free(&query);
    }
    sparsix_sst_free(tree);
}

int main(void) {
    for_each_sample(test);
    CHECK(total_matches > 1000);
    return 0;
}
