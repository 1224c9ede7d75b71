//! The two scans that induce all suffixes from the sorted LMS suffixes.
//!
//! The suffixes that start with one k-mer lie together: first those of type L, and then those of type S. A scan up the
//! ranks places each predecessor of type L, and a scan down each one of type S.
//!
//! Invariant: a scan reads only ranks that have been written, with their links. It takes O(b) time. The threads take
//! a block of ranks at a time: each reads the text for some batches of it, and then each places some.

use std::ops::Range;

use super::kmers::Kmers;
use super::placer::{Effect, Induced, Placer, Ranks};
use super::predecessors::{Batch, follows_s};
use super::types::Dense;
use crate::base::{CHUNK, Job, Uint, memory};
use crate::error::Result;
use crate::simd::dispatch;
use crate::suffixes::Limits;
use crate::sys::Scatter;
use crate::text::End;

/// A thread's part of a block comes in this many batches, so that the threads end at about the same time. A block
/// takes less memory than the threads' scratch.
const BATCHES_PER_THREAD: usize = 4;
/// Batches that threads share have at least this part of the most ranks, which outweighs their work for each k-mer.
const LEAST_BATCH_SHARE: usize = 8;

/// The ranks of the suffixes that start with one k-mer.
#[derive(Clone, Copy)]
struct Bucket {
    start: usize,
    /// The first of type S.
    middle: usize,
    /// Where the LMS suffixes wait for the first scan, up to the end.
    lms: usize,
    end: usize,
}

/// A batch, and what it takes to place it while other threads place theirs.
struct Part<W> {
    batch: Batch<W>,
    effects: Vec<Effect<W>>,
    placer: Placer<W>,
}

struct Inducer<'i, W> {
    job: Job<'i>,
    dense: &'i Dense<'i>,
    kmers: &'i Kmers,
    out: Ranks<'i, W>,
    placer: Placer<W>,
    /// Those of a block. One thread needs only one.
    parts: Vec<Part<W>>,
    /// The most ranks of a batch.
    batch_len: usize,
    /// The suffix that the scan met last.
    last: Option<usize>,
    /// The ranks that were scanned since the last look at the job, and the progress that each stands for.
    scanned: usize,
    progress_per_rank: f64,
}

/// The outputs have room for exactly the suffixes that `kmers` counts, and start with the `lms` suffixes, sorted.
/// Each of the others is one unit of progress.
pub(in crate::suffixes) fn induce<W: Uint>(
    job: Job,
    limits: &Limits,
    dense: &Dense,
    kmers: &Kmers,
    lms: usize,
    suffixes: &mut [W],
    lcps: &mut [W],
) -> Result<()> {
    let buckets = buckets(dense, kmers, &suffixes[..lms])?;
    for out in [&mut *suffixes, &mut *lcps].into_iter().filter(|out| !out.is_empty()) {
        job.touch(&mut out[lms..])?;
        spread_lms(job, &buckets, lms, out)?;
    }
    let batch_len = (limits.small / BATCHES_PER_THREAD).min(suffixes.len()).max(1);
    let part_count = if job.threads == 1 { 1 } else { BATCHES_PER_THREAD * job.threads };
    let part_count = part_count.min(suffixes.len() / batch_len).max(1);
    let mut parts = memory::with_capacity(part_count)?;
    for _ in 0..part_count {
        let effects = memory::zeroed(kmers.all.len())?;
        parts.push(Part {
            batch: Batch::new(batch_len)?,
            effects,
            placer: Placer::new(kmers, dense.coding)?,
        });
    }
    let mut follows_s = memory::large_zeros(suffixes.len().div_ceil(64))?;
    let type_l: usize = kmers.all.iter().map(|kmer| kmer.counts[0]).sum();
    let mut inducer = Inducer {
        job,
        dense,
        kmers,
        parts,
        batch_len,
        last: None,
        scanned: 0,
        progress_per_rank: (suffixes.len() - lms) as f64 / (type_l + lms + suffixes.len()).max(1) as f64,
        placer: Placer::new(kmers, dense.coding)?,
        out: Ranks {
            suffixes: Scatter::new(suffixes),
            lcps: Scatter::new(lcps),
            follows_s: Scatter::new(&mut follows_s),
        },
    };
    inducer.scan_up(&buckets)?;
    inducer.scan_down(&buckets)?;
    lcps.iter_mut().take(1).for_each(|first| *first = W::new(0));
    Ok(())
}

/// The bucket of each k-mer, given the sorted `lms` suffixes.
fn buckets<W: Uint>(dense: &Dense, kmers: &Kmers, mut lms: &[W]) -> Result<Vec<Bucket>> {
    let mut buckets = memory::with_capacity(kmers.all.len())?;
    let mut start = 0;
    for kmer in &kmers.all {
        let [type_l, type_s] = kmer.counts;
        let own = lms[..type_s.min(lms.len())].partition_point(|at| dense.kmer(at.get()) == kmer.key);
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
        self.placer.cursors.iter_mut().zip(buckets).for_each(|(cursor, bucket)| cursor.rank = bucket.start);
        if self.dense.end == End::First {
            self.place_last_suffixes::<true>()?;
        }
        for (kmer, bucket) in buckets.iter().enumerate() {
            self.scan::<true>(bucket.start..bucket.middle, Some(kmer))?;
            self.scan::<true>(bucket.lms..bucket.end, None)?;
        }
        Ok(())
    }

    /// Places the suffixes of type S.
    fn scan_down(&mut self, buckets: &[Bucket]) -> Result<()> {
        self.placer.cursors.iter_mut().zip(buckets).for_each(|(cursor, bucket)| cursor.rank = bucket.end);
        self.last = None;
        if self.dense.end == End::Last {
            self.place_last_suffixes::<false>()?;
        }
        for (kmer, bucket) in buckets.iter().enumerate().rev() {
            self.scan::<false>(bucket.middle..bucket.end, Some(kmer))?;
            self.scan::<false>(bucket.start..bucket.middle, None)?;
        }
        Ok(())
    }

    /// Places the last suffix of each record, as the records' ends would if they had ranks where the scan starts.
    fn place_last_suffixes<const UP: bool>(&mut self) -> Result<()> {
        let Dense { text, first, step, .. } = *self.dense;
        let count = text.record_count();
        for done in 0..count {
            self.job.poll(done)?;
            let record = text.record(if UP { done } else { count - 1 - done })?;
            let last = record.end.checked_sub(first + 1).map(|past| first + past / step * step);
            if let Some(last) = last.filter(|last| record.contains(last)) {
                let own = self.dense.kmer(last);
                let induced = Induced {
                    position: W::new(last),
                    link: W::new(0),
                    kmer: self.kmers.number(own) as u16,
                    follows_s: follows_s::<UP>(self.dense.kmer(last.saturating_sub(step)), own),
                };
                self.placer.place::<UP>(self.out, &[induced], W::MAX);
            }
        }
        Ok(())
    }

    /// Scans `ranks`, which have one k-mer and one type, and places their predecessors. If the scan is still
    /// `filling` those ranks, that is their k-mer.
    fn scan<const UP: bool>(&mut self, mut ranks: Range<usize>, filling: Option<usize>) -> Result<()> {
        if ranks.is_empty() {
            return Ok(());
        }
        let (first, last) = if UP { (ranks.start, ranks.end - 1) } else { (ranks.end - 1, ranks.start) };
        // Suffixes that differ in k-mer or type share no more than a run of one k-mer.
        if let Some(at) = self.out.link_at::<UP>(first) {
            let own = self.out.suffixes.get(first).get();
            let link = self.last.map_or(Ok(0), |before| self.dense.lcp(self.job, before, own))?;
            self.out.lcps.set(at, W::new(link));
        }
        let mut was_single = false;
        while !ranks.is_empty() {
            let front = if UP { ranks.start } else { ranks.end };
            let written = filling.map_or(ranks.len(), |kmer| self.placer.cursors[kmer].rank.abs_diff(front));
            assert!(written > 0, "a scan never catches up with the suffixes that it places");
            let follows_single = std::mem::replace(&mut was_single, written == 1) && written == 1;
            let len =
                match filling.filter(|_| follows_single).and_then(|kmer| self.scan_run::<UP>(front, kmer)) {
                    Some(len) => len,
                    None => self.scan_block::<UP>(front, written)?,
                };
            ranks = if UP { front + len..ranks.end } else { ranks.start..front - len };
            self.scanned += len;
            if self.scanned >= CHUNK {
                self.job
                    .tick((std::mem::take(&mut self.scanned) as f64 * self.progress_per_rank) as usize)?;
            }
        }
        self.last = Some(self.out.suffixes.get(last).get());
        Ok(())
    }

    /// Scans some of the `written` ranks after `front`, and counts them.
    fn scan_block<const UP: bool>(&mut self, front: usize, written: usize) -> Result<usize> {
        let len = written.min(self.parts.len() * self.batch_len);
        match self.parts.len().min(len * LEAST_BATCH_SHARE / self.batch_len) {
            0 | 1 => self.scan_alone::<UP>(front, len),
            parts => self.scan_together::<UP>(front, len, parts)?,
        }
        Ok(len)
    }

    /// The rank after `front` is the last written of its `kmer`, and the rank before placed it. If it lies in a run of
    /// that k-mer, each rank would place only the next. This scans a batch of them at once, and counts them.
    fn scan_run<const UP: bool>(&mut self, front: usize, kmer: usize) -> Option<usize> {
        let rank = after::<UP>(front, 0..1).start;
        let position = self.out.suffixes.get(rank);
        // The run's first suffix is left out, since its predecessor may have either type.
        let count = self
            .dense
            .run_before(position.get(), self.batch_len + 1)
            .checked_sub(1)
            .filter(|&count| count > 0)?;
        let link = self.out.link_at::<UP>(rank).map_or(W::new(0), |at| self.out.lcps.get(at));
        let batch = &mut self.parts[0].batch;
        batch.continue_run(
            Induced { position, link, kmer: kmer as u16, follows_s: !UP },
            self.dense.step,
            count,
        );
        place::<UP, W>(self.job, &mut self.placer, self.out, batch);
        Some(count)
    }

    /// Scans the `len` ranks after `front`, as one batch.
    fn scan_alone<const UP: bool>(&mut self, front: usize, len: usize) {
        let batch = &mut self.parts[0].batch;
        gather::<UP, W>(self.job, self.dense, self.kmers, self.out, after::<UP>(front, 0..len), batch);
        place::<UP, W>(self.job, &mut self.placer, self.out, batch);
    }

    /// Scans the `len` ranks after `front`, in this many `parts`.
    fn scan_together<const UP: bool>(&mut self, front: usize, len: usize, parts: usize) -> Result<()> {
        let Self { job, dense, kmers, out, .. } = *self;
        job.for_each_with(self.parts[..parts].iter_mut().enumerate(), |(), (index, part)| {
            let ranks = after::<UP>(front, index * len / parts..(index + 1) * len / parts);
            gather::<UP, W>(job, dense, kmers, out, ranks, &mut part.batch);
            Effect::of(part.batch.induced(), part.batch.rest, &mut part.effects);
            Ok(())
        })?;
        for part in &mut self.parts[..parts] {
            self.placer.delegate::<UP>(&part.effects, &mut part.placer);
        }
        job.for_each_with(self.parts[..parts].iter_mut(), |(), part| {
            place::<UP, W>(job, &mut part.placer, out, &part.batch);
            Ok(())
        })
    }
}

/// The ranks at these `distances` from `front`, in the direction of the scan.
#[inline(always)]
fn after<const UP: bool>(front: usize, distances: Range<usize>) -> Range<usize> {
    if UP {
        front + distances.start..front + distances.end
    } else {
        front - distances.end..front - distances.start
    }
}

fn gather<const UP: bool, W: Uint>(
    job: Job,
    dense: &Dense,
    kmers: &Kmers,
    out: Ranks<W>,
    ranks: Range<usize>,
    batch: &mut Batch<W>,
) {
    dispatch!(job.isa, _cpu => batch.gather::<UP>(dense, kmers, out, ranks));
}

fn place<const UP: bool, W: Uint>(job: Job, placer: &mut Placer<W>, out: Ranks<W>, batch: &Batch<W>) {
    dispatch!(job.isa, _cpu => placer.place::<UP>(out, batch.induced(), batch.rest));
}
