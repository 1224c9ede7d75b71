#include "genome.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support.h"

enum { CHUNK_SIZE = 1 << 14, GZIP_FIRST_BYTE = 0x1f };

/* Reads the rest of a header line, and keeps its first word. */
static void read_name(FILE *file, char *name) {
    size_t length = 0;
    int c = getc(file);
    while (c == ' ' || c == '\t') c = getc(file);
    for (; c != EOF && !isspace(c); c = getc(file)) {
        if (length < NAME_SIZE - 1) name[length++] = isprint(c) ? (char)c : '?';
    }
    name[length] = '\0';
    while (c != EOF && c != '\n' && c != '\r') c = getc(file);
}

/* Appends the letters up to the next header or the end of the file. Returns 0 at a byte that is no letter. */
static int read_letters(FILE *file, sparsix_dna_builder *builder, struct genome *genome) {
    for (int c = 0; c != EOF && c != '>';) {
        char chunk[CHUNK_SIZE];
        size_t length = 0;
        while (length < CHUNK_SIZE && (c = getc(file)) != EOF && c != '>') {
            if (!isspace(c)) chunk[length++] = (char)c;
        }
        const sparsix_status status = sparsix_dna_builder_append(builder, chunk, length);
        if (status == SPARSIX_ERROR_LETTER) return 0;
        check(status, genome->path);
        genome->letters += length;
    }
    return 1;
}

static const char *read_sequences(FILE *file, sparsix_dna_builder *builder, struct genome *genome) {
    int first = getc(file);
    while (isspace(first)) first = getc(file);
    if (first == GZIP_FIRST_BYTE) return "it seems to be compressed; unpack it, or pass <(zcat FILE)";
    if (first != '>') return "it is not plain FASTA, which starts with '>'";
    while (!feof(file) && !ferror(file)) {
        genome->names = grow(genome->names, genome->sequence_count, sizeof *genome->names);
        read_name(file, genome->names[genome->sequence_count++]);
        check(sparsix_dna_builder_begin(builder), genome->path);
        if (!read_letters(file, builder, genome)) return "a sequence has a character that is no letter";
    }
    return NULL;
}

/* The text's records are its stretches of bases, on both strands. */
static size_t count_bases(const sparsix_text *text) {
    size_t bases = 0;
    for (size_t record = 0; record < sparsix_text_record_count(text); record++) {
        size_t start, end;
        check(sparsix_text_record(text, record, &start, &end), "text");
        bases += end - start;
    }
    return bases / 2;
}

const char *read_genome(const char *path, struct genome *genome) {
    sparsix_dna_builder *builder;
    FILE *file = fopen(path, "rb");
    if (!file) fail(path, strerror(errno));
    *genome = (struct genome){.path = path};
    check(sparsix_dna_builder_new(&builder), path);
    const char *problem = read_sequences(file, builder, genome);
    if (ferror(file)) fail(path, strerror(errno));
    fclose(file);
    if (!problem) {
        check(sparsix_dna_builder_finish(builder, /* both_strands = */ 1, &genome->dna), path);
        check(sparsix_dna_text(genome->dna, &genome->text), path);
        genome->bases = count_bases(genome->text);
        /* About a quarter of a protein's letters are A, C, G or T, and a draft genome can be half N. */
        if (3 * genome->bases <= genome->letters) problem = "it has too few of A, C, G and T to be DNA";
    }
    sparsix_dna_builder_free(builder);
    return problem;
}

void free_genome(struct genome *genome) {
    sparsix_text_free(genome->text);
    sparsix_dna_free(genome->dna);
    free(genome->names);
}

void describe_genome(const struct genome *genome) {
    printf("%s: %s bases in %s sequence%s", genome->path, commas(genome->bases).text,
           commas(genome->sequence_count).text, genome->sequence_count == 1 ? "" : "s");
    if (genome->letters > genome->bases) printf(", and %s unknown", commas(genome->letters - genome->bases).text);
    putchar('\n');
}

struct region region_of(const struct genome *genome, size_t position, size_t length) {
    struct region region;
    size_t sequence, offset;
    sparsix_strand strand;
    check(sparsix_dna_locate(genome->dna, position, length, &sequence, &offset, &strand), genome->path);
    snprintf(region.text, sizeof region.text, "%s:%s-%s", genome->names[sequence], commas(offset + 1).text,
             commas(offset + length).text);
    region.strand = strand == SPARSIX_STRAND_FORWARD ? '+' : '-';
    return region;
}
