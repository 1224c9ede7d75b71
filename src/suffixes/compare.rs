//! Compares two suffixes exactly: by reading the text while a budget lasts, and then through an LCE index.
//!
//! On ordinary text the budget lasts, and most of the text is read once. It is linear in `n`, and a part of what the
//! index costs, so trying first loses little. With the index a comparison takes O(tau) time.

use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

use crate::base::{Job, Meter, Uint, Width, each_width, with_width, work};
use crate::error::{Error, Result};
use crate::lce::Index;
use crate::partition::Schedule;
use crate::simd::{Kernels, enter};
use crate::text::{Coding, End, Symbols, Text};

/// The budget in bytes compared: for each byte of the text, and for each suffix. Part of it is there from the start,
/// and the rest comes as suffixes find their place. So a sort that cannot keep pace gives up early. No more than the
/// first part is ever saved up, or one hopeless group would waste it all.
const AT_START: [usize; 2] = [2, 16];
const AS_PLACED: [usize; 2] = [6, 256];
/// What a suffix is charged for taking part in a round, in bytes compared.
pub(super) const ROUND_COST: usize = 16;
/// The bytes that a thread compares before it tells the budget.
const CREDIT: usize = 1 << 16;
/// The bytes that are compared directly before the index is asked. Their cache lines arrive together.
const SCAN: usize = 256;

/// The pivot key of a suffix that equals the pivot. A smaller suffix has its LCE with the pivot as its key, and a
/// greater one the complement of that.
pub(super) const EQUAL: u64 = 1 << 63;

/// The LCE with the pivot that a pivot key stands for.
#[inline(always)]
pub(super) fn pivot_lce(key: u64) -> usize {
    key.min(!key) as usize
}

/// Why a piece was not finished.
pub(super) enum Halt {
    Failed(Error),
    /// The budget is spent, so the piece waits for the index.
    Spent,
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// The outcome of work that may have to wait for the index.
pub(super) type Attempt<T> = std::result::Result<T, Halt>;

/// What all threads of a sort share.
pub(super) struct Order<'t> {
    pub text: &'t Text<'t>,
    pub end: End,
    pub coding: Coding,
    pub index: Option<Width<Index<'static, u32>, Index<'static, u64>>>,
    remaining: AtomicIsize,
    at_start: isize,
    per_placed: usize,
}

impl<'t> Order<'t> {
    /// For sorting at most `count` suffixes.
    pub fn new(job: Job, text: &'t Text<'t>, end: End, count: usize) -> Self {
        let bytes = text.len().div_ceil(text.symbols().per_word()) * 8;
        let budget = |[per_byte, per_suffix]: [usize; 2]| per_byte * bytes + per_suffix * count;
        let at_start = if job.forced.anchors { -1 } else { (budget(AT_START) + CREDIT) as isize };
        let per_placed = budget(AS_PLACED) / count.max(1);
        let coding = Coding::best(text.symbols());
        Self { text, end, coding, index: None, remaining: AtomicIsize::new(at_start), at_start, per_placed }
    }

    pub fn build_index(&mut self, job: Job, is_wide: bool, tau: usize) -> Result<()> {
        let text = self.text.symbols();
        let schedule = Schedule::new(tau)?;
        self.index = Some(with_width!(is_wide, P => Index::<P>::build_with_sources(job, text, schedule)?));
        Ok(())
    }

    pub fn index_bytes(&self) -> usize {
        self.index.as_ref().map_or(0, |index| each_width!(index, index => index.bytes()))
    }

    /// Whether the sort has to wait for the index.
    pub fn is_spent(&self) -> bool {
        self.index.is_none() && self.remaining.load(Relaxed) < 0
    }

    /// Adds to the budget for suffixes that have found their place, unless it is spent.
    pub fn reward(&self, placed: usize) {
        let more = (placed * self.per_placed) as isize;
        let _ = self
            .remaining
            .fetch_update(Relaxed, Relaxed, |left| (left >= 0).then(|| self.at_start.min(left + more)));
    }

    /// Whether suffixes order as those of the whole text do, which the index ranks.
    #[inline(always)]
    pub fn is_that_of_index(&self) -> bool {
        self.end == End::First && !self.text.has_records()
    }
}

/// A position of the set near a suffix: how far after the suffix's start it lies, and the rank of its own suffix.
#[derive(Clone, Copy, Default, bytemuck::Zeroable)]
pub(super) struct Anchor {
    pub offset: isize,
    pub rank: usize,
}

/// One thread's comparisons.
pub(super) struct Comparer<'c, K> {
    pub cpu: K,
    pub order: &'c Order<'c>,
    pub symbols: Symbols<'c>,
    pub meter: Meter<'c>,
    /// The index's, or 0 without one.
    pub tau: usize,
    /// The comparisons that have read the text.
    pub reads: usize,
    /// Work that the budget has not been told of.
    owed: usize,
}

impl<'c, K: Kernels> Comparer<'c, K> {
    #[inline(always)]
    pub fn new(cpu: K, job: Job<'c>, order: &'c Order<'c>) -> Self {
        let tau = order.index.as_ref().map_or(0, |index| each_width!(index, index => index.tau));
        Self { cpu, order, symbols: order.text.symbols(), meter: Meter::new(job), tau, reads: 0, owed: 0 }
    }

    /// Takes note of work, in bytes compared.
    #[inline(always)]
    pub fn charge(&mut self, bytes: usize) -> Attempt<()> {
        self.owed += bytes;
        if self.owed >= CREDIT { self.pay() } else { Ok(()) }
    }

    /// Tells the budget of all work so far, and looks at the job.
    #[inline(never)]
    pub fn pay(&mut self) -> Attempt<()> {
        let owed = std::mem::take(&mut self.owed);
        self.meter.job.tick(0)?;
        if self.tau == 0 && self.order.remaining.fetch_sub(owed as isize, Relaxed) < owed as isize {
            return Err(Halt::Spent);
        }
        Ok(())
    }

    /// The LCE of two different positions whose first `known` symbols agree. Where a record ends first, it is some
    /// length that the symbols share from there on.
    #[inline(always)]
    fn lce(&mut self, i: usize, j: usize, known: usize) -> Attempt<usize> {
        self.reads += 1;
        let near = known + SCAN * 8 / self.symbols.bits();
        let length = self.symbols.lce(self.cpu, i, j, known, near);
        if length < near {
            self.owed += self.symbols.bytes_in(length - known);
            return Ok(length);
        }
        self.long_lce(i, j, length)
    }

    fn long_lce(&mut self, i: usize, j: usize, mut known: usize) -> Attempt<usize> {
        let cpu = self.cpu;
        let text = self.symbols;
        enter!(cpu => {
            self.owed += SCAN;
            let limit = self.room(i).min(self.room(j));
            if known >= limit {
                return Ok(known);
            }
            if let Some(index) = &self.order.index {
                let length = each_width!(index, index => index.lce_from(cpu, text, [i, j], known, limit));
                self.meter.spend((length - known).min(3 * self.tau))?;
                return Ok(length);
            }
            loop {
                let next = limit.min(known + CREDIT);
                let length = text.lce(cpu, i, j, known, next);
                self.charge(text.bytes_in(length - known))?;
                if length < next || length == limit {
                    return Ok(length);
                }
                known = length;
            }
        })
    }

    /// The length of the suffix at `position`.
    #[inline(always)]
    pub fn room(&self, position: usize) -> usize {
        self.order.text.cut(position, usize::MAX)
    }

    /// The pivot key of the suffix at `position`, which shares `depth` symbols with that at `pivot`. With the
    /// `anchors` of both, it mostly reads no text.
    #[inline(always)]
    pub fn pivot_key(
        &mut self,
        position: usize,
        pivot: usize,
        depth: usize,
        anchors: Option<[Anchor; 2]>,
    ) -> Attempt<u64> {
        if position == pivot {
            return Ok(EQUAL);
        }
        let (length, is_greater) =
            match anchors.and_then(|[own, other]| Some((self.lce_at(own, other)?, own.rank > other.rank))) {
                Some(found) => found,
                None => {
                    let length = self.lce(position, pivot, depth)?;
                    (length, self.symbols.get(position + length) > self.symbols.get(pivot + length))
                }
            };
        let key = |length: usize, is_greater: bool| length as u64 ^ u64::from(is_greater).wrapping_neg();
        if self.order.is_that_of_index() {
            return Ok(key(length, is_greater));
        }
        let [own, other] = [position, pivot].map(|start| self.order.text.cut(start, length + 1));
        Ok(match own.min(other) {
            least if least > length => key(length, is_greater),
            _ if own == other => EQUAL,
            least => key(least, (own < other) == (self.order.end == End::Last)),
        })
    }

    /// The LCP of two suffixes that the sort has told apart, so that reading them again is paid for.
    #[inline(always)]
    pub fn lcp(&mut self, i: usize, j: usize) -> Result<usize> {
        let cpu = self.cpu;
        let text = self.symbols;
        let limit = self.room(i).min(self.room(j));
        match &self.order.index {
            Some(index) => Ok(each_width!(index, index => index.lce_from(cpu, text, [i, j], 0, limit))),
            None => self.meter.extend(
                0,
                limit,
                #[inline(always)]
                |known, to| text.lce(cpu, i, j, known, to),
            ),
        }
    }

    /// How far into suffixes that share `depth` symbols their anchors may lie. From a depth of `2 tau` on, the text
    /// that decides a position there is shared too.
    #[inline(always)]
    pub fn anchor_reach(&self, depth: usize) -> usize {
        depth.min(self.tau).max(depth.saturating_sub(self.tau + 1))
    }

    /// The last position of the set up to `reach` symbols into the suffix at `position`. It needs the index.
    #[inline(always)]
    pub fn anchor(&self, position: usize, reach: usize) -> Anchor {
        work::count(1);
        let Some(index) = &self.order.index else { return Anchor::default() };
        let (found, rank) = each_width!(index, index => index.last_up_to(position + reach));
        Anchor { offset: found.wrapping_sub(position) as isize, rank }
    }

    #[inline(always)]
    pub fn prefetch_anchor(&self, position: usize, reach: usize) {
        if let Some(index) = &self.order.index {
            each_width!(index, index => index.prefetch(position + reach));
        }
    }

    /// Hints that the LCP values around the anchor of the suffix at `position` will be read.
    #[inline(always)]
    pub fn prefetch_lcps(&self, position: usize, reach: usize) {
        if let Some(index) = &self.order.index {
            each_width!(index, index => index.prefetch_lcps(position + reach));
        }
    }

    /// How far into the suffix at `position` the first position of the set after `reach` lies, or else its end.
    pub fn next_anchor(&self, position: usize, reach: usize) -> usize {
        let Some(index) = &self.order.index else { return 0 };
        self.order
            .text
            .cut(position, each_width!(index, index => index.first_after(position + reach)) - position)
    }

    /// The LCE of two different suffixes that agree up to their anchors, if those lie at one offset. Anchors before
    /// the suffixes serve if their own match reaches them.
    #[inline(always)]
    pub fn lce_at(&self, a: Anchor, b: Anchor) -> Option<usize> {
        let index = self.order.index.as_ref().filter(|_| a.offset == b.offset)?;
        each_width!(index, index => index.between(self.cpu, a.rank, b.rank)).checked_add_signed(a.offset)
    }

    /// The rank by which a suffix sorts among those with anchors at the same offset. If its record ends early, all the
    /// ranks that agree with it so far would do, and it takes the one on the side where ends sort.
    #[inline]
    pub fn rank_key(&self, position: usize, Anchor { offset, rank }: Anchor) -> usize {
        #[inline(never)]
        fn side<P: Uint>(index: &Index<P>, end: End, rank: usize, length: usize) -> usize {
            match end {
                End::First => index.ranked.lcps.previous_below(rank, length),
                End::Last => index.ranked.lcps.next_below(rank + 1, length) - 1,
            }
        }
        match &self.order.index {
            Some(index) if !self.order.is_that_of_index() => {
                let length = self.room(position).wrapping_add_signed(-offset);
                each_width!(index, index => side(index, self.order.end, rank, length))
            }
            _ => rank,
        }
    }
}
