//! The names and letters of a genome's sequences.
//!
//! The sequences lie end to end in one text. Its records are the *ranges* in which a match can lie: the runs of bases
//! in a packed text, and the whole sequences in a text of bytes.
//!
//! Invariant: both tables of starts ascend from 0 to the length of what they divide, and each range lies within one
//! sequence. [`Sequences::new`] checks that, so it holds for a damaged index too.

use std::ops::Range;

use crate::base::memory;
use crate::error::{Error, Result, ensure};
use crate::files::Alphabet;
use crate::sys::Array;
use crate::text::Text;

/// The letters that the codes of a packed text stand for.
pub(super) const BASES: [u8; 4] = *b"acgt";
/// What a packed text gives for a letter that it does not hold.
const NO_BASE: u8 = b'n';

/// A set of alphabets, with the bits that a saved index has for them.
#[derive(Clone, Copy)]
pub(super) struct Alphabets(pub u64);

impl Alphabets {
    const IN_ORDER_OF_BITS: [Alphabet; 3] = [Alphabet::Nucleotides, Alphabet::Acgt, Alphabet::Letters];

    pub fn all_that(belongs: impl Fn(Alphabet) -> bool) -> Self {
        let members =
            Self::IN_ORDER_OF_BITS.into_iter().enumerate().filter(|&(_, alphabet)| belongs(alphabet));
        Self(members.map(|(bit, _)| 1 << bit).sum())
    }

    pub fn members(self) -> impl Iterator<Item = Alphabet> {
        let all = Self::IN_ORDER_OF_BITS.into_iter().enumerate();
        all.filter(move |(bit, _)| self.0 >> bit & 1 == 1).map(|(_, alphabet)| alphabet)
    }
}

/// The names of the sequences, and where their letters lie.
pub(super) struct Catalog {
    /// All names, end to end.
    pub names: Array<'static, u8>,
    /// Where each name starts, and last where all end.
    pub name_starts: Array<'static, usize>,
    /// The same for the letters.
    pub starts: Array<'static, usize>,
}

pub(super) struct Sequences {
    pub catalog: Catalog,
    /// Codes of 2 bits, or else letters in lower case.
    pub text: Text<'static>,
    /// The alphabets in which the source of the sequences gives this same text.
    pub alphabets: Alphabets,
    /// For each range, the sequence that holds it.
    owners: Vec<usize>,
}

fn ascends_to(starts: &[usize], end: usize) -> bool {
    starts.first() == Some(&0) && starts.is_sorted() && starts.last() == Some(&end)
}

impl Sequences {
    /// The catalog's two tables of starts have one length. Time: O(sequences + ranges).
    pub fn new(catalog: Catalog, text: Text<'static>, alphabets: Alphabets) -> Result<Self> {
        let Catalog { names, name_starts, starts } = &catalog;
        ensure(ascends_to(starts, text.len()) && ascends_to(name_starts, names.len()), Error::Damaged)?;
        let mut owners = memory::with_capacity(text.record_count())?;
        let mut owner = 0;
        for record in 0..text.record_count() {
            let range = text.record(record)?;
            owner += starts[owner + 1..].iter().position(|&end| range.end <= end).ok_or(Error::Damaged)?;
            ensure(starts[owner] <= range.start, Error::Damaged)?;
            owners.push(owner);
        }
        Ok(Self { catalog, text, alphabets, owners })
    }

    pub fn count(&self) -> usize {
        self.catalog.starts.len() - 1
    }

    pub fn is_packed(&self) -> bool {
        self.text.packing().is_some()
    }

    pub fn name(&self, sequence: usize) -> Result<&[u8]> {
        ensure(sequence < self.count(), Error::Range)?;
        let Catalog { names, name_starts, .. } = &self.catalog;
        Ok(&names[name_starts[sequence]..name_starts[sequence + 1]])
    }

    pub fn positions(&self, sequence: usize) -> Result<Range<usize>> {
        ensure(sequence < self.count(), Error::Range)?;
        Ok(self.catalog.starts[sequence]..self.catalog.starts[sequence + 1])
    }

    /// The sequence that holds a match at `position` of the text, and the match's start in it. Only a damaged matcher
    /// gives a match that lies in no range. Time: O(1) if the ranges are evenly spread, and O(log ranges) at worst.
    #[inline]
    pub fn locate(&self, position: usize, length: usize) -> Option<(usize, usize)> {
        let (record, _) = self.text.locate(position).ok()?;
        let sequence = self.owners[record];
        let starts = &self.catalog.starts;
        (length <= starts[sequence + 1] - position).then(|| (sequence, position - starts[sequence]))
    }

    pub fn read_letters(&self, sequence: usize, start: usize, out: &mut [u8]) -> Result<()> {
        let positions = self.positions(sequence)?;
        ensure(start <= positions.len() && out.len() <= positions.len() - start, Error::Position)?;
        let first = positions.start + start;
        self.text.read(first, out)?;
        if !self.is_packed() {
            return Ok(());
        }
        let mut done = 0;
        while done < out.len() {
            let bases = self.text.cut(first + done, out.len() - done);
            if bases == 0 {
                out[done] = NO_BASE;
                done += 1;
            } else {
                out[done..][..bases].iter_mut().for_each(|code| *code = BASES[usize::from(*code & 3)]);
                done += bases;
            }
        }
        Ok(())
    }
}
