//! Sorts within a budget of bytes, and hands over the ranks in order.
//!
//! Each pass over the selection gathers as many first buckets as a buffer holds, and sorts them as an array. A bucket
//! that is larger than the buffer is left to `large`, which needs the index. That is built while there is no buffer, so
//! each can take most of the budget. A budget that holds a whole sort into arrays is spent on one, which may be induced.

use std::ops::{ControlFlow, Range};

use super::anchors::Order;
use super::array;
use super::buckets::Buckets;
use super::chosen::Chosen;
use super::large::Large;
use super::limits::Limits;
use super::output::{Buffer, Output, Receiver};
use super::plan::Plan;
use super::selection::Selection;
use crate::base::{Job, Options, Stage, Uint};
use crate::error::Result;
use crate::sort::strings::{self, Piece};
use crate::text::End;

/// The most suffixes in the buffer where tests force the paths of large inputs.
const FORCED_CAPACITY: usize = 200;

/// Once there is an index, a bucket with this share of the suffixes is likely to be runs, and counts as large.
const LARGE_SHARE: usize = 32;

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
            let out = Output::new(receive, chosen.most)?;
            let run = if plan.limits.is_wide { run::<u64> } else { run::<u32> };
            run(job, &plan, &chosen, end, out)
        })
    }
}

fn run<W: Uint>(job: Job, plan: &Plan, chosen: &Chosen, end: End, mut out: Output) -> Result<()> {
    if plan.holds_all {
        let mut buffer = Buffer::<W>::new(job, chosen.most, plan.with_lcps)?;
        let lcps = plan.with_lcps.then_some(&mut buffer.lcps[..]);
        let count = array::sort(job, &plan.limits, chosen, end, &mut buffer.suffixes, lcps)?;
        let (suffixes, lcps) = buffer.first(count);
        return out.hand_over(job, suffixes, lcps);
    }
    let order = Order::of_suffixes(job, &plan.limits, chosen.text, end, chosen.most, plan.with_lcps);
    let buckets = Buckets::count(job, &plan.limits, &order, chosen)?;
    Stream { job, plan, buckets: &buckets, order, out }.run::<W>()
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
        let most =
            if job.forced.small_buffers { buckets.total().min(FORCED_CAPACITY) } else { buckets.total() };
        let capacity = plan.capacity(most, self.order.guide.index_bytes());
        let mut buffer = Buffer::<W>::new(job, capacity, plan.with_lcps)?;
        let has_index = self.order.guide.has_index();
        let largest =
            if has_index { plan.limits.small.max(buckets.total() / LARGE_SHARE) } else { usize::MAX };
        while *next < buckets.len() && !self.out.is_stopped {
            let last = buckets.len().min(*next + plan.buckets_per_pass(capacity));
            let mut end = *next;
            let mut count = 0;
            while end < last && buckets.size(end) <= largest.min(capacity - count) {
                (end, count) = (end + 1, count + buckets.size(end));
            }
            if end > *next {
                let (suffixes, lcps) = buffer.first(count);
                if count > 0 && !self.pass(*next..end, suffixes, lcps)? {
                    return Ok(false);
                }
            } else if has_index {
                Large { job, order: &self.order, buckets, bucket: *next }
                    .hand_over(&mut buffer, &mut self.out)?;
            } else {
                return Ok(false);
            }
            job.tick(0)?;
            *next = end.max(*next + 1);
        }
        Ok(true)
    }

    /// Sorts and hands over some buckets that fill the buffer, unless they need the index.
    fn pass<W: Uint>(&mut self, range: Range<usize>, suffixes: &mut [W], lcps: &mut [W]) -> Result<bool> {
        let whole = Piece::whole(self.order.coding, suffixes, lcps, &mut []);
        let all = self.buckets.scatter(self.job, &self.order, range, whole)?;
        if !strings::sort(self.job, &self.order, all)?.is_empty() {
            return Ok(false);
        }
        self.out.finish(self.job, &self.order, suffixes, lcps).map(|()| true)
    }
}
