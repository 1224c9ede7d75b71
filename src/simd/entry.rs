//! The functions through which code enters an instruction set.
//!
//! Each use of `dispatch!` or `enter!` declares its own, inside the function that it stands in. So a profile or a
//! backtrace names that function and then the instruction set, as in `sparsix::sst::search::…::bisect::avx2`.

#[cfg(target_arch = "x86_64")]
use super::{Avx2, Avx512};

/// For each instruction set, a function that is compiled for it and runs `work`. Arguments of up to two words get
/// there in registers, unlike what a closure captures.
pub(crate) trait EntryPoints {
    fn portable<A, B, C, R>(a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> R) -> R;
    #[cfg(target_arch = "aarch64")]
    fn neon<A, B, C, R>(a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> R) -> R;
    #[cfg(target_arch = "x86_64")]
    fn avx2<A, B, C, R>(cpu: Avx2, a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> R) -> R;
    #[cfg(target_arch = "x86_64")]
    fn avx512<A, B, C, R>(cpu: Avx512, a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> R) -> R;
}

/// Declares the entry points, and a type `$here` that stands for them.
///
/// They are free functions, because a method's symbol would name the trait too. The methods only lead to them, so
/// that an entry point is compiled only for the kernels that use it.
macro_rules! entry_points {
    ($here:ident) => {
        $crate::simd::entry_points!(function portable);
        #[cfg(target_arch = "aarch64")]
        $crate::simd::entry_points!(function neon);
        #[cfg(target_arch = "x86_64")]
        $crate::simd::entry_points!(function avx2 with Avx2);
        #[cfg(target_arch = "x86_64")]
        $crate::simd::entry_points!(function avx512 with Avx512);

        struct $here;

        impl $crate::simd::EntryPoints for $here {
            $crate::simd::entry_points!(method portable);
            #[cfg(target_arch = "aarch64")]
            $crate::simd::entry_points!(method neon);
            #[cfg(target_arch = "x86_64")]
            $crate::simd::entry_points!(method avx2 with Avx2);
            #[cfg(target_arch = "x86_64")]
            $crate::simd::entry_points!(method avx512 with Avx512);
        }
    };
    (function $name:ident) => {
        #[inline(never)]
        fn $name<A, B, C, R>(a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> R) -> R {
            work(a, b, c)
        }
    };
    (function $name:ident with $token:ident) => {
        $crate::simd::features! { $token enabled in
            #[inline(never)]
            fn $name<A, B, C, R>(a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> R) -> R {
                work(a, b, c)
            }
        }
    };
    (method $name:ident) => {
        #[inline(always)]
        fn $name<A, B, C, R>(a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> R) -> R {
            $name(a, b, c, work)
        }
    };
    (method $name:ident with $token:ident) => {
        #[inline(always)]
        #[allow(unsafe_code)]
        fn $name<A, B, C, R>(_: $crate::simd::$token, a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> R) -> R {
            // SAFETY: the token comes from `detect`, which checked every feature that the function is compiled with.
            unsafe { $name(a, b, c, work) }
        }
    };
}

pub(crate) use entry_points;
