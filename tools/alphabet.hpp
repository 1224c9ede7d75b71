// Which letters a sequence can hold, and which of them match.

#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

/// The values are stored in saved indexes.
enum class Alphabet {
    /// A, C, G and T match, and U is T. Other nucleotide codes, X, gaps and `*` match nothing.
    nucleotides = 0,
    /// A, C, G and T match, and any other letter matches nothing, as with `mummer -n`.
    acgt = 1,
    /// Every letter matches itself, as in mummer.
    letters = 2,
};

/// For each byte of a file, the lower-case letter that it stands for, or 0 if it is no part of a sequence.
/// A letter that matches nothing becomes `n`.
using Translation = std::array<char, 256>;
Translation translation(Alphabet alphabet);

/// Reverses lower-case letters, and complements them as mummer does: what is no IUPAC code becomes `n`.
void reverse_complement_letters(char *letters, std::size_t length);

/// How often each letter occurs in a file.
struct Composition {
    std::size_t total = 0;
    /// By byte, as in the file. The counts of A, C, G and T are incomplete.
    std::array<std::size_t, 256> counts{};

    /// The letters that are one of the lower-case `letters`, in either case.
    std::size_t count(const char *letters) const;
    /// The letters other than A, C, G and T.
    std::size_t others() const;

    /// Reasons to think that the file was not meant for this alphabet.
    std::vector<std::string> doubts(Alphabet alphabet) const;
};
