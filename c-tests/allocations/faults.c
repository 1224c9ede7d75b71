#include "faults.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { MOST_FILES = 64 };

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *block);

static long requests, first_to_fail = -1, last_to_fail = -1, blocks, mapped_pages;
/* glibc keeps what it allocates for a thread, to use it for the next. That is no leak of the library's. */
static __thread int inside_glibc;

static long add(long *counter, long amount) {
    return inside_glibc ? -2 : __atomic_fetch_add(counter, amount, __ATOMIC_RELAXED);
}

static int fails(void) {
    const long number = add(&requests, 1);
    if (number < first_to_fail || number > last_to_fail) return 0;
    errno = ENOMEM;
    return 1;
}

static void *counted(void *block) {
    if (block) add(&blocks, 1);
    return block;
}

static long pages(size_t size) { return ((long)size + getpagesize() - 1) / getpagesize(); }

void *malloc(size_t size) { return fails() ? NULL : counted(__libc_malloc(size)); }

void *calloc(size_t count, size_t size) { return fails() ? NULL : counted(__libc_calloc(count, size)); }

void *realloc(void *block, size_t size) {
    if (!block) return malloc(size);
    return fails() ? NULL : __libc_realloc(block, size);
}

int posix_memalign(void **out, size_t alignment, size_t size) {
    void *block = fails() ? NULL : counted(__libc_memalign(alignment, size));
    if (block) *out = block;
    return block ? 0 : ENOMEM;
}

void free(void *block) {
    if (block) add(&blocks, -1);
    __libc_free(block);
}

void *mmap(void *address, size_t size, int protection, int flags, int file, off_t offset) {
    if (fails()) return MAP_FAILED;
    void *mapping = (void *)syscall(SYS_mmap, address, size, protection, flags, file, offset);
    if (mapping != MAP_FAILED) add(&mapped_pages, pages(size));
    return mapping;
}

void *mmap64(void *address, size_t size, int protection, int flags, int file, off64_t offset) {
    return mmap(address, size, protection, flags, file, offset);
}

int munmap(void *address, size_t size) {
    add(&mapped_pages, -pages(size));
    return (int)syscall(SYS_munmap, address, size);
}

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*start)(void *), void *argument) {
    int (*create)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
    if (fails()) return EAGAIN;
    inside_glibc = 1;
    void *address = dlsym(RTLD_NEXT, "pthread_create");
    memcpy(&create, &address, sizeof create);
    const int result = create(thread, attributes, start, argument);
    inside_glibc = 0;
    return result;
}

void fail_requests(long first, long last) {
    requests = 0;
    first_to_fail = first;
    last_to_fail = last;
}

long stop_failing(void) {
    first_to_fail = last_to_fail = -1;
    return requests;
}

holdings count_holdings(void) {
    holdings held = {blocks, mapped_pages, 0};
    for (int file = 0; file < MOST_FILES; file++) held.open_files += fcntl(file, F_GETFD) != -1;
    return held;
}
