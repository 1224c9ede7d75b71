/* Neither the number of threads nor the instruction set changes a result. */
#include "support/structures.h"

int main(void) {
    static const struct {
        size_t threads;
        sparsix_simd limit;
    } settings[] = {{0, SPARSIX_SIMD_BEST}, {1, SPARSIX_SIMD_PORTABLE}, {3, SPARSIX_SIMD_AVX2}};
    sample s = sample_new(300000, 1);
    structures expected = structures_build(s.text, NULL);
    structures_check(&expected, &s);
    for (size_t k = 0; k < COUNT(settings); k++) {
        sparsix_options *options = options_with_threads(settings[k].threads);
        OK(sparsix_options_set_simd(options, settings[k].limit));
        structures built = structures_build(s.text, options);
        structures_check_same(&built, &expected);
        structures_free(&built);
        sparsix_options_free(options);
    }
    structures_free(&expected);
    sample_free(&s);
    return 0;
}
