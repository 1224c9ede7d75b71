/* Every LCE query, against a scan of the text. */
#include "support/sample.h"

enum { QUERIES = 100 };

static void check_queries(const sparsix_lce *index, const sample *s) {
    size_t i[QUERIES], j[QUERIES], lengths[QUERIES], found;
    uint64_t seed = 1;
    for (size_t k = 0; k < QUERIES; k++) random_pair(s, &seed, &i[k], &j[k]);
    i[0] = j[0] = j[1] = 0;
    i[1] = i[2] = j[2] = s->length;
    OK(sparsix_lce_query_batch(index, i, j, QUERIES, lengths));
    for (size_t k = 0; k < QUERIES; k++) {
        size_t expected = naive_lce(s, i[k], j[k], 0), cap = random_below(&seed, 2 * expected + 1);
        EQUAL(lengths[k], expected);
        OK(sparsix_lce_query(index, i[k], j[k], &found));
        EQUAL(found, expected);
        OK(sparsix_lce_query_capped(index, i[k], j[k], cap, &found));
        EQUAL(found, least(expected, cap));
        OK(sparsix_lce_query_left(index, i[k], j[k], &found));
        EQUAL(found, naive_lce_left(s, i[k], j[k]));

        size_t mismatches = k % 10 == 9 ? SIZE_MAX : k % 10;
        OK(sparsix_lce_query_with_mismatches(index, i[k], j[k], mismatches, &found));
        EQUAL(found, naive_lce(s, i[k], j[k], mismatches));

        size_t i_length = least(cap, s->length - i[k]), j_length = least(cap + k % 2, s->length - j[k]);
        int order;
        OK(sparsix_lce_compare(index, i[k], i_length, j[k], j_length, &order));
        EQUAL(order, naive_compare(s, i[k], i_length, j[k], j_length));
    }
}

static void test(const sample *s) {
    static const size_t taus[] = {0, 4, 40, SIZE_MAX};
    for (size_t k = 0; k < COUNT(taus); k++) {
        sparsix_partition *set;
        sparsix_lce *indexes[2];
        OK(sparsix_lce_build(s->text, taus[k], NULL, &indexes[0]));
        OK(sparsix_partition_build(s->text, taus[k], NULL, &set));
        OK(sparsix_lce_build_from_partition(set, NULL, &indexes[1]));
        size_t tau = sparsix_partition_tau(set), set_bytes = sparsix_partition_bytes(set);
        sparsix_partition_free(set);
        for (size_t at = 0; at < COUNT(indexes); at++) {
            EQUAL(sparsix_lce_tau(indexes[at]), tau);
            CHECK(sparsix_lce_bytes(indexes[at]) >= set_bytes);
            check_queries(indexes[at], s);
            sparsix_lce_free(indexes[at]);
        }
    }
}

int main(void) {
    for_each_sample(test);
    return 0;
}
