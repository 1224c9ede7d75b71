//! A dot plot. The reference runs to the right, and the queries run up.

mod axis;
mod raster;
mod svg;
mod xml;

use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use axis::Axis;
use raster::Raster;
pub use raster::Stroke;
use sparsix::{Batch, Genome};

use super::arguments::Arguments;
use crate::input::display_name;

pub struct Plot {
    reference: Axis,
    queries: Axis,
    raster: Raster,
}

impl Plot {
    pub fn new(arguments: &Arguments, genome: &Genome) -> Self {
        let mut reference = Axis::new(title(&arguments.reference));
        let record = |sequence| Some((genome.name(sequence).ok()?, genome.sequence(sequence).ok()?.len()));
        reference.append(genome.total_length(), (0..genome.sequence_count()).filter_map(record));

        let mut queries = Axis::new(title(&arguments.queries[0]));
        if let others @ 1.. = arguments.queries.len() - 1 {
            queries.title.extend(format!(" and {others} more").bytes());
        }
        Self { reference, queries, raster: Raster::new(genome.total_length()) }
    }

    /// Batches must come in their order.
    pub fn add_queries(&mut self, batch: &Batch) {
        self.queries.append(batch.total_length(), batch.iter().map(|(name, letters)| (name, letters.len())));
    }

    pub fn draw(&mut self, stroke: &Stroke) {
        self.raster.draw(stroke);
    }
}

fn title(path: &Path) -> Vec<u8> {
    display_name(path).file_name().unwrap_or_default().as_bytes().to_vec()
}
