// Finds and prints the matches of one batch of query records.
//
// Matches are printed as the matcher reports them, in bounded memory. Only those of -mum, and those of -smem
// on both strands, are first collected for each record.

#pragma once

#include <cstddef>

#include "arguments.hpp"
#include "format.hpp"
#include "pipeline.hpp"
#include "query.hpp"
#include "raster.hpp"
#include "reference.hpp"

/// What all batches share.
struct Search {
    const Arguments &arguments;
    const Reference &reference;
    Format format;
    /// The matcher's own can be lower.
    std::size_t min_length;
    /// Null without a plot.
    Raster *raster;
};

/// Whether the batch has a record so long that the matcher should share it among the threads.
bool is_large(const Batch &batch);

/// Overwrites the batch's letters.
void search_batch(const Search &search, const sparsix::Matcher &matcher, Batch &batch,
                  const AwaitTurn &await_turn);
