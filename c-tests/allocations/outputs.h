/* The one place to which every call under trial writes its results, and their digest. */
#ifndef OUTPUTS_H
#define OUTPUTS_H

#include "../support/check.h"

enum { ARRAY_LENGTH = 1 << 16 };

/* The file to which saves go. */
#define OUTPUT_FILE "output"

/* The handles that a call makes, or that it is given to change or to free. */
typedef struct {
    sparsix_options *options;
    sparsix_text *text;
    sparsix_dna_builder *builder;
    sparsix_dna *dna;
    sparsix_partition *set;
    sparsix_lce *index;
    sparsix_sst *tree;
    sparsix_matcher *matcher;
    sparsix_selection *selection;
    sparsix_batch *batch;
    sparsix_reader *reader;
    sparsix_genome *genome;
    sparsix_searcher *searcher;
} handles;

typedef struct {
    handles made;
    size_t numbers[3];
    int32_t choice;
    const void *address;
    sparsix_node node;
    /* A digest of the arguments of all callbacks. */
    uint64_t reported;
    size_t arrays[2][ARRAY_LENGTH];
} outputs;

extern outputs out;

/* The query whose hits are the digest of a searcher. */
extern const char *probe;
extern size_t probe_length;

/* A step of a multiplicative hash. Any change to one value changes the result. */
uint64_t mix(uint64_t digest, uint64_t value);

/* A callback that mixes hits into the digest at `context`. */
int mix_hits(void *context, const sparsix_hit *hits, size_t count);

/* Covers what each handle holds, all other outputs, and the files. */
uint64_t digest_of_outputs(void);
/* Covers the number of files in the working directory, and what OUTPUT_FILE holds. */
uint64_t digest_of_files(void);

/* Frees the handles, and zeroes all outputs. */
void free_outputs(void);
void reset_output_file(void);

#endif
