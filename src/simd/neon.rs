//! Kernels for NEON, the 16-byte vectors of 64-bit ARM (Graviton, Apple silicon).
//!
//! NEON counts the bits of each byte in one instruction, so the plain loops of `labels` need no form of their
//! own here.

use std::arch::aarch64::*;

use bytemuck::{Pod, cast};

use super::compress::{self, Shuffle};
use super::shared::vector_algorithms;
use super::{EntryPoints, Kernels, Keyed, LANES, keyed, words};

/// The bytes in a vector.
const VECTOR: usize = 16;

/// The number of bits set in each byte. ARM counts bits only in a vector register, which is a longer way.
static ONES: [u8; 256] = {
    let mut table = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = byte.count_ones() as u8;
        byte += 1;
    }
    table
};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Neon(());

impl Neon {
    /// Every Unix system on 64-bit ARM has NEON, so the compiler's target tells.
    pub fn detect() -> Option<Self> {
        cfg!(target_feature = "neon").then_some(Self(()))
    }

    /// For each of the first 32 bytes, a lane of ones where they are equal.
    #[inline(always)]
    fn equalities(self, a: &[u8], b: &[u8]) -> [uint8x16_t; 2] {
        let [a_first, a_second]: [uint8x16_t; 2] = bytemuck::pod_read_unaligned(&a[..2 * VECTOR]);
        let [b_first, b_second]: [uint8x16_t; 2] = bytemuck::pod_read_unaligned(&b[..2 * VECTOR]);
        // SAFETY: `self` proves NEON.
        unsafe { [vceqq_u8(a_first, b_first), vceqq_u8(a_second, b_second)] }
    }

    /// Four bits for each lane, set unless it is equal in both `x` and `y`. No instruction gathers one bit a
    /// lane, but a shift that narrows keeps half of each.
    #[inline(always)]
    fn differences(self, x: uint8x16_t, y: uint8x16_t) -> u64 {
        // SAFETY: `self` proves NEON.
        !cast::<_, u64>(unsafe { vshrn_n_u16::<4>(cast(vandq_u8(x, y))) })
    }

    /// How many lanes of ones come before the first lane of zeros, if there is one.
    #[inline(always)]
    fn leading_lanes(self, [first, second]: [uint8x16_t; 2]) -> Option<usize> {
        let in_either = self.differences(first, second);
        if in_either == 0 {
            return None;
        }
        let in_first = self.differences(first, first);
        // If the first vector has no difference, all that were found are the second's.
        let (skipped, bits) = if in_first == 0 { (VECTOR, in_either) } else { (0, in_first) };
        Some(skipped + bits.trailing_zeros() as usize / 4)
    }

    /// For each symbol, its index in `letters` in the two bits that it has in a byte of four codes; and a lane of
    /// ones if it is a letter.
    #[inline(always)]
    fn spread_codes(self, symbols: uint8x16_t, letters: [u8; 4]) -> (uint8x16_t, uint8x16_t) {
        let places: uint8x16_t = cast([[0xC0_u8, 0x30, 0x0C, 0x03]; 4]);
        // SAFETY: `self` proves NEON.
        unsafe {
            let is = |index: usize| vceqq_u8(symbols, vdupq_n_u8(letters[index]));
            let low_bit = vorrq_u8(is(1), is(3));
            let high_bit = vorrq_u8(is(2), is(3));
            let in_every_place = vbslq_u8(vdupq_n_u8(0x55), low_bit, high_bit);
            (vandq_u8(in_every_place, places), vorrq_u8(is(0), vorrq_u8(low_bit, high_bit)))
        }
    }
}

impl Shuffle for Neon {
    #[inline(always)]
    fn shuffle(self, bytes: [u8; 16], indices: [u8; 16]) -> [u8; 16] {
        // SAFETY: `self` proves NEON.
        cast(unsafe { vqtbl1q_u8(cast(bytes), cast(indices)) })
    }

    #[inline(always)]
    fn count_ones(self, mask: u8) -> usize {
        usize::from(ONES[usize::from(mask)])
    }
}

impl Kernels for Neon {
    /// Two vectors, which one instruction loads and one test covers.
    const WIDTH: usize = 2 * VECTOR;

    #[inline(always)]
    fn call<E: EntryPoints, A, B, C, R>(self, a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> R) -> R {
        E::neon(a, b, c, work)
    }

    #[inline(always)]
    fn before_difference(self, a: &[u8], b: &[u8]) -> Option<usize> {
        self.leading_lanes(self.equalities(a, b))
    }

    #[inline(always)]
    fn after_difference(self, a: &[u8], b: &[u8]) -> Option<usize> {
        let [first, second] = self.equalities(a, b);
        let in_either = self.differences(first, second);
        if in_either == 0 {
            return None;
        }
        let in_second = self.differences(second, second);
        let (skipped, bits) = if in_second == 0 { (VECTOR, in_either) } else { (0, in_second) };
        Some(skipped + bits.leading_zeros() as usize / 4)
    }

    #[inline(always)]
    fn mask(self, flags: &[u8; LANES]) -> u64 {
        let [a, b, c, d]: [uint8x16_t; 4] = cast(*flags);
        // Among each eight flags, flag `i` keeps its bit `i`. Three rounds of sums of pairs add the eight up.
        let bits: uint8x16_t = cast([0x8040_2010_0804_0201_u64; 2]);
        // SAFETY: `self` proves NEON.
        unsafe {
            let first = vpaddq_u8(vandq_u8(a, bits), vandq_u8(b, bits));
            let second = vpaddq_u8(vandq_u8(c, bits), vandq_u8(d, bits));
            let fours = vpaddq_u8(first, second);
            vgetq_lane_u64::<0>(cast(vpaddq_u8(fours, fours)))
        }
    }

    #[inline(always)]
    fn compress(self, mask: &u64, values: &[u16; LANES], out: &mut [u16; LANES]) -> usize {
        compress::by_eights(self, mask, values, out)
    }

    #[inline(always)]
    fn base_codes(self, symbols: &[u8; 32], letters: [u8; 4]) -> (u64, usize) {
        let [first, second]: [uint8x16_t; 2] = cast(*symbols);
        let (first_codes, first_letters) = self.spread_codes(first, letters);
        let (second_codes, second_letters) = self.spread_codes(second, letters);
        // SAFETY: `self` proves NEON.
        let codes = unsafe {
            // Two rounds of sums of pairs add up each four.
            let pairs = vpaddq_u8(first_codes, second_codes);
            vgetq_lane_u64::<0>(cast(vpaddq_u8(pairs, pairs)))
        };
        (codes.swap_bytes(), self.leading_lanes([first_letters, second_letters]).unwrap_or(2 * VECTOR))
    }

    vector_algorithms!();
}
