//! The peak memory of building a matcher, worked out before it runs. `tests/memory.rs` holds the builds to it.

use super::flanks::directory_len;
use super::index::{FEW_HEAVY, SAMPLES_PER_HEAVY};
use super::matcher::Matcher;
use super::sampling::Sampling;
use super::table::{SMALL, bucket_count};
use crate::base::{CHUNK, Options};
use crate::error::{Error, Result, ensure};
use crate::estimate::{Bound, MOST_LENGTH, PER_THREAD};
use crate::rmq::table_len;
use crate::sst::Sst;

/// In ordinary text, up to one sample in this many lies in a large bucket.
const SAMPLES_PER_LARGE: usize = 4;
/// The same for a heavy bucket, in a text whose tree is small enough in any case.
const SAMPLES_PER_FEW_HEAVY: usize = 8;
/// A large bucket is in up to three lists, each with two words and room to grow.
const BYTES_PER_LARGE_BUCKET: usize = 60;
/// What sorting by contexts holds for each suffix, beside its result.
const CONTEXT_SORT_BYTES: usize = 16;

impl Matcher<'_> {
    /// The most heap memory that [`build`](Self::build) holds at once for a text of `length` symbols, the result
    /// included. The worst case is a text of nothing but repeats.
    pub fn peak_bytes(length: usize, min_length: usize, bound: Bound, options: &Options) -> Result<usize> {
        ensure(min_length > 0, Error::MinLength)?;
        ensure(length <= MOST_LENGTH, Error::LengthOverflow)?;
        let word = if options.wide(length) { 8 } else { 4 };
        let samples = length.div_ceil(Sampling::least_step(length, min_length));
        let (large, heavy) = match bound {
            Bound::WorstCase => (samples, samples),
            Bound::Typical => {
                let few = FEW_HEAVY.min(samples / SAMPLES_PER_FEW_HEAVY);
                (samples / SAMPLES_PER_LARGE, few.max(samples / SAMPLES_PER_HEAVY))
            }
        };
        let buckets = bucket_count(samples) + 1;
        let table = word * (samples + 2 * buckets);
        // Each sample has a note, and the entries of the largest parts have a copy.
        let building_table = size_of::<u32>() * samples + word * heavy;

        let lists = BYTES_PER_LARGE_BUCKET * (large / SMALL) + size_of::<Vec<usize>>() * (buckets / CHUNK);
        let building_tree = size_of::<usize>() * heavy + Sst::peak_bytes(length, heavy, bound, options)?;
        // The tree has three arrays and the left order two, and each has a table of minima.
        let orders = word * (5 * heavy + 2 * table_len(heavy));
        let wavelet = (heavy + 64) * heavy.next_power_of_two().ilog2() as usize / 4;
        let flanks = size_of::<u32>() * large + word * directory_len(buckets);
        let finishing = orders + (CONTEXT_SORT_BYTES * heavy).max(wavelet + flanks.max(2 * word * heavy));
        Ok(PER_THREAD * options.threads + table + building_table.max(lists + building_tree.max(finishing)))
    }
}
