//! The index's build and queries against a scan.

#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

mod case;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some((sample, tau, options, mut rng)) = case::decode(data) {
        let index = sparsix::Lce::build(&sample.text(), tau, &options).unwrap();
        support::lce::check(&mut rng, &sample.symbols, &index, 30);
    }
});
