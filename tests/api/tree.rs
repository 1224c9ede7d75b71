//! The sparse suffix tree.

use sparsix::{Options, Sst, Text};

use crate::support::texts::{Rng, dna, hostile};
use crate::support::tree::{check, check_arrays};
use crate::support::{Sample, options};
use crate::{generated, special};

/// About `count` positions, repeated and out of order, with some at the very end.
fn some_positions(rng: &mut Rng, len: usize, count: usize) -> Vec<usize> {
    let ending = rng.pick(&[0, 1, 20]);
    (0..count.min(2 * len)).map(|_| rng.below(len)).chain(len.saturating_sub(ending)..len).collect()
}

#[test]
fn equals_the_naive_trie() {
    for seed in 0..900 {
        let (mut rng, sample, _) = generated(seed, &[20, 20, 60], |tau| 25 * tau);
        let count = rng.pick(&[0, 1, 2, 30, 200, 900]);
        let positions = some_positions(&mut rng, sample.symbols.len(), count);
        check(
            &mut rng,
            &sample,
            &positions,
            &Sst::build(&sample.text(), &positions, &options(seed)).unwrap(),
        );
    }
}

#[test]
fn equals_the_naive_trie_on_special_texts() {
    for (choice, sample) in special(400, 20).enumerate() {
        let all: Vec<usize> = (0..sample.symbols.len()).collect();
        for choice in [choice, choice + 8] {
            check(&mut Rng(0), &sample, &all, &Sst::build(&sample.text(), &all, &options(choice)).unwrap());
        }
    }
}

#[test]
fn sorts_many_suffixes_of_long_texts() {
    for seed in 0..32 {
        let (mut rng, sample, _) = generated(seed, &[30, 100, 300], |_| 300_000);
        let count = rng.pick(&[300, 5000, 70_000]);
        let positions = some_positions(&mut rng, sample.symbols.len(), count);
        check_arrays(
            &sample.symbols,
            &positions,
            &Sst::build(&sample.text(), &positions, &options(seed)).unwrap(),
        );
    }
}

/// Where the symbols rise or fall along the text, a thread's share lies wholly on one side of the first cut.
#[test]
fn threads_share_the_first_cut() {
    let (mut rng, len) = (Rng(0), 70_000);
    let all: Vec<usize> = (0..len).collect();
    for (threads, slope) in [(2, 0), (3, 1), (4, 1), (5, 255)] {
        let symbols: Vec<u64> = (0..len).map(|at| ((at / 500 * slope + rng.below(2)) % 256) as u64).collect();
        let sample = Sample::new(&symbols, 1);
        let tree = Sst::build(&sample.text(), &all, &Options::new().threads(threads)).unwrap();
        check_arrays(&sample.symbols, &all, &tree);
    }
}

#[test]
fn sorts_hostile_texts_when_the_budget_runs_out() {
    for (choice, (_, symbols, size)) in hostile(40_000, 28).into_iter().enumerate() {
        let sample = Sample::new(&symbols, size);
        let positions = some_positions(&mut Rng(0), symbols.len(), 1200);
        check_arrays(
            &sample.symbols,
            &positions,
            &Sst::build(&sample.text(), &positions, &options(choice % 8)).unwrap(),
        );
    }
}

#[test]
fn a_path_of_a_million_nodes_is_built_and_walked() {
    for letter in [0, 7] {
        let symbols = vec![letter; 1_000_000];
        let tree = Sst::build_strided(&Text::new::<u8>(&symbols), 1, &Options::new().threads(2)).unwrap();
        assert!(tree.suffixes().eq((0..symbols.len()).rev()) && tree.lcps().eq(0..symbols.len()));
        let path = std::iter::successors(tree.position_leaf(0).ok(), |&node| tree.parent(node).unwrap());
        assert_eq!(path.count(), symbols.len() + 1);
    }
}

#[test]
fn large_find_batches_on_threads_equal_single_searches() {
    let sample = Sample::new(&dna(1, 50_000), 1);
    let text = sample.text();
    let tree = Sst::build_strided(&text, 3, &Options::new().threads(3)).unwrap();
    let patterns: Vec<&[u8]> = (0..5000).map(|at| &text.as_bytes()[7 * at..][..at % 25]).collect();
    let (mut firsts, mut counts) = (vec![0; 5000], vec![0; 5000]);
    tree.find_batch(&patterns, &mut firsts, &mut counts).unwrap();
    assert!((0..5000).all(|at| tree.find(patterns[at]) == Ok(firsts[at]..firsts[at] + counts[at])));
}
