/* A text is never written or read out of bounds, and freeing does not read it at all. */
#include "support/structures.h"
#include "support/system.h"

static sparsix_options *options;

static void test(const sample *original) {
    for (int side = AT_START; side <= AT_END; side++) {
        guarded copy = guarded_copy(original->bytes, original->length * original->width, side, PROT_READ);
        sample s = *original;
        s.bytes = copy.bytes;
        OK(sparsix_text_borrow(s.bytes, s.length, s.width, &s.text));

        structures built = structures_build(s.text, options);
        structures_check(&built, &s);
        for (size_t length = 0; length <= least(s.length, 130); length++) {
            size_t tail = s.length - length, found;
            OK(sparsix_text_match_right(s.text, tail, address_of(&s, tail), length, &found));
            EQUAL(found, length);
            OK(sparsix_text_match_left(s.text, length, s.bytes, length, &found));
            EQUAL(found, length);
            OK(sparsix_lce_query(built.index, tail, 0, &found));
            EQUAL(found, naive_lce(&s, tail, 0, 0));
            OK(sparsix_lce_query_left(built.index, length, s.length, &found));
            EQUAL(found, naive_lce_left(&s, length, s.length));
        }

        guarded_free(&copy);
        sparsix_text_free(s.text);
        structures_free(&built);
    }
}

int main(void) {
    options = options_with_threads(1);
    for (sparsix_simd limit = SPARSIX_SIMD_BEST; limit <= SPARSIX_SIMD_AVX2; limit++) {
        OK(sparsix_options_set_simd(options, limit));
        for_each_sample(test);
    }
    sparsix_options_free(options);
    return 0;
}
