//! The loader, and every query on what it accepts. The stored fixtures make good seeds.

#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

use sparsix::Text;
use support::exercise::{load_and_query, reseal};

fn aligned(bytes: &[u8]) -> Vec<u64> {
    let mut words = vec![0; bytes.len().div_ceil(8)];
    bytemuck::cast_slice_mut(&mut words)[..bytes.len()].copy_from_slice(bytes);
    words
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (symbols, mut stored) = (aligned(include_bytes!("../../tests/fixtures/v1/text.bin")), aligned(data));
    // The text that the header asks for, as far as there is one.
    let field = |at: usize| stored.get(at).map_or(1, |&word| word as usize);
    let (size, bytes): (usize, &[u8]) = (field(2) & 15, bytemuck::cast_slice(&symbols));
    let text = Text::from_bytes(&bytes[..bytes.len().min(field(3).wrapping_mul(size))], size)
        .unwrap_or(Text::new(bytes));
    let options = support::options(data.len() % 3).threads(1);
    load_and_query(&text, &bytemuck::cast_slice(&stored)[..data.len()], &options);
    reseal(&mut stored);
    load_and_query(&text, &bytemuck::cast_slice(&stored)[..data.len()], &options.verify(false));
});
