//! One round on one group of strings that share `depth` symbols: their keys, and what the keys' order says.
//!
//! Invariant: a smaller key means a smaller string, and strings with equal keys form a group for the next round. No
//! round reads a symbol before the depth, and every four rounds advance it.

use super::allowance::{Attempt, ROUND_COST};
use super::compare::{Comparer, Guide, Item};
use super::step::{EQUAL, Limit, Round, Step, pivot_lce};
use crate::simd::{Kernels, enter};
use crate::text::{Beyond, Coding, End, Located};

/// The largest group that shares a long key and is taken for the copies of one repeat.
const FEW: usize = 24;
/// A key of more symbols is long: it is rarely shared by chance.
const LONG_KEY: usize = 16;
/// The depth, in keys, up to which prefix rounds may follow each other.
const MOST_KEYS: usize = 12;

impl<K: Kernels, G: Guide> Comparer<'_, K, G> {
    /// Gives the items their keys. The guide has prepared them.
    #[inline(always)]
    pub(super) fn fill(&mut self, Step { round, depth }: Step, items: &mut [Item<G>]) -> Attempt<()> {
        let each = |items: &mut [Item<G>], key: &dyn Fn(G::Value) -> u64| {
            items.iter_mut().for_each(|item| item.key = key(item.value));
        };
        match round {
            Round::Prefix(coding) => G::prefix_keys(self, coding, depth, items),
            Round::Pivot(pivot, limit) => G::pivot_keys(self, pivot, limit, depth, items)?,
            Round::Ranks(_) => G::rank_keys(self, items),
            Round::LowByte => each(items, &|value| G::low_byte(self, value.position(), depth).into()),
            Round::Length => each(items, &|value| self.length_key(self.room(value.position()) as u64)),
            Round::Entry => each(items, &|value| G::entry(value) as u64),
            Round::Tied => {}
            Round::Undecided => unreachable!("a round is decided before it runs"),
        }
        self.charge(ROUND_COST * items.len())
    }

    /// Gives their keys to some items of a large group. One copy of this serves all callers.
    pub(super) fn fill_part(&mut self, step: Step, items: &mut [Item<G>]) -> Attempt<()> {
        enter!(self.cpu => {
            G::prepare(self, step, items, true);
            self.fill(step, items)
        })
    }

    /// Turns a length into a key, and back.
    #[inline(always)]
    fn length_key(&self, length: u64) -> u64 {
        if self.order.end == End::First { length } else { !length }
    }

    /// The LCP of strings with the keys `a < b`. After a rank round it may run past the ends of their records.
    #[inline(always)]
    pub(super) fn lcp_of_keys(&self, Step { round, depth }: Step, a: u64, b: u64) -> usize {
        match round {
            Round::Prefix(coding) => depth + coding.shared(a, b),
            Round::Pivot(..) => pivot_lce(a).min(pivot_lce(b)),
            Round::Ranks(offset) => G::lcp_of_ranks(self, offset, [a, b]).unwrap_or(depth),
            Round::Length => self.length_key(a).min(self.length_key(b)) as usize,
            Round::LowByte | Round::Entry | Round::Tied | Round::Undecided => depth,
        }
    }

    /// The next step for `len` strings that share `key`, of a group of `group_len`.
    #[inline(always)]
    pub(super) fn next(&self, Step { round, depth }: Step, key: u64, len: usize, group_len: usize) -> Step {
        let (round, depth) = match round {
            Round::Prefix(coding) => {
                let (shared, beyond) = coding.tie(key);
                // Short keys are the cheapest way on while they halve a group. Long repeats need comparisons.
                let is_repeat =
                    len <= if coding.symbols() > LONG_KEY { FEW } else { 2 } || 2 * len > group_len;
                let round = match beyond {
                    Beyond::End => Round::Entry,
                    Beyond::Uncoded if coding.is_direct() => Round::LowByte,
                    Beyond::Uncoded => Round::Prefix(Coding::direct(self.symbols)),
                    Beyond::Unknown if is_repeat || depth >= MOST_KEYS * coding.symbols() => Round::Undecided,
                    Beyond::Unknown => Round::Prefix(coding.uncut()),
                };
                (round, depth + shared)
            }
            Round::Pivot(pivot, Limit::NONE) if key == EQUAL => (Round::Entry, self.room(pivot)),
            Round::Pivot(_, limit) if key == EQUAL => (Round::Undecided, limit.depth()),
            Round::Pivot(..) => {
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
            Round::Length => (Round::Entry, self.length_key(key) as usize),
            Round::Entry | Round::Tied | Round::Undecided => {
                unreachable!("entries differ, and the other two rounds have no keys")
            }
        };
        Step { round, depth }
    }
}
