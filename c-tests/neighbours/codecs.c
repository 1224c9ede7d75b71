/*
 * Packs a file with the system's own zlib, libbz2, liblzma and libzstd, and reads it with sparsix in the same program.
 * scripts/check/neighbours builds it.
 */
#include <bzlib.h>
#include <lzma.h>
#include <sparsix.h>
#include <stdio.h>
#include <zlib.h>
#include <zstd.h>

static char record[] = ">name\nACGT\n";
enum { LENGTH = sizeof record - 1, ROOM = 1000 };

/* Appends one member in each format. Returns whether all went well. */
static int write_members(const char *path) {
    char bzip2[ROOM], zstd[ROOM];
    uint8_t xz[ROOM];
    unsigned bzip2_size = ROOM;
    size_t xz_size = 0, zstd_size = ZSTD_compress(zstd, ROOM, record, LENGTH, 1);
    gzFile gzip = gzopen(path, "w");
    if (!gzip || gzwrite(gzip, record, LENGTH) != LENGTH || gzclose(gzip) != Z_OK || ZSTD_isError(zstd_size) ||
        BZ2_bzBuffToBuffCompress(bzip2, &bzip2_size, record, LENGTH, 1, 0, 0) != BZ_OK ||
        lzma_easy_buffer_encode(0, LZMA_CHECK_SHA256, NULL, (uint8_t *)record, LENGTH, xz, &xz_size, ROOM) != LZMA_OK)
        return 0;
    FILE *file = fopen(path, "a");
    return file && fwrite(bzip2, bzip2_size, 1, file) && fwrite(xz, xz_size, 1, file) &&
           fwrite(zstd, zstd_size, 1, file) && fclose(file) == 0;
}

int main(int argc, char **argv) {
    sparsix_reader *reader;
    sparsix_batch *batch;
    if (argc != 2 || !write_members(argv[1]) || sparsix_batch_new(&batch) ||
        sparsix_reader_open(argv[1], SPARSIX_ALPHABET_NUCLEOTIDES, &reader, NULL) ||
        sparsix_reader_next(reader, 0, batch, NULL))
        return 1;
    const size_t records = sparsix_batch_count(batch);
    sparsix_reader_free(reader);
    sparsix_batch_free(batch);
    return records != 4;
}
