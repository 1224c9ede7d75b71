//! The suffix sorter against the standard sort: into an array, in place and as a stream, for each kind of selection,
//! over any storage and with records.

#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

mod case;

use sparsix::{End, Partition, Selection};
use support::sort::{check, naive};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&[kind, least, more], rest)) = data.split_first_chunk() else { return };
    let Some((model, spacing, options, mut rng)) = case::decode_model(rest) else { return };
    let (text, len) = (&model.text, model.symbols.len());
    let end = if kind & 4 == 0 { End::First } else { End::Last };
    let step = 1 + spacing % 12;

    let list = Vec::from_iter((0..2 * len / step).map(|_| rng.below(len) as u64));
    let (mut selection, mut positions) = match kind % 4 {
        0 => {
            let set = Partition::build(text, spacing, &options).unwrap();
            (Selection::partition(&set).unwrap(), Vec::from_iter(set.iter()))
        }
        1 => {
            let positions = Vec::from_iter(list.iter().map(|&at| at as usize));
            let mut in_place = list.clone();
            let count = Selection::sort_in_place(text, end, &options, &mut in_place, None).unwrap();
            let (expected, _) = naive(&model, positions.clone(), end);
            assert!(in_place[..count].iter().map(|&at| at as usize).eq(expected));
            (Selection::list(text, &list), positions)
        }
        _ => {
            let first = rng.below(step + 3).min(len);
            (Selection::strided(text, first, step).unwrap(), Vec::from_iter((first..len).step_by(step)))
        }
    };
    if kind & 8 != 0 {
        let kept = u64::from(least)..=u64::from(least) + u64::from(more);
        positions.retain(|&at| kept.contains(&model.symbols[at]));
        selection = selection.keep_symbols(kept);
    }
    check(&selection, end, &options, rng.pick(&[0, 1, 5000]), &naive(&model, positions, end));
});
