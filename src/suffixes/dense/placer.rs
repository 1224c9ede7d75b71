//! The half of a scan that writes: it puts each suffix next among those of its k-mer, in O(1) time.
//!
//! Two suffixes that become neighbours share their k-mer, and the least link that the scan passed between them. The
//! *link* of a rank is its LCP with the suffix that the scan meets before it.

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

/// The outputs. Threads read ranks that have been written, while one of them writes others.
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
    /// The symbols in the k-mer.
    length: usize,
}

pub(super) struct Placer<W> {
    pub cursors: Vec<Cursor>,
    minima: Minima<W>,
}

impl<W: Uint> Placer<W> {
    /// For `kmers` of this `coding`.
    pub fn new(kmers: &Kmers, coding: Coding) -> Result<Self> {
        let mut cursors = memory::with_capacity(kmers.all.len())?;
        cursors.extend(kmers.all.iter().map(|kmer| Cursor { rank: 0, length: coding.tie(kmer.key).0 }));
        Ok(Self { cursors, minima: Minima::new(kmers.all.len())? })
    }

    /// Places suffixes, and then passes the link `rest`. The first of each k-mer gets no true link.
    #[inline(always)]
    pub fn place<const UP: bool>(&mut self, out: Ranks<W>, induced: &[Induced<W>], rest: W) {
        let cursors = &mut self.cursors[..];
        for &Induced { position, link, kmer, follows_s } in induced {
            let cursor = &mut cursors[usize::from(kmer)];
            let length = cursor.length;
            let rank = cursor.rank - usize::from(!UP);
            cursor.rank = rank + usize::from(UP);
            if out.lcps.len() > 0 {
                let shared = length + self.minima.take(link, kmer.into()).get();
                out.link_at::<UP>(rank).inspect(|&at| out.lcps.set(at, W::wrap(shared)));
            }
            out.suffixes.set(rank, position);
            out.follows_s.set(rank / 64, out.follows_s.get(rank / 64) | u64::from(follows_s) << (rank % 64));
        }
        self.minima.pass(rest);
    }
}
