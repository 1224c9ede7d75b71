//! One round on one group of suffixes that share `depth` symbols: their keys, and what the keys' order says.
//!
//! Invariant: a smaller key means a smaller suffix, and suffixes with equal keys form a group for the next round. No
//! round reads a symbol before the depth, and every four rounds advance it.

use super::Item;
use super::compare::{Anchor, Attempt, Comparer, EQUAL, ROUND_COST, pivot_lce};
use crate::simd::Kernels;
use crate::text::{Beyond, Coding, End};

/// How many items ahead a loop over a large group fetches.
pub(super) const AHEAD: usize = 16;
/// The largest group that shares a long key and is taken for the copies of one repeat.
const FEW: usize = 24;
/// A key of more symbols is long: it is rarely shared by chance.
const LONG_KEY: usize = 16;
/// The depth, in keys, up to which prefix rounds may follow each other.
const MOST_KEYS: usize = 12;

/// What the keys of a round are.
#[derive(Clone, Copy)]
pub(super) enum Round {
    /// The next symbols.
    Prefix(Coding),
    /// The lowest byte of the next symbol, in which alone the suffixes can differ there.
    LowByte,
    /// A pivot or a rank round, as a [`Survey`] of the group will decide.
    Undecided,
    /// The LCE with the suffix at this position, and the side of it.
    Pivot(usize),
    /// The ranks of the anchors, which all lie at this offset.
    Ranks(isize),
    /// The lengths of suffixes of which each is a prefix of the longer ones.
    Length,
    /// The positions of equal suffixes.
    Position,
}

/// A round, and the symbols that its suffixes share.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub round: Round,
    pub depth: usize,
}

/// What the anchors of a group have in common, gathered a part at a time.
#[derive(Clone, Copy)]
pub(super) struct Survey {
    depth: usize,
    /// Whether the group is deep or seems to lie in a run, so that its pivot is to have the longest run.
    pub by_run: bool,
    /// The first anchor, and the least and greatest rank, while all anchors lie at one offset.
    pub alike: Option<(Anchor, usize)>,
    /// The best pivot so far, and what speaks for it.
    pivot: usize,
    merit: usize,
    /// The offset of its anchor.
    offset: isize,
}

impl<K: Kernels> Comparer<'_, K> {
    /// From this depth on, a group's anchors lie at one offset unless it is periodic.
    #[inline(always)]
    pub fn is_deep(&self, depth: usize) -> bool {
        self.tau > 0 && depth > 3 * self.tau + 1
    }

    /// Writes the anchor of each item to `anchors`.
    #[inline(always)]
    pub fn find_anchors(&self, depth: usize, items: &[Item], anchors: &mut [Anchor]) {
        let reach = self.anchor_reach(depth);
        for (at, (item, anchor)) in items.iter().zip(anchors).enumerate() {
            items.get(at + AHEAD).inspect(|ahead| self.prefetch_anchor(ahead.value as usize, reach));
            *anchor = self.anchor(item.value as usize, reach);
        }
    }

    /// Starts a survey at the first item of a group.
    #[inline(always)]
    pub fn start_survey(&self, depth: usize, item: &Item, anchor: Anchor) -> Survey {
        let gap = self.anchor_reach(depth).wrapping_add_signed(-anchor.offset);
        Survey {
            depth,
            by_run: self.is_deep(depth) || gap > self.tau,
            alike: Some((anchor, anchor.rank)),
            pivot: item.value as usize,
            merit: 0,
            offset: anchor.offset,
        }
    }

    /// Takes more items into a survey.
    #[inline(always)]
    pub fn survey(&self, survey: &mut Survey, items: &[Item], anchors: &[Anchor]) {
        survey.alike = survey.alike.and_then(|(least, greatest)| {
            let mut ranks = (least.rank, greatest);
            let mut alike = true;
            for anchor in &anchors[..items.len()] {
                ranks = (ranks.0.min(anchor.rank), ranks.1.max(anchor.rank));
                alike &= anchor.offset == least.offset;
            }
            alike.then_some((Anchor { rank: ranks.0, ..least }, ranks.1))
        });
        if survey.by_run {
            // In a periodic group, the suffix whose run goes on longest parts all others at the ends of their own.
            let reach = self.anchor_reach(survey.depth);
            for position in items.iter().map(|item| item.value as usize) {
                let run = self.next_anchor(position, reach);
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
    }

    /// The round for a group of two or more that has been surveyed.
    #[inline(always)]
    pub fn decide(&self, survey: &Survey) -> Round {
        match survey.alike {
            Some((least, greatest))
                if least.offset >= 0 || self.lce_at(least, Anchor { rank: greatest, ..least }).is_some() =>
            {
                Round::Ranks(least.offset)
            }
            _ => Round::Pivot(survey.pivot),
        }
    }

    /// Gives the items their keys. A rank round needs their `anchors`, and a pivot round gains by them. Otherwise a
    /// pivot round fetches this many `bytes` of each suffix.
    #[inline(always)]
    pub fn fill(
        &mut self,
        step: Step,
        items: &mut [Item],
        anchors: Option<&[Anchor]>,
        bytes: usize,
    ) -> Attempt<()> {
        let Step { round, depth } = step;
        let each = |items: &mut [Item], key: &dyn Fn(usize) -> u64| {
            items.iter_mut().for_each(|item| item.key = key(item.value as usize));
        };
        match round {
            Round::Prefix(coding) => coding.fill(self.cpu, self.order.text, self.order.end, depth, items),
            Round::Pivot(pivot) => {
                let anchors = anchors.map(|anchors| (anchors, self.anchor(pivot, self.anchor_reach(depth))));
                for at in 0..items.len() {
                    if at % AHEAD == 0 && anchors.is_none() {
                        for ahead in items.iter().skip(at + AHEAD).take(AHEAD) {
                            self.symbols.prefetch_bytes(ahead.value as usize + depth, bytes);
                        }
                    }
                    let pair = anchors.map(|(anchors, pivot)| [anchors[at], pivot]);
                    items[at].key = self.pivot_key(items[at].value as usize, pivot, depth, pair)?;
                }
            }
            Round::Ranks(_) => {
                for (item, &anchor) in items.iter_mut().zip(anchors.unwrap_or_default()) {
                    item.key = self.rank_key(item.value as usize, anchor) as u64;
                }
            }
            Round::LowByte => each(items, &|position| self.symbols.word(position + depth) & 0xFF),
            Round::Length => each(items, &|position| self.length_key(self.room(position) as u64)),
            Round::Position => each(items, &|position| position as u64),
            Round::Undecided => unreachable!("a round is decided before it runs"),
        }
        self.charge(ROUND_COST * items.len())
    }

    /// Turns a length into a key, and back.
    #[inline(always)]
    fn length_key(&self, length: u64) -> u64 {
        if self.order.end == End::First { length } else { !length }
    }

    /// The LCP of suffixes with the keys `a < b`. After a rank round it may run past the ends of their records.
    #[inline(always)]
    pub fn lcp_of_keys(&self, Step { round, depth }: Step, a: u64, b: u64) -> usize {
        match round {
            Round::Prefix(coding) => depth + coding.shared(a, b),
            Round::Pivot(_) => pivot_lce(a).min(pivot_lce(b)),
            Round::Ranks(offset) => {
                let [a, b] = [a, b].map(|rank| Anchor { offset, rank: rank as usize });
                self.lce_at(a, b).unwrap_or(depth)
            }
            Round::Length => self.length_key(a).min(self.length_key(b)) as usize,
            Round::LowByte | Round::Position | Round::Undecided => depth,
        }
    }

    /// The next step for `len` suffixes that share `key`, of a group of `group_len`.
    #[inline(always)]
    pub fn next(&self, Step { round, depth }: Step, key: u64, len: usize, group_len: usize) -> Step {
        let (round, depth) = match round {
            Round::Prefix(coding) => {
                let (shared, beyond) = coding.tie(key);
                // Short keys are the cheapest way on while they halve a group. Long repeats need comparisons.
                let is_repeat =
                    len <= if coding.symbols() > LONG_KEY { FEW } else { 2 } || 2 * len > group_len;
                let round = match beyond {
                    Beyond::End => Round::Position,
                    Beyond::Uncoded if coding.is_direct() => Round::LowByte,
                    Beyond::Uncoded => Round::Prefix(Coding::direct(self.symbols)),
                    Beyond::Unknown if is_repeat || depth >= MOST_KEYS * coding.symbols() => Round::Undecided,
                    Beyond::Unknown => Round::Prefix(coding.uncut()),
                };
                (round, depth + shared)
            }
            Round::Pivot(pivot) if key == EQUAL => (Round::Position, self.room(pivot)),
            Round::Pivot(_) => {
                let gained_little = pivot_lce(key) <= depth + self.order.coding.symbols();
                let round = if len > 2 && gained_little {
                    Round::Prefix(self.order.coding)
                } else {
                    Round::Undecided
                };
                (round, pivot_lce(key))
            }
            Round::LowByte => (Round::Undecided, depth + 1),
            Round::Ranks(_) => (Round::Length, depth),
            Round::Length => (Round::Position, self.length_key(key) as usize),
            Round::Position | Round::Undecided => unreachable!("the positions of a selection differ"),
        };
        Step { round, depth }
    }
}
