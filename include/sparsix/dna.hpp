// DNA texts from letters.
// A part of sparsix.hpp, which is the header to include.

#ifndef SPARSIX_DNA_HPP
#define SPARSIX_DNA_HPP

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "text.hpp"

namespace sparsix {

/// A DNA sequence as it was appended, or its reverse complement.
enum class Strand : sparsix_strand {
    forward = SPARSIX_STRAND_FORWARD,
    reverse = SPARSIX_STRAND_REVERSE,
};

/// Where a stretch of a DNA text comes from. On either strand, `offset` is where it starts in the sequence as
/// that was appended.
struct Locus {
    std::size_t sequence, offset;
    Strand strand;
};

/// A text of DNA sequences at 2 bits a base, and the way back from its positions to them. DnaBuilder makes one.
class Dna : public detail::Owner<sparsix_dna, sparsix_dna_free> {
public:
    /// The code of a letter that is no base. A, C, G and T are 0 to 3.
    static constexpr std::uint8_t no_base = SPARSIX_DNA_NO_BASE;

    /// Writes the code of each letter to `codes`, which may be the letters' own address.
    static void encode(std::string_view letters, std::uint8_t *codes) {
        detail::check(sparsix_dna_encode(letters.data(), letters.size(), codes));
    }
    /// The code of each letter, for use as a pattern or a query.
    static std::vector<std::uint8_t> encode(std::string_view letters) {
        std::vector<std::uint8_t> codes(letters.size());
        encode(letters, codes.data());
        return codes;
    }
    /// Replaces codes by their reverse complement.
    static void reverse_complement(std::uint8_t *codes, std::size_t length) {
        detail::check(sparsix_dna_reverse_complement(codes, length));
    }
    static void reverse_complement(std::vector<std::uint8_t> &codes) {
        reverse_complement(codes.data(), codes.size());
    }

    /// The text, whose records are the stretches of bases. It keeps the symbols alive.
    Text text() const { return Text(detail::get<sparsix_text *>(sparsix_dna_text, handle())); }

    std::size_t sequence_count() const { return sparsix_dna_sequence_count(handle()); }
    /// The positions of a sequence's forward strand.
    Interval sequence(std::size_t sequence) const {
        return detail::get_pair<Interval>(sparsix_dna_sequence, handle(), sequence);
    }
    /// Where the `length` symbols at `position` come from. They lie in one strand of one sequence.
    Locus locate(std::size_t position, std::size_t length = 1) const {
        Locus locus{};
        locus.strand = Strand{detail::get<sparsix_strand>(sparsix_dna_locate, handle(), position, length,
                                                          &locus.sequence, &locus.offset)};
        return locus;
    }

private:
    friend class DnaBuilder;

    explicit Dna(sparsix_dna *owned) noexcept : Owner(owned, 1) {}
};

/// Collects sequences of letters, in a quarter of a byte each.
class DnaBuilder : public detail::Owner<sparsix_dna_builder, sparsix_dna_builder_free> {
public:
    DnaBuilder() : Owner(detail::get<sparsix_dna_builder *>(sparsix_dna_builder_new), 1) {}

    /// Starts the next sequence.
    DnaBuilder &begin() {
        detail::check(sparsix_dna_builder_begin(mutable_handle()));
        return *this;
    }
    /// Adds letters to the current sequence, or to a first one. If it throws, nothing is added.
    DnaBuilder &append(std::string_view letters) {
        detail::check(sparsix_dna_builder_append(mutable_handle(), letters.data(), letters.size()));
        return *this;
    }
    /// A copy of the sequences so far, followed by their reverse complement if `both_strands` is set.
    Dna finish(bool both_strands = false) const {
        return Dna(detail::get<sparsix_dna *>(sparsix_dna_builder_finish, handle(), int{both_strands}));
    }
};

}  // namespace sparsix

#endif  // SPARSIX_DNA_HPP
