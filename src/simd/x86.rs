//! Kernels for AVX2 (Haswell, Zen) and for AVX-512 with VBMI2 (Ice Lake, Zen 4).

use std::arch::{is_x86_feature_detected, x86_64::*};

use super::{BLOCK, Kernels};

/// Declares a token whose only constructor checks the features that its `run` is compiled with.
macro_rules! instruction_set {
    ($name:ident: $($feature:tt),+) => {
        #[derive(Clone, Copy, Debug)]
        pub(crate) struct $name(());

        impl $name {
            pub fn detect() -> Option<Self> {
                ($(is_x86_feature_detected!($feature))&&+).then_some(Self(()))
            }

            $(#[target_feature(enable = $feature)])+
            fn run<R>(work: impl FnOnce() -> R) -> R {
                work()
            }
        }
    };
}

instruction_set!(Avx2: "avx2", "bmi1", "bmi2", "lzcnt", "popcnt");
instruction_set!(Avx512: "avx512f", "avx512bw", "avx512vl", "avx512vbmi", "avx512vbmi2", "avx512bitalg",
    "bmi1", "bmi2", "lzcnt", "popcnt");

/// For each mask of eight 16-bit lanes, the byte shuffle that packs the chosen lanes.
static PACK: [[u8; 16]; 256] = {
    let mut table = [[0; 16]; 256];
    let mut mask = 0;
    while mask < 256 {
        let (mut rest, mut slot) = (mask, 0);
        while rest != 0 {
            let lane = usize::trailing_zeros(rest) as u8;
            table[mask][slot] = 2 * lane;
            table[mask][slot + 1] = 2 * lane + 1;
            rest &= rest - 1;
            slot += 2;
        }
        mask += 1;
    }
    table
};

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

impl Kernels for Avx2 {
    const WIDTH: usize = 32;

    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        // SAFETY: `self` comes from `detect`, which checked every feature of `run`.
        unsafe { Self::run(work) }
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
    fn compress(self, flags: &[u8; BLOCK], values: &[u16; BLOCK], out: &mut [u16; BLOCK]) -> usize {
        let mut count = 0;
        for half in [0, 32] {
            // SAFETY: `self` proves AVX2, and 32 flags follow `half`.
            let mask = unsafe { _mm256_movemask_epi8(_mm256_loadu_si256(flags[half..].as_ptr().cast())) };
            for (part, mask) in mask.to_le_bytes().into_iter().enumerate() {
                let start = half + 8 * part;
                // SAFETY: `self` proves AVX2. Eight values follow `start`, and `count <= start`, so eight
                // slots follow `count`.
                unsafe {
                    let shuffle = _mm_loadu_si128(PACK[usize::from(mask)].as_ptr().cast());
                    let packed = _mm_shuffle_epi8(_mm_loadu_si128(values[start..].as_ptr().cast()), shuffle);
                    _mm_storeu_si128(out.as_mut_ptr().add(count).cast(), packed);
                }
                count += mask.count_ones() as usize;
            }
        }
        count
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
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        // SAFETY: `self` comes from `detect`, which checked every feature of `run`.
        unsafe { Self::run(work) }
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
    fn compress(self, flags: &[u8; BLOCK], values: &[u16; BLOCK], out: &mut [u16; BLOCK]) -> usize {
        // SAFETY: `self` proves AVX-512 with VBMI2. The loads stay within `flags` and `values`, and the
        // second store starts at most 32 slots into `out`, which leaves 32.
        unsafe {
            let mask = _mm512_movepi8_mask(_mm512_loadu_si512(flags.as_ptr().cast()));
            let (low, high) = (mask as u32, (mask >> 32) as u32);
            let first = _mm512_maskz_compress_epi16(low, _mm512_loadu_si512(values.as_ptr().cast()));
            let second = _mm512_maskz_compress_epi16(high, _mm512_loadu_si512(values[32..].as_ptr().cast()));
            _mm512_storeu_si512(out.as_mut_ptr().cast(), first);
            _mm512_storeu_si512(out.as_mut_ptr().add(low.count_ones() as usize).cast(), second);
            mask.count_ones() as usize
        }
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
