//! Naive oracles and seeded texts, shared by the tests and the fuzz targets.
//!
//! An oracle sees a text as `&[u64]`, whatever its symbol size.

#![allow(dead_code)]

pub mod exercise;
pub mod genome;
pub mod lce;
pub mod matcher;
pub mod matches;
pub mod repeats;
pub mod set;
pub mod sort;
pub mod storage;
pub mod texts;
pub mod tree;

use sparsix::{Options, Simd, Text};

/// Symbols cut to 1, 2, 4 or 8 bytes, both as values and as a buffer.
pub struct Sample {
    pub symbols: Vec<u64>,
    pub size: usize,
    words: Vec<u64>,
}

impl Sample {
    pub fn new(symbols: &[u64], size: usize) -> Self {
        let symbols: Vec<u64> = symbols.iter().map(|symbol| symbol & u64::MAX >> (64 - 8 * size)).collect();
        let mut words = vec![0; (symbols.len() * size).div_ceil(8)];
        for (at, symbol) in symbols.iter().enumerate() {
            words[at * size / 8] |= symbol << (at * size % 8 * 8);
        }
        Self { symbols, size, words }
    }

    pub fn text(&self) -> Text<'_> {
        Text::from_bytes(&bytemuck::cast_slice(&self.words)[..self.symbols.len() * self.size], self.size)
            .unwrap()
    }
}

/// Options that differ, with `choice`, in all that must not change a result.
pub fn options(choice: usize) -> Options<'static> {
    let bit = |index: usize| choice >> index & 1 == 1;
    let simd = [Simd::Best, Simd::Avx2, Simd::Portable][choice % 3];
    Options::new().simd(simd).threads(1 + 2 * usize::from(bit(0))).force(bit(1), bit(2), bit(3))
}

pub fn common_prefix(a: &[u64], b: &[u64]) -> usize {
    a.iter().zip(b).take_while(|(x, y)| x == y).count()
}

pub fn common_suffix(a: &[u64], b: &[u64]) -> usize {
    a.iter().rev().zip(b.iter().rev()).take_while(|(x, y)| x == y).count()
}
