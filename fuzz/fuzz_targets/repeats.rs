//! Repeated ranges in every mode and storage, against their definition.

#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

mod case;

use support::repeats::check;
use support::storage::Model;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((model, tau, options, mut rng)) = case::decode_model(data) else { return };
    // The other text is a part of this one, with one symbol changed.
    let mut symbols = model.symbols[rng.below(model.symbols.len() + 1)..].to_vec();
    if let Some(at) = symbols.len().checked_sub(1 + rng.below(200)) {
        symbols[at] ^= 1;
    }
    let other = Model::new(&mut rng, &symbols, model.text.symbol_bits(), None);
    check(&model, &other, tau / 4, &options);
});
