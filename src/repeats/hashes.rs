//! Hashes of keys and contexts, and the positions whose keys have the least hash in some window.
//!
//! Equal strings get equal hashes in every storage. Nothing else about them is relied on.

use bytemuck::pod_read_unaligned;

use super::shape::Shape;
use crate::base::{memory, work};
use crate::error::Result;
use crate::simd::{Kernels, LANES, each_lane};
use crate::text::Symbols;

/// Odd numbers with well mixed bits.
const WIDE_FACTOR: u64 = 0x9E37_79B9_7F4A_7C15;
const WIDE_STEP: u64 = 0xD6E8_FEB8_6659_FD93;
const NARROW_FACTOR: u16 = 0x9E35;

#[inline(always)]
fn mix(word: u64) -> u64 {
    let product = u128::from(word) * u128::from(WIDE_FACTOR);
    product as u64 ^ (product >> 64) as u64
}

/// The hash of a context, which fills at least a word.
#[inline(always)]
pub(super) fn of_context(context: Symbols) -> u64 {
    let (len, per_word) = (context.len(), context.per_word());
    work::count(len);
    let (mut sum, mut salt, mut at) = (mix(context.word(len - per_word)), 0_u64, 0);
    while at + per_word < len {
        salt = salt.wrapping_add(WIDE_STEP);
        sum = sum.wrapping_add(mix(context.word(at) ^ salt));
        at += per_word;
    }
    mix(sum)
}

/// A hash of a few words that are spread over `bytes`, which fill at least one.
#[inline(always)]
pub(super) fn of_parts(bytes: &[u8]) -> u64 {
    let last = bytes.len() - size_of::<u64>();
    let word = |at: usize| pod_read_unaligned::<u64>(&bytes[at..][..size_of::<u64>()]);
    work::count(size_of::<[u64; 4]>());
    let ends = mix(word(0) ^ WIDE_STEP).wrapping_add(word(last));
    let middle = mix(word(last / 3) ^ WIDE_FACTOR).wrapping_add(word(last - last / 3));
    mix(ends ^ mix(middle))
}

/// The 16 bits that stand for a symbol of 4 or 8 bytes.
#[inline(always)]
pub(crate) fn of_wide_symbol(symbol: u64) -> u16 {
    (symbol.wrapping_mul(WIDE_FACTOR) >> 48) as u16
}

/// The hash of a string, from those of two parts that cover it.
#[inline(always)]
fn joined(first: u16, second: u16) -> u16 {
    let product = (!first).wrapping_mul(NARROW_FACTOR);
    (product ^ product >> 7).wrapping_add(second)
}

#[inline(always)]
fn row(values: &[u16], at: usize) -> [u16; LANES] {
    *values[at..].first_chunk().expect("a row of slack follows the values")
}

/// Replaces each of the first `len` values by the combination of the `span` values from there on. The stretch that a
/// value stands for doubles in each round.
#[inline(always)]
fn slide(values: &mut [u16], len: usize, span: usize, combine: impl Fn(u16, u16) -> u16) {
    let mut covered = 1;
    while covered < span {
        let step = covered.min(span - covered);
        covered += step;
        let rows = (len + span - covered).div_ceil(LANES);
        let values = &mut values[..rows * LANES + step];
        for at in (0..rows).map(|row| row * LANES) {
            let (first, second) = (row(values, at), row(values, at + step));
            values[at..at + LANES].copy_from_slice(&each_lane!(lane => combine(first[lane], second[lane])));
        }
    }
}

/// Finds the *minimizers* of a segment: the positions whose key has the least hash in some window. Ties all count.
pub(super) struct Minimizers<'a> {
    hashes: &'a [u16],
    /// For each key, the greatest of the least hashes of the windows that hold it.
    thresholds: &'a [u16],
    keys: usize,
}

impl<'a> Minimizers<'a> {
    /// For a segment with at least one window, whose symbols have `size` bytes. Time: O(n log L) in lanes.
    #[inline(always)]
    pub fn new(scratch: &'a mut Vec<u16>, shape: Shape, bytes: &[u8], size: usize) -> Result<Self> {
        let len = bytes.len() / size;
        let (keys, windows) = (len - shape.key + 1, len - shape.window + 1);
        // All rows that are written start on a cache line.
        let room = (len + 2 * LANES).next_multiple_of(LANES);
        let (hashes, thresholds) = memory::scratch(scratch, 2 * room)?.split_at_mut(room);
        match size {
            1 => load(hashes, bytes, |[byte]| byte.into()),
            2 => load(hashes, bytes, u16::from_le_bytes),
            4 => load(hashes, bytes, |symbol| of_wide_symbol(u32::from_le_bytes(symbol).into())),
            _ => load(hashes, bytes, |symbol| of_wide_symbol(u64::from_le_bytes(symbol))),
        }
        slide(hashes, keys, shape.key, joined);

        // The windows that would pass an end of the segment count with a least hash of 0.
        let outside = shape.keys - 1;
        thresholds[outside..][..keys].copy_from_slice(&hashes[..keys]);
        slide(thresholds, outside + windows, shape.keys, u16::min);
        thresholds[..outside].fill(0);
        thresholds[outside..][windows..keys].fill(0);
        slide(thresholds, keys, shape.keys, u16::max);
        Ok(Self { hashes, thresholds, keys })
    }

    /// A longer hash of the `key` at `position`. The short one covers all its bytes, and four words add more bits.
    #[inline(always)]
    pub fn hash_of_key(&self, position: usize, key: &[u8]) -> u64 {
        of_parts(key) ^ u64::from(self.hashes[position]).wrapping_mul(WIDE_STEP)
    }

    /// A bit for each position from `at` on, set if it is a minimizer. `at` is that of a key.
    #[inline(always)]
    pub fn from(&self, cpu: impl Kernels, at: usize) -> u64 {
        let (hashes, thresholds) = (row(self.hashes, at), row(self.thresholds, at));
        let flags = each_lane!(lane => if hashes[lane] == thresholds[lane] { 0xFF } else { 0 });
        cpu.mask(&flags) & u64::MAX >> (at + LANES).saturating_sub(self.keys)
    }
}

#[inline(always)]
fn load<const SIZE: usize>(hashes: &mut [u16], bytes: &[u8], hash: impl Fn([u8; SIZE]) -> u16) {
    for (slot, &symbol) in hashes.iter_mut().zip(bytes.as_chunks().0) {
        *slot = hash(symbol);
    }
}
