// A match between the reference and one query record.

#pragma once

#include <cstddef>
#include <string_view>

struct QueryRecord {
    std::string_view name;
    std::size_t length;
    /// The number of letters in all query records before this one.
    std::size_t offset;
};

struct Match {
    /// The start among all letters of the reference.
    std::size_t reference;
    /// The start in the query record. For a reverse match, it counts along the reverse complement.
    std::size_t query;
    std::size_t length;
    bool reverse;

    /// Where the matched stretch starts on the forward strand of `record`.
    std::size_t forward_start(const QueryRecord &record) const {
        return reverse ? record.length - query - length : query;
    }
};
