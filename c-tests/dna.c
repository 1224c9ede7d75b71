/* The DNA builder and the encoding of queries, against a letter-by-letter model. */
#include <stdlib.h>
#include <string.h>

#include "support/sample.h"
#include "support/system.h"

enum { SEQUENCES = 12, LONGEST = 1200 };

static uint8_t naive_code(char letter) {
    static const char bases[] = "AaCcGgTtUu";
    const char *found = strchr(bases, letter);
    return found ? (uint8_t)least((size_t)(found - bases) / 2, 3) : SPARSIX_DNA_NO_BASE;
}

static uint8_t complement(uint8_t code) { return code < SPARSIX_DNA_NO_BASE ? 3 - code : code; }

/* Stretches of bases and of other letters. */
static void random_letters(uint64_t *seed, char *letters, size_t length) {
    const char *alphabet = "ACGTUacgtu";
    for (size_t at = 0; at < length; at++) {
        if (random_below(seed, 10) == 0) alphabet = random_below(seed, 6) ? "ACGTUacgtu" : "NnRyXz-.*";
        letters[at] = alphabet[random_below(seed, strlen(alphabet))];
    }
}

/* The forward strand of sequence k is letters[starts[k]] up to letters[starts[k + 1]]. */
static char letters[SEQUENCES * LONGEST];
static size_t starts[SEQUENCES + 1];

static void check_position(const sparsix_dna *dna, const sparsix_text *text, size_t sequence, size_t at,
                           sparsix_strand strand) {
    const int forward = strand == SPARSIX_STRAND_FORWARD;
    const size_t position = forward ? at : sparsix_text_len(text) - 1 - at;
    const uint8_t code = naive_code(letters[at]);
    size_t number, offset;
    sparsix_strand found;
    uint8_t symbol;
    OK(sparsix_dna_locate(dna, position, 1, &number, &offset, &found));
    CHECK(number == sequence && offset == at - starts[sequence] && found == strand);
    if (code == SPARSIX_DNA_NO_BASE) {
        GIVES(sparsix_text_locate(text, position, &number, &offset), SPARSIX_ERROR_NO_RECORD);
        return;
    }
    OK(sparsix_text_read(text, position, 1, &symbol));
    EQUAL(symbol, forward ? code : complement(code));

    /* A record starts exactly where the letter before it on its strand is no base of the same sequence. */
    const int at_edge = forward ? at == starts[sequence] : at + 1 == starts[sequence + 1];
    OK(sparsix_text_locate(text, position, &number, &offset));
    EQUAL(offset == 0, at_edge || naive_code(letters[forward ? at - 1 : at + 1]) == SPARSIX_DNA_NO_BASE);
}

static void check_dna(const sparsix_dna_builder *builder, size_t count, int both_strands) {
    const size_t n = starts[count] * (both_strands ? 2 : 1);
    sparsix_dna *dna;
    sparsix_text *text;
    OK(sparsix_dna_builder_finish(builder, both_strands, &dna));
    OK(sparsix_dna_text(dna, &text));
    CHECK(sparsix_text_len(text) == n && sparsix_text_symbol_bits(text) == 2);
    EQUAL(sparsix_dna_sequence_count(dna), count);
    for (size_t k = 0; k < count; k++) {
        size_t start, end, number, offset;
        sparsix_strand strand;
        OK(sparsix_dna_sequence(dna, k, &start, &end));
        CHECK(start == starts[k] && end == starts[k + 1]);
        for (size_t at = start; at < end; at++) {
            check_position(dna, text, k, at, SPARSIX_STRAND_FORWARD);
            if (both_strands) check_position(dna, text, k, at, SPARSIX_STRAND_REVERSE);
        }
        if (!both_strands || end - start < 2) continue;
        /* The reverse complement of all but the sequence's first letter. */
        OK(sparsix_dna_locate(dna, n - end, end - start - 1, &number, &offset, &strand));
        CHECK(number == k && offset == 1 && strand == SPARSIX_STRAND_REVERSE);
    }
    sparsix_dna_free(dna);
    sparsix_text_free(text);
}

static void built_in_pieces(uint64_t seed, size_t longest) {
    sparsix_dna_builder *builder;
    OK(sparsix_dna_builder_new(&builder));
    check_dna(builder, 0, 1);
    for (size_t k = 0; k < SEQUENCES; k++) {
        starts[k + 1] = starts[k] + (random_below(&seed, 5) ? random_below(&seed, longest + 1) : 0);
        random_letters(&seed, letters + starts[k], starts[k + 1] - starts[k]);
        OK(sparsix_dna_builder_begin(builder));
        for (size_t at = starts[k], length; at < starts[k + 1]; at += length) {
            length = least(starts[k + 1] - at, random_below(&seed, longest + 1));
            guarded piece = guarded_copy(letters + at, length, (int)(at % 2), PROT_READ);
            OK(sparsix_dna_builder_append(builder, (const char *)piece.bytes, length));
            guarded_free(&piece);
            GIVES(sparsix_dna_builder_append(builder, "ACGT\n", 5), SPARSIX_ERROR_LETTER);
        }
        if (k == SEQUENCES / 2) check_dna(builder, k + 1, 0);
    }
    check_dna(builder, SEQUENCES, -1);
    sparsix_dna_builder_free(builder);
}

static void the_text_outlives_its_makers(void) {
    const uint8_t expected[] = {2, 0, 3, 0, 3, 1};
    uint8_t found[6];
    sparsix_dna_builder *builder;
    sparsix_dna *dna;
    sparsix_text *text;
    OK(sparsix_dna_builder_new(&builder));
    OK(sparsix_dna_builder_append(builder, "GAT", 3)); /* It begins the first sequence. */
    OK(sparsix_dna_builder_finish(builder, 1, &dna));
    sparsix_dna_builder_free(builder);
    EQUAL(sparsix_dna_sequence_count(dna), 1);
    OK(sparsix_dna_text(dna, &text));
    sparsix_dna_free(dna);
    OK(sparsix_text_read(text, 0, 6, found));
    CHECK(memcmp(found, expected, 6) == 0);
    sparsix_text_free(text);
}

static void every_byte(void) {
    for (int byte = 0; byte < 256; byte++) {
        const char letter = (char)byte;
        const int allowed = ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z') || memchr("-.*", byte, 3);
        uint8_t code = 99;
        GIVES(sparsix_dna_encode(&letter, 1, &code), allowed ? SPARSIX_OK : SPARSIX_ERROR_LETTER);
        EQUAL(code, allowed ? naive_code(letter) : 99);
    }
}

static void queries(size_t length, int side) {
    uint64_t seed = length;
    random_letters(&seed, letters, length + 1);
    guarded codes = guarded_copy(letters, length, side, PROT_READ | PROT_WRITE);
    OK(sparsix_dna_encode((const char *)codes.bytes, length, codes.bytes));
    for (size_t at = 0; at < length; at++) EQUAL(codes.bytes[at], naive_code(letters[at]));
    OK(sparsix_dna_reverse_complement(codes.bytes, length));
    for (size_t at = 0; at < length; at++) EQUAL(codes.bytes[at], complement(naive_code(letters[length - 1 - at])));
    guarded_free(&codes);

    /* The buffers may overlap either way. */
    const size_t from = side == AT_END, to = !from;
    uint8_t *shifted = memcpy(allocate(length + 1, 1), letters, length + 1);
    OK(sparsix_dna_encode((const char *)shifted + from, length, shifted + to));
    for (size_t at = 0; at < length; at++) EQUAL(shifted[to + at], naive_code(letters[from + at]));
    free(shifted);
}

int main(void) {
    for (uint64_t seed = 0; seed < 3; seed++) {
        built_in_pieces(seed, 3);
        built_in_pieces(seed, 70);
        built_in_pieces(seed, LONGEST);
    }
    the_text_outlives_its_makers();
    every_byte();
    for (size_t length = 0; length <= 130; length++)
        for (int side = AT_START; side <= AT_END; side++) queries(length, side);
    return 0;
}
