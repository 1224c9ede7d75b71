//! Prefix keys: integers that order like the suffixes that they start, with record ends.
//!
//! The high 56 bits of a key hold symbols, the first one highest. DNA takes 2 bits a base whatever its storage, so a
//! key holds 28 bases. Other wide symbols take the bits that their values need. The low byte, the *tail*, says how many
//! of the symbols are real, and what stopped them:
//!
//! | The key | Bits after its `l` symbols | Tail |
//! |---|---|---|
//! | is full, or its suffix ends and ends sort first | zeros | `2 l` |
//! | meets a symbol that it cannot hold | the next greater code, and zeros | `2 l + 1` |
//! | meets such a symbol, and no code is greater | ones | `255 - (2 l + 1)` |
//! | ends, and ends sort last | ones | `255 - 2 l` |
//!
//! Invariant: a smaller key means a smaller suffix, and two different keys give the LCP of their suffixes.

use std::ops::RangeInclusive;

use super::{Symbols, Text, each_storage};
use crate::base::{Uint, work};
use crate::simd::{Kernels, Keyed};

/// The bits of a key that hold symbols, and the bases that fit in them.
const SYMBOL_BITS: usize = 56;
const BASES: usize = SYMBOL_BITS / 2;
const TAIL: u64 = 0xFF;
/// The stretches of the text from which the values that occur are guessed.
const SAMPLES: usize = 128;
/// A division by the bits of a symbol is a product with a fraction of this many bits. It is exact up to 64.
const FRACTION_BITS: u32 = 12;
/// The bytes of a cache line.
const LINE: usize = 64;
/// The keys whose text is fetched in one burst. A prefetch that misses the TLB holds up the instructions after it, so
/// such misses overlap only if little lies between them.
const BURST: usize = 16;
/// Suffixes that lie this close on average are read in order, and the processor fetches them by itself.
const NEAR: usize = 32;

/// Where a suffix sorts among those that it is a proper prefix of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum End {
    /// Before them, as in a dictionary.
    #[default]
    First,
    /// After them, as in STAR.
    Last,
}

/// A value that goes with a key, and knows where the key's string lies.
pub(crate) trait Located: bytemuck::Pod {
    fn position(self) -> usize;
}

impl Located for u64 {
    #[inline(always)]
    fn position(self) -> usize {
        self as usize
    }
}

/// A position, and any other word.
impl<P: Uint> Located for [P; 2] {
    #[inline(always)]
    fn position(self) -> usize {
        self[0].get()
    }
}

/// How symbols fill a prefix key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Coding {
    /// The bits that a symbol takes in a key, and the fraction that divides by them.
    bits: u8,
    reciprocal: u16,
    /// The symbols in a full key. Direct ones of 8 bytes fit only in part, so this is 0 for them.
    symbols: u8,
    codes: Codes,
}

/// Which symbols have a code.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Codes {
    /// Each stands for itself.
    Direct,
    /// These get the codes 0 to 3. They ascend, and among wide symbols they are below 255.
    Letters([u8; 4]),
    /// Each wide symbol that fits in the bits stands for itself.
    LowBits,
}

/// What follows the symbols that suffixes with one key share.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Beyond {
    /// More symbols, or the end: the key was full.
    Unknown,
    /// The end of each suffix.
    End,
    /// A symbol that the key could not hold. After a direct key, such symbols can differ only in their lowest byte.
    Uncoded,
}

impl Coding {
    fn new(bits: usize, codes: Codes) -> Self {
        let reciprocal = (1_usize << FRACTION_BITS).div_ceil(bits) as u16;
        Self { bits: bits as u8, reciprocal, symbols: (SYMBOL_BITS / bits) as u8, codes }
    }

    /// Each symbol as it is stored.
    #[inline]
    pub fn direct(text: Symbols) -> Self {
        Self::new(text.bits(), Codes::Direct)
    }

    /// Keys of `count` symbols, if that many can fit. Wide symbols may have to be small for that.
    pub fn of_length(text: Symbols, count: usize) -> Option<Self> {
        if count <= SYMBOL_BITS / text.bits() {
            return Some(Self::direct(text).cut_to(count));
        }
        (text.bits() > 8 && count <= SYMBOL_BITS / 8).then(|| Self::new(SYMBOL_BITS / count, Codes::LowBits))
    }

    /// The coding whose keys hold the most symbols of a sample. The choice changes no result.
    pub fn best(text: Symbols) -> Self {
        let direct = Self::direct(text);
        if text.bits() == 2 {
            return direct;
        }
        let samples =
            (0..text.len()).step_by(text.len() / SAMPLES + 1).map(|start| text.from(start).until(BASES));
        if let Some(letters) = Self::letters(text, samples.clone()) {
            return Self::new(2, Codes::Letters(letters));
        }
        if text.bits() <= 8 {
            return direct;
        }
        let symbols = samples.flat_map(|sample| (0..sample.len()).filter_map(move |at| sample.get(at)));
        let bits = symbols.fold(0xFF, |all, symbol| all | symbol).ilog2() as usize + 1;
        Self::of_length(text, SYMBOL_BITS / bits).filter(|coding| !coding.is_direct()).unwrap_or(direct)
    }

    /// The four most common symbols, if most `samples` have no other.
    fn letters<'s>(text: Symbols, samples: impl Iterator<Item = Symbols<'s>> + Clone) -> Option<[u8; 4]> {
        let bytes = |sample: Symbols| match sample {
            Symbols::Plain(plain) => plain.saturated(0),
            Symbols::Packed(_) => bytemuck::cast([0, 8, 16, 24].map(|at| sample.word(at))),
        };
        let mut counts = [0_u16; 256];
        for sample in samples.clone() {
            bytes(sample)[..sample.len()].iter().for_each(|&symbol| counts[usize::from(symbol)] += 1);
        }
        let mut by_count: [u8; 256] = std::array::from_fn(|symbol| symbol as u8);
        // Among wide symbols, 255 stands for all the greater ones too.
        let by_count = &mut by_count[..if text.bits() > 8 { 255 } else { 1 << text.bits() }];
        by_count.select_nth_unstable_by_key(3, |&symbol| u16::MAX - counts[usize::from(symbol)]);
        let mut letters = [0, 1, 2, 3].map(|at| by_count[at]);
        letters.sort_unstable();
        let fits =
            |&sample: &Symbols| bytes(sample)[..sample.len()].iter().all(|symbol| letters.contains(symbol));
        (3 * samples.clone().filter(fits).count() >= 2 * samples.count()).then_some(letters)
    }

    /// Whether every symbol stands for itself.
    pub fn is_direct(self) -> bool {
        self.codes == Codes::Direct
    }

    /// How many whole symbols lie in up to 64 `bits` of a key.
    #[inline(always)]
    fn symbols_in(self, bits: usize) -> usize {
        (bits * usize::from(self.reciprocal)) >> FRACTION_BITS
    }

    /// The bits of a key that `count` symbols take.
    #[inline(always)]
    fn bits_of(self, count: usize) -> usize {
        count * usize::from(self.bits)
    }

    /// The symbols in a full key.
    #[inline(always)]
    pub fn symbols(self) -> usize {
        self.symbols.into()
    }

    /// The same codes, in keys of fewer `symbols`, but at least one.
    pub fn cut_to(self, symbols: usize) -> Self {
        Self { symbols: symbols as u8, ..self }
    }

    /// The same codes, in keys of as many symbols as fit.
    #[inline(always)]
    pub fn uncut(self) -> Self {
        Self { symbols: self.symbols_in(SYMBOL_BITS) as u8, ..self }
    }

    /// Whether a key, which may be uncut, has all the symbols of a full one.
    #[inline(always)]
    pub fn is_full(self, key: u64) -> bool {
        Self::stop(key) >= 2 * self.symbols()
    }

    /// The symbols of a full key as a number. A full key has at least one.
    #[inline(always)]
    pub fn head(self, key: u64) -> u64 {
        key >> (64 - self.bits_of(self.symbols()))
    }

    /// The full key with this [`head`](Self::head).
    #[inline(always)]
    pub fn key_of_head(self, head: u64) -> u64 {
        (head << (64 - self.bits_of(self.symbols()))) | (2 * self.symbols()) as u64
    }

    /// The bits of a key that its first `count` symbols take.
    #[inline(always)]
    fn first(self, count: usize) -> u64 {
        !(u64::MAX >> self.bits_of(count))
    }

    /// The bytes of memory that a key is read from.
    #[inline(always)]
    pub fn bytes_read(self, text: Symbols) -> usize {
        let bytes = match self.codes {
            Codes::Direct => 8,
            Codes::Letters(_) => text.bytes_in(32),
            Codes::LowBits => text.bytes_in(self.symbols()),
        };
        bytes + usize::from(matches!(text, Symbols::Packed(_)))
    }

    /// The key of a suffix that fills it, from the `codes` of its first symbols.
    #[inline(always)]
    pub fn full_key(self, codes: u64) -> u64 {
        codes & self.first(self.symbols()) | (2 * self.symbols()) as u64
    }

    /// The key of a suffix that is longer than a full key, for a coding [of some length](Self::of_length). If a symbol
    /// has no code, the key says only that.
    #[inline(always)]
    pub fn key_within(self, text: Symbols, position: usize) -> u64 {
        match text {
            Symbols::Plain(plain) if text.bits() > 8 && !self.is_direct() => {
                let (codes, coded) = plain.low_bits(position, self.symbols(), self.bits.into());
                if coded < self.symbols() { 1 } else { self.full_key(codes) }
            }
            _ => self.full_key(text.key(position)),
        }
    }

    /// The direct key of a string that has the `count` symbols of `codes`, and if they do not fill it, no more. Ends
    /// sort first.
    #[inline(always)]
    pub fn direct_key(self, codes: u64, count: usize) -> u64 {
        if count > self.symbols() { codes & !TAIL | 1 } else { self.up_to(codes, count, false) }
    }

    /// Gives each item the key of the suffix at its value, after `depth` symbols. The suffix has that many.
    #[inline(always)]
    pub fn fill(
        self,
        cpu: impl Kernels,
        text: &Text,
        end: End,
        depth: usize,
        items: &mut [Keyed<impl Located>],
    ) {
        work::count(8 * items.len());
        // Each storage gets a loop of its own. Only a macro can put the attribute on each closure.
        macro_rules! fill_with {
            ($symbols:expr, $at:ident => $codes:expr) => {
                self.fill_with(
                    text,
                    $symbols,
                    end,
                    depth,
                    items,
                    #[inline(always)]
                    |$at| $codes,
                )
            };
        }
        match (text.symbols(), self.codes) {
            (all @ Symbols::Plain(plain), Codes::Letters(letters)) if all.bits() == 8 => {
                fill_with!(all.as_bytes(), at => plain.base_codes(cpu, at, letters));
            }
            (all @ Symbols::Plain(plain), Codes::Letters(letters)) => {
                fill_with!(all, at => cpu.base_codes(&plain.saturated(at), letters));
            }
            (all @ Symbols::Packed(packed), Codes::Letters(letters)) => {
                fill_with!(all, at => cpu.base_codes(&packed.nibbles(at), letters));
            }
            (all @ Symbols::Plain(plain), Codes::LowBits) => {
                fill_with!(all, at => plain.low_bits(at, self.symbols(), self.bits.into()));
            }
            (all, _) => each_storage!(all, all => fill_with!(all, at => (all.key(at), BASES))),
        }
    }

    /// `all` has the symbols of `text`, in a form whose storage the compiler knows. `codes` gives the codes from a
    /// position on, and how many symbols there have a code before one does not. It ignores where the suffix ends.
    #[inline(always)]
    fn fill_with(
        self,
        text: &Text,
        all: Symbols,
        end: End,
        depth: usize,
        items: &mut [Keyed<impl Located>],
        codes: impl Fn(usize) -> (u64, usize),
    ) {
        let full = self.symbols();
        let wanted = self.symbols().max(1);
        let len = all.len();
        let records = text.records.as_deref();
        let reach = self.bytes_read(all) - 1;
        // The record is that of the symbol before, as another may start right at the depth.
        let before = usize::from(depth > 0);
        // Before this position, nothing ends within a key.
        let clear = if records.is_none() && full > 0 { len.saturating_sub(full) } else { 0 };
        let (Some(first), Some(last)) = (items.first(), items.last()) else { return };
        let burst = if last.value.position().wrapping_sub(first.value.position()) <= NEAR * items.len() {
            items.len()
        } else {
            BURST
        };
        let mut rest = items;
        while let Some(items) = rest.split_off_mut(..burst.min(rest.len())).filter(|items| !items.is_empty())
        {
            for ahead in &rest[..burst.min(rest.len())] {
                let ahead = ahead.value.position() + depth;
                all.prefetch_ahead(ahead, 0);
                all.prefetch_ahead(ahead, reach);
                if all.bits() > 16 {
                    all.prefetch_lines(ahead, 1..reach.div_ceil(LINE));
                }
                records.inspect(|records| records.prefetch(ahead));
            }
            for item in items {
                let position = item.value.position() + depth;
                let (codes, coded) = codes(position);
                item.key = if position < clear && coded >= full {
                    self.full_key(codes)
                } else {
                    let room = records
                        .map_or(len - position, |all| all.cut(position - before, wanted + before) - before);
                    if coded.min(full) < room.min(wanted) {
                        self.before_uncoded(all, position, codes, coded.min(full))
                    } else {
                        self.up_to(codes, room.min(full), end == End::Last && room < wanted)
                    }
                };
            }
        }
    }

    /// The key of `count` symbols that nothing follows, or something `greater` than all symbols.
    #[inline(always)]
    fn up_to(self, codes: u64, count: usize, greater: bool) -> u64 {
        let real = self.first(count);
        let tail = 2 * count as u64;
        codes & real | if greater { !real ^ tail } else { tail }
    }

    /// The key of the `count` symbols at `position` and the one after them, which has no code.
    #[inline(never)]
    fn before_uncoded(self, text: Symbols, position: usize, codes: u64, count: usize) -> u64 {
        let greater = match self.codes {
            Codes::Direct => return self.direct_key(codes, 1),
            Codes::Letters(letters) => {
                let symbol = text.get(position + count);
                letters.iter().position(|&letter| Some(letter.into()) > symbol)
            }
            Codes::LowBits => None,
        };
        match greater {
            Some(code) => self.up_to(codes, count, false) | (code as u64) << (62 - 2 * count) | 1,
            None => self.up_to(codes, count, true) ^ 1,
        }
    }

    /// The tail without the side on which the key sorts.
    #[inline(always)]
    fn stop(key: u64) -> usize {
        (key as u8).min(!(key as u8)).into()
    }

    /// How many symbols the suffixes with two different keys share.
    #[inline(always)]
    pub fn shared(self, a: u64, b: u64) -> usize {
        self.symbols_in((a ^ b).leading_zeros() as usize).min(Self::stop(a).min(Self::stop(b)) / 2)
    }

    /// How many symbols the suffixes with this key share, and what follows.
    #[inline(always)]
    pub fn tie(self, key: u64) -> (usize, Beyond) {
        let count = Self::stop(key) / 2;
        match Self::stop(key) % 2 {
            1 => (count, Beyond::Uncoded),
            _ if count < self.symbols().max(1) => (count, Beyond::End),
            _ => (count, Beyond::Unknown),
        }
    }

    /// A [`stored_range`](Self::stored_range) for the text with wide symbols saturated to bytes, if that keeps the
    /// order.
    pub(super) fn screened_range(
        self,
        text: Symbols,
        keys: &RangeInclusive<u64>,
    ) -> Option<RangeInclusive<u64>> {
        match self.codes {
            _ if text.bits() <= 8 => Some(self.stored_range(text, keys)),
            Codes::Letters(_) => Some(self.stored_range(text.as_bytes(), keys)),
            Codes::Direct | Codes::LowBits => None,
        }
    }

    /// A range that holds [`Symbols::key`] of each suffix whose key lies in `keys`, unless the suffix is shorter
    /// than a full key. Those are cheaper to read.
    pub fn stored_range(self, text: Symbols, keys: &RangeInclusive<u64>) -> RangeInclusive<u64> {
        if self.is_direct() {
            let real = if self.symbols == 0 { !TAIL } else { self.first(self.symbols()) };
            return keys.start() & real..=keys.end() | !real;
        }
        let stored = |codes: u64| {
            let symbol = |at: usize| {
                let code = codes << self.bits_of(at) >> (64 - self.bits);
                if let Codes::Letters(letters) = self.codes { letters[code as usize].into() } else { code }
            };
            (0..text.per_key()).fold(0_u64, |key, at| key.unbounded_shl(text.bits() as u32) | symbol(at))
        };
        // The neighbouring strings of letters lie strictly outside the range, whatever the tails say.
        keys.start().checked_sub(TAIL + 1).map_or(0, stored)
            ..=keys.end().checked_add(TAIL + 1).map_or(u64::MAX, stored)
    }
}
