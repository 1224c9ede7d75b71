//! The files that bwa and bwa-mem2 share: `.pac` has the forward strand, `.ann` its sequences, and `.amb` its holes.

use super::files::Files;
use super::genome::Notes;
use super::strands::{BothStrands, PER_BYTE};
use crate::failure::Result;

const SEED: u64 = 11;

/// The numbers of POSIX's `lrand48`, which fill the holes.
pub fn random_numbers() -> impl FnMut() -> u64 {
    let mut state = SEED << 16 | 0x330E;
    move || {
        state = state.wrapping_mul(0x5_DEEC_E66D).wrapping_add(0xB) % (1 << 48);
        state >> 17
    }
}

pub fn write(files: &Files, notes: &Notes, strands: &BothStrands) -> Result<()> {
    let length = strands.len() / 2;
    let sequences = notes.sequences.len();

    // The last byte tells how many bases the one before it holds, which may be none.
    let mut pac = files.writer(".pac", 0);
    let (whole, partial) = strands.forward_bytes();
    pac.put(whole);
    pac.put(&[partial.unwrap_or(0), (length % PER_BYTE) as u8]);
    pac.finish()?;

    let mut ann = files.writer(".ann", 0);
    ann.put(format!("{length} {sequences} {SEED}\n").as_bytes());
    for sequence in &notes.sequences {
        let comment =
            Some(notes.comment(sequence)).filter(|comment| !comment.is_empty()).unwrap_or(b"(null)");
        [b"0 ", notes.name(sequence), b" ", comment].into_iter().for_each(|bytes| ann.put(bytes));
        let positions = &sequence.positions;
        ann.put(format!("\n{} {} {}\n", positions.start, positions.len(), sequence.holes).as_bytes());
    }
    ann.finish()?;

    let mut amb = files.writer(".amb", 0);
    amb.put(format!("{length} {sequences} {}\n", notes.holes.len()).as_bytes());
    for hole in &notes.holes {
        amb.put(
            format!("{} {} {}\n", hole.positions.start, hole.positions.len(), char::from(hole.letter))
                .as_bytes(),
        );
    }
    amb.finish()
}
