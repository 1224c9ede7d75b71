/* Builds a set, an index and a tree over the bytes of any file, and prints sizes, times and answers. */
#define _POSIX_C_SOURCE 200809L

#include <sparsix.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* The tree holds every STEP-th suffix, and is searched for PATTERN symbols from the middle of the text. */
enum { STEP = 16, PATTERN = 32 };

static void check(sparsix_status status, const char *subject) {
    if (status == SPARSIX_OK) return;
    fprintf(stderr, "%s: %s\n", subject, sparsix_status_message(status));
    exit(EXIT_FAILURE);
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

/* Checks a build's status, and returns the seconds since `start`. */
static double finish_build(sparsix_status status, const char *name, double start) {
    check(status, name);
    return now() - start;
}

static void show_set(const sparsix_text *text, const sparsix_options *options) {
    sparsix_partition *set;
    double start = now(), seconds = finish_build(sparsix_partition_build(text, 0, options, &set), "set", start);
    printf("\nPartitioning set, tau %zu: %zu bytes, built in %.3f s\n", sparsix_partition_tau(set),
           sparsix_partition_bytes(set), seconds);
    for (sparsix_stage stage = SPARSIX_STAGE_REFINE; stage <= SPARSIX_STAGE_RECOMPRESS; stage++) {
        size_t count, n = sparsix_text_len(text), tau = sparsix_partition_tau(set);
        check(sparsix_partition_len_after(set, stage, &count), "set");
        printf("  positions after %-10s %9zu", sparsix_stage_name(stage), count);
        if (n >= tau) printf("  (%.1f n/tau)", (double)count * (double)tau / (double)n);
        putchar('\n');
    }
    sparsix_partition_free(set);
}

static sparsix_lce *show_index(const sparsix_text *text, const sparsix_options *options) {
    sparsix_lce *index;
    double start = now(), seconds = finish_build(sparsix_lce_build(text, 0, options, &index), "index", start);
    printf("\nLCE index, tau %zu: %zu bytes, built in %.3f s\n", sparsix_lce_tau(index), sparsix_lce_bytes(index),
           seconds);
    return index;
}

static sparsix_sst *show_tree(const sparsix_text *text, const sparsix_options *options) {
    sparsix_sst *tree;
    double start = now();
    double seconds = finish_build(sparsix_sst_build_strided(text, STEP, options, &tree), "tree", start);
    printf("\nSparse suffix tree, step %d: %zu suffixes, %zu bytes, built in %.3f s\n", STEP, sparsix_sst_len(tree),
           sparsix_sst_bytes(tree), seconds);
    return tree;
}

/* The tree names the two indexed suffixes that share the most, and the index extends that repeat. */
static void show_repeat(const sparsix_sst *tree, const sparsix_lce *index) {
    size_t best_rank = 1, best = 0, pair[2], right, left, loose;
    for (size_t rank = 1, shared; rank < sparsix_sst_len(tree); rank++) {
        check(sparsix_sst_lcps(tree, rank, 1, &shared), "tree");
        if (shared > best) {
            best = shared;
            best_rank = rank;
        }
    }
    check(sparsix_sst_suffixes(tree, best_rank - 1, 2, pair), "tree");
    check(sparsix_lce_query(index, pair[0], pair[1], &right), "index");
    check(sparsix_lce_query_left(index, pair[0], pair[1], &left), "index");
    check(sparsix_lce_query_with_mismatches(index, pair[0], pair[1], 3, &loose), "index");
    printf("  The most alike indexed suffixes are at %zu and %zu: the tree says that their LCE is %zu.\n"
           "  The index finds %zu to the right, %zu to the left, and %zu to the right with 3 mismatches.\n",
           pair[0], pair[1], best, right, left, loose);
}

static int count_one(void *count, size_t position) {
    (void)position;
    ++*(size_t *)count;
    return 0;
}

static void show_search(const sparsix_sst *tree, const sparsix_text *text) {
    size_t from = (sparsix_text_len(text) - PATTERN) / 2 / STEP * STEP, first, indexed, all = 0;
    const unsigned char *pattern = (const unsigned char *)sparsix_text_data(text) + from;
    check(sparsix_sst_find(tree, pattern, PATTERN, &first, &indexed), "tree");
    check(sparsix_sst_occurrences(tree, pattern, PATTERN, count_one, &all), "tree");
    fputs("  Occurrences of \"", stdout);
    for (int at = 0; at < PATTERN; at++) putchar(pattern[at] >= ' ' && pattern[at] <= '~' ? pattern[at] : '.');
    printf("\": %zu, with %zu at indexed positions.\n", all, indexed);
}

int main(int argc, char **argv) {
    sparsix_options *options;
    sparsix_text *text;
    if (argc != 2) {
        fputs("usage: sparsix-structures FILE\n", stderr);
        return 2;
    }
    check(sparsix_options_new(&options), "options");
    check(sparsix_options_set_threads(options, 0), "options"); /* all cores */
    check(sparsix_text_map(argv[1], 1, &text), argv[1]);
    printf("The text has n = %zu symbols.\n", sparsix_text_len(text));

    show_set(text, options);
    sparsix_lce *index = show_index(text, options);
    sparsix_sst *tree = show_tree(text, options);
    if (sparsix_text_len(text) >= PATTERN) {
        puts("\nAnswers");
        show_repeat(tree, index);
        show_search(tree, text);
    } else {
        printf("\nThe sample queries need a text of at least %d symbols.\n", PATTERN);
    }

    sparsix_sst_free(tree);
    sparsix_lce_free(index);
    sparsix_text_free(text);
    sparsix_options_free(options);
    return 0;
}
