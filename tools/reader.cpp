#include "reader.hpp"

#include <algorithm>
#include <cctype>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <stdexcept>
#include <utility>

#include "decompress.hpp"
#include "foreign.hpp"
#include "unicode.hpp"

namespace {

using namespace std::string_view_literals;

/// `read_letters` returns once it has appended this many.
constexpr std::size_t part_size = 1 << 16;

/// White space outside ASCII: the byte-order mark, which joined files also have in the middle, and the
/// no-break and zero-width spaces of text that was copied from a web page.
constexpr std::string_view wide_blanks[] = {"\xef\xbb\xbf", "\xc2\xa0", "\xe2\x80\x8b"};

bool is_blank(int byte) { return byte == ' ' || byte == '\t' || byte == '\v' || byte == '\f'; }
bool is_line_end(int byte) { return byte == '\n' || byte == '\r'; }
bool is_digit(int byte) { return byte >= '0' && byte <= '9'; }
bool is_visible(int byte) { return byte >= '!' && byte <= '~'; }
bool starts_header(int byte) { return byte == '>' || byte == '@'; }
bool starts_comment(int byte) { return byte == ';' || byte == '#'; }

std::string describe(int byte) {
    char text[16];
    std::snprintf(text, sizeof text, is_visible(byte) ? "'%c'" : "byte 0x%02X", byte);
    return text;
}

/// Whether a line above the first header is more likely a sequence that lost its header than a title.
bool looks_like_sequence(std::string_view line) {
    constexpr std::size_t fewest_bases = 4;
    constexpr std::size_t longest_word = 40;
    const auto count = [&](auto test) {
        return static_cast<std::size_t>(std::count_if(line.begin(), line.end(), test));
    };
    const std::size_t bases = count([](char byte) { return "ACGTUNacgtun"sv.find(byte) != ""sv.npos; });
    const std::size_t layout = count([](char byte) { return is_blank(byte) || is_digit(byte); });
    const std::size_t letters = count([](unsigned char byte) { return std::isalpha(byte); });
    return (bases >= fewest_bases && bases + layout == line.size()) ||
           (letters > longest_word && letters == line.size());
}

/// Sixteen bytes, which GCC and Clang map to the vectors of any processor.
using Vector = signed char __attribute__((vector_size(Stream::padding)));

/// Hands `in` to `test` a vector at a time, and returns the number of bytes before the first that fails it.
/// The zero after a stream's bytes must fail it.
template <class Test>
std::size_t count_while(const char *in, Test test) {
    for (std::size_t count = 0;; count += sizeof(Vector)) {
        Vector bytes;
        std::memcpy(&bytes, in + count, sizeof bytes);
        const Vector failed = ~test(bytes, count);
        std::uint64_t halves[2];
        std::memcpy(halves, &failed, sizeof halves);
        if ((halves[0] | halves[1]) == 0) continue;
        const int bit = halves[0] ? __builtin_ctzll(halves[0]) : 64 + __builtin_ctzll(halves[1]);
        return count + static_cast<std::size_t>(bit / 8);
    }
}

/// Copies a run of A, C, G and T in lower case, and returns its length. It can write a vector more than that.
std::size_t copy_bases(const char *in, char *out) {
    return count_while(in, [out](Vector bytes, std::size_t offset) -> Vector {
        const Vector lower = bytes | ('a' - 'A');
        std::memcpy(out + offset, &lower, sizeof lower);
        return (lower == 'a') | (lower == 'c') | (lower == 'g') | (lower == 't');
    });
}

std::size_t count_visible(const char *in) {
    return count_while(in,
                       [](Vector bytes, std::size_t) -> Vector { return (bytes >= '!') & (bytes <= '~'); });
}

/// The number of bytes before a line's end or a zero.
std::size_t count_in_line(const char *in) {
    return count_while(in, [](Vector bytes, std::size_t) -> Vector {
        return (bytes != '\n') & (bytes != '\r') & (bytes != 0);
    });
}

}  // namespace

SequenceReader::SequenceReader(std::unique_ptr<Source> source, std::string file_name, Alphabet alphabet,
                               std::size_t remembered_names, Warn warn)
    : in_(std::move(source)),
      file_name_(std::move(file_name)),
      alphabet_(alphabet),
      translation_(translation(alphabet)),
      names_(remembered_names),
      warn_(std::move(warn)) {}

/// Runs `action`, and adds the file and the line to its failure.
template <class Action>
auto SequenceReader::with_place(Action action) {
    try {
        return action();
    } catch (const InputError &error) {
        const std::optional<std::string> fault = compressed_ ? in_.later_failure() : std::nullopt;
        throw std::runtime_error(place() + fault.value_or(error.what()));
    }
}

bool SequenceReader::next_record(Buffer &name) {
    return with_place([&] {
        if (!std::exchange(opened_, true)) open();
        if (find_header()) {
            read_header(name);
            return true;
        }
        for (const std::string &doubt : composition_.doubts(alphabet_)) warn_(file_name_ + ": " + doubt);
        return false;
    });
}

bool SequenceReader::read_letters(Buffer &letters) {
    return with_place([&] {
        const std::size_t enough = letters.size() + part_size;
        while (letters.size() < enough) {
            copy_letters(letters);
            const int byte = peek();
            if (byte != end_of_file && translation_[static_cast<std::size_t>(byte)]) continue;
            if (!pass_non_letter()) {
                end_record();
                return false;
            }
        }
        return true;
    });
}

void SequenceReader::open() {
    // A download is sometimes compressed once more on its way.
    constexpr int most_layers = 4;
    int layers = 0;
    for (; is_compressed(in_); ++layers) {
        if (layers == most_layers) throw InputError("too many layers of compression");
        in_ = decompress(std::move(in_),
                         [this](const std::string &cause) { warn_(file_name_ + ": " + cause); });
    }
    if (const char *advice = foreign_format(in_)) throw InputError(advice);
    in_ = to_utf8(std::move(in_));
    compressed_ = layers > 0;
    skip_title();
}

void SequenceReader::skip_title() {
    for (std::size_t size = 0; size <= longest_header;) {
        skip_blanks();
        const int first = peek();
        if (starts_header(first)) return;
        if (first == end_of_file) throw InputError("no record: no line starts with '>' or '@'");
        const std::string_view line = rest_of_line("a line above the first header");
        if (looks_like_sequence(line))
            throw InputError("a sequence without a header; put a line '>NAME' above it");
        size += line.size() + 1;
        skip_line_end();
    }
    throw InputError("no header in the first " + std::to_string(longest_header) + " bytes");
}

/// Returns false at the end of the file.
bool SequenceReader::find_header() {
    for (;;) {
        skip_blanks();
        const int byte = peek();
        if (starts_header(byte) || byte == end_of_file) return byte != end_of_file;
        if (starts_comment(byte)) {
            rest_of_line("a comment");
        } else if (!skip_line_end()) {
            throw InputError(describe(byte) + " after a FASTQ record, where a header must start with '@'");
        }
    }
}

void SequenceReader::read_header(Buffer &name) {
    in_fastq_ = peek() == '@';
    in_.skip(1);
    std::string_view header = rest_of_line("a header");
    while (!header.empty() && is_blank(header.front())) header.remove_prefix(1);
    const auto length = std::find_if(header.begin(), header.end(), is_blank) - header.begin();
    header = header.substr(0, static_cast<std::size_t>(length));
    name.append(header);
    if (const std::optional<std::string> warning = names_.check(header)) warn_(place() + *warning);
    while (skip_line_end() || skip_blanks()) {
    }
    // GenBank has this line above a sequence.
    if (peek() == 'O') skip_word("ORIGIN");
    line_ = Line::nothing;
    record_length_ = 0;
}

/// The fast path: takes letters and line feeds for as long as the stream has them at hand.
void SequenceReader::copy_letters(Buffer &letters) {
    const std::string_view bytes = in_.peek();
    char *const first_out = letters.room(bytes.size() + sizeof(Vector));
    char *out = first_out;
    const char *in = bytes.data();
    const char *line_start = in;
    std::size_t line_feeds = 0;
    for (;;) {
        const std::size_t bases = copy_bases(in, out);
        in += bases;
        out += bases;
        for (; const char letter = translation_[static_cast<unsigned char>(*in)]; ++in) {
            ++composition_.counts[static_cast<unsigned char>(*in)];
            *out++ = letter;
        }
        if (*in != '\n') break;
        line_start = ++in;
        ++line_feeds;
    }
    line_number_ += line_feeds;
    if (line_feeds > 0) line_ = Line::nothing;
    if (in != line_start) line_ = Line::letters;
    in_.skip(static_cast<std::size_t>(in - bytes.data()));
    letters.keep(out);
    record_length_ += static_cast<std::size_t>(out - first_out);
    composition_.total += static_cast<std::size_t>(out - first_out);
}

/// Passes something in a sequence that is not a letter. Returns false if it ends the sequence.
bool SequenceReader::pass_non_letter() {
    const int byte = peek();
    const bool starts_line = line_ == Line::nothing;
    if (byte == end_of_file) return false;
    if (starts_line && (starts_header(byte) || (in_fastq_ && byte == '+'))) return false;
    // mummer starts a record at any '>'.
    if (byte == '>' && alphabet_ != Alphabet::nucleotides) return false;

    if (skip_line_end()) {
        line_ = Line::nothing;
    } else if (skip_blanks()) {
        if (is_digit(peek())) skip_number();
    } else if (is_digit(byte) && starts_line) {
        skip_number();
    } else if (byte == ';' || (starts_line && starts_comment(byte))) {
        rest_of_line("a comment");
    } else if (!starts_line || !skip_word("//")) {  // GenBank and EMBL have this line below a sequence.
        refuse_letter(byte);
    }
    return true;
}

/// A line can have a number before its letters, as in GenBank, and one after them, as in EMBL.
void SequenceReader::skip_number() {
    const int first = peek();
    if (line_ == Line::number) refuse_letter(first);
    while (is_digit(peek())) in_.skip(1);
    if (line_ == Line::nothing) {
        line_ = Line::number;
        return;
    }
    skip_blanks();
    if (peek() != end_of_file && !is_line_end(peek())) refuse_letter(first);
}

void SequenceReader::end_record() {
    if (!in_fastq_) return;
    if (peek() == end_of_file) throw InputError("truncated FASTQ record: it has no '+' line");
    if (peek() != '+') throw InputError("the FASTQ record above has no '+' line");
    in_.skip(1);
    rest_of_line("a header");
    skip_qualities();
}

/// A line of qualities can start with any character, so only their number tells where they end.
void SequenceReader::skip_qualities() {
    const auto mismatch = [&](const char *problem, std::size_t count) {
        return InputError(problem + std::to_string(count) + " qualities for " +
                          std::to_string(record_length_) + " letters");
    };
    for (std::size_t count = 0; count < record_length_;) {
        if (!skip_line_end()) throw mismatch("truncated FASTQ record: ", count);
        skip_blanks();
        const std::size_t above = count;
        const bool may_be_header = above > 0 && peek() == '@';
        while (const std::size_t run = count_visible(in_.peek().data())) {
            in_.skip(run);
            count += run;
        }
        skip_blanks();
        const bool line_ends = peek() == end_of_file || is_line_end(peek());
        if (may_be_header && (count > record_length_ || !line_ends)) {
            throw mismatch("the FASTQ record above has ", above);
        }
        if (!line_ends)
            throw InputError(describe(is_visible(peek()) ? ' ' : peek()) + " among the qualities");
        if (count > record_length_) throw mismatch("the FASTQ record has ", count);
    }
}

void SequenceReader::refuse_letter(int byte) const {
    if (byte == '>') throw InputError("'>' inside a sequence line; a header must start its own line");
    if (byte == '+' && line_ == Line::nothing) {
        throw InputError("'+' in a FASTA record; the header of a FASTQ record starts with '@'");
    }
    if (is_digit(byte)) {
        throw InputError(describe(byte) +
                         " inside a sequence; a number can only start a line, or end it after a space");
    }
    if (std::isalpha(byte)) {
        throw InputError(describe(byte) + " is not a nucleotide code; for proteins use --mummer without -n");
    }
    throw InputError(describe(byte) + " cannot be part of a sequence");
}

int SequenceReader::peek() {
    const std::string_view bytes = in_.peek();
    return bytes.empty() ? end_of_file : static_cast<unsigned char>(bytes[0]);
}

/// Returns whether there were any.
bool SequenceReader::skip_blanks() {
    for (bool skipped = false;; skipped = true) {
        const int byte = peek();
        std::size_t size = is_blank(byte) ? 1 : 0;
        if (byte > '~') {
            for (const std::string_view blank : wide_blanks)
                size += in_.starts_with(blank) ? blank.size() : 0;
        }
        if (size == 0) return skipped;
        in_.skip(size);
    }
}

/// Passes one LF, CRLF or CR, and returns whether there was one.
bool SequenceReader::skip_line_end() {
    const int byte = peek();
    if (!is_line_end(byte)) return false;
    in_.skip(1);
    ++line_number_;
    if (byte == '\r' && peek() == '\n') in_.skip(1);
    return true;
}

/// Passes `word` if white space or the file's end follows it, and returns whether it did.
bool SequenceReader::skip_word(std::string_view word) {
    const std::string_view bytes = in_.peek(word.size() + 1);
    // If the file ends after `word`, the stream's zero follows.
    if (bytes.substr(0, word.size()) != word || is_visible(bytes.data()[word.size()])) return false;
    in_.skip(word.size());
    return true;
}

/// Passes and returns the bytes before the line's end. They are valid until the stream is used again.
std::string_view SequenceReader::rest_of_line(const char *what) {
    long_line_.clear();
    for (;;) {
        const std::string_view bytes = in_.peek();
        const std::string_view part = bytes.substr(0, count_in_line(bytes.data()));
        in_.skip(part.size());
        if (long_line_.size() + part.size() > longest_header) {
            throw InputError(std::string(what) + " is longer than " + std::to_string(longest_header) +
                             " bytes");
        }
        const bool stopped = part.size() < bytes.size();
        if (stopped && bytes[part.size()] == 0)
            throw InputError(describe(0) + " in " + what + "; this is not text");
        if (stopped && long_line_.empty()) return part;
        long_line_ += part;
        if (stopped || bytes.empty()) return long_line_;
    }
}

std::string SequenceReader::place() const { return file_name_ + ":" + std::to_string(line_number_) + ": "; }
