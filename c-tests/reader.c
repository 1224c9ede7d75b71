/* Batches, the reader, and the details of its failures. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "support/check.h"
#include "support/system.h"

static sparsix_batch *batch;
static sparsix_file_error error;

static int has_record(size_t record, const char *name, const char *letters) {
    const char *own_name, *own_letters;
    size_t name_length, length;
    OK(sparsix_batch_name(batch, record, &own_name, &name_length));
    OK(sparsix_batch_letters(batch, record, &own_letters, &length));
    return name_length == strlen(name) && memcmp(own_name, name, name_length) == 0 && length == strlen(letters) &&
           memcmp(own_letters, letters, length) == 0;
}

static sparsix_reader *reader_of(const char *text, sparsix_alphabet alphabet) {
    sparsix_reader *reader = NULL;
    write_file("file", text, strlen(text));
    OK(sparsix_reader_open("file", alphabet, &reader, NULL));
    return reader;
}

static void batches(void) {
    const char *bytes = NULL;
    size_t length = 0;
    OK(sparsix_batch_push(batch, NULL, 0, NULL, 0));
    OK(sparsix_batch_push(batch, "second", 6, "ACgt", 4));
    CHECK(has_record(0, "", "") && has_record(1, "second", "ACgt"));
    GIVES(sparsix_batch_name(batch, 2, &bytes, &length), SPARSIX_ERROR_RANGE);
    GIVES(sparsix_batch_letters(batch, 0, NULL, &length), SPARSIX_ERROR_NULL_OUTPUT);
    GIVES(sparsix_batch_push(batch, "a", 1, NULL, 1), SPARSIX_ERROR_NULL_INPUT);
    OK(sparsix_batch_letters(batch, 1, &bytes, &length));
    GIVES(sparsix_batch_push(batch, bytes, length, "A", 1), SPARSIX_ERROR_OVERLAP);
    EQUAL(sparsix_batch_count(batch), 2);
    OK(sparsix_batch_clear(batch));
    EQUAL(sparsix_batch_count(batch), 0);
    GIVES(sparsix_batch_clear(NULL), SPARSIX_ERROR_NULL_HANDLE);
    EQUAL(sparsix_batch_count(NULL), 0);
}

static void every_compression(void) {
    const char *endings[] = {"", ".gz", ".bgz", ".bz2", ".xz", ".zst"};
    for (size_t at = 0; at < COUNT(endings); at++) {
        char path[sizeof SAMPLES + 20];
        sparsix_reader *reader = NULL;
        sprintf(path, SAMPLES "/reads.fq%s", endings[at]);
        OK(sparsix_reader_open(path, SPARSIX_ALPHABET_NUCLEOTIDES, &reader, &error));
        OK(sparsix_reader_next(reader, 1, batch, &error));
        EQUAL(sparsix_batch_count(batch), 1);
        CHECK(has_record(0, "read0", "ATTCCCGTAATCTACGATTAAGTCACAACCAAACCATGGATTACGGTCTG"));
        OK(sparsix_reader_next(reader, 0, batch, &error));
        EQUAL(sparsix_batch_count(batch), 11);
        OK(sparsix_reader_next(reader, 0, batch, &error));
        EQUAL(sparsix_batch_count(batch), 0);
        CHECK(sparsix_reader_warning(reader, 0) == NULL);
        sparsix_reader_free(reader);
    }
}

static void a_pipe_with_warnings(void) {
    static const char text[] = ">p one\nMKVL\n>p two\nAAGIEQ\n";
    sparsix_reader *reader = NULL;
    int ends[2];
    CHECK(pipe(ends) == 0 && write(ends[1], text, strlen(text)) > 0);
    OK(sparsix_reader_open_descriptor(ends[0], "pipe", SPARSIX_ALPHABET_ACGT, &reader, &error));
    CHECK(close(ends[0]) == 0 && close(ends[1]) == 0);
    OK(sparsix_reader_next(reader, 0, batch, &error));
    CHECK(has_record(0, "p", "MKVL") && has_record(1, "p", "AAGIEQ"));
    CHECK(strcmp(sparsix_reader_warning(reader, 0), "pipe:3: the name 'p' is repeated") == 0);
    CHECK(strstr(sparsix_reader_warning(reader, 1), "pipe: most letters are not bases") != NULL);
    CHECK(sparsix_reader_warning(reader, 2) == NULL && sparsix_reader_warning(NULL, 0) == NULL);
    sparsix_reader_free(reader);
}

static void check_details(size_t line, int os_error, const char *place, const char *cause) {
    EQUAL(error.line, line);
    EQUAL(error.os_error, os_error);
    CHECK(strcmp(error.cause, cause) == 0);
    CHECK(strncmp(error.message, place, strlen(place)) == 0 && strcmp(error.message + strlen(place), cause) == 0);
}

static void bad_content(void) {
    sparsix_reader *reader = reader_of("@a\nAC\n+\nII\n@b\nAC\n+\nIII\n", SPARSIX_ALPHABET_LETTERS);
    GIVES(sparsix_reader_next(reader, 0, batch, NULL), SPARSIX_ERROR_SYNTAX);
    CHECK(sparsix_batch_count(batch) == 1 && has_record(0, "a", "AC"));
    GIVES(sparsix_reader_next(reader, 0, batch, &error), SPARSIX_ERROR_SYNTAX);
    check_details(8, 0, "file:8: ", "the FASTQ record has 3 qualities for 2 letters");
    sparsix_reader_free(reader);

    reader = reader_of("LOCUS       NC_000913\n", SPARSIX_ALPHABET_NUCLEOTIDES);
    GIVES(sparsix_reader_next(reader, 0, batch, &error), SPARSIX_ERROR_FOREIGN_FORMAT);
    check_details(1, 0, "file:1: ", "this is GenBank; convert it to FASTA");
    GIVES(sparsix_reader_next(reader, 0, NULL, &error), SPARSIX_ERROR_NULL_HANDLE);
    check_details(0, 0, "", "a handle is NULL");
    sparsix_reader_free(reader);
}

static void bad_arguments(void) {
    const sparsix_alphabet alphabet = SPARSIX_ALPHABET_NUCLEOTIDES;
    sparsix_reader *reader = NULL;
    char long_path[3000] = {0};
    GIVES(sparsix_reader_open("gone", alphabet, &reader, &error), SPARSIX_ERROR_NOT_FOUND);
    check_details(0, ENOENT, "gone: ", "cannot open: No such file or directory");
    GIVES(sparsix_reader_open(".", alphabet, &reader, &error), SPARSIX_ERROR_NOT_A_FILE);
    check_details(0, EISDIR, ".: ", "cannot read: Is a directory");
    for (int descriptor = -1; descriptor < 1000; descriptor += 1000) {
        GIVES(sparsix_reader_open_descriptor(descriptor, "input", alphabet, &reader, &error), SPARSIX_ERROR_IO);
        check_details(0, EBADF, "input: ", "cannot open: Bad file descriptor");
    }
    memset(long_path, 'x', sizeof long_path - 1);
    GIVES(sparsix_reader_open(long_path, alphabet, &reader, &error), SPARSIX_ERROR_IO);
    CHECK(strncmp(error.message, "...x", 4) == 0 && strstr(error.message, "x: cannot open: "));
    CHECK(strstr(error.message, strerror(ENAMETOOLONG)));
    GIVES(sparsix_reader_open(NULL, alphabet, &reader, &error), SPARSIX_ERROR_NULL_INPUT);
    GIVES(sparsix_reader_open("file", 3, &reader, &error), SPARSIX_ERROR_CHOICE);
    GIVES(sparsix_reader_open("file", alphabet, NULL, &error), SPARSIX_ERROR_NULL_OUTPUT);
    GIVES(sparsix_reader_open("file", alphabet, &reader, (sparsix_file_error *)1), SPARSIX_ERROR_MISALIGNED);
    CHECK(reader == NULL);
}

int main(void) {
    /* The layout is a part of the ABI. */
    EQUAL(offsetof(sparsix_file_error, os_error), 8);
    EQUAL(offsetof(sparsix_file_error, cause), 12);
    EQUAL(offsetof(sparsix_file_error, message), 268);
    EQUAL(sizeof error, 1552);

    enter_scratch_folder();
    OK(sparsix_batch_new(&batch));
    batches();
    every_compression();
    a_pipe_with_warnings();
    bad_content();
    bad_arguments();
    sparsix_batch_free(batch);
    return 0;
}
