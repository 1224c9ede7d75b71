#include "alphabet.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <string_view>

namespace {

constexpr std::string_view bases = "acgt";
constexpr std::string_view other_nucleotide_codes = "uryswkmbdhvnx-.*";
/// These have a meaning in the files' syntax.
constexpr std::string_view reserved = "0123456789>@+;#/";

bool holds(std::string_view letters, char letter) { return letters.find(letter) != letters.npos; }

char translate(char letter, Alphabet alphabet) {
    if (holds(reserved, letter)) return 0;
    if (holds(bases, letter) || alphabet == Alphabet::letters) return letter;
    if (alphabet == Alphabet::acgt) return 'n';
    if (letter == 'u') return 't';
    return holds(other_nucleotide_codes, letter) ? 'n' : 0;
}

}  // namespace

Translation translation(Alphabet alphabet) {
    Translation table{};
    for (unsigned char byte = '!'; byte <= '~'; ++byte) {
        table[byte] = translate(static_cast<char>(std::tolower(byte)), alphabet);
    }
    return table;
}

void reverse_complement_letters(char *letters, std::size_t length) {
    static const Translation complements = [] {
        constexpr std::string_view from = "acgtryswmkbdhv";
        constexpr std::string_view to = "tgcayrswkmvhdb";
        Translation table;
        table.fill('n');
        for (std::size_t at = 0; at < from.size(); ++at) table[static_cast<unsigned char>(from[at])] = to[at];
        return table;
    }();
    std::reverse(letters, letters + length);
    std::transform(letters, letters + length, letters,
                   [](unsigned char letter) { return complements[letter]; });
}

std::size_t Composition::count(const char *letters) const {
    std::size_t sum = 0;
    for (const unsigned char letter : std::string_view(letters)) {
        sum += counts[letter];
        if (std::islower(letter)) sum += counts[static_cast<std::size_t>(std::toupper(letter))];
    }
    return sum;
}

std::size_t Composition::others() const {
    return std::accumulate(counts.begin(), counts.end(), std::size_t{0}) - count("acgt");
}

std::vector<std::string> Composition::doubts(Alphabet alphabet) const {
    std::vector<std::string> found;
    if (total == 0) found.push_back("every record is empty");
    const std::size_t uracils = count("u");
    const std::size_t plain_bases = total - others() + uracils;
    const std::size_t unexplained = others() - count("unx-.*");
    if (alphabet != Alphabet::letters && unexplained > plain_bases) {
        found.push_back(
            "most letters are not bases, and match nothing; for proteins use --mummer without -n");
    }
    // A protein holds U as selenocysteine, but far more rarely than RNA does.
    constexpr std::size_t letters_for_each_uracil = 20;
    const bool like_rna = uracils > total / letters_for_each_uracil && plain_bases > unexplained;
    if (alphabet != Alphabet::nucleotides && like_rna) {
        found.push_back(
            "this looks like RNA, and as in mummer U is not T; sparsix-mems without --mummer reads it as T");
    }
    return found;
}
