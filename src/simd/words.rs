//! `vbit` of the words at neighbouring positions: the hottest loop of a build.

use super::vbit;

/// Calls `$function` with the symbol size as a constant.
macro_rules! by_size {
    ($shift:expr, $function:ident $arguments:tt) => {
        match $shift {
            0 => $function::<1> $arguments,
            1 => $function::<2> $arguments,
            2 => $function::<4> $arguments,
            _ => $function::<8> $arguments,
        }
    };
}

/// Checks the bounds of all reads in one vector pass.
#[inline(always)]
fn assert_words(bytes: &[u8], size: usize, positions: &[u16]) {
    assert!(usize::from(positions.iter().fold(0, |last, &at| at.max(last))) * size + 8 <= bytes.len());
}

/// A word at a time.
#[inline(always)]
pub(super) fn vbits(bytes: &[u8], shift: u32, positions: &[u16], out: &mut [u16]) {
    #[inline(always)]
    fn scaled<const SIZE: usize>(bytes: &[u8], positions: &[u16], out: &mut [u16]) {
        let Some((&first, rest)) = positions.split_first() else { return };
        assert_words(bytes, SIZE, positions);
        // SAFETY: `at` is one of the positions, and eight bytes follow even the greatest.
        let word =
            |at: u16| unsafe { bytes.as_ptr().add(usize::from(at) * SIZE).cast::<u64>().read_unaligned() };
        let mut this = word(first);
        let mut label = |at: u16| {
            let next = word(at);
            // Keeps the compiler from making slow vector gathers of these loads.
            std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
            vbit(std::mem::replace(&mut this, next), next) as u16
        };
        let ((fours, last), (out, last_out)) =
            (rest.as_chunks::<4>(), out[..rest.len()].as_chunks_mut::<4>());
        for (out, four) in out.iter_mut().zip(fours) {
            out.iter_mut().zip(four).for_each(|(out, &at)| *out = label(at));
        }
        last_out.iter_mut().zip(last).for_each(|(out, &at)| *out = label(at));
    }
    by_size!(shift, scaled(bytes, positions, out));
}

#[cfg(target_arch = "x86_64")]
pub(super) mod x86 {
    use std::arch::{asm, x86_64::*};

    use crate::simd::{Avx2, Avx512};

    /// An instruction set that labels eight words at a time.
    pub trait Eights: Copy {
        type Words: Copy;
        type Labels;

        /// Takes the words in order.
        fn join(self, pairs: [__m128i; 4]) -> Self::Words;

        /// `vbit` of each word of `this` and the next, which for the last is the first of `later`.
        fn labels(self, this: Self::Words, later: Self::Words) -> Self::Labels;

        /// Both sets of labels, in order.
        fn narrow(self, labels: [Self::Labels; 2]) -> [u16; 16];
    }

    impl Eights for Avx2 {
        /// The words' low halves, and their high halves.
        type Words = [__m256i; 2];
        type Labels = __m256i;

        #[inline(always)]
        fn join(self, [a, b, c, d]: [__m128i; 4]) -> Self::Words {
            // SAFETY: `self` proves AVX2.
            unsafe {
                let (x, y) = (bytemuck::cast(_mm256_set_m128i(c, a)), bytemuck::cast(_mm256_set_m128i(d, b)));
                bytemuck::cast([_mm256_shuffle_ps::<0x88>(x, y), _mm256_shuffle_ps::<0xDD>(x, y)])
            }
        }

        #[inline(always)]
        fn labels(self, this: Self::Words, later: Self::Words) -> __m256i {
            // SAFETY: `self` proves AVX2.
            unsafe {
                let (zero, mut differences) = (_mm256_setzero_si256(), this);
                for half in 0..2 {
                    let middle = _mm256_permute2x128_si256::<0x21>(this[half], later[half]);
                    differences[half] =
                        _mm256_xor_si256(this[half], _mm256_alignr_epi8::<4>(middle, this[half]));
                }
                let high = _mm256_cmpeq_epi32(differences[0], zero);
                let difference = _mm256_or_si256(differences[0], _mm256_and_si256(high, differences[1]));
                let lowest = _mm256_and_si256(difference, _mm256_sub_epi32(zero, difference));
                let own = _mm256_and_si256(_mm256_blendv_epi8(this[0], this[1], high), lowest);
                // As a float, which is exact, a single bit has the exponent 127 plus its index.
                let exponent = _mm256_srli_epi32::<22>(bytemuck::cast(_mm256_cvtepi32_ps(lowest)));
                let twice = _mm256_and_si256(exponent, _mm256_set1_epi32(2 * 255));
                let base = _mm256_add_epi32(
                    _mm256_and_si256(high, _mm256_set1_epi32(64)),
                    _mm256_set1_epi32(1 - 2 * 127),
                );
                _mm256_add_epi32(_mm256_add_epi32(twice, base), _mm256_cmpeq_epi32(own, zero))
            }
        }

        #[inline(always)]
        fn narrow(self, [a, b]: [__m256i; 2]) -> [u16; 16] {
            // SAFETY: `self` proves AVX2.
            unsafe {
                // Packing interleaves the halves of its arguments.
                let labels = _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packs_epi32(a, b));
                // Equal words have the exponent 0, and so a negative label.
                bytemuck::cast(_mm256_min_epu16(labels, _mm256_set1_epi16(128)))
            }
        }
    }

    impl Eights for Avx512 {
        type Words = __m512i;
        type Labels = __m128i;

        #[inline(always)]
        fn join(self, [a, b, c, d]: [__m128i; 4]) -> __m512i {
            // SAFETY: `self` proves AVX-512.
            unsafe {
                let (low, high) = (_mm256_set_m128i(b, a), _mm256_set_m128i(d, c));
                _mm512_inserti64x4::<1>(_mm512_castsi256_si512(low), high)
            }
        }

        #[inline(always)]
        fn labels(self, this: __m512i, later: __m512i) -> __m128i {
            // SAFETY: `self` proves AVX-512 with VPOPCNTDQ.
            unsafe {
                let difference = _mm512_xor_si512(this, _mm512_alignr_epi64::<1>(later, this));
                let less_one = _mm512_add_epi64(difference, _mm512_set1_epi64(-1));
                // The bits below the lowest difference count twice, and that one counts if `this` has it.
                let below = _mm512_andnot_si512(difference, less_one);
                let with_own = _mm512_ternarylogic_epi64::<0x38>(less_one, difference, this);
                _mm512_cvtepi64_epi16(_mm512_add_epi64(
                    _mm512_popcnt_epi64(below),
                    _mm512_popcnt_epi64(with_own),
                ))
            }
        }

        #[inline(always)]
        fn narrow(self, labels: [__m128i; 2]) -> [u16; 16] {
            bytemuck::cast(labels)
        }
    }

    /// # Safety
    /// A whole word lies at each position.
    #[inline(always)]
    unsafe fn pairs<const SIZE: usize>(bytes: &[u8], eight: &[u16; 8]) -> [__m128i; 4] {
        // SAFETY: the caller vouches for the loads, and SSE2 is part of x86-64. The assembly is empty.
        unsafe {
            // As a float, the second word of a pair takes one instruction in place of two. Its bits are only moved.
            let word = |at: u16| bytes.as_ptr().add(usize::from(at) * SIZE).cast::<f64>().read_unaligned();
            let pair = |at: usize| {
                let mut pair = _mm_castpd_si128(_mm_set_pd(word(eight[at + 1]), word(eight[at])));
                // Keeps the compiler from inserting each word through a mask register, which is slower.
                asm!("/* {} */", inout(xmm_reg) pair, options(pure, nomem, nostack, preserves_flags));
                pair
            };
            [pair(0), pair(2), pair(4), pair(6)]
        }
    }

    /// Sixteen words at a time. Plain loads collect them as fast as a permute could, and faster than a gather.
    #[inline(always)]
    pub fn vbits(k: impl Eights, bytes: &[u8], shift: u32, positions: &[u16], out: &mut [u16]) {
        #[inline(always)]
        fn scaled<const SIZE: usize>(
            k: impl Eights,
            bytes: &[u8],
            eights: &[[u16; 8]],
            out: &mut [[u16; 16]],
        ) {
            super::assert_words(bytes, SIZE, eights.as_flattened());
            // SAFETY: a whole word lies at each position.
            unsafe {
                let mut this = k.join(pairs::<SIZE>(bytes, &eights[0]));
                for (out, [a, b]) in out.iter_mut().zip(eights[1..].as_chunks().0) {
                    let (next, later) = (k.join(pairs::<SIZE>(bytes, a)), k.join(pairs::<SIZE>(bytes, b)));
                    (*out, this) = (k.narrow([k.labels(this, next), k.labels(next, later)]), later);
                }
            }
        }
        let eights = positions.as_chunks().0;
        let done = eights.len().saturating_sub(1) / 2 * 16;
        if done > 0 {
            by_size!(shift, scaled(k, bytes, eights, out[..done].as_chunks_mut().0));
        }
        super::vbits(bytes, shift, &positions[done..], &mut out[done..]);
    }
}
