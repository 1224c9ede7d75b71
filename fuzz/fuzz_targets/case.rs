//! Turns the fuzzer's bytes into a text with long runs and copies, and the settings of a build.

use sparsix::Options;

use crate::support::texts::Rng;
use crate::support::{Sample, options};

const MOST_SYMBOLS: usize = 1500;

pub fn decode(data: &[u8]) -> Option<(Sample, usize, Options<'static>, Rng)> {
    let (&[tau, choice, seed], mut rest) = data.split_first_chunk()?;
    let mut symbols: Vec<u64> = Vec::new();
    while symbols.len() < MOST_SYMBOLS {
        rest = match *rest {
            [0xE0..=0xFF, distance, length, ref rest @ ..] if !symbols.is_empty() => {
                let from = symbols.len() - 1 - usize::from(distance) % symbols.len();
                (from..from + 2 * usize::from(length)).for_each(|at| symbols.push(symbols[at]));
                rest
            }
            [byte, ref rest @ ..] => {
                symbols.push(u64::from(byte).rotate_right(u32::from(seed & 1) * 8));
                rest
            }
            [] => break,
        };
    }
    let sample = Sample::new(&symbols, 1 << (choice >> 6));
    Some((sample, 4 + usize::from(tau), options(choice.into()), Rng(seed.into())))
}
