#include "query.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace {

constexpr char unmatched = 'N';
constexpr std::size_t batch_bases = 1 << 16;
/// Every piece finds the matches that cross its start again, so their number is bounded.
constexpr std::size_t most_pieces = 256;

Strand reverse_complement(const Strand &forward) {
    std::array<char, 256> complement;
    complement.fill(unmatched);
    complement['A'] = 'T';
    complement['C'] = 'G';
    complement['G'] = 'C';
    complement['T'] = 'A';
    Strand strand{forward.name, std::string(forward.bases.size(), unmatched), true};
    std::transform(forward.bases.rbegin(), forward.bases.rend(), strand.bases.begin(),
                   [&](unsigned char base) { return complement[base]; });
    return strand;
}

}  // namespace

Query::Query(const std::string &path, bool both_strands, std::size_t min_length)
    : reader_(path, unmatched), both_strands_(both_strands), min_length_(min_length) {}

std::vector<Piece> Query::next_batch() {
    std::vector<Piece> batch;
    for (std::size_t cost = 0; cost < batch_bases;) {
        if ((!strand_ || done_ == strand_->bases.size()) && !next_strand()) break;
        const std::size_t size = strand_->bases.size();
        const std::size_t length =
            std::min(size - done_, std::max({batch_bases, size / most_pieces, min_length_}));
        batch.push_back({strand_, done_, done_ + length});
        done_ += length;
        cost += length + sizeof(Strand) + strand_->name.size();
    }
    return batch;
}

bool Query::next_strand() {
    Strand strand;
    if (both_strands_ && strand_ && !strand_->reverse) {
        strand = reverse_complement(*strand_);
    } else {
        strand_.reset();
        if (!reader_.next(strand.name, strand.bases)) return false;
    }
    strand_ = std::make_shared<const Strand>(std::move(strand));
    done_ = 0;
    return true;
}
