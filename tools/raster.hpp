// The matches of a dot plot, summed in a grid of fixed size.
//
// Columns divide the reference. The queries' length is not known until they end, so rows start small, and
// neighbours are merged whenever the queries outgrow the grid. A match costs one step for each cell it
// crosses.

#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "match.hpp"

/// A match as the plot needs it.
struct Stroke {
    Stroke(const QueryRecord &record, const Match &match)
        : reference(match.reference),
          query(record.offset + match.forward_start(record)),
          length(match.length),
          reverse(match.reverse) {}

    std::size_t reference;
    /// The lowest position among the letters of all queries.
    std::size_t query;
    std::size_t length;
    bool reverse;
};

class Raster {
public:
    /// The pixels along each side of the picture.
    static constexpr std::size_t side = 720;

    explicit Raster(std::size_t reference_length);

    void draw(const Stroke &stroke);

    /// The matched letters of one strand in each pixel, row by row from the start of the queries, as a share
    /// of what one long match through the pixel would give.
    std::vector<float> pixels(bool reverse, std::size_t query_length) const;

private:
    /// At least half of the rows are in use, so a row is never taller than a pixel.
    static constexpr std::size_t rows = 2 * side;

    void merge_rows();

    double column_width_;  // In letters, like the next.
    double row_height_ = 1.0 / rows;
    std::array<std::vector<float>, 2> cells_;  // Forward, then reverse.
};
