// Cuts the query into batches of similar cost. They do not depend on the threads, so nor does the output.

#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "fasta.hpp"

/// A record, or its reverse complement.
struct Strand {
    std::string name, bases;
    bool reverse = false;
};

/// The bases [begin, end) of a strand. An empty strand has one empty piece.
struct Piece {
    std::shared_ptr<const Strand> strand;
    std::size_t begin, end;
};

class Query {
public:
    /// Opens the file. Its records are read as they are needed.
    Query(const std::string &path, bool both_strands, std::size_t min_length);

    /// The next pieces, in the order of the output. There are none after the last.
    std::vector<Piece> next_batch();

private:
    bool next_strand();

    FastaReader reader_;
    bool both_strands_;
    std::size_t min_length_;
    std::shared_ptr<const Strand> strand_;
    std::size_t done_ = 0;  // How much of strand_ has been handed out.
};
