/* The matcher: each kind against its definition, saving and loading, and each status. */
#include <stdlib.h>
#include <string.h>

#include "support/structures.h"
#include "support/system.h"

enum { MIN_LENGTH = 12, QUERIES = 8, QUERY_LENGTH = 90 };

typedef struct {
    size_t text, query, length;
} match;

typedef struct {
    match *matches;
    size_t count, capacity;
} list;

static size_t totals[SPARSIX_MATCH_UNIQUE + 1];

/* Stops once the list is full. */
static int collect(void *context, size_t text, size_t query, size_t length) {
    list *found = context;
    CHECK(found->count < found->capacity);
    found->matches[found->count++] = (match){text, query, length};
    return found->count == found->capacity;
}

static int refuse(void *context, size_t text, size_t query, size_t length) {
    (void)context, (void)text, (void)query, (void)length;
    CHECK(0);
    return 1;
}

static int cancel(void *context, sparsix_stage stage, double fraction) {
    (void)fraction;
    *(sparsix_stage *)context = stage;
    return 1;
}

static size_t occurrences(const sample *s, const void *string, size_t length) {
    size_t count = 0;
    for (size_t at = 0; at < s->length; at++) count += naive_match(s, at, string, length) == length;
    return count;
}

/* The last kind that a maximal match belongs to. */
static sparsix_match_kind last_kind(const sample *s, const sample *query, match m) {
    const void *string = address_of(query, m.query);
    if (m.query > 0 && occurrences(s, address_of(query, m.query - 1), m.length + 1)) return SPARSIX_MATCH_MAXIMAL;
    if (m.query + m.length < query->length && occurrences(s, string, m.length + 1)) return SPARSIX_MATCH_MAXIMAL;
    if (occurrences(s, string, m.length) > 1) return SPARSIX_MATCH_SUPER_MAXIMAL;
    return occurrences(query, string, m.length) > 1 ? SPARSIX_MATCH_UNIQUE_IN_TEXT : SPARSIX_MATCH_UNIQUE;
}

static void check_kinds(const sparsix_matcher *matcher, const sample *s, const sample *query) {
    const size_t capacity = s->length * query->length + 1;
    list found[COUNT(totals)];
    size_t next[COUNT(totals)] = {0};
    for (sparsix_match_kind kind = 0; kind <= SPARSIX_MATCH_UNIQUE; kind++) {
        match first;
        list one = {&first, 0, 1};
        found[kind] = (list){allocate(capacity, sizeof(match)), 0, capacity};
        OK(sparsix_matcher_find(matcher, query->bytes, query->length, kind, NULL, collect, &found[kind]));
        OK(sparsix_matcher_find(matcher, query->bytes, query->length, kind, NULL, collect, &one));
        EQUAL(one.count, least(found[kind].count, 1));
    }
    for (size_t q = 0; q < query->length; q++) {
        for (size_t t = 0; t < s->length; t++) {
            if (q > 0 && t > 0 && symbol_at(query, q - 1) == symbol_at(s, t - 1)) continue;
            const match m = {t, q, naive_match(s, t, address_of(query, q), query->length - q)};
            if (m.length < MIN_LENGTH) continue;
            for (sparsix_match_kind kind = last_kind(s, query, m); kind >= 0; kind--) {
                CHECK(next[kind] < found[kind].count);
                CHECK(memcmp(&found[kind].matches[next[kind]++], &m, sizeof m) == 0);
            }
        }
    }
    for (size_t kind = 0; kind < COUNT(totals); kind++) {
        EQUAL(found[kind].count, next[kind]);
        totals[kind] += next[kind];
        free(found[kind].matches);
    }
}

/* The built matcher, and the same from a file and from a buffer, each answer some queries. */
static void test(const sample *s) {
    sparsix_matcher *matchers[3];
    sparsix_options *options = options_with_threads(2);
    OK(sparsix_matcher_build(s->text, MIN_LENGTH, options, &matchers[0]));
    size_t size = sparsix_matcher_saved_size(matchers[0]), written;
    void *buffer = allocate(size, 1);
    OK(sparsix_matcher_save_to_buffer(matchers[0], buffer, size, &written));
    OK(sparsix_matcher_save(matchers[0], "saved"));
    CHECK(written == size && file_holds("saved", buffer, size));
    OK(sparsix_matcher_load(s->text, "saved", NULL, &matchers[1]));
    OK(sparsix_matcher_load_from_buffer(s->text, buffer, size, options, &matchers[2]));
    for (size_t k = 0; k < QUERIES; k++) {
        const sparsix_matcher *matcher = matchers[k % COUNT(matchers)];
        const size_t from = k * s->length / QUERIES, length = least(QUERY_LENGTH, s->length - from);
        sample query = {excerpt(s, from, length, 40), length, s->width, NULL};
        /* A second copy of the start is unique in the text at best. */
        if (k % 2 == 0 && length == QUERY_LENGTH) memcpy(query.bytes + 50 * s->width, query.bytes, 40 * s->width);
        EQUAL(sparsix_matcher_min_length(matcher), MIN_LENGTH);
        CHECK(sparsix_matcher_bytes(matcher) > s->length);
        check_kinds(matcher, s, &query);
        sample_free(&query);
    }
    for (size_t k = 0; k < COUNT(matchers); k++) sparsix_matcher_free(matchers[k]);
    free(buffer);
    sparsix_options_free(options);
}

static void test_packed_records(void) {
    const uint8_t packed[] = {0xE4, 0xE4, 0xE4}; /* 0 1 2 3, three times */
    const uint8_t query[] = {2, 3, 0, 1, 2, 7, 0};
    const size_t starts[] = {0, 5}, ends[] = {5, 12};
    const match expected[] = {{2, 0, 3}, {6, 0, 5}, {0, 2, 3}};
    match matches[COUNT(expected) + 1];
    list found = {matches, 0, COUNT(matches)};
    sparsix_text *whole, *text;
    sparsix_matcher *matcher;
    OK(sparsix_text_borrow_packed(packed, 0, 12, 2, SPARSIX_LOW_BITS_FIRST, &whole));
    OK(sparsix_text_records(whole, starts, ends, 2, &text));
    OK(sparsix_matcher_build(text, 3, NULL, &matcher));
    sparsix_text_free(whole);
    sparsix_text_free(text);
    OK(sparsix_matcher_find(matcher, query, COUNT(query), SPARSIX_MATCH_MAXIMAL, NULL, collect, &found));
    CHECK(found.count == COUNT(expected) && memcmp(matches, expected, sizeof expected) == 0);
    sparsix_matcher_free(matcher);
}

static void test_statuses(void) {
    const sparsix_match_kind all = SPARSIX_MATCH_MAXIMAL;
    sparsix_text *text, *other;
    sparsix_matcher *matcher, *none = NULL;
    sparsix_sst *tree;
    OK(sparsix_text_borrow("abracadabra", 11, 1, &text));
    OK(sparsix_text_borrow("abracadabrx", 11, 1, &other));
    GIVES(sparsix_matcher_build(text, 0, NULL, &none), SPARSIX_ERROR_MIN_LENGTH);
    GIVES(sparsix_matcher_build(NULL, 3, NULL, &none), SPARSIX_ERROR_NULL_HANDLE);
    GIVES(sparsix_matcher_build(text, 3, NULL, NULL), SPARSIX_ERROR_NULL_OUTPUT);
    OK(sparsix_matcher_build(text, 3, NULL, &matcher));

    GIVES(sparsix_matcher_find(NULL, "abra", 4, all, NULL, refuse, NULL), SPARSIX_ERROR_NULL_HANDLE);
    GIVES(sparsix_matcher_find(matcher, NULL, 4, all, NULL, refuse, NULL), SPARSIX_ERROR_NULL_INPUT);
    GIVES(sparsix_matcher_find(matcher, "abra", 4, all, NULL, NULL, NULL), SPARSIX_ERROR_NULL_INPUT);
    GIVES(sparsix_matcher_find(matcher, "abra", SIZE_MAX, all, NULL, refuse, NULL), SPARSIX_ERROR_LENGTH_OVERFLOW);
    GIVES(sparsix_matcher_find(matcher, "abra", 4, -1, NULL, refuse, NULL), SPARSIX_ERROR_CHOICE);
    GIVES(sparsix_matcher_find(matcher, "abra", 4, SPARSIX_MATCH_UNIQUE + 1, NULL, refuse, NULL), SPARSIX_ERROR_CHOICE);
    OK(sparsix_matcher_find(matcher, NULL, 0, all, NULL, refuse, NULL));

    sparsix_stage stage;
    sparsix_options *options = options_with_threads(1);
    OK(sparsix_options_set_progress(options, cancel, &stage));
    GIVES(sparsix_matcher_find(matcher, "abra", 4, all, options, refuse, NULL), SPARSIX_ERROR_CANCELLED);
    EQUAL(stage, SPARSIX_STAGE_SEARCH);
    GIVES(sparsix_matcher_build(text, 3, options, &none), SPARSIX_ERROR_CANCELLED);
    EQUAL(stage, SPARSIX_STAGE_SORT);

    size_t size = sparsix_matcher_saved_size(matcher), written;
    unsigned char *buffer = allocate(size, 1);
    GIVES(sparsix_matcher_save_to_buffer(matcher, buffer, size - 1, &written), SPARSIX_ERROR_BUFFER_TOO_SMALL);
    OK(sparsix_matcher_save_to_buffer(matcher, buffer, size, &written));
    GIVES(sparsix_matcher_load_from_buffer(other, buffer, size, NULL, &none), SPARSIX_ERROR_TEXT_MISMATCH);
    GIVES(sparsix_matcher_load_from_buffer(text, buffer, size - 1, NULL, &none), SPARSIX_ERROR_TRUNCATED);
    GIVES(sparsix_sst_load_from_buffer(text, buffer, size, NULL, &tree), SPARSIX_ERROR_WRONG_KIND);
    buffer[size - 1] ^= 1;
    GIVES(sparsix_matcher_load_from_buffer(text, buffer, size, NULL, &none), SPARSIX_ERROR_DAMAGED);
    GIVES(sparsix_matcher_load(text, "missing", NULL, &none), SPARSIX_ERROR_NOT_FOUND);
    GIVES(sparsix_matcher_save(matcher, NULL), SPARSIX_ERROR_NULL_INPUT);

    CHECK(none == NULL);
    EQUAL(sparsix_matcher_min_length(NULL) + sparsix_matcher_bytes(NULL) + sparsix_matcher_saved_size(NULL), 0);
    sparsix_matcher_free(NULL);
    free(buffer);
    sparsix_options_free(options);
    sparsix_matcher_free(matcher);
    sparsix_text_free(text);
    sparsix_text_free(other);
}

int main(void) {
    enter_scratch_folder();
    for_each_sample(test);
    for (size_t kind = 1; kind < COUNT(totals); kind++) CHECK(totals[kind - 1] > totals[kind] && totals[kind] > 0);
    test_packed_records();
    test_statuses();
    return 0;
}
