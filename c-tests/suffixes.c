/* The sparse suffix array, its LCP values and pattern search. */
#include <stdlib.h>

#include "support/structures.h"

enum { PATTERNS = 20 };

static void check_order(const sparsix_sst *tree, const sample *s, const size_t *suffixes, const char *chosen) {
    size_t n = s->length, len = sparsix_sst_len(tree), distinct = 0, *lcps = allocate(len, sizeof(size_t));
    for (size_t position = 0; position < n; position++) distinct += chosen[position];
    EQUAL(len, distinct);
    OK(sparsix_sst_lcps(tree, 0, len, lcps));
    for (size_t rank = 0; rank < len; rank++) {
        size_t suffix = suffixes[rank], before = rank ? suffixes[rank - 1] : n, found;
        CHECK(suffix < n && chosen[suffix]);
        EQUAL(naive_compare(s, before, n - before, suffix, n - suffix), -1);
        EQUAL(lcps[rank], naive_lce(s, before, suffix, 0));
        OK(sparsix_sst_suffixes(tree, rank, 1, &found));
        EQUAL(found, suffix);
        OK(sparsix_sst_lcps(tree, rank, 1, &found));
        EQUAL(found, lcps[rank]);
    }
    free(lcps);
}

/* Checks the ranks found for a pattern. Returns its longest prefix at an indexed position. */
static size_t check_ranks(const sample *s, const size_t *suffixes, size_t len, void *pattern, size_t length,
                          size_t first, size_t count) {
    const sample wanted = {pattern, length, s->width, NULL};
    size_t before = 0, equal = 0, longest = 0;
    for (size_t rank = 0; rank < len; rank++) {
        size_t matched = naive_match(s, suffixes[rank], pattern, length), end = suffixes[rank] + matched;
        if (matched == length) equal++;
        else before += end == s->length || symbol_at(s, end) < symbol_at(&wanted, matched);
        if (matched > longest) longest = matched;
    }
    EQUAL(first, before);
    EQUAL(count, equal);
    return longest;
}

static void check_search(const sparsix_sst *tree, const sample *s, const size_t *suffixes) {
    size_t len = sparsix_sst_len(tree), lengths[PATTERNS], firsts[PATTERNS], counts[PATTERNS];
    void *patterns[PATTERNS];
    uint64_t seed = 1;
    for (size_t k = 0; k < PATTERNS; k++) {
        size_t from = len ? suffixes[random_below(&seed, len)] : 0;
        lengths[k] = least(k * k / 4, s->length - from);
        patterns[k] = excerpt(s, from, lengths[k], random_below(&seed, 2 * lengths[k] + 1));
    }
    OK(sparsix_sst_find_batch(tree, (const void *const *)patterns, lengths, PATTERNS, firsts, counts));
    for (size_t k = 0; k < PATTERNS; k++) {
        size_t longest = check_ranks(s, suffixes, len, patterns[k], lengths[k], firsts[k], counts[k]);
        size_t matched, first, count;
        OK(sparsix_sst_find(tree, patterns[k], lengths[k], &first, &count));
        CHECK(first == firsts[k] && count == counts[k]);
        OK(sparsix_sst_longest_prefix(tree, patterns[k], lengths[k], &matched, &first, &count));
        EQUAL(matched, longest);
        check_ranks(s, suffixes, len, patterns[k], matched, first, count);
        free(patterns[k]);
    }
}

static void check_and_free(sparsix_sst *tree, const sample *s, size_t step, const char *chosen) {
    size_t *suffixes = suffixes_of(tree);
    EQUAL(sparsix_sst_step(tree), step);
    CHECK(sparsix_sst_bytes(tree) >= 8 * sparsix_sst_len(tree));
    check_order(tree, s, suffixes, chosen);
    check_search(tree, s, suffixes);
    free(suffixes);
    sparsix_sst_free(tree);
}

static void test(const sample *s) {
    size_t count = s->length / 2, *positions = allocate(count, sizeof(size_t));
    char *chosen = allocate(s->length, 1);
    uint64_t seed = 1;
    sparsix_sst *tree;
    for (size_t k = 0; k < count; k++) chosen[positions[k] = random_below(&seed, s->length)] = 1;
    OK(sparsix_sst_build(s->text, positions, count, NULL, &tree));
    free(positions);
    check_and_free(tree, s, 0, chosen);

    for (size_t step = 1; step < 100; step *= 7) {
        for (size_t position = 0; position < s->length; position++) chosen[position] = position % step == 0;
        OK(sparsix_sst_build_strided(s->text, step, NULL, &tree));
        check_and_free(tree, s, step, chosen);
    }
    free(chosen);
}

int main(void) {
    for_each_sample(test);
    return 0;
}
