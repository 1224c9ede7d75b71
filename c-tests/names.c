/* The version, status messages and stage names. */
#include <stdio.h>
#include <string.h>

#include "support/check.h"

/* Each known value has its own string, which is not the one for unknown values. */
static void check_names(const char *(*name)(int32_t), int32_t last) {
    const int32_t unknown[] = {-1, last + 1, INT32_MAX, INT32_MIN};
    for (size_t k = 0; k < COUNT(unknown); k++) CHECK(name(unknown[k]) && *name(unknown[k]));
    for (int32_t value = 0; value <= last; value++) {
        CHECK(*name(value));
        for (int32_t other = -1; other < value; other++) CHECK(strcmp(name(value), name(other)) != 0);
    }
}

int main(void) {
    char parts[64];
    sprintf(parts, "%d.%d.%d", SPARSIX_VERSION_MAJOR, SPARSIX_VERSION_MINOR, SPARSIX_VERSION_PATCH);
    CHECK(strcmp(parts, CARGO_VERSION) == 0);
    CHECK(strcmp(SPARSIX_VERSION, CARGO_VERSION) == 0);
    CHECK(strcmp(sparsix_version(), CARGO_VERSION) == 0);

    check_names(sparsix_status_message, SPARSIX_ERROR_UNSUPPORTED_TEXT);
    check_names(sparsix_stage_name, SPARSIX_STAGE_READ);
    CHECK(strcmp(sparsix_stage_name(SPARSIX_STAGE_REFINE), "refine") == 0);
    return 0;
}
