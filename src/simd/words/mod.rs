//! `vbit` of the words at neighbouring positions: the hottest loop of a build.

/// Calls `$function` with the symbol size, `2^shift` bytes, as its constant parameter. A generic function cannot be
/// passed to another before that parameter is chosen, so this is a macro.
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

#[cfg(target_arch = "aarch64")]
mod neon;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(super) mod vector;
#[cfg(target_arch = "x86_64")]
mod x86;

use super::vbit;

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
        let (fours, last) = rest.as_chunks::<4>();
        let (out, last_out) = out[..rest.len()].as_chunks_mut::<4>();
        for (out, four) in out.iter_mut().zip(fours) {
            out.iter_mut().zip(four).for_each(|(out, &at)| *out = label(at));
        }
        last_out.iter_mut().zip(last).for_each(|(out, &at)| *out = label(at));
    }
    by_size!(shift, scaled(bytes, positions, out));
}
