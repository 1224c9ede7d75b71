//! Sorts a piece in one thread's scratch, where alone strings have keys.
//!
//! The groups that a round leaves go on a list. All groups of a list take their next round in turn, so that what the
//! later ones read can be fetched while the earlier ones are sorted.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::allowance::{Attempt, ROUND_COST};
use super::compare::{AHEAD, Comparer, Guide, Item};
use super::radix;
use super::step::{EQUAL, Round, Step, pivot_lce};
use crate::base::memory;
use crate::error::Result;
use crate::simd::{Kernels, SLACK};
use crate::text::Located;

/// The most strings that a scratch can hold.
pub(crate) const MOST_IN_SCRATCH: usize = 1 << 15;
// The ends of groups and runs, and the counts of the radix sort, have 16 bits.
const _: () = assert!(MOST_IN_SCRATCH <= u16::MAX as usize);
/// How many strings ahead, at least, the reads of a list are fetched. They come in bursts of as many.
const LEAD: usize = 24;
/// The bit of an LCP value in scratch that marks its item as tied with the one before.
pub(super) const TIED: usize = 1 << 63;

#[derive(Clone, Copy)]
struct Group {
    start: u16,
    end: u16,
    step: Step,
}

impl Group {
    #[inline(always)]
    fn range(self) -> Range<usize> {
        self.start.into()..self.end.into()
    }
}

pub(super) struct Scratch<G: Guide> {
    pub items: Vec<Item<G>>,
    /// The LCP of each item with the one before.
    pub lcps: Vec<usize>,
    spare: Vec<Item<G>>,
    counts: Vec<u16>,
    runs: Vec<[u16; 2]>,
    groups: Vec<Group>,
    later: Vec<Group>,
}

/// The bytes of a scratch for `most` strings whose items have `item_bytes`, without the guide's notes.
pub(crate) fn scratch_bytes(most: usize, item_bytes: usize) -> usize {
    // A run or a group has two strings or more, and there are two lists of groups.
    let per_string = 2 * item_bytes + size_of::<usize>() + size_of::<u16>() + size_of::<Group>();
    most * per_string + size_of::<u16>() * radix::MOST_DIGITS.min(2 * most)
}

impl<G: Guide> Scratch<G> {
    /// For pieces of up to `most` strings.
    pub fn new(most: usize) -> Result<Self> {
        assert!(most <= MOST_IN_SCRATCH);
        Ok(Self {
            items: memory::zeroed(most)?,
            lcps: memory::zeroed(most)?,
            spare: memory::zeroed(most + SLACK)?,
            counts: memory::zeroed(radix::MOST_DIGITS.min(2 * most))?,
            runs: memory::zeroed(most / 2 + 1)?,
            groups: memory::with_capacity(most / 2 + 1)?,
            later: memory::with_capacity(most / 2 + 1)?,
        })
    }

    /// Lists a range of the items as a group that is to be sorted.
    #[inline(always)]
    pub fn list(&mut self, range: Range<usize>, step: Step) {
        if range.len() > 1 {
            self.later.push(Group { start: range.start as u16, end: range.end as u16, step });
        }
    }

    /// Sorts the listed groups, which lie among the first `len` items. If it `has_keys`, there is one group, and it has
    /// the keys of its step.
    #[inline(always)]
    pub fn sort(
        &mut self,
        comparer: &mut Comparer<impl Kernels, G>,
        len: usize,
        has_keys: bool,
    ) -> Attempt<()> {
        let outcome = self.sort_listed(comparer, has_keys);
        self.later.clear();
        let has_ranks = outcome?;
        if has_ranks && comparer.order.with_lcps && !comparer.order.is_plain() {
            let text = comparer.order.text;
            for (lcp, pair) in self.lcps[1..].iter_mut().zip(self.items[..len].windows(2)) {
                *lcp = pair.iter().fold(*lcp, |lcp, item| text.cut(item.value.position(), lcp));
            }
        }
        Ok(())
    }

    /// Tells whether there was a rank round.
    #[inline(always)]
    fn sort_listed(&mut self, comparer: &mut Comparer<impl Kernels, G>, mut has_keys: bool) -> Attempt<bool> {
        let mut has_ranks = false;
        while !self.later.is_empty() {
            std::mem::swap(&mut self.groups, &mut self.later);
            self.later.clear();
            let mut fetched = 0;
            let mut lead = 0;
            for at in 0..self.groups.len() {
                let wanted_lead = if lead < LEAD { 2 * LEAD } else { 0 };
                while lead < wanted_lead && fetched < self.groups.len() {
                    let ahead = self.groups[fetched];
                    let first = &self.items[ahead.range()][..ahead.range().len().min(AHEAD)];
                    G::fetch(comparer, ahead.step, first);
                    lead += first.len();
                    fetched += 1;
                }
                if let Some(next) = self.groups.get(at + 2) {
                    G::fetch_again(comparer, next.step, &self.items[next.range().start]);
                }
                let group = self.groups[at];
                lead -= group.range().len().min(AHEAD);
                if self.order_pair(comparer, group)? {
                    continue;
                }
                let step =
                    if std::mem::take(&mut has_keys) { group.step } else { self.fill(comparer, group)? };
                has_ranks |= matches!(step.round, Round::Ranks(_));
                match step.round {
                    Round::Tied => self.lcps[group.range()][1..].fill(step.depth | TIED),
                    _ => self.split(comparer, group.range(), step),
                }
            }
        }
        Ok(has_ranks)
    }

    /// Finishes a group by one comparison, if it is an undecided pair and the guide allows that.
    #[inline(always)]
    fn order_pair(&mut self, comparer: &mut Comparer<impl Kernels, G>, group: Group) -> Attempt<bool> {
        let Step { round, depth } = group.step;
        let (Round::Undecided, [first, second]) = (round, &mut self.items[group.range()]) else {
            return Ok(false);
        };
        let (a, b) = (first.value, second.value);
        let Some(key) = G::pair_key(comparer, [a.position(), b.position()], depth)? else { return Ok(false) };
        let (is_less, lcp) = match key {
            EQUAL => (G::entry(a) < G::entry(b), comparer.room(a.position())),
            _ => (key < EQUAL, pivot_lce(key)),
        };
        first.value = select_unpredictable(is_less, a, b);
        second.value = select_unpredictable(is_less, b, a);
        self.lcps[group.range().start + 1] = lcp;
        comparer.note(lcp - depth);
        comparer.charge(2 * ROUND_COST).map(|()| true)
    }

    /// Decides a group's round if that is open, and gives the group its keys.
    #[inline(always)]
    fn fill(&mut self, comparer: &mut Comparer<impl Kernels, G>, group: Group) -> Attempt<Step> {
        let Step { mut round, depth } = group.step;
        let items = &mut self.items[group.range()];
        G::prepare(comparer, group.step, items, false);
        if let Round::Undecided = round {
            let mut survey = None;
            G::survey(comparer, &mut survey, depth, items);
            round = G::decide(comparer, survey, depth, items[items.len() / 2].value.position());
        }
        let step = Step { round, depth };
        comparer.fill(step, items)?;
        if let Round::Pivot(_, limit) = round {
            let passed = pivot_lce(items[0].key).min(pivot_lce(items[items.len() - 1].key));
            comparer.note(passed.min(limit.depth()) - depth);
        }
        Ok(step)
    }

    /// Sorts a group by its keys, writes the LCP at each new boundary, and lists the groups that remain.
    #[inline(always)]
    fn split(&mut self, comparer: &Comparer<impl Kernels, G>, range: Range<usize>, step: Step) {
        let items = &mut self.items[range.clone()];
        radix::sort(comparer.cpu, items, &mut self.spare, &mut self.counts);
        // An LCP inside a run of equal keys is overwritten later.
        let lcps = items.windows(2).zip(&mut self.lcps[range.start + 1..]);
        match step.round {
            _ if !comparer.order.with_lcps => {}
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
            let [start, end] = [start, end].map(|at| range.start as u16 + at);
            self.later.push(Group { start, end, step });
        }
    }
}
