//! Bytes in memory as a source, cut into pieces as a pipe might cut them. It serves tests and fuzz targets.

use super::fault::Reading;
use super::stream::Source;

pub(super) struct Pieces {
    pub bytes: Vec<u8>,
    pub consumed: usize,
    pub piece_size: usize,
}

impl Source for Pieces {
    fn read(&mut self, out: &mut [u8]) -> Reading<usize> {
        let rest = &self.bytes[self.consumed..];
        let count = rest.len().min(self.piece_size).min(out.len());
        out[..count].copy_from_slice(&rest[..count]);
        self.consumed += count;
        Ok(count)
    }

    fn fraction_read(&self) -> f64 {
        0.0
    }
}
