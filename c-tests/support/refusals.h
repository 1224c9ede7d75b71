/* Checks that a call is refused and writes nothing. The test keeps all outputs in `out`, and a copy in `untouched`. */
#ifndef REFUSALS_H
#define REFUSALS_H

#include <string.h>

#include "check.h"

#define FAILS(call, status)                               \
    do {                                                  \
        GIVES(call, status);                              \
        CHECK(memcmp(&out, &untouched, sizeof out) == 0); \
    } while (0)

/* For a function that takes a handle first, and one output last. */
#define NEEDS_BOTH(function, handle, output, ...)                              \
    do {                                                                       \
        FAILS(function(NULL, __VA_ARGS__, output), SPARSIX_ERROR_NULL_HANDLE); \
        FAILS(function(handle, __VA_ARGS__, NULL), SPARSIX_ERROR_NULL_OUTPUT); \
    } while (0)

/* An address inside the outputs that is aligned for nothing but bytes. */
#define ODD ((void *)((char *)&out + 1))

/* The same, and neither the handle nor the output may be misaligned. */
#define NEEDS_BOTH_ALIGNED(function, handle, output, ...)                    \
    do {                                                                     \
        NEEDS_BOTH(function, handle, output, __VA_ARGS__);                   \
        FAILS(function(ODD, __VA_ARGS__, output), SPARSIX_ERROR_MISALIGNED); \
        FAILS(function(handle, __VA_ARGS__, ODD), SPARSIX_ERROR_MISALIGNED); \
    } while (0)

#endif
