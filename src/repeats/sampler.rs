//! Picks the samples of a text, a segment at a time.
//!
//! The samples are the minimizers, except inside *runs*: the longest stretches that have the period of a periodic key.
//! There every period would hold a minimizer. A run gets a sample at each of its ends, whose key takes in the symbol
//! that breaks the period, and those minimizers that its first and last period of windows need.
//!
//! Invariant: two equal windows hold samples at the same offset, unless one of them lies in a run, at least a period
//! from both of its ends. Such a window equals those a period before and after it, and its run is reported.

use std::ops::Range;

use super::hashes::Minimizers;
use super::members::Search;
use super::recent::Recent;
use super::shape::Shape;
use crate::base::work;
use crate::error::Result;
use crate::simd::{Kernels, LANES, dispatch, each_lane, enter};

/// How many samples are looked up among the recent ones at a time, so that their slots can be prefetched.
const BATCH: usize = 32;

pub(super) enum Found {
    Sample {
        position: usize,
        hash: u64,
    },
    /// A run, or the part of it in one segment, that has more than a period of windows.
    Run(Run),
}

#[derive(Clone, Default)]
pub(super) struct Run {
    pub positions: Range<usize>,
    pub period: usize,
}

pub(super) struct Sampler {
    unpacked: Vec<u8>,
    hashes: Vec<u16>,
    recent: Recent,
}

/// The positions of a segment, and how much work it may take. A sample counts as a window of symbols, since that is
/// what it costs later.
pub(super) struct Segment {
    pub positions: Range<usize>,
    pub allowance: usize,
}

impl Sampler {
    pub fn new(recent: Recent) -> Self {
        Self { unpacked: Vec::new(), hashes: Vec::new(), recent }
    }

    /// Tells `found` about the segment, and returns the work. If that passes the allowance, it has stopped early.
    pub fn scan(&mut self, search: &Search, segment: Segment, found: &mut dyn FnMut(Found)) -> Result<usize> {
        let Search { job, corpus, shape, .. } = *search;
        let (symbols, size) = (corpus.symbols(segment.positions.clone()), corpus.text().symbol_size());
        let symbols = if size > 1 { symbols.as_bytes() } else { symbols };
        let Self { unpacked, hashes, recent } = self;
        let start = segment.positions.start;
        // Against another text, an earlier copy settles nothing.
        let recent = (corpus.is_target(start) && !corpus.has_other()).then_some(recent);
        dispatch!(job.isa, cpu => {
            let bytes = symbols.unpacked(unpacked)?.as_byte_lanes().unwrap_or_default();
            let minimizers = Minimizers::new(hashes, shape, bytes, size)?;
            let (end, run) = (segment.positions.end, Run::default());
            let mut scan = Scan {
                cpu, search, shape, minimizers, recent, bytes, size, start, end, run, found,
                spent: 0, batch: [0; BATCH], waiting: 0,
            };
            scan.visit_all(segment.allowance);
            scan.report_batch();
            Ok(scan.spent)
        })
    }
}

/// The state within a segment, from whose start positions count.
struct Scan<'s, K> {
    cpu: K,
    search: &'s Search<'s>,
    shape: Shape,
    minimizers: Minimizers<'s>,
    recent: Option<&'s mut Recent>,
    bytes: &'s [u8],
    size: usize,
    /// Where the segment lies in the corpus.
    start: usize,
    end: usize,
    /// The latest run.
    run: Run,
    spent: usize,
    /// Its first `waiting` positions are samples that are not yet reported.
    batch: [usize; BATCH],
    waiting: usize,
    found: &'s mut dyn FnMut(Found),
}

impl<'s, K: Kernels> Scan<'s, K> {
    #[inline(always)]
    fn visit_all(&mut self, allowance: usize) {
        let keys = self.bytes.len() / self.size - self.shape.key + 1;
        let mut at = 0;
        let (symbols, next_segment) = self.search.corpus.view(self.end);
        while at < keys {
            symbols.prefetch(next_segment + at);
            let mut bits = self.minimizers.from(self.cpu, at);
            while bits != 0 {
                if self.spent > allowance {
                    return;
                }
                self.visit(at + bits.trailing_zeros() as usize, allowance);
                bits &= bits - 1;
            }
            at += LANES;
            let middle = self.middle_of_run();
            if middle.contains(&at) {
                at = middle.end;
            }
        }
    }

    #[inline(always)]
    fn visit(&mut self, minimizer: usize, allowance: usize) {
        if minimizer + self.shape.key > self.run.positions.end {
            match self.period_at(minimizer, allowance) {
                Some(period) => self.enter_run(minimizer, period),
                None => return self.sample(minimizer),
            }
        }
        // The first minimizer of a window inside a run lies within a period of its start.
        let (Run { positions, period }, window) = (&self.run, self.shape.window);
        if positions.len() >= window
            && minimizer + window < positions.end + period
            && !self.middle_of_run().contains(&minimizer)
        {
            self.sample(minimizer);
        }
    }

    /// The positions of the latest run that neither its first nor its last period of windows needs.
    #[inline(always)]
    fn middle_of_run(&self) -> Range<usize> {
        let Run { positions, period } = &self.run;
        positions.start + 2 * period..(positions.end + 1).saturating_sub(self.shape.window + period)
    }

    #[inline(always)]
    fn key(&self, position: usize) -> &[u8] {
        &self.bytes[position * self.size..][..self.shape.key * self.size]
    }

    #[inline(always)]
    fn sample(&mut self, position: usize) {
        self.spent += self.shape.window;
        self.batch[self.waiting] = position;
        self.waiting += 1;
        if self.waiting == BATCH {
            self.report_batch();
        }
    }

    /// The bytes of the context of `position`, if the segment holds all of it.
    #[inline(always)]
    fn context(&self, position: usize) -> Option<&'s [u8]> {
        let first = (position + 1).checked_sub(self.shape.keys)?;
        self.bytes.get(first * self.size..(position + self.shape.window) * self.size)
    }

    /// Reports the waiting samples, but for those inside a recent copy.
    fn report_batch(&mut self) {
        enter!(self.cpu => {
            let waiting = std::mem::take(&mut self.waiting);
            let mut hashes = [None; BATCH];
            if let Some(recent) = &self.recent {
                for (hash, &position) in hashes.iter_mut().zip(&self.batch[..waiting]) {
                    *hash = self.context(position).map(|context| recent.prepare(context));
                }
            }
            for (&hash, &position) in hashes.iter().zip(&self.batch[..waiting]) {
                if let (Some(recent), Some(hash)) = (&mut self.recent, hash)
                    && recent.has(self.cpu, self.search, self.start + position, hash, self.end)
                {
                    continue;
                }
                let hash = self.minimizers.hash_of_key(position, self.key(position));
                (self.found)(Found::Sample { position: self.start + position, hash });
            }
        })
    }

    /// The least period of the key at `position`, if that is periodic and the allowance lasts.
    #[inline(always)]
    fn period_at(&mut self, position: usize, allowance: usize) -> Option<usize> {
        // Shifts count bytes here.
        let (rest, size) = (&self.bytes[position * self.size..], self.size);
        let (key, longest) = (&rest[..self.shape.key * size], self.shape.period * size);
        let mut shift = size;
        while shift <= longest {
            let skipped = next_recurrence(self.cpu, rest, shift);
            if skipped > 0 {
                shift = (shift + skipped + size - 1) & size.wrapping_neg();
                continue;
            }
            let agreed = self.cpu.common_prefix(key, &key[shift..]);
            work::count(agreed / size);
            self.spent += agreed / size;
            if shift + agreed == key.len() {
                return Some(shift / size);
            }
            if self.spent > allowance {
                return None;
            }
            // By the lemma of Fine and Wilf, a period of the key is longer than what agreed.
            shift = shift.max(agreed & size.wrapping_neg()) + size;
        }
        None
    }

    /// Extends the periodic key at `position` to its run.
    #[inline(always)]
    fn enter_run(&mut self, position: usize, period: usize) {
        let Self { cpu, bytes, size, shape, .. } = *self;
        let (at, next) = (position * size, (position + period) * size);
        let start = position - cpu.common_suffix(&bytes[..at], &bytes[..next]) / size;
        let end = position + period + cpu.common_prefix(&bytes[at..], &bytes[next..]) / size;
        work::count(end - start);
        self.run = Run { positions: start..end, period };
        if start > 0 {
            self.sample(start - 1);
        }
        if end * size < bytes.len() {
            self.sample(end + 1 - shape.key);
        }
        if end - start >= shape.window + period {
            (self.found)(Found::Run(Run { positions: self.start + start..self.start + end, period }));
        }
    }
}

/// How many shifts from `shift` on are ruled out as periods by the first few `bytes`. It looks at a row of them, and
/// near the end of the bytes at none.
#[inline(always)]
fn next_recurrence(cpu: impl Kernels, bytes: &[u8], shift: usize) -> usize {
    const HEAD: usize = 4;
    let Some(later) = bytes[shift..].first_chunk::<{ LANES + HEAD }>() else { return 0 };
    let mut recurrences = u64::MAX;
    for (at, &byte) in bytes[..HEAD].iter().enumerate() {
        let row: [u8; LANES] = *later[at..].first_chunk().expect("the head is there too");
        recurrences &= cpu.mask(&each_lane!(lane => if row[lane] == byte { 0xFF } else { 0 }));
    }
    recurrences.trailing_zeros() as usize
}
