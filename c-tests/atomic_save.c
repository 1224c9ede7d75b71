/* A save that runs out of room, or whose process is killed halfway, leaves the earlier file whole. */
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "support/structures.h"
#include "support/system.h"

static const kind *k;
static void *handle;
static size_t room;

static void save_to_full_disk(void) {
    signal(SIGXFSZ, SIG_IGN);
    size_t earlier = set_limit(RLIMIT_FSIZE, room);
    sparsix_status status = k->save(handle, "saved");
    set_limit(RLIMIT_FSIZE, earlier);
    GIVES(status, SPARSIX_ERROR_DISK_FULL);
}

static void die(int signal_number) {
    (void)signal_number;
    raise(SIGKILL);
}

/* The size limit picks the byte at which the process dies. */
static void save_and_die(void) {
    signal(SIGXFSZ, die);
    set_limit(RLIMIT_FSIZE, room);
    k->save(handle, "saved");
}

int main(void) {
    sample s = sample_new(20000, 1);
    enter_scratch_folder();
    for (k = kinds; k < kinds + KINDS; k++) {
        OK(k->build(s.text, NULL, &handle));
        const size_t size = k->saved_size(handle), rooms[] = {0, 50, size / 2, size - 1};
        write_file("saved", "earlier", 7);
        for (size_t at = 0; at < COUNT(rooms); at++) {
            size_t files = files_in_scratch_folder();
            room = rooms[at];
            EQUAL(run_in_child(save_to_full_disk), 0);
            EQUAL(files_in_scratch_folder(), files);
            EQUAL(run_in_child(save_and_die), SIGKILL);
            CHECK(file_holds("saved", "earlier", 7));
        }
        unsigned char *bytes = saved_form(k, handle);
        OK(k->save(handle, "saved"));
        CHECK(file_holds("saved", bytes, size));
        free(bytes);
        k->free(handle);
    }
    sample_free(&s);
    return 0;
}
