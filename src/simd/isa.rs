//! The choice of an instruction set, and the way from that choice into code that is compiled for it.
//!
//! Invariant: an [`Isa`] holds only kernels that the CPU has. A dispatch costs one branch and one call.

#[cfg(target_arch = "aarch64")]
use super::Neon;
use super::Portable;
#[cfg(target_arch = "x86_64")]
use super::{Avx2, Avx512};

/// A limit on the vector instructions that builds and queries use. Results never depend on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Simd {
    /// The best that the CPU has.
    #[default]
    Best,
    /// The portable kernels, which work on 64-bit words and run on every CPU.
    Portable,
    /// Nothing beyond AVX2. On ARM it allows NEON.
    Avx2,
}

/// The instruction set in use.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Isa {
    Portable(Portable),
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
    #[cfg(target_arch = "aarch64")]
    Neon(Neon),
}

impl Isa {
    pub fn select(limit: Simd) -> Self {
        match limit {
            #[cfg(target_arch = "x86_64")]
            Simd::Best => Avx512::detect().map_or_else(|| Self::select(Simd::Avx2), Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            Simd::Avx2 => Avx2::detect().map_or(Self::Portable(Portable), Self::Avx2),
            #[cfg(target_arch = "aarch64")]
            Simd::Best | Simd::Avx2 => Neon::detect().map_or(Self::Portable(Portable), Self::Neon),
            _ => Self::Portable(Portable),
        }
    }
}

/// Evaluates `$body` with `$cpu` bound to the kernels of `$isa`. It takes arguments as `enter!` does.
///
/// The kernels of each instruction set are a type of their own, so the body is compiled once for each. A function
/// would need a closure that is generic over that type, which Rust lacks. The body is a closure's: `return` and `?`
/// leave only it.
///
/// ```text
/// let length = dispatch!(job.isa, cpu => text.lce(cpu, i, j, 0, limit));
/// ```
macro_rules! dispatch {
    ($isa:expr, $cpu:ident $(, $a:tt, $b:tt, $c:tt)? => $body:expr) => {{
        $crate::simd::entry_points!(Here);
        match $isa {
            $crate::simd::Isa::Portable($cpu) => $crate::simd::enter!(@through Here, $cpu $(, $a, $b, $c)? => $body),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Isa::Avx2($cpu) => $crate::simd::enter!(@through Here, $cpu $(, $a, $b, $c)? => $body),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Isa::Avx512($cpu) => $crate::simd::enter!(@through Here, $cpu $(, $a, $b, $c)? => $body),
            #[cfg(target_arch = "aarch64")]
            $crate::simd::Isa::Neon($cpu) => $crate::simd::enter!(@through Here, $cpu $(, $a, $b, $c)? => $body),
        }
    }};
}

pub(crate) use dispatch;
