/* Builds and queries fit on a 256 KB stack, even where the tree is as deep as it can be. */
#include <pthread.h>

#include "support/structures.h"

enum { LENGTH = 200000 };

static void *work(void *unused) {
    for (size_t width = 1; width <= 8; width *= 8) {
        sparsix_options *options = options_with_threads(width == 1 ? 1 : 2);
        sample mixed = sample_new(LENGTH, width), run = {allocate(LENGTH, width), LENGTH, width, NULL};
        OK(sparsix_text_borrow(run.bytes, LENGTH, width, &run.text));
        exercise(&mixed, options);
        exercise(&run, options);
        sample_free(&mixed);
        sample_free(&run);
        sparsix_options_free(options);
    }
    return unused;
}

int main(void) {
    pthread_attr_t attributes;
    pthread_t thread;
    CHECK(pthread_attr_init(&attributes) == 0 && pthread_attr_setstacksize(&attributes, 256 * 1024) == 0);
    CHECK(pthread_create(&thread, &attributes, work, NULL) == 0 && pthread_join(thread, NULL) == 0);
    pthread_attr_destroy(&attributes);
    return 0;
}
