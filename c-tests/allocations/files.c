#include "files.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "../support/system.h"
#include "trials.h"

static const sparsix_alphabet alphabet = SPARSIX_ALPHABET_NUCLEOTIDES;

static void make_batch(void) {
    OK(sparsix_batch_new(&out.made.batch));
    OK(sparsix_batch_push(out.made.batch, "first", 5, "ACGT", 4));
}

static void batches(void) {
    static const char letters[] = "a record that is longer than the room that the first one left";
    const char **bytes = (const char **)&out.address;
    TRY(sparsix_batch_new, (&out.made.batch));
    make_batch();
    TRY(sparsix_batch_push, (out.made.batch, letters, strlen(letters), letters, strlen(letters)));
    make_batch();
    TRY(sparsix_batch_clear, (out.made.batch));
    make_batch();
    TRY_VALUE(sparsix_batch_count, (out.made.batch));
    make_batch();
    TRY(sparsix_batch_name, (out.made.batch, 0, bytes, &out.numbers[0]));
    make_batch();
    TRY(sparsix_batch_letters, (out.made.batch, 0, bytes, &out.numbers[0]));
    make_batch();
    TRY_FREE(sparsix_batch_free, batch);
}

/*
 * A reader that has failed stays so, and therefore each try has its own. Records, warnings and the status of the
 * file's own fault must come out the same.
 */
static sparsix_status read_file(const char *path) {
    sparsix_reader *reader = NULL;
    sparsix_file_error error;
    sparsix_status status = sparsix_reader_open(path, alphabet, &reader, &error);
    if (status == SPARSIX_OK) status = sparsix_reader_next(reader, 0, out.made.batch, &error);
    out.numbers[0] = (size_t)status;
    for (out.numbers[1] = 0; sparsix_reader_warning(reader, out.numbers[1]);) out.numbers[1]++;
    sparsix_reader_free(reader);
    return status == SPARSIX_ERROR_OUT_OF_MEMORY ? status : SPARSIX_OK;
}

static void try_reading(const char *path) {
    OK(sparsix_batch_new(&out.made.batch));
    for (begin_trials("sparsix_reader_next"); next_call();) end_call(read_file(path));
}

/* Zstandard is not among these, as docs/files.md explains. memory_limit.c tries it. */
static void reading(void) {
    static const char odd[] = "title\n@a\nAC\n+b\nII\n>a\n>\nA?";
    static const char wide[] = ">\0a\0\n\0A\0";
    /* An empty member of gzip, stray bytes, and the same member again. */
    static const char gap[] = "\x1f\x8b\x08\0\0\0\0\0\0\x03\x03\0\0\0\0\0\0\0\0\0"
                              "stray\x1f\x8b\x08\0\0\0\0\0\0\x03\x03\0\0\0\0\0\0\0\0\0";
    write_file("odd", odd, sizeof odd - 1);
    write_file("wide", wide, sizeof wide - 1);
    write_file("gap", gap, sizeof gap - 1);
    const char *paths[] = {"odd", "wide", "gap", "gone", SAMPLES "/reads.fq.gz", SAMPLES "/reads.fq.bz2",
                           SAMPLES "/reads.fq.xz"};
    for (size_t at = 0; at < COUNT(paths); at++) try_reading(paths[at]);
}

void files(void) {
    const char *path = SAMPLES "/reads.fq";
    const int descriptor = open(path, O_RDONLY);
    batches();
    reading();
    TRY(sparsix_reader_open, (path, alphabet, &out.made.reader, NULL));
    TRY(sparsix_reader_open_descriptor, (descriptor, "reads", alphabet, &out.made.reader, NULL));
    OK(sparsix_reader_open(path, alphabet, &out.made.reader, NULL));
    TRY_VALUE(sparsix_reader_warning, (out.made.reader, 0));
    OK(sparsix_reader_open(path, alphabet, &out.made.reader, NULL));
    TRY_FREE(sparsix_reader_free, reader);
    EQUAL(close(descriptor), 0);
}
