//! The symbols before a suffix, and the sort of a group of suffixes by them.

use std::ops::Range;

use crate::base::{CHUNK, Job, LargeArray, Uint, memory};
use crate::error::Result;
use crate::sort::cancellable;
use crate::sst::Tree;
use crate::text::{Symbols, Text};

/// How many suffixes ahead the sort fetches the text.
const AHEAD: usize = 8;

/// The up to `depth` symbols before `position` that lie in its record.
#[inline(always)]
pub(crate) fn context<'t>(text: &'t Text, position: usize, depth: usize) -> Symbols<'t> {
    let before = text.symbols().until(position);
    // The symbol at the position is counted in, so that a record that merely ends there gives nothing.
    let length = text.cut_left(before.len() + 1, depth.min(before.len()) + 1).saturating_sub(1);
    before.from(before.len() - length)
}

/// The groups that start in `ranks`, whose suffixes share `shared` symbols. The first starts where `ranks` does.
pub(super) fn groups<P: Uint>(
    tree: &Tree<P>,
    shared: usize,
    ranks: Range<usize>,
) -> impl Iterator<Item = Range<usize>> {
    let group_end = move |rank: usize| tree.lcps.next_below(rank + 1, shared);
    let starts = std::iter::successors(Some(ranks.start), move |&start| Some(group_end(start)));
    starts.take_while(move |&start| start < ranks.end).map(move |start| start..group_end(start))
}

/// Sorts each group by contexts of up to `depth` symbols. Returns each entry's rank, and what its context shares with
/// the one before.
pub(super) fn sort<P: Uint>(
    job: Job,
    text: &Text,
    tree: &Tree<P>,
    shared: usize,
    depth: usize,
) -> Result<[LargeArray<P>; 2]> {
    let mut ranks = job.tabulate(tree.len(), P::new)?;
    let mut lcps = memory::large_zeros(tree.len())?;
    let mut pieces = Vec::new();
    let mut rest = (&mut ranks[..], &mut lcps[..]);
    while !rest.0.is_empty() {
        let start = tree.len() - rest.0.len();
        let len = tree.lcps.next_below(start + CHUNK + 1, shared).clamp(start + 1, tree.len()) - start;
        let (ranks, lcps) = (rest.0.split_at_mut(len), rest.1.split_at_mut(len));
        memory::push(&mut pieces, (start, ranks.0, lcps.0))?;
        rest = (ranks.1, lcps.1);
    }
    job.for_each_with(pieces.into_iter(), |sorter: &mut Sorter<P>, (start, ranks, lcps)| {
        for group in groups(tree, shared, start..start + ranks.len()) {
            let within = group.start - start..ranks.len().min(group.end - start);
            sorter.sort(job, text, tree, depth, &mut ranks[within.clone()], &mut lcps[within])?;
        }
        Ok(())
    })?;
    Ok([ranks, lcps])
}

/// The next symbols of a context, as many as a key holds. The fields are in the order of comparison.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ContextKey<P> {
    key: u64,
    symbols: u8,
    rank: P,
}

/// Sorts a group by one key of each context after another. It holds one thread's buffers.
struct Sorter<P> {
    keyed: Vec<ContextKey<P>>,
    /// Ranges of entries that are still tied, and how many symbols each shares.
    tied: Vec<(Range<usize>, usize)>,
    /// How many keys have been read, by which the job is polled.
    keys: usize,
}

impl<P> Default for Sorter<P> {
    fn default() -> Self {
        Self { keyed: Vec::new(), tied: Vec::new(), keys: 0 }
    }
}

impl<P: Uint> Sorter<P> {
    fn sort(
        &mut self,
        job: Job,
        text: &Text,
        tree: &Tree<P>,
        depth: usize,
        ranks: &mut [P],
        lcps: &mut [P],
    ) -> Result<()> {
        let symbols = text.symbols();
        let bits = symbols.bits();
        memory::push(&mut self.tied, (0..ranks.len(), 0))?;
        while let Some((entries, shared)) = self.tied.pop() {
            let wanted = depth.min(shared + symbols.per_key());
            self.keyed.clear();
            memory::reserve(&mut self.keyed, entries.len())?;
            for entry in entries.clone() {
                let ahead = ranks.get(entry + AHEAD).map_or(0, |rank| tree.suffix(rank.get()));
                symbols.prefetch_word(ahead.saturating_sub(wanted));
                let whole = context(text, tree.suffix(ranks[entry].get()), wanted);
                let next = whole.until(whole.len().saturating_sub(shared));
                let key = next.key(0).unbounded_shr((64 - bits * next.len()) as u32).reverse_bits();
                self.keyed.push(ContextKey { key, symbols: next.len() as u8, rank: ranks[entry] });
                self.keys += 1;
                job.poll(self.keys)?;
            }
            cancellable::sort(job, &mut self.keyed)?;
            let mut start = entries.start;
            let mut before: Option<ContextKey<P>> = None;
            for run in self.keyed.chunk_by(|a, b| (a.key, a.symbols) == (b.key, b.symbols)) {
                let ContextKey { key, symbols, .. } = run[0];
                if let Some(before) = before {
                    let agreed = (before.key ^ key).leading_zeros() as usize / bits;
                    lcps[start] = P::new(shared + agreed.min(before.symbols.min(symbols).into()));
                }
                let end = start + run.len();
                let reached = shared + usize::from(symbols);
                ranks[start..end].iter_mut().zip(run).for_each(|(rank, keyed)| *rank = keyed.rank);
                lcps[start + 1..end].fill(P::new(reached));
                if run.len() > 1 && reached == wanted && wanted < depth {
                    memory::push(&mut self.tied, (start..end, reached))?;
                }
                before = Some(run[0]);
                start = end;
            }
        }
        Ok(())
    }
}
