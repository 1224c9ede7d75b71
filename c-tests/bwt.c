/* The Burrows-Wheeler transform: known answers, a stop, and refusals. */
#include <string.h>

#include "support/check.h"

enum { ROOM = 16, BUDGET = 20 << 20 };

typedef struct {
    int stops;
    size_t calls, primary, symbol_count, sample_count;
    uint8_t symbols[ROOM];
    size_t samples[ROOM];
} transform;

static int gather(void *context, size_t primary, const uint8_t *symbols, size_t symbol_count, const size_t *samples,
                  size_t sample_count) {
    transform *all = context;
    CHECK(symbol_count <= ROOM - all->symbol_count && sample_count <= ROOM - all->sample_count);
    if (primary != SIZE_MAX) {
        EQUAL(primary, all->symbol_count);
        all->primary = primary;
    }
    for (size_t k = 0; k < symbol_count; k++) all->symbols[all->symbol_count++] = symbols[k];
    for (size_t k = 0; k < sample_count; k++) all->samples[all->sample_count++] = samples[k];
    all->calls++;
    return all->stops;
}

/* The text spells "banana" in some alphabet, in which `expected` spells "annbaa". */
static void check_banana(const sparsix_text *text, const char *expected) {
    const size_t samples[] = {6, 3, 0, 2};
    size_t budgets[] = {0, BUDGET};
    OK(sparsix_bwt_least_budget(text, NULL, &budgets[0]));
    for (size_t k = 0; k < COUNT(budgets); k++) {
        transform all = {0}, stopped = {.stops = 1};
        OK(sparsix_bwt_stream(text, 2, budgets[k], NULL, gather, &all));
        EQUAL(all.primary, 4);
        CHECK(all.symbol_count == 6 && memcmp(all.symbols, expected, 6) == 0);
        CHECK(all.sample_count == COUNT(samples) && memcmp(all.samples, samples, sizeof samples) == 0);
        OK(sparsix_bwt_stream(text, 0, budgets[k], NULL, gather, &stopped));
        CHECK(stopped.calls == 1 && stopped.sample_count == 0);
    }
    GIVES(sparsix_bwt_stream(text, 2, budgets[0] - 1, NULL, gather, NULL), SPARSIX_ERROR_BUDGET);
    GIVES(sparsix_bwt_stream(text, 2, BUDGET, NULL, NULL, NULL), SPARSIX_ERROR_NULL_INPUT);
}

int main(void) {
    const uint8_t bases[] = {0x48, 0x80};
    sparsix_text *text, *packed, *records;
    size_t budget;
    OK(sparsix_text_borrow("banana", 6, 1, &text));
    OK(sparsix_text_borrow_packed(bases, 0, 6, 2, SPARSIX_HIGH_BITS_FIRST, &packed));
    OK(sparsix_text_split(text, 'n', &records));
    check_banana(text, "annbaa");
    check_banana(packed, "\0\2\2\1\0\0");
    GIVES(sparsix_bwt_least_budget(records, NULL, &budget), SPARSIX_ERROR_UNSUPPORTED_TEXT);
    GIVES(sparsix_bwt_stream(records, 2, BUDGET, NULL, gather, NULL), SPARSIX_ERROR_UNSUPPORTED_TEXT);
    sparsix_text_free(records);
    sparsix_text_free(packed);
    sparsix_text_free(text);
    return 0;
}
