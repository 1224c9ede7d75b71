//! The vector layer: a few kernels for each instruction set, and the choice between the sets.
//!
//! Algorithms are written once, generic over [`Kernels`], and entered through [`dispatch!`]. They are
//! inlined into a function compiled for that set, so their plain loops over [`BLOCK`] lanes become
//! vector code too. Anything that they call on a hot path must be `#[inline(always)]`.

/// Implements the kernels that every instruction set with vectors takes from one algorithm. They cannot be
/// the trait's defaults, because they need traits that the portable kernels lack.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! vector_algorithms {
    () => {
        #[inline(always)]
        fn word_vbits(self, bytes: &[u8], shift: u32, positions: &[u16], out: &mut [u16]) {
            words::vector::vbits(self, bytes, shift, positions, out);
        }

        #[inline(always)]
        fn sort<T: Pod>(self, items: &mut [Keyed<T>], spare: &mut [Keyed<T>]) {
            keyed::vector::sort(self, items, spare);
        }
    };
}

mod bases;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod compress;
mod keyed;
mod labels;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
mod words;
#[cfg(target_arch = "x86_64")]
mod x86;

use bytemuck::Pod;
pub(crate) use keyed::{Keyed, SLACK};
pub(crate) use labels::Lane;
#[cfg(target_arch = "aarch64")]
pub(crate) use neon::Neon;
pub(crate) use portable::{Portable, vbit};
#[cfg(target_arch = "x86_64")]
pub(crate) use x86::{Avx2, Avx512};

/// The number of lanes that lane-wise code handles in one step.
pub(crate) const BLOCK: usize = 64;

/// A value of this type proves that the CPU has the instruction set.
pub(crate) trait Kernels: Copy + Send + Sync {
    /// Bytes in one comparison.
    const WIDTH: usize;

    /// Runs `work` in a function compiled for this instruction set. Arguments of up to two words get there
    /// in registers, unlike what a closure captures.
    fn call<A, B, C, R>(self, a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> R) -> R;

    /// Among the first `WIDTH` bytes, how many agree before the first difference, if there is one.
    fn before_difference(self, a: &[u8], b: &[u8]) -> Option<usize>;

    /// Among the first `WIDTH` bytes, how many agree after the last difference, if there is one.
    fn after_difference(self, a: &[u8], b: &[u8]) -> Option<usize>;

    /// For ascending `words`, the index of the last that is at most `bound`, or 0. It is below 8 in any case.
    #[inline(always)]
    fn last_up_to<T: Pod + Ord>(self, words: &[T; 8], bound: T) -> usize {
        portable::last_up_to(words, bound)
    }

    /// A bit for each flag, set where it is 0xFF. The others are 0.
    fn mask(self, flags: &[u8; BLOCK]) -> u64;

    /// Moves the values whose bit is set to the front of `out`, and counts them. Slots after them may change too.
    /// AVX2 reads the mask a byte at a time, which is cheaper from memory.
    fn compress(self, mask: &u64, values: &[u16; BLOCK], out: &mut [u16; BLOCK]) -> usize;

    /// For each of `positions` but the last, `vbit` of the word at `bytes[position << shift]` and of the
    /// next one's. All those words must lie within `bytes`.
    #[inline(always)]
    fn word_vbits(self, bytes: &[u8], shift: u32, positions: &[u16], out: &mut [u16]) {
        words::vbits(bytes, shift, positions, out);
    }

    /// [`Lane::vbit`] in each lane.
    #[inline(always)]
    fn vbits<L: Lane>(self, this: &[L; BLOCK], next: &[L; BLOCK]) -> [u8; BLOCK] {
        labels::vbits(this, next)
    }

    /// `vbits` for labels below 32. Other lanes get some value.
    #[inline(always)]
    fn small_vbits(self, this: &[u8; BLOCK], next: &[u8; BLOCK]) -> [u8; BLOCK] {
        labels::vbits(this, next)
    }

    /// For 32 `symbols`: the index of each in `letters` as 2 bits, the first one highest, and how many at the start
    /// are letters. Other symbols get the index 0.
    #[inline(always)]
    fn base_codes(self, symbols: &[u8; 32], letters: [u8; 4]) -> (u64, usize) {
        bases::codes(symbols, letters)
    }

    /// The 32 nibbles of two words, from the highest of the first word on, a byte each.
    #[inline(always)]
    fn nibbles(self, words: [u64; 2]) -> [u8; 32] {
        bases::nibbles(words)
    }

    /// Moves the items whose key is at most `pivot` to the front, and counts them. `spare` has [`SLACK`]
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
        let (last, mut at) = (a.len() - Self::WIDTH, 0);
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

/// Evaluates `$body` with `$k` bound to the kernels of `$isa`. It takes arguments as [`enter!`] does.
macro_rules! dispatch {
    ($isa:expr, $k:ident $(, $a:tt, $b:tt, $c:tt)? => $body:expr) => {
        match $isa {
            $crate::simd::Isa::Portable($k) => $crate::simd::enter!($k $(, $a, $b, $c)? => $body),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Isa::Avx2($k) => $crate::simd::enter!($k $(, $a, $b, $c)? => $body),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Isa::Avx512($k) => $crate::simd::enter!($k $(, $a, $b, $c)? => $body),
            #[cfg(target_arch = "aarch64")]
            $crate::simd::Isa::Neon($k) => $crate::simd::enter!($k $(, $a, $b, $c)? => $body),
        }
    };
}

/// Evaluates `$body` in a function compiled for the kernels `$k`. For a very short body, name its variables,
/// singly or in pairs, so that they stay in registers.
macro_rules! enter {
    ($k:expr => $body:expr) => {
        $crate::simd::enter!($k, (), (), () => $body)
    };
    ($k:expr, $a:tt, $b:tt, $c:tt => $body:expr) => {
        $crate::simd::Kernels::call(
            $k,
            $a,
            $b,
            $c,
            #[inline(always)]
            |$a, $b, $c| $body,
        )
    };
}

/// Evaluates `$value` for each `$lane` of a block.
macro_rules! each_lane {
    ($lane:ident => $value:expr) => {{
        let mut out = [0; $crate::simd::BLOCK];
        for ($lane, slot) in out.iter_mut().enumerate() {
            *slot = $value;
        }
        out
    }};
}
pub(crate) use {dispatch, each_lane, enter};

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
