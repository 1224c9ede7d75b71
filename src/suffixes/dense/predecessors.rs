//! The half of a scan that reads the text: from some ranks to the predecessors that they place.
//!
//! Each suffix is read once, by the scan that places it. That read also takes the k-mer before, which tells the type of
//! the next predecessor. A bit for each rank keeps it, so a scan skips the ranks that place nothing, and spares their
//! cache misses.

use std::ops::Range;

use super::kmers::Kmers;
use super::placer::{Induced, Ranks};
use super::types::Dense;
use crate::base::{Uint, memory};
use crate::error::Result;
use crate::simd::prefetch;
use crate::text::{Symbols, each_storage};

/// The suffixes whose text is fetched in one burst. A prefetch that misses the TLB holds up the instructions after it,
/// so such misses overlap only if little lies between them.
const BURST: usize = 16;
/// How many suffixes ahead a short loop fetches the text.
const AHEAD: usize = 48;

/// The predecessors of some ranks, in the order of the scan.
pub(super) struct Batch<W> {
    induced: Vec<Induced<W>>,
    count: usize,
    /// The least LCP value among the ranks after the last of them.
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
    #[inline(always)]
    pub fn gather<const UP: bool>(
        &mut self,
        dense: &Dense,
        kmers: &Kmers,
        ranks: Ranks<W>,
        range: Range<usize>,
    ) {
        match ranks.lcps.len() {
            0 => self.select::<UP>(dense, ranks, range),
            _ => self.select_with_links::<UP>(dense, ranks, range),
        }
        match dense.bytes() {
            Some(bytes) if !dense.text.has_records() => self.read_bytes::<UP>(bytes, kmers),
            _ => each_storage!(dense.text.symbols(), text => self.read::<UP>(text, dense, kmers)),
        }
    }

    /// Takes `count` suffixes that lie a step apart before `last`, all with its k-mer and its type, as are their
    /// predecessors. They become neighbours, so each shares a step more with the one before than that did.
    pub fn continue_run(&mut self, last: Induced<W>, step: usize, count: usize) {
        for (done, slot) in self.induced[..count].iter_mut().enumerate() {
            let position = W::new(last.position.get() - (done + 1) * step);
            *slot = Induced { position, link: W::new(last.link.get() + done * step), ..last };
        }
        self.count = count;
        self.rest = W::MAX;
    }

    /// Takes their positions, but knows nothing of records.
    #[inline(always)]
    fn select<const UP: bool>(&mut self, dense: &Dense, ranks: Ranks<W>, range: Range<usize>) {
        let induced = &mut self.induced[..];
        let Dense { first, step, .. } = *dense;
        let words = range.start / 64..range.end.div_ceil(64);
        let mut count = 0;
        for done in 0..words.len() {
            let word = if UP { words.start + done } else { words.end - 1 - done };
            let base = 64 * word;
            let inside = u64::MAX << range.start.saturating_sub(base)
                & u64::MAX >> (base + 64).saturating_sub(range.end);
            let bits = ranks.follows_s.get(word);
            let mut wanted = if UP { !bits & inside } else { (bits & inside).reverse_bits() };
            while wanted != 0 {
                let passed = wanted.trailing_zeros() as usize;
                let suffix = ranks.suffixes.get(base + if UP { passed } else { 63 - passed }).get();
                induced[count].position = W::wrap(suffix.wrapping_sub(step));
                count += usize::from(suffix != first);
                wanted &= wanted - 1;
            }
        }
        self.count = count;
    }

    /// The same with their links, which takes a look at every rank.
    #[inline(always)]
    fn select_with_links<const UP: bool>(&mut self, dense: &Dense, ranks: Ranks<W>, range: Range<usize>) {
        let induced = &mut self.induced[..];
        let first = W::new(dense.first);
        let step = dense.step;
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

    /// Adds their k-mers, where each is a byte and the text is one record.
    #[inline(always)]
    fn read_bytes<const UP: bool>(&mut self, bytes: &[u8], kmers: &Kmers) {
        let induced = &mut self.induced[..self.count];
        induced.iter().take(AHEAD).for_each(|one| prefetch(bytes, one.position.get()));
        for at in 0..induced.len() {
            induced.get(at + AHEAD).inspect(|ahead| prefetch(bytes, ahead.position.get()));
            let one = &mut induced[at];
            let own = bytes[one.position.get()];
            let before = bytes.get(one.position.get().wrapping_sub(1)).copied().unwrap_or(0);
            one.kmer = kmers.of_byte[usize::from(own)];
            one.follows_s = follows_s::<UP>(before.into(), own.into());
        }
    }

    /// Adds their k-mers, and drops those that lie in another record than their successors, or in none.
    #[inline(always)]
    fn read<const UP: bool>(&mut self, symbols: Symbols, dense: &Dense, kmers: &Kmers) {
        let Dense { text, step, coding, .. } = *dense;
        let induced = &mut self.induced[..self.count];
        let has_records = text.has_records();
        let fetch = |burst: &[Induced<W>]| {
            for one in burst.iter().take(BURST) {
                symbols.prefetch_word(one.position.get().wrapping_sub(step));
            }
            if has_records {
                burst.iter().take(BURST).for_each(|one| text.prefetch_cut(one.position.get()));
            }
        };
        fetch(induced);
        fetch(induced.get(BURST..).unwrap_or_default());
        let mut count = 0;
        let mut link = W::MAX;
        for at in 0..induced.len() {
            if at % BURST == 0 {
                fetch(induced.get(at + 2 * BURST..).unwrap_or_default());
            }
            let position = induced[at].position;
            link = link.min(induced[at].link);
            if has_records && !dense.goes_on(position.get()) {
                continue;
            }
            let [before, own] = match position.get().checked_sub(step) {
                Some(start) => coding.two_keys_within(symbols, start),
                None => [0, dense.kmer(position.get())],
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
