//! The Rust API against naive oracles.

#[path = "../support/mod.rs"]
mod support;

mod bounds;
mod bwa;
mod bwt;
mod cancellation;
mod dna;
mod errors;
mod genome;
mod lce;
mod matcher;
mod matches;
mod packed;
mod partition;
mod records;
mod repeats;
mod search;
mod searcher;
mod sort;
mod store;
mod store_matcher;
mod tree;

use support::Sample;
use support::texts::{Rng, hostile, mixed};

/// A seeded text of up to `most(tau)` symbols, with one of `taus`.
fn generated(seed: usize, taus: &[usize], most: impl Fn(usize) -> usize) -> (Rng, Sample, usize) {
    let mut rng = Rng(seed as u64);
    let tau = rng.pick(taus);
    let len = rng.below(most(tau));
    let sample = Sample::new(&mixed(&mut rng, len, tau), rng.pick(&[1, 1, 2, 4, 8]));
    (rng, sample, tau)
}

/// The hostile texts, and every text of up to five symbols over 0 and the largest value.
fn special(len: usize, tau: usize) -> impl Iterator<Item = Sample> {
    let tiny = (1_usize..64).flat_map(|bits| {
        let symbols: Vec<u64> = (0..bits.ilog2()).map(|at| u64::MAX * (bits as u64 >> at & 1)).collect();
        [1, 2, 4, 8].map(|size| Sample::new(&symbols, size))
    });
    hostile(len, tau).into_iter().map(|(_, symbols, size)| Sample::new(&symbols, size)).chain(tiny)
}
