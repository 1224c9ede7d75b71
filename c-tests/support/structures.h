/* All three structures over one text, for tests of what they have in common. */
#ifndef STRUCTURES_H
#define STRUCTURES_H

#include "sample.h"

enum { TAU = 32, STEP = 5 };

typedef struct {
    sparsix_partition *set;
    sparsix_lce *index;
    sparsix_sst *tree; /* strided */
} structures;

structures structures_build(const sparsix_text *text, const sparsix_options *options);
void structures_free(structures *built);

/* Compares some answers of each structure with naive ones. Many threads can do so at once. */
void structures_check(const structures *built, const sample *s);

/* Checks that two builds would save the same bytes. */
void structures_check_same(const structures *a, const structures *b);

/* Builds, checks and frees. */
void exercise(const sample *s, const sparsix_options *options);

sparsix_options *options_with_threads(size_t threads);

/* Whole arrays, which the caller frees. */
size_t *positions_of(const sparsix_partition *set);
size_t *suffixes_of(const sparsix_sst *tree);

/* One kind of structure, behind untyped handles. */
typedef struct {
    sparsix_status (*build)(const sparsix_text *, const sparsix_options *, void **);
    sparsix_status (*save)(const void *, const char *);
    size_t (*saved_size)(const void *);
    sparsix_status (*save_to_buffer)(const void *, void *, size_t, size_t *);
    sparsix_status (*load)(const sparsix_text *, const char *, const sparsix_options *, void **);
    sparsix_status (*load_from_buffer)(const sparsix_text *, const void *, size_t, const sparsix_options *, void **);
    void (*free)(void *);
} kind;

enum { SET, INDEX, TREE, KINDS };
extern const kind kinds[KINDS];
/* A matcher is stored as they are, but is no part of `structures`. */
extern const kind matcher_kind;

/* The `saved_size` bytes that saving a handle writes. The caller frees them. */
unsigned char *saved_form(const kind *k, const void *handle);

#endif
