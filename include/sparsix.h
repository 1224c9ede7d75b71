/*
 * sparsix: partitioning sets, LCE indexes and sparse suffix trees in small space.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * Generated from src/ffi by cbindgen. To refresh: scripts/header
 *
 * Rules for every function:
 *
 * - Lengths and positions count symbols. In costs, n is the length of the text, b the number of positions
 *   in the structure, and m the length of a pattern. For a tree or a selection, b counts each position
 *   that the caller names, also if it is repeated, filtered out or in no record. With r records, each
 *   look at where a record ends may add O(log r) time; it is O(1) if they are evenly spread. A sort, and
 *   so a tree's build, may also go through all records once, in O(r) time.
 * - Outputs come last, and are written only on success. A `sparsix_file_error` is written only on failure.
 * - A pointer is checked for NULL and for alignment. Beyond that it must be what the function asks for: a
 *   live handle of the right type, or a buffer of the stated extent. (NULL, 0) is an empty buffer. NULL
 *   options mean the defaults. A function that returns no status gives 0 for a NULL handle.
 * - A pointer argument is used only during the call, unless the function says that it borrows it.
 * - The caller owns each handle that it gets, and frees it once. Handles can be freed in any order, and
 *   freeing never reads the text. What a handle borrows must stay valid and unchanged for as long as that
 *   handle, or one built or loaded over it, is used.
 * - Texts, sets, indexes, trees, matchers and genomes are immutable: any number of threads can query one at once.
 * - Patterns and queries have the symbol size of the text: a byte a symbol if it is packed. A value that the
 *   text cannot hold matches nothing, so a DNA text needs codes. Only a searcher takes letters.
 * - A suffix ends where its record does, so no LCE, LCP, occurrence or match crosses a record's end or start.
 *   A position outside every record has an empty suffix, and selections and trees skip it. Positions stay
 *   those of the whole text. A partitioning set ignores records.
 * - Callbacks run on the calling thread, and must return normally: no exception and no longjmp.
 * - There is no global state, and no thread outlives the call that started it.
 */

#ifndef SPARSIX_H
#define SPARSIX_H

#include <stddef.h>
#include <stdint.h>

#define SPARSIX_VERSION "0.2.0"
#define SPARSIX_VERSION_MAJOR 0
#define SPARSIX_VERSION_MINOR 2
#define SPARSIX_VERSION_PATCH 0

/**
 * The code of a letter that is no base. It matches nothing in a DNA text.
 */
#define SPARSIX_DNA_NO_BASE 4

/**
 * The `tau` that 0 stands for.
 */
#define SPARSIX_DEFAULT_TAU 3072

/**
 * A stream hands over LCP values too. `sparsix_sort` goes by its argument instead.
 */
#define SPARSIX_SORT_LCPS 1

/**
 * A suffix sorts after those that it is a proper prefix of, and not before them.
 */
#define SPARSIX_SORT_END_LAST 2

/**
 * What a genome's least length of 0 stands for, unless a saved index has its own.
 */
#define SPARSIX_DEFAULT_MIN_LENGTH 20

/**
 * Named sequences, end to end in memory. Any number of threads can read a batch at once, while none changes it.
 */
typedef struct sparsix_batch sparsix_batch;

/**
 * An owned text of DNA sequences, and the way back from its positions to them. The text has 2 bits a base, low
 * bits first, with A, C, G and T as 0 to 3. Its records are the stretches of bases. The sequences follow each
 * other with no position between them. With both strands, the reverse complement of all of them comes next.
 */
typedef struct sparsix_dna sparsix_dna;

/**
 * Collects sequences of letters, in a quarter of a byte each. One thread at a time may use it.
 */
typedef struct sparsix_dna_builder sparsix_dna_builder;

/**
 * Named sequences with their matcher, in which a searcher finds queries. Bases take 2 bits each. Only under
 * `SPARSIX_ALPHABET_LETTERS` do sequences with other letters take a byte each.
 */
typedef struct sparsix_genome sparsix_genome;

/**
 * An index for longest common extensions. Its positions run from 0 to n, inclusive. With r records, no
 * answer crosses a record's start or end, and a query may take O(log r) more time than stated.
 */
typedef struct sparsix_lce sparsix_lce;

/**
 * An index that finds the exact matches of at least a fixed length between its text and any query.
 */
typedef struct sparsix_matcher sparsix_matcher;

/**
 * Settings for builds and loads. None of them changes a result. Many calls can read one handle at once,
 * while nothing changes it.
 */
typedef struct sparsix_options sparsix_options;

/**
 * A tau-partitioning set: positions that are chosen alike wherever the text is alike for `tau` symbols on
 * both sides. Neighbours are at most `tau` apart, except across a stretch with a period of at most
 * `tau / 4`. The set holds 0 and n - 1. It has at most 40 n / tau + 2 positions, and about 8 n / tau on
 * ordinary text. The sets of two texts need not agree where the texts do.
 */
typedef struct sparsix_partition sparsix_partition;

/**
 * Reads FASTA and FASTQ, compressed or not, in any form that `docs/files.md` lists. One thread at a time may use it.
 */
typedef struct sparsix_reader sparsix_reader;

/**
 * Finds the exact matches of batches of queries in a genome, which it keeps alive. It owns the memory that a search
 * needs. One call at a time may use it, so threads that search on their own take a searcher each.
 */
typedef struct sparsix_searcher sparsix_searcher;

/**
 * Says which suffixes of a text are to be sorted. It never holds a position twice, or one that lies in no record.
 * It shares its text, as a structure does. Many calls can read one handle at once, while nothing changes it.
 */
typedef struct sparsix_selection sparsix_selection;

/**
 * A sparse suffix tree. A suffix's rank is its place in sorted order, where a suffix comes before those
 * that it is a prefix of.
 */
typedef struct sparsix_sst sparsix_sst;

/**
 * A read-only text of unsigned symbols, which compare by value. Every value is allowed.
 */
typedef struct sparsix_text sparsix_text;

/**
 * The outcome of a call: `SPARSIX_OK`, or the cause of its failure. Later versions may add causes.
 */
typedef int32_t sparsix_status;

/**
 * A part of a build. They come in the order of their values, and a build skips those that it does not need.
 */
typedef int32_t sparsix_stage;

/**
 * A limit on the vector instructions in use. Results never depend on it.
 */
typedef int32_t sparsix_simd;

/**
 * Gets the stage of a build, and the fraction of that stage that is done. Returns 0 to go on.
 */
typedef int (*sparsix_progress_callback)(void *context, sparsix_stage stage, double fraction);

/**
 * Where the first symbol of each byte of a packed text lies.
 */
typedef int32_t sparsix_bit_order;

/**
 * One of the two strands of a sequence.
 */
typedef int32_t sparsix_strand;

/**
 * Which texts an estimate holds for.
 */
typedef int32_t sparsix_bound;

/**
 * Gets the next `count` ranks: at least one. `lcps` is NULL without the flag `SPARSIX_SORT_LCPS`. The arrays are
 * valid until it returns. Returns 0 to go on.
 */
typedef int (*sparsix_sorted_callback)(void *context, const size_t *suffixes, const size_t *lcps, size_t count);

/**
 * Gets the next rows of a transform: at least one, and at most 4096. `primary` is the number of the first of them if
 * that is the primary row, and else `SIZE_MAX`. That row always comes first in its call. There is a symbol for each
 * other row, and the position of the suffix of each sampled row. The arrays are valid until it returns. Returns 0 to
 * go on.
 */
typedef int (*sparsix_bwt_callback)(void *context,
                                    size_t primary,
                                    const uint8_t *symbols,
                                    size_t symbol_count,
                                    const size_t *samples,
                                    size_t sample_count);

/**
 * A node of one tree: a number of at most 2 b, with nothing to free. Equal nodes have equal numbers, and a
 * leaf's number is its rank.
 *
 * Every suffix is a leaf. One that is a prefix of another is the first child of the inner node with the
 * same string, and its edge is empty. The root is the only inner node that can have fewer than two children.
 * With records, equal suffixes are all such children, in the order of their positions.
 */
typedef size_t sparsix_node;

/**
 * Gets one occurrence. Returns 0 to go on.
 */
typedef int (*sparsix_occurrence_callback)(void *context, size_t position);

/**
 * Gets one maximal exact match. Returns 0 to go on.
 */
typedef int (*sparsix_mem_callback)(void *context, size_t text_position, size_t query_position, size_t length);

/**
 * Which matches `sparsix_matcher_find` reports. Each kind is a part of the one before.
 */
typedef int32_t sparsix_match_kind;

/**
 * What makes a window part of the repeated ranges. A *window* is `min_length` symbols in one record.
 */
typedef int32_t sparsix_repeat_mode;

/**
 * Gets the next `count` ranges, at least one. `bounds` has the start and then the end of each, and is valid until the
 * callback returns. Returns 0 to go on.
 */
typedef int (*sparsix_ranges_callback)(void *context, const size_t *bounds, size_t count);

/**
 * Which letters a sequence can hold, and which of them match. Case never matters.
 */
typedef int32_t sparsix_alphabet;

/**
 * The details of a failure with a file. The caller provides the struct, or NULL, and has nothing to free. A call
 * that takes one fills it in on any failure, and leaves it alone on success. Both strings end in NUL.
 */
typedef struct sparsix_file_error {
  /**
   * The line, from 1, or 0 if the failure has none. The lines of a compressed file are those of its content.
   */
  size_t line;
  /**
   * The value of `errno` if a system call failed, and else 0.
   */
  int os_error;
  /**
   * The cause in words. It ends with the system's reason, if there is one.
   */
  char cause[256];
  /**
   * `FILE:LINE: cause`, without the parts that the failure lacks. A path of over 990 bytes loses its start.
   */
  char message[1280];
} sparsix_file_error;

/**
 * The strands of the queries that are searched.
 */
typedef int32_t sparsix_strands;

/**
 * One place of a stretch of a query in the genome. Both ranges count from 0, along the forward strand.
 */
typedef struct sparsix_hit {
  /**
   * The number of the query in its batch.
   */
  size_t query;
  /**
   * Where the stretch starts in the query as it was given.
   */
  size_t query_start;
  /**
   * Its number of letters.
   */
  size_t length;
  /**
   * The number of the genome's sequence.
   */
  size_t sequence;
  /**
   * Where the place starts in that sequence.
   */
  size_t start;
  /**
   * The number of hits with this stretch, also if fewer are listed. For SMEMs of `SPARSIX_STRANDS_BOTH` these are
   * its places on both strands; otherwise those on this strand. For MEMs, a place that extends to a longer match
   * is not counted.
   */
  size_t count;
  /**
   * Whether the sequence holds the stretch itself, or its reverse complement.
   */
  sparsix_strand strand;
} sparsix_hit;

/**
 * Gets the next `count` hits, at least one, which are valid until it returns. Returns 0 to go on.
 */
typedef int (*sparsix_hits_callback)(void *context, const struct sparsix_hit *hits, size_t count);

/**
 * The call succeeded.
 */
#define SPARSIX_OK 0

/**
 * A handle is NULL.
 */
#define SPARSIX_ERROR_NULL_HANDLE 1

/**
 * An output pointer is NULL.
 */
#define SPARSIX_ERROR_NULL_OUTPUT 2

/**
 * An input buffer, path or callback is NULL.
 */
#define SPARSIX_ERROR_NULL_INPUT 3

/**
 * An output buffer overlaps another buffer of the call.
 */
#define SPARSIX_ERROR_OVERLAP 4

/**
 * An integer that names a choice has none of the listed values.
 */
#define SPARSIX_ERROR_CHOICE 5

/**
 * A fault inside the library was caught. Please report it.
 */
#define SPARSIX_ERROR_INTERNAL 6

/**
 * The symbol size is not 1, 2, 4 or 8.
 */
#define SPARSIX_ERROR_SYMBOL_SIZE 7

/**
 * A buffer is not aligned for its elements.
 */
#define SPARSIX_ERROR_MISALIGNED 8

/**
 * `tau` is 1, 2 or 3.
 */
#define SPARSIX_ERROR_TAU 9

/**
 * A length does not fit in the address space.
 */
#define SPARSIX_ERROR_LENGTH_OVERFLOW 10

/**
 * A position lies outside the text.
 */
#define SPARSIX_ERROR_POSITION 11

/**
 * A rank, or a range of ranks or indices, is out of bounds.
 */
#define SPARSIX_ERROR_RANGE 12

/**
 * The node does not belong to this tree.
 */
#define SPARSIX_ERROR_NODE 13

/**
 * An allocation failed.
 */
#define SPARSIX_ERROR_OUT_OF_MEMORY 14

/**
 * The progress callback cancelled the build.
 */
#define SPARSIX_ERROR_CANCELLED 15

/**
 * The tree has no leaf for this position.
 */
#define SPARSIX_ERROR_NOT_INDEXED 16

/**
 * The node is not a leaf.
 */
#define SPARSIX_ERROR_NOT_A_LEAF 17

/**
 * The step of a strided tree or selection is 0.
 */
#define SPARSIX_ERROR_STEP 18

/**
 * The search needs a tree from `sparsix_sst_build_strided`.
 */
#define SPARSIX_ERROR_NOT_STRIDED 19

/**
 * The pattern or the minimum match length is below the tree's step.
 */
#define SPARSIX_ERROR_TOO_SHORT 20

/**
 * The memory budget is too small for any `tau`, or for a stream.
 */
#define SPARSIX_ERROR_BUDGET 21

/**
 * The output buffer is too small.
 */
#define SPARSIX_ERROR_BUFFER_TOO_SMALL 22

/**
 * A number of bytes is not a multiple of the symbol size.
 */
#define SPARSIX_ERROR_PARTIAL_SYMBOL 23

/**
 * The file, or a folder on its path, does not exist.
 */
#define SPARSIX_ERROR_NOT_FOUND 24

/**
 * The path may not be read or written.
 */
#define SPARSIX_ERROR_PERMISSION 25

/**
 * The path names something other than a regular file.
 */
#define SPARSIX_ERROR_NOT_A_FILE 26

/**
 * The disk is full, or a quota or file size limit was reached.
 */
#define SPARSIX_ERROR_DISK_FULL 27

/**
 * The operating system reported another failure to read or write.
 */
#define SPARSIX_ERROR_IO 28

/**
 * The data was not written by this library.
 */
#define SPARSIX_ERROR_NOT_OUR_FORMAT 29

/**
 * The data is in a newer format than this version reads.
 */
#define SPARSIX_ERROR_NEWER_VERSION 30

/**
 * The data holds another kind of structure.
 */
#define SPARSIX_ERROR_WRONG_KIND 31

/**
 * The data ends early.
 */
#define SPARSIX_ERROR_TRUNCATED 32

/**
 * The data fails its checksum or contradicts itself.
 */
#define SPARSIX_ERROR_DAMAGED 33

/**
 * The text is not the one that the structure was built over.
 */
#define SPARSIX_ERROR_TEXT_MISMATCH 34

/**
 * A packed symbol has neither 2 nor 4 bits.
 */
#define SPARSIX_ERROR_SYMBOL_BITS 35

/**
 * A record ends before it starts, or starts before the one before it.
 */
#define SPARSIX_ERROR_RECORD_ORDER 36

/**
 * A record starts before the one before it ends.
 */
#define SPARSIX_ERROR_RECORD_OVERLAP 37

/**
 * The position lies in no record.
 */
#define SPARSIX_ERROR_NO_RECORD 38

/**
 * A sequence holds a byte that is no letter of its alphabet.
 */
#define SPARSIX_ERROR_LETTER 39

/**
 * The text is not packed.
 */
#define SPARSIX_ERROR_NOT_PACKED 40

/**
 * The size of a word is not 4 or 8.
 */
#define SPARSIX_ERROR_WORD_SIZE 41

/**
 * The text has too many symbols for words of 4 bytes.
 */
#define SPARSIX_ERROR_WORD_TOO_NARROW 42

/**
 * The flags have a bit that this version does not know.
 */
#define SPARSIX_ERROR_FLAGS 43

/**
 * The least length of a matcher is 0.
 */
#define SPARSIX_ERROR_MIN_LENGTH 44

/**
 * The file breaks the rules of FASTA or FASTQ.
 */
#define SPARSIX_ERROR_SYNTAX 45

/**
 * The file is in a format that is not read.
 */
#define SPARSIX_ERROR_FOREIGN_FORMAT 46

/**
 * The least length of a search is below the one that the genome is indexed for.
 */
#define SPARSIX_ERROR_BELOW_INDEX 47

/**
 * The genome was read in an alphabet that gives its letters other meanings.
 */
#define SPARSIX_ERROR_OTHER_ALPHABET 48

/**
 * The call takes no text with records, or with symbols of more than a byte.
 */
#define SPARSIX_ERROR_UNSUPPORTED_TEXT 49

/**
 * Suffixes are sorted by direct comparison.
 */
#define SPARSIX_STAGE_SORT 0

/**
 * Cole-Vishkin refinement thins the positions.
 */
#define SPARSIX_STAGE_REFINE 1

/**
 * Positions inside periodic stretches are dropped. A search for repeats also counts its samples here.
 */
#define SPARSIX_STAGE_FILTER 2

/**
 * Recompression thins the positions further.
 */
#define SPARSIX_STAGE_RECOMPRESS 3

/**
 * The suffixes at the set's positions are ranked.
 */
#define SPARSIX_STAGE_RANK 4

/**
 * The suffixes that are still tied are ordered through the set.
 */
#define SPARSIX_STAGE_RESOLVE 5

/**
 * A matcher goes through a query, or a search for repeats through its samples. This is no part of a build.
 */
#define SPARSIX_STAGE_SEARCH 6

/**
 * A genome's sequences are read. This comes before the stages of its build.
 */
#define SPARSIX_STAGE_READ 7

/**
 * The best that the CPU has.
 */
#define SPARSIX_SIMD_BEST 0

/**
 * The portable kernels, which work on 64-bit words and run on every CPU.
 */
#define SPARSIX_SIMD_PORTABLE 1

/**
 * Nothing beyond AVX2. On ARM it allows NEON.
 */
#define SPARSIX_SIMD_AVX2 2

/**
 * In the lowest bits, as in minimap2, bowtie2, sdsl, SeqAn3 and BioSequences.jl.
 */
#define SPARSIX_LOW_BITS_FIRST 0

/**
 * In the highest bits, as in bwa's `.pac`, UCSC's `.2bit` and BAM.
 */
#define SPARSIX_HIGH_BITS_FIRST 1

/**
 * The sequence as it was appended.
 */
#define SPARSIX_STRAND_FORWARD 0

/**
 * Its reverse complement.
 */
#define SPARSIX_STRAND_REVERSE 1

/**
 * Stands for a parent, child or sibling that does not exist.
 */
#define SPARSIX_NO_NODE 18446744073709551615ull

/**
 * Those that extend at neither end: MEMs, as with mummer's `-maxmatch`.
 */
#define SPARSIX_MATCH_MAXIMAL 0

/**
 * Those that also lie inside no longer one in the query: SMEMs, with every place of each.
 */
#define SPARSIX_MATCH_SUPER_MAXIMAL 1

/**
 * Those that also occur once in the text, as with `-mumreference`.
 */
#define SPARSIX_MATCH_UNIQUE_IN_TEXT 2

/**
 * Those that also occur once in the query: MUMs, as with `-mum`.
 */
#define SPARSIX_MATCH_UNIQUE 3

/**
 * An equal window lies anywhere else in the text.
 */
#define SPARSIX_REPEATS_ALL_COPIES 0

/**
 * An equal window starts earlier in the text. So cutting the ranges out keeps the first copy.
 */
#define SPARSIX_REPEATS_KEEP_FIRST 1

/**
 * An equal window lies in the `other` text, which has the same symbol size and any storage.
 */
#define SPARSIX_REPEATS_AGAINST 2

/**
 * Every text: a guarantee.
 */
#define SPARSIX_BOUND_WORST_CASE 0

/**
 * Texts like DNA, prose and source code: a forecast.
 */
#define SPARSIX_BOUND_TYPICAL 1

/**
 * A, C, G and T match, and U is T. The other nucleotide codes, X, `-`, `.` and `*` match nothing. Any other letter
 * gives `SPARSIX_ERROR_LETTER`.
 */
#define SPARSIX_ALPHABET_NUCLEOTIDES 0

/**
 * A, C, G and T match, and any other letter matches nothing, as with `mummer -n`.
 */
#define SPARSIX_ALPHABET_ACGT 1

/**
 * Every letter matches itself, as in mummer. This serves proteins.
 */
#define SPARSIX_ALPHABET_LETTERS 2

/**
 * Both together, as bwa does: a longer match on either strand hides a match from the SMEMs, and a place on either
 * strand counts against its uniqueness.
 */
#define SPARSIX_STRANDS_BOTH 0

/**
 * The query as it is given.
 */
#define SPARSIX_STRANDS_FORWARD 1

/**
 * Its reverse complement.
 */
#define SPARSIX_STRANDS_REVERSE 2

/**
 * Both, each on its own, as mummer does.
 */
#define SPARSIX_STRANDS_EACH 3

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The version of the linked library, as a static string like `SPARSIX_VERSION`.
 */
const char *sparsix_version(void);

/**
 * Describes any status, known or not. The string is static, and never NULL.
 */
const char *sparsix_status_message(sparsix_status status);

/**
 * Names any stage, known or not, in one word. The string is static, and never NULL.
 */
const char *sparsix_stage_name(sparsix_stage stage);

/**
 * Makes the default options: one thread, the best instruction set, verified loads and no progress reports.
 */
sparsix_status sparsix_options_new(struct sparsix_options **out);

/**
 * Frees the handle. NULL is allowed.
 */
void sparsix_options_free(struct sparsix_options *options);

/**
 * Sets the number of threads, the calling one included; 0 means all cores. At most 256 are used, and fewer
 * if some cannot be started. An index or tree keeps the number for its large batches. Each worker has 1 MiB of
 * stack beside the program's thread-local storage, and blocks all signals but those that a fault raises.
 */
sparsix_status sparsix_options_set_threads(struct sparsix_options *options,
                                           size_t threads);

/**
 * Limits the vector instructions of builds, and of the queries on what they build.
 */
sparsix_status sparsix_options_set_simd(struct sparsix_options *options, sparsix_simd limit);

/**
 * With 0, loads skip the checksums of the stored arrays and of the text, and read only the header. Damage
 * or a changed text then gives wrong answers, though never a crash.
 */
sparsix_status sparsix_options_set_verify(struct sparsix_options *options, int verify);

/**
 * Has builds call `callback`, as each stage begins and about every 10 ms. A result other than 0 ends the
 * build with `SPARSIX_ERROR_CANCELLED`. A NULL callback turns reports off. Borrows `context`.
 */
sparsix_status sparsix_options_set_progress(struct sparsix_options *options,
                                            sparsix_progress_callback callback,
                                            void *context);

/**
 * Borrows `length` symbols of `symbol_size` bytes (1, 2, 4 or 8), aligned to that size. They are never
 * copied, written, or read out of bounds, and need no padding or sentinel. Time: O(1).
 */
sparsix_status sparsix_text_borrow(const void *symbols,
                                   size_t length,
                                   size_t symbol_size,
                                   struct sparsix_text **out);

/**
 * Like `sparsix_text_borrow`, but the handle owns a copy. That lives until the last handle over it is
 * freed. Time and space: O(n).
 */
sparsix_status sparsix_text_copy(const void *symbols,
                                 size_t length,
                                 size_t symbol_size,
                                 struct sparsix_text **out);

/**
 * Maps a whole file read-only, until the last handle over it is freed. Until then the file must not be
 * rewritten or shortened in place; replacing it by a rename is fine. Time: O(1).
 */
sparsix_status sparsix_text_map(const char *path, size_t symbol_size, struct sparsix_text **out);

/**
 * Frees the handle. NULL is allowed.
 */
void sparsix_text_free(struct sparsix_text *text);

/**
 * The number of symbols. Time: O(1).
 */
size_t sparsix_text_len(const struct sparsix_text *text);

/**
 * The bytes in one symbol of a pattern, and of a text that is not packed. It is 1 for a packed text. Time: O(1).
 */
size_t sparsix_text_symbol_size(const struct sparsix_text *text);

/**
 * The symbols themselves, valid for as long as the text's handle and what it borrows. NULL if there are
 * none, or if they are packed: see `sparsix_text_read` and `sparsix_text_packed`. Records change nothing here.
 * Time: O(1).
 */
const void *sparsix_text_data(const struct sparsix_text *text);

/**
 * Writes the `length` symbols from `position` on to `out`, in `sparsix_text_symbol_size` bytes each, whatever the
 * storage and the records. `out` needs no alignment. Time: O(length).
 */
sparsix_status sparsix_text_read(const struct sparsix_text *text,
                                 size_t position,
                                 size_t length,
                                 void *out);

/**
 * How many symbols from `position` on, within its record, agree with the start of the `length` in `buffer`.
 * `position` is at most the length of the text. Time: O(answer).
 */
sparsix_status sparsix_text_match_right(const struct sparsix_text *text,
                                        size_t position,
                                        const void *buffer,
                                        size_t length,
                                        size_t *matched);

/**
 * How many symbols before `position`, within the record of the last of them, agree with the end of the
 * `length` in `buffer`.
 * `position` is at most the length of the text. Time: O(answer).
 */
sparsix_status sparsix_text_match_left(const struct sparsix_text *text,
                                       size_t position,
                                       const void *buffer,
                                       size_t length,
                                       size_t *matched);

/**
 * Borrows `length` symbols of 2 or 4 `bits` each, which follow the `first` symbols of `bytes`. The text gives
 * exactly the results of the same symbols held a byte each. It is never unpacked whole, and no byte that holds
 * none of its symbols is read. Time: O(1).
 */
sparsix_status sparsix_text_borrow_packed(const void *bytes,
                                          size_t first,
                                          size_t length,
                                          size_t bits,
                                          sparsix_bit_order order,
                                          struct sparsix_text **out);

/**
 * Like `sparsix_text_borrow_packed`, for the bytes of a file from the byte `offset` on. The file is mapped as by
 * `sparsix_text_map`. If it ends before the text does, the status is `SPARSIX_ERROR_TRUNCATED`. Time: O(1).
 */
sparsix_status sparsix_text_map_packed(const char *path,
                                       size_t offset,
                                       size_t first,
                                       size_t length,
                                       size_t bits,
                                       sparsix_bit_order order,
                                       struct sparsix_text **out);

/**
 * The bits in one symbol as it is stored: 2, 4, 8, 16, 32 or 64. Time: O(1).
 */
size_t sparsix_text_symbol_bits(const struct sparsix_text *text);

/**
 * What `sparsix_text_borrow_packed` would take to make this packed text again. `bytes` is valid for as long as
 * the handle and what it borrows, and is NULL if there are no symbols. `first` lies within the first byte.
 * Time: O(1).
 */
sparsix_status sparsix_text_packed(const struct sparsix_text *text,
                                   const void **bytes,
                                   size_t *first,
                                   sparsix_bit_order *order);

/**
 * A new handle over the same symbols, cut into records at each `separator`. The records are the longest stretches
 * without one, so none is empty, and a separator lies in none. Records that `text` has play no part. The handle
 * shares the symbols, as a structure does. O(n) time, and O(1) words a record.
 */
sparsix_status sparsix_text_split(const struct sparsix_text *text,
                                  uint64_t separator,
                                  struct sparsix_text **out);

/**
 * Like `sparsix_text_split`, but the records are the `count` ranges from `starts[k]` up to `ends[k]`, which are
 * copied. They ascend, do not overlap, and may touch or be empty. One that ends past n gives
 * `SPARSIX_ERROR_POSITION`. O(count) time and words.
 */
sparsix_status sparsix_text_records(const struct sparsix_text *text,
                                    const size_t *starts,
                                    const size_t *ends,
                                    size_t count,
                                    struct sparsix_text **out);

/**
 * The number of records. A text that was never cut is one record. Time: O(1).
 */
size_t sparsix_text_record_count(const struct sparsix_text *text);

/**
 * Where the record with this number starts, and the position after its last. Time: O(1).
 */
sparsix_status sparsix_text_record(const struct sparsix_text *text,
                                   size_t record,
                                   size_t *start,
                                   size_t *end);

/**
 * The number of the record that holds `position`, which is below n, and the offset in it. A position between
 * records gives `SPARSIX_ERROR_NO_RECORD`. Time: O(1) if the r records are evenly spread, and O(log r) at worst.
 */
sparsix_status sparsix_text_locate(const struct sparsix_text *text,
                                   size_t position,
                                   size_t *record,
                                   size_t *offset);

/**
 * The position at `offset` in a record. The offset may be the record's length. Time: O(1).
 */
sparsix_status sparsix_text_position(const struct sparsix_text *text,
                                     size_t record,
                                     size_t offset,
                                     size_t *position);

/**
 * Makes a builder with no sequence.
 */
sparsix_status sparsix_dna_builder_new(struct sparsix_dna_builder **out);

/**
 * Frees the handle. NULL is allowed.
 */
void sparsix_dna_builder_free(struct sparsix_dna_builder *builder);

/**
 * Starts the next sequence. Sequences are numbered from 0, and may be empty.
 */
sparsix_status sparsix_dna_builder_begin(struct sparsix_dna_builder *builder);

/**
 * Adds `length` letters to the current sequence, or to a first one if none was begun. A, C, G and T or U are
 * bases, in either case. Other letters, `-`, `.` and `*` take a position and match nothing. Any other byte gives
 * `SPARSIX_ERROR_LETTER`. On a failure nothing is added. Amortized time: O(length).
 */
sparsix_status sparsix_dna_builder_append(struct sparsix_dna_builder *builder,
                                          const char *letters,
                                          size_t length);

/**
 * Makes the text of all sequences so far, followed by their reverse complement unless `both_strands` is 0. It is
 * a copy, so the builder can be freed, or go on. Time: O(n).
 */
sparsix_status sparsix_dna_builder_finish(const struct sparsix_dna_builder *builder,
                                          int both_strands,
                                          struct sparsix_dna **out);

/**
 * Frees the handle. NULL is allowed.
 */
void sparsix_dna_free(struct sparsix_dna *dna);

/**
 * A new handle of the text, which keeps the symbols alive. Time: O(1).
 */
sparsix_status sparsix_dna_text(const struct sparsix_dna *dna, struct sparsix_text **out);

/**
 * The number of sequences. Time: O(1).
 */
size_t sparsix_dna_sequence_count(const struct sparsix_dna *dna);

/**
 * Where the forward strand of a sequence starts in the text, and the position after its last. Time: O(1).
 */
sparsix_status sparsix_dna_sequence(const struct sparsix_dna *dna,
                                    size_t sequence,
                                    size_t *start,
                                    size_t *end);

/**
 * Where the `length` symbols at `position` come from. There is at least one, and all lie in one strand of one
 * sequence, as those of a match do; else the status is `SPARSIX_ERROR_RANGE`, or
 * `SPARSIX_ERROR_POSITION` from n on. On either strand, `offset` is where
 * they start in the sequence as it was appended. Time: O(log sequences).
 */
sparsix_status sparsix_dna_locate(const struct sparsix_dna *dna,
                                  size_t position,
                                  size_t length,
                                  size_t *sequence,
                                  size_t *offset,
                                  sparsix_strand *strand);

/**
 * Writes the codes of `length` letters to `codes`, for use as a pattern or a query. It takes the letters that
 * `sparsix_dna_builder_append` does. The two buffers may overlap. Time: O(length).
 *
 * Letters that are not encoded match nothing in a DNA text, and give no error. A searcher takes letters as they are.
 */
sparsix_status sparsix_dna_encode(const char *letters,
                                  size_t length,
                                  uint8_t *codes);

/**
 * Replaces `length` codes by their reverse complement. Those of no base keep their values. Time: O(length).
 *
 * The SMEMs and the unique matches of each strand in turn are not those of both together, which a searcher gives.
 */
sparsix_status sparsix_dna_reverse_complement(uint8_t *codes,
                                              size_t length);

/**
 * Builds a set. `tau` is 0 for `SPARSIX_DEFAULT_TAU`, or at least 4, and may exceed the length. The new
 * handle shares the text: it keeps a mapped or copied one alive, and borrows what a borrowed one borrows.
 *
 * With b = n / tau: O(n log_b n) time and O(b) words.
 */
sparsix_status sparsix_partition_build(const struct sparsix_text *text,
                                       size_t tau,
                                       const struct sparsix_options *options,
                                       struct sparsix_partition **out);

/**
 * Frees the handle. NULL is allowed.
 */
void sparsix_partition_free(struct sparsix_partition *set);

/**
 * The number of positions. Time: O(1).
 */
size_t sparsix_partition_len(const struct sparsix_partition *set);

/**
 * The `tau` of the set. Time: O(1).
 */
size_t sparsix_partition_tau(const struct sparsix_partition *set);

/**
 * The memory that the set takes, without the text. Time: O(1).
 */
size_t sparsix_partition_bytes(const struct sparsix_partition *set);

/**
 * The number of positions that `SPARSIX_STAGE_REFINE`, `SPARSIX_STAGE_FILTER` or
 * `SPARSIX_STAGE_RECOMPRESS` left. Time: O(1).
 */
sparsix_status sparsix_partition_len_after(const struct sparsix_partition *set,
                                           sparsix_stage stage,
                                           size_t *count);

/**
 * Writes `count` positions, in ascending order from index `first` on, to `out`. Time: O(count).
 */
sparsix_status sparsix_partition_positions(const struct sparsix_partition *set,
                                           size_t first,
                                           size_t count,
                                           size_t *out);

/**
 * The first position of the set at or after `position`, which is at most n. For n itself there is none,
 * and the result is n. Time: O(1).
 */
sparsix_status sparsix_partition_successor(const struct sparsix_partition *set,
                                           size_t position,
                                           size_t *successor);

/**
 * Builds an index. `tau` is 0 for `SPARSIX_DEFAULT_TAU`, or at least 4, and may exceed the length. The new
 * handle shares the text: it keeps a mapped or copied one alive, and borrows what a borrowed one borrows.
 *
 * With b = n / tau: O(n log_b n) time and O(b) words.
 */
sparsix_status sparsix_lce_build(const struct sparsix_text *text,
                                 size_t tau,
                                 const struct sparsix_options *options,
                                 struct sparsix_lce **out);

/**
 * Builds an index with a set's text and `tau`. It copies the set's positions, and shares its text. O(n)
 * time and O(b) words.
 */
sparsix_status sparsix_lce_build_from_partition(const struct sparsix_partition *set,
                                                const struct sparsix_options *options,
                                                struct sparsix_lce **out);

/**
 * Frees the handle. NULL is allowed.
 */
void sparsix_lce_free(struct sparsix_lce *index);

/**
 * The `tau` of the index. Time: O(1).
 */
size_t sparsix_lce_tau(const struct sparsix_lce *index);

/**
 * The memory that the index takes, without the text. Time: O(1).
 */
size_t sparsix_lce_bytes(const struct sparsix_lce *index);

/**
 * The length of the longest common prefix of the suffixes at `i` and `j`. Time: O(tau).
 */
sparsix_status sparsix_lce_query(const struct sparsix_lce *index, size_t i, size_t j, size_t *length);

/**
 * Answers `count` queries, with their cache misses overlapped. `lengths` must not overlap `i` or `j`.
 * Large batches use the index's threads. Time: O(count * tau).
 */
sparsix_status sparsix_lce_query_batch(const struct sparsix_lce *index,
                                       const size_t *i,
                                       const size_t *j,
                                       size_t count,
                                       size_t *lengths);

/**
 * Like `sparsix_lce_query`, but at most `cap`. Time: O(min(cap, tau)).
 */
sparsix_status sparsix_lce_query_capped(const struct sparsix_lce *index,
                                        size_t i,
                                        size_t j,
                                        size_t cap,
                                        size_t *length);

/**
 * How many symbols before `i` agree with those before `j`, within the records of `i` - 1 and `j` - 1.
 * Time: O(tau log(2 + answer / tau)).
 */
sparsix_status sparsix_lce_query_left(const struct sparsix_lce *index, size_t i, size_t j, size_t *length);

/**
 * The greatest length for which the text from `i` and from `j` differs in at most `mismatches` places.
 * Time: O(tau) for each mismatch.
 */
sparsix_status sparsix_lce_query_with_mismatches(const struct sparsix_lce *index,
                                                 size_t i,
                                                 size_t j,
                                                 size_t mismatches,
                                                 size_t *length);

/**
 * Compares the `i_length` symbols at `i` with the `j_length` at `j`: -1 if the first are less, 0 if equal,
 * 1 if greater. Each is cut at the end of the record that it starts in, and a proper prefix is less.
 * A start past n gives `SPARSIX_ERROR_POSITION`, and an end past n
 * `SPARSIX_ERROR_RANGE`. Time: O(tau).
 */
sparsix_status sparsix_lce_compare(const struct sparsix_lce *index,
                                   size_t i,
                                   size_t i_length,
                                   size_t j,
                                   size_t j_length,
                                   int *order);

/**
 * Selects the positions `first`, `first` + `step` and so on. `first` is at most n. Time: O(1).
 */
sparsix_status sparsix_selection_strided(const struct sparsix_text *text,
                                         size_t first,
                                         size_t step,
                                         struct sparsix_selection **out);

/**
 * Selects `count` positions, in any order, in words of `word_size` bytes: 4 or 8. Repeated ones count once. It
 * borrows the list, which may change between calls. Each call that reads the list checks that its positions are
 * below n. Time: O(1).
 */
sparsix_status sparsix_selection_list(const struct sparsix_text *text,
                                      const void *positions,
                                      size_t word_size,
                                      size_t count,
                                      struct sparsix_selection **out);

/**
 * Selects the positions of a set, which it copies. Time and space: O(b).
 */
sparsix_status sparsix_selection_partition(const struct sparsix_partition *set,
                                           struct sparsix_selection **out);

/**
 * Frees the handle. NULL is allowed.
 */
void sparsix_selection_free(struct sparsix_selection *selection);

/**
 * Keeps, of the suffixes selected so far, those whose first symbol lies from `least` to `greatest`. Time: O(1).
 */
sparsix_status sparsix_selection_keep_symbols(struct sparsix_selection *selection,
                                              uint64_t least,
                                              uint64_t greatest);

/**
 * The number of suffixes. Time: O(1) for a strided selection with neither records nor a filter, and else O(1) for
 * each position or entry that it looks at. A list that does not ascend takes up to n / 8 bytes.
 */
sparsix_status sparsix_selection_count(const struct sparsix_selection *selection,
                                       size_t *count);

/**
 * Writes the selected positions to `suffixes` in the order of their suffixes, and gives their `count`. Equal
 * suffixes sort by position. Unless `lcps` is NULL, each entry gets what its suffix shares with the one before, and
 * the first 0. Both arrays have room for `capacity` words of `word_size` bytes: 8, or 4 if n is below 2^32.
 *
 * `suffixes` may be the selection's own list, with that one's word size and a capacity of at least its length. The
 * entries that are left out then follow the sorted ones. After any failure such a list holds all its entries, in some
 * order. Other outputs hold anything after `SPARSIX_ERROR_CANCELLED` or `SPARSIX_ERROR_OUT_OF_MEMORY`, and are
 * untouched by other failures.
 *
 * For b suffixes: O(n log_b n) time, and beside the outputs the memory of `sparsix_sort_peak_bytes`.
 */
sparsix_status sparsix_sort(const struct sparsix_selection *selection,
                            uint32_t flags,
                            const struct sparsix_options *options,
                            size_t word_size,
                            size_t capacity,
                            void *suffixes,
                            void *lcps,
                            size_t *count);

/**
 * The most heap memory that `sparsix_sort` holds at once, without the outputs. Time: O(1).
 */
sparsix_status sparsix_sort_peak_bytes(const struct sparsix_selection *selection,
                                       size_t word_size,
                                       sparsix_bound bound,
                                       const struct sparsix_options *options,
                                       size_t *bytes);

/**
 * Gives `callback` what `sparsix_sort` would write, some ranks at a time. Stopping it is no error. The call
 * allocates at most `budget_bytes`, on any text, and uses no disk; fewer threads run if more would not fit. Their
 * stacks count at 1 MiB each, without the host's thread-local storage. A budget
 * below `sparsix_sort_stream_least_budget` gives `SPARSIX_ERROR_BUDGET`.
 *
 * Time: that of `sparsix_sort`, and a pass over the selection each time that the buffer fills. Half a byte a suffix is
 * a good budget.
 */
sparsix_status sparsix_sort_stream(const struct sparsix_selection *selection,
                                   uint32_t flags,
                                   size_t budget_bytes,
                                   const struct sparsix_options *options,
                                   sparsix_sorted_callback callback,
                                   void *context);

/**
 * The least budget of `sparsix_sort_stream` with these flags, on any number of threads. Time: O(1).
 */
sparsix_status sparsix_sort_stream_least_budget(const struct sparsix_selection *selection,
                                                uint32_t flags,
                                                const struct sparsix_options *options,
                                                size_t *bytes);

/**
 * Gives `callback` the rows of the text's Burrows-Wheeler transform, in order. Stopping it is no error. There are
 * n + 1 rows: the suffixes in order, of which the empty one is row 0. A row's symbol is the one before its suffix. The
 * primary row, that of the whole text, has none. The rows 0, `step`, 2 `step` and so on are sampled, or none if `step`
 * is 0. A text with records, or with symbols of more than a byte, gives `SPARSIX_ERROR_UNSUPPORTED_TEXT`.
 *
 * `budget_bytes` bounds the memory as in `sparsix_sort_stream`, and half a byte a symbol is a good budget. One below
 * `sparsix_bwt_least_budget` gives `SPARSIX_ERROR_BUDGET`. Time: at most that of `sparsix_sort_stream` over all
 * suffixes, and O(n) more. A text of 2 bits a symbol is the fastest.
 */
sparsix_status sparsix_bwt_stream(const struct sparsix_text *text,
                                  size_t step,
                                  size_t budget_bytes,
                                  const struct sparsix_options *options,
                                  sparsix_bwt_callback callback,
                                  void *context);

/**
 * The least budget of `sparsix_bwt_stream`, for any step and any number of threads. Time: O(1).
 */
sparsix_status sparsix_bwt_least_budget(const struct sparsix_text *text,
                                        const struct sparsix_options *options,
                                        size_t *bytes);

/**
 * Builds the tree of the suffixes at `count` positions, which are below n and come in any order. Repeated
 * ones count once, and those in no record are left out. The new handle shares the text: it keeps a mapped or
 * copied one alive, and borrows what a borrowed one borrows.
 *
 * O(n log_b n) time and O(b) words.
 */
sparsix_status sparsix_sst_build(const struct sparsix_text *text,
                                 const size_t *positions,
                                 size_t count,
                                 const struct sparsix_options *options,
                                 struct sparsix_sst **out);

/**
 * Like `sparsix_sst_build`, for the positions 0, `step`, 2 * `step` and so on. Such a tree also serves
 * `sparsix_sst_occurrences` and `sparsix_sst_mems`.
 */
sparsix_status sparsix_sst_build_strided(const struct sparsix_text *text,
                                         size_t step,
                                         const struct sparsix_options *options,
                                         struct sparsix_sst **out);

/**
 * Frees the handle. NULL is allowed.
 */
void sparsix_sst_free(struct sparsix_sst *tree);

/**
 * The number of suffixes. Time: O(1).
 */
size_t sparsix_sst_len(const struct sparsix_sst *tree);

/**
 * The step of a strided tree, and 0 for any other. Time: O(1).
 */
size_t sparsix_sst_step(const struct sparsix_sst *tree);

/**
 * The memory that the tree takes, without the text. Time: O(1).
 */
size_t sparsix_sst_bytes(const struct sparsix_sst *tree);

/**
 * Writes the positions of `count` suffixes, from rank `first` on, to `out`. Time: O(count).
 */
sparsix_status sparsix_sst_suffixes(const struct sparsix_sst *tree, size_t first, size_t count, size_t *out);

/**
 * Writes `count` LCP values, from rank `first` on, to `out`. That of rank k is the length that it shares
 * with rank k - 1, and that of rank 0 is 0. Time: O(count).
 */
sparsix_status sparsix_sst_lcps(const struct sparsix_sst *tree, size_t first, size_t count, size_t *out);

/**
 * The ranks of the suffixes that start with the `length` symbols of `pattern`. If there are none, `count`
 * is 0 and `first` is where the pattern would sort. Time: O(m + log b).
 */
sparsix_status sparsix_sst_find(const struct sparsix_sst *tree,
                                const void *pattern,
                                size_t length,
                                size_t *first,
                                size_t *count);

/**
 * Does `sparsix_sst_find` for `count` patterns, with their cache misses overlapped. All four arrays have
 * `count` entries, and the outputs must not overlap any other buffer. Large batches use the tree's
 * threads.
 */
sparsix_status sparsix_sst_find_batch(const struct sparsix_sst *tree,
                                      const void *const *patterns,
                                      const size_t *lengths,
                                      size_t count,
                                      size_t *firsts,
                                      size_t *counts);

/**
 * The length of the longest prefix of `pattern` that occurs at an indexed position, and the ranks of the
 * suffixes that start with it. Time: O(m + log b).
 */
sparsix_status sparsix_sst_longest_prefix(const struct sparsix_sst *tree,
                                          const void *pattern,
                                          size_t length,
                                          size_t *matched,
                                          size_t *first,
                                          size_t *count);

/**
 * The root, whose string is empty. Even a tree without suffixes has one. Time: O(1).
 */
sparsix_status sparsix_sst_root(const struct sparsix_sst *tree, sparsix_node *out);

/**
 * The parent, or `SPARSIX_NO_NODE` for the root. Time: O(log b).
 */
sparsix_status sparsix_sst_parent(const struct sparsix_sst *tree, sparsix_node node, sparsix_node *out);

/**
 * The least child, or `SPARSIX_NO_NODE`. Time: O(log b).
 */
sparsix_status sparsix_sst_first_child(const struct sparsix_sst *tree, sparsix_node node, sparsix_node *out);

/**
 * The next greater child of the node's parent, or `SPARSIX_NO_NODE`. Time: O(log b).
 */
sparsix_status sparsix_sst_next_sibling(const struct sparsix_sst *tree, sparsix_node node, sparsix_node *out);

/**
 * The child whose edge starts with `symbol`, or `SPARSIX_NO_NODE`. Time: O(log b).
 */
sparsix_status sparsix_sst_child(const struct sparsix_sst *tree,
                                 sparsix_node node,
                                 uint64_t symbol,
                                 sparsix_node *out);

/**
 * 1 for a leaf, and 0 for an inner node. Time: O(log b).
 */
sparsix_status sparsix_sst_is_leaf(const struct sparsix_sst *tree, sparsix_node node, int *is_leaf);

/**
 * The length of the node's string. For a leaf, that is its whole suffix. Time: O(log b).
 */
sparsix_status sparsix_sst_depth(const struct sparsix_sst *tree, sparsix_node node, size_t *depth);

/**
 * A range of the text that spells the edge from the node's parent. It is empty for the root. Time: O(log
 * b).
 */
sparsix_status sparsix_sst_edge(const struct sparsix_sst *tree,
                                sparsix_node node,
                                size_t *position,
                                size_t *length);

/**
 * The ranks of the leaves at or below the node. Time: O(log b).
 */
sparsix_status sparsix_sst_leaves(const struct sparsix_sst *tree,
                                  sparsix_node node,
                                  size_t *first,
                                  size_t *count);

/**
 * The leaf with this rank. Time: O(1).
 */
sparsix_status sparsix_sst_leaf(const struct sparsix_sst *tree, size_t rank, sparsix_node *out);

/**
 * The position of a leaf's suffix. Time: O(1).
 */
sparsix_status sparsix_sst_leaf_position(const struct sparsix_sst *tree, sparsix_node leaf, size_t *position);

/**
 * The leaf of the suffix at `position`. Gives `SPARSIX_ERROR_NOT_INDEXED` if there is none. Time: O(log
 * b).
 */
sparsix_status sparsix_sst_position_leaf(const struct sparsix_sst *tree, size_t position, sparsix_node *out);

/**
 * The lowest common ancestor. A node is its own ancestor. Time: O(log b).
 */
sparsix_status sparsix_sst_lca(const struct sparsix_sst *tree,
                               sparsix_node a,
                               sparsix_node b,
                               sparsix_node *out);

/**
 * Calls `callback` with each position at which `pattern` occurs, indexed or not: once each, in no
 * particular order. Stopping it is no error. The tree must be strided, with a step k of at most `length`.
 *
 * Time: k searches, and O(k) for each indexed position at which the pattern occurs without its first few
 * symbols (fewer than k). So keep k well below `length`.
 */
sparsix_status sparsix_sst_occurrences(const struct sparsix_sst *tree,
                                       const void *pattern,
                                       size_t length,
                                       sparsix_occurrence_callback callback,
                                       void *context);

/**
 * Calls `callback` with each maximal exact match of at least `min_length` symbols between the text and the
 * `length` symbols of `query`: once each, in no particular order. Stopping it is no error. The tree must
 * be strided, with a step k of at most `min_length`.
 *
 * Space: O(k) words, and b bytes for a long query.
 *
 * Time: O((m k + z) log b) for z matches. Repeats can add O(n log b) time, once in the life of the tree: it then
 * sorts its suffixes by the symbols before them too, and keeps that order in O(b) words. A `sparsix_matcher` is
 * faster, and has more kinds of matches.
 */
sparsix_status sparsix_sst_mems(const struct sparsix_sst *tree,
                                const void *query,
                                size_t length,
                                size_t min_length,
                                sparsix_mem_callback callback,
                                void *context);

/**
 * Builds the matcher for matches of at least `min_length` symbols, which is not 0 and may exceed n. The new
 * handle shares the text: it keeps a mapped or copied one alive, and borrows what a borrowed one borrows.
 *
 * It samples the text at a step k of its own choice: about the square root of `min_length`, and at most 64.
 * O(n / k) words, and O(n log n) time at worst.
 */
sparsix_status sparsix_matcher_build(const struct sparsix_text *text,
                                     size_t min_length,
                                     const struct sparsix_options *options,
                                     struct sparsix_matcher **out);

/**
 * Frees the handle. NULL is allowed.
 */
void sparsix_matcher_free(struct sparsix_matcher *matcher);

/**
 * The least length of the matches that the matcher finds. Time: O(1).
 */
size_t sparsix_matcher_min_length(const struct sparsix_matcher *matcher);

/**
 * The memory that the matcher takes, without the text. Time: O(1).
 */
size_t sparsix_matcher_bytes(const struct sparsix_matcher *matcher);

/**
 * Calls `callback` with each match of this `kind` between the text and the `length` symbols of `query`. Stopping
 * it is no error. The matches come by query position and then by text position, on the calling thread, and are
 * the same for any number of threads. `options` give the threads and the progress callback of this call.
 *
 * No match crosses the start or end of a record. The query of a packed text has a byte a symbol, and a value that
 * the text cannot hold matches nothing. So letters find nothing in a DNA text, which holds codes: see
 * `sparsix_dna_encode`.
 *
 * For DNA, a searcher over a genome takes letters and searches both strands. Searching each strand in turn with this
 * function gives the same MEMs, but other SMEMs and unique matches, since neither call sees the other's matches.
 *
 * Time: O((m k + z) log n) for z matches reported. On t > 1 threads, the long matches of a repeat can be compared
 * up to t times over. Memory does not grow with z: it is a buffer for each thread, a packed copy of the query if the
 * text is packed, and up to n / 6 bytes to order the matches of one query position. `SPARSIX_MATCH_UNIQUE` also holds
 * the matches that are unique in the text, at most m, until the query ends.
 */
sparsix_status sparsix_matcher_find(const struct sparsix_matcher *matcher,
                                    const void *query,
                                    size_t length,
                                    sparsix_match_kind kind,
                                    const struct sparsix_options *options,
                                    sparsix_mem_callback callback,
                                    void *context);

/**
 * Like `sparsix_lce_save`, for a matcher.
 */
sparsix_status sparsix_matcher_save(const struct sparsix_matcher *matcher, const char *path);

/**
 * The number of bytes that saving the matcher writes. Time: O(1).
 */
size_t sparsix_matcher_saved_size(const struct sparsix_matcher *matcher);

/**
 * Like `sparsix_lce_save_to_buffer`, for a matcher.
 */
sparsix_status sparsix_matcher_save_to_buffer(const struct sparsix_matcher *matcher,
                                              void *buffer,
                                              size_t capacity,
                                              size_t *size);

/**
 * Like `sparsix_lce_load`, for a matcher.
 */
sparsix_status sparsix_matcher_load(const struct sparsix_text *text,
                                    const char *path,
                                    const struct sparsix_options *options,
                                    struct sparsix_matcher **out);

/**
 * Like `sparsix_lce_load_from_buffer`, for a matcher.
 */
sparsix_status sparsix_matcher_load_from_buffer(const struct sparsix_text *text,
                                                const void *buffer,
                                                size_t size,
                                                const struct sparsix_options *options,
                                                struct sparsix_matcher **out);

/**
 * Gives `callback` the repeated ranges: the union of the windows of `min_length` symbols that have a copy, as `mode`
 * defines it. They ascend, and those that touch are one, except across the end of a record. They are exact, and the
 * same for any budget and options. Stopping the callback is no error. `other` must be NULL unless the mode is
 * `SPARSIX_REPEATS_AGAINST`.
 *
 * Space: at most `budget_bytes`, on any text, and no disk; fewer threads run if more would not fit. 0 stands for the
 * default, and less than the least budget of `sparsix_repeats_memory` gives `SPARSIX_ERROR_BUDGET`.
 *
 * Time: O(n log n) for n symbols in both texts, however many copies a passage has. Lengths below 16 are many times
 * slower than longer ones.
 */
sparsix_status sparsix_text_repeats(const struct sparsix_text *text,
                                    size_t min_length,
                                    sparsix_repeat_mode mode,
                                    const struct sparsix_text *other,
                                    size_t budget_bytes,
                                    const struct sparsix_options *options,
                                    sparsix_ranges_callback callback,
                                    void *context);

/**
 * Like `sparsix_text_repeats` for the text of `dna`, with ranges on the forward strand only.
 *
 * If the text has both strands, a copy can lie on either, and *earlier* goes by its start on the forward strand. A
 * window that is its own reverse complement is no copy of itself. `SPARSIX_REPEATS_AGAINST` searches all of `other`,
 * so there it is the other text that should have both strands.
 */
sparsix_status sparsix_dna_repeats(const struct sparsix_dna *dna,
                                   size_t min_length,
                                   sparsix_repeat_mode mode,
                                   const struct sparsix_text *other,
                                   size_t budget_bytes,
                                   const struct sparsix_options *options,
                                   sparsix_ranges_callback callback,
                                   void *context);

/**
 * The memory of a search for repeats in texts of `length` symbols in all, beside those texts. The least budget is
 * about 3/16 of a byte a symbol and 16 MiB. The default is half a byte a symbol and 24 MiB, or the least if that is
 * more. `typical_peak` is a forecast for texts like prose and source code, under the default. Time: O(1).
 */
sparsix_status sparsix_repeats_memory(size_t length,
                                      size_t min_length,
                                      const struct sparsix_options *options,
                                      size_t *least_budget,
                                      size_t *default_budget,
                                      size_t *typical_peak);

/**
 * Writes the index, without the text, to a file. An earlier file at `path` is replaced in one step, or
 * else stays whole; handles that have it open go on working. A symbolic link is kept, and its target is
 * replaced.
 *
 * The file of an open descriptor, such as `/dev/fd/3`, is rewritten in place from its start. No other handle
 * may have that file mapped. A pipe gets the bytes in order; a named one that nobody reads gives
 * `SPARSIX_ERROR_NOT_A_FILE`, as does a device. A failed save may leave a part of the bytes in a
 * descriptor's file or a pipe. Its SIGPIPE or SIGXFSZ is dropped, unless the program has a handler for it.
 *
 * Time: O(n), for the checksum of the text.
 */
sparsix_status sparsix_lce_save(const struct sparsix_lce *index, const char *path);

/**
 * The number of bytes that saving the index writes. Time: O(1).
 */
size_t sparsix_lce_saved_size(const struct sparsix_lce *index);

/**
 * Writes what `sparsix_lce_save` would to `buffer`, which has room for `capacity` bytes, and gives its
 * size. Time: O(n).
 */
sparsix_status sparsix_lce_save_to_buffer(const struct sparsix_lce *index,
                                          void *buffer,
                                          size_t capacity,
                                          size_t *size);

/**
 * Maps a saved index until the new handle is freed, and copies no array. Until then the file must not be
 * rewritten or shortened in place. `text` must have the symbols and the records of the one that the index was
 * built over, in any storage. The new handle shares the text: it keeps a mapped or copied one alive, and
 * borrows what a borrowed one borrows.
 *
 * Time: O(n) for the checksums, or O(1) if the options skip them.
 */
sparsix_status sparsix_lce_load(const struct sparsix_text *text,
                                const char *path,
                                const struct sparsix_options *options,
                                struct sparsix_lce **out);

/**
 * Like `sparsix_lce_load`, but borrows the `size` bytes of `buffer`, which is aligned to 8 bytes and
 * starts with a saved index.
 */
sparsix_status sparsix_lce_load_from_buffer(const struct sparsix_text *text,
                                            const void *buffer,
                                            size_t size,
                                            const struct sparsix_options *options,
                                            struct sparsix_lce **out);

/**
 * Like `sparsix_lce_save`, for a set.
 */
sparsix_status sparsix_partition_save(const struct sparsix_partition *set, const char *path);

/**
 * The number of bytes that saving the set writes. Time: O(1).
 */
size_t sparsix_partition_saved_size(const struct sparsix_partition *set);

/**
 * Like `sparsix_lce_save_to_buffer`, for a set.
 */
sparsix_status sparsix_partition_save_to_buffer(const struct sparsix_partition *set,
                                                void *buffer,
                                                size_t capacity,
                                                size_t *size);

/**
 * Like `sparsix_lce_load`, for a set.
 */
sparsix_status sparsix_partition_load(const struct sparsix_text *text,
                                      const char *path,
                                      const struct sparsix_options *options,
                                      struct sparsix_partition **out);

/**
 * Like `sparsix_lce_load_from_buffer`, for a set.
 */
sparsix_status sparsix_partition_load_from_buffer(const struct sparsix_text *text,
                                                  const void *buffer,
                                                  size_t size,
                                                  const struct sparsix_options *options,
                                                  struct sparsix_partition **out);

/**
 * Like `sparsix_lce_save`, for a tree.
 */
sparsix_status sparsix_sst_save(const struct sparsix_sst *tree, const char *path);

/**
 * The number of bytes that saving the tree writes. Time: O(1).
 */
size_t sparsix_sst_saved_size(const struct sparsix_sst *tree);

/**
 * Like `sparsix_lce_save_to_buffer`, for a tree.
 */
sparsix_status sparsix_sst_save_to_buffer(const struct sparsix_sst *tree,
                                          void *buffer,
                                          size_t capacity,
                                          size_t *size);

/**
 * Like `sparsix_lce_load`, for a tree.
 */
sparsix_status sparsix_sst_load(const struct sparsix_text *text,
                                const char *path,
                                const struct sparsix_options *options,
                                struct sparsix_sst **out);

/**
 * Like `sparsix_lce_load_from_buffer`, for a tree.
 */
sparsix_status sparsix_sst_load_from_buffer(const struct sparsix_text *text,
                                            const void *buffer,
                                            size_t size,
                                            const struct sparsix_options *options,
                                            struct sparsix_sst **out);

/**
 * The most heap memory that `sparsix_partition_build` holds at once for a text of `length` symbols, the
 * result included. Time: O(1).
 */
sparsix_status sparsix_partition_peak_bytes(size_t length,
                                            size_t tau,
                                            sparsix_bound bound,
                                            const struct sparsix_options *options,
                                            size_t *bytes);

/**
 * The least `tau` for which `sparsix_partition_peak_bytes` is at most `budget`. Time: O(log n).
 */
sparsix_status sparsix_partition_tau_for_budget(size_t length,
                                                size_t budget,
                                                sparsix_bound bound,
                                                const struct sparsix_options *options,
                                                size_t *tau);

/**
 * The most heap memory that `sparsix_lce_build` holds at once for a text of `length` symbols, the result
 * included. Time: O(1).
 */
sparsix_status sparsix_lce_peak_bytes(size_t length,
                                      size_t tau,
                                      sparsix_bound bound,
                                      const struct sparsix_options *options,
                                      size_t *bytes);

/**
 * The least `tau` for which `sparsix_lce_peak_bytes` is at most `budget`. Time: O(log n).
 */
sparsix_status sparsix_lce_tau_for_budget(size_t length,
                                          size_t budget,
                                          sparsix_bound bound,
                                          const struct sparsix_options *options,
                                          size_t *tau);

/**
 * The most heap memory that `sparsix_sst_build` holds at once for a text of `length` symbols and `count`
 * positions, the result included. Time: O(1).
 */
sparsix_status sparsix_sst_peak_bytes(size_t length,
                                      size_t count,
                                      sparsix_bound bound,
                                      const struct sparsix_options *options,
                                      size_t *bytes);

/**
 * The most heap memory that `sparsix_matcher_build` holds at once for a text of `length` symbols, the result
 * included. The worst case is a text of nothing but repeats. A genome's build also holds its letters. Time: O(1).
 */
sparsix_status sparsix_matcher_peak_bytes(size_t length,
                                          size_t min_length,
                                          sparsix_bound bound,
                                          const struct sparsix_options *options,
                                          size_t *bytes);

/**
 * Makes a batch with no record.
 */
sparsix_status sparsix_batch_new(struct sparsix_batch **out);

/**
 * Frees the handle. NULL is allowed.
 */
void sparsix_batch_free(struct sparsix_batch *batch);

/**
 * Adds a copy of a record. Its letters are checked by the call that uses them. A name or letters that lie in the
 * batch itself give `SPARSIX_ERROR_OVERLAP`. On a failure nothing is added. Amortized time: O(name_length + length).
 */
sparsix_status sparsix_batch_push(struct sparsix_batch *batch,
                                  const char *name,
                                  size_t name_length,
                                  const char *letters,
                                  size_t length);

/**
 * Drops the records, and keeps their memory for the next ones. Time: O(1).
 */
sparsix_status sparsix_batch_clear(struct sparsix_batch *batch);

/**
 * The number of records. Time: O(1).
 */
size_t sparsix_batch_count(const struct sparsix_batch *batch);

/**
 * The name of a record, with no NUL after it. It is valid until the batch is changed or freed. Time: O(1).
 */
sparsix_status sparsix_batch_name(const struct sparsix_batch *batch,
                                  size_t record,
                                  const char **name,
                                  size_t *length);

/**
 * The letters of a record, with no NUL after them. They are valid until the batch is changed or freed. Time: O(1).
 */
sparsix_status sparsix_batch_letters(const struct sparsix_batch *batch,
                                     size_t record,
                                     const char **letters,
                                     size_t *length);

/**
 * Opens a file or a named pipe, and reads nothing yet. Its sequences can hold the letters of `alphabet`.
 */
sparsix_status sparsix_reader_open(const char *path,
                                   sparsix_alphabet alphabet,
                                   struct sparsix_reader **out,
                                   struct sparsix_file_error *error);

/**
 * Reads from a duplicate of `descriptor`, from its offset on, so the caller can close its own at once. If it does
 * not block, the reader waits all the same. Messages call it `name`.
 */
sparsix_status sparsix_reader_open_descriptor(int descriptor,
                                              const char *name,
                                              sparsix_alphabet alphabet,
                                              struct sparsix_reader **out,
                                              struct sparsix_file_error *error);

/**
 * Frees the handle, and closes its file. NULL is allowed.
 */
void sparsix_reader_free(struct sparsix_reader *reader);

/**
 * Replaces the records of `batch` by the next ones, with their letters as the file has them. It ends with the record
 * that brings it to `bytes`, where 0 means 256 KiB. An empty batch is the end of the file. A file with no record at
 * all gets a warning.
 *
 * After a failure to read, `batch` has the whole records before it, and every later call fails alike.
 */
sparsix_status sparsix_reader_next(struct sparsix_reader *reader,
                                   size_t bytes,
                                   struct sparsix_batch *batch,
                                   struct sparsix_file_error *error);

/**
 * One of the warnings so far, as `FILE:LINE: cause` or `FILE: cause`, or NULL past the last. It is valid until the
 * reader is freed. A file gets each kind once, and those about the whole file come at its end. Time: O(1).
 */
const char *sparsix_reader_warning(const struct sparsix_reader *reader,
                                   size_t index);

/**
 * Opens a genome for matches of at least `min_length` letters under `alphabet`.
 *
 * A saved index is mapped, and must not be rewritten or shortened in place while the genome or a searcher of it
 * is used. If it was made for a greater length, the status is `SPARSIX_ERROR_BELOW_INDEX`. If `alphabet` would
 * read its sequences otherwise, it is `SPARSIX_ERROR_OTHER_ALPHABET`. Without verification, neither its letters nor
 * its matcher are read. Any other file is read and indexed, as by `sparsix_genome_read`.
 */
sparsix_status sparsix_genome_open(const char *path,
                                   sparsix_alphabet alphabet,
                                   size_t min_length,
                                   const struct sparsix_options *options,
                                   struct sparsix_genome **out,
                                   struct sparsix_file_error *error);

/**
 * Reads the rest of the records of `reader`, and indexes them for matches of at least `min_length` letters under
 * its alphabet. A file with no record is a failure. Bases are packed as they come, so the letters are never all
 * held. Any warnings stay with the reader. The costs are those of `sparsix_matcher_build`.
 */
sparsix_status sparsix_genome_read(struct sparsix_reader *reader,
                                   size_t min_length,
                                   const struct sparsix_options *options,
                                   struct sparsix_genome **out,
                                   struct sparsix_file_error *error);

/**
 * Indexes a copy of the records of `batch` for matches of at least `min_length` letters. A byte that is no letter
 * of `alphabet` gives `SPARSIX_ERROR_LETTER`. The costs are those of `sparsix_matcher_build`.
 */
sparsix_status sparsix_genome_build(const struct sparsix_batch *batch,
                                    sparsix_alphabet alphabet,
                                    size_t min_length,
                                    const struct sparsix_options *options,
                                    struct sparsix_genome **out);

/**
 * Makes a genome that shares the sequences of this one, with a new matcher for another least length. It is smaller
 * and faster for a greater length. The costs are those of `sparsix_matcher_build`.
 */
sparsix_status sparsix_genome_with_min_length(const struct sparsix_genome *genome,
                                              size_t min_length,
                                              const struct sparsix_options *options,
                                              struct sparsix_genome **out);

/**
 * Frees the handle. NULL is allowed.
 */
void sparsix_genome_free(struct sparsix_genome *genome);

/**
 * Writes the names, the letters and the matcher to one file, which `sparsix_genome_open` maps. It makes no copy of
 * them, and treats `path` as `sparsix_lce_save` does.
 */
sparsix_status sparsix_genome_save(const struct sparsix_genome *genome,
                                   const char *path,
                                   struct sparsix_file_error *error);

/**
 * The least length of the matches that searches find. Time: O(1).
 */
size_t sparsix_genome_min_length(const struct sparsix_genome *genome);

/**
 * What seemed wrong in the sequence file that `sparsix_genome_open` read: the warning with this number, from 0, or
 * NULL after the last. The string lives as long as the handle. Time: O(1).
 */
const char *sparsix_genome_warning(const struct sparsix_genome *genome,
                                   size_t index);

/**
 * The number of sequences. Time: O(1).
 */
size_t sparsix_genome_sequence_count(const struct sparsix_genome *genome);

/**
 * The `length` bytes of a sequence's name. No NUL follows them. They live as long as the handle. Time: O(1).
 */
sparsix_status sparsix_genome_name(const struct sparsix_genome *genome,
                                   size_t sequence,
                                   const char **name,
                                   size_t *length);

/**
 * The number of letters in a sequence. Time: O(1).
 */
sparsix_status sparsix_genome_sequence_length(const struct sparsix_genome *genome,
                                              size_t sequence,
                                              size_t *length);

/**
 * Writes the `length` letters of a sequence from `start` on, as they match: in lower case, and with `n` for any that
 * matches nothing. It adds no NUL. Time: O(length).
 */
sparsix_status sparsix_genome_letters(const struct sparsix_genome *genome,
                                      size_t sequence,
                                      size_t start,
                                      size_t length,
                                      char *letters);

/**
 * Makes a searcher for matches of this `kind`: on both strands together, of the genome's least length, and with
 * every place. Time: O(1).
 */
sparsix_status sparsix_searcher_new(const struct sparsix_genome *genome,
                                    sparsix_match_kind kind,
                                    struct sparsix_searcher **out);

/**
 * Frees the handle. NULL is allowed.
 */
void sparsix_searcher_free(struct sparsix_searcher *searcher);

/**
 * Sets the strands to search.
 */
sparsix_status sparsix_searcher_set_strands(struct sparsix_searcher *searcher, sparsix_strands strands);

/**
 * Sets the least length of a hit: 0 for the genome's, or a greater one. A lesser gives `SPARSIX_ERROR_BELOW_INDEX`.
 */
sparsix_status sparsix_searcher_set_min_length(struct sparsix_searcher *searcher,
                                               size_t min_length);

/**
 * Sets the most places to list for one stretch of a query, or 0 for all. A hit's `count` still counts them all. Those
 * on the forward strand are taken first. Beyond that the choice is the library's, and is the same for any threads
 * and batches.
 */
sparsix_status sparsix_searcher_set_max_places(struct sparsix_searcher *searcher,
                                               size_t max_places);

/**
 * Calls `callback` with the hits of all records of `batch`, in arrays of bounded size. Stopping it is no error. It
 * must not use the searcher, or change the batch. The hits of one query can span several arrays.
 *
 * Hits come by query; then those on the forward strand before those on the reverse one; then by their start along
 * that strand of the query; and then by sequence and start. They are the same for any `options`, which give the
 * threads and the progress callback of this call. Memory does not grow with the number of hits.
 *
 * Queries are letters, never codes. A byte that is no letter of the genome's alphabet gives `SPARSIX_ERROR_LETTER`,
 * before any hit. An index that was opened without verification can give `SPARSIX_ERROR_DAMAGED`, but never a hit out
 * of bounds.
 */
sparsix_status sparsix_searcher_find(struct sparsix_searcher *searcher,
                                     const struct sparsix_batch *batch,
                                     const struct sparsix_options *options,
                                     sparsix_hits_callback callback,
                                     void *context);

/**
 * Like `sparsix_searcher_find`, for `count` queries that lie end to end. Query k has the `letters` from `bounds[k]` up
 * to `bounds[k + 1]`. Bounds that descend give `SPARSIX_ERROR_RECORD_ORDER`.
 */
sparsix_status sparsix_searcher_find_letters(struct sparsix_searcher *searcher,
                                             const char *letters,
                                             const size_t *bounds,
                                             size_t count,
                                             const struct sparsix_options *options,
                                             sparsix_hits_callback callback,
                                             void *context);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* SPARSIX_H */
