// Packed texts, records and DNA.

#include <fstream>

#include "check.hpp"

using namespace sparsix;

namespace {

using Bytes = std::vector<std::uint8_t>;

Bytes pack(const Bytes &symbols, Packing packing) {
    const size_t per_byte = 8 / packing.bits;
    Bytes bytes((packing.first + symbols.size() + per_byte - 1) / per_byte);
    for (size_t k = 0; k < symbols.size(); ++k) {
        const size_t at = packing.first + k;
        const size_t slot = packing.order == BitOrder::low_first ? at % per_byte : per_byte - 1 - at % per_byte;
        bytes[at / per_byte] |= static_cast<std::uint8_t>(symbols[k] << (slot * packing.bits));
    }
    return bytes;
}

void check_packed(Packing packing) {
    Bytes symbols = repetitive<std::uint8_t>(packing.length, 1);
    for (std::uint8_t &symbol : symbols) symbol &= static_cast<std::uint8_t>((1 << packing.bits) - 1);
    const Bytes bytes = pack(symbols, packing);
    const Text text = Text::borrow_packed(bytes, packing);
    CHECK(text.size() == symbols.size() && text.symbol_bits() == packing.bits && text.symbol_size() == 1);
    CHECK(text.data() == nullptr && text.read(7, 100) == part(symbols, 7, 100));
    const Sst tree = Sst::build_strided(text, 3);
    const Sst plain_tree = Sst::build_strided(Text::borrow(symbols), 3);
    CHECK(collect(tree.suffixes()) == collect(plain_tree.suffixes()));
    CHECK_FAILS(TRUNCATED, Text::borrow_packed({bytes.data(), bytes.size() - 1}, packing));

    const Packed packed = text.packed().value();
    const auto *start = static_cast<const std::uint8_t *>(packed.bytes);
    CHECK(start == bytes.data() + packing.first * packing.bits / 8);
    const size_t size = static_cast<size_t>(bytes.data() + bytes.size() - start);
    CHECK(Text::borrow_packed({start, size}, packed.packing).read(0, symbols.size()) == symbols);

    std::ofstream(scratch_path(), std::ios::binary) << "head" << std::string(bytes.begin(), bytes.end());
    CHECK(Text::map_packed(scratch_path(), 4, packing).read(0, symbols.size()) == symbols);
    CHECK_FAILS(TRUNCATED, Text::map_packed(scratch_path(), 5, packing));
}

bool is(Interval found, size_t start, size_t end) { return found.start == start && found.end == end; }

bool is(Locus found, size_t sequence, size_t offset, Strand strand) {
    return found.sequence == sequence && found.offset == offset && found.strand == strand;
}

}  // namespace

TEST(packed_texts_hold_the_same_symbols) {
    for (const size_t bits : {2, 4}) {
        for (const BitOrder order : {BitOrder::low_first, BitOrder::high_first}) {
            for (const size_t first : {0, 1, 7}) check_packed({first, 300, bits, order});
        }
    }
}

TEST(packed_texts_are_checked) {
    const std::vector<std::uint64_t> words = {0x1B};
    CHECK(Text::borrow_packed(words, {0, 32, 2, BitOrder::low_first}).read(0, 5) == Bytes{3, 2, 1, 0, 0});
    CHECK_FAILS(TRUNCATED, Text::borrow_packed(words, {1, 32, 2, BitOrder::low_first}));
    CHECK_FAILS(SYMBOL_BITS, Text::borrow_packed(words, {0, 1, 0, BitOrder::low_first}));
    CHECK_FAILS(CHOICE, Text::borrow_packed(words, {0, 1, 2, BitOrder{2}}));
    CHECK_FAILS(LENGTH_OVERFLOW, Text::borrow_packed(words, {SIZE_MAX, 2, 2, BitOrder::low_first}));
    CHECK(!Text::borrow("plain").packed() && Text::borrow(u"plain").symbol_bits() == 16);
}

TEST(reads_have_the_symbol_size_of_the_text) {
    const Text text = Text::borrow(u"banana");
    std::u16string out = u"....";
    text.read(1, 3, out.data());
    CHECK(out == u"ana." && text.read<std::uint16_t>(5, 1) == std::vector<std::uint16_t>{'a'});
    CHECK_FAILS(SYMBOL_SIZE, text.read(0, 1));
    CHECK_FAILS(POSITION, text.read<char16_t>(5, 2));
    CHECK_FAILS(POSITION, text.read<char16_t>(0, SIZE_MAX));
}

TEST(records_end_comparisons) {
    const Text text = Text::copy("\xff" "abab\xff\xff" "abab\xff" "a").split('\xff');
    CHECK(text.record_count() == 3 && is(text.record(1), 7, 11) && !text.locate(5));
    const Location location = text.locate(9).value();
    CHECK(location.record == 1 && location.offset == 2 && text.position(location) == 9);
    CHECK(Lce::build(text).query(1, 7) == 4);
    CHECK_FAILS(RANGE, text.record(3));
    CHECK_FAILS(POSITION, text.locate(13));
    CHECK_FAILS(POSITION, text.position({1, 5}));

    const Text ranged = text.with_records({1, 3, 7}, {3, 5, 13});
    CHECK(ranged.record_count() == 3 && is(ranged.record(2), 7, 13) && Lce::build(ranged).query(1, 7) == 2);
    CHECK_FAILS(RANGE, text.with_records({1, 3, 7}, {3}));
    CHECK_FAILS(RECORD_OVERLAP, text.with_records({1, 3, 7}, {4, 5, 13}));
}

TEST(dna_leads_back_to_its_sequences) {
    DnaBuilder builder;
    builder.append("ACg").append("Nu").begin().begin().append("GGA");
    CHECK_FAILS(LETTER, builder.append("AC\n"));
    CHECK(builder.finish().text().size() == 8);

    const Dna dna = builder.finish(true);
    CHECK(dna.sequence_count() == 3 && is(dna.sequence(1), 5, 5) && is(dna.sequence(2), 5, 8));
    CHECK(dna.text().record_count() == 6 && dna.text().read(5, 7) == Dna::encode("GGATCCA"));
    CHECK(is(dna.locate(4), 0, 4, Strand::forward) && is(dna.locate(8, 2), 2, 1, Strand::reverse));
    CHECK_FAILS(RANGE, dna.locate(4, 2));

    const DnaBuilder taken = std::move(builder);
    CHECK_FAILS(NULL_HANDLE, builder.begin());
}

TEST(queries_are_encoded_like_the_text) {
    Bytes codes = Dna::encode("AcgNU");
    CHECK(codes == Bytes{0, 1, 2, Dna::no_base, 3});
    Dna::reverse_complement(codes);
    CHECK(codes == Dna::encode("ANCGT"));
    CHECK_FAILS(LETTER, Dna::encode("A C"));
}
