/* Every function of the header survives the failure of each of its allocations. See trials.h. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../support/structures.h"
#include "../support/system.h"
#include "files.h"
#include "genomes.h"
#include "trials.h"

/* A build over LONG symbols starts its workers. A path of LONG_PATH bytes outgrows the buffers on a stack. */
enum { SHORT = 6000, LONG = 200000, BATCH = 40000, LONG_PATH = 1000, MIN_LENGTH = 20 };

static sample s, long_sample;
static structures built;
static sparsix_options *two_threads;
static const unsigned char *pattern;
static size_t positions[BATCH], others[BATCH];

/* Short names for the outputs. */
static size_t *const a = &out.numbers[0], *const b = &out.numbers[1], *const c = &out.numbers[2];
static size_t *const array = out.arrays[0], *const second_array = out.arrays[1];

/* A long way to write `name`. */
static const char *long_path(const char *name) {
    static char path[LONG_PATH + 100];
    memset(path, '/', LONG_PATH);
    path[0] = '.';
    strcpy(path + LONG_PATH, name);
    return path;
}

static int on_progress(void *context, sparsix_stage stage, double fraction) {
    (void)context, (void)stage, (void)fraction;
    return 0;
}

/* A tree reports in no particular order, so these two make sums. */
static int on_occurrence(void *context, size_t position) {
    (void)context;
    out.reported += mix(0, position);
    return 0;
}

static int on_unordered_match(void *context, size_t text_position, size_t query_position, size_t length) {
    (void)context;
    out.reported += mix(mix(mix(0, text_position), query_position), length);
    return 0;
}

static int on_match(void *context, size_t text_position, size_t query_position, size_t length) {
    (void)context;
    out.reported = mix(mix(mix(out.reported, text_position), query_position), length);
    return 0;
}

static int on_sorted(void *context, const size_t *suffixes, const size_t *lcps, size_t count) {
    (void)context;
    for (size_t at = 0; at < count; at++) out.reported = mix(mix(out.reported, suffixes[at]), lcps[at]);
    return 0;
}

static int on_ranges(void *context, const size_t *bounds, size_t count) {
    return on_sorted(context, bounds, bounds + count, count);
}

static void names_and_options(void) {
    TRY_VALUE(sparsix_version, ());
    TRY_VALUE(sparsix_status_message, (SPARSIX_ERROR_IO));
    TRY_VALUE(sparsix_stage_name, (SPARSIX_STAGE_RANK));
    TRY(sparsix_options_new, (&out.made.options));
    /* The test would prove nothing if it did not see the library's requests. */
    EQUAL(requests_of_last_call(), 1);
    out.made.options = options_with_threads(1);
    TRY(sparsix_options_set_threads, (out.made.options, 0));
    out.made.options = options_with_threads(1);
    TRY(sparsix_options_set_simd, (out.made.options, SPARSIX_SIMD_PORTABLE));
    out.made.options = options_with_threads(1);
    TRY(sparsix_options_set_verify, (out.made.options, 0));
    out.made.options = options_with_threads(1);
    TRY(sparsix_options_set_progress, (out.made.options, on_progress, NULL));
    out.made.options = options_with_threads(1);
    TRY_FREE(sparsix_options_free, options);
}

static void estimates(void) {
    TRY(sparsix_partition_peak_bytes, (LONG, TAU, SPARSIX_BOUND_TYPICAL, NULL, a));
    TRY(sparsix_partition_tau_for_budget, (LONG, 1 << 24, SPARSIX_BOUND_TYPICAL, NULL, a));
    TRY(sparsix_lce_peak_bytes, (LONG, TAU, SPARSIX_BOUND_TYPICAL, NULL, a));
    TRY(sparsix_lce_tau_for_budget, (LONG, 1 << 24, SPARSIX_BOUND_TYPICAL, NULL, a));
    TRY(sparsix_sst_peak_bytes, (LONG, SHORT, SPARSIX_BOUND_TYPICAL, NULL, a));
    TRY(sparsix_matcher_peak_bytes, (LONG, MIN_LENGTH, SPARSIX_BOUND_TYPICAL, NULL, a));
}

static void plain_texts(void) {
    /* An array of this size is mapped, where a smaller one comes from the heap. */
    enum { HUGE_BYTES = 5 << 20 };
    void *huge = allocate(HUGE_BYTES, 1);
    TRY(sparsix_text_copy, (huge, HUGE_BYTES, 1, &out.made.text));
    free(huge);
    TRY(sparsix_text_copy, (s.bytes, SHORT, 1, &out.made.text));
    TRY(sparsix_text_borrow, (s.bytes, SHORT, 1, &out.made.text));
    TRY(sparsix_text_map, (long_path("text"), 1, &out.made.text));
    TRY_VALUE(sparsix_text_len, (s.text));
    TRY_VALUE(sparsix_text_symbol_size, (s.text));
    TRY_VALUE(sparsix_text_data, (s.text));
    TRY(sparsix_text_match_right, (s.text, 100, pattern, 50, a));
    TRY(sparsix_text_match_left, (s.text, 150, pattern, 50, a));
    OK(sparsix_text_map("text", 1, &out.made.text));
    TRY_FREE(sparsix_text_free, text);
}

/* Returns a packed text with records. */
static sparsix_text *packed_texts_and_records(void) {
    const size_t starts[] = {2, 1000, 4100}, ends[] = {1000, 4000, 2 * SHORT - 3};
    sparsix_text *packed = NULL, *records = NULL;
    TRY(sparsix_text_borrow_packed, (s.bytes, 1, SHORT, 2, SPARSIX_LOW_BITS_FIRST, &out.made.text));
    TRY(sparsix_text_map_packed, (long_path("text"), 9, 1, SHORT, 4, SPARSIX_HIGH_BITS_FIRST, &out.made.text));
    OK(sparsix_text_borrow_packed(s.bytes, 1, 2 * SHORT, 2, SPARSIX_LOW_BITS_FIRST, &packed));
    TRY_VALUE(sparsix_text_symbol_bits, (packed));
    TRY(sparsix_text_packed, (packed, &out.address, a, &out.choice));
    TRY(sparsix_text_read, (packed, 3, SHORT, array));
    TRY(sparsix_text_split, (s.text, 0, &out.made.text));
    TRY(sparsix_text_records, (packed, starts, ends, COUNT(starts), &out.made.text));
    OK(sparsix_text_records(packed, starts, ends, COUNT(starts), &records));
    TRY_VALUE(sparsix_text_record_count, (records));
    TRY(sparsix_text_record, (records, 1, a, b));
    TRY(sparsix_text_locate, (records, 2000, a, b));
    TRY(sparsix_text_position, (records, 1, 7, a));
    sparsix_text_free(packed);
    return records;
}

/* A builder that holds `sequences` sequences. */
static sparsix_dna_builder *builder_with(int sequences) {
    sparsix_dna_builder *builder = NULL;
    OK(sparsix_dna_builder_new(&builder));
    for (int sequence = 0; sequence < sequences; sequence++) {
        OK(sparsix_dna_builder_begin(builder));
        OK(sparsix_dna_builder_append(builder, "GATTNACA", 8));
    }
    return builder;
}

static void dna(void) {
    char letters[SHORT];
    for (size_t at = 0; at < SHORT; at++) letters[at] = at % 50 == 49 ? 'N' : "ACGT"[s.bytes[at] % 4];
    TRY(sparsix_dna_builder_new, (&out.made.builder));
    for (int sequences = 0; sequences <= 16; sequences += 16) {
        out.made.builder = builder_with(sequences);
        TRY(sparsix_dna_builder_begin, (out.made.builder));
        out.made.builder = builder_with(sequences);
        TRY(sparsix_dna_builder_append, (out.made.builder, letters, SHORT));
    }
    out.made.builder = builder_with(3);
    TRY(sparsix_dna_builder_finish, (out.made.builder, 1, &out.made.dna));

    sparsix_dna *finished = NULL;
    out.made.builder = builder_with(3);
    OK(sparsix_dna_builder_finish(out.made.builder, 1, &finished));
    TRY_FREE(sparsix_dna_builder_free, builder);
    TRY(sparsix_dna_text, (finished, &out.made.text));
    TRY_VALUE(sparsix_dna_sequence_count, (finished));
    TRY(sparsix_dna_sequence, (finished, 1, a, b));
    TRY(sparsix_dna_locate, (finished, 8, 3, a, b, &out.choice));
    TRY(sparsix_dna_repeats, (finished, 20, SPARSIX_REPEATS_KEEP_FIRST, NULL, 0, NULL, on_ranges, NULL));
    out.made.dna = finished;
    TRY_FREE(sparsix_dna_free, dna);
    TRY(sparsix_dna_encode, (letters, SHORT, (uint8_t *)array));
    TRY(sparsix_dna_reverse_complement, ((uint8_t *)array, SHORT));
}

static void builds(const sparsix_text *text, const sparsix_options *options) {
    const size_t length = sparsix_text_len(text), step = length / 2000 + 2;
    sparsix_partition *set = NULL;
    TRY(sparsix_partition_build, (text, 8 * step, options, &out.made.set));
    TRY(sparsix_lce_build, (text, 8 * step, options, &out.made.index));
    TRY(sparsix_sst_build_strided, (text, step, options, &out.made.tree));
    TRY(sparsix_matcher_build, (text, 8 * step, options, &out.made.matcher));
    OK(sparsix_partition_build(text, 8 * step, options, &set));
    TRY(sparsix_lce_build_from_partition, (set, options, &out.made.index));
    sparsix_partition_free(set);
}

static void sets(void) {
    TRY_VALUE(sparsix_partition_len, (built.set));
    TRY_VALUE(sparsix_partition_tau, (built.set));
    TRY_VALUE(sparsix_partition_bytes, (built.set));
    TRY(sparsix_partition_len_after, (built.set, SPARSIX_STAGE_REFINE, a));
    TRY(sparsix_partition_positions, (built.set, 0, sparsix_partition_len(built.set), array));
    TRY(sparsix_partition_successor, (built.set, 100, a));
}

static void indexes(void) {
    TRY_VALUE(sparsix_lce_tau, (built.index));
    TRY_VALUE(sparsix_lce_bytes, (built.index));
    TRY(sparsix_lce_query, (built.index, 100, 2000, a));
    TRY(sparsix_lce_query_batch, (built.index, positions, others, BATCH, array));
    TRY(sparsix_lce_query_capped, (built.index, 100, 2000, 50, a));
    TRY(sparsix_lce_query_left, (built.index, 100, 2000, a));
    TRY(sparsix_lce_query_with_mismatches, (built.index, 100, 2000, 9, a));
    TRY(sparsix_lce_compare, (built.index, 100, 500, 2000, 400, &out.choice));
}

static void trees(void) {
    static const void *patterns[BATCH];
    static size_t lengths[BATCH];
    for (size_t at = 0; at < BATCH; at++) {
        patterns[at] = s.bytes + positions[at];
        lengths[at] = least(8, SHORT - positions[at]);
    }
    TRY(sparsix_sst_build, (s.text, positions, SHORT, NULL, &out.made.tree));
    TRY_VALUE(sparsix_sst_len, (built.tree));
    TRY_VALUE(sparsix_sst_step, (built.tree));
    TRY_VALUE(sparsix_sst_bytes, (built.tree));
    TRY(sparsix_sst_suffixes, (built.tree, 0, sparsix_sst_len(built.tree), array));
    TRY(sparsix_sst_lcps, (built.tree, 0, sparsix_sst_len(built.tree), array));
    TRY(sparsix_sst_find, (built.tree, pattern, 9, a, b));
    TRY(sparsix_sst_find_batch, (built.tree, patterns, lengths, BATCH, array, second_array));
    TRY(sparsix_sst_longest_prefix, (built.tree, pattern, 50, a, b, c));
    TRY(sparsix_sst_occurrences, (built.tree, pattern, 9, on_occurrence, NULL));
    /* This search may add to its tree, which is therefore freed before leaks are counted. */
    OK(sparsix_sst_build_strided(s.text, STEP, NULL, &out.made.tree));
    TRY(sparsix_sst_mems, (out.made.tree, pattern, SHORT / 2, MIN_LENGTH, on_unordered_match, NULL));
}

static void nodes(void) {
    sparsix_node root, leaf;
    OK(sparsix_sst_root(built.tree, &root));
    OK(sparsix_sst_leaf(built.tree, 50, &leaf));
    TRY(sparsix_sst_root, (built.tree, &out.node));
    TRY(sparsix_sst_parent, (built.tree, leaf, &out.node));
    TRY(sparsix_sst_first_child, (built.tree, root, &out.node));
    TRY(sparsix_sst_next_sibling, (built.tree, leaf, &out.node));
    TRY(sparsix_sst_child, (built.tree, root, s.bytes[0], &out.node));
    TRY(sparsix_sst_is_leaf, (built.tree, leaf, &out.choice));
    TRY(sparsix_sst_depth, (built.tree, leaf, a));
    TRY(sparsix_sst_edge, (built.tree, leaf, a, b));
    TRY(sparsix_sst_leaves, (built.tree, root, a, b));
    TRY(sparsix_sst_leaf, (built.tree, 7, &out.node));
    TRY(sparsix_sst_leaf_position, (built.tree, leaf, a));
    TRY(sparsix_sst_position_leaf, (built.tree, 4 * STEP, &out.node));
    TRY(sparsix_sst_lca, (built.tree, leaf, root, &out.node));
}

static void selections(void) {
    sparsix_selection *selection = NULL;
    TRY(sparsix_selection_strided, (s.text, 1, STEP, &out.made.selection));
    TRY(sparsix_selection_list, (s.text, positions, sizeof *positions, SHORT, &out.made.selection));
    TRY(sparsix_selection_partition, (built.set, &out.made.selection));
    OK(sparsix_selection_strided(s.text, 1, STEP, &out.made.selection));
    TRY(sparsix_selection_keep_symbols, (out.made.selection, 0, 100));

    OK(sparsix_selection_list(s.text, positions, sizeof *positions, SHORT, &selection));
    TRY(sparsix_selection_count, (selection, a));
    TRY(sparsix_sort_peak_bytes, (selection, sizeof *array, SPARSIX_BOUND_TYPICAL, NULL, a));
    TRY(sparsix_sort_stream_least_budget, (selection, SPARSIX_SORT_LCPS, NULL, a));
    TRY(sparsix_sort, (selection, SPARSIX_SORT_END_LAST, NULL, sizeof *array, SHORT, array, second_array, a));
    out.made.selection = selection;
    TRY_FREE(sparsix_selection_free, selection);
}

static void sorts(const sparsix_text *text, const sparsix_options *options) {
    sparsix_selection *selection = NULL;
    size_t budget;
    OK(sparsix_selection_strided(text, 0, STEP, &selection));
    OK(sparsix_sort_stream_least_budget(selection, SPARSIX_SORT_LCPS, options, &budget));
    TRY(sparsix_sort, (selection, 0, options, sizeof *array, ARRAY_LENGTH, array, second_array, a));
    TRY(sparsix_sort_stream, (selection, SPARSIX_SORT_LCPS, budget, options, on_sorted, NULL));
    sparsix_selection_free(selection);
}

static int on_rows(void *context, size_t primary, const uint8_t *symbols, size_t symbol_count, const size_t *samples,
                   size_t sample_count) {
    (void)context;
    out.reported = mix(out.reported, primary);
    for (size_t k = 0; k < symbol_count; k++) out.reported = mix(out.reported, symbols[k]);
    for (size_t k = 0; k < sample_count; k++) out.reported = mix(out.reported, samples[k]);
    return 0;
}

static void transforms(void) {
    enum { BASES = 4000, SAMPLING = 32, BUDGET = 20 << 20 };
    sparsix_text *bases = NULL;
    OK(sparsix_text_borrow_packed(s.bytes, 0, BASES, 2, SPARSIX_HIGH_BITS_FIRST, &bases));
    TRY(sparsix_bwt_least_budget, (bases, NULL, a));
    TRY(sparsix_bwt_stream, (bases, SAMPLING, BUDGET, two_threads, on_rows, NULL));
    TRY(sparsix_bwt_stream, (s.text, SAMPLING, BUDGET, NULL, on_rows, NULL));
    sparsix_text_free(bases);
}

static void repeats(const sparsix_text *records) {
    TRY(sparsix_text_repeats, (s.text, 20, SPARSIX_REPEATS_ALL_COPIES, NULL, 0, two_threads, on_ranges, NULL));
    TRY(sparsix_text_repeats, (records, 20, SPARSIX_REPEATS_AGAINST, records, 0, NULL, on_ranges, NULL));
    /* This length goes through the sorter. */
    TRY(sparsix_text_repeats, (records, 8, SPARSIX_REPEATS_AGAINST, records, 0, NULL, on_ranges, NULL));
    TRY(sparsix_repeats_memory, (LONG, 20, NULL, a, b, &out.numbers[2]));
}

static void matchers(void) {
    sparsix_matcher *matcher = NULL;
    OK(sparsix_matcher_build(s.text, MIN_LENGTH, NULL, &matcher));
    TRY_VALUE(sparsix_matcher_min_length, (matcher));
    TRY_VALUE(sparsix_matcher_bytes, (matcher));
    for (sparsix_match_kind kind = SPARSIX_MATCH_MAXIMAL; kind <= SPARSIX_MATCH_UNIQUE; kind++)
        TRY(sparsix_matcher_find, (matcher, pattern, SHORT / 2, kind, NULL, on_match, NULL));

    /* A query that two threads share: noise, with a piece of the text at each end. */
    unsigned char *query = allocate(LONG, 1);
    uint64_t seed = 2;
    for (size_t at = 0; at < LONG; at++) query[at] = (unsigned char)random_below(&seed, 256);
    memcpy(query, pattern, 1000);
    memcpy(query + LONG - 1000, pattern + 500, 1000);
    TRY(sparsix_matcher_find, (matcher, query, LONG, SPARSIX_MATCH_UNIQUE, two_threads, on_match, NULL));
    free(query);
    sparsix_matcher_free(matcher);
}

/* Tries the five functions of storage, and the one that frees, whose names start with `prefix`. */
#define TRY_STORAGE(prefix, field, handle, text)                                          \
    do {                                                                                  \
        static size_t stored[ARRAY_LENGTH];                                               \
        size_t size;                                                                      \
        TRY_VALUE(prefix##_saved_size, (handle));                                         \
        TRY(prefix##_save, (handle, long_path("link")));                                  \
        TRY(prefix##_save_to_buffer, (handle, array, sizeof out.arrays[0], a));           \
        OK(prefix##_save(handle, "stored"));                                              \
        OK(prefix##_save_to_buffer(handle, stored, sizeof stored, &size));                \
        TRY(prefix##_load, (text, long_path("stored"), NULL, &out.made.field));           \
        TRY(prefix##_load_from_buffer, (text, stored, size, NULL, &out.made.field));      \
        OK(prefix##_load(text, "stored", NULL, &out.made.field));                         \
        TRY_FREE(prefix##_free, field);                                                   \
    } while (0)

static void storage(const sparsix_text *text) {
    structures over_text = structures_build(text, NULL);
    TRY_STORAGE(sparsix_partition, set, over_text.set, text);
    TRY_STORAGE(sparsix_lce, index, over_text.index, text);
    TRY_STORAGE(sparsix_sst, tree, over_text.tree, text);
    structures_free(&over_text);

    sparsix_matcher *matcher = NULL;
    OK(sparsix_matcher_build(text, MIN_LENGTH, NULL, &matcher));
    TRY_STORAGE(sparsix_matcher, matcher, matcher, text);
    sparsix_matcher_free(matcher);
}

int main(void) {
    uint64_t seed = 1;
    s = sample_new(SHORT, 1);
    long_sample = sample_new(LONG, 1);
    pattern = s.bytes + 100;
    for (size_t at = 0; at < BATCH; at++) {
        positions[at] = random_below(&seed, SHORT);
        others[at] = random_below(&seed, SHORT);
    }
    enter_scratch_folder();
    write_file("text", s.bytes, SHORT);
    EQUAL(symlink(OUTPUT_FILE, "link"), 0);

    names_and_options();
    estimates();
    plain_texts();
    sparsix_text *records = packed_texts_and_records();
    dna();

    two_threads = options_with_threads(2);
    builds(s.text, NULL);
    builds(records, NULL);
    builds(long_sample.text, two_threads);
    /* These handles answer large batches on two threads. */
    built = structures_build(s.text, two_threads);
    sets();
    indexes();
    trees();
    nodes();
    selections();
    sorts(s.text, NULL);
    sorts(records, NULL);
    sorts(long_sample.text, two_threads);
    transforms();
    repeats(records);
    matchers();
    storage(s.text);
    storage(records);
    files();
    genomes();
    check_all_were_tried(HEADER);

    structures_free(&built);
    sparsix_options_free(two_threads);
    sparsix_text_free(records);
    sample_free(&long_sample);
    sample_free(&s);
    return 0;
}
