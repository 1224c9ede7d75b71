//! The loop over the words, written once for every instruction set with vectors.

/// An instruction set that labels eight words at a time.
pub trait Eights: Copy {
    type Words: Copy;
    type Labels;

    /// Takes the words in order. As floats they are loaded straight into vector registers. Their bits are only
    /// moved.
    fn join(self, words: [f64; 8]) -> Self::Words;

    /// `vbit` of each word of `this` and the next, which for the last is the first of `later`.
    fn labels(self, this: Self::Words, later: Self::Words) -> Self::Labels;

    /// Both sets of labels, in order.
    fn narrow(self, labels: [Self::Labels; 2]) -> [u16; 16];
}

/// # Safety
/// A whole word lies at each position.
#[inline(always)]
unsafe fn gather<const SIZE: usize>(bytes: &[u8], eight: &[u16; 8]) -> [f64; 8] {
    let mut words = [0.0; 8];
    for (word, &at) in words.iter_mut().zip(eight) {
        // SAFETY: the caller vouches for the load.
        *word = unsafe { bytes.as_ptr().add(usize::from(at) * SIZE).cast::<f64>().read_unaligned() };
    }
    words
}

/// Sixteen words at a time. Plain loads collect them as fast as a permute could, and faster than a gather.
#[inline(always)]
pub fn vbits(cpu: impl Eights, bytes: &[u8], shift: u32, positions: &[u16], out: &mut [u16]) {
    #[inline(always)]
    fn scaled<const SIZE: usize>(cpu: impl Eights, bytes: &[u8], eights: &[[u16; 8]], out: &mut [[u16; 16]]) {
        super::assert_words(bytes, SIZE, eights.as_flattened());
        // SAFETY: a whole word lies at each position.
        unsafe {
            let mut this = cpu.join(gather::<SIZE>(bytes, &eights[0]));
            for (out, [a, b]) in out.iter_mut().zip(eights[1..].as_chunks().0) {
                let (next, later) = (cpu.join(gather::<SIZE>(bytes, a)), cpu.join(gather::<SIZE>(bytes, b)));
                (*out, this) = (cpu.narrow([cpu.labels(this, next), cpu.labels(next, later)]), later);
            }
        }
    }
    let eights = positions.as_chunks().0;
    let done = eights.len().saturating_sub(1) / 2 * 16;
    if done > 0 {
        by_size!(shift, scaled(cpu, bytes, eights, out[..done].as_chunks_mut().0));
    }
    super::vbits(bytes, shift, &positions[done..], &mut out[done..]);
}
