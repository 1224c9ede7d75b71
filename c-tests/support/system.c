#include "system.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

static char folder[] = "sparsix-test-XXXXXX";

static size_t visit_files(int (*visit)(const char *)) {
    DIR *entries = opendir(".");
    size_t count = 0;
    CHECK(entries != NULL);
    for (struct dirent *entry; (entry = readdir(entries));) {
        if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0) continue;
        if (visit) EQUAL(visit(entry->d_name), 0);
        count++;
    }
    closedir(entries);
    return count;
}

static void remove_scratch_folder(void) {
    visit_files(remove);
    CHECK(chdir("..") == 0 && rmdir(folder) == 0);
}

void enter_scratch_folder(void) {
    const char *temporary = getenv("TMPDIR");
    EQUAL(chdir(temporary && *temporary ? temporary : "/tmp"), 0);
    CHECK(mkdtemp(folder) && chdir(folder) == 0 && atexit(remove_scratch_folder) == 0);
}

size_t files_in_scratch_folder(void) { return visit_files(NULL); }

void write_file(const char *path, const void *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    CHECK(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
}

int file_holds(const char *path, const void *bytes, size_t size) {
    FILE *file = fopen(path, "rb");
    CHECK(file != NULL);
    void *found = allocate(size + 1, 1);
    int same = fread(found, 1, size + 1, file) == size && memcmp(found, bytes, size) == 0;
    free(found);
    fclose(file);
    return same;
}

guarded guarded_copy(const void *bytes, size_t size, int side, int protection) {
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    const size_t room = (size / page + 1) * page;
    guarded copy = {NULL, NULL, room + 2 * page};
    copy.pages = mmap(NULL, copy.mapped, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(copy.pages != MAP_FAILED && mprotect(copy.pages + page, room, PROT_READ | PROT_WRITE) == 0);
    copy.bytes = memcpy(copy.pages + page + (side == AT_END ? room - size : 0), bytes, size);
    EQUAL(mprotect(copy.pages + page, room, protection), 0);
    return copy;
}

void guarded_free(guarded *copy) { EQUAL(munmap(copy->pages, copy->mapped), 0); }

int run_in_child(void (*body)(void)) {
    int status;
    pid_t child = fork();
    if (child == 0) {
        alarm(120); /* A deadlock must not outlive the test. */
        body();
        _exit(0);
    }
    CHECK(child > 0 && waitpid(child, &status, 0) == child);
    if (WIFSIGNALED(status)) return WTERMSIG(status);
    EQUAL(WEXITSTATUS(status), 0);
    return 0;
}

size_t set_limit(int resource, size_t limit) {
    struct rlimit limits;
    EQUAL(getrlimit(resource, &limits), 0);
    size_t earlier = limits.rlim_cur;
    limits.rlim_cur = limit;
    EQUAL(setrlimit(resource, &limits), 0);
    return earlier;
}
