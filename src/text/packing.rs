//! Sort keys that hold only those bits of each symbol that vary.

use super::Symbols;

/// How symbols fill a key, from its highest bit down. Such keys order like the strings, with the least
/// possible symbol past the end of the text.
#[derive(Clone, Copy)]
pub(crate) struct Packing {
    /// The bits of a word that count.
    mask: u64,
    /// The symbols in a key.
    pub symbols: u8,
    /// The bits that each takes, and 2^16 divided by that, rounded up.
    bits: u8,
    reciprocal: u32,
}

impl Packing {
    /// The packing of [`Symbols::key`].
    #[inline(always)]
    pub fn whole(text: Symbols) -> Self {
        let shift = text.bits().ilog2();
        Self { mask: u64::MAX, symbols: text.per_key() as u8, bits: 1 << shift, reciprocal: 1 << 16 >> shift }
    }

    /// The bits in which the symbols of the two words at `position` differ from the text's first symbol,
    /// each in some lane of the result. Symbols past the end have none.
    #[inline(always)]
    pub fn varying_bits(text: Symbols, position: usize) -> u64 {
        let first = text.get(0).unwrap_or(0);
        if position + 2 * text.per_word() <= text.len() {
            let first = text.word_of(first);
            return (text.word(position) ^ first) | (text.word(position + text.per_word()) ^ first);
        }
        (position..text.len()).filter_map(|at| text.get(at)).fold(0, |bits, symbol| bits | symbol ^ first)
    }

    /// The packing for symbols with these `varying_bits`, if a key then holds half as many again. Packed
    /// symbols fill their keys as they are.
    pub fn new(text: Symbols, varying: u64) -> Option<Self> {
        let Symbols::Plain(_) = text else { return None };
        let mask = (0..64).step_by(text.bits()).fold(0, |mask, lane| mask | (varying | 1).rotate_left(lane));
        let bits = mask.count_ones() / text.per_word() as u32;
        let symbols = (64 / bits as usize).min(2 * text.per_word());
        let reciprocal = (1_u32 << 16).div_ceil(bits);
        (2 * symbols >= 3 * text.per_word()).then_some(Self {
            mask,
            symbols: symbols as u8,
            bits: bits as u8,
            reciprocal,
        })
    }

    /// The function that gives the key of a string from its first two [`Symbols::key`]s.
    ///
    /// Each bit that counts goes up by the number of others above it, in steps of 1, 2, 4 and so on. No two
    /// bits meet on the way. BMI2 has an instruction for this, but some CPUs take hundreds of cycles for it.
    pub fn packer(self) -> impl Fn(u64, u64) -> u64 + Copy {
        let mut moving = [0_u64; 6];
        for bit in (0..64).filter(|bit| self.mask >> bit & 1 == 1) {
            let distance = (!self.mask >> bit).count_ones();
            for (step, moving) in moving.iter_mut().enumerate() {
                *moving |= u64::from(distance >> step & 1) << (bit + distance % (1 << step));
            }
        }
        let width = self.mask.count_ones();
        let whole = u64::MAX << (64 - self.bits * self.symbols);
        #[inline(always)]
        move |first, second| {
            let (mut first, mut second) = (first & self.mask, second & self.mask);
            for (step, moving) in moving.iter().enumerate() {
                let moved = |word: u64| word & !moving | (word & moving) << (1 << step);
                (first, second) = (moved(first), moved(second));
            }
            (first | second >> width) & whole
        }
    }

    /// How many leading symbols two different keys share.
    #[inline(always)]
    pub fn common(self, a: u64, b: u64) -> usize {
        (((a ^ b).leading_zeros() * self.reciprocal) >> 16) as usize
    }
}
