//! The types of the suffixes of a strided selection.
//!
//! A suffix has type S if it is smaller than its *successor*, the suffix a step later in its record, and type L if it
//! is greater. The last one of a record has type L if ends sort first, and else type S. An *LMS suffix* has type S, and
//! the slot before it is empty or has type L. So at most every second slot holds one. Finding them takes one pass,
//! and a bit for each slot.

use std::ops::Range;
use std::sync::Mutex;

use super::kmers::Kmers;
use super::marks::Marks;
use crate::base::{Job, Meter, Stride, lock, memory};
use crate::error::Result;
use crate::simd::Portable;
use crate::suffixes::{Chosen, Item, Limits};
use crate::text::{Beyond, Coding, End, Symbols, Text, each_storage};

/// At a greater step, even DNA has more k-mers than a table takes.
const MOST_STEP: usize = 4;

/// A dense stride: the suffixes at `first`, `first + step` and so on, and their order.
#[derive(Clone, Copy)]
pub(in crate::suffixes) struct Dense<'t> {
    pub text: &'t Text<'t>,
    pub end: End,
    pub first: usize,
    pub step: usize,
    /// A coding of `step` symbols, so that a suffix's key is its k-mer.
    pub coding: Coding,
}

/// What the pass over a selection finds.
pub(in crate::suffixes) struct Types {
    pub kmers: Kmers,
    pub marks: Marks,
}

impl<'t> Dense<'t> {
    /// The stride of `chosen`, if it is worth inducing: it has no filter, a k-mer fits in a key, and it is too
    /// large for scratch.
    pub fn of(limits: &Limits, chosen: &Chosen<'t>, end: End) -> Option<Self> {
        let Stride { first, step } = chosen.unfiltered_stride()?;
        let coding = Coding::of_length(chosen.text.symbols(), step)?;
        (chosen.len > limits.small && step <= MOST_STEP).then_some(Self {
            text: chosen.text,
            end,
            first,
            step,
            coding,
        })
    }

    /// The text, if each k-mer is one byte of it. That most common case has loops of its own.
    #[inline(always)]
    pub fn bytes(&self) -> Option<&'t [u8]> {
        self.text.byte_symbols().filter(|_| self.step == 1)
    }

    /// The k-mer of the suffix at `position`.
    pub fn kmer(&self, position: usize) -> u64 {
        let mut item = [Item { key: 0, value: position as u64 }];
        self.coding.fill(Portable, self.text, self.end, 0, &mut item);
        item[0].key
    }

    /// Whether the suffix at `position` has a successor.
    #[inline(always)]
    pub fn goes_on(&self, position: usize) -> bool {
        self.text.cut(position, self.step + 1) > self.step
    }

    /// How many suffixes in a row before the one at `position`, up to `most`, have its k-mer.
    pub fn run_before(&self, position: usize, most: usize) -> usize {
        if !self.goes_on(position) {
            return 0;
        }
        let symbols = self.text.symbols();
        let room = self.text.cut_left(position + 1, (most * self.step).min(position - self.first) + 1) - 1;
        let before = symbols.until(position).from(position - room);
        before.common_suffix(Portable, symbols.until(position + self.step)) / self.step
    }

    /// The LCP of two suffixes, read from the text.
    pub fn lcp(&self, job: Job, i: usize, j: usize) -> Result<usize> {
        let limit = self.text.cut(i, self.text.cut(j, usize::MAX));
        Meter::new(job).extend(0, limit, |known, to| self.text.symbols().lce(Portable, i, j, known, to))
    }

    /// The types of the suffixes of `chosen`, unless they have too many k-mers, or one that does not fit a key.
    pub fn classify(&self, job: Job, chosen: &Chosen) -> Result<Option<Types>> {
        let mut bits = memory::large_zeros::<u64>(chosen.len.div_ceil(64))?;
        // A share may have to read a run of one k-mer to its end, so there is only one for each thread.
        let share = chosen.len.div_ceil(job.threads).next_multiple_of(64);
        let all = Mutex::new(Some(Kmers::new()?));
        job.for_each_with(bits.chunks_mut(share / 64).enumerate(), |(), (index, bits)| {
            let slots = index * share..chosen.len.min((index + 1) * share);
            let own = each_storage!(self.text.symbols(), symbols => self.classify_share(job, symbols, slots, bits))?;
            let mut all = lock(&all);
            *all = all.take().and_then(|all| all.merge(&own?));
            Ok(())
        })?;
        let Some(mut kmers) = lock(&all).take() else { return Ok(None) };
        if kmers.all.iter().any(|kmer| self.coding.tie(kmer.key).1 == Beyond::Uncoded) {
            return Ok(None);
        }
        kmers.sort();
        let mut before = 0;
        let mut count = 0;
        for (at, word) in bits.iter_mut().enumerate() {
            job.poll(at)?;
            let types = *word;
            *word &= !(types << 1 | before >> 63);
            count += word.count_ones() as usize;
            before = types;
        }
        Ok(Some(Types {
            kmers,
            marks: Marks { bits, count, stride: Stride { first: self.first, step: self.step } },
        }))
    }

    /// Sets the bit of each of `slots` that holds a suffix of type S, and counts the k-mers unless there are too many.
    #[inline(always)]
    fn classify_share(
        &self,
        job: Job,
        symbols: Symbols,
        slots: Range<usize>,
        bits: &mut [u64],
    ) -> Result<Option<Kmers>> {
        let Self { text, first, step, coding, .. } = *self;
        let mut kmers = Kmers::new()?;
        // A suffix has type S if its k-mer is below a bound: its successor's k-mer, plus 1 if that has type S.
        let bound_for = |is_s: bool| if is_s { u64::MAX } else { 0 };
        let mut byte_counts = [[0; 2]; 256];
        let mut bound = bound_for(self.is_of_type_s(job, first + (slots.end - 1) * step)?);
        for (start, word) in slots.clone().step_by(64).zip(bits).rev() {
            job.poll(start + 63)?;
            let count = 64.min(slots.end - start);
            let start = first + start * step;
            let all_go_on = text.cut(start, count * step + 1) > count * step;
            if let Some(bytes) = self.bytes().filter(|_| all_go_on) {
                let bytes = &bytes[start..][..count];
                *word = types_of_bytes(bytes, coding.key_of_byte(bytes[count - 1]) < bound, &mut byte_counts);
                bound = coding.key_of_byte(bytes[0]) + *word % 2;
                continue;
            }
            let mut types = 0;
            for position in (0..count).rev().map(|at| start + at * step) {
                types *= 2;
                let key = if all_go_on || self.goes_on(position) {
                    coding.key_within(symbols, position)
                } else if text.cut(position, 1) == 1 {
                    bound = bound_for(self.end == End::Last);
                    self.kmer(position)
                } else {
                    continue;
                };
                let is_s = key < bound;
                let Some(counts) = kmers.counts(key) else { return Ok(None) };
                counts[usize::from(is_s)] += 1;
                bound = key + u64::from(is_s);
                types += u64::from(is_s);
            }
            *word = types;
        }
        for (byte, more) in (0..=u8::MAX).zip(byte_counts).filter(|(_, counts)| *counts != [0; 2]) {
            let Some(counts) = kmers.counts(coding.key_of_byte(byte)) else { return Ok(None) };
            *counts = [counts[0] + more[0], counts[1] + more[1]];
        }
        Ok(Some(kmers))
    }

    /// The type of one suffix, by a comparison with its successor.
    fn is_of_type_s(&self, job: Job, position: usize) -> Result<bool> {
        if !self.goes_on(position) {
            return Ok(self.end == End::Last);
        }
        let shared = self.lcp(job, position, position + self.step)?;
        Ok(match self.text.suffix(position + self.step).get(shared) {
            None => self.end == End::Last,
            next => self.text.get(position + shared) < next,
        })
    }
}

/// A bit for each of up to 64 `bytes`, set where it starts a suffix of type S. It counts them by byte and type.
#[inline(always)]
fn types_of_bytes(bytes: &[u8], last_is_s: bool, counts: &mut [[usize; 2]; 256]) -> u64 {
    let mut bound = if last_is_s { usize::MAX } else { 0 };
    let mut types = 0;
    for byte in bytes.iter().rev().map(|&byte| usize::from(byte)) {
        let is_s = usize::from(byte < bound);
        counts[byte][is_s] += 1;
        bound = byte + is_s;
        types = 2 * types + is_s as u64;
    }
    types
}
