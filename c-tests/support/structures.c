#include "structures.h"

#include <stdlib.h>
#include <string.h>

/* Calls a function whose output is a typed handle, which starts as *out so that a stray write shows. */
#define CREATE(type, function, ...)                         \
    sparsix_##type *handle = *out;                          \
    sparsix_status status = function(__VA_ARGS__, &handle); \
    *out = handle;                                          \
    return status

#define ADAPTERS(type, build, spacing)                                                                        \
    static sparsix_status type##_build(const sparsix_text *text, const sparsix_options *options, void **out) { \
        CREATE(type, build, text, spacing, options);                                                          \
    }                                                                                                         \
    static sparsix_status type##_save(const void *handle, const char *path) {                                 \
        return sparsix_##type##_save(handle, path);                                                           \
    }                                                                                                         \
    static size_t type##_saved_size(const void *handle) { return sparsix_##type##_saved_size(handle); }       \
    static sparsix_status type##_to_buffer(const void *handle, void *buffer, size_t capacity, size_t *size) { \
        return sparsix_##type##_save_to_buffer(handle, buffer, capacity, size);                               \
    }                                                                                                         \
    static sparsix_status type##_load(const sparsix_text *text, const char *path,                             \
                                      const sparsix_options *options, void **out) {                           \
        CREATE(type, sparsix_##type##_load, text, path, options);                                             \
    }                                                                                                         \
    static sparsix_status type##_from_buffer(const sparsix_text *text, const void *buffer, size_t size,       \
                                             const sparsix_options *options, void **out) {                    \
        CREATE(type, sparsix_##type##_load_from_buffer, text, buffer, size, options);                         \
    }                                                                                                         \
    static void type##_free(void *handle) { sparsix_##type##_free(handle); }

#define KIND(type) \
    {type##_build, type##_save, type##_saved_size, type##_to_buffer, type##_load, type##_from_buffer, type##_free}

ADAPTERS(partition, sparsix_partition_build, TAU)
ADAPTERS(lce, sparsix_lce_build, TAU)
ADAPTERS(sst, sparsix_sst_build_strided, STEP)
const kind kinds[KINDS] = {KIND(partition), KIND(lce), KIND(sst)};

ADAPTERS(matcher, sparsix_matcher_build, 4 * STEP)
const kind matcher_kind = KIND(matcher);

structures structures_build(const sparsix_text *text, const sparsix_options *options) {
    void *handles[KINDS] = {NULL};
    for (int k = 0; k < KINDS; k++) OK(kinds[k].build(text, options, &handles[k]));
    return (structures){handles[SET], handles[INDEX], handles[TREE]};
}

void structures_free(structures *built) {
    sparsix_partition_free(built->set);
    sparsix_lce_free(built->index);
    sparsix_sst_free(built->tree);
}

void structures_check(const structures *built, const sample *s) {
    const size_t n = s->length, leaves = (n + STEP - 1) / STEP;
    size_t *positions = positions_of(built->set), *suffixes = suffixes_of(built->tree);
    uint64_t seed = 1;
    EQUAL(sparsix_sst_len(built->tree), leaves);
    for (int round = 0; round < 50; round++) {
        size_t i, j, found, first, count;
        random_pair(s, &seed, &i, &j);
        OK(sparsix_lce_query(built->index, i, j, &found));
        EQUAL(found, naive_lce(s, i, j, 0));
        OK(sparsix_lce_query_left(built->index, i, j, &found));
        EQUAL(found, naive_lce_left(s, i, j));
        if (n == 0) continue;

        size_t at = random_below(&seed, sparsix_partition_len(built->set));
        OK(sparsix_partition_successor(built->set, at ? positions[at - 1] + 1 : 0, &found));
        EQUAL(found, positions[at]);

        size_t rank = random_below(&seed, leaves), suffix = suffixes[rank];
        if (rank > 0) EQUAL(naive_compare(s, suffixes[rank - 1], n - suffixes[rank - 1], suffix, n - suffix), -1);
        OK(sparsix_sst_find(built->tree, address_of(s, suffix), n - suffix, &first, &count));
        CHECK(first == rank && count >= 1);
    }
    free(positions);
    free(suffixes);
}

unsigned char *saved_form(const kind *k, const void *handle) {
    size_t size = k->saved_size(handle), written;
    unsigned char *bytes = allocate(size, 1);
    OK(k->save_to_buffer(handle, bytes, size, &written));
    EQUAL(written, size);
    return bytes;
}

static void check_same(const kind *k, const void *a, const void *b) {
    unsigned char *a_bytes = saved_form(k, a), *b_bytes = saved_form(k, b);
    EQUAL(k->saved_size(a), k->saved_size(b));
    CHECK(memcmp(a_bytes, b_bytes, k->saved_size(a)) == 0);
    free(a_bytes);
    free(b_bytes);
}

void structures_check_same(const structures *a, const structures *b) {
    check_same(&kinds[SET], a->set, b->set);
    check_same(&kinds[INDEX], a->index, b->index);
    check_same(&kinds[TREE], a->tree, b->tree);
}

void exercise(const sample *s, const sparsix_options *options) {
    structures built = structures_build(s->text, options);
    structures_check(&built, s);
    structures_free(&built);
}

sparsix_options *options_with_threads(size_t threads) {
    sparsix_options *options;
    OK(sparsix_options_new(&options));
    OK(sparsix_options_set_threads(options, threads));
    return options;
}

size_t *positions_of(const sparsix_partition *set) {
    size_t *positions = allocate(sparsix_partition_len(set), sizeof(size_t));
    OK(sparsix_partition_positions(set, 0, sparsix_partition_len(set), positions));
    return positions;
}

size_t *suffixes_of(const sparsix_sst *tree) {
    size_t *suffixes = allocate(sparsix_sst_len(tree), sizeof(size_t));
    OK(sparsix_sst_suffixes(tree, 0, sparsix_sst_len(tree), suffixes));
    return suffixes;
}
