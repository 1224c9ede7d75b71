//! Where the records of a text lie, and how far a string can go before its record ends.
//!
//! Three arrays take O(r) words for `r` records. The ranges themselves ascend and do not overlap. A directory leads
//! from a position to the few ranges near it, which are bisected: O(1) time if records are evenly spread, and
//! O(log r) at worst. A bitmap of *stops* settles most strings in one read, without the other two.

use std::ops::Range;

use crate::base::memory;
use crate::error::{Error, Result, ensure};
use crate::simd::prefetch;

/// The most bits of the bitmap for each record. Then under 1% of them mark a record's end.
const BITS_PER_RECORD: usize = 256;
/// The bitmap may always have this many bits, so that few strings of a text with few records meet a stop.
const LEAST_BITS: usize = 1 << 14;
/// The bits of the bitmap that one read of 8 bytes is sure to give.
const BITS_READ: usize = 56;

pub(crate) struct Records {
    /// The start and the end of each record.
    pub(super) bounds: Vec<[usize; 2]>,
    /// For each multiple of `2^directory_shift`, the number of records that end there or before.
    directory: Vec<usize>,
    directory_shift: u32,
    /// A bit for each `2^stop_shift` positions. It is set if one of them is the last of a record, or in none.
    stops: Vec<u8>,
    stop_shift: u32,
}

/// The least shift that brings `length` down to `most`.
fn shift_for(length: usize, most: usize) -> u32 {
    length.div_ceil(most).next_power_of_two().ilog2()
}

impl Records {
    /// For a text of `length` symbols.
    pub(super) fn new(bounds: Vec<[usize; 2]>, length: usize) -> Result<Self> {
        let mut before = [0, 0];
        for &[start, end] in &bounds {
            ensure(before[0] <= start && start <= end, Error::RecordOrder)?;
            ensure(before[1] <= start, Error::RecordOverlap)?;
            ensure(end <= length, Error::Position)?;
            before = [start, end];
        }
        let directory_shift = shift_for(length, bounds.len() + 1);
        let mut directory = memory::zeroed((length >> directory_shift) + 2)?;
        let mut ended = 0;
        for (at, slot) in directory.iter_mut().enumerate() {
            ended += bounds[ended..].iter().take_while(|[_, end]| *end <= at << directory_shift).count();
            *slot = ended;
        }
        let stop_shift = shift_for(length, LEAST_BITS + BITS_PER_RECORD * bounds.len());
        let stops = Self::stops(&bounds, length, stop_shift)?;
        Ok(Self { bounds, directory, directory_shift, stops, stop_shift })
    }

    fn stops(bounds: &[[usize; 2]], length: usize, shift: u32) -> Result<Vec<u8>> {
        let mut stops = memory::zeroed::<u8>((length >> shift) / 8 + 8)?;
        let mut from = 0;
        let past_the_text = [length + 1, length + 2];
        for &[start, end] in bounds.iter().filter(|[start, end]| start < end).chain([&past_the_text]) {
            if from < start {
                (from >> shift..=(start - 1) >> shift).for_each(|bit| stops[bit / 8] |= 1 << (bit % 8));
            }
            from = end - 1;
        }
        Ok(stops)
    }

    /// The number of records that end at `position` or before.
    #[inline(always)]
    pub(super) fn ended(&self, position: usize) -> usize {
        let Some(&[low, high]) =
            self.directory.get(position >> self.directory_shift..).and_then(<[usize]>::first_chunk)
        else {
            return self.bounds.len();
        };
        low + self.bounds[low..high].partition_point(|&[_, end]| end <= position)
    }

    /// The number and the range of the record that holds `position`.
    #[inline]
    pub(super) fn around(&self, position: usize) -> Option<(usize, Range<usize>)> {
        let record = self.ended(position);
        let &[start, end] = self.bounds.get(record)?;
        (start <= position).then_some((record, start..end))
    }

    /// At least [`BITS_READ`] bits of the bitmap, from that of `position` on, unless that lies past the text.
    #[inline(always)]
    fn stops_from(&self, position: usize) -> Option<u64> {
        let bit = position >> self.stop_shift;
        self.stops
            .get(bit / 8..bit / 8 + 8)
            .map(|bytes| bytemuck::pod_read_unaligned::<u64>(bytes) >> (bit % 8))
    }

    /// Whether the bitmap shows at once that the suffixes at `i` and `j` have `length` symbols: at most 32.
    #[inline(always)]
    pub(super) fn are_clear(&self, i: usize, j: usize, length: usize) -> bool {
        matches!((self.stops_from(i), self.stops_from(j)), (Some(a), Some(b)) if (a | b) & !(u64::MAX << length) == 0)
    }

    /// Whether the records are so short that the bitmap has a bit for each position.
    #[inline(always)]
    pub(super) fn are_short(&self) -> bool {
        self.stop_shift == 0
    }

    /// `length`, or the length of the suffix at `position` if that is less.
    #[inline(always)]
    pub(super) fn cut(&self, position: usize, length: usize) -> usize {
        let Some(stops) = self.stops_from(position) else { return 0 };
        let clear = (stops | 1 << BITS_READ).trailing_zeros() as usize;
        if self.are_short() {
            // The first stop after a position inside a record is that record's last position.
            if (clear > 0) & ((clear < BITS_READ) | (length <= BITS_READ)) {
                return length.min(clear + 1);
            }
        } else if length
            <= (((position >> self.stop_shift) + clear) << self.stop_shift).saturating_sub(position)
        {
            return length;
        }
        self.cut_by_search(position, length)
    }

    #[inline(never)]
    fn cut_by_search(&self, position: usize, length: usize) -> usize {
        if length == 0 {
            return 0;
        }
        // An exact bitmap mostly has the end of the record in the same cache line.
        for passed in (0..BITS_PER_RECORD).step_by(BITS_READ).take_while(|_| self.are_short()) {
            match self.stops_from(position + passed).map_or(0, |stops| stops.trailing_zeros() as usize) {
                0 if passed == 0 => break,
                clear @ ..BITS_READ => return length.min(passed + clear + 1),
                _ => {}
            }
        }
        self.around(position).map_or(0, |(_, record)| length.min(record.end - position))
    }

    /// `length`, or the number of symbols before `position` in the record of the last of them, if that is less.
    #[inline(always)]
    pub(super) fn cut_left(&self, position: usize, length: usize) -> usize {
        let length = length.min(position);
        if self.cut(position - length, length) == length {
            return length;
        }
        self.around(position - 1).map_or(0, |(_, record)| length.min(position - record.start))
    }

    /// Hints that a string at `position` will be cut.
    #[inline(always)]
    pub(super) fn prefetch(&self, position: usize) {
        prefetch(&self.stops, (position >> self.stop_shift) / 8);
    }
}
