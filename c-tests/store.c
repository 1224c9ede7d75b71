/* What is saved to a file or a buffer comes back the same. */
#include <stdlib.h>

#include "support/structures.h"
#include "support/system.h"

static void check_loaded(void *const loaded[KINDS], const structures *built, const sample *s) {
    structures found = {loaded[SET], loaded[INDEX], loaded[TREE]};
    structures_check(&found, s);
    structures_check_same(&found, built);
    structures_free(&found);
}

static void test(const sample *s) {
    structures built = structures_build(s->text, NULL);
    const void *handles[KINDS] = {built.set, built.index, built.tree};
    void *from_file[KINDS] = {NULL}, *from_buffer[KINDS] = {NULL}, *buffers[KINDS];
    for (int k = 0; k < KINDS; k++) {
        size_t size = kinds[k].saved_size(handles[k]);
        buffers[k] = saved_form(&kinds[k], handles[k]);
        /* Each save replaces a file that the handle loaded before it still has open. */
        OK(kinds[k].save(handles[k], "saved"));
        CHECK(file_holds("saved", buffers[k], size));
        OK(kinds[k].load(s->text, "saved", NULL, &from_file[k]));
        OK(kinds[k].load_from_buffer(s->text, buffers[k], size, NULL, &from_buffer[k]));
    }
    EQUAL(files_in_scratch_folder(), 1);
    check_loaded(from_file, &built, s);
    check_loaded(from_buffer, &built, s);
    for (int k = 0; k < KINDS; k++) free(buffers[k]);
    structures_free(&built);
}

int main(void) {
    enter_scratch_folder();
    for_each_sample(test);
    return 0;
}
