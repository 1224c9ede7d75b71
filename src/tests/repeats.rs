//! The time bound of the search for repeats, in symbols that it hashes or compares, and in steps of its sweeps.

use std::ops::ControlFlow::Continue;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::text_of;
use super::texts::{Rng, dna, hostile, noise, repeat, satellite};
use crate::base::work::measure;
use crate::repeats::hashes::of_wide_symbol;
use crate::{Options, RepeatMemory, RepeatMode, Stage, Text};

const LENGTH: usize = 100;

struct Outcome {
    work_per_symbol: usize,
    has_sorted: bool,
    ranges: Vec<[usize; 2]>,
}

/// Searches in the least budget, which takes the most passes.
fn search(text: &Text, length: usize, mode: RepeatMode) -> Outcome {
    let has_sorted = AtomicBool::new(false);
    let progress = |stage, _| {
        has_sorted.fetch_or(stage == Stage::Sort, Relaxed);
        Continue(())
    };
    let (options, mut ranges) = (Options::new().progress(&progress), Vec::new());
    let total = text.len() + if let RepeatMode::Against(other) = mode { other.len() } else { 0 };
    let budget = RepeatMemory::forecast(total, length, &options).unwrap().least_budget;
    let collect = |next: &[[usize; 2]]| {
        ranges.extend_from_slice(next);
        Continue(())
    };
    let work = measure(|| text.repeats(length, mode, budget, &options, collect).unwrap());
    Outcome { work_per_symbol: work / total, has_sorted: has_sorted.load(Relaxed), ranges }
}

/// Runs, Fibonacci words and their like, and a notice in near copies, of which there are `len / 200`.
fn repetitive(len: usize) -> Vec<(&'static str, Text<'static>)> {
    let mut texts = hostile(len, LENGTH / 2);
    texts.push(("boilerplate", satellite(&mut Rng(0), &dna(0, 200), len, 50), 1));
    texts.push(("short runs", (0..len).map(|at| u64::from(at % (LENGTH + 3) == 0)).collect(), 1));
    texts.into_iter().map(|(name, symbols, size)| (name, text_of(&symbols, size))).collect()
}

#[test]
fn sampling_takes_about_the_same_work_for_each_symbol_at_two_sizes() {
    for ((name, short), (_, long)) in repetitive(50_000).into_iter().zip(repetitive(500_000)) {
        for is_against in [false, true] {
            let [short, long] = [&short, &long].map(|text| {
                let outcome = search(
                    text,
                    LENGTH,
                    if is_against { RepeatMode::Against(text) } else { RepeatMode::AllCopies },
                );
                assert!(!outcome.has_sorted, "{name} defeats the sampler");
                outcome.work_per_symbol
            });
            // A sweep sorts, so its share grows with the logarithm. Pairs would take ten times the work.
            assert!(short > 0 && long <= 100 && long <= 2 * short, "{name}: {short}, {long}");
        }
    }
}

#[test]
fn a_run_takes_no_more_work_for_a_longer_window() {
    let text = text_of(&repeat(&dna(0, 7), 400_000), 1);
    for length in [100, 1000, 30_000] {
        let outcome = search(&text, length, RepeatMode::KeepFirst);
        assert_eq!(outcome.ranges, [[7, 400_000]]);
        assert!(
            !outcome.has_sorted && outcome.work_per_symbol <= 30,
            "{length}: {}",
            outcome.work_per_symbol
        );
    }
}

#[test]
fn a_recent_copy_costs_about_as_much_as_new_text() {
    let passage = dna(0, 2000);
    let [copies, fresh] = [repeat(&passage, 400_000), dna(0, 400_000)].map(|symbols| {
        measure(|| {
            text_of(&symbols, 1).repeats(LENGTH, RepeatMode::AllCopies, 0, &Options::new(), |_| Continue(()))
        })
    });
    // Samples that reached their groups would hash and compare their contexts, which takes 12 for each symbol.
    assert!(copies <= fresh + 400_000, "{copies}, {fresh}");
}

#[test]
fn a_text_that_defeats_the_hash_is_sorted() {
    // These symbols all have one hash. So have all keys, and every position is a minimizer.
    let alphabet = Vec::from_iter((0..).filter(|&symbol| of_wide_symbol(symbol) == 0).take(4));
    for length in [LENGTH, 20 * LENGTH] {
        let [short, long] = [20_000, 200_000].map(|len| {
            let mut symbols = noise(&mut Rng(0), len, &alphabet);
            symbols.extend_from_within(..length);
            let outcome = search(&text_of(&symbols, 4), length, RepeatMode::KeepFirst);
            assert!(outcome.has_sorted);
            assert!(matches!(outcome.ranges[..], [[start, end]] if (len - 9..=len).contains(&start) && end == len + length));
            outcome.work_per_symbol
        });
        assert!(long <= 400 && long <= 2 * short, "length {length}: {short}, {long}");
    }
}
