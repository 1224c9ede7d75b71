// Reads the query files in batches, so that memory does not grow with the number of records.

#pragma once

#include <cstddef>
#include <future>
#include <optional>
#include <string>
#include <vector>

#include "catalog.hpp"
#include "reader.hpp"

/// Whole records, enough of them to be worth handing to a thread.
struct Batch {
    Catalog records;
    Buffer letters;
    /// The number of letters in all batches before this one.
    std::size_t offset = 0;
};

class Queries {
public:
    Queries(std::vector<std::string> paths, Alphabet alphabet);

    /// Starts to read the first batch on another thread, unless that could wait for a pipe.
    void read_ahead();

    /// Has no records after the last batch.
    Batch next_batch();

private:
    Batch read_batch();
    bool next_record(Buffer &name);

    std::vector<std::string> paths_;
    Alphabet alphabet_;
    std::size_t next_path_ = 0;
    std::optional<SequenceReader> reader_;
    std::size_t offset_ = 0;
    std::future<Batch> first_batch_;  // Last, so that its thread ends before the rest is destroyed.
};
