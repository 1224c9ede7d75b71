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
pub(super) mod avx512 {
    use std::arch::{asm, x86_64::*};

    use crate::simd::Avx512;

    /// # Safety
    /// The CPU has AVX-512, and a whole word lies at each position.
    #[inline(always)]
    unsafe fn words<const SIZE: usize>(bytes: &[u8], eight: &[u16; 8]) -> __m512i {
        // SAFETY: the caller vouches for the loads and the instructions. The assembly is empty.
        unsafe {
            let word = |at: u16| bytes.as_ptr().add(usize::from(at) * SIZE).cast::<i64>().read_unaligned();
            let pair = |at: usize| {
                let mut pair = _mm_set_epi64x(word(eight[at + 1]), word(eight[at]));
                // Keeps the compiler from inserting each word through a mask register, which is slower.
                asm!("/* {} */", inout(xmm_reg) pair, options(pure, nomem, nostack, preserves_flags));
                pair
            };
            let (low, high) = (_mm256_set_m128i(pair(2), pair(0)), _mm256_set_m128i(pair(6), pair(4)));
            _mm512_inserti64x4::<1>(_mm512_castsi256_si512(low), high)
        }
    }

    /// Eight words at a time. Plain loads collect them as fast as a permute could, and faster than a gather.
    #[inline(always)]
    pub fn vbits(_: Avx512, bytes: &[u8], shift: u32, positions: &[u16], out: &mut [u16]) {
        #[inline(always)]
        fn scaled<const SIZE: usize>(bytes: &[u8], eights: &[[u16; 8]], out: &mut [[u16; 8]]) {
            super::assert_words(bytes, SIZE, eights.as_flattened());
            // SAFETY: the token of `vbits` proves AVX-512 with VPOPCNTDQ, and a whole word lies at each position.
            unsafe {
                let mut this = words::<SIZE>(bytes, &eights[0]);
                for (out, eight) in out.iter_mut().zip(&eights[1..]) {
                    let later = words::<SIZE>(bytes, eight);
                    let difference = _mm512_xor_si512(this, _mm512_alignr_epi64::<1>(later, this));
                    let less_one = _mm512_add_epi64(difference, _mm512_set1_epi64(-1));
                    // The bits below the lowest difference count twice, and that one counts if `this` has it.
                    let below = _mm512_andnot_si512(difference, less_one);
                    let with_own = _mm512_ternarylogic_epi64::<0x38>(less_one, difference, this);
                    let labels = _mm512_add_epi64(_mm512_popcnt_epi64(below), _mm512_popcnt_epi64(with_own));
                    (*out, this) = (bytemuck::cast(_mm512_cvtepi64_epi16(labels)), later);
                }
            }
        }
        let eights = positions.as_chunks().0;
        let done = 8 * eights.len().saturating_sub(1);
        if done > 0 {
            by_size!(shift, scaled(bytes, eights, out[..done].as_chunks_mut().0));
        }
        super::vbits(bytes, shift, &positions[done..], &mut out[done..]);
    }
}
