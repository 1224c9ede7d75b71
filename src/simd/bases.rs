//! Turns 32 symbols into codes of 2 bits, where they are among four letters.

#[inline(always)]
pub(super) fn codes(symbols: &[u8; 32], letters: [u8; 4]) -> (u64, usize) {
    let is = |symbol: u8, index: usize| u8::from(symbol == letters[index]);
    let codes = symbols.map(|symbol| is(symbol, 1) + 2 * is(symbol, 2) + 3 * is(symbol, 3));
    let others =
        symbols.map(|symbol| u8::from((0..4).fold(true, |other, index| other & (symbol != letters[index]))));
    // The product gathers the codes of four bytes in its highest byte.
    let fours = bytemuck::cast::<_, [u32; 8]>(codes).map(|four| (four.wrapping_mul(0x4010_0401) >> 24) as u8);
    let [low, high] = bytemuck::cast::<_, [u128; 2]>(others);
    let leading = if low == 0 { 128 + high.trailing_zeros() } else { low.trailing_zeros() };
    (u64::from_be_bytes(fours), leading as usize / 8)
}

/// These take a proof that the CPU has AVX2, which AVX-512 implies.
#[cfg(target_arch = "x86_64")]
pub(super) mod x86 {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    use crate::simd::{Avx2, Avx512};

    pub trait HasAvx2 {}
    impl HasAvx2 for Avx2 {}
    impl HasAvx2 for Avx512 {}

    /// The methods of `Kernels` for both instruction sets. A trait's items cannot come from a function.
    macro_rules! kernels {
        () => {
            #[inline(always)]
            fn base_codes(self, symbols: &[u8; 32], letters: [u8; 4]) -> (u64, usize) {
                $crate::simd::bases::x86::codes(self, symbols, letters)
            }
        };
    }
    pub(in crate::simd) use kernels;

    /// Moves the lowest byte of each 32 bits to its place in a word, in reverse order.
    const GATHER: [[i8; 16]; 2] = [
        [-1, -1, -1, -1, 12, 8, 4, 0, -1, -1, -1, -1, -1, -1, -1, -1],
        [12, 8, 4, 0, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1],
    ];

    #[inline(always)]
    pub fn codes(_: impl HasAvx2, symbols: &[u8; 32], letters: [u8; 4]) -> (u64, usize) {
        // SAFETY: the first argument proves AVX2, and there are 32 symbols.
        unsafe {
            let symbols = _mm256_loadu_si256(symbols.as_ptr().cast());
            let zero = _mm256_cmpeq_epi8(symbols, _mm256_set1_epi8(letters[0] as i8));
            let one = _mm256_cmpeq_epi8(symbols, _mm256_set1_epi8(letters[1] as i8));
            let two = _mm256_cmpeq_epi8(symbols, _mm256_set1_epi8(letters[2] as i8));
            let three = _mm256_cmpeq_epi8(symbols, _mm256_set1_epi8(letters[3] as i8));
            let (odd, high) = (_mm256_or_si256(one, three), _mm256_or_si256(two, three));
            let is_letter = _mm256_movemask_epi8(_mm256_or_si256(_mm256_or_si256(zero, odd), high));
            // A set lane is -1, so this is each code, negated.
            let negated = _mm256_add_epi8(_mm256_add_epi8(high, high), odd);
            let pairs = _mm256_maddubs_epi16(_mm256_set1_epi16(0x0104), negated);
            let fours = _mm256_madd_epi16(pairs, cast([[-16_i16, -1]; 8]));
            let [low, high]: [__m128i; 2] = cast(_mm256_shuffle_epi8(fours, cast(GATHER)));
            (_mm_cvtsi128_si64(_mm_or_si128(low, high)) as u64, is_letter.trailing_ones() as usize)
        }
    }
}
