/* After threaded builds, a forked child can query the parent's handles and build with threads itself. */
#include "support/structures.h"
#include "support/system.h"

static sample s;
static structures built;
static sparsix_options *options;

static void query_and_build(void) {
    structures_check(&built, &s);
    exercise(&s, options);
}

int main(void) {
    s = sample_new(300000, 1);
    options = options_with_threads(4);
    built = structures_build(s.text, options);
    EQUAL(run_in_child(query_and_build), 0);
    structures_free(&built);
    sparsix_options_free(options);
    sample_free(&s);
    return 0;
}
