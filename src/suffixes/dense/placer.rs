//! The half of a scan that writes: it puts each suffix next among those of its k-mer, in O(1) time.
//!
//! The *link* of a rank is its LCP with the suffix that the scan meets before it. Two suffixes that become neighbours
//! share their k-mer, and as much as their successors do, which is the least link from one successor to the other.
//!
//! Several batches can be placed at once. The [`Effect`] of each says where the next one starts.

use bytemuck::Zeroable;

use super::kmers::Kmers;
use super::minima::Minima;
use crate::base::{Uint, memory};
use crate::error::Result;
use crate::sys::Scatter;
use crate::text::Coding;

/// A suffix that is to be placed.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Induced<W> {
    pub position: W,
    /// The least link since the suffix that was placed before it.
    pub link: W,
    /// The number of its k-mer.
    pub kmer: u16,
    /// Whether its own predecessor has type S. It is either value if there is none.
    pub follows_s: bool,
}

/// The outputs. Threads read ranks that have been written, or write ranks that are apart.
#[derive(Clone, Copy)]
pub(super) struct Ranks<'r, W> {
    pub suffixes: Scatter<'r, W>,
    /// As many, or none.
    pub lcps: Scatter<'r, W>,
    /// For each rank, the bit [`Induced::follows_s`].
    pub follows_s: Scatter<'r, u64>,
}

impl<W: Uint> Ranks<'_, W> {
    /// Where the link of `rank` lies in `lcps`, if it does, for a scan that goes `UP` or down.
    #[inline(always)]
    pub fn link_at<const UP: bool>(self, rank: usize) -> Option<usize> {
        Some(rank + usize::from(!UP)).filter(|&at| at < self.lcps.len())
    }
}

/// Where a scan writes for one k-mer.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    /// The rank up to which, or down to which, it has written.
    pub rank: usize,
    /// The bits of `follows_s` that wait for the rest of their word.
    bits: u64,
    /// The symbols in the k-mer.
    length: usize,
}

impl Cursor {
    /// Writes the bits that wait. Their word may hold ranks of another thread.
    #[inline(always)]
    fn flush<const UP: bool>(&mut self, follows_s: Scatter<u64>) {
        if self.bits != 0 {
            follows_s.set_bits((self.rank - usize::from(UP)) / 64, std::mem::take(&mut self.bits));
        }
    }
}

/// What placing a batch does for one k-mer.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Effect<W> {
    count: usize,
    /// The least link after the last of those suffixes, or in the whole batch if there is none.
    least: W,
}

impl<W: Uint> Effect<W> {
    /// Works out the effect for each k-mer of placing `induced`, and then passing the link `rest`.
    pub fn of(induced: &[Induced<W>], rest: W, effects: &mut [Self]) {
        effects.fill(Self::zeroed());
        let mut least = rest;
        for one in induced.iter().rev() {
            let effect = &mut effects[usize::from(one.kmer)];
            if effect.count == 0 {
                effect.least = least;
            }
            effect.count += 1;
            least = least.min(one.link);
        }
        effects.iter_mut().filter(|effect| effect.count == 0).for_each(|effect| effect.least = least);
    }
}

pub(super) struct Placer<W> {
    pub cursors: Vec<Cursor>,
    minima: Minima<W>,
}

impl<W: Uint> Placer<W> {
    /// For `kmers` of this `coding`.
    pub fn new(kmers: &Kmers, coding: Coding) -> Result<Self> {
        let mut cursors = memory::with_capacity(kmers.all.len())?;
        cursors.extend(kmers.all.iter().map(|kmer| Cursor {
            rank: 0,
            bits: 0,
            length: coding.tie(kmer.key).0,
        }));
        Ok(Self { cursors, minima: Minima::new(kmers.all.len())? })
    }

    /// Leaves a batch with these `effects` to `other`, and moves on past it.
    pub fn delegate<const UP: bool>(&mut self, effects: &[Effect<W>], other: &mut Self) {
        let minima = self.minima.settle();
        other.minima.settle().copy_from_slice(minima);
        other.cursors.copy_from_slice(&self.cursors);
        for ((cursor, least), effect) in self.cursors.iter_mut().zip(minima).zip(effects) {
            cursor.rank = if UP { cursor.rank + effect.count } else { cursor.rank - effect.count };
            *least = if effect.count > 0 { effect.least } else { effect.least.min(*least) };
        }
    }

    /// Places suffixes, and then passes the link `rest`. The first of each k-mer gets no true link.
    #[inline(always)]
    pub fn place<const UP: bool>(&mut self, out: Ranks<W>, induced: &[Induced<W>], rest: W) {
        let cursors = &mut self.cursors[..];
        let last_in_word = if UP { 63 } else { 0 };
        for &Induced { position, link, kmer, follows_s } in induced {
            let cursor = &mut cursors[usize::from(kmer)];
            let length = cursor.length;
            let rank = cursor.rank - usize::from(!UP);
            cursor.rank = rank + usize::from(UP);
            cursor.bits |= u64::from(follows_s) << (rank % 64);
            if rank % 64 == last_in_word {
                cursor.flush::<UP>(out.follows_s);
            }
            if out.lcps.len() > 0 {
                let shared = length + self.minima.take(link, kmer.into()).get();
                out.link_at::<UP>(rank).inspect(|&at| out.lcps.set(at, W::wrap(shared)));
            }
            out.suffixes.set(rank, position);
        }
        if induced.len() < cursors.len() {
            induced.iter().for_each(|one| cursors[usize::from(one.kmer)].flush::<UP>(out.follows_s));
        } else {
            cursors.iter_mut().for_each(|cursor| cursor.flush::<UP>(out.follows_s));
        }
        self.minima.pass(rest);
    }
}
