//! Grows a pair of positions into a match.
//!
//! In a tandem repeat, one stretch of the query matches the text at each multiple of the period, and comparing every
//! such match in full would take the product of the two lengths. So once two long matches suggest a period, the
//! extender measures how far it holds in the text and in the query. Within those two ranges, a pair that is in phase
//! agrees up to the nearer end, and needs no comparison.
//!
//! The measuring is paid for by earlier comparisons, so it adds only a constant factor to their cost, and O(m) once.

use std::ops::Range;

use super::contexts::context;
use super::sampling::{Mem, Sides, gcd};
use crate::base::work;
use crate::simd::dispatch;
use crate::text::Symbols;

/// A comparison of this many symbols costs more than looking for a period.
const LONG: usize = 1 << 10;

/// A range in one record of the text, and one in a piece of the query, that repeat the same `period` symbols.
struct Tandem {
    period: usize,
    text: Range<usize>,
    query: Range<usize>,
    /// A diagonal on which the two are in phase.
    diagonal: isize,
}

/// A position in the text, and one in the query.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub position: usize,
    pub at: usize,
}

/// A number of symbols before a pair, and a number from it on.
#[derive(Clone, Copy)]
pub(super) struct Arms {
    pub left: usize,
    pub right: usize,
}

impl Pair {
    fn diagonal(self) -> isize {
        self.position.wrapping_sub(self.at) as isize
    }
}

impl Tandem {
    fn holds(&self, pair: Pair) -> bool {
        self.text.contains(&pair.position) && self.query.contains(&pair.at)
    }

    /// What is known to agree around `pair`.
    fn arms(&self, pair: Pair) -> Option<Arms> {
        (self.holds(pair) && pair.diagonal().abs_diff(self.diagonal).is_multiple_of(self.period)).then(|| {
            Arms {
                left: (pair.position - self.text.start).min(pair.at - self.query.start),
                right: (self.text.end - pair.position).min(self.query.end - pair.at),
            }
        })
    }
}

/// Extends the pairs of one strand of one query.
#[derive(Default)]
pub(super) struct Extender {
    tandem: Option<Tandem>,
    /// The diagonal of the last long comparison.
    diagonal: Option<isize>,
    /// The symbols of long comparisons, less those that were read to measure periods.
    credit: isize,
}

impl Extender {
    /// How far `pair` agrees on each side, within its record and within `most`, which the query has room for.
    #[inline(always)]
    pub fn arms(&mut self, sides: &Sides, pair: Pair, most: Arms) -> Arms {
        let text = sides.text.symbols();
        if let Some([left, right]) = text.agreement_nearby(pair.position, sides.query, pair.at) {
            let is_settled = |near: usize, most: usize| (near < Symbols::NEARBY) | (most <= near);
            let arms = Arms { left: left.min(most.left), right: right.min(most.right) };
            let length = arms.left + arms.right;
            if is_settled(left, most.left)
                & is_settled(right, most.right)
                & (sides.text.cut(pair.position - arms.left, length) == length)
            {
                work::count(1 + length);
                return arms;
            }
        }
        self.compare(sides, pair, most)
    }

    /// The match whose first pair this is, if it is one, and is long enough.
    #[inline(always)]
    pub fn first_pair(&mut self, sides: &Sides, pair: Pair) -> Option<Mem> {
        let cycle = sides.sampling.cycle();
        if self.tandem.as_ref().and_then(|tandem| tandem.arms(pair)).is_some_and(|known| known.left >= cycle)
        {
            return None;
        }
        let rest = sides.query.len() - pair.at;
        let nearby = Arms { left: cycle.min(pair.at - sides.start), right: rest.min(Symbols::NEARBY) };
        let Arms { left, mut right } = self.arms(sides, pair, nearby);
        if left == cycle {
            return None;
        }
        if right == Symbols::NEARBY {
            right = self.compare(sides, pair, Arms { left: 0, right: rest }).right;
        }
        sides.mem(pair.position, pair.at, left, right)
    }

    #[inline(never)]
    fn compare(&mut self, sides: &Sides, pair: Pair, most: Arms) -> Arms {
        let Pair { position, at } = pair;
        let before = context(sides.text, position, most.left);
        // Comparing past the record's end, and cutting afterward, would read on through equal records.
        let after = sides.text.symbols().from(position);
        let after = after.until(sides.text.cut(position, most.right.min(after.len())));
        let known =
            self.tandem.as_ref().and_then(|tandem| tandem.arms(pair)).unwrap_or(Arms { left: 0, right: 0 });
        let known = Arms { left: known.left.min(before.len()), right: known.right.min(after.len()) };
        let (left, right) = dispatch!(sides.isa, cpu => (
            before.until(before.len() - known.left).common_suffix(cpu, sides.query.until(at - known.left)),
            after.from(known.right).common_prefix(cpu, sides.query.from(at + known.right)),
        ));
        if left + right >= LONG {
            self.look_for_period(sides, pair, left + right);
        }
        Arms { left: known.left + left, right: known.right + right }
    }

    /// Called after `compared` symbols around `pair` were found to agree.
    #[cold]
    fn look_for_period(&mut self, sides: &Sides, pair: Pair, compared: usize) {
        self.credit += compared as isize;
        let diagonal = pair.diagonal();
        let Some(last) = self.diagonal.replace(diagonal) else { return };
        let period = match &self.tandem {
            Some(tandem) if tandem.holds(pair) => gcd(tandem.period, diagonal.abs_diff(tandem.diagonal)),
            _ => diagonal.abs_diff(last),
        };
        if self.credit <= 0 || period == 0 {
            return;
        }
        let text = sides.text.symbols();
        let reach = sides.query.len();
        // One whole period from the pair on, or up to it, puts the two in phase.
        let (before, after) = dispatch!(sides.isa, cpu => (
            text.until(pair.position).common_suffix(cpu, sides.before(pair.at, period)),
            text.from(pair.position).until(period).common_prefix(cpu, sides.query.from(pair.at)),
        ));
        self.credit -= (before + after) as isize;
        if before + after < period {
            return;
        }
        let periodic_range = |symbols: Symbols, start: usize| {
            let earlier = symbols.until(start).from(start.saturating_sub(reach));
            let (left, right) = dispatch!(sides.isa, cpu => (
                earlier.common_suffix(cpu, symbols.until(start + period)),
                symbols.from(start).until(reach).common_prefix(cpu, symbols.from(start + period)),
            ));
            start - left..start + period + right
        };
        let (text, query) =
            (periodic_range(text, pair.position - before), periodic_range(sides.query, pair.at - before));
        self.credit -= (text.len() + query.len() - 2 * period) as isize;
        if text.len() >= 2 * period {
            let start = pair.position
                - context(sides.text, pair.position, pair.position.saturating_sub(text.start)).len();
            let end = pair.position + sides.text.cut(pair.position, text.end.saturating_sub(pair.position));
            let query = query.start.max(sides.start)..query.end;
            self.tandem = Some(Tandem { period, text: start..end, query, diagonal });
        }
    }
}
