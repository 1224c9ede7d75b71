/* Files as macOS has them, on Linux: opening /dev/fd/N duplicates the descriptor, a file system may refuse a full
 * flush, and the writing thread cannot block SIGXFSZ. The first three functions take the place of the C library's. */
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "support/structures.h"
#include "support/system.h"

static const kind *const k = &kinds[TREE];
static void *handle;
static unsigned char *bytes;
static size_t size;

static int duplications, refusals_left;

int open(const char *path, int flags, ...) {
    int descriptor;
    if (sscanf(path, "/dev/fd/%d", &descriptor) == 1) {
        duplications++;
        return dup(descriptor);
    }
    va_list rest;
    va_start(rest, flags);
    const int mode = flags & O_CREAT ? va_arg(rest, int) : 0;
    va_end(rest);
    return (int)syscall(SYS_openat, AT_FDCWD, path, flags, mode);
}

/* The library's first request is the one that is F_FULLFSYNC on macOS. */
int fsync(int file) {
    if (refusals_left == 0) return (int)syscall(SYS_fsync, file);
    refusals_left--;
    errno = ENOTSUP;
    return -1;
}

ssize_t PWRITE(int file, const void *data, size_t count, off_t offset) {
    const ssize_t written = syscall(SYS_pwrite64, file, data, count, offset);
    /* Another thread of the host would have taken the signal, which ends the process. */
    CHECK(written >= 0 || errno != EFBIG);
    return written;
}

static const char *path_of(int descriptor) {
    static char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", descriptor);
    return path;
}

static void save_keeps_the_offset_and_flags(void) {
    write_file("file", "earlier", 7);
    const int file = open("file", O_RDWR | O_NONBLOCK), flags = fcntl(file, F_GETFL);
    EQUAL(lseek(file, 3, SEEK_SET), 3);
    OK(k->save(handle, path_of(file)));
    CHECK(file_holds("file", bytes, size));
    EQUAL(lseek(file, 0, SEEK_CUR), 3);
    EQUAL(fcntl(file, F_GETFL), flags);
    EQUAL(close(file), 0);
}

static void save_refuses_to_append(void) {
    write_file("file", "earlier", 7);
    const int file = open("file", O_WRONLY | O_APPEND);
    GIVES(k->save(handle, path_of(file)), SPARSIX_ERROR_PERMISSION);
    CHECK(file_holds("file", "earlier", 7) && close(file) == 0);
}

static void *read_all(void *descriptor) {
    FILE *file = fdopen(*(int *)descriptor, "rb");
    unsigned char *found = allocate(size + 1, 1);
    CHECK(file && fread(found, 1, size + 1, file) == size && memcmp(found, bytes, size) == 0 && fclose(file) == 0);
    free(found);
    return NULL;
}

static void save_waits_for_a_pipe_that_does_not_block(void) {
    int ends[2];
    pthread_t reader;
    CHECK(pipe(ends) == 0 && fcntl(ends[1], F_SETFL, O_NONBLOCK) == 0);
    CHECK(2 * (size_t)fcntl(ends[0], F_SETPIPE_SZ, 1) < size);
    EQUAL(pthread_create(&reader, NULL, read_all, &ends[0]), 0);
    OK(k->save(handle, path_of(ends[1])));
    CHECK(fcntl(ends[1], F_GETFL) & O_NONBLOCK);
    CHECK(close(ends[1]) == 0 && pthread_join(reader, NULL) == 0);
}

static void reader_keeps_the_offset(void) {
    static const char fasta[] = ">one\nACGT\n>two\nGGCC\n";
    const off_t second_record = strrchr(fasta, '>') - fasta;
    sparsix_reader *reader = NULL;
    sparsix_batch *batch = NULL;
    write_file("file", fasta, strlen(fasta));
    const int file = open("file", O_RDONLY);
    EQUAL(lseek(file, second_record, SEEK_SET), second_record);
    OK(sparsix_batch_new(&batch));
    OK(sparsix_reader_open(path_of(file), SPARSIX_ALPHABET_ACGT, &reader, NULL));
    OK(sparsix_reader_next(reader, 0, batch, NULL));
    EQUAL(sparsix_batch_count(batch), 2);
    EQUAL(lseek(file, 0, SEEK_CUR), second_record);
    sparsix_reader_free(reader);
    sparsix_batch_free(batch);
    EQUAL(close(file), 0);
}

static void save_falls_back_to_a_plain_flush(void) {
    refusals_left = 1;
    OK(k->save(handle, "shared"));
    CHECK(refusals_left == 0 && file_holds("shared", bytes, size));
    refusals_left = 2;
    GIVES(k->save(handle, "shared"), SPARSIX_ERROR_IO);
}

static void save_never_passes_the_size_limit(void) {
    const size_t limit = set_limit(RLIMIT_FSIZE, size - 1);
    GIVES(k->save(handle, "large"), SPARSIX_ERROR_DISK_FULL);
    set_limit(RLIMIT_FSIZE, size);
    OK(k->save(handle, "large"));
    set_limit(RLIMIT_FSIZE, limit);
}

int main(void) {
    sample s = sample_new(200000, 1);
    CHECK(signal(SIGXFSZ, SIG_DFL) != SIG_ERR);
    enter_scratch_folder();
    OK(k->build(s.text, NULL, &handle));
    bytes = saved_form(k, handle);
    size = k->saved_size(handle);

    save_keeps_the_offset_and_flags();
    save_refuses_to_append();
    save_waits_for_a_pipe_that_does_not_block();
    reader_keeps_the_offset();
    /* Each of those four went through the function above. */
    EQUAL(duplications, 4);
    save_falls_back_to_a_plain_flush();
    save_never_passes_the_size_limit();

    free(bytes);
    k->free(handle);
    sample_free(&s);
    return 0;
}
