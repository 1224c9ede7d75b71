/* Borrowed, copied and mapped texts. */
#include <stdlib.h>
#include <string.h>

#include "support/sample.h"
#include "support/system.h"

static void check_text(const sparsix_text *text, const sample *s) {
    uint64_t seed = 1;
    EQUAL(sparsix_text_len(text), s->length);
    EQUAL(sparsix_text_symbol_size(text), s->width);
    if (s->length == 0) CHECK(sparsix_text_data(text) == NULL);
    else CHECK(memcmp(sparsix_text_data(text), s->bytes, s->length * s->width) == 0);
    for (int round = 0; round < 50; round++) {
        size_t i, j, matched;
        random_pair(s, &seed, &i, &j);
        OK(sparsix_text_match_right(text, i, address_of(s, j), s->length - j, &matched));
        EQUAL(matched, naive_lce(s, i, j, 0));
        OK(sparsix_text_match_left(text, i, s->bytes, j, &matched));
        EQUAL(matched, naive_lce_left(s, i, j));
    }
}

static void test(const sample *s) {
    sparsix_text *copied, *mapped;
    void *source = excerpt(s, 0, s->length, SIZE_MAX);
    OK(sparsix_text_copy(source, s->length, s->width, &copied));
    memset(source, 7, s->length * s->width);
    free(source);
    write_file("text", s->bytes, s->length * s->width);
    OK(sparsix_text_map("text", s->width, &mapped));

    if (s->length > 0) CHECK(sparsix_text_data(s->text) == s->bytes);
    check_text(s->text, s);
    check_text(copied, s);
    check_text(mapped, s);
    sparsix_text_free(copied);
    sparsix_text_free(mapped);
}

int main(void) {
    enter_scratch_folder();
    for_each_sample(test);
    return 0;
}
