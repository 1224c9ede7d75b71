/* Under a growing limit on address space, each build or sort reports a lack of memory until it succeeds. */
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

#include "support/structures.h"
#include "support/system.h"
#include "support/words.h"

static sample s;
static sparsix_options *options;
static const kind *k;

static size_t address_space(void) {
    FILE *file = fopen("/proc/self/statm", "r");
    size_t pages = 0;
    CHECK(file && fscanf(file, "%zu", &pages) == 1 && fclose(file) == 0);
    return pages * (size_t)sysconf(_SC_PAGESIZE);
}

/* The stack takes address space too, and a failure to grow it is fatal. */
static void grow_stack(void) {
    volatile char room[256 * 1024];
    for (size_t at = sizeof room; at > 0; at -= 1024) room[at - 1] = 0;
}

static void build_under_limits(void) {
    const size_t used = address_space();
    void *handle = NULL;
    int failures = 0;
    for (size_t extra = 0; !handle; extra += 65536 + extra / 4) {
        CHECK(extra < 200 * s.length);
        size_t earlier = set_limit(RLIMIT_AS, used + extra);
        sparsix_status status = k->build(s.text, options, &handle);
        set_limit(RLIMIT_AS, earlier);
        GIVES(status, handle ? SPARSIX_OK : SPARSIX_ERROR_OUT_OF_MEMORY);
        failures += !handle;
    }
    CHECK(failures >= 3);
    k->free(handle);
    exercise(&s, options);
}

/* After each failure, the list still holds all its entries. */
static void sort_in_place_under_limits(void) {
    enum { LISTED = 200000 };
    static size_t positions[LISTED];
    uint64_t seed = 1;
    for (size_t at = 0; at < LISTED; at++) positions[at] = random_below(&seed, s.length);
    void *list = words_of(positions, 4, LISTED);
    sparsix_selection *selection;
    OK(sparsix_selection_list(s.text, list, 4, LISTED, &selection));

    const size_t used = address_space();
    size_t count = 0;
    for (size_t extra = 0; count == 0; extra += 32768 + extra / 4) {
        CHECK(extra < 200 * s.length);
        size_t earlier = set_limit(RLIMIT_AS, used + extra);
        sparsix_status status = sparsix_sort(selection, 0, options, 4, LISTED, list, NULL, &count);
        set_limit(RLIMIT_AS, earlier);
        GIVES(status, count > 0 && extra > 0 ? SPARSIX_OK : SPARSIX_ERROR_OUT_OF_MEMORY);
        check_permutation(list, 4, positions, LISTED, s.length);
    }
}

static void copy_under_limit(void) {
    sparsix_text *copy = NULL;
    set_limit(RLIMIT_AS, address_space() + s.length / 2);
    GIVES(sparsix_text_copy(s.bytes, s.length, s.width, &copy), SPARSIX_ERROR_OUT_OF_MEMORY);
    CHECK(copy == NULL);
}

/* The decoder of Zstandard is the one that cannot report a failed allocation by itself. */
static void read_under_limits(void) {
    const char *paths[] = {SAMPLES "/reads.fq.zst", SAMPLES "/long-window.fq.zst", SAMPLES "/reads.fq.xz"};
    sparsix_batch *batch;
    OK(sparsix_batch_new(&batch));
    for (size_t at = 0; at < COUNT(paths); at++) {
        const size_t used = address_space();
        sparsix_status status = SPARSIX_ERROR_OUT_OF_MEMORY;
        for (size_t extra = 0; status == SPARSIX_ERROR_OUT_OF_MEMORY; extra += 16384 + extra / 16) {
            sparsix_reader *reader = NULL;
            CHECK(extra < (size_t)1 << 29);
            size_t earlier = set_limit(RLIMIT_AS, used + extra);
            status = sparsix_reader_open(paths[at], SPARSIX_ALPHABET_NUCLEOTIDES, &reader, NULL);
            if (status == SPARSIX_OK) status = sparsix_reader_next(reader, 0, batch, NULL);
            set_limit(RLIMIT_AS, earlier);
            sparsix_reader_free(reader);
        }
        OK(status);
        EQUAL(sparsix_batch_count(batch), 12);
    }
}

int main(void) {
    grow_stack();
    EQUAL(run_in_child(read_under_limits), 0);
    s = sample_new(1000000, 1);
    EQUAL(run_in_child(copy_under_limit), 0);
    for (size_t threads = 1; threads <= 3; threads += 2) {
        options = options_with_threads(threads);
        for (k = kinds; k < kinds + KINDS; k++) EQUAL(run_in_child(build_under_limits), 0);
        EQUAL(run_in_child(sort_in_place_under_limits), 0);
        sparsix_options_free(options);
    }
    sample_free(&s);
    return 0;
}
