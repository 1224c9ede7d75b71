//! The two scans that induce all suffixes from the sorted LMS suffixes.
//!
//! The suffixes that start with one k-mer lie together: first those of type L, and then those of type S. A scan up the
//! ranks places each predecessor of type L, and a scan down each one of type S.
//!
//! Invariant: a scan reads only ranks that have been written, with their links. It takes O(b) time. While one thread
//! places what a block of ranks induces, the others read the text for the next block.

use std::ops::Range;
use std::sync::Mutex;

use super::kmers::Kmers;
use super::placer::{Induced, Placer, Ranks};
use super::predecessors::{Batch, follows_s};
use super::types::Stride;
use crate::base::{CHUNK, Job, Uint, lock, memory};
use crate::error::Result;
use crate::simd::dispatch;
use crate::suffixes::Limits;
use crate::sys::Scatter;
use crate::text::End;

/// A thread's part of a block comes in this many batches, so that the threads end at about the same time. Two blocks
/// take less memory than the threads' scratch.
const BATCHES_PER_THREAD: usize = 4;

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

struct Inducer<'i, W> {
    job: Job<'i>,
    stride: &'i Stride<'i>,
    kmers: &'i Kmers,
    out: Ranks<'i, W>,
    placer: Placer<W>,
    /// The batches of two blocks. One thread needs only a single batch.
    batches: Vec<Batch<W>>,
    /// Those that have been read, and not yet placed.
    waiting: Range<usize>,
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
    (stride, kmers): (&Stride, &Kmers),
    lms: usize,
    (suffixes, lcps): (&mut [W], &mut [W]),
) -> Result<()> {
    let buckets = buckets(stride, kmers, &suffixes[..lms])?;
    for out in [&mut *suffixes, &mut *lcps].into_iter().filter(|out| !out.is_empty()) {
        job.touch(&mut out[lms..])?;
        spread_lms(job, &buckets, lms, out)?;
    }
    let batch_len = (limits.small / BATCHES_PER_THREAD).min(suffixes.len()).max(1);
    let batch_count = if job.threads == 1 { 1 } else { 2 * BATCHES_PER_THREAD * job.threads };
    let batch_count = batch_count.min(2 * suffixes.len().div_ceil(batch_len));
    let mut batches = memory::with_capacity(batch_count)?;
    for _ in 0..batch_count {
        batches.push(Batch::new(batch_len)?);
    }
    let mut follows_s = memory::large_zeros(suffixes.len().div_ceil(64))?;
    let type_l: usize = kmers.all.iter().map(|kmer| kmer.counts[0]).sum();
    let mut inducer = Inducer {
        job,
        stride,
        kmers,
        batches,
        waiting: 0..0,
        batch_len,
        last: None,
        scanned: 0,
        progress_per_rank: (suffixes.len() - lms) as f64 / (type_l + lms + suffixes.len()).max(1) as f64,
        placer: Placer::new(kmers, stride.coding)?,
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
fn buckets<W: Uint>(stride: &Stride, kmers: &Kmers, mut lms: &[W]) -> Result<Vec<Bucket>> {
    let mut buckets = memory::with_capacity(kmers.all.len())?;
    let mut start = 0;
    for kmer in &kmers.all {
        let [type_l, type_s] = kmer.counts;
        let own = lms[..type_s.min(lms.len())].partition_point(|at| stride.kmer(at.get()) == kmer.key);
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
        if self.stride.end == End::First {
            self.place_last_suffixes::<true>()?;
        }
        for (kmer, bucket) in buckets.iter().enumerate() {
            self.scan::<true>(bucket.start..bucket.middle, Some(kmer))?;
            self.scan::<true>(bucket.lms..bucket.end, None)?;
        }
        self.place_waiting::<true>()
    }

    /// Places the suffixes of type S.
    fn scan_down(&mut self, buckets: &[Bucket]) -> Result<()> {
        self.placer.cursors.iter_mut().zip(buckets).for_each(|(cursor, bucket)| cursor.rank = bucket.end);
        self.last = None;
        if self.stride.end == End::Last {
            self.place_last_suffixes::<false>()?;
        }
        for (kmer, bucket) in buckets.iter().enumerate().rev() {
            self.scan::<false>(bucket.middle..bucket.end, Some(kmer))?;
            self.scan::<false>(bucket.start..bucket.middle, None)?;
        }
        self.place_waiting::<false>()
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
                let own = self.stride.kmer(last);
                let induced = Induced {
                    position: W::new(last),
                    link: W::new(0),
                    kmer: self.kmers.number(own) as u16,
                    follows_s: follows_s::<UP>(self.stride.kmer(last.saturating_sub(step)), own),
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
        let front = |ranks: &Range<usize>| if UP { ranks.start } else { ranks.end };
        let written = |placer: &Placer<W>, ranks: &Range<usize>| {
            filling.map_or(ranks.len(), |kmer| placer.cursors[kmer].rank.abs_diff(front(ranks)))
        };
        if written(&self.placer, &ranks) == 0 {
            self.place_waiting::<UP>()?;
        }
        let (first, last) = if UP { (ranks.start, ranks.end - 1) } else { (ranks.end - 1, ranks.start) };
        // Suffixes that differ in k-mer or type share no more than a run of one k-mer.
        if let Some(at) = self.out.link_at::<UP>(first) {
            let own = self.out.suffixes.get(first).get();
            let link = self.last.map_or(Ok(0), |before| self.stride.lcp(self.job, before, own))?;
            self.out.lcps.set(at, W::new(link));
        }
        while !ranks.is_empty() {
            let front = front(&ranks);
            let written = written(&self.placer, &ranks);
            let len = if !self.waiting.is_empty() || self.batches.len() > 1 && written > self.batch_len {
                self.scan_together::<UP>(front, written)?
            } else {
                assert!(written > 0, "a scan never catches up with the suffixes that it places");
                self.scan_alone::<UP>(front, written)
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

    /// Scans one batch of the `written` ranks after `front`, and returns its length.
    #[inline(always)]
    fn scan_alone<const UP: bool>(&mut self, front: usize, written: usize) -> usize {
        let len = written.min(self.batch_len);
        self.batches[0].gather::<UP>(self.stride, self.kmers, self.out, after::<UP>(front, 0..len));
        place::<UP, W>(self.job, &mut self.placer, self.out, &self.batches[..1]);
        len
    }

    fn place_waiting<const UP: bool>(&mut self) -> Result<()> {
        self.scan_together::<UP>(0, 0).map(drop)
    }

    /// Places the batches that wait. Meanwhile it reads a block of the `written` ranks after `front`, which waits next,
    /// and returns its length.
    fn scan_together<const UP: bool>(&mut self, front: usize, written: usize) -> Result<usize> {
        let Self { job, stride, kmers, out, batch_len, ref mut waiting, .. } = *self;
        let half = self.batches.len() / 2;
        let (low, high) = self.batches.split_at_mut(half);
        let (read, free, free_start) = if waiting.start == 0 { (low, high, half) } else { (high, low, 0) };
        let read = &read[..waiting.len()];
        // A few ranks are left to grow in number, or to be scanned alone.
        let len = if written > batch_len { written.min(half * batch_len) } else { 0 };
        let free = &mut free[..len.div_ceil(batch_len)];
        *waiting = free_start..free_start + free.len();

        let placer = Mutex::new(Some(&mut self.placer));
        let place_once = || {
            let placer = lock(&placer).take();
            placer.into_iter().for_each(|placer| place::<UP, W>(job, placer, out, read));
        };
        job.for_each_with(free.iter_mut().enumerate(), |(), (index, batch)| {
            place_once();
            let distances = index * batch_len..len.min((index + 1) * batch_len);
            batch.gather::<UP>(stride, kmers, out, after::<UP>(front, distances));
            Ok(())
        })?;
        place_once();
        Ok(len)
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

fn place<const UP: bool, W: Uint>(job: Job, placer: &mut Placer<W>, out: Ranks<W>, batches: &[Batch<W>]) {
    dispatch!(job.isa, _cpu => {
        for batch in batches {
            placer.place::<UP>(out, batch.induced(), batch.rest);
        }
    });
}
