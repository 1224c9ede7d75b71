/* Compares two genomes: finds their MUMs, chains those into blocks, and reads the differences from the gaps.
 *
 * A MUM is an exact match that cannot be extended, and is unique in the reference and in its sequence of the query.
 * The reference's text holds both strands, so along any block, inverted or not, positions rise in both texts. The
 * chaining is greedy, and the gaps are not aligned: this is a first look, and no variant caller. */
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "jobs.h"
#include "support.h"

enum {
    MIN_MATCH = 20,
    /* The most bases between two neighbouring MUMs of a block, in either genome. */
    MAX_GAP = 10000,
    /* A block with fewer matching bases may be chance, or a piece of a repeat. */
    MIN_BLOCK = 500,
    /* A MUM looks at this many of the latest blocks for one to continue. */
    LOOK_BACK = 64,
    /* The usual least length of a structural variant. */
    MIN_LARGE_INDEL = 50,
    /* Gaps of equal length are unrelated if more of their bases differ than this many and a tenth. */
    MISMATCH_ALLOWANCE = 10,
    /* The most rows of a table. */
    MAX_ROWS = 10
};

#define NO_BLOCK ((size_t)-1)

/* Positions are those of the two genomes' texts. */
struct mum {
    size_t reference, query, length;
    size_t block;
};

struct block {
    struct mum first, last;
    size_t matching_bases;
};

/* A gap between two MUMs of a block that is longer in one genome. It follows the base at `reference`. */
struct indel {
    size_t reference, length;
    int is_insertion;
};

struct comparison {
    const struct genome *reference, *query;
    /* Where the query sequence that is being searched starts in its text. */
    size_t sequence_start;
    struct mum *mums;
    struct block *blocks;
    struct indel *large_indels;
    size_t mum_count, block_count, large_indel_count;
    size_t substitutions, small_indels;
};

static ptrdiff_t reference_gap(struct mum before, struct mum after) {
    return (ptrdiff_t)after.reference - (ptrdiff_t)(before.reference + before.length);
}

static ptrdiff_t query_gap(struct mum before, struct mum after) {
    return (ptrdiff_t)after.query - (ptrdiff_t)(before.query + before.length);
}

static size_t indel_length(struct mum before, struct mum after) {
    return (size_t)labs(query_gap(before, after) - reference_gap(before, after));
}

/* Whether `after` can be the next MUM of a block that ends with `before`. Two MUMs can overlap a little. */
static int can_follow(const struct comparison *comparison, struct mum before, struct mum after) {
    size_t sequence, offset;
    sparsix_strand strand;
    if (before.query < comparison->sequence_start || after.reference <= before.reference) return 0;
    if (query_gap(before, after) > MAX_GAP || reference_gap(before, after) > MAX_GAP) return 0;
    /* This fails unless both lie on one strand of one sequence. */
    const size_t span = after.reference + after.length - before.reference;
    return !sparsix_dna_locate(comparison->reference->dna, before.reference, span, &sequence, &offset, &strand);
}

/* Of the latest blocks that the MUM can continue, the one that needs the shortest indel. */
static size_t block_to_continue(const struct comparison *comparison, struct mum mum) {
    const struct block *blocks = comparison->blocks;
    size_t best = NO_BLOCK;
    for (size_t back = 1; back <= LOOK_BACK && back <= comparison->block_count; back++) {
        const size_t block = comparison->block_count - back;
        if (!can_follow(comparison, blocks[block].last, mum)) continue;
        if (best == NO_BLOCK || indel_length(blocks[block].last, mum) < indel_length(blocks[best].last, mum)) {
            best = block;
        }
    }
    return best;
}

/* The matcher's callback. MUMs come in the order of the query. */
static int chain_mum(void *context, size_t text_position, size_t query_position, size_t length) {
    struct comparison *comparison = context;
    struct mum mum = {text_position, comparison->sequence_start + query_position, length, NO_BLOCK};
    mum.block = block_to_continue(comparison, mum);
    if (mum.block == NO_BLOCK) {
        comparison->blocks = grow(comparison->blocks, comparison->block_count, sizeof(struct block));
        mum.block = comparison->block_count++;
        comparison->blocks[mum.block] = (struct block){.first = mum};
    }
    comparison->blocks[mum.block].last = mum;
    comparison->blocks[mum.block].matching_bases += length;
    comparison->mums = grow(comparison->mums, comparison->mum_count, sizeof(struct mum));
    comparison->mums[comparison->mum_count++] = mum;
    return 0;
}

/* Copies codes out of a text, with SPARSIX_DNA_NO_BASE for each letter that is no base. */
static void read_codes(const sparsix_text *text, size_t position, size_t length, uint8_t *codes) {
    check(sparsix_text_read(text, position, length, codes), "text");
    for (size_t done = 0; done < length;) {
        size_t record, offset, start, end;
        if (sparsix_text_locate(text, position + done, &record, &offset) == SPARSIX_ERROR_NO_RECORD) {
            codes[done++] = SPARSIX_DNA_NO_BASE;
        } else {
            check(sparsix_text_record(text, record, &start, &end), "text");
            done = end - position;
        }
    }
}

static void find_blocks(struct comparison *comparison, const sparsix_options *options) {
    const struct genome *query = comparison->query;
    sparsix_matcher *matcher;
    finish(sparsix_matcher_build(comparison->reference->text, MIN_MATCH, options, &matcher), "matcher");
    for (size_t sequence = 0; sequence < query->sequence_count; sequence++) {
        size_t start, end;
        check(sparsix_dna_sequence(query->dna, sequence, &start, &end), query->path);
        uint8_t *codes = resize(NULL, end - start, 1);
        read_codes(query->text, start, end - start, codes);
        comparison->sequence_start = start;
        finish(sparsix_matcher_find(matcher, codes, end - start, SPARSIX_MATCH_UNIQUE, options, chain_mum, comparison),
               "search");
        free(codes);
    }
    sparsix_matcher_free(matcher);
}

/* The substitutions between two MUMs whose gap is equally long in both genomes. */
static size_t count_substitutions(const struct comparison *comparison, struct mum before, size_t gap) {
    uint8_t ours[MAX_GAP], theirs[MAX_GAP];
    size_t count = 0;
    read_codes(comparison->reference->text, before.reference + before.length, gap, ours);
    read_codes(comparison->query->text, before.query + before.length, gap, theirs);
    for (size_t k = 0; k < gap; k++) {
        count += ours[k] != theirs[k] && ours[k] != SPARSIX_DNA_NO_BASE && theirs[k] != SPARSIX_DNA_NO_BASE;
    }
    return count <= MISMATCH_ALLOWANCE + gap / 10 ? count : 0;
}

static void read_gap(struct comparison *comparison, struct mum before, struct mum after) {
    const size_t length = indel_length(before, after);
    if (length == 0) {
        comparison->substitutions += count_substitutions(comparison, before, (size_t)query_gap(before, after));
    } else if (length < MIN_LARGE_INDEL) {
        comparison->small_indels++;
    } else {
        const int is_insertion = query_gap(before, after) > reference_gap(before, after);
        comparison->large_indels = grow(comparison->large_indels, comparison->large_indel_count, sizeof(struct indel));
        comparison->large_indels[comparison->large_indel_count++] =
            (struct indel){before.reference + before.length - 1, length, is_insertion};
    }
}

/* Reads the gaps of each block that is large enough. Returns the query's bases in the MUMs of those blocks. */
static size_t find_differences(struct comparison *comparison) {
    struct mum *latest = resize(NULL, comparison->block_count, sizeof(struct mum));
    size_t covered = 0, covered_to = 0;
    for (size_t k = 0; k < comparison->mum_count; k++) {
        const struct mum mum = comparison->mums[k];
        const struct block *block = &comparison->blocks[mum.block];
        if (block->matching_bases < MIN_BLOCK) continue;
        if (mum.query != block->first.query) read_gap(comparison, latest[mum.block], mum);
        latest[mum.block] = mum;
        /* No MUM lies inside another in the query, so their ends rise too. */
        covered += mum.query + mum.length - (mum.query > covered_to ? mum.query : covered_to);
        covered_to = mum.query + mum.length;
    }
    free(latest);
    return covered;
}

static int ascending(size_t a, size_t b) { return (a > b) - (a < b); }

static int by_query_position(const void *a, const void *b) {
    return ascending(((const struct block *)a)->first.query, ((const struct block *)b)->first.query);
}

static int largest_block_first(const void *a, const void *b) {
    const int order = ascending(((const struct block *)b)->matching_bases, ((const struct block *)a)->matching_bases);
    return order ? order : by_query_position(a, b);
}

static int largest_indel_first(const void *a, const void *b) {
    const struct indel *one = a, *other = b;
    const int order = ascending(other->length, one->length);
    return order ? order : ascending(one->reference, other->reference);
}

/* Prints a table's heading, and returns how many of its rows to show. */
static size_t begin_table(const char *title, size_t count) {
    printf("\n%s: %s", title, commas(count).text);
    if (count > MAX_ROWS) printf(", of which these are the largest %d", MAX_ROWS);
    putchar('\n');
    return count > MAX_ROWS ? MAX_ROWS : count;
}

static void print_blocks(struct comparison *comparison) {
    struct block *blocks = comparison->blocks;
    size_t count = 0;
    if (blocks) qsort(blocks, comparison->block_count, sizeof *blocks, largest_block_first);
    while (count < comparison->block_count && blocks[count].matching_bases >= MIN_BLOCK) count++;
    const size_t rows = begin_table("Blocks in which the genomes line up", count);
    if (rows == 0) return;
    qsort(blocks, rows, sizeof *blocks, by_query_position);
    struct region in_query[MAX_ROWS], in_reference[MAX_ROWS];
    int width = (int)strlen("Query");
    for (size_t k = 0; k < rows; k++) {
        const struct mum first = blocks[k].first, last = blocks[k].last;
        in_query[k] = region_of(comparison->query, first.query, last.query + last.length - first.query);
        in_reference[k] =
            region_of(comparison->reference, first.reference, last.reference + last.length - first.reference);
        if ((int)strlen(in_query[k].text) > width) width = (int)strlen(in_query[k].text);
    }
    printf("  %-*s  %-8s  %s\n", width, "Query", "Strand", "Reference");
    for (size_t k = 0; k < rows; k++) {
        printf("  %-*s  %-8s  %s\n", width, in_query[k].text, in_reference[k].strand == '+' ? "same" : "inverted",
               in_reference[k].text);
    }
}

static void print_large_indels(struct comparison *comparison) {
    struct indel *indels = comparison->large_indels;
    const size_t rows = begin_table("Large insertions and deletions in the query", comparison->large_indel_count);
    if (indels) qsort(indels, comparison->large_indel_count, sizeof *indels, largest_indel_first);
    for (size_t k = 0; k < rows; k++) {
        size_t sequence, offset;
        sparsix_strand strand;
        check(sparsix_dna_locate(comparison->reference->dna, indels[k].reference, 1, &sequence, &offset, &strand),
              comparison->reference->path);
        printf("  %6s bases %-8s near %s:%s of the reference\n", commas(indels[k].length).text,
               indels[k].is_insertion ? "inserted" : "deleted", comparison->reference->names[sequence],
               commas(offset + 1).text);
    }
}

void compare_genomes(const struct genome *reference, const struct genome *query, const sparsix_options *options) {
    struct comparison comparison = {.reference = reference, .query = query};
    fputs("Reference ", stdout);
    describe_genome(reference);
    fputs("Query ", stdout);
    describe_genome(query);
    find_blocks(&comparison, options);
    const size_t covered = find_differences(&comparison);

    printf("\nUnique matches (MUMs) of %d bases or more: %s\n", MIN_MATCH, commas(comparison.mum_count).text);
    printf("Those that line up cover %.1f%% of the query.\n", percent(covered, query->bases));
    printf("Between them lie %s substitutions, and %s insertions or deletions of under %d bases.\n",
           commas(comparison.substitutions).text, commas(comparison.small_indels).text, MIN_LARGE_INDEL);
    print_blocks(&comparison);
    print_large_indels(&comparison);

    free(comparison.mums);
    free(comparison.blocks);
    free(comparison.large_indels);
}
