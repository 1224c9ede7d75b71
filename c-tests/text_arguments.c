/* Each bad argument about packed texts, records or DNA gets its own status, and leaves the outputs as they were. */
#include "support/refusals.h"
#include "support/sample.h"
#include "support/system.h"

enum { N = 200, LOW = SPARSIX_LOW_BITS_FIRST };

static sample s; /* of 2-byte symbols */

static struct {
    size_t a, b;
    uint8_t symbols[16];
    const void *bytes;
    sparsix_bit_order order;
    sparsix_strand strand;
    sparsix_text *text;
    sparsix_dna *dna;
} out, untouched;

/* The file "text" holds the first 10 bytes of the sample. */
static sparsix_status map(size_t first, size_t length, size_t bits, sparsix_bit_order order, sparsix_text **text) {
    return sparsix_text_map_packed("text", 0, first, length, bits, order, text);
}

static sparsix_status borrow(size_t first, size_t length, size_t bits, sparsix_bit_order order, sparsix_text **text) {
    return sparsix_text_borrow_packed(s.bytes, first, length, bits, order, text);
}

static void layouts(sparsix_status (*make)(size_t, size_t, size_t, sparsix_bit_order, sparsix_text **)) {
    static const size_t bad_bits[] = {0, 1, 3, 8, 16, SIZE_MAX};
    for (size_t k = 0; k < COUNT(bad_bits); k++)
        FAILS(make(0, 1, bad_bits[k], LOW, &out.text), SPARSIX_ERROR_SYMBOL_BITS);
    FAILS(make(0, 1, 2, -1, &out.text), SPARSIX_ERROR_CHOICE);
    FAILS(make(0, 1, 2, 2, &out.text), SPARSIX_ERROR_CHOICE);
    FAILS(make(SIZE_MAX, 1, 2, LOW, &out.text), SPARSIX_ERROR_LENGTH_OVERFLOW);
    FAILS(make(1, SIZE_MAX, 2, LOW, &out.text), SPARSIX_ERROR_LENGTH_OVERFLOW);
    FAILS(make(0, SIZE_MAX / 2, 4, LOW, &out.text), SPARSIX_ERROR_LENGTH_OVERFLOW);
    FAILS(make(0, 1, 2, LOW, NULL), SPARSIX_ERROR_NULL_OUTPUT);
    FAILS(make(0, 1, 2, LOW, ODD), SPARSIX_ERROR_MISALIGNED);
}

static void packed_sources(void) {
    const void *const last_byte = (const void *)UINTPTR_MAX;
    FAILS(sparsix_text_borrow_packed(NULL, 0, 1, 2, LOW, &out.text), SPARSIX_ERROR_NULL_INPUT);
    FAILS(sparsix_text_borrow_packed(NULL, 40, 1, 2, LOW, &out.text), SPARSIX_ERROR_NULL_INPUT);
    FAILS(sparsix_text_borrow_packed(last_byte, 40, 1, 2, LOW, &out.text), SPARSIX_ERROR_LENGTH_OVERFLOW);
    FAILS(sparsix_text_map_packed(NULL, 0, 0, 1, 2, LOW, &out.text), SPARSIX_ERROR_NULL_INPUT);
    FAILS(sparsix_text_map_packed("missing", 0, 0, 1, 2, LOW, &out.text), SPARSIX_ERROR_NOT_FOUND);
    FAILS(sparsix_text_map_packed(".", 0, 0, 1, 2, LOW, &out.text), SPARSIX_ERROR_NOT_A_FILE);
    FAILS(sparsix_text_map_packed("text", 0, 0, 41, 2, LOW, &out.text), SPARSIX_ERROR_TRUNCATED);
    FAILS(sparsix_text_map_packed("text", 0, 1, 20, 4, LOW, &out.text), SPARSIX_ERROR_TRUNCATED);
    FAILS(sparsix_text_map_packed("text", 10, 0, 1, 2, LOW, &out.text), SPARSIX_ERROR_TRUNCATED);
    FAILS(sparsix_text_map_packed("text", 11, 0, 0, 2, LOW, &out.text), SPARSIX_ERROR_TRUNCATED);
    FAILS(sparsix_text_map_packed("text", SIZE_MAX, 0, 1, 2, LOW, &out.text), SPARSIX_ERROR_LENGTH_OVERFLOW);
}

static void packed_texts(void) {
    sparsix_text *text;
    OK(borrow(0, N, 4, LOW, &text));
    NEEDS_BOTH_ALIGNED(sparsix_text_packed, text, &out.order, &out.bytes, &out.a);
    FAILS(sparsix_text_packed(text, NULL, &out.a, &out.order), SPARSIX_ERROR_NULL_OUTPUT);
    FAILS(sparsix_text_packed(text, &out.bytes, NULL, &out.order), SPARSIX_ERROR_NULL_OUTPUT);
    FAILS(sparsix_text_packed(s.text, &out.bytes, &out.a, &out.order), SPARSIX_ERROR_NOT_PACKED);
    FAILS(sparsix_text_read(text, 0, 4, s.bytes + N / 2 - 1), SPARSIX_ERROR_OVERLAP);
    sparsix_text_free(text);

    const void *bytes = s.bytes;
    size_t first;
    sparsix_bit_order order;
    OK(sparsix_text_borrow_packed(NULL, 7, 0, 2, LOW, &text));
    OK(sparsix_text_packed(text, &bytes, &first, &order));
    CHECK(bytes == NULL && first == 0);
    sparsix_text_free(text);
}

static void reads(void) {
    static const size_t bad[][2] = {{N, 1}, {N + 1, 0}, {1, SIZE_MAX}, {SIZE_MAX, 2}};
    NEEDS_BOTH(sparsix_text_read, s.text, out.symbols, 0, 1);
    for (size_t k = 0; k < COUNT(bad); k++)
        FAILS(sparsix_text_read(s.text, bad[k][0], bad[k][1], out.symbols), SPARSIX_ERROR_POSITION);
    FAILS(sparsix_text_read(s.text, 0, 1, s.bytes + N), SPARSIX_ERROR_OVERLAP);
    OK(sparsix_text_read(s.text, N, 0, NULL));
    EQUAL(sparsix_text_symbol_bits(s.text), 16);
}

static void ranges(void) {
    static const struct {
        size_t starts[2], ends[2];
        sparsix_status status;
    } bad[] = {
        {{0, 9}, {5, 8}, SPARSIX_ERROR_RECORD_ORDER},      {{6, 0}, {9, 3}, SPARSIX_ERROR_RECORD_ORDER},
        {{0, 4}, {5, 8}, SPARSIX_ERROR_RECORD_OVERLAP},    {{0, 2}, {5, 2}, SPARSIX_ERROR_RECORD_OVERLAP},
        {{0, 5}, {5, N + 1}, SPARSIX_ERROR_POSITION},      {{0, SIZE_MAX}, {5, SIZE_MAX}, SPARSIX_ERROR_POSITION},
    };
    const size_t zero = 0;
    for (size_t k = 0; k < COUNT(bad); k++)
        FAILS(sparsix_text_records(s.text, bad[k].starts, bad[k].ends, 2, &out.text), bad[k].status);
    NEEDS_BOTH_ALIGNED(sparsix_text_split, s.text, &out.text, 0);
    NEEDS_BOTH_ALIGNED(sparsix_text_records, s.text, &out.text, &zero, &zero, 1);
    FAILS(sparsix_text_records(s.text, NULL, &zero, 1, &out.text), SPARSIX_ERROR_NULL_INPUT);
    FAILS(sparsix_text_records(s.text, &zero, NULL, 1, &out.text), SPARSIX_ERROR_NULL_INPUT);
    FAILS(sparsix_text_records(s.text, ODD, &zero, 1, &out.text), SPARSIX_ERROR_MISALIGNED);
    FAILS(sparsix_text_records(s.text, &zero, ODD, 1, &out.text), SPARSIX_ERROR_MISALIGNED);
    FAILS(sparsix_text_records(s.text, &zero, &zero, SIZE_MAX / 4, &out.text), SPARSIX_ERROR_LENGTH_OVERFLOW);
}

static void places(void) {
    const size_t start = 10, end = 20;
    sparsix_text *text;
    OK(sparsix_text_records(s.text, &start, &end, 1, &text));
    NEEDS_BOTH_ALIGNED(sparsix_text_record, text, &out.b, 0, &out.a);
    NEEDS_BOTH_ALIGNED(sparsix_text_locate, text, &out.b, start, &out.a);
    NEEDS_BOTH_ALIGNED(sparsix_text_position, text, &out.a, 0, 0);
    FAILS(sparsix_text_record(text, 0, NULL, &out.b), SPARSIX_ERROR_NULL_OUTPUT);
    FAILS(sparsix_text_locate(text, start, NULL, &out.b), SPARSIX_ERROR_NULL_OUTPUT);
    FAILS(sparsix_text_record(text, 1, &out.a, &out.b), SPARSIX_ERROR_RANGE);
    FAILS(sparsix_text_locate(text, end, &out.a, &out.b), SPARSIX_ERROR_NO_RECORD);
    FAILS(sparsix_text_locate(text, N, &out.a, &out.b), SPARSIX_ERROR_POSITION);
    FAILS(sparsix_text_position(text, SIZE_MAX, 0, &out.a), SPARSIX_ERROR_RANGE);
    FAILS(sparsix_text_position(text, 0, end - start + 1, &out.a), SPARSIX_ERROR_POSITION);
    FAILS(sparsix_text_position(text, 0, SIZE_MAX, &out.a), SPARSIX_ERROR_POSITION);
    sparsix_text_free(text);

    OK(sparsix_text_records(s.text, NULL, NULL, 0, &text));
    EQUAL(sparsix_text_record_count(text), 0);
    FAILS(sparsix_text_locate(text, 0, &out.a, &out.b), SPARSIX_ERROR_NO_RECORD);
    sparsix_text_free(text);
}

static void builders(sparsix_dna_builder *builder) {
    FAILS(sparsix_dna_builder_new(NULL), SPARSIX_ERROR_NULL_OUTPUT);
    FAILS(sparsix_dna_builder_new(ODD), SPARSIX_ERROR_MISALIGNED);
    FAILS(sparsix_dna_builder_begin(NULL), SPARSIX_ERROR_NULL_HANDLE);
    FAILS(sparsix_dna_builder_begin(ODD), SPARSIX_ERROR_MISALIGNED);
    FAILS(sparsix_dna_builder_append(NULL, "A", 1), SPARSIX_ERROR_NULL_HANDLE);
    FAILS(sparsix_dna_builder_append(builder, NULL, 1), SPARSIX_ERROR_NULL_INPUT);
    FAILS(sparsix_dna_builder_append(builder, "A", SIZE_MAX), SPARSIX_ERROR_LENGTH_OVERFLOW);
    FAILS(sparsix_dna_builder_append(builder, "AC", 3), SPARSIX_ERROR_LETTER);
    NEEDS_BOTH_ALIGNED(sparsix_dna_builder_finish, builder, &out.dna, 0);
    OK(sparsix_dna_builder_append(builder, NULL, 0));
}

/* The sequences have 4 and 3 letters, on both strands. */
static void sequences(const sparsix_dna *dna) {
    static const size_t bad[][2] = {{0, 0}, {3, 2}, {6, 2}, {9, 2}, {13, 2}, {1, SIZE_MAX}};
    FAILS(sparsix_dna_text(NULL, &out.text), SPARSIX_ERROR_NULL_HANDLE);
    FAILS(sparsix_dna_text(dna, NULL), SPARSIX_ERROR_NULL_OUTPUT);
    NEEDS_BOTH_ALIGNED(sparsix_dna_sequence, dna, &out.b, 0, &out.a);
    NEEDS_BOTH_ALIGNED(sparsix_dna_locate, dna, &out.strand, 0, 1, &out.a, &out.b);
    FAILS(sparsix_dna_sequence(dna, 2, &out.a, &out.b), SPARSIX_ERROR_RANGE);
    FAILS(sparsix_dna_locate(dna, 0, 1, NULL, &out.b, &out.strand), SPARSIX_ERROR_NULL_OUTPUT);
    FAILS(sparsix_dna_locate(dna, 0, 1, &out.a, NULL, &out.strand), SPARSIX_ERROR_NULL_OUTPUT);
    FAILS(sparsix_dna_locate(dna, 14, 1, &out.a, &out.b, &out.strand), SPARSIX_ERROR_POSITION);
    for (size_t k = 0; k < COUNT(bad); k++)
        FAILS(sparsix_dna_locate(dna, bad[k][0], bad[k][1], &out.a, &out.b, &out.strand), SPARSIX_ERROR_RANGE);
}

static void dna(void) {
    sparsix_dna_builder *builder;
    sparsix_dna *made;
    OK(sparsix_dna_builder_new(&builder));
    OK(sparsix_dna_builder_append(builder, "GATT", 4));
    OK(sparsix_dna_builder_begin(builder));
    OK(sparsix_dna_builder_append(builder, "ACA", 3));
    builders(builder);
    OK(sparsix_dna_builder_finish(builder, 1, &made));
    sequences(made);
    sparsix_dna_free(made);
    sparsix_dna_builder_free(builder);

    FAILS(sparsix_dna_encode(NULL, 1, out.symbols), SPARSIX_ERROR_NULL_INPUT);
    FAILS(sparsix_dna_encode("A", 1, NULL), SPARSIX_ERROR_NULL_OUTPUT);
    FAILS(sparsix_dna_encode("ACG T", 5, out.symbols), SPARSIX_ERROR_LETTER);
    FAILS(sparsix_dna_encode("A", SIZE_MAX, out.symbols), SPARSIX_ERROR_LENGTH_OVERFLOW);
    FAILS(sparsix_dna_reverse_complement(NULL, 1), SPARSIX_ERROR_NULL_OUTPUT);
    FAILS(sparsix_dna_reverse_complement(out.symbols, SIZE_MAX), SPARSIX_ERROR_LENGTH_OVERFLOW);
    OK(sparsix_dna_encode(NULL, 0, NULL));
    OK(sparsix_dna_reverse_complement(NULL, 0));
}

int main(void) {
    enter_scratch_folder();
    s = sample_new(N, 2);
    write_file("text", s.bytes, 10);
    memset(&out, 0x5a, sizeof out);
    memcpy(&untouched, &out, sizeof out);

    layouts(borrow);
    layouts(map);
    packed_sources();
    packed_texts();
    reads();
    ranges();
    places();
    dna();

    EQUAL(sparsix_text_symbol_bits(NULL) | sparsix_text_record_count(NULL) | sparsix_dna_sequence_count(NULL), 0);
    sparsix_dna_builder_free(NULL);
    sparsix_dna_free(NULL);
    sample_free(&s);
    return 0;
}
