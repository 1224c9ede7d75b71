//! The baseline of `sparsix bwa-index`: libsais on both strands of the genome in bwa's `PREFIX.pac`.
//!
//! `libsais-strands PREFIX` only sorts. `libsais-strands PREFIX check` then compares every symbol of `PREFIX.bwt`, and
//! every sample of `PREFIX.sa`, with the suffix array.

use std::{error::Error, fs};

use libsais_sys::libsais::libsais;

const HEADER_BYTES: usize = 40;
const STEP: usize = 32;

fn both_strands(pac: &[u8]) -> Vec<u8> {
    let length = 4 * (pac.len() - 2) + usize::from(pac[pac.len() - 1]);
    let mut text = Vec::with_capacity(2 * length);
    text.extend(pac.iter().flat_map(|byte| [6, 4, 2, 0].map(|shift| byte >> shift & 3)).take(length));
    text.extend_from_within(..);
    text[length..].reverse();
    text[length..].iter_mut().for_each(|base| *base ^= 3);
    text
}

fn agrees(text: &[u8], suffixes: &[i32], bwt: &[u8], sa: &[u8]) -> bool {
    let rows = || std::iter::once(text.len()).chain(suffixes.iter().map(|&suffix| suffix as usize));
    // A block has 32 bytes of counts, and 128 symbols in words of 4 bytes.
    let symbol =
        |at: usize| bwt[HEADER_BYTES + at / 128 * 64 + 32 + ((at % 128 / 4) ^ 3)] >> (6 - at % 4 * 2) & 3;
    let mut words = sa.as_chunks().0.iter().map(|&word| usize::from_le_bytes(word));
    words.next() == rows().position(|suffix| suffix == 0)
        && words.skip(5).eq(rows().step_by(STEP))
        && rows().filter(|&suffix| suffix > 0).enumerate().all(|(at, suffix)| symbol(at) == text[suffix - 1])
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let prefix = arguments.next().ok_or("usage: libsais-strands PREFIX [check]")?;
    let read = |suffix: &str| fs::read(format!("{prefix}.{suffix}"));
    let text = both_strands(&read("pac")?);
    let mut suffixes = vec![0; text.len()];
    let length = i32::try_from(text.len())?;
    // SAFETY: both buffers have `length` entries.
    if unsafe { libsais(text.as_ptr(), suffixes.as_mut_ptr(), length, 0, std::ptr::null_mut()) } != 0 {
        Err("libsais failed")?;
    }
    if arguments.next().is_some() && !agrees(&text, &suffixes, &read("bwt")?, &read("sa")?) {
        Err("the index differs from the suffix array of libsais")?;
    }
    Ok(())
}
