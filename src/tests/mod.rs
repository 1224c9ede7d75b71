//! Tests that need the inside: naive twins of the parts, and counts of work.

#[allow(dead_code)]
#[path = "../../tests/support/texts.rs"]
mod texts;

mod construction;
mod matching;
mod outermost;
mod parts;
mod ranking;
mod repeats;
mod sources;
mod work;

use crate::base::each_width;
use crate::lce::sources::Sources;
use crate::{Lce, Text};

/// The paper's `vbit`, or `None` for equal values.
fn plain_vbit(this: u64, next: u64) -> Option<u64> {
    (0..64).find(|bit| (this ^ next) >> bit & 1 == 1).map(|bit| 2 * bit + (this >> bit & 1))
}

/// `symbols`, cut to `size` bytes each.
fn text_of(symbols: &[u64], size: usize) -> Text<'static> {
    let mut words = vec![0_u64; symbols.len()];
    let bytes = &mut bytemuck::cast_slice_mut::<_, u8>(&mut words)[..symbols.len() * size];
    bytes
        .chunks_mut(size)
        .zip(symbols)
        .for_each(|(slot, symbol)| slot.copy_from_slice(&symbol.to_le_bytes()[..size]));
    Text::from_bytes(bytes, size).unwrap().to_owned_copy().unwrap()
}

/// The index as format version 1 stored it, whose long queries all take the anchors or the walk.
fn without_sources(mut index: Lce) -> Lce {
    each_width!(&mut index.index, index => index.sources = Sources::none());
    index
}
