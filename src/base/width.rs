//! Storage in 32-bit words where the text's length allows it, and in 64-bit words otherwise.

use crate::error::{Error, Result};

/// The unsigned integer that stores a position, rank or length: `u32` or `u64`. `MAX` is none of these. Type
/// parameters of this trait are named `P`, for position.
pub(crate) trait Uint: bytemuck::Pod + Ord + Send + Sync {
    const MAX: Self;
    /// Sixteen of each. Any 16 in a row mask out the last lanes of a vector.
    const ZEROS_THEN_MAX: &[Self; 32];
    /// `value` must fit.
    fn new(value: usize) -> Self;
    /// The low bits of `value`.
    fn wrap(value: usize) -> Self;
    fn get(self) -> usize;
    /// Drops high bits that no index has, so that adding to it needs no check for overflow.
    fn trim(index: usize) -> usize;
}

/// Implements [`Uint`] for an integer type. Generic code cannot, since `as` converts only concrete types.
macro_rules! uint {
    ($type:ty) => {
        impl Uint for $type {
            const MAX: Self = <$type>::MAX;
            const ZEROS_THEN_MAX: &[Self; 32] = &{
                let mut words = [0; 32];
                let mut at = 16;
                while at < 32 {
                    words[at] = Self::MAX;
                    at += 1;
                }
                words
            };

            #[inline(always)]
            fn new(value: usize) -> Self {
                debug_assert!(Self::try_from(value).is_ok());
                value as Self
            }

            #[inline(always)]
            fn wrap(value: usize) -> Self {
                value as Self
            }

            #[inline(always)]
            fn get(self) -> usize {
                self as usize
            }

            #[inline(always)]
            fn trim(index: usize) -> usize {
                index & Self::MAX as usize & usize::MAX >> 1
            }
        }
    };
}
uint!(u32);
uint!(u64);

/// One structure in either of the two widths.
pub(crate) enum Width<N, W> {
    Narrow(N),
    Wide(W),
}

/// Evaluates `$body` on what a [`Width`] holds, as in `each_width!(&self.tree, tree => tree.len())`. With `map`, the
/// result is wrapped in the same width.
///
/// The body is compiled once for each width. A function would need a closure that is generic over the width, which
/// Rust lacks.
macro_rules! each_width {
    (map $width:expr, $inner:ident => $body:expr) => {
        match $width {
            $crate::base::Width::Narrow($inner) => $crate::base::Width::Narrow($body),
            $crate::base::Width::Wide($inner) => $crate::base::Width::Wide($body),
        }
    };
    ($width:expr, $inner:ident => $body:expr) => {
        match $width {
            $crate::base::Width::Narrow($inner) => $body,
            $crate::base::Width::Wide($inner) => $body,
        }
    };
}

/// Makes a [`Width`] from `$body`, in which `$uint` names `u64` if `$wide` holds and `u32` otherwise, as in
/// `with_width!(is_wide, P => Tree::<P>::build(job)?)`. No closure can take a type, so no function can do this.
macro_rules! with_width {
    ($wide:expr, $uint:ident => $body:expr) => {
        if $wide {
            type $uint = u64;
            $crate::base::Width::Wide($body)
        } else {
            type $uint = u32;
            $crate::base::Width::Narrow($body)
        }
    };
}
pub(crate) use {each_width, with_width};

/// Fills `out` with the words from index `first` on.
pub(crate) fn read_uints<P: Uint>(words: &[P], first: usize, out: &mut [usize]) -> Result<()> {
    let words = words.get(first..).and_then(|rest| rest.get(..out.len())).ok_or(Error::Range)?;
    out.iter_mut().zip(words).for_each(|(slot, word)| *slot = word.get());
    Ok(())
}
