// The reference: its records, and their letters as a text of the library.
//
// Records lie end to end. Bases take two bits each. Only a reference in which other letters must match too
// takes a byte a letter.

#pragma once

#include <cstddef>
#include <memory>
#include <string>

#include "alphabet.hpp"
#include "catalog.hpp"
#include "file.hpp"
#include "sparsix.hpp"

/// A set of alphabets has this bit for each member.
inline unsigned bit_of(Alphabet alphabet) { return 1u << static_cast<int>(alphabet); }

struct Reference {
    Catalog records;
    /// The alphabets in which the file gives this same text.
    unsigned alphabets;
    /// What `text` borrows, if anything.
    std::shared_ptr<const void> storage;
    sparsix::Text text;

    bool is_packed() const { return text.symbol_bits() == 2; }

    /// Turns a query's letters, as the reader gives them, into symbols of the text.
    void encode(Alphabet alphabet, char *letters, std::size_t length) const;
    void reverse_complement(char *symbols, std::size_t length) const;

    /// Appends a stretch that lies inside a match, in lower case.
    void append_letters(std::size_t position, std::size_t length, Buffer &out) const;
};

Reference read_reference(std::unique_ptr<InputFile> file, const std::string &name, Alphabet alphabet);

/// Indexes the text for matches of at least `min_length`.
sparsix::Matcher build_matcher(const Reference &reference, std::size_t min_length, std::size_t threads);
