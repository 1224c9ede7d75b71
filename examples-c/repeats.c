/* Measures the repeats of a genome from one stream of all its sorted suffixes, on both strands.
 *
 * In sorted order, the suffix that shares the most with a given one is next to it. So the greater of a suffix's two
 * LCP values is the length of the longest string that starts there and also occurs elsewhere. */
#include <sparsix.h>
#include <stdio.h>
#include <stdlib.h>

/* The exit status for a file that can be read, but holds something else. */
enum { NO_GENOME = 3 };
enum { READ_LENGTH_COUNT = 4 };
static const size_t read_lengths[READ_LENGTH_COUNT] = {25, 50, 150, 1000};

struct survey {
    /* The suffix that the stream gave last, and what it shares with the one before. */
    size_t last_suffix, last_lcp;
    /* For each read length, the positions whose read also occurs elsewhere. */
    size_t repeated[READ_LENGTH_COUNT];
    size_t longest, longest_places[2];
};

static void check(sparsix_status status, const char *subject) {
    if (status == SPARSIX_OK) return;
    fprintf(stderr, "%s: %s\n", subject, sparsix_status_message(status));
    exit(EXIT_FAILURE);
}

static void check_file(sparsix_status status, const sparsix_file_error *error) {
    if (status == SPARSIX_OK) return;
    fprintf(stderr, "%s\n", error->message);
    const int is_other_text = status == SPARSIX_ERROR_SYNTAX || status == SPARSIX_ERROR_LETTER;
    exit(is_other_text || status == SPARSIX_ERROR_FOREIGN_FORMAT ? NO_GENOME : EXIT_FAILURE);
}

/* Packs both strands of a FASTA file, compressed or not. `names` gets a record without letters for each sequence. */
static sparsix_dna *read_genome(const char *path, sparsix_batch *names) {
    sparsix_file_error error;
    sparsix_reader *reader;
    sparsix_batch *batch;
    sparsix_dna_builder *builder;
    sparsix_dna *dna;
    check_file(sparsix_reader_open(path, SPARSIX_ALPHABET_NUCLEOTIDES, &reader, &error), &error);
    check(sparsix_batch_new(&batch), path);
    check(sparsix_dna_builder_new(&builder), path);
    do {
        check_file(sparsix_reader_next(reader, 0, batch, &error), &error);
        for (size_t record = 0; record < sparsix_batch_count(batch); record++) {
            const char *name, *letters;
            size_t name_length, length;
            check(sparsix_batch_name(batch, record, &name, &name_length), path);
            check(sparsix_batch_letters(batch, record, &letters, &length), path);
            check(sparsix_batch_push(names, name, name_length, "", 0), path);
            check(sparsix_dna_builder_begin(builder), path);
            check(sparsix_dna_builder_append(builder, letters, length), path);
        }
    } while (sparsix_batch_count(batch) > 0);
    check(sparsix_dna_builder_finish(builder, /* both_strands = */ 1, &dna), path);
    sparsix_dna_builder_free(builder);
    sparsix_batch_free(batch);
    sparsix_reader_free(reader);
    return dna;
}

/* Counts the last suffix, now that its LCP with the next one is known. */
static void count_last_suffix(struct survey *survey, size_t next_lcp) {
    const size_t shared = survey->last_lcp > next_lcp ? survey->last_lcp : next_lcp;
    for (int k = 0; k < READ_LENGTH_COUNT; k++) survey->repeated[k] += shared >= read_lengths[k];
}

static int take_suffixes(void *context, const size_t *suffixes, const size_t *lcps, size_t count) {
    struct survey *survey = context;
    for (size_t k = 0; k < count; k++) {
        count_last_suffix(survey, lcps[k]);
        const size_t first = suffixes[k] < survey->last_suffix ? suffixes[k] : survey->last_suffix;
        /* Each repeat shows on both strands. The earlier place in the text is the one on the forward strand. */
        if (lcps[k] > survey->longest || (lcps[k] == survey->longest && first < survey->longest_places[0])) {
            survey->longest = lcps[k];
            survey->longest_places[0] = first;
            survey->longest_places[1] = suffixes[k] + survey->last_suffix - first;
        }
        survey->last_suffix = suffixes[k];
        survey->last_lcp = lcps[k];
    }
    return 0;
}

/* The positions at which a read of this length fits into a stretch of bases. */
static size_t count_reads(const sparsix_text *text, size_t length) {
    size_t reads = 0;
    for (size_t record = 0; record < sparsix_text_record_count(text); record++) {
        size_t start, end;
        check(sparsix_text_record(text, record, &start, &end), "text");
        if (end - start >= length) reads += end - start - length + 1;
    }
    return reads;
}

static struct survey survey_repeats(const sparsix_text *text) {
    struct survey survey = {0};
    sparsix_options *options;
    sparsix_selection *every_suffix;
    size_t least_budget;
    check(sparsix_options_new(&options), "options");
    check(sparsix_options_set_threads(options, 0), "options"); /* all cores */
    check(sparsix_selection_strided(text, 0, 1, &every_suffix), "sort");
    check(sparsix_sort_stream_least_budget(every_suffix, SPARSIX_SORT_LCPS, options, &least_budget), "sort");
    const size_t budget = least_budget + sparsix_text_len(text) / 2;
    check(sparsix_sort_stream(every_suffix, SPARSIX_SORT_LCPS, budget, options, take_suffixes, &survey), "sort");
    count_last_suffix(&survey, 0);
    sparsix_selection_free(every_suffix);
    sparsix_options_free(options);
    return survey;
}

static void print_survey(const struct survey *survey, const sparsix_dna *dna, const sparsix_text *text,
                         const sparsix_batch *names) {
    printf("The longest exact repeat has %zu bases\n", survey->longest);
    for (int k = 0; k < 2 && survey->longest > 0; k++) {
        size_t sequence, offset, name_length;
        sparsix_strand strand;
        const char *name;
        check(sparsix_dna_locate(dna, survey->longest_places[k], survey->longest, &sequence, &offset, &strand), "dna");
        check(sparsix_batch_name(names, sequence, &name, &name_length), "names");
        printf("  %c  %.*s:%zu-%zu\n", strand == SPARSIX_STRAND_FORWARD ? '+' : '-', (int)name_length, name, offset + 1,
               offset + survey->longest);
    }
    for (int k = 0; k < READ_LENGTH_COUNT; k++) {
        const size_t reads = count_reads(text, read_lengths[k]);
        if (reads == 0) break;
        if (k == 0) puts("\nReads without errors that fit only one place and strand");
        printf("  of %4zu bases: %6.2f%%\n", read_lengths[k], 100 * (1 - (double)survey->repeated[k] / (double)reads));
    }
}

int main(int argc, char **argv) {
    sparsix_batch *names;
    sparsix_text *text;
    if (argc != 2) {
        fputs("usage: sparsix-repeats GENOME\n", stderr);
        return 2;
    }
    check(sparsix_batch_new(&names), "names");
    sparsix_dna *dna = read_genome(argv[1], names);
    check(sparsix_dna_text(dna, &text), "dna");
    /* About a quarter of a protein's letters are A, C, G or T, and a draft genome can be half N. */
    const int is_dna = 3 * count_reads(text, 1) > sparsix_text_len(text);
    if (is_dna) {
        const struct survey survey = survey_repeats(text);
        print_survey(&survey, dna, text, names);
    } else {
        fprintf(stderr, "%s: too few of A, C, G and T for a genome\n", argv[1]);
    }
    sparsix_text_free(text);
    sparsix_dna_free(dna);
    sparsix_batch_free(names);
    return is_dna ? 0 : NO_GENOME;
}
