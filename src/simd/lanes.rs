//! Lane-wise code: plain loops over a *row*, an array of [`LANES`] values, which the compiler turns into vector code.

/// The values in a row. A `u64` has a bit for each, and a row of bytes fills the widest vector.
pub(crate) const LANES: usize = 64;

/// The row that has `$value` in each `$lane`, as in `each_lane!(i => a[i] + b[i])`.
///
/// A function would take a closure, and one that is not inlined gets neither vectors nor its caller's instruction
/// set. A macro leaves nothing to inline.
macro_rules! each_lane {
    ($lane:ident => $value:expr) => {{
        let mut out = [0; $crate::simd::LANES];
        for ($lane, slot) in out.iter_mut().enumerate() {
            *slot = $value;
        }
        out
    }};
}
pub(crate) use each_lane;
