/* Progress reports, and cancellation in every stage. */
#include <pthread.h>
#include <string.h>

#include "support/structures.h"

enum { NEVER = -1 };

typedef struct {
    pthread_t caller;
    sparsix_stage cancel_in, stage;
    double fraction;
    unsigned stages_seen;
} watcher;

static int watch(void *context, sparsix_stage stage, double fraction) {
    watcher *w = context;
    CHECK(pthread_equal(pthread_self(), w->caller));
    CHECK(w->cancel_in == NEVER || w->stage != w->cancel_in);
    CHECK(fraction >= 0 && fraction <= 1);
    CHECK(stage > w->stage || (stage == w->stage && fraction >= w->fraction));
    w->stage = stage;
    w->fraction = fraction;
    w->stages_seen |= 1u << stage;
    return stage == w->cancel_in;
}

/* Returns the stages that the build reported, as bits. */
static unsigned build(const kind *k, const sample *s, sparsix_options *options, sparsix_stage cancel_in) {
    watcher w = {pthread_self(), cancel_in, NEVER, 0, 0};
    void *handle = NULL;
    OK(sparsix_options_set_progress(options, watch, &w));
    GIVES(k->build(s->text, options, &handle), cancel_in == NEVER ? SPARSIX_OK : SPARSIX_ERROR_CANCELLED);
    EQUAL(handle != NULL, cancel_in == NEVER);
    k->free(handle);
    OK(sparsix_options_set_progress(options, NULL, NULL));
    return w.stages_seen;
}

int main(void) {
    /* The halves of the text are equal, so that direct sorting gives up and the tree needs every stage. */
    sample s = sample_new(100000, 1);
    sparsix_text_free(s.text);
    memcpy(s.bytes + s.length / 2, s.bytes, s.length / 2);
    OK(sparsix_text_borrow(s.bytes, s.length, s.width, &s.text));

    for (size_t threads = 1; threads <= 2; threads++) {
        sparsix_options *options = options_with_threads(threads);
        unsigned all_seen = 0;
        for (const kind *k = kinds; k < kinds + KINDS; k++) {
            unsigned seen = build(k, &s, options, NEVER);
            for (sparsix_stage stage = SPARSIX_STAGE_SORT; stage <= SPARSIX_STAGE_RESOLVE; stage++)
                if (seen >> stage & 1) build(k, &s, options, stage);
            all_seen |= seen;
        }
        EQUAL(all_seen, (2u << SPARSIX_STAGE_RESOLVE) - 1);
        exercise(&s, options);
        sparsix_options_free(options);
    }
    sample_free(&s);
    return 0;
}
