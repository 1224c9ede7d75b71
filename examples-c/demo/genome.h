/* Reads plain FASTA into a text of 2 bits a base. sparsix-mems has a reader for all other forms. */
#ifndef DEMO_GENOME_H
#define DEMO_GENOME_H

#include <sparsix.h>

/* Longer names are cut. */
enum { NAME_SIZE = 64 };

struct genome {
    const char *path;
    sparsix_dna *dna;
    /* The forward strand of every sequence, and then the reverse strand. */
    sparsix_text *text;
    char (*names)[NAME_SIZE];
    size_t sequence_count;
    /* The letters of one strand, and those of them that are A, C, G, T or U. */
    size_t letters, bases;
};

/* Returns NULL, or else why the file is not DNA in FASTA. Free the genome in either case. */
const char *read_genome(const char *path, struct genome *genome);
void free_genome(struct genome *genome);
/* Prints one line with the genome's size. */
void describe_genome(const struct genome *genome);

/* A stretch of the text as `name:first-last`, counted from 1 along the forward strand, and its strand. */
struct region {
    char text[NAME_SIZE + 64];
    char strand;
};
struct region region_of(const struct genome *genome, size_t position, size_t length);

#endif
