//! Induces the order of a strided selection from that of its LMS suffixes, in place (Nong, Zhang and Chan, 2009), and
//! the LCP values with it (Fischer, 2011).
//!
//! The suffixes that start with one letter lie together: first those of type L, and then those of type S. A scan up the
//! ranks puts each predecessor of type L next among those of its letter, and a scan down does the same for type S. Two
//! suffixes that become neighbours share their letter, and the least LCP value that the scan passed between them.
//!
//! Invariant: a scan reads only ranks that have been written, each with its *link*: the LCP with the suffix that the
//! scan met before. It takes O(b) time. The threads read the text for a block of ranks, and one of them then writes.

use std::ops::Range;

use bytemuck::Zeroable;

use super::letters::Letters;
use super::limits::Limits;
use super::minima::Minima;
use super::predecessors::{Batch, Induced, Ranks, follows_s};
use super::types::Stride;
use crate::base::{CHUNK, Job, LargeArray, Uint, memory};
use crate::error::Result;
use crate::simd::dispatch;
use crate::text::End;

/// A thread's part of a block comes in this many batches, so that the threads end at about the same time.
const BATCHES_PER_THREAD: usize = 4;

/// The ranks of the suffixes that start with one letter.
#[derive(Clone, Copy)]
struct Bucket {
    start: usize,
    /// The first of type S.
    middle: usize,
    /// Where the LMS suffixes wait for the first scan, up to the end.
    lms: usize,
    end: usize,
}

/// Where a scan writes for one letter.
#[derive(Clone, Copy, Zeroable)]
struct Cursor {
    /// The rank up to which, or down to which, it has written.
    rank: usize,
    /// The symbols in the letter.
    length: usize,
}

/// The outputs, and the state of a scan over them.
struct Output<'o, W> {
    suffixes: &'o mut [W],
    /// As many, or none.
    lcps: &'o mut [W],
    /// A bit for each rank.
    follows_s: LargeArray<u64>,
    cursors: Vec<Cursor>,
    minima: Minima<W>,
}

impl<W: Uint> Output<'_, W> {
    /// Places suffixes, and then passes the link `rest`. The first of each letter gets no true link.
    #[inline(always)]
    fn place<const UP: bool>(&mut self, induced: &[Induced<W>], rest: W) {
        let (suffixes, bits, cursors) = (&mut *self.suffixes, &mut self.follows_s[..], &mut self.cursors[..]);
        let links = self.lcps.get_mut(usize::from(!UP)..).unwrap_or_default();
        for &Induced { position, link, letter, follows_s } in induced {
            let cursor = &mut cursors[usize::from(letter)];
            let rank = cursor.rank - usize::from(!UP);
            cursor.rank = rank + usize::from(UP);
            suffixes[rank] = position;
            bits[rank / 64] |= u64::from(follows_s) << (rank % 64);
            if !links.is_empty() {
                let shared = cursor.length + self.minima.take(link, letter.into()).get();
                links.get_mut(rank).into_iter().for_each(|link| *link = W::wrap(shared));
            }
        }
        self.minima.pass(rest);
    }
}

struct Inducer<'i, W> {
    job: Job<'i>,
    stride: &'i Stride<'i>,
    letters: &'i Letters,
    out: Output<'i, W>,
    batches: Vec<Batch<W>>,
    /// The most ranks of a batch.
    batch_len: usize,
    /// The suffix that the scan met last.
    last: Option<usize>,
    /// The ranks that were scanned since the last look at the job, and the progress that each stands for.
    scanned: usize,
    progress_per_rank: f64,
}

/// The outputs have room for exactly the suffixes that `letters` counts, and start with the `lms` suffixes, sorted.
/// Each of the others is one unit of progress.
pub(super) fn induce<W: Uint>(
    job: Job,
    limits: &Limits,
    (stride, letters): (&Stride, &Letters),
    lms: usize,
    (suffixes, lcps): (&mut [W], &mut [W]),
) -> Result<()> {
    let buckets = buckets(stride, letters, &suffixes[..lms])?;
    for out in [&mut *suffixes, &mut *lcps].into_iter().filter(|out| !out.is_empty()) {
        spread_lms(job, &buckets, lms, out)?;
    }
    let batch_len = (limits.small / BATCHES_PER_THREAD).min(suffixes.len()).max(1);
    let batch_count = if job.threads == 1 { 1 } else { BATCHES_PER_THREAD * job.threads };
    let mut batches = memory::with_capacity(batch_count)?;
    for _ in 0..batch_count.min(suffixes.len().div_ceil(batch_len)) {
        batches.push(Batch::new(batch_len)?);
    }
    let mut cursors = memory::with_capacity(buckets.len())?;
    cursors
        .extend(letters.all.iter().map(|letter| Cursor { rank: 0, length: stride.coding.tie(letter.key).0 }));
    let type_l: usize = letters.all.iter().map(|letter| letter.counts[0]).sum();
    let mut inducer = Inducer {
        job,
        stride,
        letters,
        batches,
        batch_len,
        last: None,
        scanned: 0,
        progress_per_rank: (suffixes.len() - lms) as f64 / (type_l + lms + suffixes.len()).max(1) as f64,
        out: Output {
            follows_s: memory::large_zeros(suffixes.len().div_ceil(64))?,
            suffixes,
            lcps,
            cursors,
            minima: Minima::new(buckets.len())?,
        },
    };
    inducer.scan_up(&buckets)?;
    inducer.scan_down(&buckets)
}

/// The bucket of each letter, given the sorted `lms` suffixes.
fn buckets<W: Uint>(stride: &Stride, letters: &Letters, mut lms: &[W]) -> Result<Vec<Bucket>> {
    let mut buckets = memory::with_capacity(letters.all.len())?;
    let mut start = 0;
    for letter in &letters.all {
        let [type_l, type_s] = letter.counts;
        let own = lms[..type_s.min(lms.len())].partition_point(|at| stride.letter(at.get()) == letter.key);
        let end = start + type_l + type_s;
        buckets.push(Bucket { start, middle: start + type_l, lms: end - own, end });
        lms = &lms[own..];
        start = end;
    }
    Ok(buckets)
}

/// Moves the words of the LMS suffixes from the first `count` ranks to the ends of their buckets.
fn spread_lms<W: Uint>(job: Job, buckets: &[Bucket], mut count: usize, out: &mut [W]) -> Result<()> {
    for bucket in buckets.iter().rev() {
        for start in (bucket.lms..bucket.end).step_by(CHUNK).rev() {
            let len = CHUNK.min(bucket.end - start);
            out.copy_within(count - len..count, start);
            count -= len;
            job.tick(0)?;
        }
    }
    Ok(())
}

impl<W: Uint> Inducer<'_, W> {
    /// Places the suffixes of type L.
    fn scan_up(&mut self, buckets: &[Bucket]) -> Result<()> {
        self.out.cursors.iter_mut().zip(buckets).for_each(|(cursor, bucket)| cursor.rank = bucket.start);
        if self.stride.end == End::First {
            self.place_last_suffixes::<true>()?;
        }
        for (letter, bucket) in buckets.iter().enumerate() {
            self.scan::<true>(bucket.start..bucket.middle, Some(letter))?;
            self.scan::<true>(bucket.lms..bucket.end, None)?;
        }
        Ok(())
    }

    /// Places the suffixes of type S.
    fn scan_down(&mut self, buckets: &[Bucket]) -> Result<()> {
        self.out.cursors.iter_mut().zip(buckets).for_each(|(cursor, bucket)| cursor.rank = bucket.end);
        self.last = None;
        if self.stride.end == End::Last {
            self.place_last_suffixes::<false>()?;
        }
        for (letter, bucket) in buckets.iter().enumerate().rev() {
            self.scan::<false>(bucket.middle..bucket.end, Some(letter))?;
            self.scan::<false>(bucket.start..bucket.middle, None)?;
        }
        self.out.lcps.iter_mut().take(1).for_each(|first| *first = W::new(0));
        Ok(())
    }

    /// Places the last suffix of each record, as the records' ends would if they had ranks where the scan starts.
    fn place_last_suffixes<const UP: bool>(&mut self) -> Result<()> {
        let Stride { text, first, step, .. } = *self.stride;
        let count = text.record_count();
        for done in 0..count {
            self.job.poll(done)?;
            let record = text.record(if UP { done } else { count - 1 - done })?;
            let last = record.end.checked_sub(first + 1).map(|past| first + past / step * step);
            if let Some(last) = last.filter(|last| record.contains(last)) {
                let own = self.stride.letter(last);
                let induced = Induced {
                    position: W::new(last),
                    link: W::new(0),
                    letter: self.letters.number(own) as u16,
                    follows_s: follows_s::<UP>(self.stride.letter(last.saturating_sub(step)), own),
                };
                self.out.place::<UP>(&[induced], W::MAX);
            }
        }
        Ok(())
    }

    /// Scans `ranks`, which have one letter and one type, and places their predecessors. If the scan is still
    /// `filling` those ranks, that is their letter.
    fn scan<const UP: bool>(&mut self, mut ranks: Range<usize>, filling: Option<usize>) -> Result<()> {
        if ranks.is_empty() {
            return Ok(());
        }
        let (first, last) = if UP { (ranks.start, ranks.end - 1) } else { (ranks.end - 1, ranks.start) };
        // Suffixes that differ in letter or type share no more than a run of one letter.
        if let Some(link) = self.out.lcps.get_mut(first + usize::from(!UP)) {
            let own = self.out.suffixes[first].get();
            *link = W::new(self.last.map_or(Ok(0), |before| self.stride.lcp(self.job, before, own))?);
        }
        let most = self.batches.len() * self.batch_len;
        while !ranks.is_empty() {
            let edge = if UP { ranks.start } else { ranks.end };
            let written = filling.map_or(ranks.len(), |letter| self.out.cursors[letter].rank.abs_diff(edge));
            let len = written.min(most);
            assert!(len > 0, "a scan never catches up with the suffixes that it places");
            self.scan_block::<UP>(edge, len)?;
            ranks = if UP { edge + len..ranks.end } else { ranks.start..edge - len };
        }
        self.last = Some(self.out.suffixes[last].get());
        Ok(())
    }

    /// Scans the `len` ranks that lie next after `edge`.
    #[inline(always)]
    fn scan_block<const UP: bool>(&mut self, edge: usize, len: usize) -> Result<()> {
        let Self { job, stride, letters, batch_len, ref mut out, .. } = *self;
        let batches = &mut self.batches[..if len > batch_len { len.div_ceil(batch_len) } else { 1 }];
        let links = out.lcps.get(usize::from(!UP)..).unwrap_or_default();
        let ranks = Ranks { suffixes: out.suffixes, links, follows_s: &out.follows_s };
        let gather = |index: usize, batch: &mut Batch<W>| {
            let (near, far) = (index * batch_len, len.min((index + 1) * batch_len));
            let range = if UP { edge + near..edge + far } else { edge - far..edge - near };
            batch.gather::<UP>(stride, letters, ranks, range);
        };
        match batches {
            [only] => gather(0, only),
            _ => job.for_each_with(batches.iter_mut().enumerate(), |(), (index, batch)| {
                gather(index, batch);
                Ok(())
            })?,
        }
        dispatch!(job.isa, _cpu => {
            for batch in &*batches {
                out.place::<UP>(batch.induced(), batch.rest);
            }
        });
        self.scanned += len;
        if self.scanned >= CHUNK {
            job.tick((std::mem::take(&mut self.scanned) as f64 * self.progress_per_rank) as usize)?;
        }
        Ok(())
    }
}
