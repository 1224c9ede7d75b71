#include "outputs.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../support/structures.h"
#include "../support/system.h"

outputs out;
const char *probe;
size_t probe_length;

uint64_t mix(uint64_t digest, uint64_t value) {
    const uint64_t product = (digest ^ value) * 0x9E3779B97F4A7C15u + 1;
    return product ^ product >> 32;
}

static uint64_t mix_bytes(uint64_t digest, const void *bytes, size_t size) {
    for (size_t at = 0; at < size; at += 8) {
        uint64_t word = 0;
        memcpy(&word, (const char *)bytes + at, least(8, size - at));
        digest = mix(digest, word);
    }
    return mix(digest, size);
}

static uint64_t mix_text(uint64_t digest, const sparsix_text *text) {
    const size_t length = sparsix_text_len(text), size = length * sparsix_text_symbol_size(text);
    void *symbols = allocate(size, 1);
    OK(sparsix_text_read(text, 0, length, symbols));
    digest = mix_bytes(digest, symbols, size);
    free(symbols);
    for (size_t record = 0, start, end; record < sparsix_text_record_count(text); record++) {
        OK(sparsix_text_record(text, record, &start, &end));
        digest = mix(mix(digest, start), end);
    }
    return digest;
}

static uint64_t mix_dna(uint64_t digest, const sparsix_dna *dna) {
    sparsix_text *text = NULL;
    OK(sparsix_dna_text(dna, &text));
    digest = mix_text(digest, text);
    sparsix_text_free(text);
    for (size_t sequence = 0, start, end; sequence < sparsix_dna_sequence_count(dna); sequence++) {
        OK(sparsix_dna_sequence(dna, sequence, &start, &end));
        digest = mix(mix(digest, start), end);
    }
    return digest;
}

static uint64_t mix_builder(uint64_t digest, const sparsix_dna_builder *builder) {
    sparsix_dna *dna = NULL;
    OK(sparsix_dna_builder_finish(builder, 0, &dna));
    digest = mix_dna(digest, dna);
    sparsix_dna_free(dna);
    return digest;
}

/* The estimate of a build's memory depends on its threads, which the options do not tell otherwise. */
static uint64_t mix_options(uint64_t digest, const sparsix_options *options) {
    size_t bytes;
    OK(sparsix_lce_peak_bytes(1000000000, 1000, SPARSIX_BOUND_WORST_CASE, options, &bytes));
    return mix(digest, bytes);
}

static uint64_t mix_selection(uint64_t digest, const sparsix_selection *selection) {
    size_t count;
    OK(sparsix_selection_count(selection, &count));
    size_t *suffixes = allocate(count, sizeof *suffixes);
    OK(sparsix_sort(selection, 0, NULL, sizeof *suffixes, count, suffixes, NULL, &count));
    digest = mix_bytes(digest, suffixes, count * sizeof *suffixes);
    free(suffixes);
    return digest;
}

static uint64_t mix_batch(uint64_t digest, const sparsix_batch *batch) {
    const char *bytes;
    for (size_t record = 0, length; record < sparsix_batch_count(batch); record++) {
        OK(sparsix_batch_name(batch, record, &bytes, &length));
        digest = mix_bytes(digest, bytes, length);
        OK(sparsix_batch_letters(batch, record, &bytes, &length));
        digest = mix_bytes(digest, bytes, length);
    }
    return digest;
}

int mix_hits(void *context, const sparsix_hit *hits, size_t count) {
    uint64_t *digest = context;
    for (size_t at = 0; at < count; at++) {
        *digest = mix(mix_bytes(*digest, &hits[at], offsetof(sparsix_hit, strand)), (uint64_t)hits[at].strand);
    }
    return 0;
}

static uint64_t mix_search(uint64_t digest, sparsix_searcher *searcher, const char *letters, size_t length) {
    const size_t bounds[] = {0, length};
    OK(sparsix_searcher_find_letters(searcher, letters, bounds, 1, NULL, mix_hits, &digest));
    return digest;
}

static uint64_t mix_genome(uint64_t digest, const sparsix_genome *genome) {
    sparsix_searcher *searcher = NULL;
    OK(sparsix_searcher_new(genome, SPARSIX_MATCH_MAXIMAL, &searcher));
    for (size_t sequence = 0, length; sequence < sparsix_genome_sequence_count(genome); sequence++) {
        const char *name;
        OK(sparsix_genome_name(genome, sequence, &name, &length));
        digest = mix_bytes(digest, name, length);
        OK(sparsix_genome_sequence_length(genome, sequence, &length));
        char *letters = allocate(length, 1);
        OK(sparsix_genome_letters(genome, sequence, 0, length, letters));
        digest = mix_search(mix_bytes(digest, letters, length), searcher, letters, length);
        free(letters);
    }
    sparsix_searcher_free(searcher);
    return mix(digest, sparsix_genome_warning(genome, 0) != NULL);
}

static uint64_t mix_structure(uint64_t digest, const kind *k, const void *handle) {
    unsigned char *bytes = saved_form(k, handle);
    digest = mix_bytes(digest, bytes, k->saved_size(handle));
    free(bytes);
    return digest;
}

uint64_t digest_of_files(void) {
    uint64_t digest = files_in_scratch_folder();
    FILE *file = fopen(OUTPUT_FILE, "rb");
    char piece[4096];
    CHECK(file != NULL);
    for (size_t size; (size = fread(piece, 1, sizeof piece, file));) digest = mix_bytes(digest, piece, size);
    fclose(file);
    return digest;
}

uint64_t digest_of_outputs(void) {
    const handles *made = &out.made;
    uint64_t digest = mix_bytes(digest_of_files(), out.numbers, sizeof out - offsetof(outputs, numbers));
    if (made->options) digest = mix_options(digest, made->options);
    if (made->text) digest = mix_text(digest, made->text);
    if (made->builder) digest = mix_builder(digest, made->builder);
    if (made->dna) digest = mix_dna(digest, made->dna);
    if (made->set) digest = mix_structure(digest, &kinds[SET], made->set);
    if (made->index) digest = mix_structure(digest, &kinds[INDEX], made->index);
    if (made->tree) digest = mix_structure(digest, &kinds[TREE], made->tree);
    if (made->matcher) digest = mix_structure(digest, &matcher_kind, made->matcher);
    if (made->selection) digest = mix_selection(digest, made->selection);
    if (made->batch) digest = mix_batch(digest, made->batch);
    if (made->genome) digest = mix_genome(digest, made->genome);
    if (made->searcher) digest = mix_search(digest, made->searcher, probe, probe_length);
    return digest;
}

void free_outputs(void) {
    sparsix_options_free(out.made.options);
    sparsix_text_free(out.made.text);
    sparsix_dna_builder_free(out.made.builder);
    sparsix_dna_free(out.made.dna);
    sparsix_partition_free(out.made.set);
    sparsix_lce_free(out.made.index);
    sparsix_sst_free(out.made.tree);
    sparsix_matcher_free(out.made.matcher);
    sparsix_selection_free(out.made.selection);
    sparsix_batch_free(out.made.batch);
    sparsix_reader_free(out.made.reader);
    sparsix_genome_free(out.made.genome);
    sparsix_searcher_free(out.made.searcher);
    memset(&out, 0, sizeof out);
}

void reset_output_file(void) { write_file(OUTPUT_FILE, "earlier", 7); }
