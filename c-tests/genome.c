/* Genomes from files, readers and batches, and the hits of their searchers. */
#include <string.h>

#include "support/refusals.h"
#include "support/system.h"

/* The second sequence holds the reverse complement of the first, and of four more bases. */
static const char fasta[] = ">one x\nGATTACAGGCTC\n>two\nnnCGTTGAGCCTGTAAUC\n>one\n";
static const char queries[] = "GATTACAGGCTC" "" "ttGATTACAGGCTCAACG";
static const size_t bounds[] = {0, 12, 12, 30};

static struct {
    sparsix_genome *genome;
    sparsix_searcher *searcher;
    const char *name;
    size_t length;
    char letters[18];
} out, untouched;

typedef struct {
    sparsix_hit hits[8];
    size_t count, calls;
    int stops;
} found;

/* Counts all hits, and keeps the first. */
static int take(void *context, const sparsix_hit *hits, size_t count) {
    found *all = context;
    for (size_t k = 0; k < count; k++, all->count++)
        if (all->count < COUNT(all->hits)) all->hits[all->count] = hits[k];
    all->calls++;
    return all->stops;
}

static int cancel_at(void *context, sparsix_stage stage, double fraction) {
    (void)fraction;
    return stage == *(sparsix_stage *)context;
}

static found find(sparsix_searcher *searcher) {
    found all = {.count = 0};
    OK(sparsix_searcher_find_letters(searcher, queries, bounds, 3, NULL, take, &all));
    return all;
}

static void check_hits(found all, const sparsix_hit *expected, size_t count) {
    EQUAL(all.count, count);
    for (size_t k = 0; k < count; k++) {
        const sparsix_hit a = all.hits[k], b = expected[k];
        CHECK(a.query == b.query && a.query_start == b.query_start && a.length == b.length);
        CHECK(a.sequence == b.sequence && a.start == b.start && a.count == b.count && a.strand == b.strand);
    }
}

static const sparsix_hit smems[] = {
    {0, 0, 12, 0, 0, 2, SPARSIX_STRAND_FORWARD},
    {0, 0, 12, 1, 6, 2, SPARSIX_STRAND_REVERSE},
    {2, 2, 16, 1, 2, 1, SPARSIX_STRAND_REVERSE},
};

/* Frees the genome before its searcher is used. */
static void check_genome(sparsix_genome *genome, size_t min_length) {
    const char *name;
    size_t length;
    char letters[18];
    sparsix_searcher *searcher = NULL;
    EQUAL(sparsix_genome_min_length(genome), min_length);
    EQUAL(sparsix_genome_sequence_count(genome), 3);
    OK(sparsix_genome_name(genome, 1, &name, &length));
    CHECK(length == 3 && memcmp(name, "two", 3) == 0);
    OK(sparsix_genome_sequence_length(genome, 1, &length));
    EQUAL(length, 18);
    OK(sparsix_genome_letters(genome, 1, 1, 17, letters));
    CHECK(memcmp(letters, "ncgttgagcctgtaatc", 17) == 0);
    OK(sparsix_searcher_new(genome, SPARSIX_MATCH_SUPER_MAXIMAL, &searcher));
    sparsix_genome_free(genome);
    check_hits(find(searcher), smems, 3);
    sparsix_searcher_free(searcher);
}

static sparsix_genome *opened(const char *path, size_t min_length) {
    sparsix_genome *genome = NULL;
    OK(sparsix_genome_open(path, SPARSIX_ALPHABET_NUCLEOTIDES, min_length, NULL, &genome, NULL));
    return genome;
}

static void sources(void) {
    sparsix_genome *genome = opened("genome.fa", 8), *other = NULL;
    CHECK(strcmp(sparsix_genome_warning(genome, 0), "genome.fa:5: the name 'one' is repeated") == 0);
    CHECK(sparsix_genome_warning(genome, 1) == NULL);
    OK(sparsix_genome_save(genome, "genome.idx", NULL));
    OK(sparsix_genome_with_min_length(genome, 5, NULL, &other));
    check_genome(genome, 8);
    check_genome(other, 5);
    check_genome(opened("genome.idx", 0), 8);
    check_genome(opened("genome.idx", 12), 12);
    genome = opened("genome.fa", 0);
    EQUAL(sparsix_genome_min_length(genome), SPARSIX_DEFAULT_MIN_LENGTH);
    sparsix_genome_free(genome);

    sparsix_reader *reader = NULL;
    OK(sparsix_reader_open("genome.fa", SPARSIX_ALPHABET_NUCLEOTIDES, &reader, NULL));
    OK(sparsix_genome_read(reader, 9, NULL, &genome, NULL));
    CHECK(sparsix_reader_warning(reader, 0) != NULL && sparsix_genome_warning(genome, 0) == NULL);
    sparsix_reader_free(reader);
    check_genome(genome, 9);

    sparsix_batch *batch = NULL;
    OK(sparsix_batch_new(&batch));
    OK(sparsix_batch_push(batch, "one", 3, "GATTACAGGCTC", 12));
    OK(sparsix_batch_push(batch, "two", 3, "RNCGTTGAGCCTGTAATC", 18));
    OK(sparsix_batch_push(batch, NULL, 0, NULL, 0));
    OK(sparsix_genome_build(batch, SPARSIX_ALPHABET_ACGT, 10, NULL, &genome));
    sparsix_batch_free(batch);
    check_genome(genome, 10);
}

static void settings(const sparsix_genome *genome) {
    sparsix_searcher *searcher = NULL;
    OK(sparsix_searcher_new(genome, SPARSIX_MATCH_SUPER_MAXIMAL, &searcher));
    OK(sparsix_searcher_set_max_places(searcher, 1));
    check_hits(find(searcher), (sparsix_hit[]){smems[0], smems[2]}, 2);
    OK(sparsix_searcher_set_min_length(searcher, 13));
    GIVES(sparsix_searcher_set_min_length(searcher, 7), SPARSIX_ERROR_BELOW_INDEX);
    GIVES(sparsix_searcher_set_strands(searcher, 4), SPARSIX_ERROR_CHOICE);
    check_hits(find(searcher), &smems[2], 1);
    OK(sparsix_searcher_set_min_length(searcher, 0));
    const sparsix_strands strands[] = {SPARSIX_STRANDS_EACH, SPARSIX_STRANDS_FORWARD, SPARSIX_STRANDS_REVERSE,
                                       SPARSIX_STRANDS_BOTH};
    const size_t counts[] = {4, 2, 2, 2}, first_sequences[] = {0, 0, 1, 0};
    for (size_t k = 0; k < COUNT(strands); k++) {
        OK(sparsix_searcher_set_strands(searcher, strands[k]));
        const found all = find(searcher);
        CHECK(all.count == counts[k] && all.hits[0].sequence == first_sequences[k]);
        EQUAL(all.hits[0].count, strands[k] == SPARSIX_STRANDS_BOTH ? 2 : 1);
    }
    sparsix_searcher_free(searcher);

    const size_t of_kind[] = {4, 3, 1, 1};
    for (sparsix_match_kind kind = SPARSIX_MATCH_MAXIMAL; kind <= SPARSIX_MATCH_UNIQUE; kind++) {
        OK(sparsix_searcher_new(genome, kind, &searcher));
        EQUAL(find(searcher).count, of_kind[kind]);
        sparsix_searcher_free(searcher);
    }
}

static void large_batch(sparsix_searcher *searcher) {
    enum { READS = 40000 };
    sparsix_batch *batch = NULL;
    sparsix_options *options = NULL;
    OK(sparsix_batch_new(&batch));
    for (size_t k = 0; k < READS; k++) OK(sparsix_batch_push(batch, NULL, 0, queries, bounds[1]));
    OK(sparsix_options_new(&options));
    OK(sparsix_options_set_threads(options, 2));
    found all = {.stops = 0}, first = {.stops = 1};
    OK(sparsix_searcher_find(searcher, batch, options, take, &all));
    CHECK(all.count == 2 * READS && all.calls > 1 && all.calls < READS / 100 && all.hits[7].query == 3);
    OK(sparsix_searcher_find(searcher, batch, options, take, &first));
    CHECK(first.calls == 1 && first.count < all.count);

    sparsix_stage stage = SPARSIX_STAGE_SEARCH;
    OK(sparsix_options_set_progress(options, cancel_at, &stage));
    GIVES(sparsix_searcher_find(searcher, batch, options, take, &all), SPARSIX_ERROR_CANCELLED);
    stage = SPARSIX_STAGE_READ;
    FAILS(sparsix_genome_build(batch, SPARSIX_ALPHABET_ACGT, 0, options, &out.genome), SPARSIX_ERROR_CANCELLED);
    sparsix_options_free(options);
    sparsix_batch_free(batch);
}

static void check_open_fails(const char *path, sparsix_alphabet alphabet, size_t min_length, sparsix_status status,
                             const char *message) {
    sparsix_file_error error;
    FAILS(sparsix_genome_open(path, alphabet, min_length, NULL, &out.genome, &error), status);
    CHECK(strcmp(error.message, message) == 0);
}

static void bad_files(const sparsix_genome *genome) {
    const sparsix_alphabet usual = SPARSIX_ALPHABET_NUCLEOTIDES;
    write_file("bad.fa", ">a\nAC\nG?\n", 9);
    write_file("cut.idx", "\x89SPXMEMS\1", 9);
    check_open_fails("gone", usual, 0, SPARSIX_ERROR_NOT_FOUND, "gone: cannot open: No such file or directory");
    check_open_fails("bad.fa", usual, 0, SPARSIX_ERROR_LETTER, "bad.fa:3: '?' cannot be part of a sequence");
    check_open_fails("cut.idx", usual, 0, SPARSIX_ERROR_TRUNCATED, "cut.idx: the index is truncated");
    check_open_fails("genome.idx", usual, 7, SPARSIX_ERROR_BELOW_INDEX,
                     "genome.idx: the index serves lengths from 8 up, not 7");
    check_open_fails("genome.idx", SPARSIX_ALPHABET_LETTERS, 0, SPARSIX_ERROR_OTHER_ALPHABET,
                     "genome.idx: the genome was indexed with other rules for which letters match");
    sparsix_file_error error;
    GIVES(sparsix_genome_save(genome, "gone/index", &error), SPARSIX_ERROR_NOT_FOUND);
    CHECK(strcmp(error.message, "gone/index: cannot write: No such file or directory") == 0);
}

static void bad_arguments(const sparsix_genome *genome, sparsix_searcher *searcher) {
    FAILS(sparsix_genome_open(NULL, 0, 0, NULL, &out.genome, NULL), SPARSIX_ERROR_NULL_INPUT);
    FAILS(sparsix_genome_open("genome.fa", 3, 0, NULL, &out.genome, NULL), SPARSIX_ERROR_CHOICE);
    FAILS(sparsix_genome_open("genome.fa", 0, 0, NULL, NULL, NULL), SPARSIX_ERROR_NULL_OUTPUT);
    FAILS(sparsix_genome_read(NULL, 0, NULL, &out.genome, NULL), SPARSIX_ERROR_NULL_HANDLE);
    FAILS(sparsix_genome_build(NULL, 0, 0, NULL, &out.genome), SPARSIX_ERROR_NULL_HANDLE);
    FAILS(sparsix_genome_save(NULL, "index", NULL), SPARSIX_ERROR_NULL_HANDLE);
    FAILS(sparsix_genome_save(genome, NULL, NULL), SPARSIX_ERROR_NULL_INPUT);
    NEEDS_BOTH_ALIGNED(sparsix_genome_with_min_length, genome, &out.genome, 0, NULL);
    NEEDS_BOTH_ALIGNED(sparsix_genome_name, genome, &out.length, 0, &out.name);
    NEEDS_BOTH_ALIGNED(sparsix_genome_sequence_length, genome, &out.length, 0);
    NEEDS_BOTH(sparsix_genome_letters, genome, out.letters, 0, 0, 1);
    NEEDS_BOTH_ALIGNED(sparsix_searcher_new, genome, &out.searcher, SPARSIX_MATCH_UNIQUE);
    FAILS(sparsix_genome_name(genome, 3, &out.name, &out.length), SPARSIX_ERROR_RANGE);
    FAILS(sparsix_genome_sequence_length(genome, SIZE_MAX, &out.length), SPARSIX_ERROR_RANGE);
    FAILS(sparsix_genome_letters(genome, 0, 1, 12, out.letters), SPARSIX_ERROR_POSITION);
    FAILS(sparsix_searcher_new(genome, 4, &out.searcher), SPARSIX_ERROR_CHOICE);
    CHECK(!sparsix_genome_min_length(NULL) && !sparsix_genome_sequence_count(NULL) && !sparsix_genome_warning(NULL, 0));
    GIVES(sparsix_searcher_set_max_places(NULL, 1), SPARSIX_ERROR_NULL_HANDLE);
    sparsix_genome_free(NULL);
    sparsix_searcher_free(NULL);

    found all = {.count = 0};
    const size_t descending[] = {0, 12, 11}, endless[] = {0, SIZE_MAX};
    GIVES(sparsix_searcher_find(searcher, NULL, NULL, take, &all), SPARSIX_ERROR_NULL_HANDLE);
    GIVES(sparsix_searcher_find_letters(NULL, queries, bounds, 1, NULL, take, &all), SPARSIX_ERROR_NULL_HANDLE);
    GIVES(sparsix_searcher_find_letters(searcher, NULL, bounds, 1, NULL, take, &all), SPARSIX_ERROR_NULL_INPUT);
    GIVES(sparsix_searcher_find_letters(searcher, queries, NULL, 1, NULL, take, &all), SPARSIX_ERROR_NULL_INPUT);
    GIVES(sparsix_searcher_find_letters(searcher, queries, bounds, 1, NULL, NULL, &all), SPARSIX_ERROR_NULL_INPUT);
    GIVES(sparsix_searcher_find_letters(searcher, queries, descending, 2, NULL, take, &all), SPARSIX_ERROR_RECORD_ORDER);
    GIVES(sparsix_searcher_find_letters(searcher, queries, endless, 1, NULL, take, &all), SPARSIX_ERROR_LENGTH_OVERFLOW);
    GIVES(sparsix_searcher_find_letters(searcher, queries, bounds, SIZE_MAX, NULL, take, &all),
          SPARSIX_ERROR_LENGTH_OVERFLOW);
    GIVES(sparsix_searcher_find_letters(searcher, "\2\0\3\3\0\1\0\2\2\1\3\1", bounds, 1, NULL, take, &all),
          SPARSIX_ERROR_LETTER);
    OK(sparsix_searcher_find_letters(searcher, NULL, NULL, 0, NULL, take, &all));
    EQUAL(all.calls, 0);
}

int main(void) {
    enter_scratch_folder();
    write_file("genome.fa", fasta, strlen(fasta));
    sources();

    sparsix_genome *genome = opened("genome.idx", 0);
    sparsix_searcher *searcher = NULL;
    OK(sparsix_searcher_new(genome, SPARSIX_MATCH_SUPER_MAXIMAL, &searcher));
    settings(genome);
    large_batch(searcher);
    bad_files(genome);
    bad_arguments(genome, searcher);
    sparsix_searcher_free(searcher);
    sparsix_genome_free(genome);
    return 0;
}
