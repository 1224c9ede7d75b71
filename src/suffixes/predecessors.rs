//! The half of an induced sort's scan that reads the text: from some ranks to the predecessors that they place.
//!
//! Each suffix is read once, by the scan that places it. That read also takes the letter before, which tells the type
//! of the next predecessor. A bit for each rank keeps it, so a scan skips the ranks that place nothing, and spares their
//! cache misses.

use std::ops::Range;

use bytemuck::Zeroable;

use super::letters::Letters;
use super::types::Stride;
use crate::base::{Uint, memory};
use crate::error::Result;
use crate::text::{Symbols, each_storage};

/// How many suffixes ahead the text is fetched.
const AHEAD: usize = 32;

/// A suffix that is to be placed.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Induced<W> {
    pub position: W,
    /// The least link since the suffix that was placed before it.
    pub link: W,
    /// The number of its letter.
    pub letter: u16,
    /// Whether its own predecessor has type S. It is either value if there is none.
    pub follows_s: bool,
}

/// What a scan has written so far.
#[derive(Clone, Copy)]
pub(super) struct Ranks<'r, W> {
    pub suffixes: &'r [W],
    /// For each rank, its link. A missing one counts as 0.
    pub links: &'r [W],
    /// For each rank, the bit [`Induced::follows_s`].
    pub follows_s: &'r [u64],
}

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
        letters: &Letters,
        ranks: Ranks<W>,
        range: Range<usize>,
    ) {
        self.select::<UP>(stride, ranks, range);
        if stride.text.has_records() {
            self.drop_those_of_other_records(stride);
        }
        each_storage!(stride.text.symbols(), text => self.read::<UP>(text, stride, letters));
    }

    #[inline(always)]
    fn select<const UP: bool>(&mut self, stride: &Stride, ranks: Ranks<W>, range: Range<usize>) {
        let (induced, first, step) = (&mut self.induced[..], W::new(stride.first), stride.step);
        let (mut count, mut link) = (0, W::MAX);
        for done in 0..range.len() {
            let rank = if UP { range.start + done } else { range.end - 1 - done };
            let suffix = ranks.suffixes[rank];
            link = link.min(ranks.links.get(rank).copied().unwrap_or(W::new(0)));
            induced[count].position = W::wrap(suffix.get().wrapping_sub(step));
            induced[count].link = link;
            let is_wanted = ((ranks.follows_s[rank / 64] >> (rank % 64) & 1 == 0) == UP) & (suffix != first);
            count += usize::from(is_wanted);
            link = std::hint::select_unpredictable(is_wanted, W::MAX, link);
        }
        self.count = count;
        self.rest = link;
    }

    fn drop_those_of_other_records(&mut self, stride: &Stride) {
        let induced = &mut self.induced[..self.count];
        induced.iter().for_each(|one| stride.text.prefetch_cut(one.position.get()));
        let (mut count, mut link) = (0, W::MAX);
        for at in 0..induced.len() {
            link = link.min(induced[at].link);
            if stride.goes_on(induced[at].position.get()) {
                induced[count] = Induced { link, ..induced[at] };
                count += 1;
                link = W::MAX;
            }
        }
        self.count = count;
        self.rest = self.rest.min(link);
    }

    #[inline(always)]
    fn read<const UP: bool>(&mut self, text: Symbols, stride: &Stride, letters: &Letters) {
        let Stride { step, coding, .. } = *stride;
        let induced = &mut self.induced[..self.count];
        let fetch = |one: &Induced<W>| text.prefetch_word(one.position.get().wrapping_sub(step));
        induced.iter().take(AHEAD).for_each(fetch);
        for at in 0..induced.len() {
            induced.get(at + AHEAD).into_iter().for_each(fetch);
            let position = induced[at].position.get();
            let (before, own) = match position.checked_sub(step) {
                Some(start) => {
                    let both = text.key(start);
                    (coding.full_key(both), coding.full_key(both << (step * text.bits())))
                }
                None => (0, stride.letter(position)),
            };
            induced[at].letter = letters.number(own) as u16;
            induced[at].follows_s = follows_s::<UP>(before, own);
        }
    }
}

/// Whether a suffix with the letter `before` has type S, if its successor has the letter `own`, and is placed by a scan
/// that goes `UP` or down.
#[inline(always)]
pub(super) fn follows_s<const UP: bool>(before: u64, own: u64) -> bool {
    before < own + u64::from(!UP)
}
