//! Each kind of match against its definition, in any storage and with records.

#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

mod case;

use sparsix::Matcher;
use support::matcher::{check, related_query};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((model, choice, options, mut rng)) = case::decode_model(data) else { return };
    let matcher = Matcher::build(&model.text, 1 + choice % 64, &options).unwrap();
    check(&model, &matcher, &related_query(&mut rng, &model, 150), &options);
});
