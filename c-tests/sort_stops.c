/* Sorts that are cancelled or stopped. One in place leaves all the caller's positions in the list. */
#include <pthread.h>
#include <string.h>

#include "support/structures.h"
#include "support/words.h"

enum { N = 40000, LISTED = N + N / 8, NEVER = -1 };

typedef struct {
    pthread_t caller;
    sparsix_stage cancel_in, stage;
    unsigned stages_seen;
    size_t ranks, stop_after;
} watcher;

static sample s;
static size_t positions[LISTED];

static int watch(void *context, sparsix_stage stage, double fraction) {
    watcher *w = context;
    CHECK(pthread_equal(pthread_self(), w->caller));
    CHECK(w->cancel_in == NEVER || w->stage != w->cancel_in);
    CHECK(stage >= w->stage && fraction >= 0 && fraction <= 1);
    w->stage = stage;
    w->stages_seen |= 1u << stage;
    return stage == w->cancel_in;
}

static int receive(void *context, const size_t *suffixes, const size_t *lcps, size_t count) {
    watcher *w = context;
    CHECK(pthread_equal(pthread_self(), w->caller) && suffixes && !lcps);
    CHECK(w->ranks <= w->stop_after && (w->cancel_in == NEVER || w->stage != w->cancel_in));
    w->ranks += count;
    return w->ranks > w->stop_after;
}

/* Each of these two returns the stages that were reported, as bits. */
static unsigned in_place(sparsix_options *options, size_t word_size, sparsix_stage cancel_in) {
    watcher w = {pthread_self(), cancel_in, NEVER, 0, 0, 0};
    void *list = words_of(positions, word_size, LISTED);
    size_t count = 0;
    sparsix_selection *selection;
    OK(sparsix_selection_list(s.text, list, word_size, LISTED, &selection));
    OK(sparsix_selection_keep_symbols(selection, 1, UINT64_MAX));
    OK(sparsix_options_set_progress(options, watch, &w));
    GIVES(sparsix_sort(selection, 0, options, word_size, LISTED, list, NULL, &count),
          cancel_in == NEVER ? SPARSIX_OK : SPARSIX_ERROR_CANCELLED);
    EQUAL(count > 0, cancel_in == NEVER);
    check_permutation(list, word_size, positions, LISTED, N);
    sparsix_selection_free(selection);
    free(list);
    return w.stages_seen;
}

static unsigned stream(sparsix_options *options, size_t stop_after, sparsix_stage cancel_in) {
    watcher w = {pthread_self(), cancel_in, NEVER, 0, 0, stop_after};
    size_t budget;
    sparsix_selection *selection;
    OK(sparsix_selection_strided(s.text, 0, 1, &selection));
    OK(sparsix_options_set_progress(options, watch, &w));
    OK(sparsix_sort_stream_least_budget(selection, 0, options, &budget));
    GIVES(sparsix_sort_stream(selection, 0, budget, options, receive, &w),
          cancel_in == NEVER ? SPARSIX_OK : SPARSIX_ERROR_CANCELLED);
    if (cancel_in == NEVER) CHECK(stop_after < N ? w.ranks > stop_after : w.ranks == N);
    sparsix_selection_free(selection);
    return w.stages_seen;
}

static void cancel_in_each_stage(unsigned (*run)(sparsix_options *, size_t, sparsix_stage), sparsix_options *options,
                                 size_t argument) {
    const unsigned seen = run(options, argument, NEVER);
    CHECK((seen >> SPARSIX_STAGE_SORT & 1) && (seen >> SPARSIX_STAGE_RESOLVE & 1));
    for (sparsix_stage stage = SPARSIX_STAGE_SORT; stage <= SPARSIX_STAGE_RESOLVE; stage++)
        if (seen >> stage & 1) run(options, argument, stage);
}

int main(void) {
    /* The halves of the text are equal, so that direct sorting gives up and needs the index. */
    uint64_t seed = 1;
    s = sample_new(N, 1);
    sparsix_text_free(s.text);
    memcpy(s.bytes + N / 2, s.bytes, N / 2);
    OK(sparsix_text_borrow(s.bytes, N, 1, &s.text));
    for (size_t k = 0; k < LISTED; k++) positions[k] = k < N ? N - 1 - k : random_below(&seed, N);

    for (size_t threads = 1; threads <= 2; threads++) {
        sparsix_options *options = options_with_threads(threads);
        cancel_in_each_stage(in_place, options, 4 * threads);
        cancel_in_each_stage(stream, options, N);
        stream(options, 0, NEVER);
        stream(options, N / 2, NEVER);
        sparsix_options_free(options);
    }
    sample_free(&s);
    return 0;
}
