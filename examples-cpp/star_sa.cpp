// Reads the `Genome` file of a STAR index, and writes its `SA` file from a stream of sorted suffixes.
//
// STAR sorts the genome followed by its reverse complement. Here that text takes 4 bits a symbol, and the suffix
// array is never in memory: the process needs the size of `Genome`, the budget, and little else.

#include <sys/mman.h>

#include <algorithm>
#include <charconv>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <map>
#include <memory>
#include <sparsix.hpp>

namespace {

using std::size_t;
using std::uint64_t;
using std::uint8_t;

// `Genome` has a byte a symbol: 0 to 3 for the bases, 4 for N, and 5 between records.
constexpr uint8_t last_base = 3;
constexpr uint8_t separator = 5;

// An entry of `SA` is a position on its strand, and above that a bit for the reverse strand. STAR sizes positions for the
// genome and for the junctions that may be inserted later: by default a million, of 201 symbols each.
constexpr unsigned least_position_bits = 32;
constexpr size_t default_junction_room = 201'000'000;
// With that bit, and up to 7 of the entry before, an entry must fit in a word.
constexpr unsigned most_position_bits = 56;

/// The bytes that are read or written at a time.
constexpr size_t chunk_size = 1 << 18;

/// The text as a number, or 0 if it is none.
template <class Number = unsigned>
Number number(std::string_view text) {
    Number value = 0;
    const char *const end = text.data() + text.size();
    return std::from_chars(text.data(), end, value).ptr == end ? value : 0;
}

/// What `SA` depends on, beside the symbols of `Genome`.
struct Parameters {
    size_t position_bits = least_position_bits;
    size_t sparseness = 1;
    bool has_junctions = false;
};

/// Those in the `genomeParameters.txt` beside `Genome`, or else STAR's defaults.
Parameters read_parameters(const std::filesystem::path &genome_path) {
    const size_t length = std::filesystem::file_size(genome_path);
    const std::string path = genome_path.parent_path() / "genomeParameters.txt";
    Parameters parameters;
    if (!std::filesystem::exists(path)) {
        std::cerr << "sparsix-star-sa: warning: there is no " << path << ", so STAR's defaults are assumed\n";
        while ((length + default_junction_room) >> parameters.position_bits != 0) ++parameters.position_bits;
        return parameters;
    }
    std::ifstream file(path);
    if (!file) throw std::runtime_error("cannot read " + path);
    // The file starts with STAR's command line. Each later line has a name and its values.
    std::map<std::string, std::string> next_word;
    std::string last;
    for (std::string word; file >> word; last = word) next_word[last] = word;
    if (next_word.count("--genomeSuffixLengthMax") != 0) {
        throw std::runtime_error("cannot reproduce the order that --genomeSuffixLengthMax gives");
    }
    parameters = {number(next_word["GstrandBit"]), number(next_word["genomeSAsparseD"]),
                  number(next_word["sjdbOverhang"]) > 0};
    const size_t bits = parameters.position_bits;
    if (bits < least_position_bits || bits > most_position_bits || parameters.sparseness == 0) {
        throw std::runtime_error(path + " lacks a usable GstrandBit or genomeSAsparseD");
    }
    if (length >> bits != 0 || number<size_t>(next_word["genomeFileSizes"]) != length) {
        throw std::runtime_error(path + " is that of another genome");
    }
    return parameters;
}

uint8_t complement(uint8_t symbol) { return symbol <= last_base ? last_base - symbol : symbol; }

/// Zeroed bytes, in huge pages where Linux grants them. A sort reads its text at random, so with small pages much of
/// its time goes to misses of the TLB.
std::vector<uint8_t> huge_page_zeros(size_t size) {
    std::vector<uint8_t> bytes;
    bytes.reserve(size);
#ifdef MADV_HUGEPAGE
    constexpr size_t huge_page = 2 << 20;
    void *start = bytes.data();
    size_t room = size;
    if (std::align(huge_page, huge_page, start, room)) madvise(start, room, MADV_HUGEPAGE);
#endif
    bytes.resize(size);
    return bytes;
}

/// The genome and its reverse complement, at two symbols a byte with the first in the low bits.
std::vector<uint8_t> read_both_strands(const std::string &path) {
    const size_t length = std::filesystem::file_size(path);
    std::vector<uint8_t> packed = huge_page_zeros(length);
    std::vector<uint8_t> chunk(chunk_size);
    std::ifstream file(path, std::ios::binary);
    for (size_t done = 0; done < length; done += chunk_size) {
        const size_t size = std::min(chunk_size, length - done);
        uint8_t *const symbols = chunk.data();
        if (!file.read(reinterpret_cast<char *>(symbols), size)) throw std::runtime_error("cannot read " + path);
        if (*std::max_element(symbols, symbols + size) > separator) {
            throw std::runtime_error(path + " is not the Genome file of a STAR index");
        }
        // With an odd length, the two strands meet inside a byte.
        if (size % 2 != 0) symbols[size] = complement(symbols[size - 1]);
        uint8_t *forward = packed.data() + done / 2;
        uint8_t *reverse = packed.data() + length - done / 2;
        for (size_t at = 0; at < size; at += 2) {
            *forward++ = symbols[at] | symbols[at + 1] << 4;
            *--reverse = complement(symbols[at + 1]) | complement(symbols[at]) << 4;
        }
    }
    return packed;
}

/// Writes entries side by side, low bits first.
class EntryWriter {
public:
    EntryWriter(const std::string &path, size_t entry_bits)
        : path_(path), file_(path, std::ios::binary), entry_bits_(entry_bits) {
        require_good();
    }

    void add(uint64_t entry) {
        if (bits_ >= 8 * chunk_size) flush();
        // The word starts with the bits of the entry before that lie in the same byte.
        last_word_ = bits_ / 8;
        const uint64_t word = buffer_[last_word_] | entry << bits_ % 8;
        std::memcpy(&buffer_[last_word_], &word, sizeof word);
        bits_ += entry_bits_;
    }

    /// STAR reads each entry as a whole word, so the file ends with the word of the last one.
    void finish() {
        write(last_word_ + sizeof(uint64_t));
        file_.close();
        require_good();
    }

private:
    /// Writes the full bytes, and moves the one after them to the front.
    void flush() {
        write(bits_ / 8);
        buffer_[0] = buffer_[bits_ / 8];
        bits_ %= 8;
    }
    void write(size_t size) {
        file_.write(reinterpret_cast<const char *>(buffer_.data()), size);
        require_good();
    }
    void require_good() const {
        if (!file_) throw std::runtime_error("cannot write " + path_);
    }

    std::string path_;
    std::ofstream file_;
    size_t entry_bits_;
    std::vector<uint8_t> buffer_ = std::vector<uint8_t>(chunk_size + sizeof(uint64_t));
    size_t bits_ = 0;
    size_t last_word_ = 0;
};

/// A `sparseness` of 0 stands for that of the index.
void write_suffix_array(const std::string &genome_path, const std::string &sa_path, size_t sparseness, size_t budget,
                        const sparsix::Options &options) {
    const Parameters parameters = read_parameters(genome_path);
    if (sparseness == 0) sparseness = parameters.sparseness;
    // STAR inserts every suffix of a junction, whatever the sparseness.
    if (parameters.has_junctions && sparseness > 1) {
        throw std::runtime_error("cannot reproduce an index with splice junctions at a sparseness above 1");
    }
    const std::vector<uint8_t> packed = read_both_strands(genome_path);
    const size_t strand_length = packed.size();
    const size_t length = 2 * strand_length;
    const auto text = sparsix::Text::borrow_packed(packed, {0, length, 4, sparsix::BitOrder::low_first});

    // STAR counts its positions from the text's end, and indexes only those of bases.
    auto selection = sparsix::Selection::strided(text.split(separator), (length - 1) % sparseness, sparseness);
    selection.keep_symbols(0, last_base);

    const auto flags = sparsix::SortFlags::end_last;
    if (const size_t least = selection.least_budget(flags, options); budget < least) {
        throw std::runtime_error("the budget must be at least " + std::to_string((least - 1) / 1'000'000 + 1) + " MB");
    }
    const uint64_t reverse_strand = uint64_t{1} << parameters.position_bits;
    EntryWriter writer(sa_path, parameters.position_bits + 1);
    const auto write_piece = [&](sparsix::Piece piece) {
        for (size_t k = 0; k < piece.count; ++k) {
            const size_t position = piece.suffixes[k];
            writer.add(position < strand_length ? position : position - strand_length + reverse_strand);
        }
    };
    selection.stream(budget, write_piece, flags, options);
    writer.finish();
}

}  // namespace

int main(int argc, char **argv) {
    const size_t sparseness = argc > 3 ? number(argv[3]) : 0;
    const size_t megabytes = argc > 4 ? number(argv[4]) : 1000;
    sparsix::Options options;
    options.threads = argc > 5 ? number(argv[5]) : 1;
    if (argc < 3 || argc > 6 || (argc > 3 && sparseness == 0) || megabytes == 0 || options.threads == 0) {
        std::cerr << "usage: sparsix-star-sa GENOME SA [SPARSENESS [BUDGET_MB [THREADS]]]\n"
                     "The numbers are positive, and default to the index's sparseness, 1000 and 1.\n";
        return 2;
    }
    try {
        write_suffix_array(argv[1], argv[2], sparseness, megabytes * 1'000'000, options);
    } catch (const std::exception &error) {
        std::cerr << "sparsix-star-sa: " << error.what() << '\n';
        return 1;
    }
    return 0;
}
