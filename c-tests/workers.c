/* Workers start, with their full stack beside any thread-local storage, and with the host's signals blocked. */
#include <dlfcn.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>

#include "support/structures.h"

#ifndef TLS_KILOBYTES
#define TLS_KILOBYTES 1
#endif

enum { STACK_BYTES = 1 << 20 };

typedef void *routine(void *);
typedef int creator(pthread_t *, const pthread_attr_t *, routine *, void *);

__thread volatile char storage[TLS_KILOBYTES * 1024];
static routine *worker;
static int started, checked;

static int is_fault(int number) {
    return number == SIGSEGV || number == SIGBUS || number == SIGFPE || number == SIGILL || number == SIGTRAP ||
           number == SIGSYS;
}

/* Whether this thread blocks the signal. */
static int blocks(int number) {
    sigset_t mask;
    EQUAL(pthread_sigmask(SIG_BLOCK, NULL, &mask), 0);
    return sigismember(&mask, number);
}

/* The first code that runs on a worker. */
static void *check_and_work(void *argument) {
    pthread_attr_t attributes;
    void *lowest;
    size_t size;
    CHECK(pthread_getattr_np(pthread_self(), &attributes) == 0);
    CHECK(pthread_attr_getstack(&attributes, &lowest, &size) == 0 && pthread_attr_destroy(&attributes) == 0);
    CHECK((uintptr_t)&size - (uintptr_t)lowest >= STACK_BYTES);
    storage[sizeof storage - 1] = 1;

    for (int number = 1; number <= SIGSYS; number++)
        if (number != SIGKILL && number != SIGSTOP) EQUAL(blocks(number), !is_fault(number));
    CHECK(blocks(SIGRTMIN));
    __atomic_add_fetch(&checked, 1, __ATOMIC_RELAXED);
    return worker(argument);
}

static int start_checked(creator *create, pthread_t *thread, const pthread_attr_t *attributes, routine *start,
                         void *argument) {
    if (!worker) worker = start;
    CHECK(start == worker);
    started++;
    EQUAL(create(thread, attributes, check_and_work, argument), 0);
    return 0;
}

/* Either function takes the place of the C library's. */
#ifdef NO_LOADER
creator __real_pthread_create;

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, routine *start, void *argument) {
    return start_checked(__real_pthread_create, thread, attributes, start, argument);
}
#else
int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, routine *start, void *argument) {
    creator *create;
    void *address = dlsym(RTLD_NEXT, "pthread_create");
    memcpy(&create, &address, sizeof create);
    return start_checked(create, thread, attributes, start, argument);
}
#endif

int main(void) {
    sample s = sample_new(300000, 1);
    sparsix_options *options = options_with_threads(3);
    sigset_t own;
    CHECK(sigemptyset(&own) == 0 && sigaddset(&own, SIGUSR1) == 0 && pthread_sigmask(SIG_SETMASK, &own, NULL) == 0);

    exercise(&s, options);
    CHECK(started >= 2);
    EQUAL(checked, started);
    /* The caller's own mask is as it was. */
    for (int number = 1; number <= SIGSYS; number++) EQUAL(blocks(number), number == SIGUSR1);

    sparsix_options_free(options);
    sample_free(&s);
    return 0;
}
