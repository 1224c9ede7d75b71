/* Measures the repeats of a genome from one stream of all its sorted suffixes, on both strands.
 *
 * In sorted order, the suffix that shares the most with a given one is next to it. So the greater of a suffix's two
 * LCP values is the length of the longest string that starts there and also occurs elsewhere. */
#include <stdio.h>

#include "jobs.h"
#include "support.h"

enum { READ_LENGTH_COUNT = 4 };
static const size_t read_lengths[READ_LENGTH_COUNT] = {25, 50, 150, 1000};

struct survey {
    /* The suffix that the stream gave last, and what it shares with the one before. */
    size_t last_suffix, last_lcp;
    /* For each read length, the positions whose read also occurs elsewhere. */
    size_t repeated[READ_LENGTH_COUNT];
    size_t longest, longest_places[2];
};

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

void survey_repeats(const struct genome *genome, const sparsix_options *options) {
    struct survey survey = {0};
    sparsix_selection *every_suffix;
    size_t least_budget;
    describe_genome(genome);
    check(sparsix_selection_strided(genome->text, 0, 1, &every_suffix), "sort");
    check(sparsix_sort_stream_least_budget(every_suffix, SPARSIX_SORT_LCPS, options, &least_budget), "sort");
    const size_t budget = least_budget + sparsix_text_len(genome->text) / 2;
    finish(sparsix_sort_stream(every_suffix, SPARSIX_SORT_LCPS, budget, options, take_suffixes, &survey), "sort");
    count_last_suffix(&survey, 0);
    sparsix_selection_free(every_suffix);

    printf("\nThe longest exact repeat has %s bases\n", commas(survey.longest).text);
    for (int k = 0; k < 2 && survey.longest > 0; k++) {
        const struct region copy = region_of(genome, survey.longest_places[k], survey.longest);
        printf("  %c  %s\n", copy.strand, copy.text);
    }
    for (int k = 0; k < READ_LENGTH_COUNT; k++) {
        const size_t reads = count_reads(genome->text, read_lengths[k]);
        if (reads == 0) break;
        if (k == 0) puts("\nReads without errors that fit only one place and strand");
        printf("  of %4zu bases: %6.2f%%\n", read_lengths[k], percent(reads - survey.repeated[k], reads));
    }
}
