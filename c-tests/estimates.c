/* Estimates of peak memory, and the tau for a budget. */
#include "support/structures.h"

typedef sparsix_status estimate(size_t, size_t, sparsix_bound, const sparsix_options *, size_t *);

static const size_t LENGTH = 1000000000;

static size_t ask(estimate *function, size_t length, size_t argument, sparsix_bound bound) {
    size_t answer;
    OK(function(length, argument, bound, NULL, &answer));
    return answer;
}

static void check_budget(estimate *peak_bytes, estimate *tau_for_budget, sparsix_bound bound) {
    size_t budget = 50000000, tau = ask(tau_for_budget, LENGTH, budget, bound);
    CHECK(ask(peak_bytes, LENGTH, tau, bound) <= budget);
    CHECK(ask(peak_bytes, LENGTH, tau - 1, bound) > budget);
    EQUAL(ask(tau_for_budget, LENGTH, SIZE_MAX, bound), 4);
    EQUAL(ask(peak_bytes, LENGTH, 0, bound), ask(peak_bytes, LENGTH, SPARSIX_DEFAULT_TAU, bound));
}

static void check_peak(estimate *peak_bytes, size_t length, size_t argument, size_t result_bytes) {
    size_t worst = ask(peak_bytes, length, argument, SPARSIX_BOUND_WORST_CASE);
    CHECK(result_bytes <= worst);
    CHECK(ask(peak_bytes, length, argument, SPARSIX_BOUND_TYPICAL) <= worst);
}

int main(void) {
    for (sparsix_bound bound = SPARSIX_BOUND_WORST_CASE; bound <= SPARSIX_BOUND_TYPICAL; bound++) {
        check_budget(sparsix_partition_peak_bytes, sparsix_partition_tau_for_budget, bound);
        check_budget(sparsix_lce_peak_bytes, sparsix_lce_tau_for_budget, bound);
    }
    CHECK(ask(sparsix_sst_peak_bytes, LENGTH, 1000, SPARSIX_BOUND_WORST_CASE) < 4000000);
    CHECK(ask(sparsix_sst_peak_bytes, LENGTH, LENGTH / 10, SPARSIX_BOUND_TYPICAL) > 8 * LENGTH / 10);
    CHECK(ask(sparsix_matcher_peak_bytes, LENGTH, 300, SPARSIX_BOUND_TYPICAL) <
          ask(sparsix_matcher_peak_bytes, LENGTH, 20, SPARSIX_BOUND_TYPICAL));
    size_t unused;
    GIVES(sparsix_matcher_peak_bytes(LENGTH, 0, SPARSIX_BOUND_TYPICAL, NULL, &unused), SPARSIX_ERROR_MIN_LENGTH);

    sample s = sample_new(500000, 1);
    structures built = structures_build(s.text, NULL);
    check_peak(sparsix_partition_peak_bytes, s.length, TAU, sparsix_partition_bytes(built.set));
    check_peak(sparsix_lce_peak_bytes, s.length, TAU, sparsix_lce_bytes(built.index));
    check_peak(sparsix_sst_peak_bytes, s.length, sparsix_sst_len(built.tree), sparsix_sst_bytes(built.tree));
    sparsix_matcher *matcher = NULL;
    OK(sparsix_matcher_build(s.text, 20, NULL, &matcher));
    check_peak(sparsix_matcher_peak_bytes, s.length, 20, sparsix_matcher_bytes(matcher));
    sparsix_matcher_free(matcher);
    structures_free(&built);
    sample_free(&s);
    return 0;
}
