//! The set's build against its definition.

#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

mod case;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some((sample, tau, options, _)) = case::decode(data) {
        support::set::check(&sample, tau, &options);
    }
});
