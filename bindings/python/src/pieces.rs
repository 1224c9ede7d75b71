//! Cuts a shard into *pieces*, which are what `sparsix.ray` compares between shards.
//!
//! A *window* is a passage of the least length. It holds several *keys*, shorter strings of one length, and its *label*
//! is the least hash of those. A piece is the bytes of some consecutive windows with one label.
//!
//! Invariant: a label depends on the window's bytes alone, on every machine. So equal windows lie in pieces with one
//! label. Each window lies in one piece, unless an earlier piece has the same bytes.

use bytemuck::{Pod, Zeroable};
use sparsix::Error;

use crate::rows::with_capacity;

/// Odd numbers with well mixed bits.
const BASE: u64 = 0xD6E8_FEB8_6659_FD93;
const MIXER: u64 = 0x9E37_79B9_7F4A_7C15;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Piece {
    label: u64,
    start: usize,
    end: usize,
}

/// The pieces of the `stretches` of `bytes`, by label. A window holds `keys` keys, which is from 1 to its length.
///
/// A piece has at most `keys` windows. So periodic text, in which the label never changes, gives few different ones.
pub fn cut(
    bytes: &[u8],
    stretches: &[[usize; 2]],
    window: usize,
    keys: usize,
) -> sparsix::Result<Vec<Piece>> {
    let (mut pieces, mut block) = (Vec::<Piece>::new(), with_capacity(keys.min(bytes.len()))?);
    for &[start, end] in stretches.iter().filter(|[start, end]| end - start >= window) {
        block.resize(keys, 0);
        let mut labels = labels(&bytes[start..end], window + 1 - keys, &mut block).zip(start..).peekable();
        while let Some((label, start)) = labels.next() {
            let mut windows = 1;
            while windows < keys && labels.next_if(|&(next, _)| next == label).is_some() {
                windows += 1;
            }
            pieces.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
            // The least of many hashes is small, and labels are to be spread evenly.
            pieces.push(Piece { label: mix(label), start, end: start + windows - 1 + window });
        }
    }
    let content = |piece: &Piece| (piece.label, &bytes[piece.start..piece.end]);
    pieces.sort_unstable_by(|a, b| (content(a), a.start).cmp(&(content(b), b.start)));
    pieces.dedup_by(|later, earlier| content(later) == content(earlier));
    pieces.shrink_to_fit();
    Ok(pieces)
}

fn mix(word: u64) -> u64 {
    (word ^ word >> 32).wrapping_mul(MIXER)
}

/// The hash of each string of `length` bytes.
fn hashes(bytes: &[u8], length: usize) -> impl Iterator<Item = u64> {
    let append = |hash: u64, &byte: &u8| hash.wrapping_add(byte.into()).wrapping_mul(BASE);
    let first_weight = (0..length).fold(1, |power: u64, _| power.wrapping_mul(BASE));
    let (head, rest) = bytes.split_at(length - 1);
    let mut rolling = head.iter().fold(0, append);
    bytes.iter().zip(rest).map(move |(&first, last)| {
        let hash = append(rolling, last);
        rolling = hash.wrapping_sub(first_weight.wrapping_mul(first.into()));
        mix(hash)
    })
}

/// The label of each window, which holds as many keys as `block` has slots.
///
/// Keys are taken a block at a time, so a window has the end of one block and the start of the next. The slots that
/// the next block has not yet reached hold the least hash from there to the end of the one before.
fn labels(bytes: &[u8], key_length: usize, block: &mut [u64]) -> impl Iterator<Item = u64> {
    let (keys, mut slot, mut least) = (block.len(), 0, u64::MAX);
    let least_so_far = hashes(bytes, key_length).map(move |hash| {
        (block[slot], least) = (hash, least.min(hash));
        slot += 1;
        if slot < keys {
            return least.min(block[slot]);
        }
        (1..keys).rev().for_each(|at| block[at - 1] = block[at - 1].min(block[at]));
        (slot, least) = (0, u64::MAX);
        block[0]
    });
    least_so_far.skip(keys - 1)
}
