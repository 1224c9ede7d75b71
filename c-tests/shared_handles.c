/* Many threads query one handle, and build from one text and one set of options, at once. */
#include <pthread.h>

#include "support/structures.h"

static sample s;
static structures built;
static sparsix_options *options;

static void *work(void *unused) {
    for (int round = 0; round < 5; round++) structures_check(&built, &s);
    structures own = structures_build(s.text, options);
    structures_check_same(&own, &built);
    structures_free(&own);
    return unused;
}

int main(void) {
    pthread_t threads[8];
    s = sample_new(10000, 1);
    options = options_with_threads(2);
    built = structures_build(s.text, options);
    for (size_t k = 0; k < COUNT(threads); k++) EQUAL(pthread_create(&threads[k], NULL, work, NULL), 0);
    for (size_t k = 0; k < COUNT(threads); k++) EQUAL(pthread_join(threads[k], NULL), 0);
    structures_free(&built);
    sparsix_options_free(options);
    sample_free(&s);
    return 0;
}
