#include "fasta.hpp"

#include <cstdio>
#include <stdexcept>
#include <string_view>
#include <utility>

namespace {

using namespace std::string_view_literals;

constexpr unsigned buffer_size = 1 << 16;

constexpr std::pair<std::string_view, const char *> other_formats[] = {
    {"@", "this is FASTQ or SAM; convert it to FASTA"},
    {"\xff\xfe", "this is UTF-16 or UTF-32; save it as UTF-8"},
    {"\xfe\xff", "this is UTF-16 or UTF-32; save it as UTF-8"},
    {"\0\0\xfe\xff"sv, "this is UTF-16 or UTF-32; save it as UTF-8"},
    {"BZh", "this is bzip2; decompress it first"},
    {"\xfd\x37zXZ", "this is xz; decompress it first"},
    {"\x28\xb5\x2f\xfd", "this is Zstandard; decompress it first"},
    {"PK\3\4", "this is a zip archive; extract it first"},
};

bool is_blank(int byte) {
    return byte == ' ' || byte == '\t' || byte == '\r' || byte == '\v' || byte == '\f';
}

std::string describe(int byte) {
    char text[16];
    std::snprintf(text, sizeof text, byte > ' ' && byte <= '~' ? "'%c'" : "byte 0x%02X", byte);
    return text;
}

}  // namespace

FastaReader::FastaReader(const std::string &path, char ambiguous) try
    : path_(path), input_(path), buffer_(buffer_size + 1), next_(buffer_.data()), end_(next_) {
    for (const char code : "ACGTURYSWKMBDHVN"sv) {
        const auto upper = static_cast<std::size_t>(code);
        codes_[upper] = codes_[upper - 'A' + 'a'] = "ACGT"sv.find(code) < 4 ? code : ambiguous;
    }
} catch (const InputError &error) {
    throw std::runtime_error(path + ": " + error.what());
}

bool FastaReader::next(std::string &name, std::string &bases) {
    if (!started_) find_first_header();
    if (!at_header_) return false;
    read_header(name);
    at_header_ = read_bases(bases);
    return true;
}

void FastaReader::find_first_header() {
    peek();
    const std::string_view start(next_, static_cast<std::size_t>(end_ - next_));
    for (const auto &[magic, advice] : other_formats) {
        if (start.substr(0, magic.size()) == magic) fail(advice);
    }
    std::string none;
    at_header_ = read_bases(none);
    if (!at_header_) fail("no FASTA record");
    started_ = true;
}

void FastaReader::read_header(std::string &name) {
    name.clear();
    bool in_name = true, after_return = false;
    while (peek() != '\n' && peek() != end_of_file) {
        const int byte = take();
        // Either would make a whole file pass for one header.
        if (byte == 0) fail("NUL byte in a header; if this is UTF-16, save it as UTF-8");
        if (after_return && !is_blank(byte)) fail("a line ends with CR alone; use LF or CRLF");
        after_return = after_return || byte == '\r';
        in_name = in_name && !is_blank(byte);
        if (in_name) name += static_cast<char>(byte);
    }
}

/// Reads up to and including the next header's '>'. Returns false if the file ends first.
bool FastaReader::read_bases(std::string &bases) {
    for (bool line_has_bases = false;;) {
        char *stop = next_;
        if (started_) {
            while (const char code = codes_[static_cast<unsigned char>(*stop)]) *stop++ = code;
        }
        if (stop != next_) {
            bases.append(next_, static_cast<std::size_t>(stop - next_));
            next_ = stop;
            line_has_bases = true;
        }
        if (peek() == end_of_file) return false;
        if (started_ && codes_[static_cast<unsigned char>(*next_)]) continue;  // The buffer was refilled.

        const int byte = take();
        if (byte == '\n') {
            ++line_;
            line_has_bases = false;
        } else if (byte == '>') {
            if (line_has_bases) fail("'>' inside a sequence line; a header must start its own line");
            return true;
        } else if (!is_blank(byte)) {
            // Joining files leaves byte-order marks before later headers too.
            if (byte == 0xef && !line_has_bases && take() == 0xbb && take() == 0xbf) continue;
            fail(describe(byte) + (started_ ? " is not an IUPAC nucleotide code"
                                            : " before the first header, which starts with '>'"));
        }
    }
}

int FastaReader::peek() {
    if (next_ == end_) {
        try {
            end_ = buffer_.data() + input_.read(buffer_.data(), buffer_size);
        } catch (const InputError &error) {
            fail(error.what());
        }
        next_ = buffer_.data();
        *end_ = 0;
    }
    return next_ == end_ ? end_of_file : static_cast<unsigned char>(*next_);
}

int FastaReader::take() {
    const int byte = peek();
    if (byte != end_of_file) ++next_;
    return byte;
}

void FastaReader::fail(const std::string &cause) const {
    throw std::runtime_error(path_ + ":" + std::to_string(line_) + ": " + cause);
}
