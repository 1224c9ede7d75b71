// Reads nucleotide FASTA, plain or gzipped, one record at a time.

#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "input.hpp"

/// Whatever it cannot read, it throws as a std::runtime_error that says "FILE:LINE: cause".
class FastaReader {
public:
    /// Bases come out as A, C, G and T, and every other IUPAC code as `ambiguous`.
    FastaReader(const std::string &path, char ambiguous);

    /// Sets `name` to the next header, up to its first white space, and appends the record to `bases`.
    /// Returns false after the last record.
    bool next(std::string &name, std::string &bases);

private:
    static constexpr int end_of_file = -1;

    void find_first_header();
    void read_header(std::string &name);
    bool read_bases(std::string &bases);
    int peek();
    int take();
    [[noreturn]] void fail(const std::string &cause) const;

    std::string path_;
    Input input_;
    std::array<char, 256> codes_{};  // 0 for a byte that is no base.
    std::vector<char> buffer_;       // A NUL follows the bytes that were read.
    char *next_, *end_;
    std::size_t line_ = 1;
    bool started_ = false;
    bool at_header_ = false;  // A header's '>' has just been taken.
};
