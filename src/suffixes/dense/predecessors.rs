//! The half of a scan that reads the text: from some ranks to the predecessors that they place.
//!
//! Each suffix is read once, by the scan that places it. That read also takes the k-mer before, which tells the type of
//! the next predecessor. A bit for each rank keeps it, so a scan skips the ranks that place nothing, and spares their
//! cache misses.

use std::ops::Range;

use super::kmers::Kmers;
use super::placer::{Induced, Ranks};
use super::types::Stride;
use crate::base::{Uint, memory};
use crate::error::Result;
use crate::text::{Symbols, each_storage};

/// How many suffixes ahead the text is fetched.
const AHEAD: usize = 32;

/// The predecessors of some ranks, in the order of the scan.
pub(super) struct Batch<W> {
    induced: Vec<Induced<W>>,
    count: usize,
    /// The least link after the last of them.
    pub rest: W,
}

impl<W: Uint> Batch<W> {
    /// For up to `len` ranks.
    pub fn new(len: usize) -> Result<Self> {
        Ok(Self { induced: memory::zeroed(len)?, count: 0, rest: W::MAX })
    }

    #[inline(always)]
    pub fn induced(&self) -> &[Induced<W>] {
        &self.induced[..self.count]
    }

    /// Takes the predecessors of `range` that have type L if the scan goes `UP`, and else those of type S.
    pub fn gather<const UP: bool>(
        &mut self,
        stride: &Stride,
        kmers: &Kmers,
        ranks: Ranks<W>,
        range: Range<usize>,
    ) {
        self.select::<UP>(stride, ranks, range);
        each_storage!(stride.text.symbols(), text => self.read::<UP>(text, stride, kmers));
    }

    /// Takes their positions and links, but knows nothing of records.
    #[inline(always)]
    fn select<const UP: bool>(&mut self, stride: &Stride, ranks: Ranks<W>, range: Range<usize>) {
        let induced = &mut self.induced[..];
        let first = W::new(stride.first);
        let step = stride.step;
        let mut count = 0;
        let mut link = W::MAX;
        for done in 0..range.len() {
            let rank = if UP { range.start + done } else { range.end - 1 - done };
            let suffix = ranks.suffixes.get(rank);
            link = link.min(ranks.link_at::<UP>(rank).map_or(W::new(0), |at| ranks.lcps.get(at)));
            induced[count].position = W::wrap(suffix.get().wrapping_sub(step));
            induced[count].link = link;
            let is_wanted =
                ((ranks.follows_s.get(rank / 64) >> (rank % 64) & 1 == 0) == UP) & (suffix != first);
            count += usize::from(is_wanted);
            link = std::hint::select_unpredictable(is_wanted, W::MAX, link);
        }
        self.count = count;
        self.rest = link;
    }

    /// Adds their k-mers, and drops those that lie in another record than their successors, or in none.
    #[inline(always)]
    fn read<const UP: bool>(&mut self, symbols: Symbols, stride: &Stride, kmers: &Kmers) {
        let Stride { text, step, coding, .. } = *stride;
        let induced = &mut self.induced[..self.count];
        let has_records = text.has_records();
        let fetch = |one: &Induced<W>| {
            symbols.prefetch_word(one.position.get().wrapping_sub(step));
            text.prefetch_cut(one.position.get());
        };
        induced.iter().take(AHEAD).for_each(fetch);
        let mut count = 0;
        let mut link = W::MAX;
        for at in 0..induced.len() {
            induced.get(at + AHEAD).into_iter().for_each(fetch);
            let position = induced[at].position;
            link = link.min(induced[at].link);
            if has_records && !stride.goes_on(position.get()) {
                continue;
            }
            let (before, own) = match position.get().checked_sub(step) {
                Some(start) => {
                    let both = symbols.key(start);
                    (coding.full_key(both), coding.full_key(both << (step * symbols.bits())))
                }
                None => (0, stride.kmer(position.get())),
            };
            let kmer = kmers.number(own) as u16;
            induced[count] = Induced { position, link, kmer, follows_s: follows_s::<UP>(before, own) };
            count += 1;
            link = W::MAX;
        }
        self.count = count;
        self.rest = self.rest.min(link);
    }
}

/// Whether a suffix with the k-mer `before` has type S, if its successor has the k-mer `own`, and is placed by a scan
/// that goes `UP` or down.
#[inline(always)]
pub(super) fn follows_s<const UP: bool>(before: u64, own: u64) -> bool {
    before < own + u64::from(!UP)
}
