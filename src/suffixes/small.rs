//! Sorts a piece in one thread's scratch, where alone suffixes have keys.
//!
//! The groups that a round leaves tied go on a list. All groups of a list take their next round in turn, so that what
//! the later ones read can be fetched while the earlier ones are sorted.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::compare::{Anchor, Attempt, Comparer, EQUAL, ROUND_COST, pivot_lce};
use super::round::{AHEAD, Round, Step};
use super::{Item, radix};
use crate::base::memory;
use crate::error::Result;
use crate::simd::{Kernels, SLACK};

/// How many suffixes ahead, at least, a list's text or anchors are fetched. They come in bursts of as many.
const LEAD: usize = 24;
/// The bytes that even the shortest comparison reads.
pub(super) const VECTOR: usize = 32;
/// A running mean follows the bytes that about this many comparisons passed, and counts at most `MOST_BYTES` of each.
const REMEMBERED: usize = 16;
const MOST_BYTES: usize = 768;
/// From this mean on, the index is cheaper to ask than the text.
const LONG_BYTES: usize = 192;
/// Where anchors fail for one in this many suffixes or more, as they do near mutations, the text is fetched with them.
const FAILING: usize = 5;
/// The suffixes over which that share is judged.
const JUDGED: usize = 256;

#[derive(Clone, Copy)]
struct Group {
    start: u32,
    end: u32,
    step: Step,
}

impl Group {
    #[inline(always)]
    fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The first step of a piece, and whether its items have the keys of that already.
#[derive(Clone, Copy)]
pub(super) enum First {
    Keyed(Step),
    Unkeyed(Step),
}

#[derive(Default)]
pub(super) struct Scratch {
    pub items: Vec<Item>,
    /// The LCP of each item with the one before.
    pub lcps: Vec<usize>,
    pub anchors: Vec<Anchor>,
    spare: Vec<Item>,
    counts: Vec<u16>,
    runs: Vec<[u16; 2]>,
    groups: Vec<Group>,
    later: Vec<Group>,
    /// The running mean, times [`REMEMBERED`].
    passed: usize,
    /// Whether anchors failed often among the last suffixes that were judged.
    anchors_fail: bool,
}

impl Scratch {
    /// The most bytes for each suffix of the largest piece.
    pub const BYTES_PER_SUFFIX: usize =
        2 * size_of::<Item>() + 8 + size_of::<Anchor>() + 4 + 2 + size_of::<Group>();

    /// Makes room for pieces of up to `most` suffixes, unless there is some.
    pub fn prepare(&mut self, most: usize) -> Result<()> {
        if self.items.is_empty() {
            *self = Self {
                items: memory::zeroed(most)?,
                lcps: memory::zeroed(most)?,
                anchors: memory::zeroed(most)?,
                spare: memory::zeroed(most + SLACK)?,
                counts: memory::zeroed(radix::MOST_DIGITS.min(2 * most))?,
                runs: memory::zeroed(most / 2 + 1)?,
                groups: memory::with_capacity(most / 2 + 1)?,
                later: memory::with_capacity(most / 2 + 1)?,
                passed: 0,
                anchors_fail: false,
            };
        }
        Ok(())
    }

    /// Sorts the first `len` items, starting with `first`. It finds their LCP values if they are `wanted`.
    #[inline(always)]
    pub fn sort(
        &mut self,
        comparer: &mut Comparer<impl Kernels>,
        len: usize,
        first: First,
        wanted: bool,
    ) -> Attempt<()> {
        let (First::Keyed(step) | First::Unkeyed(step)) = first;
        let mut has_keys = matches!(first, First::Keyed(_));
        self.later.clear();
        self.later.extend((len > 1).then_some(Group { start: 0, end: len as u32, step }));
        let mut has_ranks = false;
        let mut unjudged = 0;
        while !self.later.is_empty() {
            std::mem::swap(&mut self.groups, &mut self.later);
            self.later.clear();
            let mut fetched = 0;
            let mut lead = 0;
            for at in 0..self.groups.len() {
                let wanted_lead = if lead < LEAD { 2 * LEAD } else { 0 };
                while lead < wanted_lead && fetched < self.groups.len() {
                    lead += self.fetch(comparer, self.groups[fetched]);
                    fetched += 1;
                }
                if let Some(&next) = self.groups.get(at + 2) {
                    self.fetch_lcps(comparer, next);
                }
                let group = self.groups[at];
                if let Round::Undecided = group.step.round {
                    unjudged += group.range().len();
                    if unjudged >= JUDGED {
                        self.anchors_fail =
                            FAILING * std::mem::take(&mut comparer.reads) >= std::mem::take(&mut unjudged);
                    }
                }
                lead -= group.range().len().min(AHEAD);
                if let (Round::Undecided, 2) = (group.step.round, group.range().len()) {
                    self.order_pair(comparer, group)?;
                } else {
                    let step = if std::mem::take(&mut has_keys) { step } else { self.fill(comparer, group)? };
                    has_ranks |= matches!(step.round, Round::Ranks(_));
                    self.split(comparer, group.range(), step, wanted);
                }
            }
        }
        if has_ranks && wanted && !comparer.order.is_that_of_index() {
            let text = comparer.order.text;
            for (lcp, pair) in self.lcps[1..].iter_mut().zip(self.items[..len].windows(2)) {
                *lcp = pair.iter().fold(*lcp, |lcp, item| text.cut(item.value as usize, lcp));
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn uses_anchors(&self, comparer: &Comparer<impl Kernels>, depth: usize) -> bool {
        comparer.tau > 0 && self.passed >= REMEMBERED * LONG_BYTES || comparer.is_deep(depth)
    }

    /// The bytes to fetch of a suffix that will be compared.
    #[inline(always)]
    fn bytes_ahead(&self) -> usize {
        VECTOR + (LONG_BYTES / 2).min(self.passed / REMEMBERED)
    }

    /// Takes the symbols that one comparison passed into the running mean.
    #[inline(always)]
    fn note(&mut self, comparer: &Comparer<impl Kernels>, symbols: usize) {
        self.passed =
            self.passed - self.passed / REMEMBERED + comparer.symbols.bytes_in(symbols).min(MOST_BYTES);
    }

    /// Fetches what the first items of a group will read, and counts them.
    #[inline(always)]
    fn fetch(&self, comparer: &Comparer<impl Kernels>, group: Group) -> usize {
        let Step { round, depth } = group.step;
        let items = &self.items[group.range()];
        let first = items.iter().take(AHEAD).map(|item| item.value as usize);
        let has_anchors = matches!(round, Round::Undecided) && self.uses_anchors(comparer, depth);
        if has_anchors {
            let reach = comparer.anchor_reach(depth);
            first.clone().for_each(|position| comparer.prefetch_anchor(position, reach));
        }
        if !has_anchors || self.anchors_fail {
            let text = comparer.symbols;
            let bytes =
                if let Round::Prefix(coding) = round { coding.bytes_read(text) } else { self.bytes_ahead() };
            first.for_each(|position| {
                text.prefetch_bytes(position + depth, bytes);
                comparer.order.text.prefetch_cut(position + depth);
            });
        }
        items.len().min(AHEAD)
    }

    /// The anchors of a group have been fetched by now, and lead to the LCP values that it will read.
    #[inline(always)]
    fn fetch_lcps(&self, comparer: &Comparer<impl Kernels>, group: Group) {
        if let (Round::Undecided, true) = (group.step.round, self.uses_anchors(comparer, group.step.depth)) {
            let first = self.items[group.start as usize].value as usize;
            comparer.prefetch_lcps(first, comparer.anchor_reach(group.step.depth));
        }
    }

    /// Pairs are the most common groups, and one comparison orders them.
    #[inline(always)]
    fn order_pair(&mut self, comparer: &mut Comparer<impl Kernels>, group: Group) -> Attempt<()> {
        let start = group.start as usize;
        let depth = group.step.depth;
        let [a, b] = [start, start + 1].map(|at| self.items[at].value as usize);
        let anchors = self.uses_anchors(comparer, depth).then(
            #[inline(always)]
            || {
                [
                    comparer.anchor(a, comparer.anchor_reach(depth)),
                    comparer.anchor(b, comparer.anchor_reach(depth)),
                ]
            },
        );
        let key = comparer.pivot_key(a, b, depth, anchors)?;
        let (is_less, lcp) =
            if key == EQUAL { (a < b, comparer.room(a)) } else { (key < EQUAL, pivot_lce(key)) };
        self.items[start].value = select_unpredictable(is_less, a, b) as u64;
        self.items[start + 1].value = select_unpredictable(is_less, b, a) as u64;
        self.lcps[start + 1] = lcp;
        self.note(comparer, lcp - depth);
        comparer.charge(2 * ROUND_COST)
    }

    /// Decides a group's round if that is open, and gives the group its keys.
    #[inline(always)]
    fn fill(&mut self, comparer: &mut Comparer<impl Kernels>, group: Group) -> Attempt<Step> {
        let Step { mut round, depth } = group.step;
        let has_anchors = match round {
            Round::Undecided | Round::Pivot(_) => self.uses_anchors(comparer, depth),
            _ => matches!(round, Round::Ranks(_)),
        };
        let bytes = self.bytes_ahead();
        let items = &mut self.items[group.range()];
        if has_anchors {
            comparer.find_anchors(depth, items, &mut self.anchors);
        }
        if let Round::Undecided = round {
            round = Round::Pivot(items[items.len() / 2].value as usize);
            if has_anchors {
                let mut survey = comparer.start_survey(depth, &items[0], self.anchors[0]);
                comparer.survey(&mut survey, items, &self.anchors);
                round = comparer.decide(&survey);
            }
        }
        let step = Step { round, depth };
        comparer.fill(step, items, has_anchors.then_some(&self.anchors), bytes)?;
        if let Round::Pivot(_) = round {
            let passed = pivot_lce(items[0].key).min(pivot_lce(items[items.len() - 1].key));
            self.note(comparer, passed - depth);
        }
        Ok(step)
    }

    /// Sorts a group by its keys, writes the LCP at each new boundary, and lists the groups that remain.
    #[inline(always)]
    fn split(&mut self, comparer: &Comparer<impl Kernels>, range: Range<usize>, step: Step, wanted: bool) {
        let items = &mut self.items[range.clone()];
        radix::sort(comparer.cpu, items, &mut self.spare, &mut self.counts);
        // An LCP inside a run of equal keys is overwritten later.
        let lcps = items.windows(2).zip(&mut self.lcps[range.start + 1..]);
        match step.round {
            _ if !wanted => {}
            Round::Prefix(coding) => {
                lcps.for_each(|(pair, lcp)| *lcp = step.depth + coding.shared(pair[0].key, pair[1].key))
            }
            _ => {
                for (pair, lcp) in lcps {
                    *lcp = comparer.lcp_of_keys(step, pair[0].key, pair[1].key);
                }
            }
        }
        // Without branches: a run of one is overwritten by the next.
        let mut start = 0;
        let mut count = 0;
        for (end, pair) in (1..).zip(items.windows(2)) {
            let ends = pair[0].key != pair[1].key;
            self.runs[count] = [start, end];
            count += usize::from(ends & (end - start > 1));
            start = select_unpredictable(ends, end, start);
        }
        self.runs[count] = [start, items.len() as u16];
        count += usize::from(items.len() as u16 - start > 1);
        for &[start, end] in &self.runs[..count] {
            let step =
                comparer.next(step, items[usize::from(start)].key, usize::from(end - start), items.len());
            let [start, end] = [start, end].map(|at| range.start as u32 + u32::from(at));
            self.later.push(Group { start, end, step });
        }
    }
}
