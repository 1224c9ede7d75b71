/* A save that reports success has put the bytes where the caller said, and one that fails harms nothing. */
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "support/structures.h"
#include "support/system.h"

enum { NOBODY = 65534 };

static sample s;
static const kind *k;
static void *handle;
static unsigned char *bytes;
static size_t size;

/* These three take the place of the C library's functions, so that the disk can be full at each step. */
static enum { NEVER, AT_RESERVING, AT_WRITING, AT_FLUSHING } full;

static int no_space(void) {
    errno = ENOSPC;
    return -1;
}

int fallocate(int file, int mode, off_t offset, off_t length) {
    return full == AT_RESERVING ? no_space() : (int)syscall(SYS_fallocate, file, mode, offset, length);
}

ssize_t PWRITE(int file, const void *data, size_t count, off_t offset) {
    return full == AT_WRITING ? no_space() : syscall(SYS_pwrite64, file, data, count, offset);
}

int fsync(int file) { return full == AT_FLUSHING ? no_space() : (int)syscall(SYS_fsync, file); }

static const char *path_of(const char *folder, int descriptor) {
    static char path[64];
    snprintf(path, sizeof path, "%s/%d", folder, descriptor);
    return path;
}

static int descriptor_holds(int descriptor, const void *expected, size_t count) {
    unsigned char *found = allocate(count + 1, 1);
    int same = pread(descriptor, found, count + 1, 0) == (ssize_t)count && memcmp(found, expected, count) == 0;
    free(found);
    return same;
}

static int is_link(const char *path) {
    struct stat about;
    return lstat(path, &about) == 0 && S_ISLNK(about.st_mode);
}

static void descriptors(void) {
    for (int unlinked = 0; unlinked <= 1; unlinked++) {
        int file = open("file", O_RDWR | O_CREAT, 0600);
        CHECK(file >= 0 && symlink(path_of("/dev/fd", file), "link") == 0 && (!unlinked || unlink("file") == 0));
        for (int way = 0; way < 3; way++) {
            /* The earlier content is absent, shorter and longer in turn. */
            CHECK(ftruncate(file, 0) == 0 && ftruncate(file, (off_t)(way * size * 2 / 3)) == 0);
            OK(k->save(handle, way == 0 ? "link" : path_of(way == 1 ? "/dev/fd" : "/proc/self/fd", file)));
            CHECK(descriptor_holds(file, bytes, size));
            EQUAL(files_in_scratch_folder(), 2 - unlinked);
        }
        /* A structure can be saved over the very file that it is mapped from. */
        void *loaded = NULL;
        OK(k->load(s.text, "link", NULL, &loaded));
        OK(k->save(loaded, "link"));
        CHECK(descriptor_holds(file, bytes, size));
        k->free(loaded);

        CHECK(close(file) == 0 && unlink("link") == 0 && (unlinked || unlink("file") == 0));
        GIVES(k->save(handle, path_of("/dev/fd", file)), SPARSIX_ERROR_NOT_FOUND);
    }
}

static void *read_all(void *descriptor) {
    FILE *file = fdopen(*(int *)descriptor, "rb");
    unsigned char *found = allocate(size + 1, 1);
    CHECK(file && fread(found, 1, size + 1, file) == size && memcmp(found, bytes, size) == 0 && fclose(file) == 0);
    free(found);
    return NULL;
}

static void *read_one_byte(void *descriptor) {
    char byte;
    CHECK(read(*(int *)descriptor, &byte, 1) == 1 && close(*(int *)descriptor) == 0);
    return NULL;
}

/* Saves to a pipe that is too small for the bytes, while `reader` takes them from its first end. */
static sparsix_status save_to_pipe(const char *path, int ends[2], void *(*reader)(void *)) {
    pthread_t thread;
    int capacity = fcntl(ends[0], F_SETPIPE_SZ, 1);
    CHECK(capacity > 0 && 2 * (size_t)capacity < size);
    EQUAL(pthread_create(&thread, NULL, reader, &ends[0]), 0);
    sparsix_status status = k->save(handle, path);
    CHECK(close(ends[1]) == 0 && pthread_join(thread, NULL) == 0);
    return status;
}

static void pipes(void) {
    int ends[2];
    EQUAL(pipe(ends), 0);
    OK(save_to_pipe(path_of("/dev/fd", ends[1]), ends, read_all));

    EQUAL(mkfifo("pipe", 0600), 0);
    ends[0] = open("pipe", O_RDONLY | O_NONBLOCK);
    ends[1] = open("pipe", O_WRONLY);
    EQUAL(fcntl(ends[0], F_SETFL, 0), 0);
    OK(save_to_pipe("pipe", ends, read_all));
    GIVES(k->save(handle, "pipe"), SPARSIX_ERROR_NOT_A_FILE);
    EQUAL(unlink("pipe"), 0);

    /* The reader leaves early. A SIGPIPE would end this process. */
    EQUAL(pipe(ends), 0);
    GIVES(save_to_pipe(path_of("/dev/fd", ends[1]), ends, read_one_byte), SPARSIX_ERROR_IO);
}

/* One that was waiting before the save is the host's, and still waits after it. */
static void keep_pending_signal(void) {
    int ends[2];
    sigset_t set;
    CHECK(sigemptyset(&set) == 0 && sigaddset(&set, SIGPIPE) == 0 && pthread_sigmask(SIG_BLOCK, &set, NULL) == 0);
    CHECK(raise(SIGPIPE) == 0 && pipe(ends) == 0);
    GIVES(save_to_pipe(path_of("/dev/fd", ends[1]), ends, read_one_byte), SPARSIX_ERROR_IO);
    CHECK(sigpending(&set) == 0 && sigismember(&set, SIGPIPE));
}

static void links(void) {
    char here[4096], absolute[4200];
    CHECK(getcwd(here, sizeof here) != NULL);
    snprintf(absolute, sizeof absolute, "%s/folder/relative", here);
    CHECK(mkdir("folder", 0700) == 0 && symlink("../target", "folder/relative") == 0);
    EQUAL(symlink(absolute, "absolute"), 0);

    /* At first the chain leads to no file. */
    OK(k->save(handle, "absolute"));
    CHECK(file_holds("target", bytes, size));

    /* Another name of the earlier file keeps that file. */
    write_file("target", "earlier", 7);
    EQUAL(link("target", "other-name"), 0);
    OK(k->save(handle, "absolute"));
    CHECK(file_holds("target", bytes, size) && file_holds("other-name", "earlier", 7));
    CHECK(is_link("absolute") && is_link("folder/relative"));
    CHECK(unlink("absolute") == 0 && unlink("folder/relative") == 0 && rmdir("folder") == 0);
    CHECK(unlink("target") == 0 && unlink("other-name") == 0);
}

static void full_disk(void) {
    write_file("file", "earlier", 7);
    int file = open("file", O_RDONLY);
    for (full = AT_WRITING; full <= AT_FLUSHING; full++) {
        GIVES(k->save(handle, "file"), SPARSIX_ERROR_DISK_FULL);
        GIVES(k->save(handle, "new"), SPARSIX_ERROR_DISK_FULL);
        CHECK(file_holds("file", "earlier", 7) && files_in_scratch_folder() == 1);
    }
    for (full = AT_RESERVING; full <= AT_FLUSHING; full++) {
        GIVES(k->save(handle, path_of("/dev/fd", file)), SPARSIX_ERROR_DISK_FULL);
        CHECK(full != AT_RESERVING || file_holds("file", "earlier", 7));
    }
    full = NEVER;

    /* A SIGXFSZ would end this process. */
    size_t limit = set_limit(RLIMIT_FSIZE, size / 2);
    GIVES(k->save(handle, "new"), SPARSIX_ERROR_DISK_FULL);
    GIVES(k->save(handle, path_of("/dev/fd", file)), SPARSIX_ERROR_DISK_FULL);
    set_limit(RLIMIT_FSIZE, limit);
    CHECK(close(file) == 0 && unlink("file") == 0);
}

static void save_without_rights(void) {
    /* No permission stops the superuser. */
    CHECK(chdir("folder") == 0 && (geteuid() != 0 || setuid(NOBODY) == 0));
    GIVES(k->save(handle, "file"), SPARSIX_ERROR_PERMISSION);
    GIVES(k->save(handle, "new"), SPARSIX_ERROR_PERMISSION);
}

static void closed_folder(void) {
    EQUAL(mkdir("folder", 0755), 0);
    write_file("folder/file", "earlier", 7);
    CHECK(chmod("folder/file", 0666) == 0 && chmod("folder", 0555) == 0);
    EQUAL(run_in_child(save_without_rights), 0);
    CHECK(file_holds("folder/file", "earlier", 7));
    CHECK(chmod("folder", 0755) == 0 && unlink("folder/file") == 0 && rmdir("folder") == 0);
}

int main(void) {
    s = sample_new(1000000, 1);
    CHECK(signal(SIGPIPE, SIG_DFL) != SIG_ERR && signal(SIGXFSZ, SIG_DFL) != SIG_ERR);
    enter_scratch_folder();
    for (k = kinds; k < kinds + KINDS; k++) {
        OK(k->build(s.text, NULL, &handle));
        bytes = saved_form(k, handle);
        size = k->saved_size(handle);
        descriptors();
        pipes();
        EQUAL(run_in_child(keep_pending_signal), 0);
        links();
        full_disk();
        closed_folder();
        EQUAL(files_in_scratch_folder(), 0);
        free(bytes);
        k->free(handle);
    }
    sample_free(&s);
    return 0;
}
