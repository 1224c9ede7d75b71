//! The LCE index and its queries.

use sparsix::{Lce, Options, Partition};

use crate::support::lce::check;
use crate::support::texts::{Rng, dna, repeat};
use crate::support::{Sample, common_prefix, common_suffix, options};
use crate::{generated, special};

#[test]
fn answers_like_a_scan() {
    for seed in 0..1200 {
        let (mut rng, sample, tau) =
            generated(seed, &[4, 7, 8, 19, 20, 33, 64, 100, 141, 256], |tau| 300 + 25 * tau);
        let (text, options) = (sample.text(), options(seed));
        let index = match seed % 5 {
            0 => Lce::from_partition(&Partition::build(&text, tau, &options).unwrap(), &options),
            _ => Lce::build(&text, tau, &options),
        };
        check(&mut rng, &sample.symbols, &index.unwrap(), 100);
    }
}

#[test]
fn answers_like_a_scan_on_long_texts() {
    for seed in 0..10 {
        let (mut rng, sample, tau) = generated(seed, &[[4, 24, 64, 2048, 9000][seed % 5]], |_| 400_000);
        check(&mut rng, &sample.symbols, &Lce::build(&sample.text(), tau, &options(seed)).unwrap(), 1500);
    }
}

#[test]
fn answers_like_a_scan_on_special_texts() {
    for (len, tau) in [(500, 4), (3000, 64), (40_000, 8), (30_000, 2048), (100, usize::MAX)] {
        for (choice, sample) in special(len, tau.min(len)).enumerate() {
            let index = Lce::build(&sample.text(), tau, &options(choice)).unwrap();
            check(&mut Rng(0), &sample.symbols, &index, 60);
        }
    }
}

#[test]
fn large_batches_on_threads_equal_single_queries() {
    let (mut rng, sample, tau) = generated(1, &[40], |_| 50_000);
    let index = Lce::build(&sample.text(), tau, &Options::new().threads(3)).unwrap();
    let (i, j): (Vec<_>, Vec<_>) =
        crate::support::lce::pairs(&mut rng, &sample.symbols, 70_000).into_iter().unzip();
    let mut lengths = vec![0; i.len()];
    index.query_batch(&i, &j, &mut lengths).unwrap();
    assert!((0..i.len()).all(|at| index.query(i[at], j[at]) == Ok(lengths[at])));
}

/// Copies of one piece of DNA, and pairs of the same place in two of them.
fn copies_with_changes(rng: &mut Rng, count: usize) -> (Vec<u64>, Vec<(usize, usize)>) {
    const PIECE: usize = 20_000;
    let mut symbols = repeat(&dna(1, PIECE), 24 * PIECE);
    for _ in 0..symbols.len() / 3000 {
        symbols[rng.below(24 * PIECE)] ^= 1;
    }
    let pair = |_| {
        let i = rng.below(symbols.len());
        (i, (i + PIECE * rng.below(24)) % symbols.len())
    };
    let pairs = (0..count).map(pair).collect();
    (symbols, pairs)
}

#[test]
fn a_batch_is_right_whatever_answers_came_before() {
    for choice in 0..12 {
        let mut rng = Rng(choice as u64);
        let (symbols, mut pairs) = copies_with_changes(&mut rng, 6000);
        let scan = |&(i, j): &(usize, usize)| common_prefix(&symbols[i..], &symbols[j..]);
        // Stretches of like answers steer the batch, and pairs of every kind lie among them.
        pairs.sort_by_cached_key(scan);
        for at in (0..pairs.len()).step_by(5) {
            pairs[at] = rng.pick(&pairs);
            pairs[at + 1] = (rng.pick(&[0, at, symbols.len() - 9, symbols.len()]), rng.below(symbols.len()));
        }
        let sample = Sample::new(&symbols, 1 << (choice % 4));
        let index = Lce::build(&sample.text(), rng.pick(&[64, 1000, 0]), &options(choice)).unwrap();
        let ((i, j), mut lengths): ((Vec<_>, Vec<_>), _) =
            (pairs.iter().copied().unzip(), vec![0; pairs.len()]);
        index.query_batch(&i, &j, &mut lengths).unwrap();
        assert!(pairs.iter().map(scan).eq(lengths));
        assert!(pairs.iter().all(|pair| index.query(pair.0, pair.1) == Ok(scan(pair))));
    }
}

#[test]
fn matches_a_callers_buffer_on_both_sides() {
    for seed in 0..300 {
        let (mut rng, sample, _) = generated(seed, &[40], |_| 600);
        let (symbols, text) = (&sample.symbols, sample.text());
        for (i, j) in crate::support::lce::pairs(&mut rng, symbols, 10) {
            let right = common_prefix(&symbols[i..], &symbols[j..]);
            assert_eq!(text.match_right(i, Sample::new(&symbols[j..], sample.size).text()), Ok(right));
            let (i, before) = (i + right, &symbols[..j + right]);
            assert_eq!(
                text.match_left(i, Sample::new(before, sample.size).text()),
                Ok(common_suffix(&symbols[..i], before))
            );
        }
    }
}
