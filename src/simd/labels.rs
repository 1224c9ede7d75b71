//! `vbit` of labels, lane by lane. The compiler makes it a count of bits, which AVX2 lacks, so there tables
//! give the lowest bit instead.

use bytemuck::Pod;

use super::{LANES, each_lane};

/// What a label is stored in.
pub(crate) trait Lane: Pod + Eq {
    /// `vbit` of two different labels. Equal ones give some value.
    fn vbit(self, next: Self) -> u8;
}

/// Implements [`Lane`] for integer types. Generic code cannot, since no trait offers their `count_ones`.
macro_rules! lanes {
    ($($type:ty),*) => {$(
        impl Lane for $type {
            #[inline(always)]
            fn vbit(self, next: Self) -> u8 {
                let difference = self ^ next;
                let lowest = difference & difference.wrapping_neg();
                2 * lowest.wrapping_sub(1).count_ones() as u8 + u8::from(self & lowest != 0)
            }
        }
    )*};
}
lanes!(u8, u16, u64);

#[inline(always)]
pub(super) fn vbits<L: Lane>(this: &[L; LANES], next: &[L; LANES]) -> [u8; LANES] {
    each_lane!(i => this[i].vbit(next[i]))
}

#[cfg(target_arch = "x86_64")]
pub(super) mod avx2 {
    use std::arch::x86_64::*;

    use bytemuck::{cast, cast_ref};

    use super::{LANES, Lane};
    use crate::simd::Avx2;

    /// A de Bruijn sequence: each shift to the left leaves other top four bits.
    const SEQUENCE: u16 = 0x09AF;
    /// For those four bits, twice the shift plus one.
    const BY_SEQUENCE: [u8; 16] = {
        let mut table = [0; 16];
        let mut shift = 0;
        while shift < 16 {
            table[(SEQUENCE << shift >> 12) as usize] = 2 * shift + 1;
            shift += 1;
        }
        table
    };
    /// For the low four bits of a difference below 32: its lowest bit, and twice that one's index.
    const LOWEST: [u8; 16] = [16, 1, 2, 1, 4, 1, 2, 1, 8, 1, 2, 1, 4, 1, 2, 1];
    const TWICE_INDEX: [u8; 16] = [8, 0, 2, 0, 4, 0, 2, 0, 6, 0, 2, 0, 4, 0, 2, 0];

    #[inline(always)]
    fn look_up(_: Avx2, table: [u8; 16], indices: __m256i) -> __m256i {
        // SAFETY: the token proves AVX2.
        unsafe { _mm256_shuffle_epi8(cast([table; 2]), indices) }
    }

    #[inline(always)]
    pub fn vbits<L: Lane>(cpu: Avx2, this: &[L; LANES], next: &[L; LANES]) -> [u8; LANES] {
        if size_of::<L>() != 2 {
            return super::vbits(this, next);
        }
        let [this, next] =
            [this, next].map(|labels| cast::<_, [[__m256i; 2]; 2]>(*cast_ref::<_, [u16; LANES]>(labels)));
        let mut out: [__m256i; 2] = cast([0_u8; LANES]);
        for half in 0..2 {
            // SAFETY: the token proves AVX2.
            unsafe {
                let zero = _mm256_setzero_si256();
                let (mut index, mut lacks) = ([zero; 2], [zero; 2]);
                for at in 0..2 {
                    let difference = _mm256_xor_si256(this[half][at], next[half][at]);
                    let lowest = _mm256_and_si256(difference, _mm256_sub_epi16(zero, difference));
                    index[at] = _mm256_srli_epi16::<12>(_mm256_mullo_epi16(lowest, cast([SEQUENCE; 16])));
                    lacks[at] = _mm256_cmpeq_epi16(_mm256_and_si256(this[half][at], lowest), zero);
                }
                let with_own = look_up(cpu, BY_SEQUENCE, _mm256_packus_epi16(index[0], index[1]));
                let labels = _mm256_add_epi8(with_own, _mm256_packs_epi16(lacks[0], lacks[1]));
                // Packing interleaves the halves of its arguments.
                out[half] = _mm256_permute4x64_epi64::<0b11_01_10_00>(labels);
            }
        }
        cast(out)
    }

    #[inline(always)]
    pub fn small_vbits(cpu: Avx2, this: &[u8; LANES], next: &[u8; LANES]) -> [u8; LANES] {
        let (mut out, next): ([__m256i; 2], [__m256i; 2]) = (cast(*this), cast(*next));
        for (this, next) in out.iter_mut().zip(next) {
            // SAFETY: the token proves AVX2.
            unsafe {
                let difference = _mm256_xor_si256(*this, next);
                let own = _mm256_and_si256(*this, look_up(cpu, LOWEST, difference));
                let own = _mm256_min_epu8(own, _mm256_set1_epi8(1));
                *this = _mm256_add_epi8(look_up(cpu, TWICE_INDEX, difference), own);
            }
        }
        cast(out)
    }
}
