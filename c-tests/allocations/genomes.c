#include "genomes.h"

#include <string.h>

#include "../support/structures.h"
#include "../support/system.h"
#include "../support/texts.h"
#include "trials.h"

/* The sequence has a repeat of UNIT bases in many copies. The reads are enough for two threads to share. */
enum { LENGTH = 6000, UNIT = 50, READS = 1000, READ = 100, MIN_LENGTH = 15 };

static const sparsix_alphabet usual = SPARSIX_ALPHABET_NUCLEOTIDES;
static const char header[] = ">one\nACGTNN\n>one\n";
static char fasta[sizeof header - 1 + LENGTH];
static char *const letters = fasta + sizeof header - 1;

static void write_fasta(void) {
    uint64_t seed = 3;
    memcpy(fasta, header, sizeof header - 1);
    for (size_t at = 0; at < LENGTH; at++)
        letters[at] = at < LENGTH / 2 ? "ACGT"[random_below(&seed, 4)] : letters[at - UNIT];
    write_file("genome.fa", fasta, sizeof fasta);
}

/* A reader that has failed stays so, and therefore each try has its own. */
static sparsix_status read_genome(void) {
    sparsix_reader *reader = NULL;
    sparsix_status status = sparsix_reader_open("genome.fa", usual, &reader, NULL);
    if (status == SPARSIX_OK) status = sparsix_genome_read(reader, MIN_LENGTH, NULL, &out.made.genome, NULL);
    sparsix_reader_free(reader);
    return status;
}

static void sources(const sparsix_genome *genome) {
    sparsix_file_error error;
    sparsix_batch *batch = NULL;
    OK(sparsix_batch_new(&batch));
    OK(sparsix_batch_push(batch, "bases", 5, letters, LENGTH));
    OK(sparsix_batch_push(batch, "others", 6, "NRY", 3));
    OK(sparsix_genome_save(genome, "genome.idx", NULL));
    TRY(sparsix_genome_open, ("genome.fa", usual, MIN_LENGTH, NULL, &out.made.genome, &error));
    TRY(sparsix_genome_open, ("genome.idx", usual, 0, NULL, &out.made.genome, &error));
    for (begin_trials("sparsix_genome_read"); next_call();) end_call(read_genome());
    TRY(sparsix_genome_build, (batch, SPARSIX_ALPHABET_LETTERS, MIN_LENGTH, NULL, &out.made.genome));
    TRY(sparsix_genome_with_min_length, (genome, 2 * MIN_LENGTH, NULL, &out.made.genome));
    TRY(sparsix_genome_save, (genome, OUTPUT_FILE, &error));
    OK(sparsix_genome_open("genome.idx", usual, 0, NULL, &out.made.genome, NULL));
    TRY_FREE(sparsix_genome_free, genome);
    sparsix_batch_free(batch);
}

static void accessors(const sparsix_genome *genome) {
    TRY_VALUE(sparsix_genome_min_length, (genome));
    TRY_VALUE(sparsix_genome_warning, (genome, 0));
    TRY_VALUE(sparsix_genome_sequence_count, (genome));
    TRY(sparsix_genome_name, (genome, 1, (const char **)&out.address, &out.numbers[0]));
    TRY(sparsix_genome_sequence_length, (genome, 1, &out.numbers[0]));
    TRY(sparsix_genome_letters, (genome, 0, 0, 6, (char *)out.arrays[0]));
}

static void make_searcher(const sparsix_genome *genome, sparsix_match_kind kind) {
    OK(sparsix_searcher_new(genome, kind, &out.made.searcher));
}

static void searchers(const sparsix_genome *genome) {
    /* This has short and long MEMs with many places, so each setting changes its hits. */
    probe = letters + LENGTH / 2;
    probe_length = UNIT + MIN_LENGTH;
    TRY(sparsix_searcher_new, (genome, SPARSIX_MATCH_MAXIMAL, &out.made.searcher));
    make_searcher(genome, SPARSIX_MATCH_MAXIMAL);
    TRY(sparsix_searcher_set_strands, (out.made.searcher, SPARSIX_STRANDS_REVERSE));
    make_searcher(genome, SPARSIX_MATCH_MAXIMAL);
    TRY(sparsix_searcher_set_min_length, (out.made.searcher, 2 * MIN_LENGTH));
    make_searcher(genome, SPARSIX_MATCH_MAXIMAL);
    TRY(sparsix_searcher_set_max_places, (out.made.searcher, 2));
    make_searcher(genome, SPARSIX_MATCH_MAXIMAL);
    TRY_FREE(sparsix_searcher_free, searcher);

    /* One query lies before the repeat, one across its start, and one inside it. */
    const size_t bounds[] = {LENGTH / 2 - 300, LENGTH / 2 - 200, LENGTH / 2 + 100, LENGTH / 2 + 200};
    for (sparsix_match_kind kind = SPARSIX_MATCH_MAXIMAL; kind <= SPARSIX_MATCH_UNIQUE; kind++) {
        make_searcher(genome, kind);
        TRY(sparsix_searcher_find_letters, (out.made.searcher, letters, bounds, 3, NULL, mix_hits, &out.reported));
    }

    /* Only every hundredth read matches, which keeps the requests for memory few. */
    char unmatched[READ];
    sparsix_batch *reads = NULL;
    sparsix_options *two_threads = options_with_threads(2);
    memset(unmatched, 'N', READ);
    OK(sparsix_batch_new(&reads));
    for (size_t k = 0; k < READS; k++) OK(sparsix_batch_push(reads, NULL, 0, k % 100 ? unmatched : letters + 4 * k, READ));
    make_searcher(genome, SPARSIX_MATCH_SUPER_MAXIMAL);
    TRY(sparsix_searcher_find, (out.made.searcher, reads, two_threads, mix_hits, &out.reported));
    sparsix_options_free(two_threads);
    sparsix_batch_free(reads);
}

void genomes(void) {
    sparsix_genome *genome = NULL;
    write_fasta();
    OK(sparsix_genome_open("genome.fa", usual, MIN_LENGTH, NULL, &genome, NULL));
    sources(genome);
    accessors(genome);
    searchers(genome);
    sparsix_genome_free(genome);
}
