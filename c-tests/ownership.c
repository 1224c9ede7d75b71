/* Handles are freed in any order, and keep alive what they share. */
#include <stdio.h>

#include "support/structures.h"
#include "support/system.h"

enum { TEXT = KINDS, HANDLES, ORDERS = 24 };

static void free_in_order(const sample *s, sparsix_text *text, int order) {
    sparsix_options *options = options_with_threads(2);
    structures built = structures_build(text, options);
    void *handles[HANDLES] = {built.set, built.index, built.tree, text};
    int left[HANDLES] = {SET, INDEX, TREE, TEXT};
    sparsix_options_free(options);
    for (int count = HANDLES; count > 0; order /= count--) {
        int next = left[order % count];
        left[order % count] = left[count - 1];
        if (next == TEXT) sparsix_text_free(text);
        else kinds[next].free(handles[next]);
        handles[next] = NULL;

        size_t found, first;
        if (handles[SET] && handles[INDEX] && handles[TREE]) structures_check(&built, s);
        if (handles[INDEX]) {
            OK(sparsix_lce_query(built.index, 3, 40, &found));
            EQUAL(found, naive_lce(s, 3, 40, 0));
        }
        if (handles[TREE]) {
            OK(sparsix_sst_find(built.tree, s->bytes, s->length, &first, &found));
            EQUAL(found, 1);
        }
    }
}

int main(void) {
    sample s = sample_new(500, 4);
    enter_scratch_folder();
    for (int order = 0; order < ORDERS; order++) {
        sparsix_text *text;
        OK(sparsix_text_borrow(s.bytes, s.length, s.width, &text));
        free_in_order(&s, text, order);
        OK(sparsix_text_copy(s.bytes, s.length, s.width, &text));
        free_in_order(&s, text, order);
        write_file("text", s.bytes, s.length * s.width);
        OK(sparsix_text_map("text", s.width, &text));
        EQUAL(remove("text"), 0);
        free_in_order(&s, text, order);
    }
    sample_free(&s);
    return 0;
}
