//! The guide of a sort of suffixes. It compares them directly while an allowance lasts, and then through an LCE index.
//!
//! A suffix's *anchor* is a position of the index's set near its start. Anchors at one offset order their suffixes by
//! rank, with no look at the text. Any other comparison through the index takes O(tau) time.

use super::Item;
use super::limits::{ANCHOR_BYTES, Limits};
use crate::base::{Job, Uint, Width, each_width, memory, with_width, work};
use crate::error::Result;
use crate::lce::Index;
use crate::partition::Schedule;
use crate::simd::Kernels;
use crate::sort::strings::{self, AHEAD, Allowance, Attempt, EQUAL, Guide, Halt, Limit, Round, Step};
use crate::text::{Coding, End, Text};

/// The allowance in bytes compared, for each byte of the text and for each suffix: at the start, and as they are placed.
const AT_START: [usize; 2] = [2, 16];
const AS_PLACED: [usize; 2] = [6, 256];
/// From this mean of the bytes that comparisons pass, the index is cheaper to ask than the text.
const LONG_BYTES: usize = 192;
/// Where anchors fail for one in this many suffixes or more, as they do near mutations, the text is fetched with them.
const FAILING: usize = 5;
/// The suffixes over which that share is judged.
const JUDGED: usize = 256;

pub(crate) type Order<'t> = strings::Order<'t, Anchors>;
pub(super) type Comparer<'c, K> = strings::Comparer<'c, K, Anchors>;

#[derive(Default)]
pub(crate) struct Anchors {
    index: Option<Width<Index<'static, u32>, Index<'static, u64>>>,
    /// The index's, or 0 without one.
    tau: usize,
}

/// How far after a suffix's start its anchor lies, and the rank of the anchor's own suffix.
#[derive(Clone, Copy, Default, bytemuck::Zeroable)]
pub(super) struct Anchor {
    offset: isize,
    rank: usize,
}

const _: () = assert!(size_of::<Anchor>() == ANCHOR_BYTES);

#[derive(Default)]
pub(crate) struct Notes {
    /// Those of the items at hand, if `has_anchors`.
    anchors: Vec<Anchor>,
    has_anchors: bool,
    /// Whether anchors failed often among the last suffixes that were judged, and how many have come since.
    anchors_fail: bool,
    unjudged: usize,
}

/// What the anchors of a group have in common.
pub(crate) struct Survey {
    /// Whether the group is deep or seems to lie in a run, so that its pivot is to have the longest run.
    by_run: bool,
    /// The first anchor, and the least and greatest rank, while all anchors lie at one offset.
    alike: Option<(Anchor, usize)>,
    /// The best pivot so far, and what speaks for it.
    pivot: usize,
    merit: usize,
    /// The offset of its anchor.
    offset: isize,
}

impl<'t> Order<'t> {
    /// For sorting at most `count` suffixes.
    pub(crate) fn of_suffixes(
        job: Job,
        limits: &Limits,
        text: &'t Text<'t>,
        end: End,
        count: usize,
        with_lcps: bool,
    ) -> Self {
        let bytes = text.len().div_ceil(text.symbols().per_word()) * 8;
        let allowed = |[per_byte, per_suffix]: [usize; 2]| per_byte * bytes + per_suffix * count;
        let allowance = match job.forced.anchors {
            true => Allowance::spent(),
            false => Allowance::new(allowed(AT_START), allowed(AS_PLACED) / count.max(1)),
        };
        let coding = Coding::best(text.symbols());
        Self {
            text,
            end,
            coding,
            small: limits.small,
            with_lcps,
            allowance: Some(allowance),
            guide: Anchors::default(),
        }
    }

    /// With the index, the sort needs no allowance.
    pub(crate) fn build_index(&mut self, job: Job, limits: &Limits) -> Result<()> {
        let text = self.text.symbols();
        let schedule = Schedule::new(limits.tau)?;
        let index = with_width!(limits.is_wide, P => Index::<P>::build_with_sources(job, text, schedule)?);
        self.guide = Anchors { index: Some(index), tau: schedule.tau };
        self.allowance = None;
        Ok(())
    }
}

impl Anchors {
    pub fn has_index(&self) -> bool {
        self.index.is_some()
    }

    pub fn index_bytes(&self) -> usize {
        self.index.as_ref().map_or(0, |index| each_width!(index, index => index.bytes()))
    }

    /// From this depth on, a group's anchors lie at one offset unless it is periodic.
    #[inline(always)]
    fn is_deep(&self, depth: usize) -> bool {
        self.tau > 0 && depth > 3 * self.tau + 1
    }

    /// How far into suffixes that share `depth` symbols their anchors may lie. From a depth of `2 tau` on, the text
    /// that decides a position there is shared too.
    #[inline(always)]
    fn reach(&self, depth: usize) -> usize {
        depth.min(self.tau).max(depth.saturating_sub(self.tau + 1))
    }

    /// The last position of the set up to `reach` symbols into the suffix at `position`. It needs the index.
    #[inline(always)]
    fn anchor(&self, position: usize, reach: usize) -> Anchor {
        work::count(1);
        let Some(index) = &self.index else { return Anchor::default() };
        let (found, rank) = each_width!(index, index => index.last_up_to(position + reach));
        Anchor { offset: found.wrapping_sub(position) as isize, rank }
    }

    #[inline(always)]
    fn prefetch(&self, position: usize, reach: usize) {
        if let Some(index) = &self.index {
            each_width!(index, index => index.prefetch(position + reach));
        }
    }

    /// How far into the suffix at `position` the first position of the set after `reach` lies, or else its end.
    fn next_anchor(&self, text: &Text, position: usize, reach: usize) -> usize {
        let Some(index) = &self.index else { return 0 };
        text.cut(position, each_width!(index, index => index.first_after(position + reach)) - position)
    }

    /// The LCE of two different suffixes that agree up to their anchors, if those lie at one offset. Anchors before
    /// the suffixes serve if their own match reaches them.
    #[inline(always)]
    fn lce_at(&self, cpu: impl Kernels, a: Anchor, b: Anchor) -> Option<usize> {
        let index = self.index.as_ref().filter(|_| a.offset == b.offset)?;
        each_width!(index, index => index.between(cpu, a.rank, b.rank)).checked_add_signed(a.offset)
    }
}

impl<K: Kernels> Comparer<'_, K> {
    #[inline(always)]
    fn uses_anchors(&self, depth: usize) -> bool {
        let guide = &self.order.guide;
        guide.tau > 0 && self.mean_bytes() >= LONG_BYTES || guide.is_deep(depth)
    }

    /// Counts suffixes whose round is undecided, and now and then judges how many of them had to read the text.
    #[inline(always)]
    fn judge(&mut self, suffixes: usize) {
        self.notes.unjudged += suffixes;
        if self.notes.unjudged >= JUDGED {
            self.notes.anchors_fail = FAILING * self.reads >= self.notes.unjudged;
            self.reads = 0;
            self.notes.unjudged = 0;
        }
    }

    /// The pivot key of the suffix at `position`. With the `anchors` of both, it mostly reads no text.
    #[inline(always)]
    fn compare_at(
        &mut self,
        [position, pivot]: [usize; 2],
        depth: usize,
        anchors: Option<[Anchor; 2]>,
    ) -> Attempt<u64> {
        if position != pivot
            && let Some([own, other]) = anchors
            && let Some(length) = self.order.guide.lce_at(self.cpu, own, other)
        {
            return Ok(self.key_in_records(position, pivot, length, own.rank > other.rank));
        }
        self.compare(position, pivot, Limit::NONE, depth)
    }

    /// Whether the suffix at `position` sorts after that at `other`, if there is one. It needs the index.
    #[inline(always)]
    pub(super) fn sorts_after(&mut self, position: usize, other: Option<usize>) -> Result<Option<bool>> {
        let Some(other) = other else { return Ok(None) };
        match self.compare(position, other, Limit::NONE, 0) {
            Ok(key) => Ok(Some((key, position) > (EQUAL, other))),
            Err(Halt::Failed(error)) => Err(error),
            Err(Halt::Spent) => unreachable!("the index has no allowance"),
        }
    }

    /// The rank by which a suffix sorts among those with anchors at the same offset. If its record ends early, all the
    /// ranks that agree with it so far would do, and it takes the one on the side where ends sort.
    #[inline]
    fn rank_key(&self, position: usize, Anchor { offset, rank }: Anchor) -> usize {
        #[inline(never)]
        fn side<P: Uint>(index: &Index<P>, end: End, rank: usize, length: usize) -> usize {
            match end {
                End::First => index.ranked.lcps.previous_below(rank, length),
                End::Last => index.ranked.lcps.next_below(rank + 1, length) - 1,
            }
        }
        match &self.order.guide.index {
            Some(index) if !self.order.is_plain() => {
                let length = self.room(position).wrapping_add_signed(-offset);
                each_width!(index, index => side(index, self.order.end, rank, length))
            }
            _ => rank,
        }
    }
}

impl Guide for Anchors {
    type Value = u64;
    type Notes = Notes;
    type Survey = Survey;

    #[inline(always)]
    fn value(&self, entry: usize) -> u64 {
        entry as u64
    }

    #[inline(always)]
    fn entry(value: u64) -> usize {
        value as usize
    }

    fn notes(&self, most: usize) -> Result<Notes> {
        Ok(Notes { anchors: memory::zeroed(if self.has_index() { most } else { 0 })?, ..Notes::default() })
    }

    /// Finds the anchors, if they are needed or likely to pay.
    #[inline(always)]
    fn prepare(
        comparer: &mut Comparer<impl Kernels>,
        Step { round, depth }: Step,
        items: &[Item],
        is_part: bool,
    ) {
        let guide = &comparer.order.guide;
        if let Round::Undecided = round {
            comparer.judge(items.len());
        }
        comparer.notes.has_anchors = match round {
            Round::Undecided | Round::Pivot(..) => comparer.uses_anchors(depth) || is_part && guide.tau > 0,
            _ => matches!(round, Round::Ranks(_)),
        };
        if comparer.notes.has_anchors {
            let reach = guide.reach(depth);
            for (at, (item, anchor)) in items.iter().zip(&mut comparer.notes.anchors).enumerate() {
                items.get(at + AHEAD).inspect(|ahead| guide.prefetch(ahead.value as usize, reach));
                *anchor = guide.anchor(item.value as usize, reach);
            }
        }
    }

    #[inline(always)]
    fn survey(
        comparer: &mut Comparer<impl Kernels>,
        survey: &mut Option<Survey>,
        depth: usize,
        items: &[Item],
    ) -> bool {
        if !comparer.notes.has_anchors {
            return false;
        }
        let guide = &comparer.order.guide;
        let anchors = &comparer.notes.anchors[..items.len()];
        let reach = guide.reach(depth);
        let survey = survey.get_or_insert(Survey {
            by_run: guide.is_deep(depth) || reach.wrapping_add_signed(-anchors[0].offset) > guide.tau,
            alike: Some((anchors[0], anchors[0].rank)),
            pivot: items[0].value as usize,
            merit: 0,
            offset: anchors[0].offset,
        });
        survey.alike = survey.alike.and_then(|(least, greatest)| {
            let mut ranks = (least.rank, greatest);
            let mut alike = true;
            for anchor in anchors {
                ranks = (ranks.0.min(anchor.rank), ranks.1.max(anchor.rank));
                alike &= anchor.offset == least.offset;
            }
            alike.then_some((Anchor { rank: ranks.0, ..least }, ranks.1))
        });
        if survey.by_run {
            // In a periodic group, the suffix whose run goes on longest parts all others at the ends of their own.
            for position in items.iter().map(|item| item.value as usize) {
                let run = guide.next_anchor(comparer.order.text, position, reach);
                if run > survey.merit {
                    (survey.pivot, survey.merit) = (position, run);
                }
            }
        } else if survey.alike.is_none() {
            // Ranks answer for the suffixes whose anchors lie as the pivot's does, so a majority vote picks it.
            for (item, anchor) in items.iter().zip(anchors) {
                if survey.merit == 0 {
                    (survey.pivot, survey.offset) = (item.value as usize, anchor.offset);
                }
                survey.merit =
                    if anchor.offset == survey.offset { survey.merit + 1 } else { survey.merit - 1 };
            }
        }
        survey.alike.is_some() || survey.by_run
    }

    #[inline(always)]
    fn decide(comparer: &Comparer<impl Kernels>, survey: Option<Survey>, _: usize, middle: usize) -> Round {
        let Some(survey) = survey else { return Round::Pivot(middle, Limit::NONE) };
        if let Some((least, greatest)) = survey.alike {
            let greatest = Anchor { rank: greatest, ..least };
            if least.offset >= 0 || comparer.order.guide.lce_at(comparer.cpu, least, greatest).is_some() {
                return Round::Ranks(least.offset);
            }
        }
        Round::Pivot(survey.pivot, Limit::NONE)
    }

    #[inline(always)]
    fn fetch(comparer: &Comparer<impl Kernels>, step: Step, items: &[Item]) {
        let guide = &comparer.order.guide;
        let has_anchors = matches!(step.round, Round::Undecided) && comparer.uses_anchors(step.depth);
        if has_anchors {
            let reach = guide.reach(step.depth);
            items.iter().for_each(|item| guide.prefetch(item.value as usize, reach));
        }
        if !has_anchors || comparer.notes.anchors_fail {
            comparer.fetch_text(step, items);
        }
    }

    /// The anchors of a group have been fetched by now, and lead to the LCP values that it will read.
    #[inline(always)]
    fn fetch_again(comparer: &Comparer<impl Kernels>, step: Step, first: &Item) {
        let guide = &comparer.order.guide;
        if let Some(index) = &guide.index
            && matches!(step.round, Round::Undecided)
            && comparer.uses_anchors(step.depth)
        {
            each_width!(index, index => index.prefetch_lcps(first.value as usize + guide.reach(step.depth)));
        }
    }

    #[inline(always)]
    fn pivot_keys(
        comparer: &mut Comparer<impl Kernels>,
        pivot: usize,
        _: Limit,
        depth: usize,
        items: &mut [Item],
    ) -> Attempt<()> {
        if !comparer.notes.has_anchors {
            return comparer.compare_all(pivot, Limit::NONE, depth, items);
        }
        let guide = &comparer.order.guide;
        let of_pivot = guide.anchor(pivot, guide.reach(depth));
        for (at, item) in items.iter_mut().enumerate() {
            let anchors = [comparer.notes.anchors[at], of_pivot];
            item.key = comparer.compare_at([item.value as usize, pivot], depth, Some(anchors))?;
        }
        Ok(())
    }

    /// Pairs are the most common groups, and one comparison orders them.
    #[inline(always)]
    fn pair_key(
        comparer: &mut Comparer<impl Kernels>,
        [a, b]: [usize; 2],
        depth: usize,
    ) -> Attempt<Option<u64>> {
        let guide = &comparer.order.guide;
        comparer.judge(2);
        let mut anchors = None;
        if comparer.uses_anchors(depth) {
            anchors = Some([guide.anchor(a, guide.reach(depth)), guide.anchor(b, guide.reach(depth))]);
        }
        comparer.compare_at([a, b], depth, anchors).map(Some)
    }

    #[inline(always)]
    fn rank_keys(comparer: &Comparer<impl Kernels>, items: &mut [Item]) {
        for (item, &anchor) in items.iter_mut().zip(&comparer.notes.anchors) {
            item.key = comparer.rank_key(item.value as usize, anchor) as u64;
        }
    }

    #[inline(always)]
    fn lcp_of_ranks(comparer: &Comparer<impl Kernels>, offset: isize, ranks: [u64; 2]) -> Option<usize> {
        let [a, b] = ranks.map(|rank| Anchor { offset, rank: rank as usize });
        comparer.order.guide.lce_at(comparer.cpu, a, b)
    }

    #[inline(always)]
    fn long_lce(
        comparer: &mut Comparer<impl Kernels>,
        positions: [usize; 2],
        known: usize,
        limit: usize,
    ) -> Result<Option<usize>> {
        let Comparer { cpu, symbols, order, .. } = *comparer;
        let Some(index) = &order.guide.index else { return Ok(None) };
        let length = each_width!(index, index => index.lce_from(cpu, symbols, positions, known, limit));
        comparer.meter.spend((length - known).min(3 * order.guide.tau))?;
        Ok(Some(length))
    }
}
