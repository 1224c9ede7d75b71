//! Copies parts of a corpus into one text, for the sorter.

use std::ops::Range;

use super::corpus::Corpus;
use crate::base::{LargeArray, memory};
use crate::error::Result;
use crate::simd::Isa;
use crate::text::Text;

/// What a record of the copy takes: its bounds, directory and stops in the text, and its entries here.
const RECORD_BYTES: usize = 128;

/// Cuts `starts` into *pieces*: ranges of window starts whose copies take at most `bytes`. That is enough for two
/// windows in a record.
pub(super) fn cut(corpus: &Corpus, starts: Range<usize>, bytes: usize) -> Result<Vec<Range<usize>>> {
    let (size, mut pieces) = (corpus.text().symbol_size(), Vec::new());
    let (mut first, mut room) = (starts.start, bytes);
    for mut stretch in corpus.stretches(starts.clone()) {
        while stretch.len() * size + RECORD_BYTES > room {
            let fitting = room.saturating_sub(RECORD_BYTES) / size;
            stretch.start += (fitting + 1).saturating_sub(corpus.window);
            memory::push(&mut pieces, first..stretch.start)?;
            (first, room) = (stretch.start, bytes);
        }
        room -= stretch.len() * size + RECORD_BYTES;
    }
    if first < starts.end {
        memory::push(&mut pieces, first..starts.end)?;
    }
    Ok(pieces)
}

/// The least `bytes` for [`cut`].
pub(super) fn least_bytes(corpus: &Corpus) -> usize {
    2 * corpus.window * corpus.text().symbol_size() + RECORD_BYTES
}

/// The stretches of some pieces, end to end, as plain symbols.
pub(super) struct Joined {
    words: LargeArray<u64>,
    len: usize,
    size: usize,
    /// Where each stretch lies in the corpus.
    stretches: Vec<Range<usize>>,
}

impl Joined {
    pub fn new(isa: Isa, corpus: &Corpus, pieces: &[Range<usize>]) -> Result<Self> {
        let mut stretches = Vec::new();
        for piece in pieces {
            corpus.stretches(piece.clone()).try_for_each(|stretch| memory::push(&mut stretches, stretch))?;
        }
        let (len, size) = (stretches.iter().map(Range::len).sum::<usize>(), corpus.text().symbol_size());
        let mut words = memory::large_zeros::<u64>((len * size).div_ceil(size_of::<u64>()))?;
        let mut rest: &mut [u8] = bytemuck::cast_slice_mut(&mut words);
        for stretch in &stretches {
            let out;
            (out, rest) = rest.split_at_mut(stretch.len() * size);
            corpus.symbols(stretch.clone()).copy_to(isa, out);
        }
        Ok(Self { words, len, size, stretches })
    }

    /// It has a record for each stretch.
    pub fn text(&self) -> Result<Text<'_>> {
        let records = self.stretches.iter().scan(0, |end, stretch| {
            *end += stretch.len();
            Some(*end - stretch.len()..*end)
        });
        let bytes = &bytemuck::cast_slice(&self.words)[..self.len * self.size];
        Text::from_bytes(bytes, self.size)?.with_records(records)
    }

    /// Where a `position` of this [text](Self::text) lies in the corpus.
    pub fn origin(&self, text: &Text, position: usize) -> usize {
        let (record, offset) = text.locate(position).expect("the records cover the text");
        self.stretches[record].start + offset
    }
}
