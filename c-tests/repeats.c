/* Repeated ranges: the modes, both strands, and what is refused. */
#include <string.h>

#include "support/check.h"

#define ALL SPARSIX_REPEATS_ALL_COPIES
#define MOST_RANGES 4

/* The numbers of the ranges so far, as decimal digits: two for each start, and two for each end. */
static int spell(void *context, const size_t *bounds, size_t count) {
    uint64_t *digits = context;
    CHECK(count > 0 && count <= MOST_RANGES);
    for (size_t at = 0; at < 2 * count; at++) *digits = 100 * *digits + bounds[at];
    return 0;
}

static uint64_t ranges(const sparsix_text *text, size_t length, sparsix_repeat_mode mode, const sparsix_text *other) {
    uint64_t digits = 0;
    OK(sparsix_text_repeats(text, length, mode, other, 0, NULL, spell, &digits));
    return digits;
}

static sparsix_text *text_of(const char *symbols) {
    sparsix_text *text = NULL;
    OK(sparsix_text_borrow(symbols, strlen(symbols), 1, &text));
    return text;
}

static void check_strands(int both_strands, uint64_t expected) {
    sparsix_dna_builder *builder = NULL;
    sparsix_dna *dna = NULL;
    uint64_t digits = 0;
    OK(sparsix_dna_builder_new(&builder));
    OK(sparsix_dna_builder_append(builder, "NAACCNGGTTNACGT", 15));
    OK(sparsix_dna_builder_finish(builder, both_strands, &dna));
    OK(sparsix_dna_repeats(dna, 4, ALL, NULL, 0, NULL, spell, &digits));
    EQUAL(digits, expected);
    GIVES(sparsix_dna_repeats(NULL, 4, ALL, NULL, 0, NULL, spell, &digits), SPARSIX_ERROR_NULL_HANDLE);
    sparsix_dna_free(dna);
    sparsix_dna_builder_free(builder);
}

static void check_refusals(const sparsix_text *text) {
    uint64_t digits = 0;
    size_t least, usual, peak;
    OK(sparsix_repeats_memory(1000000000, 100, NULL, &least, &usual, &peak));
    CHECK(least < 205000000 && least < peak && peak <= usual && usual < 532000000);
    GIVES(sparsix_repeats_memory(12, 0, NULL, &least, &usual, &peak), SPARSIX_ERROR_MIN_LENGTH);
    GIVES(sparsix_repeats_memory(12, 3, NULL, &least, &usual, NULL), SPARSIX_ERROR_NULL_OUTPUT);
    OK(sparsix_repeats_memory(12, 3, NULL, &least, &usual, &peak));

    GIVES(sparsix_text_repeats(text, 3, ALL, NULL, least - 1, NULL, spell, &digits), SPARSIX_ERROR_BUDGET);
    GIVES(sparsix_text_repeats(NULL, 3, ALL, NULL, 0, NULL, spell, &digits), SPARSIX_ERROR_NULL_HANDLE);
    GIVES(sparsix_text_repeats(text, 0, ALL, NULL, 0, NULL, spell, &digits), SPARSIX_ERROR_MIN_LENGTH);
    GIVES(sparsix_text_repeats(text, 3, 3, NULL, 0, NULL, spell, &digits), SPARSIX_ERROR_CHOICE);
    GIVES(sparsix_text_repeats(text, 3, ALL, text, 0, NULL, spell, &digits), SPARSIX_ERROR_CHOICE);
    GIVES(sparsix_text_repeats(text, 3, SPARSIX_REPEATS_AGAINST, NULL, 0, NULL, spell, &digits),
          SPARSIX_ERROR_NULL_HANDLE);
    GIVES(sparsix_text_repeats(text, 3, ALL, NULL, 0, NULL, NULL, NULL), SPARSIX_ERROR_NULL_INPUT);
    EQUAL(digits, 0);
}

int main(void) {
    sparsix_text *text = text_of(" abracadabra"), *other = text_of("cadence");
    EQUAL(ranges(text, 3, ALL, NULL), 1050812);
    EQUAL(ranges(text, 3, SPARSIX_REPEATS_KEEP_FIRST, NULL), 812);
    EQUAL(ranges(text, 3, SPARSIX_REPEATS_AGAINST, other), 508);
    EQUAL(ranges(text, 5, ALL, NULL), 0);
    check_strands(0, 0);
    check_strands(1, 1050610);
    check_refusals(text);
    sparsix_text_free(other);
    sparsix_text_free(text);
    return 0;
}
