//! A query in the storage of the text that it is compared with, so that a comparison takes whole words of both.
//!
//! A packed text cannot hold every symbol of a query. Those that it cannot hold match nothing, and split the query into
//! *pieces*.

use std::ops::Range;

use super::packed::{BitOrder, Packed};
use super::{Plain, Symbols};
use crate::base::{Job, memory};
use crate::error::Result;
use crate::simd::dispatch;

/// The symbols that are packed at a time.
const PORTION: usize = 512;
/// The symbols that one step of the packing takes. They fill whole bytes.
const GROUP: usize = 32;
/// The zero bytes on each side of packed symbols, so that a whole word can be read next to any of them.
const MARGIN: usize = 16;

/// The symbols of a query, and the ascending ranges in which its matches can lie.
#[derive(Clone, Copy)]
pub(crate) struct Query<'q> {
    pub symbols: Symbols<'q>,
    pub pieces: &'q [Range<usize>],
}

/// The buffers of a query, which serve one query after another.
#[derive(Default)]
pub(crate) struct Transcript {
    bytes: Vec<u8>,
    pieces: Vec<Range<usize>>,
}

impl Transcript {
    /// `query` as it is, if `text` is stored alike, and otherwise a copy. Both have symbols of one size.
    pub fn of<'q>(
        &'q mut self,
        job: Job,
        text: Symbols,
        query: Symbols<'q>,
        least: usize,
    ) -> Result<Query<'q>> {
        let is_alike = match (text, query) {
            (Symbols::Packed(text), Symbols::Packed(query)) => text.is_laid_out_like(query),
            (text, query) => text.bits() == query.bits(),
        };
        if is_alike {
            self.pieces.clear();
            self.end_piece(0..query.len(), least)?;
            return Ok(Query { symbols: query, pieces: &self.pieces });
        }
        self.write(job, text, query.len(), least, |start, out| {
            query.from(start).until(out.len()).copy_to(job.isa, out);
        })
    }

    /// A query of `len` symbols in the storage of `text`, whose symbols fit in a byte. `fill` writes the symbols from a
    /// position on. Pieces of fewer than `least` symbols are left out.
    pub fn write(
        &mut self,
        job: Job,
        text: Symbols,
        len: usize,
        least: usize,
        fill: impl Fn(usize, &mut [u8]),
    ) -> Result<Query<'_>> {
        self.bytes.clear();
        self.pieces.clear();
        memory::reserve(&mut self.bytes, text.bytes_in(len.next_multiple_of(GROUP)) + 2 * MARGIN)?;
        self.bytes.extend([0; MARGIN]);
        let mut piece_start = 0;
        let mut portion = [0; PORTION];
        for start in (0..len).step_by(PORTION) {
            let count = PORTION.min(len - start);
            let symbols = &mut portion[..count.next_multiple_of(GROUP)];
            dispatch!(job.isa, _cpu => fill(start, &mut symbols[..count]));
            symbols[count..].fill(0);
            job.poll(start + PORTION - 1)?;
            let Symbols::Packed(packed) = text else {
                self.bytes.extend_from_slice(symbols);
                continue;
            };
            let all_bits = dispatch!(job.isa, _cpu => self.pack(packed, symbols));
            if all_bits >> text.bits() > 0 {
                for (at, _) in (start..).zip(&*symbols).filter(|&(_, symbol)| symbol >> text.bits() > 0) {
                    self.end_piece(piece_start..at, least)?;
                    piece_start = at + 1;
                }
            }
        }
        self.bytes.extend([0; MARGIN]);
        self.end_piece(piece_start..len, least)?;
        let symbols = match text {
            Symbols::Packed(Packed { shift, order, .. }) => Symbols::Packed(Packed {
                bytes: &self.bytes,
                first: (8 * MARGIN) >> shift,
                len,
                shift,
                order,
            }),
            Symbols::Plain(_) => Symbols::Plain(Plain { bytes: &self.bytes[MARGIN..][..len], shift: 0 }),
        };
        Ok(Query { symbols, pieces: &self.pieces })
    }

    fn end_piece(&mut self, piece: Range<usize>, least: usize) -> Result<()> {
        if piece.len() >= least { memory::push(&mut self.pieces, piece) } else { Ok(()) }
    }

    /// Appends the low bits of `symbols`, laid out `like` a text. Returns the bits that any symbol has set.
    #[inline(always)]
    fn pack(&mut self, like: Packed, symbols: &[u8]) -> u8 {
        let groups = symbols.as_chunks::<GROUP>().0;
        for group in groups {
            // Each product adds shifted copies of the symbols, which meet in its highest byte and nowhere else.
            if like.shift == 1 {
                let factor = if like.order == BitOrder::LowFirst { 0x0104_1040 } else { 0x4010_0401 };
                let fours = bytemuck::cast::<_, [u32; GROUP / 4]>(*group);
                self.bytes.extend(fours.map(|four| ((four & 0x0303_0303).wrapping_mul(factor) >> 24) as u8));
            } else {
                let factor = if like.order == BitOrder::LowFirst { 0x0110 } else { 0x1001 };
                let twos = bytemuck::cast::<_, [u16; GROUP / 2]>(*group);
                self.bytes.extend(twos.map(|two| ((two & 0x0F0F).wrapping_mul(factor) >> 8) as u8));
            }
        }
        let lanes =
            groups.iter().fold([0; GROUP], |all, group| std::array::from_fn(|at| all[at] | group[at]));
        lanes.iter().fold(0, |all, lane| all | lane)
    }
}
