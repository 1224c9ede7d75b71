//! Hands over a bucket that may be larger than a stream's buffer. It needs the index.
//!
//! Most such buckets are mostly runs, which `runs` lists without comparisons. Any other suffixes are divided at those of a
//! sorted sample, and a pass gathers what lies between two of them.

use std::cmp::Ordering;
use std::ops::{ControlFlow, Range};
use std::sync::Mutex;

use super::Item;
use super::anchors::{Comparer, Notes, Order};
use super::buckets::Buckets;
use super::output::{Buffer, Output};
use super::pile::Pile;
use super::plan::{EIGHTHS_FILLED, SAMPLES_PER_PASS};
use super::runs::{Class, Sides, WORDS_PER_RUN};
use crate::base::{CHUNK, Job, Meter, Uint, lock, memory};
use crate::error::{Error, Result};
use crate::simd::dispatch;
use crate::sort::strings::{self, Piece, TILE};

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

/// The suffixes that sort after one, and not after another. Either may be missing.
#[derive(Clone, Copy)]
struct Bounds {
    after: Option<usize>,
    up_to: Option<usize>,
}

/// How the bucket's suffixes lie against a class.
#[derive(Default)]
struct Census {
    less: usize,
    inside: usize,
    greater: usize,
    runs: usize,
    longest: Longest,
}

/// The suffix of a class that lies furthest before its seed.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Longest {
    to_seed: usize,
    position: usize,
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

    /// Gives `visit` the suffixes of `part` in `slots`, in ascending order, a few at a time.
    fn for_each(
        &self,
        part: Part,
        slots: Range<usize>,
        visit: &mut dyn FnMut(&[Item]) -> Result<()>,
    ) -> Result<()> {
        let Self { job, order, buckets, bucket } = *self;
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
        let sample = Pile::new(sample);
        self.for_stretches(&|slots| {
            let mut seen = 0;
            self.for_each(part, slots, &mut |items| {
                spaced(items, spacing, &mut seen).for_each(|item| sample.add(&[*item]));
                Ok(())
            })
        })?;
        Ok(sample.kept())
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
            next = self
                .class_of(census.longest.position, GROWTH * class.length)
                .filter(|_| census.longest.to_seed > 0);
        }
        Ok(None)
    }

    /// It also writes the seeds of the class's runs to `seeds`, in any order, as far as they fit.
    fn census<W: Uint>(&self, class: Class, seeds: &mut [W]) -> Result<Census> {
        let Self { job, order, buckets, bucket } = *self;
        let seeds = Pile::new(seeds);
        let total = Mutex::new(Census::default());
        self.for_stretches(&|slots| {
            let mut own = Census::default();
            let mut sides = Sides::new(job, class);
            buckets.for_each_in(job, order, bucket, slots, &mut |items| {
                for item in items {
                    let position = item.value as usize;
                    match sides.side(position)? {
                        Ordering::Less => own.less += 1,
                        Ordering::Greater => own.greater += 1,
                        Ordering::Equal if position < sides.seed => {
                            own.longest =
                                own.longest.max(Longest { to_seed: sides.seed - position, position });
                        }
                        Ordering::Equal => seeds.add(&[*item]),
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
        Ok(Census { inside: buckets.size(bucket) - total.less - total.greater, runs: seeds.added(), ..total })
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
                let (count, is_all) =
                    self.gather(part, Bounds { after: last, up_to: splitter }, &mut buffer.suffixes)?;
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
        if part.size <= buffer.len() || self.job.forced.no_splitters {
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

    /// Gathers the suffixes of `part` within `bounds`, or the least of them if they do not fit. Returns their number,
    /// and whether they are all.
    fn gather<W: Uint>(&self, part: Part, bounds: Bounds, buffer: &mut [W]) -> Result<(usize, bool)> {
        let pile = Pile::new(buffer);
        self.for_stretches(&|slots| {
            self.for_each(part, slots, &mut |items| self.within(bounds, items, &mut |items| pile.add(items)))
        })?;
        if pile.added() == pile.kept() {
            return Ok((pile.kept(), true));
        }
        Ok((self.gather_least(part, bounds, buffer)?, false))
    }

    /// Gathers on one thread. Whenever the buffer is full, its greater half is dropped.
    fn gather_least<W: Uint>(&self, part: Part, mut bounds: Bounds, buffer: &mut [W]) -> Result<usize> {
        let mut count = 0;
        self.for_each(part, 0..self.buckets.slots(), &mut |mut items| {
            while !items.is_empty() {
                if count == buffer.len() {
                    self.sort(self.job.uncounted(), buffer, &mut [])?;
                    count = buffer.len() / 2;
                    bounds.up_to = Some(buffer[count - 1].get());
                }
                let fitting = items.split_off(..items.len().min(buffer.len() - count)).unwrap_or_default();
                self.within(bounds, fitting, &mut |items| {
                    buffer[count..]
                        .iter_mut()
                        .zip(items)
                        .for_each(|(slot, item)| *slot = W::new(item.value as usize));
                    count += items.len();
                })?;
            }
            Ok(())
        })?;
        Ok(count)
    }

    /// Gives `visit` those of at most a tile of `items` that lie within `bounds`.
    fn within(&self, bounds: Bounds, items: &[Item], visit: &mut dyn FnMut(&[Item])) -> Result<()> {
        if items.is_empty() {
            return Ok(());
        }
        let mut tile = [Item { key: 0, value: 0 }; TILE];
        let mut count = 0;
        let mut notes = Notes::default();
        dispatch!(self.job.isa, cpu => {
            let mut comparer = Comparer::new(cpu, self.job, self.order, &mut notes);
            for item in items {
                let position = item.value as usize;
                let is_within = comparer.sorts_after(position, bounds.up_to)? != Some(true)
                    && comparer.sorts_after(position, bounds.after)? != Some(false);
                tile[count] = *item;
                count += usize::from(is_within);
            }
            Ok::<_, Error>(())
        })?;
        visit(&tile[..count]);
        Ok(())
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
