/*
 * Saves each kind of structure over each kind of text, or opens such files. Builds of this program for two
 * platforms must write the same bytes, and read each other's.
 *
 * usage: c-exchange write|read FOLDER
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support/structures.h"

enum { LENGTH = 60000 };

static int writing;

/* Writes a structure of each kind, or checks that the one in its file is the one that would be built here. */
static void exchange(const char *name, const sparsix_text *text) {
    for (int number = 0; number <= KINDS; number++) {
        const kind *k = number < KINDS ? &kinds[number] : &matcher_kind;
        char path[64];
        void *built = NULL, *loaded = NULL;
        snprintf(path, sizeof path, "%s-%d.spx", name, number);
        OK(k->build(text, NULL, &built));
        if (writing) OK(k->save(built, path));
        OK(k->load(text, path, NULL, &loaded));
        EQUAL(k->saved_size(loaded), k->saved_size(built));
        unsigned char *expected = saved_form(k, built), *found = saved_form(k, loaded);
        CHECK(memcmp(found, expected, k->saved_size(built)) == 0);
        free(expected);
        free(found);
        k->free(built);
        k->free(loaded);
    }
}

static void exchange_plain(size_t width) {
    sample s = sample_new(LENGTH, width);
    char name[32];
    snprintf(name, sizeof name, "plain-%zu", width);
    exchange(name, s.text);
    sample_free(&s);
}

static void exchange_packed(size_t bits, sparsix_bit_order order) {
    const size_t starts[] = {5, 9000, 30000}, ends[] = {9000, 29000, LENGTH};
    sample s = sample_new(LENGTH, 1);
    sparsix_text *packed = NULL, *with_records = NULL;
    char name[32];
    OK(sparsix_text_borrow_packed(s.bytes, 3, LENGTH, bits, order, &packed));
    OK(sparsix_text_records(packed, starts, ends, COUNT(starts), &with_records));
    snprintf(name, sizeof name, "packed-%zu", bits);
    exchange(name, packed);
    snprintf(name, sizeof name, "records-%zu", bits);
    exchange(name, with_records);
    sparsix_text_free(with_records);
    sparsix_text_free(packed);
    sample_free(&s);
}

int main(int count, char **arguments) {
    CHECK(count == 3 && chdir(arguments[2]) == 0);
    writing = strcmp(arguments[1], "write") == 0;
    for (size_t width = 1; width <= 8; width *= 2) exchange_plain(width);
    exchange_packed(2, SPARSIX_LOW_BITS_FIRST);
    exchange_packed(4, SPARSIX_HIGH_BITS_FIRST);
    return 0;
}
