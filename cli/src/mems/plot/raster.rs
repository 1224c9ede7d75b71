//! The matches of a dot plot, summed in a grid of fixed size.
//!
//! Columns divide the reference. The queries' length is not known until they end, so rows start small, and
//! neighbours are merged whenever the queries outgrow the grid. A match costs one step for each cell it crosses.

use sparsix::Strand;

/// The pixels along each side of the picture.
pub const SIDE: usize = 720;
/// At least half of the rows are in use, so a row is never taller than a pixel.
const ROWS: usize = 2 * SIDE;

/// A match, by its lowest positions among all letters of the reference and of the queries.
pub struct Stroke {
    pub reference: usize,
    pub query: usize,
    pub length: usize,
    pub strand: Strand,
}

pub struct Raster {
    /// In letters, like the next.
    column_width: f64,
    row_height: f64,
    forward: Vec<f32>,
    reverse: Vec<f32>,
}

/// The cell of `size` letters that holds `position`, among `count` cells.
fn cell_at(position: f64, size: f64, count: usize) -> usize {
    ((position / size) as usize).min(count - 1)
}

impl Raster {
    pub fn new(reference_length: usize) -> Self {
        Self {
            column_width: reference_length as f64 / SIDE as f64,
            row_height: 1.0 / ROWS as f64,
            forward: vec![0.0; ROWS * SIDE],
            reverse: vec![0.0; ROWS * SIDE],
        }
    }

    pub fn draw(&mut self, stroke: &Stroke) {
        let (left, bottom, length) = (stroke.reference as f64, stroke.query as f64, stroke.length as f64);
        while bottom + length > self.row_height * ROWS as f64 {
            self.merge_rows();
        }
        // The match is cut into equal pieces that are no larger than a cell, and each counts where its middle is.
        let pieces = (length / self.column_width.min(self.row_height)).ceil();
        let piece = length / pieces;
        for index in 0..pieces as usize {
            let along = (index as f64 + 0.5) * piece;
            let (cells, up) = match stroke.strand {
                Strand::Forward => (&mut self.forward, along),
                Strand::Reverse => (&mut self.reverse, length - along),
            };
            let column = cell_at(left + along, self.column_width, SIDE);
            cells[cell_at(bottom + up, self.row_height, ROWS) * SIDE + column] += piece as f32;
        }
    }

    fn merge_rows(&mut self) {
        for cells in [&mut self.forward, &mut self.reverse] {
            for row in 0..ROWS / 2 {
                for column in 0..SIDE {
                    cells[row * SIDE + column] =
                        cells[2 * row * SIDE + column] + cells[(2 * row + 1) * SIDE + column];
                }
            }
            cells[ROWS / 2 * SIDE..].fill(0.0);
        }
        self.row_height *= 2.0;
    }

    /// The matched letters of one strand in each pixel, row by row from the start of the queries, as a share of
    /// what one long match through the pixel would give.
    pub fn pixels(&self, strand: Strand, query_length: usize) -> Vec<f32> {
        let mut pixels = vec![0.0; SIDE * SIDE];
        if query_length == 0 || self.column_width == 0.0 {
            return pixels;
        }
        let pixel_height = query_length as f64 / SIDE as f64;
        let full = self.column_width.min(pixel_height) as f32;
        let cells = if strand == Strand::Forward { &self.forward } else { &self.reverse };
        for (row, cells) in cells.chunks(SIDE).enumerate() {
            let pixel_row = cell_at((row as f64 + 0.5) * self.row_height, pixel_height, SIDE);
            for (pixel, cell) in pixels[pixel_row * SIDE..].iter_mut().zip(cells) {
                *pixel += cell / full;
            }
        }
        pixels
    }
}
