//! Compressing by a table of byte shuffles, for the instruction sets that have no instruction for it.

use bytemuck::cast;

use super::LANES;

pub(super) trait Shuffle: Copy {
    /// The bytes at `indices`, which are below 16.
    fn shuffle(self, bytes: [u8; 16], indices: [u8; 16]) -> [u8; 16];

    /// The number of bits that are set. [`by_eights`] is sound only because it is at most 8.
    fn count_ones(self, mask: u8) -> usize;
}

/// For each mask of eight 16-bit lanes, the byte shuffle that packs the chosen lanes.
static PACK: [[u8; 16]; 256] = {
    let mut table = [[0; 16]; 256];
    let mut mask = 0;
    while mask < 256 {
        let mut rest = mask;
        let mut slot = 0;
        while rest != 0 {
            let lane = usize::trailing_zeros(rest) as u8;
            table[mask][slot] = 2 * lane;
            table[mask][slot + 1] = 2 * lane + 1;
            rest &= rest - 1;
            slot += 2;
        }
        mask += 1;
    }
    table
};

/// [`Kernels::compress`](super::Kernels::compress), eight values at a time.
#[inline(always)]
pub(super) fn by_eights(
    cpu: impl Shuffle,
    mask: &u64,
    values: &[u16; LANES],
    out: &mut [u16; LANES],
) -> usize {
    let mut count = 0;
    for (&mask, values) in bytemuck::bytes_of(mask).iter().zip(values.as_chunks::<8>().0) {
        let packed = cpu.shuffle(cast(*values), PACK[usize::from(mask)]);
        // SAFETY: at most 56 values came before, so eight slots follow `count`.
        unsafe { out.as_mut_ptr().add(count).cast::<[u8; 16]>().write(packed) };
        count += cpu.count_ones(mask);
    }
    count
}
