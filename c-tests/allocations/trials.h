/*
 * Runs one call of the library many times, each in a child process: first as it is, then with each of its requests
 * for memory failing, alone and together with all later ones.
 *
 * The call must give the result of the first run, or SPARSIX_ERROR_OUT_OF_MEMORY. In that case it must have left no
 * handle and changed no file, and a second try must give the result. Nothing may leak.
 */
#ifndef TRIALS_H
#define TRIALS_H

#include "outputs.h"

/* For a function that returns a status, a value, and nothing. Macros, because the call is made many times. */
#define TRY(function, arguments) for (begin_trials(#function); next_call();) end_call(function arguments)
#define TRY_VALUE(function, arguments) \
    for (begin_trials(#function); next_call();) end_call((out.numbers[0] = (size_t)function arguments, SPARSIX_OK))
#define TRY_VOID(function, arguments) \
    for (begin_trials(#function); next_call();) end_call((function arguments, SPARSIX_OK))

/* Tries a function that frees the handle in `out.made.field`. */
#define TRY_FREE(function, field) \
    for (begin_trials(#function); next_call();) end_call((function(out.made.field), out.made.field = NULL, SPARSIX_OK))

/* Runs all trials of the next call, in children, to which it returns at once. */
void begin_trials(const char *function);
/* Whether to make the call. It is true only in a child. */
int next_call(void);
void end_call(sparsix_status status);

/* The number of requests that the last call made with none failing. */
long requests_of_last_call(void);

/* Fails unless every function that the header declares was tried. */
void check_all_were_tried(const char *header);

#endif
