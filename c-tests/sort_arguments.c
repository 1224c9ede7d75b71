/* Each bad argument of a selection or sort gets its own status, and leaves the outputs as they were. */
#include "support/refusals.h"
#include "support/structures.h"
#include "support/system.h"
#include "support/words.h"

enum { N = 200, AMPLE = 1 << 30 };

static sample s; /* of 8-byte symbols */
static sparsix_selection *all;

static struct {
    size_t count, suffixes[N], lcps[N];
    sparsix_selection *selection;
} out, untouched;

static int on_piece(void *context, const size_t *suffixes, const size_t *lcps, size_t count) {
    (void)context, (void)suffixes, (void)lcps;
    out.count = count;
    return 0;
}

static sparsix_status sort(const sparsix_selection *selection, size_t word_size, size_t capacity, void *suffixes,
                           void *lcps) {
    return sparsix_sort(selection, 0, NULL, word_size, capacity, suffixes, lcps, &out.count);
}

static void selections(void) {
    const size_t zero = 0;
    NEEDS_BOTH_ALIGNED(sparsix_selection_strided, s.text, &out.selection, 0, 1);
    NEEDS_BOTH_ALIGNED(sparsix_selection_list, s.text, &out.selection, &zero, 8, 1);
    FAILS(sparsix_selection_strided(s.text, 0, 0, &out.selection), SPARSIX_ERROR_STEP);
    FAILS(sparsix_selection_strided(s.text, N + 1, 1, &out.selection), SPARSIX_ERROR_POSITION);
    FAILS(sparsix_selection_list(s.text, NULL, 8, 1, &out.selection), SPARSIX_ERROR_NULL_INPUT);
    FAILS(sparsix_selection_list(s.text, ODD, 4, 1, &out.selection), SPARSIX_ERROR_MISALIGNED);
    FAILS(sparsix_selection_list(s.text, s.bytes + 4, 8, 1, &out.selection), SPARSIX_ERROR_MISALIGNED);
    FAILS(sparsix_selection_list(s.text, &zero, 4, SIZE_MAX / 4, &out.selection), SPARSIX_ERROR_LENGTH_OVERFLOW);
    FAILS(sparsix_selection_keep_symbols(NULL, 0, 1), SPARSIX_ERROR_NULL_HANDLE);
    FAILS(sparsix_selection_keep_symbols(ODD, 0, 1), SPARSIX_ERROR_MISALIGNED);
    FAILS(sparsix_selection_count(NULL, &out.count), SPARSIX_ERROR_NULL_HANDLE);
    FAILS(sparsix_selection_count(all, NULL), SPARSIX_ERROR_NULL_OUTPUT);

    sparsix_partition *set;
    OK(sparsix_partition_build(s.text, TAU, NULL, &set));
    FAILS(sparsix_selection_partition(NULL, &out.selection), SPARSIX_ERROR_NULL_HANDLE);
    FAILS(sparsix_selection_partition(set, NULL), SPARSIX_ERROR_NULL_OUTPUT);
    sparsix_partition_free(set);
    sparsix_selection_free(NULL);
}

static void settings(void) {
    static const size_t bad_sizes[] = {0, 1, 2, 5, 16, SIZE_MAX};
    static const uint32_t bad_flags[] = {4, SPARSIX_SORT_LCPS | 0x80000000u};
    for (size_t k = 0; k < COUNT(bad_sizes); k++) {
        FAILS(sparsix_selection_list(s.text, s.bytes, bad_sizes[k], 1, &out.selection), SPARSIX_ERROR_WORD_SIZE);
        FAILS(sort(all, bad_sizes[k], N, out.suffixes, NULL), SPARSIX_ERROR_WORD_SIZE);
        FAILS(sparsix_sort_peak_bytes(all, bad_sizes[k], SPARSIX_BOUND_TYPICAL, NULL, &out.count),
              SPARSIX_ERROR_WORD_SIZE);
    }
    for (size_t k = 0; k < COUNT(bad_flags); k++) {
        FAILS(sparsix_sort(all, bad_flags[k], NULL, 8, N, out.suffixes, NULL, &out.count), SPARSIX_ERROR_FLAGS);
        FAILS(sparsix_sort_stream(all, bad_flags[k], AMPLE, NULL, on_piece, NULL), SPARSIX_ERROR_FLAGS);
        FAILS(sparsix_sort_stream_least_budget(all, bad_flags[k], NULL, &out.count), SPARSIX_ERROR_FLAGS);
    }
}

static void estimates(void) {
    size_t least_budget, typical, worst;
    NEEDS_BOTH_ALIGNED(sparsix_sort_peak_bytes, all, &out.count, 8, SPARSIX_BOUND_TYPICAL, NULL);
    NEEDS_BOTH_ALIGNED(sparsix_sort_stream_least_budget, all, &out.count, 0, NULL);
    FAILS(sparsix_sort_peak_bytes(all, 8, 99, NULL, &out.count), SPARSIX_ERROR_CHOICE);
    OK(sparsix_sort_peak_bytes(all, 8, SPARSIX_BOUND_TYPICAL, NULL, &typical));
    OK(sparsix_sort_peak_bytes(all, 8, SPARSIX_BOUND_WORST_CASE, NULL, &worst));
    CHECK(0 < typical && typical <= worst);

    OK(sparsix_sort_stream_least_budget(all, 0, NULL, &least_budget));
    FAILS(sparsix_sort_stream(all, 0, least_budget - 1, NULL, on_piece, NULL), SPARSIX_ERROR_BUDGET);
    FAILS(sparsix_sort_stream(all, 0, 0, NULL, on_piece, NULL), SPARSIX_ERROR_BUDGET);
}

static void buffers(void) {
    NEEDS_BOTH_ALIGNED(sparsix_sort, all, &out.count, 0, NULL, 8, N, out.suffixes, out.lcps);
    FAILS(sparsix_sort(all, 0, ODD, 8, N, out.suffixes, NULL, &out.count), SPARSIX_ERROR_MISALIGNED);
    FAILS(sparsix_sort_stream(NULL, 0, AMPLE, NULL, on_piece, NULL), SPARSIX_ERROR_NULL_HANDLE);
    FAILS(sparsix_sort_stream(all, 0, AMPLE, NULL, NULL, NULL), SPARSIX_ERROR_NULL_INPUT);
    for (size_t size = 4; size <= 8; size += 4) {
        char *const suffixes = (char *)out.suffixes;
        FAILS(sort(all, size, N, NULL, out.lcps), SPARSIX_ERROR_NULL_OUTPUT);
        FAILS(sort(all, size, N, suffixes + size / 2, NULL), SPARSIX_ERROR_MISALIGNED);
        FAILS(sort(all, size, N, out.lcps, suffixes + size / 2), SPARSIX_ERROR_MISALIGNED);
        FAILS(sort(all, size, SIZE_MAX / size, suffixes, NULL), SPARSIX_ERROR_LENGTH_OVERFLOW);
        FAILS(sort(all, size, N - 1, suffixes, out.lcps), SPARSIX_ERROR_BUFFER_TOO_SMALL);
        FAILS(sort(all, size, 0, NULL, NULL), SPARSIX_ERROR_BUFFER_TOO_SMALL);
        FAILS(sort(all, size, N, suffixes, suffixes), SPARSIX_ERROR_OVERLAP);
        FAILS(sort(all, size, N, suffixes, suffixes + (N - 1) * size), SPARSIX_ERROR_OVERLAP);
        FAILS(sort(all, size, N, s.bytes, NULL), SPARSIX_ERROR_OVERLAP);
        FAILS(sort(all, size, N, suffixes, s.bytes), SPARSIX_ERROR_OVERLAP);
    }
}

/* The list may be the output only as a whole, and its positions are checked at each use. */
static void lists(size_t size) {
    enum { LISTED = 4 };
    size_t values[2 * LISTED] = {7, 3, 3, N - 1}, count;
    char *list = words_of(values, size, 2 * LISTED);
    sparsix_selection *selection;
    OK(sparsix_selection_list(s.text, list, size, LISTED, &selection));
    FAILS(sort(selection, size, LISTED, list + size, NULL), SPARSIX_ERROR_OVERLAP);
    FAILS(sort(selection, size == 4 ? 8 : 4, LISTED, list, NULL), SPARSIX_ERROR_OVERLAP);
    FAILS(sort(selection, size, LISTED, out.suffixes, list), SPARSIX_ERROR_OVERLAP);
    FAILS(sort(selection, size, LISTED, list, list), SPARSIX_ERROR_OVERLAP);
    FAILS(sort(selection, size, LISTED - 1, list, out.lcps), SPARSIX_ERROR_BUFFER_TOO_SMALL);
    check_permutation(list, size, values, LISTED, N);
    OK(sparsix_selection_count(selection, &count));
    EQUAL(count, 3);

    /* The library builds only for little-endian machines, so this changes the last entry to N. */
    list[(LISTED - 1) * size] = (char)N;
    values[LISTED - 1] = N;
    FAILS(sparsix_selection_count(selection, &out.count), SPARSIX_ERROR_POSITION);
    FAILS(sort(selection, size, N, out.suffixes, out.lcps), SPARSIX_ERROR_POSITION);
    FAILS(sort(selection, size, LISTED, list, out.lcps), SPARSIX_ERROR_POSITION);
    FAILS(sparsix_sort_stream(selection, 0, AMPLE, NULL, on_piece, NULL), SPARSIX_ERROR_POSITION);
    check_permutation(list, size, values, LISTED, N);
    sparsix_selection_free(selection);
    free(list);

    OK(sparsix_selection_list(s.text, NULL, size, 0, &selection));
    OK(sparsix_sort(selection, 0, NULL, size, 0, NULL, NULL, &count));
    EQUAL(count, 0);
    sparsix_selection_free(selection);
}

/* The text is 2^32 zeros at 2 bits each, of which only the last few are read. */
static void words_too_narrow(void) {
    const size_t n = (size_t)1 << 32;
    void *pages = mmap(NULL, n / 4, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    CHECK(pages != MAP_FAILED);
    for (size_t length = n - 1; length <= n; length++) {
        sparsix_text *text;
        sparsix_selection *last;
        size_t count;
        uint32_t narrow[2];
        uint64_t wide[2];
        OK(sparsix_text_borrow_packed(pages, 0, length, 2, SPARSIX_LOW_BITS_FIRST, &text));
        OK(sparsix_selection_strided(text, length - 2, 1, &last));
        OK(sparsix_sort(last, 0, NULL, 8, 2, wide, NULL, &count));
        CHECK(count == 2 && wide[0] == length - 1 && wide[1] == length - 2);
        if (length < n) {
            OK(sparsix_sort(last, 0, NULL, 4, 2, narrow, NULL, &count));
            CHECK(narrow[0] == wide[0] && narrow[1] == wide[1]);
        } else {
            FAILS(sort(last, 4, N, out.suffixes, NULL), SPARSIX_ERROR_WORD_TOO_NARROW);
            FAILS(sparsix_sort_peak_bytes(last, 4, SPARSIX_BOUND_TYPICAL, NULL, &out.count),
                  SPARSIX_ERROR_WORD_TOO_NARROW);
        }
        sparsix_selection_free(last);
        sparsix_text_free(text);
    }
    EQUAL(munmap(pages, n / 4), 0);
}

int main(void) {
    s = sample_new(N, 8);
    OK(sparsix_selection_strided(s.text, 0, 1, &all));
    memset(&out, 0x5a, sizeof out);
    memcpy(&untouched, &out, sizeof out);

    selections();
    settings();
    estimates();
    buffers();
    lists(4);
    lists(8);
    words_too_narrow();

    sparsix_selection_free(all);
    sample_free(&s);
    return 0;
}
