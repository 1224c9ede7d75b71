/* Files, pages, processes and limits. */
#ifndef SYSTEM_H
#define SYSTEM_H

#include <stddef.h>
#include <sys/mman.h>

/* The C library's function through which Rust writes at an offset, for the tests that take its place. */
#ifdef __GLIBC__
#define PWRITE pwrite64
#else
#define PWRITE pwrite
#endif

/* Moves to an empty folder among the temporary files. It is removed with its files unless the test fails. */
void enter_scratch_folder(void);
size_t files_in_scratch_folder(void);

void write_file(const char *path, const void *bytes, size_t size);
int file_holds(const char *path, const void *bytes, size_t size);

/* A copy of some bytes that lies right after an unreadable page, or right before one. */
typedef struct {
    unsigned char *bytes, *pages;
    size_t mapped;
} guarded;

enum { AT_START, AT_END };
/* `protection` is that of mprotect. */
guarded guarded_copy(const void *bytes, size_t size, int side, int protection);
void guarded_free(guarded *copy);

/* Runs `body` in a forked child, which must not fail. Returns the signal that ended it, or 0. */
int run_in_child(void (*body)(void));

/* Sets the soft limit of a resource, and returns the earlier one. */
size_t set_limit(int resource, size_t limit);

#endif
