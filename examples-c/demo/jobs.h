/* The demo's three jobs. Each prints its results. */
#ifndef DEMO_JOBS_H
#define DEMO_JOBS_H

#include "genome.h"

/* How two genomes line up, and where they differ. */
void compare_genomes(const struct genome *reference, const struct genome *query, const sparsix_options *options);
/* How repetitive one genome is. */
void survey_repeats(const struct genome *genome, const sparsix_options *options);
/* The sizes of a set, an index and a tree over the bytes of any file, and some of their answers. */
void index_bytes(const char *path, const sparsix_options *options);

#endif
