/* A build goes on, with the same result, when some or all of its threads cannot be started. */
#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <string.h>

#include "support/structures.h"

static int allowed, refused;

/* Takes the place of the C library's function, for the static and the shared library alike. */
int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*start)(void *), void *argument) {
    int (*create)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
    void *address = dlsym(RTLD_NEXT, "pthread_create");
    if (allowed == 0) {
        refused++;
        return EAGAIN;
    }
    allowed--;
    memcpy(&create, &address, sizeof create);
    return create(thread, attributes, start, argument);
}

int main(void) {
    sample s = sample_new(300000, 1);
    sparsix_options *options = options_with_threads(4);
    structures expected = structures_build(s.text, NULL);
    EQUAL(refused, 0); /* The default is to start none. */
    for (int most = 0; most <= 1; most++) {
        allowed = most;
        refused = 0;
        structures built = structures_build(s.text, options);
        CHECK(allowed == 0 && refused > 0);
        structures_check_same(&built, &expected);
        structures_free(&built);
    }
    structures_free(&expected);
    sparsix_options_free(options);
    sample_free(&s);
    return 0;
}
