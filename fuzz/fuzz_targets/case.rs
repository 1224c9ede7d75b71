//! Turns the fuzzer's bytes into a text with long runs and copies, and the settings of a build.

#![allow(dead_code, reason = "each target uses one of the decoders")]

use sparsix::Options;

use crate::support::storage::Model;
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

/// The same, in any storage and mostly with records. Three more bytes come first: the bits of a symbol and the
/// number of cuts, the bit order and the offset, and a separator. Two bytes follow for each cut: the length of a
/// record, and of the gap after it.
pub fn decode_model(data: &[u8]) -> Option<(Model, usize, Options<'static>, Rng)> {
    let (&[form, placement, separator], rest) = data.split_first_chunk()?;
    let bits = [2, 2, 2, 4, 4, 8, 16, 64][usize::from(form % 8)];
    let (cuts, rest) = rest.split_at_checked(2 * usize::from(form / 8 % 16))?;
    let (sample, tau, options, rng) = decode(rest)?;
    let symbols = &sample.symbols;

    let mut records = Vec::new();
    let mut start = 0;
    if form >= 0x80 {
        let is_separator = |symbol: &u64| (symbol ^ u64::from(separator)) << (64 - bits) == 0;
        for stretch in symbols.split(is_separator) {
            records.push(start..start + stretch.len());
            start += stretch.len() + 1;
        }
    } else {
        for &[length, gap] in cuts.as_chunks().0 {
            let end = symbols.len().min(start + usize::from(length));
            records.push(start..end);
            start = symbols.len().min(end + usize::from(gap / 2) * usize::from(gap % 2));
        }
        records.push(start..symbols.len());
    }
    let model = Model::new(&mut Rng(placement.into()), symbols, bits, Some(records));
    Some((model, tau, options, rng))
}
