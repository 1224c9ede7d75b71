#include "trials.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../support/system.h"
#include "faults.h"

enum { NONE = -1, MOST_CALLS = 1000, MOST_NAME = 100, SECONDS = 120 };

/* What a child tells its parent. */
typedef struct {
    uint64_t digest;
    long requests;
    /* What the process holds once the outputs are freed. */
    holdings held;
} report;

static const char *tried[MOST_CALLS];
static size_t calls;
static report *shared;
static long last_requests;

/* In a child: the requests that fail, and what was there before the call. */
static int is_child;
static long first, last;
static handles earlier_handles;
static uint64_t earlier_files;

/* Returns 1 in the child. The parent waits for its report. */
static int fork_trial(const char *function, long first_to_fail, long last_to_fail) {
    int status;
    const pid_t child = fork();
    if (child == 0) {
        alarm(SECONDS);
        is_child = 1;
        first = first_to_fail;
        last = last_to_fail;
        return 1;
    }
    CHECK(child > 0 && waitpid(child, &status, 0) == child);
    if (status != 0) {
        fprintf(stderr, "%s: wait status %d, with requests %ld to %ld failing\n", function, status, first_to_fail,
                last_to_fail);
        _Exit(EXIT_FAILURE);
    }
    return 0;
}

/* What the process would hold without the handles that the call is given. */
static void report_holdings(void) {
    free_outputs();
    shared->held = count_holdings();
}

static void check_report(const char *function, long request, uint64_t digest, holdings held) {
    const int leaks = memcmp(&shared->held, &held, sizeof held) != 0;
    if (!leaks && shared->digest == digest) return;
    fprintf(stderr, "%s %s, with request %ld failing\n", function, leaks ? "leaks" : "gives a wrong result", request);
    _Exit(EXIT_FAILURE);
}

void begin_trials(const char *function) {
    if (!shared) shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    CHECK(shared != MAP_FAILED && calls < MOST_CALLS);
    tried[calls++] = function;
    reset_output_file();
    earlier_handles = out.made;
    earlier_files = digest_of_files();
    EQUAL(run_in_child(report_holdings), 0);
    const holdings held = shared->held;

    if (fork_trial(function, NONE, NONE)) return;
    const report expected = *shared;
    check_report(function, NONE, expected.digest, held);
    for (long request = 0; request < expected.requests; request++) {
        for (int later_too = 0; later_too <= 1; later_too++) {
            reset_output_file();
            if (fork_trial(function, request, later_too ? LONG_MAX : request)) return;
            check_report(function, request, expected.digest, held);
        }
    }
    last_requests = expected.requests;
    free_outputs();
}

int next_call(void) {
    if (is_child) {
        out.reported = 0;
        fail_requests(first, last);
    }
    return is_child;
}

void end_call(sparsix_status status) {
    shared->requests = stop_failing();
    if (status == SPARSIX_ERROR_OUT_OF_MEMORY && first != NONE) {
        CHECK(memcmp(&out.made, &earlier_handles, sizeof earlier_handles) == 0);
        EQUAL(digest_of_files(), earlier_files);
        first = last = NONE;
        return;
    }
    OK(status);
    shared->digest = digest_of_outputs();
    report_holdings();
    _exit(0);
}

long requests_of_last_call(void) { return last_requests; }

static int was_tried(const char *function) {
    for (size_t at = 0; at < calls; at++)
        if (strcmp(tried[at], function) == 0) return 1;
    return 0;
}

void check_all_were_tried(const char *header) {
    FILE *file = fopen(header, "r");
    char word[MOST_NAME + 1];
    size_t length = 0, declared = 0, missing = 0;
    CHECK(file != NULL);
    for (int next; (next = fgetc(file)) != EOF;) {
        if (length < MOST_NAME && next != 0 && strchr("abcdefghijklmnopqrstuvwxyz0123456789_", next)) {
            word[length++] = (char)next;
            continue;
        }
        word[length] = 0;
        length = 0;
        if (next != '(' || strncmp(word, "sparsix_", strlen("sparsix_")) != 0) continue;
        declared++;
        if (was_tried(word)) continue;
        fprintf(stderr, "c-tests/allocations/calls.c does not try %s\n", word);
        missing++;
    }
    fclose(file);
    CHECK(declared > 0);
    EQUAL(missing, 0);
}
