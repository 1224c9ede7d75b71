/* Partitioning sets, against their definition. */
#include <stdlib.h>

#include "support/structures.h"

static int is_periodic(const sample *s, size_t from, size_t to, size_t longest) {
    for (size_t period = 1; period <= longest; period++)
        if (naive_lce(s, from, from + period, 0) >= to - from - period) return 1;
    return 0;
}

static void check_definition(const sparsix_partition *set, const sample *s, size_t tau) {
    size_t n = s->length, len = sparsix_partition_len(set), *positions = positions_of(set);
    char *chosen = allocate(n + 1, 1);
    uint64_t seed = 1;
    CHECK(len <= 40 * n / tau + 2);
    CHECK(n == 0 ? len == 0 : positions[0] == 0 && positions[len - 1] == n - 1);
    for (size_t k = 0; k < len; k++) {
        chosen[positions[k]] = 1;
        if (k == 0) continue;
        CHECK(positions[k - 1] < positions[k]);
        CHECK(positions[k] - positions[k - 1] <= tau || is_periodic(s, positions[k - 1], positions[k], tau / 4));
    }
    for (int round = 0; round < 30; round++) {
        size_t i, j;
        random_pair(s, &seed, &i, &j);
        for (size_t d = tau, common = naive_lce(s, i, j, 0); d + tau < common; d++)
            EQUAL(chosen[i + d], chosen[j + d]);
    }
    for (size_t position = 0, k = 0, found; position <= n; k += chosen[position++]) {
        OK(sparsix_partition_successor(set, position, &found));
        EQUAL(found, k < len ? positions[k] : n);
        if (!chosen[position]) continue;
        OK(sparsix_partition_positions(set, k, 1, &found));
        EQUAL(found, position);
    }
    free(chosen);
    free(positions);
}

static void test(const sample *s) {
    static const size_t taus[] = {0, 4, 33, 100, 100000};
    for (size_t k = 0; k < COUNT(taus); k++) {
        size_t tau = taus[k] ? taus[k] : SPARSIX_DEFAULT_TAU, refined, filtered, left;
        sparsix_partition *set;
        OK(sparsix_partition_build(s->text, taus[k], NULL, &set));
        EQUAL(sparsix_partition_tau(set), tau);
        check_definition(set, s, tau);

        OK(sparsix_partition_len_after(set, SPARSIX_STAGE_REFINE, &refined));
        OK(sparsix_partition_len_after(set, SPARSIX_STAGE_FILTER, &filtered));
        OK(sparsix_partition_len_after(set, SPARSIX_STAGE_RECOMPRESS, &left));
        CHECK(s->length >= refined && refined >= filtered && filtered >= left);
        EQUAL(left, sparsix_partition_len(set));
        CHECK(sparsix_partition_bytes(set) >= 4 * left);
        sparsix_partition_free(set);
    }
}

int main(void) {
    for_each_sample(test);
    return 0;
}
