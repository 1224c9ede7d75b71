//! The kernels that every instruction set with vectors takes from one algorithm.

/// Implements those methods of `Kernels`. They cannot be the trait's defaults, because they need traits
/// that the portable kernels lack.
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

pub(super) use vector_algorithms;
