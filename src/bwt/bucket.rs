//! Sorts the words of one bucket as far as the transform needs.
//!
//! A radix sort orders the keys. Suffixes that are still tied form a *group*, which is *open* if they differ in the base
//! before them, or if one of its rows is sampled. Any order of another group gives the same result, so it is left as
//! it is, and that spares most of the work in repeats. An open group is sorted by its next bases a few times. What is
//! still open then is *deep*, and goes to the sorter's kernel. So a suffix takes O(1) time here, beside that kernel's.

use std::ops::Range;

use super::rows::Slots;
use super::words::{BASE_MASK, Layout, MOST_KEY_BITS, PER_KEY};
use crate::base::{Job, LargeArray, memory};
use crate::error::Result;
use crate::simd::{Kernels, Keyed, LANES, SLACK, dispatch, each_lane};
use crate::sort::strings::{self, Piece};
use crate::suffixes::Order;
use crate::text::Symbols;

/// The radix sort takes three passes.
const DIGIT_BITS: u32 = MOST_KEY_BITS / 3;
const DIGITS: usize = 1 << DIGIT_BITS;
/// A larger group is deep at once, and so is one that shares more bases.
const MOST_IN_GROUP: usize = 1 << 13;
const MOST_DEPTH: usize = 256;
/// How many suffixes ahead the text is fetched, and how many of its bytes.
const LEAD: usize = 32;
const FETCHED_BYTES: usize = 24;

/// The bytes of a [`Desk`] for each suffix: a word, a flag, and half a place in two lists of groups.
pub(super) const BYTES_PER_SUFFIX: usize = size_of::<u64>() + 1 + size_of::<Group>();
/// Its other bytes.
pub(super) const FIXED_BYTES: usize = (2 * MOST_IN_GROUP + SLACK) * size_of::<Keyed<u64>>()
    + MOST_IN_GROUP / 2 * size_of::<(Group, usize)>()
    + 2 * LANES * BYTES_PER_SUFFIX;

/// At least two rows of the bucket.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Group {
    start: u32,
    end: u32,
}

impl Group {
    #[inline(always)]
    fn of(rows: Range<usize>) -> Self {
        Self { start: rows.start as u32, end: rows.end as u32 }
    }

    #[inline(always)]
    fn rows(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// What a thread keeps from one bucket to the next.
pub(super) struct Desk {
    layout: Layout,
    /// The words in their order so far. This and the next have a row of lanes to spare.
    sorted: LargeArray<u64>,
    /// For each row, 1 if it is sampled.
    sampled: Vec<u8>,
    /// The open groups after the radix sort.
    open: Vec<Group>,
    /// The open parts of one of those, each with the number of bases that it shares.
    parts: Vec<(Group, usize)>,
    deep: Vec<Group>,
    items: Vec<Keyed<u64>>,
    spare_items: Vec<Keyed<u64>>,
}

impl Desk {
    /// For buckets of up to `most` suffixes, which is below 2^32.
    pub fn new(layout: Layout, most: usize) -> Result<Self> {
        let in_group = most.min(MOST_IN_GROUP);
        Ok(Self {
            layout,
            sorted: memory::large_zeros(most + LANES)?,
            sampled: memory::zeroed(most + LANES)?,
            open: memory::with_capacity(most / 2)?,
            parts: memory::with_capacity(in_group / 2)?,
            deep: memory::with_capacity(most / 2)?,
            items: memory::zeroed(in_group)?,
            spare_items: memory::zeroed(in_group + SLACK)?,
        })
    }

    /// Fills the `slots` of a bucket that lacks the whole text, and overwrites its `words`. Returns false if that needs
    /// the order's index, and there is none.
    pub fn sort(&mut self, job: Job, order: &Order, words: &mut [u64], slots: Slots) -> Result<bool> {
        let len = words.len();
        radix_sort(words, &mut self.sorted[..len]);
        self.sampled[..len].fill(0);
        slots.sampled().for_each(|row| self.sampled[row] = 1);
        dispatch!(job.isa, cpu => self.list_open(cpu, len));
        dispatch!(job.isa, cpu => self.refine_open(cpu, job, order.text.symbols()))?;
        if !self.deep.is_empty() && !self.sort_deep(job, order, words)? {
            return Ok(false);
        }
        let sorted = &self.sorted[..len];
        slots
            .sampled()
            .zip(slots.samples)
            .for_each(|(row, sample)| *sample = self.layout.position(sorted[row]));
        dispatch!(job.isa, _cpu => {
            slots.symbols.iter_mut().zip(sorted).for_each(|(symbol, word)| *symbol = (word & BASE_MASK) as u8);
        });
        Ok(true)
    }

    /// Lists the open groups among the first `len` words. Each has two neighbours that would be open by themselves.
    #[inline(always)]
    fn list_open(&mut self, cpu: impl Kernels, len: usize) {
        let (layout, sorted) = (self.layout, &self.sorted[..]);
        self.open.clear();
        let mut end = 0;
        for first in (0..len.saturating_sub(1)).step_by(LANES) {
            let words = &sorted[first..][..LANES + 1];
            let sampled = &self.sampled[first..][..LANES + 1];
            let flags = each_lane!(lane => {
                let differ = (words[lane] ^ words[lane + 1]) & BASE_MASK != 0;
                let matters = differ | (sampled[lane] | sampled[lane + 1] != 0);
                u8::from(layout.are_tied(words[lane], words[lane + 1]) & matters).wrapping_neg()
            });
            let mut pairs = cpu.mask(&flags) & u64::MAX >> (first + LANES).saturating_sub(len - 1);
            while pairs != 0 {
                let row = first + pairs.trailing_zeros() as usize;
                pairs &= pairs - 1;
                if row >= end {
                    let is_tied = |other: &&u64| layout.are_tied(**other, sorted[row]);
                    let start = row - sorted[..row].iter().rev().take_while(is_tied).count();
                    end = row + 2 + sorted[row + 2..len].iter().take_while(is_tied).count();
                    self.open.push(Group::of(start..end));
                }
            }
        }
    }

    /// Sorts the open groups by more bases, until only deep ones are open.
    #[inline(always)]
    fn refine_open(&mut self, cpu: impl Kernels, job: Job, text: Symbols) -> Result<()> {
        let depth = self.layout.depth();
        self.deep.clear();
        let (mut fetched, mut lead) = (0, 0);
        for at in 0..self.open.len() {
            job.poll(at)?;
            while lead < LEAD && fetched < self.open.len() {
                let ahead = &self.sorted[self.open[fetched].rows()];
                for &word in ahead.iter().take(LEAD) {
                    text.prefetch_bytes(self.layout.position(word) + depth, FETCHED_BYTES);
                }
                lead += ahead.len();
                fetched += 1;
            }
            let group = self.open[at];
            lead -= group.rows().len();
            self.parts.push((group, depth));
            while let Some((part, depth)) = self.parts.pop() {
                if depth > MOST_DEPTH || part.rows().len() > MOST_IN_GROUP {
                    self.deep.push(part);
                } else if part.rows().len() == 2 {
                    self.order_pair(text, part, depth);
                } else {
                    self.split(cpu, text, part, depth);
                }
            }
        }
        Ok(())
    }

    /// Pairs are the most common groups, and need no sort.
    #[inline(always)]
    fn order_pair(&mut self, text: Symbols, pair: Group, depth: usize) {
        let words = &mut self.sorted[pair.rows()];
        let [first, second] = [words[0], words[1]];
        for depth in (depth..=MOST_DEPTH).step_by(PER_KEY) {
            let first_key = text.key(self.layout.position(first) + depth);
            let second_key = text.key(self.layout.position(second) + depth);
            if first_key != second_key {
                let place = usize::from(first_key > second_key);
                (words[place], words[1 - place]) = (first, second);
                return;
            }
        }
        self.deep.push(pair);
    }

    /// Sorts a group by its next bases, and lists the parts that are still open.
    #[inline(always)]
    fn split(&mut self, cpu: impl Kernels, text: Symbols, group: Group, depth: usize) {
        let rows = group.rows();
        let words = &mut self.sorted[rows.clone()];
        let items = &mut self.items[..rows.len()];
        let mut differences = 0;
        for (at, &word) in words.iter().enumerate() {
            if let Some(&ahead) = words.get(at + LEAD) {
                text.prefetch_word(self.layout.position(ahead) + depth);
            }
            items[at] = Keyed { key: text.key(self.layout.position(word) + depth), value: word };
            differences |= items[at].key ^ items[0].key;
        }
        if differences == 0 {
            return self.parts.push((group, depth + PER_KEY));
        }
        cpu.sort(items, &mut self.spare_items);
        let sampled = &self.sampled[rows.clone()];
        let mut start = 0;
        let mut matters = false;
        for at in 0..items.len() {
            words[at] = items[at].value;
            matters |= ((items[at].value ^ items[start].value) & BASE_MASK != 0) | (sampled[at] != 0);
            let ends = items.get(at + 1).is_none_or(|next| next.key != items[at].key);
            if ends & matters & (at > start) {
                self.parts.push((Group::of(rows.start + start..rows.start + at + 1), depth + PER_KEY));
            }
            matters &= !ends;
            start = std::hint::select_unpredictable(ends, at + 1, start);
        }
    }

    /// Sorts the suffixes of all deep groups in `room`, as one list: the groups are in order among themselves already.
    fn sort_deep(&mut self, job: Job, order: &Order, room: &mut [u64]) -> Result<bool> {
        self.deep.sort_unstable();
        let rows = self.deep.iter().flat_map(|group| group.rows());
        let suffixes = &mut room[..self.deep.iter().map(|group| group.rows().len()).sum()];
        for (row, suffix) in rows.clone().zip(&mut *suffixes) {
            *suffix = self.layout.position(self.sorted[row]) as u64;
        }
        let mut pieces = memory::with_capacity(1)?;
        pieces.push(Piece::whole(order.coding, suffixes, &mut [], &mut []));
        if !strings::sort(job.nested(), order, pieces)?.is_empty() {
            return Ok(false);
        }
        let text = order.text.symbols();
        for (row, position) in rows.zip(suffixes.iter().map(|&suffix| suffix as usize)) {
            self.sorted[row] = Layout::word(position, text.get(position - 1).unwrap_or(0));
        }
        Ok(true)
    }
}

/// Writes `words` to `sorted` in the order of their keys, and overwrites them. It takes the lowest digit first, so it
/// has no branch that depends on the keys, and repeats cost nothing more.
#[inline(never)]
fn radix_sort(words: &mut [u64], sorted: &mut [u64]) {
    #[inline(always)]
    fn digit(word: u64, pass: u32) -> usize {
        (word >> (u64::BITS - MOST_KEY_BITS + pass * DIGIT_BITS)) as usize % DIGITS
    }
    #[inline(always)]
    fn distribute(from: &[u64], to: &mut [u64], pass: u32, places: &mut [u32; DIGITS]) {
        for &word in from {
            let place = &mut places[digit(word, pass)];
            to[*place as usize] = word;
            *place += 1;
        }
    }
    let [low, middle, high] = &mut [[0_u32; DIGITS]; 3];
    for &word in &*words {
        low[digit(word, 0)] += 1;
        middle[digit(word, 1)] += 1;
        high[digit(word, 2)] += 1;
    }
    for counts in [&mut *low, &mut *middle, &mut *high] {
        let mut before = 0;
        counts.iter_mut().for_each(|count| before += std::mem::replace(count, before));
    }
    distribute(words, sorted, 0, low);
    distribute(sorted, words, 1, middle);
    distribute(words, sorted, 2, high);
}
