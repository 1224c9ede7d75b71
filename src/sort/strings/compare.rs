//! What a sort knows about its strings, and one thread's comparisons of them.

use super::allowance::{Allowance, Attempt, CREDIT, Halt};
use super::step::{EQUAL, Limit, Round, Step, pivot_key};
use crate::base::{Job, Meter};
use crate::error::Result;
use crate::simd::{Kernels, Keyed, enter};
use crate::text::{Coding, End, Located, Symbols, Text};

/// How many items ahead a loop over a large group fetches.
pub(crate) const AHEAD: usize = 16;
/// The bytes that are compared directly before the guide is asked. Their cache lines arrive together.
const SCAN: usize = 256;
/// The least bytes that are fetched for a comparison. Even the shortest reads a whole vector, which may have more.
const LEAST_FETCHED: usize = 32;
/// A running mean follows the bytes that about this many comparisons passed, and counts at most `MOST_BYTES` of each.
const REMEMBERED: usize = 16;
const MOST_BYTES: usize = 768;

/// A string, with its key in the current round.
pub(crate) type Item<G> = Keyed<<G as Guide>::Value>;

/// Says which strings are sorted, and how far. The defaults serve suffixes of which only the text is known.
///
/// The methods that take a [`Comparer`] run in code for its instruction set, so each is `#[inline(always)]`.
pub(crate) trait Guide: Sync + Sized {
    /// What an item holds of its entry.
    type Value: Located;
    /// What a thread keeps from one group to the next.
    type Notes: Default;
    /// What the strings of a group have in common, as far as it has been surveyed.
    type Survey;
    /// The most bytes of a string that are fetched for a comparison, beside its first vector.
    const MOST_FETCHED: usize = 96;

    fn value(&self, entry: usize) -> Self::Value;

    fn entry(value: Self::Value) -> usize;

    /// Takes more `items` of a group into its survey, and tells whether the rest can change the round.
    fn survey(
        comparer: &mut Comparer<impl Kernels, Self>,
        survey: &mut Option<Self::Survey>,
        depth: usize,
        items: &[Item<Self>],
    ) -> bool;

    /// The round for a group that has been surveyed. One of its strings is at the position `middle`.
    fn decide(
        comparer: &Comparer<impl Kernels, Self>,
        survey: Option<Self::Survey>,
        depth: usize,
        middle: usize,
    ) -> Round;

    /// Notes for groups of up to `most` items.
    fn notes(&self, _most: usize) -> Result<Self::Notes> {
        Ok(Self::Notes::default())
    }

    /// Comes before `items` are surveyed or get their keys. They are a small group, or else a part of a large one.
    #[inline(always)]
    fn prepare(_: &mut Comparer<impl Kernels, Self>, _: Step, _items: &[Item<Self>], _is_part: bool) {}

    /// Hints at what the round of a later group will read for these `items`.
    #[inline(always)]
    fn fetch(comparer: &Comparer<impl Kernels, Self>, step: Step, items: &[Item<Self>]) {
        comparer.fetch_text(step, items);
    }

    /// Hints at reads that depend on those of [`fetch`](Self::fetch), shortly before the round of `first`'s group.
    #[inline(always)]
    fn fetch_again(_: &Comparer<impl Kernels, Self>, _: Step, _first: &Item<Self>) {}

    #[inline(always)]
    fn prefix_keys(
        comparer: &Comparer<impl Kernels, Self>,
        coding: Coding,
        depth: usize,
        items: &mut [Item<Self>],
    ) {
        coding.fill(comparer.cpu, comparer.order.text, comparer.order.end, depth, items);
    }

    #[inline(always)]
    fn low_byte(comparer: &Comparer<impl Kernels, Self>, position: usize, depth: usize) -> u8 {
        comparer.symbols.word(position + depth) as u8
    }

    #[inline(always)]
    fn pivot_keys(
        comparer: &mut Comparer<impl Kernels, Self>,
        pivot: usize,
        limit: Limit,
        depth: usize,
        items: &mut [Item<Self>],
    ) -> Attempt<()> {
        comparer.compare_all(pivot, limit, depth, items)
    }

    /// The pivot key of the first suffix against the second, unless a pair is to take its rounds as any group does.
    #[inline(always)]
    fn pair_key(
        _: &mut Comparer<impl Kernels, Self>,
        _positions: [usize; 2],
        _depth: usize,
    ) -> Attempt<Option<u64>> {
        Ok(None)
    }

    /// The keys of a [rank round](Round::Ranks), for a guide that chooses those.
    #[inline(always)]
    fn rank_keys(_: &Comparer<impl Kernels, Self>, _items: &mut [Item<Self>]) {}

    /// The LCP of suffixes with two such keys, if they differ. It may run past the ends of their records.
    #[inline(always)]
    fn lcp_of_ranks(_: &Comparer<impl Kernels, Self>, _offset: isize, _keys: [u64; 2]) -> Option<usize> {
        None
    }

    /// The LCE of two positions that agree for `known` symbols, at most `limit`, if there is a better way than reading.
    #[inline(always)]
    fn long_lce(
        _: &mut Comparer<impl Kernels, Self>,
        _positions: [usize; 2],
        _known: usize,
        _limit: usize,
    ) -> Result<Option<usize>> {
        Ok(None)
    }

    /// The LCP of two strings that the sort has told apart, so that reading them again is paid for.
    #[inline(always)]
    fn lcp(comparer: &mut Comparer<impl Kernels, Self>, [i, j]: [usize; 2]) -> Result<usize> {
        let (cpu, text) = (comparer.cpu, comparer.symbols);
        let limit = comparer.room(i).min(comparer.room(j));
        if let Some(length) = Self::long_lce(comparer, [i, j], 0, limit)? {
            return Ok(length);
        }
        comparer.meter.extend(
            0,
            limit,
            #[inline(always)]
            |known, to| text.lce(cpu, i, j, known, to),
        )
    }
}

/// What all threads of a sort share.
pub(crate) struct Order<'t, G> {
    pub text: &'t Text<'t>,
    pub end: End,
    /// That of the first round.
    pub coding: Coding,
    /// The most strings that are sorted in scratch.
    pub small: usize,
    /// Whether LCP values are wanted. Otherwise an array for them only carries keys.
    pub with_lcps: bool,
    pub allowance: Option<Allowance>,
    pub guide: G,
}

impl<G> Order<'_, G> {
    /// Whether suffixes order as those of the whole text do, with its end first.
    #[inline(always)]
    pub fn is_plain(&self) -> bool {
        self.end == End::First && !self.text.has_records()
    }

    /// Halts if the allowance is spent, which it then stays.
    pub(super) fn require_allowance(&self) -> Attempt<()> {
        if self.allowance.as_ref().is_some_and(Allowance::is_spent) { Err(Halt::Spent) } else { Ok(()) }
    }
}

/// One thread's comparisons.
pub(crate) struct Comparer<'c, K, G: Guide> {
    pub cpu: K,
    pub order: &'c Order<'c, G>,
    pub symbols: Symbols<'c>,
    pub meter: Meter<'c>,
    pub notes: &'c mut G::Notes,
    /// The comparisons that have read the text.
    pub reads: usize,
    /// The running mean of the bytes that comparisons passed, times [`REMEMBERED`].
    pub(super) passed: usize,
    /// Work that the allowance has not been told of.
    owed: usize,
}

impl<'c, K: Kernels, G: Guide> Comparer<'c, K, G> {
    #[inline(always)]
    pub fn new(cpu: K, job: Job<'c>, order: &'c Order<'c, G>, notes: &'c mut G::Notes) -> Self {
        let symbols = order.text.symbols();
        Self { cpu, order, symbols, meter: Meter::new(job), notes, reads: 0, passed: 0, owed: 0 }
    }

    /// Takes note of work, in bytes compared.
    #[inline(always)]
    pub(super) fn charge(&mut self, bytes: usize) -> Attempt<()> {
        self.owed += bytes;
        if self.owed >= CREDIT { self.pay() } else { Ok(()) }
    }

    /// Tells the allowance of all work so far, and looks at the job.
    #[inline(never)]
    pub(super) fn pay(&mut self) -> Attempt<()> {
        let owed = std::mem::take(&mut self.owed);
        self.meter.job.tick(0)?;
        self.order.allowance.as_ref().map_or(Ok(()), |allowance| allowance.pay(owed))
    }

    /// Takes the symbols that one comparison passed into the running mean.
    #[inline(always)]
    pub(super) fn note(&mut self, symbols: usize) {
        self.passed = self.passed - self.passed / REMEMBERED + self.symbols.bytes_in(symbols).min(MOST_BYTES);
    }

    /// The mean of the bytes that recent comparisons passed.
    #[inline(always)]
    pub fn mean_bytes(&self) -> usize {
        self.passed / REMEMBERED
    }

    /// The bytes to fetch of a suffix that will be compared.
    #[inline(always)]
    fn bytes_ahead(&self) -> usize {
        LEAST_FETCHED.max(K::WIDTH) + G::MOST_FETCHED.min(self.mean_bytes())
    }

    /// Hints at the text that `step` will read for these `items`.
    #[inline(always)]
    pub fn fetch_text(&self, Step { round, depth }: Step, items: &[Item<G>]) {
        let text = self.symbols;
        let bytes =
            if let Round::Prefix(coding) = round { coding.bytes_read(text) } else { self.bytes_ahead() };
        for item in items {
            text.prefetch_bytes(item.value.position() + depth, bytes);
            self.order.text.prefetch_cut(item.value.position() + depth);
        }
    }

    /// The LCE of two different positions whose first `known` symbols agree, at most `limit`. Where a record ends
    /// first, it is some length that the symbols share from there on.
    #[inline(always)]
    fn lce(&mut self, i: usize, j: usize, known: usize, limit: usize) -> Attempt<usize> {
        self.reads += 1;
        let near = known + SCAN * 8 / self.symbols.bits();
        let length = self.symbols.lce(self.cpu, i, j, known, near.min(limit));
        if length < near {
            self.owed += self.symbols.bytes_in(length - known);
            return Ok(length);
        }
        self.long_lce(i, j, length, limit)
    }

    fn long_lce(&mut self, i: usize, j: usize, mut known: usize, limit: usize) -> Attempt<usize> {
        let cpu = self.cpu;
        let text = self.symbols;
        enter!(cpu => {
            self.owed += SCAN;
            let limit = limit.min(self.room(i)).min(self.room(j));
            if known >= limit {
                return Ok(known);
            }
            if let Some(length) = G::long_lce(self, [i, j], known, limit)? {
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

    /// The pivot key of the suffix at `position`, which shares `depth` symbols with that at `pivot`. The pivot's suffix
    /// reaches the limit, if there is one.
    #[inline(always)]
    pub fn compare(&mut self, position: usize, pivot: usize, limit: Limit, depth: usize) -> Attempt<u64> {
        if position == pivot {
            return Ok(EQUAL);
        }
        let limit = limit.depth();
        let length = self.lce(position, pivot, depth, limit)?;
        if length == limit && self.order.text.cut(position, limit) == limit {
            return Ok(EQUAL);
        }
        let is_greater = self.symbols.get(position + length) > self.symbols.get(pivot + length);
        Ok(self.key_in_records(position, pivot, length, is_greater))
    }

    /// The pivot key of a suffix that agrees with the pivot for `length` symbols, but for the ends of their records.
    #[inline(always)]
    pub fn key_in_records(&self, position: usize, pivot: usize, length: usize, is_greater: bool) -> u64 {
        if self.order.is_plain() {
            return pivot_key(length, is_greater);
        }
        let [own, other] = [position, pivot].map(|start| self.order.text.cut(start, length + 1));
        match own.min(other) {
            least if least > length => pivot_key(length, is_greater),
            _ if own == other => EQUAL,
            least => pivot_key(least, (own < other) == (self.order.end == End::Last)),
        }
    }

    /// Gives each item its pivot key.
    #[inline(always)]
    pub fn compare_all(
        &mut self,
        pivot: usize,
        limit: Limit,
        depth: usize,
        items: &mut [Item<G>],
    ) -> Attempt<()> {
        let bytes = self.bytes_ahead();
        for at in 0..items.len() {
            if at % AHEAD == 0 {
                for ahead in items.iter().skip(at + AHEAD).take(AHEAD) {
                    self.symbols.prefetch_bytes(ahead.value.position() + depth, bytes);
                }
            }
            items[at].key = self.compare(items[at].value.position(), pivot, limit, depth)?;
        }
        Ok(())
    }
}
