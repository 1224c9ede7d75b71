#include "reference.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <string_view>
#include <utility>

#include "console.hpp"
#include "reader.hpp"

namespace {

void show_progress(std::size_t before, std::size_t after) {
    constexpr std::size_t letters_between_reports = 1 << 20;
    if (before / letters_between_reports == after / letters_between_reports) return;
    set_activity("reading the reference, " + in_bases(after));
}

/// Reads the next part of a record. Returns true while there may be more.
bool read_part(SequenceReader &reader, Buffer &letters) {
    const std::size_t before = reader.composition().total;
    const bool more = reader.read_letters(letters);
    show_progress(before, reader.composition().total);
    return more;
}

unsigned equivalent_alphabets(Alphabet alphabet, const Composition &composition) {
    const unsigned of_bases = bit_of(Alphabet::nucleotides) | bit_of(Alphabet::acgt);
    if (composition.others() == 0) return of_bases | bit_of(Alphabet::letters);
    const bool only_unmatched_codes = composition.others() == composition.count("ryswkmbdhvnx-.*");
    return alphabet != Alphabet::letters && only_unmatched_codes ? of_bases : bit_of(alphabet);
}

Reference read_bases(SequenceReader &reader, Alphabet alphabet) {
    Catalog records;
    sparsix::DnaBuilder builder;
    Buffer part;
    while (reader.next_record(records.names)) {
        builder.begin();
        for (bool more = true; more; part.clear()) {
            more = read_part(reader, part);
            builder.append(part.view());
        }
        records.end_record(reader.composition().total);
    }
    return {std::move(records), equivalent_alphabets(alphabet, reader.composition()), nullptr,
            builder.finish().text()};
}

Reference read_any_letters(SequenceReader &reader) {
    Catalog records;
    const auto letters = std::make_shared<Buffer>();
    while (reader.next_record(records.names)) {
        while (read_part(reader, *letters)) {
        }
        records.end_record(letters->size());
    }
    const unsigned alphabets = equivalent_alphabets(Alphabet::letters, reader.composition());
    if (reader.composition().others() == 0) {
        sparsix::DnaBuilder builder;
        for (std::size_t record = 0; record < records.size(); ++record) {
            builder.begin().append(letters->view().substr(records.starts[record], records.length(record)));
        }
        return {std::move(records), alphabets, nullptr, builder.finish().text()};
    }
    const sparsix::Positions starts(records.starts.data(), records.size());
    const sparsix::Positions ends(records.starts.data() + 1, records.size());
    sparsix::Text text = sparsix::Text::borrow(letters->view()).with_records(starts, ends);
    return {std::move(records), alphabets, letters, std::move(text)};
}

std::uint8_t *as_codes(char *symbols) { return reinterpret_cast<std::uint8_t *>(symbols); }

}  // namespace

void Reference::encode(Alphabet alphabet, char *letters, std::size_t length) const {
    if (!is_packed()) return;
    if (alphabet == Alphabet::letters) {
        // The library would read U as T, and refuse punctuation.
        std::transform(letters, letters + length, letters, [](char letter) {
            return letter == 'u' || letter < 'a' || letter > 'z' ? 'n' : letter;
        });
    }
    sparsix::Dna::encode({letters, length}, as_codes(letters));
}

void Reference::reverse_complement(char *symbols, std::size_t length) const {
    if (is_packed()) {
        sparsix::Dna::reverse_complement(as_codes(symbols), length);
    } else {
        reverse_complement_letters(symbols, length);
    }
}

void Reference::append_letters(std::size_t position, std::size_t length, Buffer &out) const {
    char *letters = out.room(length);
    text.read(position, length, letters);
    if (is_packed())
        std::transform(letters, letters + length, letters, [](unsigned char code) { return "acgt"[code]; });
    out.keep(letters + length);
}

Reference read_reference(std::unique_ptr<InputFile> file, const std::string &name, Alphabet alphabet) {
    set_activity("reading the reference");
    constexpr std::size_t all_names = std::numeric_limits<std::size_t>::max();
    SequenceReader reader(std::move(file), name, alphabet, all_names, warn);
    return alphabet == Alphabet::letters ? read_any_letters(reader) : read_bases(reader, alphabet);
}

sparsix::Matcher build_matcher(const Reference &reference, std::size_t min_length, std::size_t threads) {
    set_activity("indexing the reference");
    sparsix::Options options;
    options.threads = threads;
    options.progress = [](sparsix::Stage stage, double fraction) {
        set_activity(std::string("indexing the reference: ") + sparsix::name(stage) + ", " +
                     std::to_string(static_cast<int>(100 * fraction)) + "%");
        return true;
    };
    return sparsix::Matcher::build(reference.text, min_length, options);
}
