//! The operations that an instruction set provides, and their portable form on 64-bit words.
//!
//! Invariant: every instruction set gives the answers that are specified here, so no result depends on the CPU. The
//! trait's defaults and [`Portable`] are the plain forms. A vector form overrides only what it does faster.

use bytemuck::Pod;

use super::entry::EntryPoints;
use super::keyed::{self, Keyed};
use super::labels::{self, Lane};
use super::lanes::LANES;
use super::{bases, scalar, words};

/// A value of this type proves that the CPU has the instruction set. Code passes it on as `cpu`.
pub(crate) trait Kernels: Copy + Send + Sync {
    /// Bytes in one comparison.
    const WIDTH: usize;

    /// Runs `work` in the one of these entry points that is compiled for this instruction set.
    fn call<E: EntryPoints, A, B, C, R>(self, a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> R) -> R;

    /// Among the first `WIDTH` bytes, how many agree before the first difference, if there is one.
    fn before_difference(self, a: &[u8], b: &[u8]) -> Option<usize>;

    /// Among the first `WIDTH` bytes, how many agree after the last difference, if there is one.
    fn after_difference(self, a: &[u8], b: &[u8]) -> Option<usize>;

    /// For ascending `words`, the index of the last that is at most `bound`, or 0. It is below 8 in any case.
    #[inline(always)]
    fn last_up_to<T: Pod + Ord>(self, words: &[T; 8], bound: T) -> usize {
        scalar::last_up_to(words, bound)
    }

    /// A bit for each flag, set where it is 0xFF. The others are 0.
    fn mask(self, flags: &[u8; LANES]) -> u64;

    /// Moves the values whose bit is set to the front of `out`, and counts them. Slots after them may change too.
    /// AVX2 reads the mask a byte at a time, which is cheaper from memory.
    fn compress(self, mask: &u64, values: &[u16; LANES], out: &mut [u16; LANES]) -> usize;

    /// For each of `positions` but the last, `vbit` of the word at `bytes[position << shift]` and of the
    /// next one's. All those words must lie within `bytes`.
    #[inline(always)]
    fn word_vbits(self, bytes: &[u8], shift: u32, positions: &[u16], out: &mut [u16]) {
        words::vbits(bytes, shift, positions, out);
    }

    /// [`Lane::vbit`] in each lane.
    #[inline(always)]
    fn vbits<L: Lane>(self, this: &[L; LANES], next: &[L; LANES]) -> [u8; LANES] {
        labels::vbits(this, next)
    }

    /// `vbits` for labels below 32. Other lanes get some value.
    #[inline(always)]
    fn small_vbits(self, this: &[u8; LANES], next: &[u8; LANES]) -> [u8; LANES] {
        labels::vbits(this, next)
    }

    /// For 32 `symbols`: the index of each in `letters` as 2 bits, the first one highest, and how many at the start
    /// are letters. Other symbols get the index 0.
    #[inline(always)]
    fn base_codes(self, symbols: &[u8; 32], letters: [u8; 4]) -> (u64, usize) {
        bases::codes(symbols, letters)
    }

    /// Moves the items whose key is at most `pivot` to the front, and counts them. `spare` has [`keyed::SLACK`]
    /// more slots than there are items.
    #[inline(always)]
    fn partition<T: Pod>(self, items: &mut [Keyed<T>], pivot: u64, spare: &mut [Keyed<T>]) -> usize {
        keyed::partition(items, pivot, spare)
    }

    /// Sorts by key, with `spare` as for `partition`.
    #[inline(always)]
    fn sort<T: Pod>(self, items: &mut [Keyed<T>], _spare: &mut [Keyed<T>]) {
        keyed::sort(items);
    }

    /// The length of the longest common prefix.
    #[inline(always)]
    fn common_prefix(self, a: &[u8], b: &[u8]) -> usize {
        let len = a.len().min(b.len());
        let (a, b) = (&a[..len], &b[..len]);
        if len < Self::WIDTH {
            return self.common_short_prefix(a, b);
        }
        self.first_difference(a, b).unwrap_or(len)
    }

    /// The first index at which slices of one length, at least `WIDTH`, differ.
    #[inline(always)]
    fn first_difference(self, a: &[u8], b: &[u8]) -> Option<usize> {
        let last = a.len() - Self::WIDTH;
        let mut at = 0;
        while at < last {
            if let Some(more) = self.before_difference(&a[at..], &b[at..]) {
                return Some(at + more);
            }
            at += Self::WIDTH;
        }
        Some(last + self.before_difference(&a[last..], &b[last..])?)
    }

    /// `common_prefix` for slices of one length, below `WIDTH`.
    #[inline(always)]
    fn common_short_prefix(self, a: &[u8], b: &[u8]) -> usize {
        Portable.common_prefix(a, b)
    }

    /// The length of the longest common suffix.
    #[inline(always)]
    fn common_suffix(self, a: &[u8], b: &[u8]) -> usize {
        let len = a.len().min(b.len());
        let (a, b) = (&a[a.len() - len..], &b[b.len() - len..]);
        let mut end = len;
        while let Some(start) = end.checked_sub(Self::WIDTH) {
            if let Some(more) = self.after_difference(&a[start..], &b[start..]) {
                return len - end + more;
            }
            end = start;
        }
        len - end + a[..end].iter().zip(&b[..end]).rev().take_while(|(x, y)| x == y).count()
    }
}

/// The kernels for any CPU.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

#[inline(always)]
fn difference(a: &[u8], b: &[u8]) -> u64 {
    bytemuck::pod_read_unaligned::<u64>(&a[..8]) ^ bytemuck::pod_read_unaligned::<u64>(&b[..8])
}

impl Kernels for Portable {
    const WIDTH: usize = 8;

    #[inline(always)]
    fn call<E: EntryPoints, A, B, C, R>(self, a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> R) -> R {
        E::portable(a, b, c, work)
    }

    #[inline(always)]
    fn before_difference(self, a: &[u8], b: &[u8]) -> Option<usize> {
        let bits = difference(a, b);
        (bits != 0).then_some(bits.trailing_zeros() as usize / 8)
    }

    #[inline(always)]
    fn after_difference(self, a: &[u8], b: &[u8]) -> Option<usize> {
        let bits = difference(a, b);
        (bits != 0).then_some(bits.leading_zeros() as usize / 8)
    }

    #[inline(always)]
    fn mask(self, flags: &[u8; LANES]) -> u64 {
        // Byte `i` keeps its bit `i`, and the product adds all eight bytes up in the highest.
        let eight =
            |flags: u64| ((flags & 0x8040_2010_0804_0201).wrapping_mul(0x0101_0101_0101_0101) >> 56) as u8;
        u64::from_le_bytes(bytemuck::cast::<_, [u64; 8]>(*flags).map(eight))
    }

    #[inline(always)]
    fn compress(self, mask: &u64, values: &[u16; LANES], out: &mut [u16; LANES]) -> usize {
        let mut mask = *mask;
        let mut count = 0;
        while mask != 0 {
            out[count % LANES] = values[mask.trailing_zeros() as usize];
            (mask, count) = (mask & (mask - 1), count + 1);
        }
        count
    }

    #[inline(always)]
    fn common_short_prefix(self, a: &[u8], b: &[u8]) -> usize {
        a.iter().zip(b).take_while(|(x, y)| x == y).count()
    }
}

/// Evaluates `$body` in a function that is compiled for the instruction set of `$cpu`.
///
/// The body gets those instructions only if it is inlined into that function, so its closure must be
/// `#[inline(always)]`. A function cannot put that attribute on its caller's closure, and this macro can.
///
/// A closure's captures reach it through memory. For a very short body, name its variables as three arguments, singly
/// or in pairs, and they stay in registers:
///
/// ```text
/// enter!(cpu => lcps.between(a, b))
/// enter!(cpu, lcps, a, b => lcps.between(a, b))
/// ```
macro_rules! enter {
    (@through $entry_points:ty, $cpu:expr => $body:expr) => {
        $crate::simd::enter!(@through $entry_points, $cpu, (), (), () => $body)
    };
    (@through $entry_points:ty, $cpu:expr, $a:tt, $b:tt, $c:tt => $body:expr) => {
        $crate::simd::Kernels::call::<$entry_points, _, _, _, _>(
            $cpu,
            $a,
            $b,
            $c,
            #[inline(always)]
            |$a, $b, $c| $body,
        )
    };
    ($cpu:expr $(, $a:tt, $b:tt, $c:tt)? => $body:expr) => {{
        $crate::simd::entry_points!(Here);
        $crate::simd::enter!(@through Here, $cpu $(, $a, $b, $c)? => $body)
    }};
}

pub(crate) use enter;
