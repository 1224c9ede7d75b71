//! Occurrences and MEMs through a strided tree.

use std::ops::ControlFlow::Break;

use sparsix::{Options, Sst, Text};

use crate::support::matches::{check_mems, check_occurrences};
use crate::support::texts::{Rng, dna};
use crate::support::tree::pattern;
use crate::support::{Sample, options};
use crate::{generated, special};

#[test]
fn finds_what_a_scan_finds() {
    for seed in 0..1000 {
        let (mut rng, whole, _) = generated(seed, &[8, 30, 60], |_| 1200);
        let (text, query) = whole.symbols.split_at(whole.symbols.len() * 2 / 3);
        let (sample, query) = (Sample::new(text, whole.size), Sample::new(query, whole.size));
        let step = rng.pick(&[1, 2, 3, 4, 6, 9, 16]);
        let tree = Sst::build_strided(&sample.text(), step, &options(seed)).unwrap();
        check_mems(text, &tree, &query, step + rng.pick(&[0, 1, 5, 20, 60]));
        for _ in 0..10 {
            let start = rng.below(text.len() + 1);
            let pattern = pattern(&mut rng, &sample, start);
            if pattern.symbols.len() >= step {
                check_occurrences(text, &tree, &pattern);
            }
        }
    }
}

#[test]
fn matches_special_texts_with_themselves() {
    for (choice, sample) in special(300, 20).enumerate() {
        let step = 1 + choice % 4;
        let tree = Sst::build_strided(&sample.text(), step, &options(choice)).unwrap();
        for min_length in [step, 30] {
            check_mems(&sample.symbols, &tree, &sample, min_length);
        }
    }
}

/// Runs too short to be reported, in otherwise random text, make a sparse search give up its skip midway.
#[test]
fn reports_each_match_once_when_seeds_hit_too_often() {
    for seed in 0..40 {
        let mut rng = Rng(seed);
        let [mut text, mut query] = [dna(seed, 1500), dna(seed + 100, 900)];
        for symbols in [&mut text, &mut query] {
            symbols.chunks_mut(100).for_each(|chunk| chunk[..30].fill(65));
        }
        for start in (0..800).step_by(60) {
            let from = rng.below(1400);
            query[start + 10..][..50].copy_from_slice(&text[from..][..50]);
        }
        query.extend_from_within(..);
        let sample = Sample::new(&text, 1);
        let tree = Sst::build_strided(&sample.text(), rng.pick(&[1, 2, 3, 5]), &Options::new()).unwrap();
        check_mems(&text, &tree, &Sample::new(&query, 1), 40);
    }
}

#[test]
fn a_callback_stops_the_search() {
    let tree = Sst::build_strided(&Text::new(b"abababababab"), 2, &Options::new()).unwrap();
    let mut calls = 0;
    let mut stop = || {
        calls += 1;
        Break(())
    };
    assert_eq!(tree.mems("ababab", 2, |_| stop()), Ok(()));
    assert_eq!(tree.occurrences("aba", |_| stop()), Ok(()));
    assert_eq!(calls, 2);
}
