#include "raster.hpp"

#include <algorithm>
#include <cmath>

namespace {

/// The cell of `size` letters that holds `position`, among `count` cells.
std::size_t cell_at(double position, double size, std::size_t count) {
    return std::min(static_cast<std::size_t>(position / size), count - 1);
}

}  // namespace

Raster::Raster(std::size_t reference_length) : column_width_(static_cast<double>(reference_length) / side) {
    for (std::vector<float> &cells : cells_) cells.resize(rows * side);
}

void Raster::draw(const Stroke &stroke) {
    const auto length = static_cast<double>(stroke.length);
    const auto left = static_cast<double>(stroke.reference);
    const auto bottom = static_cast<double>(stroke.query);
    while (bottom + length > row_height_ * rows) merge_rows();

    // The match is cut into equal pieces that are no larger than a cell, and each counts where its middle is.
    const double pieces = std::ceil(length / std::min(column_width_, row_height_));
    const double piece = length / pieces;
    for (double index = 0; index < pieces; ++index) {
        const double along = (index + 0.5) * piece;
        const std::size_t column = cell_at(left + along, column_width_, side);
        const std::size_t row =
            cell_at(bottom + (stroke.reverse ? length - along : along), row_height_, rows);
        cells_[stroke.reverse][row * side + column] += static_cast<float>(piece);
    }
}

void Raster::merge_rows() {
    for (std::vector<float> &cells : cells_) {
        for (std::size_t row = 0; row < rows / 2; ++row) {
            for (std::size_t column = 0; column < side; ++column) {
                cells[row * side + column] =
                    cells[2 * row * side + column] + cells[(2 * row + 1) * side + column];
            }
        }
        std::fill(cells.begin() + rows / 2 * side, cells.end(), 0.0f);
    }
    row_height_ *= 2;
}

std::vector<float> Raster::pixels(bool reverse, std::size_t query_length) const {
    std::vector<float> pixels(side * side);
    if (query_length == 0 || column_width_ == 0) return pixels;
    const double pixel_height = static_cast<double>(query_length) / side;
    const auto full = static_cast<float>(std::min(column_width_, pixel_height));
    for (std::size_t row = 0; row < rows; ++row) {
        const std::size_t pixel_row =
            cell_at((static_cast<double>(row) + 0.5) * row_height_, pixel_height, side);
        for (std::size_t column = 0; column < side; ++column) {
            pixels[pixel_row * side + column] += cells_[reverse][row * side + column] / full;
        }
    }
    return pixels;
}
