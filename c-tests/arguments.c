/* Each bad argument gets its own status, and leaves the outputs as they were. */
#include <string.h>

#include "support/refusals.h"
#include "support/structures.h"

enum { N = 200 };

static sample s; /* of 2-byte symbols */
static sparsix_partition *set;
static sparsix_lce *lce;
static sparsix_sst *tree;
static const size_t zeros[2] = {0, 0};
static const void *const no_patterns[2] = {NULL, NULL};

/* Where the calls put their outputs. */
static struct {
    size_t a, b, c, array[4];
    int flag;
    sparsix_text *text;
    sparsix_partition *set;
    sparsix_lce *lce;
    sparsix_sst *tree;
} out, untouched;

static int on_occurrence(void *context, size_t position) {
    (void)context;
    out.a = position;
    return 0;
}

static int on_mem(void *context, size_t text_position, size_t query_position, size_t length) {
    return on_occurrence(context, text_position + query_position + length);
}

static void null_handles_and_outputs(void) {
    NEEDS_BOTH(sparsix_text_match_right, s.text, &out.a, 0, s.bytes, 1);
    NEEDS_BOTH(sparsix_text_match_left, s.text, &out.a, 0, s.bytes, 1);
    NEEDS_BOTH(sparsix_partition_build, s.text, &out.set, 0, NULL);
    NEEDS_BOTH(sparsix_partition_len_after, set, &out.a, SPARSIX_STAGE_REFINE);
    NEEDS_BOTH(sparsix_partition_positions, set, out.array, 0, 1);
    NEEDS_BOTH(sparsix_partition_successor, set, &out.a, 0);
    NEEDS_BOTH(sparsix_partition_load, s.text, &out.set, "file", NULL);
    NEEDS_BOTH(sparsix_partition_load_from_buffer, s.text, &out.set, zeros, sizeof zeros, NULL);
    NEEDS_BOTH(sparsix_lce_build, s.text, &out.lce, 0, NULL);
    NEEDS_BOTH(sparsix_lce_build_from_partition, set, &out.lce, NULL);
    NEEDS_BOTH(sparsix_lce_query, lce, &out.a, 0, 1);
    NEEDS_BOTH(sparsix_lce_query_batch, lce, out.array, zeros, zeros, 2);
    NEEDS_BOTH(sparsix_lce_query_capped, lce, &out.a, 0, 1, 5);
    NEEDS_BOTH(sparsix_lce_query_left, lce, &out.a, 0, 1);
    NEEDS_BOTH(sparsix_lce_query_with_mismatches, lce, &out.a, 0, 1, 5);
    NEEDS_BOTH(sparsix_lce_compare, lce, &out.flag, 0, 1, 2, 3);
    NEEDS_BOTH(sparsix_lce_load, s.text, &out.lce, "file", NULL);
    NEEDS_BOTH(sparsix_lce_load_from_buffer, s.text, &out.lce, zeros, sizeof zeros, NULL);
    NEEDS_BOTH(sparsix_sst_build, s.text, &out.tree, zeros, 2, NULL);
    NEEDS_BOTH(sparsix_sst_build_strided, s.text, &out.tree, 1, NULL);
    NEEDS_BOTH(sparsix_sst_suffixes, tree, out.array, 0, 1);
    NEEDS_BOTH(sparsix_sst_lcps, tree, out.array, 0, 1);
    NEEDS_BOTH(sparsix_sst_find, tree, &out.b, s.bytes, 1, &out.a);
    NEEDS_BOTH(sparsix_sst_find_batch, tree, &out.b, no_patterns, zeros, 1, &out.a);
    NEEDS_BOTH(sparsix_sst_longest_prefix, tree, &out.c, s.bytes, 1, &out.a, &out.b);
    NEEDS_BOTH(sparsix_sst_is_leaf, tree, &out.flag, 0);
    NEEDS_BOTH(sparsix_sst_child, tree, &out.a, 0, 0);
    NEEDS_BOTH(sparsix_sst_edge, tree, &out.b, 0, &out.a);
    NEEDS_BOTH(sparsix_sst_leaves, tree, &out.b, 0, &out.a);
    NEEDS_BOTH(sparsix_sst_leaf, tree, &out.a, 0);
    NEEDS_BOTH(sparsix_sst_position_leaf, tree, &out.a, 0);
    NEEDS_BOTH(sparsix_sst_lca, tree, &out.a, 0, 1);
    NEEDS_BOTH(sparsix_sst_load, s.text, &out.tree, "file", NULL);
    NEEDS_BOTH(sparsix_sst_load_from_buffer, s.text, &out.tree, zeros, sizeof zeros, NULL);

    FAILS(sparsix_options_set_threads(NULL, 1), SPARSIX_ERROR_NULL_HANDLE);
    FAILS(sparsix_options_set_simd(NULL, SPARSIX_SIMD_BEST), SPARSIX_ERROR_NULL_HANDLE);
    FAILS(sparsix_options_set_verify(NULL, 1), SPARSIX_ERROR_NULL_HANDLE);
    FAILS(sparsix_options_set_progress(NULL, NULL, NULL), SPARSIX_ERROR_NULL_HANDLE);
    FAILS(sparsix_sst_root(NULL, &out.a), SPARSIX_ERROR_NULL_HANDLE);
    FAILS(sparsix_sst_occurrences(NULL, s.bytes, N, on_occurrence, NULL), SPARSIX_ERROR_NULL_HANDLE);
    FAILS(sparsix_sst_mems(NULL, s.bytes, N, STEP, on_mem, NULL), SPARSIX_ERROR_NULL_HANDLE);

    FAILS(sparsix_options_new(NULL), SPARSIX_ERROR_NULL_OUTPUT);
    FAILS(sparsix_text_map("file", 1, NULL), SPARSIX_ERROR_NULL_OUTPUT);
    FAILS(sparsix_sst_root(tree, NULL), SPARSIX_ERROR_NULL_OUTPUT);
    FAILS(sparsix_sst_find(tree, s.bytes, 1, NULL, &out.a), SPARSIX_ERROR_NULL_OUTPUT);
    FAILS(sparsix_sst_longest_prefix(tree, s.bytes, 1, &out.a, NULL, &out.b), SPARSIX_ERROR_NULL_OUTPUT);
}

static void null_handles_without_a_status(void) {
    EQUAL(sparsix_text_len(NULL) | sparsix_text_symbol_size(NULL), 0);
    CHECK(sparsix_text_data(NULL) == NULL);
    EQUAL(sparsix_partition_len(NULL) | sparsix_partition_tau(NULL) | sparsix_partition_bytes(NULL), 0);
    EQUAL(sparsix_lce_tau(NULL) | sparsix_lce_bytes(NULL), 0);
    EQUAL(sparsix_sst_len(NULL) | sparsix_sst_step(NULL) | sparsix_sst_bytes(NULL), 0);
    sparsix_options_free(NULL);
    sparsix_text_free(NULL);
}

static void null_inputs(void) {
    const size_t one = 1;
    FAILS(sparsix_text_map(NULL, 1, &out.text), SPARSIX_ERROR_NULL_INPUT);
    FAILS(sparsix_text_match_right(s.text, 0, NULL, 1, &out.a), SPARSIX_ERROR_NULL_INPUT);
    FAILS(sparsix_text_match_left(s.text, 0, NULL, 1, &out.a), SPARSIX_ERROR_NULL_INPUT);
    FAILS(sparsix_lce_query_batch(lce, NULL, zeros, 2, out.array), SPARSIX_ERROR_NULL_INPUT);
    FAILS(sparsix_lce_query_batch(lce, zeros, NULL, 2, out.array), SPARSIX_ERROR_NULL_INPUT);
    FAILS(sparsix_sst_build(s.text, NULL, 1, NULL, &out.tree), SPARSIX_ERROR_NULL_INPUT);
    FAILS(sparsix_sst_find(tree, NULL, 1, &out.a, &out.b), SPARSIX_ERROR_NULL_INPUT);
    FAILS(sparsix_sst_find_batch(tree, NULL, &one, 1, &out.a, &out.b), SPARSIX_ERROR_NULL_INPUT);
    FAILS(sparsix_sst_find_batch(tree, no_patterns, &one, 1, &out.a, &out.b), SPARSIX_ERROR_NULL_INPUT);
    FAILS(sparsix_sst_occurrences(tree, s.bytes, N, NULL, NULL), SPARSIX_ERROR_NULL_INPUT);
    FAILS(sparsix_sst_mems(tree, s.bytes, N, STEP, NULL, NULL), SPARSIX_ERROR_NULL_INPUT);
}

static void empty_buffers(void) {
    sample empty = {NULL, 0, 8, NULL};
    size_t first, count;
    OK(sparsix_text_borrow(NULL, 0, empty.width, &empty.text));
    exercise(&empty, NULL);
    sample_free(&empty);
    OK(sparsix_partition_positions(set, sparsix_partition_len(set), 0, NULL));
    OK(sparsix_lce_query_batch(lce, NULL, NULL, 0, NULL));
    OK(sparsix_sst_find_batch(tree, NULL, NULL, 0, NULL, NULL));
    OK(sparsix_sst_find(tree, NULL, 0, &first, &count));
    CHECK(first == 0 && count == N / STEP);
}

static void texts(sparsix_status (*make)(const void *, size_t, size_t, sparsix_text **)) {
    static const size_t bad_sizes[] = {0, 3, 5, 16, SIZE_MAX};
    for (size_t k = 0; k < COUNT(bad_sizes); k++)
        FAILS(make(s.bytes, 1, bad_sizes[k], &out.text), SPARSIX_ERROR_SYMBOL_SIZE);
    for (size_t width = 2; width <= 8; width *= 2) {
        FAILS(make(s.bytes + width / 2, 1, width, &out.text), SPARSIX_ERROR_MISALIGNED);
        FAILS(make(s.bytes, SIZE_MAX / width + 1, width, &out.text), SPARSIX_ERROR_LENGTH_OVERFLOW);
    }
    FAILS(make(s.bytes, SIZE_MAX / 2 + 1, 1, &out.text), SPARSIX_ERROR_LENGTH_OVERFLOW);
    FAILS(make(NULL, 1, 1, &out.text), SPARSIX_ERROR_NULL_INPUT);
    FAILS(make(s.bytes, 1, 1, NULL), SPARSIX_ERROR_NULL_OUTPUT);
}

static void buffers(void) {
    void *odd = (char *)out.array + 1;
    FAILS(sparsix_lce_query(lce, 0, 0, odd), SPARSIX_ERROR_MISALIGNED);
    FAILS(sparsix_lce_query(lce, 0, 0, (size_t *)(UINTPTR_MAX - 7)), SPARSIX_ERROR_LENGTH_OVERFLOW);
    FAILS(sparsix_lce_query(odd, 0, 0, &out.a), SPARSIX_ERROR_MISALIGNED);
    FAILS(sparsix_sst_suffixes(tree, 0, 1, odd), SPARSIX_ERROR_MISALIGNED);
    FAILS(sparsix_sst_build(s.text, odd, 1, NULL, &out.tree), SPARSIX_ERROR_MISALIGNED);
    FAILS(sparsix_sst_find(tree, odd, 1, &out.a, &out.b), SPARSIX_ERROR_MISALIGNED);
    FAILS(sparsix_sst_find(tree, s.bytes, SIZE_MAX, &out.a, &out.b), SPARSIX_ERROR_LENGTH_OVERFLOW);
    FAILS(sparsix_sst_build(s.text, zeros, SIZE_MAX / 4, NULL, &out.tree), SPARSIX_ERROR_LENGTH_OVERFLOW);
    FAILS(sparsix_lce_query_batch(lce, zeros, zeros, SIZE_MAX, out.array), SPARSIX_ERROR_LENGTH_OVERFLOW);

    FAILS(sparsix_lce_query_batch(lce, out.array, zeros, 2, out.array + 1), SPARSIX_ERROR_OVERLAP);
    FAILS(sparsix_lce_query_batch(lce, zeros, out.array + 1, 2, out.array), SPARSIX_ERROR_OVERLAP);
    FAILS(sparsix_lce_query_batch(lce, zeros, zeros, 2, (void *)s.bytes), SPARSIX_ERROR_OVERLAP);
    FAILS(sparsix_sst_find_batch(tree, no_patterns, zeros, 2, out.array, out.array + 1), SPARSIX_ERROR_OVERLAP);
}

static void positions(size_t past) {
    const size_t pair[2] = {0, past};
    FAILS(sparsix_text_match_right(s.text, past, s.bytes, 1, &out.a), SPARSIX_ERROR_POSITION);
    FAILS(sparsix_text_match_left(s.text, past, s.bytes, 1, &out.a), SPARSIX_ERROR_POSITION);
    FAILS(sparsix_partition_successor(set, past, &out.a), SPARSIX_ERROR_POSITION);
    for (int k = 0; k < 2; k++) {
        size_t i = pair[k], j = pair[1 - k];
        FAILS(sparsix_lce_query(lce, i, j, &out.a), SPARSIX_ERROR_POSITION);
        FAILS(sparsix_lce_query_capped(lce, i, j, 0, &out.a), SPARSIX_ERROR_POSITION);
        FAILS(sparsix_lce_query_left(lce, i, j, &out.a), SPARSIX_ERROR_POSITION);
        FAILS(sparsix_lce_query_with_mismatches(lce, i, j, 1, &out.a), SPARSIX_ERROR_POSITION);
        FAILS(sparsix_lce_query_batch(lce, k ? pair : zeros, k ? zeros : pair, 2, out.array), SPARSIX_ERROR_POSITION);
        FAILS(sparsix_lce_compare(lce, i, 0, j, 0, &out.flag), SPARSIX_ERROR_POSITION);
        FAILS(sparsix_lce_compare(lce, 1, i, 1, j, &out.flag), SPARSIX_ERROR_RANGE);
    }
    past--; /* A tree has no empty suffix. */
    FAILS(sparsix_sst_build(s.text, &past, 1, NULL, &out.tree), SPARSIX_ERROR_POSITION);
    FAILS(sparsix_sst_position_leaf(tree, past, &out.a), SPARSIX_ERROR_POSITION);
}

static void ranges(void) {
    const size_t len = sparsix_sst_len(tree), bad[][2] = {{len, 1}, {len + 1, 0}, {1, SIZE_MAX}, {SIZE_MAX, 2}};
    for (size_t k = 0; k < COUNT(bad); k++) {
        FAILS(sparsix_sst_suffixes(tree, bad[k][0], bad[k][1], out.array), SPARSIX_ERROR_RANGE);
        FAILS(sparsix_sst_lcps(tree, bad[k][0], bad[k][1], out.array), SPARSIX_ERROR_RANGE);
    }
    FAILS(sparsix_partition_positions(set, sparsix_partition_len(set) - 1, 2, out.array), SPARSIX_ERROR_RANGE);
    FAILS(sparsix_sst_leaf(tree, len, &out.a), SPARSIX_ERROR_RANGE);
}

static void nodes(sparsix_node bad) {
    sparsix_status (*const steps[])(const sparsix_sst *, sparsix_node, size_t *) = {
        sparsix_sst_parent, sparsix_sst_first_child, sparsix_sst_next_sibling, sparsix_sst_depth,
        sparsix_sst_leaf_position};
    for (size_t k = 0; k < COUNT(steps); k++) {
        NEEDS_BOTH(steps[k], tree, &out.a, 0);
        FAILS(steps[k](tree, bad, &out.a), SPARSIX_ERROR_NODE);
    }
    FAILS(sparsix_sst_child(tree, bad, 0, &out.a), SPARSIX_ERROR_NODE);
    FAILS(sparsix_sst_is_leaf(tree, bad, &out.flag), SPARSIX_ERROR_NODE);
    FAILS(sparsix_sst_edge(tree, bad, &out.a, &out.b), SPARSIX_ERROR_NODE);
    FAILS(sparsix_sst_leaves(tree, bad, &out.a, &out.b), SPARSIX_ERROR_NODE);
    FAILS(sparsix_sst_lca(tree, 0, bad, &out.a), SPARSIX_ERROR_NODE);
    FAILS(sparsix_sst_lca(tree, bad, 0, &out.a), SPARSIX_ERROR_NODE);
}

static void trees(void) {
    sparsix_sst *listed;
    sparsix_node root;
    OK(sparsix_sst_root(tree, &root));
    FAILS(sparsix_sst_leaf_position(tree, root, &out.a), SPARSIX_ERROR_NOT_A_LEAF);
    FAILS(sparsix_sst_position_leaf(tree, 1, &out.a), SPARSIX_ERROR_NOT_INDEXED);
    FAILS(sparsix_sst_build_strided(s.text, 0, NULL, &out.tree), SPARSIX_ERROR_STEP);
    FAILS(sparsix_sst_occurrences(tree, s.bytes, STEP - 1, on_occurrence, NULL), SPARSIX_ERROR_TOO_SHORT);
    FAILS(sparsix_sst_mems(tree, s.bytes, N, STEP - 1, on_mem, NULL), SPARSIX_ERROR_TOO_SHORT);
    OK(sparsix_sst_build(s.text, zeros, 1, NULL, &listed));
    FAILS(sparsix_sst_occurrences(listed, s.bytes, N, on_occurrence, NULL), SPARSIX_ERROR_NOT_STRIDED);
    FAILS(sparsix_sst_mems(listed, s.bytes, N, STEP, on_mem, NULL), SPARSIX_ERROR_NOT_STRIDED);
    sparsix_sst_free(listed);
}

static void settings(void) {
    const sparsix_bound bound = SPARSIX_BOUND_TYPICAL;
    sparsix_options *options = options_with_threads(1);
    for (size_t tau = 1; tau <= 3; tau++) {
        FAILS(sparsix_partition_build(s.text, tau, NULL, &out.set), SPARSIX_ERROR_TAU);
        FAILS(sparsix_lce_build(s.text, tau, NULL, &out.lce), SPARSIX_ERROR_TAU);
        FAILS(sparsix_partition_peak_bytes(N, tau, bound, NULL, &out.a), SPARSIX_ERROR_TAU);
        FAILS(sparsix_lce_peak_bytes(N, tau, bound, NULL, &out.a), SPARSIX_ERROR_TAU);
    }
    FAILS(sparsix_options_set_simd(options, -1), SPARSIX_ERROR_CHOICE);
    FAILS(sparsix_options_set_simd(options, 99), SPARSIX_ERROR_CHOICE);
    FAILS(sparsix_partition_len_after(set, SPARSIX_STAGE_RANK, &out.a), SPARSIX_ERROR_CHOICE);
    FAILS(sparsix_partition_len_after(set, -1, &out.a), SPARSIX_ERROR_CHOICE);
    FAILS(sparsix_partition_tau_for_budget(N, 1, bound, NULL, &out.a), SPARSIX_ERROR_BUDGET);
    FAILS(sparsix_lce_tau_for_budget(N, 1, bound, NULL, &out.a), SPARSIX_ERROR_BUDGET);

    sparsix_status (*const estimates[])(size_t, size_t, sparsix_bound, const sparsix_options *, size_t *) = {
        sparsix_partition_peak_bytes, sparsix_partition_tau_for_budget, sparsix_lce_peak_bytes,
        sparsix_lce_tau_for_budget, sparsix_sst_peak_bytes, sparsix_matcher_peak_bytes};
    for (size_t k = 0; k < COUNT(estimates); k++) {
        FAILS(estimates[k](N, TAU, 99, options, &out.a), SPARSIX_ERROR_CHOICE);
        FAILS(estimates[k](SIZE_MAX, TAU, bound, options, &out.a), SPARSIX_ERROR_LENGTH_OVERFLOW);
        FAILS(estimates[k](N, TAU, bound, options, NULL), SPARSIX_ERROR_NULL_OUTPUT);
    }
    sparsix_options_free(options);
}

static void storing(const kind *k, const void *handle) {
    void *loaded = NULL;
    NEEDS_BOTH(k->save_to_buffer, handle, &out.a, out.array, sizeof out.array);
    FAILS(k->save_to_buffer(handle, NULL, 1, &out.a), SPARSIX_ERROR_NULL_OUTPUT);
    FAILS(k->save_to_buffer(handle, out.array, sizeof out.array, &out.a), SPARSIX_ERROR_BUFFER_TOO_SMALL);
    FAILS(k->save_to_buffer(handle, s.bytes, N, &out.a), SPARSIX_ERROR_OVERLAP);
    FAILS(k->save(NULL, "file"), SPARSIX_ERROR_NULL_HANDLE);
    FAILS(k->save(handle, NULL), SPARSIX_ERROR_NULL_INPUT);
    FAILS(k->load(s.text, NULL, NULL, &loaded), SPARSIX_ERROR_NULL_INPUT);
    FAILS(k->load_from_buffer(s.text, NULL, 1, NULL, &loaded), SPARSIX_ERROR_NULL_INPUT);
    EQUAL(k->saved_size(NULL), 0);
    CHECK(loaded == NULL);
    k->free(NULL);
}

int main(void) {
    s = sample_new(N, 2);
    structures built = structures_build(s.text, NULL);
    set = built.set;
    lce = built.index;
    tree = built.tree;
    memset(&out, 0x5a, sizeof out);
    memcpy(&untouched, &out, sizeof out);

    null_handles_and_outputs();
    null_handles_without_a_status();
    null_inputs();
    empty_buffers();
    texts(sparsix_text_borrow);
    texts(sparsix_text_copy);
    buffers();
    positions(N + 1);
    positions(SIZE_MAX);
    ranges();
    nodes(2 * sparsix_sst_len(tree) + 1);
    nodes(SPARSIX_NO_NODE);
    trees();
    settings();
    storing(&kinds[SET], set);
    storing(&kinds[INDEX], lce);
    storing(&kinds[TREE], tree);

    structures_check(&built, &s);
    structures_free(&built);
    sample_free(&s);
    return 0;
}
