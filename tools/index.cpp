#include "index.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string_view>
#include <utility>
#include <vector>

#include "foreign.hpp"
#include "replace.hpp"

namespace {

using Word = std::uint64_t;
static_assert(sizeof(std::size_t) == sizeof(Word) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
              "words are stored as they lie in memory");

constexpr Word current_version = 1;
constexpr Word packed_bits = 2;
constexpr Word plain_bits = 8;

struct Header {
    char magic[8];
    Word version;
    Word alphabets;
    Word letter_bits;
    Word length;
    Word record_count;
    Word range_count;
    Word name_bytes;
    Word matcher_bytes;
    Word tables_checksum;
    Word header_checksum;
};

/// CRC-64/NVME, as in the library's files.
Word checksum(std::string_view bytes) {
    static const std::array<Word, 256> table = [] {
        constexpr Word reflected_polynomial = 0x9a6c9329ac4bc9b5;
        std::array<Word, 256> entries{};
        for (Word byte = 0; byte < entries.size(); ++byte) {
            Word entry = byte;
            for (int bit = 0; bit < 8; ++bit) entry = entry >> 1 ^ (entry & 1 ? reflected_polynomial : 0);
            entries[byte] = entry;
        }
        return entries;
    }();
    Word sum = ~Word{0};
    for (const unsigned char byte : bytes) sum = sum >> 8 ^ table[(sum ^ byte) & 0xff];
    return ~sum;
}

template <class Value>
std::string_view bytes_of(const Value *values, std::size_t count) {
    return {reinterpret_cast<const char *>(values), count * sizeof(Value)};
}

Word checksum(const Header &header) {
    return checksum(bytes_of(&header, 1).substr(0, offsetof(Header, header_checksum)));
}

/// The zeros that follow a section of `size` bytes.
std::string_view padding(std::size_t size) {
    static constexpr char zeros[sizeof(Word)] = {};
    return {zeros, (sizeof(Word) - size % sizeof(Word)) % sizeof(Word)};
}

std::size_t letter_bytes(const Header &header) {
    return header.letter_bits == plain_bits ? header.length : header.length / 4 + (header.length % 4 != 0);
}

/// Where the text holds its letters. The DNA builder packs them from the low bits of the first byte on.
const char *letters_of(const Reference &reference) {
    const auto packed = reference.text.packed();
    return static_cast<const char *>(packed ? packed->bytes : reference.text.data());
}

std::string tables_of(const Reference &reference) {
    std::vector<std::size_t> starts;
    std::vector<std::size_t> ends;
    for (std::size_t range = 0; range < reference.text.record_count(); ++range) {
        const auto [start, end] = reference.text.record(range);
        starts.push_back(start);
        ends.push_back(end);
    }
    const Catalog &records = reference.records;
    std::string tables;
    for (const auto &words : {records.starts, records.name_starts, starts, ends}) {
        tables += bytes_of(words.data(), words.size());
    }
    return tables.append(records.names.view()).append(padding(records.names.size()));
}

constexpr char truncated[] = "the index is truncated";
constexpr char damaged[] = "the index is damaged";

void require(bool condition, const char *fault) {
    if (!condition) throw InputError(fault);
}

/// Hands out the sections of a file in turn.
class Sections {
public:
    explicit Sections(std::string_view bytes) : rest_(bytes) {}

    const char *position() const { return rest_.data(); }
    bool at_end() const { return rest_.empty(); }

    std::string_view bytes(std::size_t size) {
        require(size <= rest_.size() && padding(size).size() <= rest_.size() - size, truncated);
        const std::string_view section = rest_.substr(0, size);
        rest_.remove_prefix(size + padding(size).size());
        return section;
    }

    std::vector<std::size_t> words(std::size_t count) {
        require(count <= rest_.size() / sizeof(Word), truncated);
        const auto *first = reinterpret_cast<const std::size_t *>(bytes(count * sizeof(Word)).data());
        return {first, first + count};
    }

private:
    std::string_view rest_;
};

Header read_header(Sections &sections) {
    Header header;
    // A later version can have another header, so its number is read first.
    constexpr std::size_t common_size = offsetof(Header, alphabets);
    std::memcpy(&header, Sections(sections).bytes(common_size).data(), common_size);
    if (header.version > current_version) {
        throw InputError("the index has format " + std::to_string(header.version) +
                         ", which needs a newer sparsix-mems");
    }
    std::memcpy(&header, sections.bytes(sizeof header).data(), sizeof header);
    require(header.version == current_version && header.header_checksum == checksum(header), damaged);
    require(header.letter_bits == packed_bits || header.letter_bits == plain_bits, damaged);
    return header;
}

bool ascends_to(const std::vector<std::size_t> &starts, std::size_t end) {
    return !starts.empty() && starts.front() == 0 && std::is_sorted(starts.begin(), starts.end()) &&
           starts.back() == end;
}

Index parse_index(const Mapping &file, bool verify) {
    Sections sections({file.data.get(), file.size});
    const Header header = read_header(sections);
    Catalog records;

    const char *tables = sections.position();
    records.starts = sections.words(header.record_count + 1);
    records.name_starts = sections.words(header.record_count + 1);
    const std::vector<std::size_t> range_starts = sections.words(header.range_count);
    const std::vector<std::size_t> range_ends = sections.words(header.range_count);
    records.names.append(sections.bytes(header.name_bytes));
    const auto table_bytes = static_cast<std::size_t>(sections.position() - tables);
    const std::string_view letters = sections.bytes(letter_bytes(header));
    const std::string_view stored_matcher = sections.bytes(header.matcher_bytes);
    require(sections.at_end() && checksum({tables, table_bytes}) == header.tables_checksum, damaged);
    require(ascends_to(records.starts, header.length) && ascends_to(records.name_starts, header.name_bytes),
            damaged);

    const sparsix::Packing packing{0, header.length, packed_bits, sparsix::BitOrder::low_first};
    const sparsix::Text whole = header.letter_bits == plain_bits
                                    ? sparsix::Text::borrow(letters)
                                    : sparsix::Text::borrow_packed(letters, packing);
    Reference reference{std::move(records), static_cast<unsigned>(header.alphabets), file.data,
                        whole.with_records(range_starts, range_ends)};
    sparsix::Options options;
    options.verify = verify;
    sparsix::Matcher matcher = sparsix::Matcher::load_from_buffer(reference.text, stored_matcher, options);
    return {std::move(reference), std::move(matcher)};
}

}  // namespace

void save_index(const Index &index, const std::string &path) {
    const Reference &reference = index.reference;
    Buffer matcher;
    const std::size_t matcher_bytes = index.matcher.saved_size();
    char *start = matcher.room(matcher_bytes);
    matcher.keep(start + index.matcher.save_to_buffer(start, matcher_bytes));
    const std::string tables = tables_of(reference);

    Header header{};
    index_magic.copy(header.magic, sizeof header.magic);
    header.version = current_version;
    header.alphabets = reference.alphabets;
    header.letter_bits = reference.is_packed() ? packed_bits : plain_bits;
    header.length = reference.records.total_length();
    header.record_count = reference.records.size();
    header.range_count = reference.text.record_count();
    header.name_bytes = reference.records.names.size();
    header.matcher_bytes = matcher_bytes;
    header.tables_checksum = checksum(tables);
    header.header_checksum = checksum(header);

    const std::string_view letters(letters_of(reference), letter_bytes(header));
    replace_file(path, {bytes_of(&header, 1), tables, letters, padding(letters.size()), matcher.view(),
                        padding(matcher_bytes)});
}

Index load_index(const Mapping &file, const std::string &name, bool verify) try {
    return parse_index(file, verify);
} catch (const InputError &error) {
    throw std::runtime_error(name + ": " + error.what());
} catch (const sparsix::Error &error) {
    if (error.status() == SPARSIX_ERROR_OUT_OF_MEMORY) throw;
    const bool newer = error.status() == SPARSIX_ERROR_NEWER_VERSION;
    throw std::runtime_error(name + ": " + (newer ? "the index needs a newer sparsix-mems" : damaged));
}
