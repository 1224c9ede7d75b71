//! The tree's build, its interface and its searches against their oracles.

#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

mod case;

use sparsix::Sst;
use support::{Sample, matches, tree};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((sample, choice, options, mut rng)) = case::decode(data) else { return };
    let (text, step) = (sample.text(), 1 + choice % 12);
    if choice % 5 < 2 {
        let positions: Vec<usize> = (0..text.len() / step).map(|_| rng.below(text.len())).collect();
        tree::check(&mut rng, &sample, &positions, &Sst::build(&text, &positions, &options).unwrap());
    } else {
        let built = Sst::build_strided(&text, step, &options).unwrap();
        tree::check_arrays(&sample.symbols, &(0..text.len()).step_by(step).collect::<Vec<_>>(), &built);
        let query = Sample::new(&sample.symbols[text.len().saturating_sub(150)..], sample.size);
        matches::check_mems(&sample.symbols, &built, &query, step + rng.below(40));
    }
});
