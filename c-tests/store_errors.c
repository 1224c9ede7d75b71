/* Bad paths, bad data and wrong texts. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/structures.h"
#include "support/system.h"

enum { VERSION_OFFSET = 8 };

/* Loads from a buffer and from a file, which must agree. */
static sparsix_status load(const kind *k, const sparsix_text *text, const void *bytes, size_t size, int verify) {
    sparsix_options *options = options_with_threads(1);
    void *from_buffer = NULL, *from_file = NULL;
    OK(sparsix_options_set_verify(options, verify));
    write_file("saved", bytes, size);
    sparsix_status status = k->load_from_buffer(text, bytes, size, options, &from_buffer);
    GIVES(k->load(text, "saved", options, &from_file), status);
    EQUAL(from_buffer != NULL, status == SPARSIX_OK);
    EQUAL(from_file != NULL, status == SPARSIX_OK);
    k->free(from_buffer);
    k->free(from_file);
    sparsix_options_free(options);
    return status;
}

static void bad_data(const kind *k, const sample *s, unsigned char *bytes, size_t size) {
    const struct {
        size_t offset;
        sparsix_status verified, unverified;
    } changes[] = {
        {0, SPARSIX_ERROR_NOT_OUR_FORMAT, SPARSIX_ERROR_NOT_OUR_FORMAT},
        {VERSION_OFFSET, SPARSIX_ERROR_NEWER_VERSION, SPARSIX_ERROR_NEWER_VERSION},
        {32, SPARSIX_ERROR_DAMAGED, SPARSIX_ERROR_DAMAGED},
        {size / 2, SPARSIX_ERROR_DAMAGED, SPARSIX_OK},
    };
    for (size_t at = 0; at < COUNT(changes); at++) {
        bytes[changes[at].offset] ^= 0x40;
        GIVES(load(k, s->text, bytes, size, 1), changes[at].verified);
        GIVES(load(k, s->text, bytes, size, 0), changes[at].unverified);
        bytes[changes[at].offset] ^= 0x40;
    }
    for (size_t cut = 1; cut <= size; cut *= 2) GIVES(load(k, s->text, bytes, size - cut, 0), SPARSIX_ERROR_TRUNCATED);
    GIVES(load(k, s->text, bytes, 0, 1), SPARSIX_ERROR_TRUNCATED);
    for (int other = 0; other < KINDS; other++)
        GIVES(load(&kinds[other], s->text, bytes, size, 1), &kinds[other] == k ? SPARSIX_OK : SPARSIX_ERROR_WRONG_KIND);

    unsigned char *shifted = allocate(size + 4, 1);
    void *handle = NULL;
    memcpy(shifted + 4, bytes, size);
    GIVES(k->load_from_buffer(s->text, shifted + 4, size, NULL, &handle), SPARSIX_ERROR_MISALIGNED);
    free(shifted);
}

static void wrong_texts(const kind *k, const sample *s, const unsigned char *bytes, size_t size) {
    void *changed = excerpt(s, 0, s->length, s->length / 2);
    sparsix_text *texts[3];
    OK(sparsix_text_borrow(changed, s->length, s->width, &texts[0]));
    OK(sparsix_text_borrow(s->bytes, s->length - 1, s->width, &texts[1]));
    OK(sparsix_text_borrow(s->bytes, s->length, s->width / 2, &texts[2]));
    for (size_t at = 0; at < COUNT(texts); at++) {
        GIVES(load(k, texts[at], bytes, size, 1), SPARSIX_ERROR_TEXT_MISMATCH);
        GIVES(load(k, texts[at], bytes, size, 0), at == 0 ? SPARSIX_OK : SPARSIX_ERROR_TEXT_MISMATCH);
        sparsix_text_free(texts[at]);
    }
    free(changed);
}

static void bad_paths(const kind *k, const sample *s, const void *handle) {
    static const struct {
        const char *path;
        sparsix_status status;
    } paths[] = {
        {"missing/file", SPARSIX_ERROR_NOT_FOUND},
        {".", SPARSIX_ERROR_NOT_A_FILE},
        {"pipe", SPARSIX_ERROR_NOT_A_FILE},
        {"loop", SPARSIX_ERROR_IO},
    };
    sparsix_text *text = NULL;
    void *loaded = NULL;
    for (size_t at = 0; at < COUNT(paths); at++) {
        GIVES(k->save(handle, paths[at].path), paths[at].status);
        GIVES(k->load(s->text, paths[at].path, NULL, &loaded), paths[at].status);
        GIVES(sparsix_text_map(paths[at].path, 1, &text), paths[at].status);
    }
    GIVES(k->save(handle, "read-only"), SPARSIX_ERROR_PERMISSION);
    CHECK(file_holds("read-only", "abc", 3));
    GIVES(sparsix_text_map("read-only", 2, &text), SPARSIX_ERROR_PARTIAL_SYMBOL);
    GIVES(sparsix_text_map("read-only", 3, &text), SPARSIX_ERROR_SYMBOL_SIZE);
    CHECK(text == NULL && loaded == NULL);
}

int main(void) {
    sample s = sample_new(1000, 2);
    enter_scratch_folder();
    write_file("read-only", "abc", 3);
    CHECK(chmod("read-only", 0444) == 0 && mkfifo("pipe", 0600) == 0 && symlink("loop", "loop") == 0);
    for (const kind *k = kinds; k < kinds + KINDS; k++) {
        void *handle = NULL;
        OK(k->build(s.text, NULL, &handle));
        unsigned char *bytes = saved_form(k, handle);
        bad_data(k, &s, bytes, k->saved_size(handle));
        wrong_texts(k, &s, bytes, k->saved_size(handle));
        bad_paths(k, &s, handle);
        free(bytes);
        k->free(handle);
    }
    sample_free(&s);
    return 0;
}
