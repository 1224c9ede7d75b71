//! Labels of eight words at a time, with AVX2 and with AVX-512.

use std::arch::{asm, x86_64::*};

use super::vector::Eights;
use crate::simd::{Avx2, Avx512};

impl Eights for Avx2 {
    /// The words' low halves, and their high halves.
    type Words = [__m256i; 2];
    type Labels = __m256i;

    #[inline(always)]
    fn join(self, words: [f64; 8]) -> Self::Words {
        let [a, b, c, d] = pairs(words);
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
            let zero = _mm256_setzero_si256();
            let mut differences = this;
            for half in 0..2 {
                let middle = _mm256_permute2x128_si256::<0x21>(this[half], later[half]);
                differences[half] = _mm256_xor_si256(this[half], _mm256_alignr_epi8::<4>(middle, this[half]));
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
    fn join(self, words: [f64; 8]) -> __m512i {
        let [a, b, c, d] = pairs(words);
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
            _mm512_cvtepi64_epi16(_mm512_add_epi64(_mm512_popcnt_epi64(below), _mm512_popcnt_epi64(with_own)))
        }
    }

    #[inline(always)]
    fn narrow(self, labels: [__m128i; 2]) -> [u16; 16] {
        bytemuck::cast(labels)
    }
}

#[inline(always)]
fn pairs(words: [f64; 8]) -> [__m128i; 4] {
    // SAFETY: SSE2 is part of x86-64, and the assembly is empty.
    unsafe {
        let pair = |at: usize| {
            let mut pair = _mm_castpd_si128(_mm_set_pd(words[at + 1], words[at]));
            // Keeps the compiler from inserting each word through a mask register, which is slower.
            asm!("/* {} */", inout(xmm_reg) pair, options(pure, nomem, nostack, preserves_flags));
            pair
        };
        [pair(0), pair(2), pair(4), pair(6)]
    }
}
