//! Sorts within a budget of bytes, and hands over the ranks in order.
//!
//! Each pass over the selection gathers as many first buckets as a buffer holds, and sorts them as an array. A bucket
//! that is larger than the buffer is cut at suffixes of a sorted sample, by comparisons through the index. The index is
//! built while there is no buffer, so each can take most of the budget. A budget that holds a whole sort into arrays
//! is spent on one, which may be induced.

use std::ops::{ControlFlow, Range};

use super::anchors::{Comparer, Notes, Order};
use super::array;
use super::buckets::Buckets;
use super::chosen::Chosen;
use super::limits::Limits;
use super::plan::{BATCH, EIGHTHS_FILLED, Plan, SAMPLES_PER_PASS};
use super::selection::Selection;
use crate::base::{Job, LargeArray, Options, Stage, Uint, memory};
use crate::error::Result;
use crate::simd::dispatch;
use crate::sort::strings::{self, Piece};
use crate::text::End;

/// The most suffixes in the buffer where tests force the paths of large inputs.
const FORCED_CAPACITY: usize = 200;

type Receiver<'r> = &'r mut dyn FnMut(&[usize], &[usize]) -> ControlFlow<()>;

impl Selection<'_> {
    /// Gives `receive` the next positions in the order of their suffixes, until there are no more or it returns
    /// `Break`. With `with_lcps` it also gets their LCP values, and else an empty slice. The order is that of
    /// [`sort`](Self::sort).
    ///
    /// The call allocates at most `budget` bytes, on any text, and uses no disk. It reads the selection once for each
    /// time that its buffer fills, so half a byte a suffix is a good budget. Below
    /// [`least_budget`](Self::least_budget) it gives [`Error::Budget`](crate::Error::Budget).
    pub fn sort_stream(
        &self,
        end: End,
        with_lcps: bool,
        budget: usize,
        options: &Options,
        mut receive: impl FnMut(&[usize], &[usize]) -> ControlFlow<()>,
    ) -> Result<()> {
        self.stream_to(
            end,
            Plan::new(Limits::of(self, options), with_lcps, budget, options)?,
            options,
            &mut receive,
        )
    }

    /// The least budget of [`sort_stream`](Self::sort_stream), on any number of threads. Time: O(1).
    pub fn least_budget(&self, with_lcps: bool, options: &Options) -> Result<usize> {
        Plan::least(&Limits::of(self, options), with_lcps, options)
    }

    fn stream_to(&self, end: End, plan: Plan, options: &Options, receive: Receiver) -> Result<()> {
        Job::run(&options.threads(plan.threads), |job| {
            job.begin(Stage::Sort, plan.limits.most)?;
            let chosen = Chosen::of(job, &plan.limits, self)?;
            let batch = memory::zeroed(2 * BATCH.min(chosen.most))?;
            let out = Output { receive, batch, last: None, count: 0, is_stopped: false };
            let run = if plan.limits.is_wide { run::<u64> } else { run::<u32> };
            run(job, &plan, &chosen, end, out)
        })
    }
}

fn run<W: Uint>(job: Job, plan: &Plan, chosen: &Chosen, end: End, mut out: Output) -> Result<()> {
    if plan.holds_all {
        let mut buffer = Buffer::<W>::new(chosen.most, plan.with_lcps)?;
        let lcps = plan.with_lcps.then_some(&mut buffer.lcps[..]);
        let count = array::sort(job, &plan.limits, chosen, end, &mut buffer.suffixes, lcps)?;
        let (suffixes, lcps) = buffer.first(count);
        return out.hand_over(job, suffixes, lcps);
    }
    let order = Order::of_suffixes(job, &plan.limits, chosen.text, end, chosen.most, plan.with_lcps);
    let buckets = Buckets::count(job, &plan.limits, &order, chosen)?;
    Stream { job, plan, buckets: &buckets, order, out }.run::<W>()
}

struct Output<'o> {
    receive: Receiver<'o>,
    /// Room for a batch of positions, and then for their LCP values.
    batch: Vec<usize>,
    /// The last suffix that was handed over, and how many were.
    last: Option<usize>,
    count: usize,
    is_stopped: bool,
}

impl Output<'_> {
    fn hand_over<W: Uint>(&mut self, job: Job, suffixes: &[W], lcps: &[W]) -> Result<()> {
        self.last = suffixes.last().map(|last| last.get()).or(self.last);
        self.count += suffixes.len();
        let half = self.batch.len() / 2;
        let (wide_suffixes, wide_lcps) = self.batch.split_at_mut(half);
        fn widen<'b, W: Uint>(words: &[W], start: usize, batch: &'b mut [usize]) -> &'b [usize] {
            let words = words.get(start..).unwrap_or_default();
            batch.iter_mut().zip(words).for_each(|(slot, word)| *slot = word.get());
            &batch[..batch.len().min(words.len())]
        }
        for start in (0..suffixes.len()).step_by(half.max(1)) {
            if (self.receive)(widen(suffixes, start, wide_suffixes), widen(lcps, start, wide_lcps)).is_break()
            {
                self.is_stopped = true;
                break;
            }
            job.tick(0)?;
        }
        Ok(())
    }
}

struct Buffer<W> {
    suffixes: LargeArray<W>,
    /// As long, or empty.
    lcps: LargeArray<W>,
}

impl<W: Uint> Buffer<W> {
    fn new(capacity: usize, with_lcps: bool) -> Result<Self> {
        let lcps = memory::large_zeros(if with_lcps { capacity } else { 0 })?;
        Ok(Self { suffixes: memory::large_zeros(capacity)?, lcps })
    }

    fn first(&mut self, count: usize) -> (&mut [W], &mut [W]) {
        (&mut self.suffixes[..count], self.lcps.get_mut(..count).unwrap_or_default())
    }
}

struct Stream<'s, 'o> {
    job: Job<'s>,
    plan: &'s Plan,
    buckets: &'s Buckets<'s>,
    order: Order<'s>,
    out: Output<'o>,
}

impl Stream<'_, '_> {
    fn run<W: Uint>(mut self) -> Result<()> {
        let mut next = 0;
        if !self.passes::<W>(&mut next)? {
            self.order.build_index(self.job, &self.plan.limits)?;
            self.job.begin(Stage::Resolve, self.buckets.total() - self.out.count)?;
            self.passes::<W>(&mut next)?;
        }
        Ok(())
    }

    /// Hands over the buckets from `next` on. Returns false if the rest needs the index, and there is none.
    fn passes<W: Uint>(&mut self, next: &mut usize) -> Result<bool> {
        let Self { job, plan, buckets, .. } = *self;
        let most = if job.forced.windows { buckets.total().min(FORCED_CAPACITY) } else { buckets.total() };
        let capacity = plan.capacity(most, self.order.guide.index_bytes());
        let mut buffer = Buffer::<W>::new(capacity, plan.with_lcps)?;
        while *next < buckets.len() && !self.out.is_stopped {
            let mut end = *next;
            let mut count = 0;
            while end < buckets.len() && count + buckets.size(end) <= capacity {
                (end, count) = (end + 1, count + buckets.size(end));
            }
            if end > *next {
                if count > 0 && !self.pass(*next..end, buffer.first(count))? {
                    return Ok(false);
                }
            } else if self.order.guide.has_index() {
                self.large_bucket(*next, &mut buffer)?;
            } else {
                return Ok(false);
            }
            job.tick(0)?;
            *next = end.max(*next + 1);
        }
        Ok(true)
    }

    /// Sorts and hands over some buckets that fill the buffer, unless they need the index.
    fn pass<W: Uint>(&mut self, range: Range<usize>, (suffixes, lcps): (&mut [W], &mut [W])) -> Result<bool> {
        let all = self.buckets.scatter(self.job, &self.order, range, suffixes, lcps)?;
        if !strings::sort(self.job, &self.order, all)?.is_empty() {
            return Ok(false);
        }
        self.hand_over(suffixes, lcps).map(|()| true)
    }

    fn hand_over<W: Uint>(&mut self, suffixes: &[W], lcps: &mut [W]) -> Result<()> {
        strings::finish_lcps(self.job, &self.order, self.out.last, suffixes, lcps)?;
        self.out.hand_over(self.job, suffixes, lcps)
    }

    /// Sorts any suffixes, through the index.
    fn sort<W: Uint>(&self, job: Job, suffixes: &mut [W], lcps: &mut [W]) -> Result<()> {
        let mut whole = memory::with_capacity(1)?;
        whole.push(Piece::whole(self.order.coding, suffixes, lcps, &mut []));
        strings::sort(job, &self.order, whole).map(drop)
    }

    /// Hands over a bucket that is larger than the buffer.
    fn large_bucket<W: Uint>(&mut self, bucket: usize, buffer: &mut Buffer<W>) -> Result<()> {
        let splitters = self.splitters(bucket, &mut buffer.suffixes)?;
        for splitter in splitters.into_iter().map(Some).chain([None]) {
            while !self.out.is_stopped {
                let (count, is_all) = self.gather(bucket, splitter, &mut buffer.suffixes)?;
                let (suffixes, lcps) = buffer.first(count);
                self.sort(self.job, suffixes, lcps)?;
                self.hand_over(suffixes, lcps)?;
                if is_all {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Ascending suffixes of a bucket, between which lie about as many as suit the buffer.
    fn splitters<W: Uint>(&self, bucket: usize, buffer: &mut [W]) -> Result<Vec<usize>> {
        // Tests force the path of a text that fools the sample.
        if self.job.forced.windows && self.job.forced.wide {
            return Ok(Vec::new());
        }
        let size = self.buckets.size(bucket);
        let passes = (8 * size).div_ceil(EIGHTHS_FILLED * buffer.len());
        let stride = size.div_ceil(buffer.len().min(SAMPLES_PER_PASS * passes));
        let mut seen = 0_usize;
        let mut count = 0;
        self.buckets.for_each_in(self.job, &self.order, bucket, &mut |items| {
            for item in items.iter().skip(seen.next_multiple_of(stride) - seen).step_by(stride) {
                buffer[count] = W::new(item.value as usize);
                count += 1;
            }
            seen += items.len();
            Ok(())
        })?;
        self.sort(self.job.uncounted(), &mut buffer[..count], &mut [])?;
        let mut splitters = memory::with_capacity(passes)?;
        splitters.extend((1..passes).map(|pass| buffer[pass * count / passes].get()));
        splitters.dedup();
        Ok(splitters)
    }

    /// Gathers the suffixes of a bucket after the last that was handed over, up to `greatest`. If the buffer fills, its
    /// greater half is dropped, so it ends with the least of them. Returns their number, and whether they are all.
    fn gather<W: Uint>(
        &self,
        bucket: usize,
        mut greatest: Option<usize>,
        buffer: &mut [W],
    ) -> Result<(usize, bool)> {
        let job = self.job;
        let last = self.out.last;
        let mut count = 0;
        let mut is_all = true;
        let mut notes = Notes::default();
        self.buckets.for_each_in(job, &self.order, bucket, &mut |items| {
            dispatch!(job.isa, cpu => {
                let mut comparer = Comparer::new(cpu, job, &self.order, &mut notes);
                for position in items.iter().map(|item| item.value as usize) {
                    if count == buffer.len() {
                        self.sort(job.uncounted(), buffer, &mut [])?;
                        count = buffer.len() / 2;
                        (greatest, is_all) = (Some(buffer[count - 1].get()), false);
                    }
                    let mut is_wanted = true;
                    for (bound, side) in [(greatest, false), (last, true)] {
                        if let (Some(bound), true) = (bound, is_wanted) {
                            is_wanted = comparer.sorts_after(position, bound)? == side;
                        }
                    }
                    buffer[count] = W::new(position);
                    count += usize::from(is_wanted);
                }
                Ok(())
            })
        })?;
        Ok((count, is_all))
    }
}
