/* Each kind of selection, over every storage and with records: into arrays, in place and as a stream. */
#include <string.h>

#include "support/structures.h"
#include "support/system.h"
#include "support/texts.h"
#include "support/words.h"

enum { WRITABLE = PROT_READ | PROT_WRITE };

static sparsix_options *options;

/* The naive answer, and how much of it a stream has given. */
typedef struct {
    size_t *suffixes, *lcps, count;
    uint32_t flags;
    size_t streamed;
} answer;

static answer answer_for(const records *r, const size_t *positions, size_t count, uint32_t flags) {
    answer a = {words_of(positions, sizeof(size_t), count), allocate(count, sizeof(size_t)), 0, flags, 0};
    a.count = naive_sort(r, a.suffixes, count, flags & SPARSIX_SORT_END_LAST);
    for (size_t k = 1; k < a.count; k++) a.lcps[k] = naive_lce_within(r, a.suffixes[k - 1], a.suffixes[k]);
    return a;
}

static void answer_free(answer *a) {
    free(a->suffixes);
    free(a->lcps);
}

static void check_words(const answer *a, size_t word_size, const void *suffixes, const void *lcps, size_t count) {
    EQUAL(count, a->count);
    for (size_t k = 0; k < count; k++) {
        EQUAL(word_at(suffixes, word_size, k), a->suffixes[k]);
        if (lcps) EQUAL(word_at(lcps, word_size, k), a->lcps[k]);
    }
}

/* The outputs have no word to spare, and a guard page at one end. */
static void check_array(const sparsix_selection *selection, const answer *a, size_t word_size, int side) {
    void *junk = memset(allocate(a->count, word_size), 0x5a, a->count * word_size);
    guarded suffixes = guarded_copy(junk, a->count * word_size, side, WRITABLE);
    guarded lcps = guarded_copy(junk, a->count * word_size, side, WRITABLE);
    void *wanted_lcps = a->flags & SPARSIX_SORT_LCPS ? lcps.bytes : NULL;
    size_t count;
    OK(sparsix_sort(selection, a->flags, options, word_size, a->count, suffixes.bytes, wanted_lcps, &count));
    check_words(a, word_size, suffixes.bytes, wanted_lcps, count);
    guarded_free(&lcps);
    guarded_free(&suffixes);
    free(junk);
}

static int check_piece(void *context, const size_t *suffixes, const size_t *lcps, size_t count) {
    answer *a = context;
    CHECK(count > 0 && count <= a->count - a->streamed);
    EQUAL(lcps != NULL, (a->flags & SPARSIX_SORT_LCPS) != 0);
    CHECK(memcmp(suffixes, a->suffixes + a->streamed, count * sizeof(size_t)) == 0);
    CHECK(!lcps || memcmp(lcps, a->lcps + a->streamed, count * sizeof(size_t)) == 0);
    a->streamed += count;
    return 0;
}

static void check_streams(const sparsix_selection *selection, answer *a) {
    size_t budgets[] = {0, SIZE_MAX};
    OK(sparsix_sort_stream_least_budget(selection, a->flags, options, &budgets[0]));
    for (size_t k = 0; k < COUNT(budgets); k++) {
        a->streamed = 0;
        OK(sparsix_sort_stream(selection, a->flags, budgets[k], options, check_piece, a));
        EQUAL(a->streamed, a->count);
    }
}

static void check_selection(const sparsix_selection *selection, const records *r, const size_t *positions,
                            size_t count, uint32_t flags) {
    answer a = answer_for(r, positions, count, flags);
    OK(sparsix_selection_count(selection, &count));
    EQUAL(count, a.count);
    check_array(selection, &a, 4, AT_END);
    check_array(selection, &a, 8, count % 2 ? AT_START : AT_END);
    check_streams(selection, &a);
    answer_free(&a);
}

/* Filters the selection, and the positions in the same way. Returns how many of those are left. */
static size_t keep(sparsix_selection *selection, const sample *s, size_t *positions, size_t count, uint64_t lowest,
                   uint64_t highest) {
    size_t kept = 0;
    OK(sparsix_selection_keep_symbols(selection, lowest, highest));
    for (size_t k = 0; k < count; k++) {
        const uint64_t symbol = symbol_at(s, positions[k]);
        if (lowest <= symbol && symbol <= highest) positions[kept++] = positions[k];
    }
    return kept;
}

static void strided(const records *r, size_t first, size_t step, uint32_t flags) {
    const sample *s = r->s;
    const uint64_t top = (uint64_t)1 << (sparsix_text_symbol_bits(s->text) - 1);
    size_t *positions = allocate(s->length, sizeof(size_t)), count = 0;
    sparsix_selection *selection;
    for (size_t at = first; at < s->length; at += least(step, s->length)) positions[count++] = at;
    OK(sparsix_selection_strided(r->text, first, step, &selection));
    check_selection(selection, r, positions, count, flags);
    count = keep(selection, s, positions, count, 1, UINT64_MAX);
    count = keep(selection, s, positions, count, 0, top);
    check_selection(selection, r, positions, count, flags);
    count = keep(selection, s, positions, count, 1, 0);
    check_selection(selection, r, positions, count, flags);
    sparsix_selection_free(selection);
    free(positions);
}

/* The list has repeats, and is read-only until it is sorted in place. */
static void listed(const records *r, size_t count, size_t word_size, uint32_t flags) {
    size_t *positions = allocate(count, sizeof(size_t)), sorted;
    uint64_t seed = count;
    for (size_t k = 0; k < count; k++) positions[k] = random_below(&seed, r->s->length);
    void *words = words_of(positions, word_size, count), *lcps = allocate(count, word_size);
    guarded list = guarded_copy(words, count * word_size, AT_END, PROT_READ);
    sparsix_selection *selection;
    OK(sparsix_selection_list(r->text, list.bytes, word_size, count, &selection));
    check_selection(selection, r, positions, count, flags);
    sparsix_selection_free(selection);
    guarded_free(&list);

    size_t *kept = words_of(positions, sizeof(size_t), count);
    list = guarded_copy(words, count * word_size, AT_END, WRITABLE);
    OK(sparsix_selection_list(r->text, list.bytes, word_size, count, &selection));
    answer a = answer_for(r, kept, keep(selection, r->s, kept, count, 1, UINT64_MAX), flags);
    OK(sparsix_sort(selection, flags, options, word_size, count, list.bytes, lcps, &sorted));
    check_words(&a, word_size, list.bytes, lcps, sorted);
    check_permutation(list.bytes, word_size, positions, count, r->s->length);
    check_streams(selection, &a);
    sparsix_selection_free(selection);
    guarded_free(&list);
    answer_free(&a);
    free(kept);
    free(lcps);
    free(words);
    free(positions);
}

/* The selection outlives the set. */
static void of_a_set(const records *r, uint32_t flags) {
    sparsix_partition *set;
    sparsix_selection *selection;
    OK(sparsix_partition_build(r->text, TAU, NULL, &set));
    OK(sparsix_selection_partition(set, &selection));
    size_t *positions = positions_of(set), count = sparsix_partition_len(set);
    sparsix_partition_free(set);
    check_selection(selection, r, positions, count, flags);
    sparsix_selection_free(selection);
    free(positions);
}

/* The cases take turns through each combination of flags and SIMD limit. */
static uint32_t next_settings(void) {
    static unsigned turn;
    turn++;
    OK(sparsix_options_set_simd(options, (sparsix_simd)(turn % 3)));
    return turn / 3 % 4;
}

static void check_records(records r) {
    const size_t n = r.s->length;
    strided(&r, 0, 1, next_settings());
    strided(&r, least(n, 2), 3, next_settings());
    strided(&r, n / 2, SIZE_MAX, next_settings());
    listed(&r, n / 50, 8, next_settings());
    listed(&r, n, 4, next_settings());
    listed(&r, least(n, 2) * 20, 8, next_settings());
    of_a_set(&r, next_settings());
    records_free(&r);
}

static void test(const sample *s) {
    check_records(records_whole(s));
    check_records(records_split(s, 1));
    check_records(records_random(s, 300));
}

/* Enough suffixes for several buckets, threads and passes, from a packed text that ends at a guard page. */
static void large(layout l) {
    sample s = sample_of_bits(40000, l.bits);
    size_t size;
    unsigned char *bytes = pack(&s, l, 0, &size);
    guarded copy = guarded_copy(bytes, size, l.order == SPARSIX_LOW_BITS_FIRST ? AT_END : AT_START, PROT_READ);
    sparsix_text_free(s.text);
    OK(sparsix_text_borrow_packed(copy.bytes, 0, s.length, l.bits, l.order, &s.text));
    records r = l.bits == 2 ? records_whole(&s) : records_random(&s, 5000);
    strided(&r, 0, 1, next_settings() | SPARSIX_SORT_LCPS);
    records_free(&r);
    sample_free(&s);
    guarded_free(&copy);
    free(bytes);
}

int main(void) {
    options = options_with_threads(1);
    for_each_storage(test);
    OK(sparsix_options_set_threads(options, 2));
    for (const layout *l = layouts; l < layouts + LAYOUTS; l++) large(*l);
    sparsix_options_free(options);
    return 0;
}
