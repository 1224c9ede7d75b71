//! Kernels for AVX2 (Haswell, Zen) and for AVX-512 with VBMI2 (Ice Lake, Zen 4).

use std::arch::x86_64::*;

use bytemuck::Pod;

use super::compress::{self, Shuffle};
use super::shared::vector_algorithms;
use super::{Avx2, Avx512, EntryPoints, Kernels, Keyed, LANES, Lane, keyed, labels, scalar, words};

impl Avx2 {
    /// A bit for each of the first 32 bytes, set where they differ.
    #[inline(always)]
    fn differences(self, a: &[u8], b: &[u8]) -> u32 {
        let (a, b) = (a[..32].as_ptr().cast(), b[..32].as_ptr().cast());
        // SAFETY: `self` proves AVX2, and both pointers cover 32 bytes.
        unsafe {
            !_mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_loadu_si256(a), _mm256_loadu_si256(b))) as u32
        }
    }
}

impl Shuffle for Avx2 {
    #[inline(always)]
    fn shuffle(self, bytes: [u8; 16], indices: [u8; 16]) -> [u8; 16] {
        // SAFETY: `self` proves AVX2.
        bytemuck::cast(unsafe { _mm_shuffle_epi8(bytemuck::cast(bytes), bytemuck::cast(indices)) })
    }

    #[inline(always)]
    fn count_ones(self, mask: u8) -> usize {
        usize::from(mask).count_ones() as usize
    }
}

impl Kernels for Avx2 {
    const WIDTH: usize = 32;

    #[inline(always)]
    fn call<E: EntryPoints, A, B, C, R>(self, a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> R) -> R {
        E::avx2(self, a, b, c, work)
    }

    #[inline(always)]
    fn before_difference(self, a: &[u8], b: &[u8]) -> Option<usize> {
        let bits = self.differences(a, b);
        (bits != 0).then_some(bits.trailing_zeros() as usize)
    }

    #[inline(always)]
    fn after_difference(self, a: &[u8], b: &[u8]) -> Option<usize> {
        let bits = self.differences(a, b);
        (bits != 0).then_some(bits.leading_zeros() as usize)
    }

    #[inline(always)]
    fn mask(self, flags: &[u8; LANES]) -> u64 {
        let [low, high]: [__m256i; 2] = bytemuck::cast(*flags);
        // SAFETY: `self` proves AVX2.
        bytemuck::cast(unsafe { [_mm256_movemask_epi8(low), _mm256_movemask_epi8(high)] })
    }

    #[inline(always)]
    fn compress(self, mask: &u64, values: &[u16; LANES], out: &mut [u16; LANES]) -> usize {
        compress::by_eights(self, mask, values, out)
    }

    vector_algorithms!();
    super::bases::x86::kernels!();

    #[inline(always)]
    fn vbits<L: Lane>(self, this: &[L; LANES], next: &[L; LANES]) -> [u8; LANES] {
        labels::avx2::vbits(self, this, next)
    }

    #[inline(always)]
    fn small_vbits(self, this: &[u8; LANES], next: &[u8; LANES]) -> [u8; LANES] {
        labels::avx2::small_vbits(self, this, next)
    }
}

impl Avx512 {
    /// A bit for each of the first 64 bytes, set where they differ.
    #[inline(always)]
    fn differences(self, a: &[u8], b: &[u8]) -> u64 {
        let (a, b) = (a[..64].as_ptr().cast(), b[..64].as_ptr().cast());
        // SAFETY: `self` proves AVX-512, and both pointers cover 64 bytes.
        unsafe { _mm512_cmpneq_epi8_mask(_mm512_loadu_si512(a), _mm512_loadu_si512(b)) }
    }
}

impl Kernels for Avx512 {
    const WIDTH: usize = 64;

    #[inline(always)]
    fn call<E: EntryPoints, A, B, C, R>(self, a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> R) -> R {
        E::avx512(self, a, b, c, work)
    }

    #[inline(always)]
    fn before_difference(self, a: &[u8], b: &[u8]) -> Option<usize> {
        let bits = self.differences(a, b);
        (bits != 0).then_some(bits.trailing_zeros() as usize)
    }

    #[inline(always)]
    fn after_difference(self, a: &[u8], b: &[u8]) -> Option<usize> {
        let bits = self.differences(a, b);
        (bits != 0).then_some(bits.leading_zeros() as usize)
    }

    #[inline(always)]
    fn last_up_to<T: Pod + Ord>(self, words: &[T; 8], bound: T) -> usize {
        // SAFETY: `self` proves AVX-512 with VL, and each load has the size of `words`.
        let mask = unsafe {
            match size_of::<T>() {
                4 => _mm256_cmple_epu32_mask(
                    _mm256_loadu_si256(words.as_ptr().cast()),
                    _mm256_set1_epi32(bytemuck::cast(bound)),
                ),
                8 => _mm512_cmple_epu64_mask(
                    _mm512_loadu_si512(words.as_ptr().cast()),
                    _mm512_set1_epi64(bytemuck::cast(bound)),
                ),
                _ => return scalar::last_up_to(words, bound),
            }
        };
        (mask & !1).count_ones() as usize
    }

    #[inline(always)]
    fn mask(self, flags: &[u8; LANES]) -> u64 {
        // SAFETY: `self` proves AVX-512, and there are 64 flags.
        unsafe { _mm512_movepi8_mask(_mm512_loadu_si512(flags.as_ptr().cast())) }
    }

    #[inline(always)]
    fn compress(self, mask: &u64, values: &[u16; LANES], out: &mut [u16; LANES]) -> usize {
        let (low, high) = (*mask as u32, (mask >> 32) as u32);
        // SAFETY: `self` proves AVX-512 with VBMI2. The loads stay within `values`, and the second store
        // starts at most 32 slots into `out`, which leaves 32.
        unsafe {
            let first = _mm512_maskz_compress_epi16(low, _mm512_loadu_si512(values.as_ptr().cast()));
            let second = _mm512_maskz_compress_epi16(high, _mm512_loadu_si512(values[32..].as_ptr().cast()));
            _mm512_storeu_si512(out.as_mut_ptr().cast(), first);
            _mm512_storeu_si512(out.as_mut_ptr().add(low.count_ones() as usize).cast(), second);
        }
        mask.count_ones() as usize
    }

    vector_algorithms!();
    super::bases::x86::kernels!();

    #[inline(always)]
    fn partition<T: Pod>(self, items: &mut [Keyed<T>], pivot: u64, spare: &mut [Keyed<T>]) -> usize {
        keyed::avx512::partition(self, items, pivot, spare)
    }

    #[inline(always)]
    fn common_short_prefix(self, a: &[u8], b: &[u8]) -> usize {
        let len = a.len().min(b.len()).min(63);
        let lanes = (1 << len) - 1;
        // SAFETY: `self` proves AVX-512. A masked load touches only its `len` lanes, which both slices have.
        let bits = unsafe {
            let (a, b) = (a.as_ptr().cast(), b.as_ptr().cast());
            _mm512_cmpneq_epi8_mask(_mm512_maskz_loadu_epi8(lanes, a), _mm512_maskz_loadu_epi8(lanes, b))
        };
        (bits | !lanes).trailing_zeros() as usize
    }
}
