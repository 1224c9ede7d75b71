//! The tokens that stand for AVX2 and AVX-512.
//!
//! Invariant: a token exists only if the CPU has all its features. The `unsafe` code of the kernels rests on that.

/// Tests the features of a token, as `features!(Avx2 detected)`, or compiles a function with them, as
/// `features!(Avx2 enabled in fn …)`. The test and the attribute both take only literals, so only a macro can give
/// them one list.
macro_rules! features {
    (Avx2 $($purpose:tt)+) => {
        $crate::simd::features! { ["avx2", "bmi1", "bmi2", "lzcnt", "popcnt"] $($purpose)+ }
    };
    (Avx512 $($purpose:tt)+) => {
        $crate::simd::features! {
            ["avx512f", "avx512bw", "avx512vl", "avx512vbmi", "avx512vbmi2", "avx512bitalg", "avx512dq",
             "avx512vpopcntdq", "avx2", "bmi1", "bmi2", "lzcnt", "popcnt"]
            $($purpose)+
        }
    };
    ([$($feature:tt),+] detected) => {
        $(std::arch::is_x86_feature_detected!($feature))&&+
    };
    ([$($feature:tt),+] enabled in $function:item) => {
        $(#[target_feature(enable = $feature)])+
        $function
    };
}

pub(crate) use features;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        features!(Avx2 detected).then_some(Self(()))
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx512(());

impl Avx512 {
    pub fn detect() -> Option<Self> {
        features!(Avx512 detected).then_some(Self(()))
    }
}
