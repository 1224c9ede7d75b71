//! Symbols of 2 or 4 bits each, in either order within a byte, from any offset.
//!
//! Reads stay within the bytes that hold the whole text. Bits of those bytes that belong to no symbol of a view
//! never reach a result.

use bytemuck::pod_read_unaligned;

use super::plain::padded_word;
use crate::simd::{Kernels, enter};

/// Where the first symbol of each byte of a packed text lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BitOrder {
    /// In the lowest bits, as in minimap2, bowtie2, sdsl, SeqAn3 and BioSequences.jl.
    LowFirst,
    /// In the highest bits, as in bwa's `.pac`, UCSC's `.2bit` and BAM.
    HighFirst,
}

/// The bytes that a long comparison takes in one step.
const VECTOR: usize = 32;
pub(super) const EACH_BYTE: u64 = u64::MAX / 0xFF;

#[derive(Clone, Copy)]
pub(crate) struct Packed<'a> {
    /// The whole text, of which this may be a part.
    pub(super) bytes: &'a [u8],
    /// How many symbols of `bytes` come before the view.
    pub(super) first: usize,
    pub(super) len: usize,
    /// The logarithm of the bits in a symbol: 1 or 2.
    pub(super) shift: u8,
    pub(super) order: BitOrder,
}

impl Packed<'_> {
    /// The symbols in 64 bits.
    #[inline(always)]
    pub(super) fn per_key(self) -> usize {
        64 >> self.shift
    }

    #[inline(always)]
    pub(super) fn is_laid_out_like(self, other: Packed) -> bool {
        self.shift == other.shift && self.order == other.order
    }

    #[inline(always)]
    pub(super) fn from(self, position: usize) -> Self {
        let position = position.min(self.len);
        Self { first: self.first + position, len: self.len - position, ..self }
    }

    #[inline(always)]
    pub(super) fn until(self, position: usize) -> Self {
        Self { len: position.min(self.len), ..self }
    }

    /// The byte that holds the symbol at `position`, and how many of its bits come before that symbol.
    #[inline(always)]
    pub(super) fn address(self, position: usize) -> (usize, u32) {
        let bit = self.first.wrapping_add(position) << self.shift;
        (bit / 8, bit as u32 % 8)
    }

    /// The symbol at a position below the length.
    #[inline(always)]
    pub(super) fn symbol(self, position: usize) -> u8 {
        let (byte, skip) = self.address(position);
        let bits = 1 << self.shift;
        let lower = if self.order == BitOrder::LowFirst { skip } else { 8 - bits - skip };
        self.bytes[byte] >> lower & !(0xFF << bits)
    }

    /// The 64 bits from `position` on, in the stored order. Past the view's end they hold anything.
    #[inline(always)]
    fn stored(self, position: usize) -> u64 {
        let (byte, skip) = self.address(position);
        let (word, next) = match self.bytes.get(byte..byte + 9) {
            Some(nine) => (pod_read_unaligned(&nine[..8]), u64::from(nine[8])),
            None => (padded_word(self.bytes, byte), 0),
        };
        match self.order {
            BitOrder::LowFirst => word >> skip | next << 56 << (8 - skip),
            BitOrder::HighFirst => word.swap_bytes() << skip | next >> (8 - skip),
        }
    }

    /// Reverses the order of the symbols in a word.
    #[inline(always)]
    fn reversed(self, word: u64) -> u64 {
        let swap = |word: u64, by: u32, low: u64| (word & low) << by | word >> by & low;
        let word = swap(word.swap_bytes(), 4, 0x0F * EACH_BYTE);
        if self.shift == 1 { swap(word, 2, 0x33 * EACH_BYTE) } else { word }
    }

    /// How many of the 64 bits from `position` on lie within the view, unless all do.
    #[inline(always)]
    fn bits_before_end(self, position: usize) -> Option<usize> {
        let rest = self.len.saturating_sub(position);
        (rest < self.per_key()).then_some(rest << self.shift)
    }

    /// The 64 bits from `position` on, the first symbol highest, with zeros past the end.
    #[inline(always)]
    pub(super) fn key(self, position: usize) -> u64 {
        let stored = self.stored(position);
        let key = if self.order == BitOrder::HighFirst { stored } else { self.reversed(stored) };
        self.bits_before_end(position).map_or(key, |bits| key & !(u64::MAX >> bits))
    }

    /// The eight symbols from `position` on, a byte each, the first one lowest, with zeros past the end.
    #[inline(always)]
    pub(super) fn word(self, position: usize) -> u64 {
        let stored = self.stored(position);
        let word = match self.order {
            BitOrder::LowFirst => self.spread(stored),
            BitOrder::HighFirst => self.spread(stored >> (64 - (8 << self.shift))).swap_bytes(),
        };
        match self.len.saturating_sub(position) {
            rest @ ..8 => word & !(u64::MAX << (8 * rest)),
            _ => word,
        }
    }

    /// For symbols of 4 bits, the 32 from `position` on, a byte each. Past the view's end they hold anything. This
    /// becomes vector code.
    #[inline(always)]
    pub(super) fn nibbles(self, position: usize) -> [u8; 32] {
        #[cold]
        fn by_words(text: &Packed, position: usize) -> [u8; 32] {
            bytemuck::cast([0, 8, 16, 24].map(|at| text.word(position + at)))
        }
        let (byte, skip) = self.address(position);
        let Some(bytes) = self.bytes.get(byte..byte + 17) else { return by_words(&self, position) };
        // Every second symbol lies in the same half of its byte.
        let even_shift = (if self.order == BitOrder::LowFirst { skip } else { !skip }) & 4;
        let even: [u8; 16] = pod_read_unaligned(&bytes[..16]);
        let odd: [u8; 16] = pod_read_unaligned(&bytes[usize::from(skip > 0)..][..16]);
        let pairs: [u16; 16] = std::array::from_fn(|at| {
            (u16::from(even[at]) >> even_shift | u16::from(odd[at]) << (4 + even_shift) & 0xFF00) & 0x0F0F
        });
        bytemuck::cast(pairs)
    }

    /// Gives each of the lowest eight symbols of `word` a byte.
    #[inline(always)]
    fn spread(self, word: u64) -> u64 {
        let step = |word: u64, by: u32, keep: u64| (word | word << by) & keep;
        if self.shift == 1 {
            let word = step(word & 0xFFFF, 24, 0x0000_00FF_0000_00FF);
            step(step(word, 12, 0x000F_000F_000F_000F), 6, 0x03 * EACH_BYTE)
        } else {
            let word = step(word & 0xFFFF_FFFF, 16, 0x0000_FFFF_0000_FFFF);
            step(step(word, 8, 0x00FF_00FF_00FF_00FF), 4, 0x0F * EACH_BYTE)
        }
    }

    /// Writes the symbols to `out`, which has a byte for each. Its main loops become vector code.
    #[inline(always)]
    pub(super) fn unpack(self, out: &mut [u8]) {
        #[inline(always)]
        fn expand<const N: usize>(bytes: &[u8], out: &mut [u8], symbols: impl Fn(u8) -> [u8; N]) {
            out.as_chunks_mut().0.iter_mut().zip(bytes).for_each(|(out, &byte)| *out = symbols(byte));
        }
        let per_byte = 8 >> self.shift;
        let start = (self.first.wrapping_neg() % per_byte).min(self.len);
        let end = self.len - (self.len - start) % per_byte;
        for at in (0..start).chain(end..self.len) {
            out[at] = self.symbol(at);
        }
        let bytes = &self.bytes[self.address(start).0..];
        let out = &mut out[start..end];
        let low_first = |byte: u8| {
            let halves = (u32::from(byte) | u32::from(byte) << 12) & 0x000F_000F;
            (halves | halves << 6) & 0x0303_0303
        };
        let nibbles = |byte: u8| (u16::from(byte) | u16::from(byte) << 4) & 0x0F0F;
        match (self.shift, self.order) {
            (1, BitOrder::LowFirst) => expand(bytes, out, |byte| low_first(byte).to_le_bytes()),
            (1, BitOrder::HighFirst) => expand(bytes, out, |byte| low_first(byte).to_be_bytes()),
            (_, BitOrder::LowFirst) => expand(bytes, out, |byte| nibbles(byte).to_le_bytes()),
            (_, BitOrder::HighFirst) => expand(bytes, out, |byte| nibbles(byte).to_be_bytes()),
        }
    }

    /// How many symbols agree at the start, and at the end, of two stored words with this `difference`.
    #[inline(always)]
    fn agreeing(self, difference: u64) -> (usize, usize) {
        let low = difference.trailing_zeros() as usize >> self.shift;
        let high = difference.leading_zeros() as usize >> self.shift;
        if self.order == BitOrder::LowFirst { (low, high) } else { (high, low) }
    }

    /// For two views of 2 bits that are laid out alike, what agrees within 64 bits before `position` and `at`, and
    /// within 64 bits from there on. This view must hold all those bits, and the other's buffer those before.
    #[inline(always)]
    pub(super) fn agreement_nearby(self, position: usize, other: Packed, at: usize) -> Option<[usize; 2]> {
        let (own, other) = (Packed { shift: 1, ..self }, Packed { shift: 1, order: self.order, ..other });
        let word = own.per_key();
        if (position < word) | (position + word > own.len) | (other.first + at < word) {
            return None;
        }
        let before = own.stored(position - word) ^ other.stored(at.wrapping_sub(word));
        Some([own.agreeing(before).1, own.agreeing(own.stored(position) ^ other.stored(at)).0])
    }

    /// The LCE of `i` and `j`, if both suffixes fill 64 bits and differ within them.
    #[inline(always)]
    pub(super) fn lce_in_key(self, i: usize, j: usize) -> Option<usize> {
        if i.max(j) >= self.len.saturating_sub(self.per_key()) {
            return None;
        }
        let difference = self.stored(i) ^ self.stored(j);
        (difference != 0).then(|| self.agreeing(difference).0)
    }

    /// The LCE of `i` and `j`, at most `limit`, which both suffixes reach.
    #[inline(always)]
    pub(super) fn lce(&self, cpu: impl Kernels, i: usize, j: usize, limit: usize) -> usize {
        let text = self;
        enter!(cpu, text, (i, j), limit => {
            let part = |start: usize| Packed { first: text.first + start, len: limit, ..*text };
            part(i).common_prefix_here(part(j))
        })
    }

    /// For two views that are laid out alike. Like `lce` it is a call, which keeps the loops over plain texts small.
    #[inline(always)]
    pub(super) fn common_prefix(&self, cpu: impl Kernels, other: &Packed) -> usize {
        let own = self;
        enter!(cpu, own, other, () => own.common_prefix_here(Packed { shift: own.shift, order: own.order, ..*other }))
    }

    #[inline(always)]
    fn common_prefix_here(self, other: Packed) -> usize {
        let len = self.len.min(other.len);
        let mut at = 0;
        while at < len {
            let difference = self.stored(at) ^ other.stored(at);
            if difference != 0 {
                return len.min(at + self.agreeing(difference).0);
            }
            at = if at == 0 { self.past_equal_vectors(other, len) } else { at + self.per_key() };
        }
        len
    }

    /// For views whose first 64 bits agree, a greater length that they share, or one of at least `len`.
    #[inline(always)]
    fn past_equal_vectors(self, other: Packed, len: usize) -> usize {
        // Starting a little earlier puts this side on a byte boundary, so that only the other needs shifts.
        let mut at = self.per_key() - self.first % (8 >> self.shift);
        let (mut own, _) = self.address(at);
        let (mut theirs, skip) = other.address(at);
        // Each byte of the other side has its high bits from one stored byte, and its low bits from a neighbour.
        let (high_byte, up) = if self.order == BitOrder::LowFirst { (1, 8 - skip) } else { (0, skip) };
        let high_bits = (0xFF << up & 0xFF) * EACH_BYTE;
        let lanes = |bytes: &[u8]| pod_read_unaligned::<[u64; VECTOR / 8]>(&bytes[..VECTOR]);
        while at < len
            && let Some(a) = self.bytes.get(own..own + VECTOR)
            && let Some(b) = other.bytes.get(theirs..theirs + VECTOR + 1)
        {
            let (a, high, low) = (lanes(a), lanes(&b[high_byte..]), lanes(&b[1 - high_byte..]));
            let differences: [u64; VECTOR / 8] = std::array::from_fn(|lane| {
                a[lane] ^ (high[lane] << up & high_bits | low[lane] >> (8 - up) & !high_bits)
            });
            if differences.iter().fold(0, |any, bits| any | bits) != 0 {
                let equal = differences.map(|bits| usize::from(bits == 0));
                return at + equal[0] * (1 + equal[1] * (1 + equal[2])) * self.per_key();
            }
            (own, theirs, at) = (own + VECTOR, theirs + VECTOR, at + ((8 * VECTOR) >> self.shift));
        }
        at
    }

    /// For two views that are laid out alike.
    #[inline(never)]
    pub(super) fn common_suffix(self, other: Packed) -> usize {
        let len = self.len.min(other.len);
        let (a, b) = (self.from(self.len - len), other.from(other.len - len));
        let mut end = len;
        while let Some(start) = end.checked_sub(self.per_key()) {
            let difference = a.stored(start) ^ b.stored(start);
            if difference != 0 {
                return len - end + self.agreeing(difference).1;
            }
            end = start;
        }
        let difference = a.until(end).key(0) ^ b.until(end).key(0);
        let zeros = difference.trailing_zeros() as usize >> self.shift;
        len - end + (zeros - (self.per_key() - end))
    }
}
