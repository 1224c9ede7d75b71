// A libFuzzer target for the reader, which `scripts/fuzz reader` runs.
//
// Any bytes must give records or a message, and the same ones whether they arrive at once or a few at a time.
// The records, written out plainly, must then be read back unchanged.

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>

#include "decompress.hpp"
#include "reader.hpp"

namespace {

class Pieces : public Source {
public:
    Pieces(std::string_view bytes, std::size_t piece_size) : bytes_(bytes), piece_size_(piece_size) {}

    std::size_t read(char *out, std::size_t capacity) override {
        const std::size_t count = bytes_.copy(out, std::min(capacity, piece_size_));
        bytes_.remove_prefix(count);
        return count;
    }

private:
    std::string_view bytes_;
    std::size_t piece_size_;
};

struct Outcome {
    std::string fasta;
    std::optional<std::string> failure;
};

Outcome read_all(std::string_view bytes, std::size_t piece_size, Alphabet alphabet) {
    // A few compressed bytes can stand for gigabytes.
    constexpr std::size_t most_bytes = 1 << 20;
    constexpr std::size_t remembered_names = 4;
    SequenceReader reader(std::make_unique<Pieces>(bytes, piece_size), "file", alphabet, remembered_names,
                          [](const std::string &) {});
    try {
        Buffer fasta;
        for (Buffer name; reader.next_record(name); name.clear()) {
            fasta.append(">");
            fasta.append(name.view());
            fasta.append("\n");
            while (reader.read_letters(fasta) && fasta.size() <= most_bytes) {
            }
            if (fasta.size() > most_bytes) return {"", "too long"};
            fasta.append("\n");
        }
        return {std::string(fasta.view()), std::nullopt};
    } catch (const std::runtime_error &error) {
        return {"", error.what()};
    } catch (const std::bad_alloc &) {
        return {"", "out of memory"};
    }
}

void require(bool condition) {
    if (!condition) std::abort();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size) {
    const std::string_view bytes(reinterpret_cast<const char *>(data), size);
    Stream stream(std::make_unique<Pieces>(bytes, size));
    // A decoder that gets more bytes at once can notice a fault some lines sooner.
    const bool compare_failures = !is_compressed(stream);
    const Alphabet alphabets[] = {Alphabet::nucleotides, Alphabet::acgt, Alphabet::letters};
    const Alphabet alphabet = alphabets[size % std::size(alphabets)];
    const Outcome whole = read_all(bytes, size, alphabet);
    const Outcome cut = read_all(bytes, 1 + size % 5, alphabet);
    if (compare_failures) require(whole.failure == cut.failure);
    if (whole.failure || cut.failure) return 0;
    require(whole.fasta == cut.fasta);
    require(read_all(whole.fasta, whole.fasta.size(), alphabet).fasta == whole.fasta);
    return 0;
}
