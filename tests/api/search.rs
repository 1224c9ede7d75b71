//! A tree's searches in every storage and with records, in trees with and without a directory.

use std::ops::ControlFlow::Continue;

use sparsix::Sst;

use crate::matcher::near_copies;
use crate::support::matcher::{by_definition, related_query};
use crate::support::matches::mems;
use crate::support::storage::Model;
use crate::support::texts::{Rng, hostile};
use crate::support::{Sample, common_prefix, options};

/// A piece of the text, perhaps across the end of a record, and perhaps with a symbol that the text cannot hold.
fn pattern(rng: &mut Rng, model: &Model) -> Sample {
    let rest = &model.symbols[rng.below(model.symbols.len() + 1)..];
    let mut symbols = rest[..rng.pick(&[0, 1, 2, 3, 5, 8, 15, 16, 17, 40, 400]).min(rest.len())].to_vec();
    if rng.below(3) == 0 {
        let at = rng.below(symbols.len() + 1);
        symbols.insert(at, rng.pick(&[0, 1, 4, 16, 66, u64::MAX]));
    }
    Sample::new(&symbols, model.text.symbol_size())
}

fn check_patterns(rng: &mut Rng, model: &Model, tree: &Sst, step: usize) {
    let positions = (0..model.symbols.len()).step_by(step);
    let suffixes: Vec<&[u64]> =
        positions.map(|at| model.suffix(at)).filter(|rest| !rest.is_empty()).collect();
    let ranks = |pattern: &[u64]| {
        let first = suffixes.iter().filter(|&&suffix| suffix < pattern).count();
        first..first + suffixes.iter().filter(|suffix| suffix.starts_with(pattern)).count()
    };
    const COUNT: usize = 70;
    let patterns: Vec<Sample> = (0..COUNT).map(|_| pattern(rng, model)).collect();
    let (mut firsts, mut counts) = ([0; COUNT], [0; COUNT]);
    tree.find_batch(&Vec::from_iter(patterns.iter().map(Sample::text)), &mut firsts, &mut counts).unwrap();
    for (at, pattern) in patterns.iter().enumerate() {
        let symbols = &pattern.symbols[..];
        let expected = ranks(symbols);
        assert_eq!(tree.find(pattern.text()).unwrap(), expected, "{tree:?}");
        assert_eq!(firsts[at]..firsts[at] + counts[at], expected);
        let longest = suffixes.iter().map(|suffix| common_prefix(suffix, symbols)).max().unwrap_or(0);
        assert_eq!(tree.longest_prefix(pattern.text()), Ok((longest, ranks(&symbols[..longest]))));
        if symbols.len() >= step {
            let mut found = Vec::new();
            let report = |position| {
                found.push(position);
                Continue(())
            };
            tree.occurrences(pattern.text(), report).unwrap();
            found.sort();
            let places = (0..model.symbols.len()).filter(|&at| model.suffix(at).starts_with(symbols));
            assert!(found.into_iter().eq(places), "{tree:?}");
        }
    }
}

#[test]
fn patterns_are_found_in_every_storage_and_within_records() {
    for seed in 0..120 {
        let rng = &mut Rng(seed as u64);
        let step = rng.pick(&[1, 1, 2, 3, 7]);
        // Half of the trees are large enough for a directory.
        let len = if seed % 2 == 0 { rng.below(800) } else { 4100 * step.min(3) + rng.below(3000) };
        let model = Model::random(rng, len, 30);
        check_patterns(rng, &model, &Sst::build_strided(&model.text, step, &options(seed)).unwrap(), step);
    }
}

#[test]
fn a_directory_serves_hostile_texts_in_a_byte_a_suffix() {
    const LEN: usize = 4200;
    let rng = &mut Rng(0);
    for (choice, (name, symbols, size)) in hostile(LEN, 20).into_iter().enumerate() {
        let model = Model::new(rng, &symbols, 8 * size, None);
        let tree = Sst::build_strided(&model.text, 1, &options(choice % 2)).unwrap();
        check_patterns(rng, &model, &tree, 1);
        let arrays = 4 * (3 * LEN + 66 * 7);
        assert!((LEN..LEN + 1200).contains(&(tree.saved_size() - arrays)), "{name}");
    }
}

#[test]
fn mems_are_found_in_every_storage_and_within_records() {
    let mut grown = 0;
    for seed in 0..240 {
        let rng = &mut Rng(seed as u64);
        let model = if seed % 3 == 0 { near_copies(rng, 3000) } else { Model::random(rng, 900, 60) };
        let step = rng.pick(&[1, 2, 3, 4, 6, 9, 16]);
        let tree = Sst::build_strided(&model.text, step, &options(seed)).unwrap();
        let before = tree.bytes();
        // The second search meets the left order of the first, if that built one, at another length.
        for _ in 0..2 {
            let min_length = step + rng.pick(&[3, 10, 20, 60, 300]);
            let query = related_query(rng, &model, if min_length < 15 { 60 } else { 500 });
            let [mut expected, ..] = by_definition(&model, &query.symbols, min_length);
            expected.sort();
            assert!(mems(&tree, &query, min_length) == expected, "seed {seed}");
        }
        grown += usize::from(tree.bytes() > before);
    }
    assert!((20..200).contains(&grown), "{grown} trees built their left order");
}
