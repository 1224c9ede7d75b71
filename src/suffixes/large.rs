//! Hands over a bucket that may be larger than a stream's buffer. It needs the index.
//!
//! Most such buckets are mostly runs, which `runs` lists without comparisons. Any other suffixes are cut at those of a
//! sorted sample, and a pass gathers what lies between two of them.

use std::cmp::Ordering;
use std::ops::{ControlFlow, Range};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::Item;
use super::anchors::{Comparer, Notes, Order};
use super::buckets::Buckets;
use super::output::{Buffer, Output};
use super::plan::{EIGHTHS_FILLED, SAMPLES_PER_PASS};
use super::runs::{Class, Sides, WORDS_PER_RUN};
use crate::base::{CHUNK, Job, Meter, Uint, lock, memory};
use crate::error::Result;
use crate::simd::dispatch;
use crate::sort::strings::{self, Piece, TILE};
use crate::sys::Scatter;

/// The suffixes of a bucket among which a periodic one is looked for.
const EXAMPLES: usize = 16;
/// Each thread takes several stretches of the selection, since runs lie in few of them.
const STRETCHES_PER_THREAD: usize = 4;
/// If a class has too many runs for the buffer, one whose string is this many times as long is tried.
const GROWTH: usize = 4;

/// The `size` suffixes of the bucket that lie on one side of a class, or else all.
#[derive(Clone, Copy)]
struct Part<'p> {
    side: Option<(Class<'p>, Ordering)>,
    size: usize,
}

/// How the bucket's suffixes lie against a class.
#[derive(Default)]
struct Census {
    less: usize,
    inside: usize,
    greater: usize,
    runs: usize,
    /// The distance from a suffix of the class to its seed where that is greatest, and that suffix.
    longest: (usize, usize),
}

#[derive(Clone, Copy)]
pub(super) struct Large<'l> {
    pub job: Job<'l>,
    pub order: &'l Order<'l>,
    pub buckets: &'l Buckets<'l>,
    pub bucket: usize,
}

impl<'l> Large<'l> {
    pub fn hand_over<W: Uint>(&self, buffer: &mut Buffer<W>, out: &mut Output) -> Result<()> {
        let Some((class, census)) = self.find_class(&mut buffer.suffixes)? else {
            return self.in_passes(Part { side: None, size: self.buckets.size(self.bucket) }, buffer, out);
        };
        if census.less > 0 {
            self.in_passes(Part { side: Some((class, Ordering::Less)), size: census.less }, buffer, out)?;
            if out.is_stopped {
                return Ok(());
            }
            // Those passes have overwritten the seeds.
            self.census(class, &mut buffer.suffixes)?;
        }
        self.by_runs(class, census.runs, buffer, out)?;
        self.in_passes(Part { side: Some((class, Ordering::Greater)), size: census.greater }, buffer, out)
    }

    /// Calls `work` on stretches of the slots that cover them all, on any thread.
    fn for_stretches(&self, work: &(dyn Fn(Range<usize>) -> Result<()> + Sync)) -> Result<()> {
        let slots = self.buckets.slots();
        let len = slots.div_ceil(STRETCHES_PER_THREAD * self.job.threads).next_multiple_of(CHUNK);
        self.job.for_each_with((0..slots).step_by(len), |(), start| work(start..slots.min(start + len)))
    }

    /// Gives `visit` the suffixes of `part`, in ascending order, a few at a time.
    fn for_each(&self, part: Part, visit: &mut dyn FnMut(&[Item]) -> Result<()>) -> Result<()> {
        let Self { job, order, buckets, bucket } = *self;
        let slots = 0..buckets.slots();
        let Some((class, wanted)) = part.side else {
            return buckets.for_each_in(job, order, bucket, slots, visit);
        };
        let mut sides = Sides::new(job, class);
        let mut tile = [Item { key: 0, value: 0 }; TILE];
        buckets.for_each_in(job, order, bucket, slots, &mut |items| {
            let mut count = 0;
            for item in items {
                tile[count] = *item;
                count += usize::from(sides.side(item.value as usize)? == wanted);
            }
            visit(&tile[..count])
        })
    }

    /// Fills `sample`, or its start, with evenly spaced suffixes of `part`, and counts those.
    fn sample<W: Uint>(&self, part: Part, sample: &mut [W]) -> Result<usize> {
        let spacing = part.size.div_ceil(sample.len());
        let mut seen = 0;
        let mut count = 0;
        self.for_each(part, &mut |items| {
            for item in spaced(items, spacing, &mut seen) {
                sample[count] = W::new(item.value as usize);
                count += 1;
            }
            Ok(())
        })?;
        Ok(count)
    }

    /// The class of the suffix at `example`, of at least `least` symbols. Its suffixes share their first key, and so
    /// their bucket.
    fn class_of(&self, example: usize, least: usize) -> Option<Class<'l>> {
        let Order { text, end, coding, .. } = *self.order;
        Class::of(text, end, self.buckets.stride()?, example, least.max(coding.symbols()))
    }

    /// Among some suffixes of the bucket, the class of the one whose period goes on longest.
    fn likely_class(&self) -> Result<Option<Class<'l>>> {
        let Self { job, order, buckets, bucket } = *self;
        let spacing = buckets.size(bucket).div_ceil(EXAMPLES);
        let best = Mutex::new((0, None));
        self.for_stretches(&|slots| {
            let mut seen = 0;
            buckets.for_each_in(job, order, bucket, slots, &mut |items| {
                for item in spaced(items, spacing, &mut seen) {
                    let Some(class) = self.class_of(item.value as usize, 0) else { continue };
                    let reach = class.reach(&mut Meter::new(job), class.example)?;
                    let mut best = lock(&best);
                    if reach > best.0 {
                        *best = (reach, Some(class));
                    }
                }
                Ok(())
            })
        })?;
        Ok(lock(&best).1)
    }

    /// A class within the bucket whose runs fit in `buffer`, and have two suffixes each on average. It leaves their seeds
    /// there.
    fn find_class<W: Uint>(&self, buffer: &mut [W]) -> Result<Option<(Class<'l>, Census)>> {
        let mut next = if self.buckets.stride().is_some() { self.likely_class()? } else { None };
        while let Some(class) = next {
            let census = self.census(class, buffer)?;
            if WORDS_PER_RUN * census.runs <= buffer.len() {
                return Ok((census.inside >= 2 * census.runs).then_some((class, census)));
            }
            next = self.class_of(census.longest.1, GROWTH * class.length).filter(|_| census.longest.0 > 0);
        }
        Ok(None)
    }

    /// It also writes the seeds of the class's runs to `seeds`, in any order, as far as they fit.
    fn census<W: Uint>(&self, class: Class, seeds: &mut [W]) -> Result<Census> {
        let Self { job, order, buckets, bucket } = *self;
        let seeds = Scatter::new(seeds);
        let runs = AtomicUsize::new(0);
        let total = Mutex::new(Census::default());
        self.for_stretches(&|slots| {
            let mut own = Census::default();
            let mut sides = Sides::new(job, class);
            buckets.for_each_in(job, order, bucket, slots, &mut |items| {
                for position in items.iter().map(|item| item.value as usize) {
                    match sides.side(position)? {
                        Ordering::Less => own.less += 1,
                        Ordering::Greater => own.greater += 1,
                        Ordering::Equal if position < sides.seed => {
                            own.longest = own.longest.max((sides.seed - position, position));
                        }
                        Ordering::Equal => {
                            let run = runs.fetch_add(1, Relaxed);
                            if run < seeds.len() {
                                seeds.set(run, W::new(position));
                            }
                        }
                    }
                }
                Ok(())
            })?;
            let mut total = lock(&total);
            total.less += own.less;
            total.greater += own.greater;
            total.longest = total.longest.max(own.longest);
            Ok(())
        })?;
        let total = std::mem::take(&mut *lock(&total));
        Ok(Census {
            inside: buckets.size(bucket) - total.less - total.greater,
            runs: runs.into_inner(),
            ..total
        })
    }

    /// Hands over a class, the seeds of whose `runs` lie in the buffer.
    fn by_runs<W: Uint>(
        &self,
        class: Class,
        runs: usize,
        buffer: &mut Buffer<W>,
        out: &mut Output,
    ) -> Result<()> {
        let Self { job, order, .. } = *self;
        let (seeds, lcps) = buffer.first(runs);
        self.sort(job.uncounted(), seeds, lcps)?;
        strings::finish_lcps(job, order, None, seeds, lcps)?;
        let (suffixes, lcps) = buffer.first(WORDS_PER_RUN * runs);
        class.list(job, runs, suffixes, lcps, &mut |suffixes, lcps| {
            out.finish(job, order, suffixes, lcps)?;
            Ok(if out.is_stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })
    }

    fn sort<W: Uint>(&self, job: Job, suffixes: &mut [W], lcps: &mut [W]) -> Result<()> {
        let mut whole = memory::with_capacity(1)?;
        whole.push(Piece::whole(self.order.coding, suffixes, lcps, &mut []));
        strings::sort(job, self.order, whole).map(drop)
    }

    fn in_passes<W: Uint>(&self, part: Part, buffer: &mut Buffer<W>, out: &mut Output) -> Result<()> {
        if part.size == 0 || out.is_stopped {
            return Ok(());
        }
        let mut last = None;
        for splitter in self.splitters(part, &mut buffer.suffixes)?.into_iter().map(Some).chain([None]) {
            while !out.is_stopped {
                let (count, is_all) = self.gather(part, last, splitter, &mut buffer.suffixes)?;
                let (suffixes, lcps) = buffer.first(count);
                self.sort(self.job, suffixes, lcps)?;
                out.finish(self.job, self.order, suffixes, lcps)?;
                last = suffixes.last().map(|last| last.get()).or(last);
                if is_all {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Ascending suffixes of `part`, between which lie about as many as suit the buffer.
    fn splitters<W: Uint>(&self, part: Part, buffer: &mut [W]) -> Result<Vec<usize>> {
        // Tests force the path of a text that fools the sample.
        if part.size <= buffer.len() || self.job.forced.windows && self.job.forced.wide {
            return Ok(Vec::new());
        }
        let passes = (8 * part.size).div_ceil(EIGHTHS_FILLED * buffer.len());
        let most = buffer.len().min(SAMPLES_PER_PASS * passes);
        let count = self.sample(part, &mut buffer[..most])?;
        self.sort(self.job.uncounted(), &mut buffer[..count], &mut [])?;
        let mut splitters = memory::with_capacity(passes)?;
        splitters.extend((1..passes).map(|pass| buffer[pass * count / passes].get()));
        splitters.dedup();
        Ok(splitters)
    }

    /// Gathers the suffixes of `part` after `last`, up to `greatest`. If the buffer fills, its greater half is dropped,
    /// so it ends with the least of them. Returns their number, and whether they are all.
    fn gather<W: Uint>(
        &self,
        part: Part,
        last: Option<usize>,
        mut greatest: Option<usize>,
        buffer: &mut [W],
    ) -> Result<(usize, bool)> {
        let job = self.job;
        let mut count = 0;
        let mut is_all = true;
        let mut notes = Notes::default();
        self.for_each(part, &mut |items| {
            dispatch!(job.isa, cpu => {
                let mut comparer = Comparer::new(cpu, job, self.order, &mut notes);
                for position in items.iter().map(|item| item.value as usize) {
                    if count == buffer.len() {
                        self.sort(job.uncounted(), buffer, &mut [])?;
                        count = buffer.len() / 2;
                        (greatest, is_all) = (Some(buffer[count - 1].get()), false);
                    }
                    let is_wanted = comparer.sorts_after(position, greatest)? != Some(true)
                        && comparer.sorts_after(position, last)? != Some(false);
                    buffer[count] = W::new(position);
                    count += usize::from(is_wanted);
                }
                Ok(())
            })
        })?;
        Ok((count, is_all))
    }
}

/// Every `spacing`-th of a sequence, of which `items` follow the `seen` ones. It adds them to those.
fn spaced<'i>(
    items: &'i [Item],
    spacing: usize,
    seen: &mut usize,
) -> impl Iterator<Item = &'i Item> + use<'i> {
    let before = std::mem::replace(seen, *seen + items.len());
    items.iter().skip(before.next_multiple_of(spacing) - before).step_by(spacing)
}
