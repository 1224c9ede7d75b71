//! The vector layer: a few kernels for each instruction set, and the choice between the sets.
//!
//! Algorithms are written once, generic over [`Kernels`], and entered through [`dispatch!`]. They are
//! inlined into a function compiled for that set, so their plain loops over [`LANES`] lanes become
//! vector code too. Anything that they call on a hot path must be `#[inline(always)]`.
//!
//! `kernels` says what an instruction set provides, `isa` chooses one, and `entry` leads into it. `x86` and `neon`
//! implement the kernels. The other files each hold one algorithm, in all its forms.

mod bases;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod compress;
mod entry;
mod isa;
mod kernels;
mod keyed;
mod labels;
mod lanes;
#[cfg(target_arch = "aarch64")]
mod neon;
mod scalar;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod shared;
mod words;
#[cfg(target_arch = "x86_64")]
mod x86;
#[cfg(target_arch = "x86_64")]
mod x86_features;

pub(crate) use entry::{EntryPoints, entry_points};
pub use isa::Simd;
pub(crate) use isa::{Isa, dispatch};
pub(crate) use kernels::{Kernels, Portable, enter};
pub(crate) use keyed::{Keyed, SLACK};
pub(crate) use labels::Lane;
pub(crate) use lanes::{LANES, each_lane};
#[cfg(target_arch = "aarch64")]
pub(crate) use neon::Neon;
pub(crate) use scalar::vbit;
#[cfg(target_arch = "x86_64")]
pub(crate) use x86_features::{Avx2, Avx512, features};

/// The first lane that is 0, where the others have all bits set. It needs no dispatch.
#[inline(always)]
pub(crate) fn first_clear_lane(lanes: [u8; 16]) -> Option<usize> {
    #[cfg(target_arch = "x86_64")]
    {
        // SAFETY: SSE2 is part of x86-64.
        let mask = unsafe { std::arch::x86_64::_mm_movemask_epi8(bytemuck::cast(lanes)) } as u16;
        (mask != u16::MAX).then(|| mask.trailing_ones() as usize)
    }
    #[cfg(not(target_arch = "x86_64"))]
    {
        let mask = u128::from_le_bytes(lanes);
        (mask != u128::MAX).then(|| mask.trailing_ones() as usize / 8)
    }
}

/// Hints that `slice[index]` will be read. The index may be out of bounds.
#[inline(always)]
pub(crate) fn prefetch<T>(slice: &[T], index: usize) {
    prefetch_address(slice.as_ptr().wrapping_add(index));
}

#[inline(always)]
pub(crate) fn prefetch_address<T>(_address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE is part of x86-64, and a prefetch neither faults nor reads anything observable.
    unsafe {
        std::arch::x86_64::_mm_prefetch(_address.cast(), std::arch::x86_64::_MM_HINT_T0);
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch neither faults nor reads anything observable.
    unsafe {
        let address = _address.addr();
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nomem, nostack, preserves_flags));
    }
}
