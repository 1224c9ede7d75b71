/* A text is never written or read out of bounds, and freeing does not read it at all. */
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "support/structures.h"

static sparsix_options *options;

static void test(const sample *original) {
    const size_t page = (size_t)sysconf(_SC_PAGESIZE), size = original->length * original->width;
    const size_t room = (size / page + 1) * page;
    for (int at_end = 0; at_end <= 1; at_end++) {
        unsigned char *pages = mmap(NULL, room + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        CHECK(pages != MAP_FAILED && mprotect(pages + page, room, PROT_READ | PROT_WRITE) == 0);
        sample s = *original;
        s.bytes = memcpy(pages + page + (at_end ? room - size : 0), original->bytes, size);
        EQUAL(mprotect(pages + page, room, PROT_READ), 0);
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

        EQUAL(munmap(pages, room + 2 * page), 0);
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
