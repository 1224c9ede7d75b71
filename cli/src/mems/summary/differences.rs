//! Reads the differences between two genomes from the gaps of their blocks.
//!
//! The gaps are not aligned: this is a first look, and no variant caller.

use sparsix::{Alphabet, Genome, Strand};

use super::blocks::{Anchor, Block, Place};
use crate::failure::Result;

/// The usual least length of a structural variant.
pub const MIN_LARGE_INDEL: usize = 50;
/// Gaps of equal length are unrelated if more of their bases differ than this many and a tenth.
const MISMATCH_ALLOWANCE: usize = 10;

/// A gap that is longer in one genome than in the other.
pub struct Indel {
    /// Where the gap starts in the reference.
    pub place: Place,
    pub length: usize,
    pub is_insertion: bool,
}

#[derive(Default)]
pub struct Differences {
    pub substitutions: usize,
    pub small_indels: usize,
    pub large_indels: Vec<Indel>,
}

impl Differences {
    /// `query` has the letters of each of its sequences.
    pub fn of(blocks: &[Block], genome: &Genome, query: &[&[u8]]) -> Result<Self> {
        let mut differences = Self::default();
        for pair in blocks.iter().flat_map(|block| block.windows(2)) {
            differences.read_gap(pair[0], pair[1], genome, query)?;
        }
        Ok(differences)
    }

    fn read_gap(&mut self, anchor: Anchor, next: Anchor, genome: &Genome, query: &[&[u8]]) -> Result<()> {
        let in_query = &query[anchor.query.sequence][anchor.query.start + anchor.length..next.query.start];
        let (low, high) = anchor.along_reference(next);
        let place = low.reference.plus(low.length);
        let reference_gap = high.reference.start - place.start;
        match in_query.len().abs_diff(reference_gap) {
            0 => {
                let mut in_reference = vec![0; reference_gap];
                genome.read_letters(place.sequence, place.start, &mut in_reference)?;
                self.substitutions +=
                    substitutions(&in_reference, in_query, anchor.strand, genome.alphabet());
            }
            1..MIN_LARGE_INDEL => self.small_indels += 1,
            length => {
                self.large_indels.push(Indel { place, length, is_insertion: in_query.len() > reference_gap })
            }
        }
        Ok(())
    }
}

/// 0 to 3 for A, C, G and T, so that complements add up to 3.
pub fn base_of(letter: u8, alphabet: Alphabet) -> Option<u8> {
    match letter.to_ascii_lowercase() {
        b'a' => Some(0),
        b'c' => Some(1),
        b'g' => Some(2),
        b't' => Some(3),
        b'u' if alphabet == Alphabet::Nucleotides => Some(3),
        _ => None,
    }
}

/// Compares two gaps of equal length.
fn substitutions(in_reference: &[u8], in_query: &[u8], strand: Strand, alphabet: Alphabet) -> usize {
    let length = in_query.len();
    let query_base = |offset: usize| match strand {
        Strand::Forward => base_of(in_query[offset], alphabet),
        Strand::Reverse => base_of(in_query[length - 1 - offset], alphabet).map(|base| 3 - base),
    };
    let pairs =
        (0..length).filter_map(|offset| base_of(in_reference[offset], alphabet).zip(query_base(offset)));
    let count = pairs.filter(|(one, other)| one != other).count();
    if count <= MISMATCH_ALLOWANCE + length / 10 { count } else { 0 }
}
