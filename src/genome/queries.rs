//! Queries as letters, and the way from them to the symbols of a genome's text.

use super::sequences::BASES;
use crate::error::{Error, Result, ensure};
use crate::files::{Alphabet, Batch};
use crate::text::{Dna, Strand};

/// Letters are taken this many at a time where all are plain bases, in loops that become vector code.
const BLOCK: usize = 32;

/// What a [`Searcher`](crate::Searcher) takes: a [`Batch`], or a slice, an array or a vector of strings of letters.
pub trait Queries: Sync {
    /// The number of queries.
    fn query_count(&self) -> usize;

    /// The letters of a query. `index` is below the number of queries.
    fn query(&self, index: usize) -> &[u8];
}

impl Queries for Batch {
    fn query_count(&self) -> usize {
        self.len()
    }

    fn query(&self, index: usize) -> &[u8] {
        self.letters(index).unwrap_or_default()
    }
}

impl<T: AsRef<[u8]> + Sync> Queries for [T] {
    fn query_count(&self) -> usize {
        self.len()
    }

    fn query(&self, index: usize) -> &[u8] {
        self[index].as_ref()
    }
}

impl<T: AsRef<[u8]> + Sync, const N: usize> Queries for [T; N] {
    fn query_count(&self) -> usize {
        N
    }

    fn query(&self, index: usize) -> &[u8] {
        self[index].as_ref()
    }
}

impl<T: AsRef<[u8]> + Sync> Queries for Vec<T> {
    fn query_count(&self) -> usize {
        self.len()
    }

    fn query(&self, index: usize) -> &[u8] {
        self[index].as_ref()
    }
}

impl<Q: Queries + ?Sized> Queries for &Q {
    fn query_count(&self) -> usize {
        (**self).query_count()
    }

    fn query(&self, index: usize) -> &[u8] {
        (**self).query(index)
    }
}

/// Turns letters into the symbols of one text, a byte each.
pub(super) struct Coder {
    alphabet: Alphabet,
    is_packed: bool,
    /// The symbol of each byte that is a letter of the alphabet.
    symbols: [u8; 256],
}

#[inline(always)]
fn are_bases(letters: &[u8; BLOCK]) -> bool {
    let is_base = |letter: u8| BASES.iter().fold(false, |any, &base| any | (letter | 0x20 == base));
    letters.iter().fold(true, |all, &letter| all & is_base(letter))
}

/// As in mummer, the complement of what is no IUPAC code is N.
const COMPLEMENTS: [u8; 256] = {
    let (letters, complements) = (b"acgtryswmkbdhv", b"tgcayrswkmvhdb");
    let mut table = [b'n'; 256];
    let mut at = 0;
    while at < letters.len() {
        table[letters[at] as usize] = complements[at];
        at += 1;
    }
    table
};

impl Coder {
    pub fn new(alphabet: Alphabet, is_packed: bool) -> Self {
        let code =
            |letter| BASES.iter().position(|&base| base == letter).map_or(Dna::NO_BASE, |code| code as u8);
        let letters = *alphabet.translation();
        Self { alphabet, is_packed, symbols: if is_packed { letters.map(code) } else { letters } }
    }

    /// Fails unless all bytes are letters of the alphabet.
    pub fn check(&self, letters: &[u8]) -> Result<()> {
        let translation = self.alphabet.translation();
        let are_letters = |bytes: &[u8]| bytes.iter().all(|&byte| translation[usize::from(byte)] != 0);
        let (blocks, rest) = letters.as_chunks();
        ensure(
            blocks.iter().all(|block| are_bases(block) || are_letters(block)) && are_letters(rest),
            Error::Letter,
        )
    }

    /// Writes the symbols of one strand of checked `letters` to `out`, which is as long.
    #[inline(always)]
    pub fn encode(&self, letters: &[u8], strand: Strand, out: &mut [u8]) {
        let symbol = |letter: u8| self.symbols[usize::from(letter)];
        let encode_block = |block: &[u8; BLOCK], out: &mut [u8; BLOCK]| {
            let is_plain = self.is_packed && are_bases(block);
            *out = if is_plain { block.map(Dna::code_of_base) } else { block.map(symbol) };
        };
        letters
            .as_chunks()
            .0
            .iter()
            .zip(out.as_chunks_mut().0)
            .for_each(|(block, out)| encode_block(block, out));
        // The last block may overlap the one before.
        match (letters.last_chunk(), out.last_chunk_mut()) {
            (Some(block), Some(out)) => encode_block(block, out),
            _ => letters.iter().zip(&mut *out).for_each(|(&letter, out)| *out = symbol(letter)),
        }
        match strand {
            Strand::Forward => {}
            Strand::Reverse if self.is_packed => Dna::reverse_complement(out),
            Strand::Reverse => {
                out.reverse();
                out.iter_mut().for_each(|letter| *letter = COMPLEMENTS[usize::from(*letter)]);
            }
        }
    }
}
