//! The tokens that stand for AVX2 and AVX-512.
//!
//! Invariant: a token exists only if the CPU has all its features. The `unsafe` code of the kernels rests on that.

use std::arch::is_x86_feature_detected;

/// Declares a token whose only constructor checks the features that its `run` is compiled with. The check and the
/// attribute both take only literals, so only a macro can give them one list.
macro_rules! instruction_set {
    ($name:ident: $($feature:tt),+) => {
        #[derive(Clone, Copy, Debug)]
        pub(crate) struct $name(());

        impl $name {
            pub fn detect() -> Option<Self> {
                ($(is_x86_feature_detected!($feature))&&+).then_some(Self(()))
            }

            $(#[target_feature(enable = $feature)])+
            #[inline(never)]
            pub(super) fn run<A, B, C, R>(a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> R) -> R {
                work(a, b, c)
            }
        }
    };
}

instruction_set!(Avx2: "avx2", "bmi1", "bmi2", "lzcnt", "popcnt");
instruction_set!(Avx512: "avx512f", "avx512bw", "avx512vl", "avx512vbmi", "avx512vbmi2", "avx512bitalg",
    "avx512dq", "avx512vpopcntdq",
    "avx2", "bmi1", "bmi2", "lzcnt", "popcnt");
