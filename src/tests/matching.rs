//! The bounds of the searches for matches, in counted work at two sizes, and their parts against naive twins.

use std::ops::ControlFlow::Continue;

use super::text_of;
use super::texts::{Rng, noise, repeat, satellite};
use crate::base::Job;
use crate::base::work::measure;
use crate::matches::wavelet::{Direction, Wavelet};
use crate::sort::cancellable;
use crate::{MatchKind, Matcher, Options, Sst, Text};

const SMALL: usize = 30_000;
const BASES: [u64; 4] = [0, 1, 2, 3];
const SEPARATOR: u64 = 9;
/// The narrower kinds compare up to 64 places for each window before they turn to the tree, each over a match's length.
const WITH_ALLOWANCE: usize = 1000;

/// A name, a least length, and the piece that a string repeats. `flank` is 1 in the text and 2 in the query, so
/// that what the pieces share ends just short of the least length.
type NearMisses = (&'static str, usize, fn(&mut Rng, u64) -> Vec<u64>);

const NEAR_MISSES: [NearMisses; 4] = [
    ("runs", 20, |rng, flank| {
        let len = 30 + rng.below(9);
        [noise(rng, len, &BASES), vec![flank], vec![0; 19], vec![flank]].concat()
    }),
    ("poly-A tails", 40, |rng, flank| {
        let len = 30 + rng.below(9);
        [noise(rng, len, &BASES), vec![flank], vec![0; 35], vec![SEPARATOR + flank - 1]].concat()
    }),
    ("satellite", 100, |rng, flank| [repeat(&[0, 3, 3, 0, 3], 85 + rng.below(15)), vec![flank]].concat()),
    ("near-identical records", 60, |rng, flank| {
        let len = rng.below(7);
        let common = noise(&mut Rng(0), 59, &BASES);
        [noise(rng, len, &BASES), vec![flank], common, vec![SEPARATOR + flank - 1]].concat()
    }),
];

/// A text of about `len` symbols, cut into records at each separator, and a query as long.
fn near_misses((_, _, piece): NearMisses, len: usize) -> (Text<'static>, Text<'static>) {
    let [text, query] = [1, 2].map(|flank| {
        let mut rng = Rng(flank);
        let symbols: Vec<u64> =
            std::iter::repeat_with(|| piece(&mut rng, flank)).flatten().take(len).collect();
        text_of(&symbols, 1)
    });
    (text.split(SEPARATOR).unwrap(), query)
}

/// The work of a search, and the number of its matches.
fn find(matcher: &Matcher, query: &Text, kind: MatchKind) -> (usize, usize) {
    let mut found = 0;
    let count = |_| {
        found += 1;
        Continue(())
    };
    (measure(|| matcher.find(query, kind, &Options::new(), count).unwrap()), found)
}

fn mems(tree: &Sst, query: &Text, min_length: usize) -> (usize, usize) {
    let mut found = 0;
    let count = |_| {
        found += 1;
        Continue(())
    };
    (measure(|| tree.mems(query, min_length, count).unwrap()), found)
}

/// Holds the work for each symbol and match to `most`. At ten times the size, logarithms may double it; quadratic
/// work would make it ten times as much.
fn assert_scales(name: &str, most: usize, search: impl Fn(usize) -> (usize, usize)) {
    assert_scales_from(SMALL, name, most, search);
}

fn assert_scales_from(len: usize, name: &str, most: usize, search: impl Fn(usize) -> (usize, usize)) {
    let [small, large] = [len, 10 * len].map(|len| {
        let (work, found) = search(len);
        work as f64 / (len + found) as f64
    });
    assert!(small > 0.0 && large <= 2.0 * small && large <= most as f64, "{name}: {small}, {large}");
}

#[test]
fn near_misses_cost_a_matcher_nearly_linear_work() {
    for case in NEAR_MISSES {
        let (name, min_length, _) = case;
        assert_scales(name, 130, |len| {
            let (text, query) = near_misses(case, len);
            let mut matcher = None;
            let build = measure(|| matcher = Matcher::build(&text, min_length, &Options::new()).ok());
            let matcher = matcher.unwrap();
            let (maximal, found) = find(&matcher, &query, MatchKind::Maximal);
            assert!(found < len / 100, "{name} is to have almost no matches, but has {found}");
            (build + maximal, found)
        });
        assert_scales(name, WITH_ALLOWANCE, |len| {
            let (text, query) = near_misses(case, len);
            find(&Matcher::build(&text, min_length, &Options::new()).unwrap(), &query, MatchKind::Unique)
        });
    }
}

#[test]
fn near_misses_cost_a_tree_nearly_linear_work() {
    for case in NEAR_MISSES {
        let (name, min_length, _) = case;
        assert_scales(name, 200, |len| {
            let (text, query) = near_misses(case, len);
            let tree = Sst::build_strided(&text, 5, &Options::new()).unwrap();
            let before = tree.bytes();
            let outcome = mems(&tree, &query, min_length);
            assert!(len == SMALL || tree.bytes() > before, "{name} is to need the left order");
            outcome
        });
    }
}

#[test]
fn near_misses_of_many_short_queries_add_up_toward_one_left_order() {
    let (name, min_length, _) = NEAR_MISSES[1];
    assert_scales(name, 200, |len| {
        let (text, query) = near_misses(NEAR_MISSES[1], len);
        let tree = Sst::build_strided(&text, 5, &Options::new()).unwrap();
        let reads = query.as_bytes().chunks(150).map(|read| mems(&tree, &Text::new(read), min_length));
        reads.fold((0, 0), |sum, read| (sum.0 + read.0, sum.1 + read.1))
    });
}

#[test]
fn long_matches_and_tandem_repeats_are_compared_once() {
    for period in [1, 7, 171, 40 * SMALL] {
        let text = |len: usize| text_of(&repeat(&noise(&mut Rng(1), period, &BASES), len), 1);
        let check = |len: usize, (work, found): (usize, usize)| {
            assert_eq!(found, 2 * ((len - 40) / period) + 1);
            (work, found)
        };
        assert_scales("a matcher", 100, |len| {
            let matcher = Matcher::build(&text(len), 40, &Options::new()).unwrap();
            check(len, find(&matcher, matcher.text(), MatchKind::Maximal))
        });
        for step in [1, 5, 16] {
            // At both sizes the copies of a unit are so many that their seeds are heavy.
            assert_scales_from(4 * SMALL, "a tree", 250, |len| {
                let tree = Sst::build_strided(&text(len), step, &Options::new()).unwrap();
                check(len, mems(&tree, tree.text(), 40))
            });
        }
    }
}

#[test]
fn the_narrower_kinds_do_not_list_the_mems_of_a_repeat() {
    let sides = |len: usize| {
        let [text, query] = [1, 2].map(|seed| text_of(&satellite(&mut Rng(seed), &[0, 1, 3], len, 60), 1));
        (Matcher::build(&text, 50, &Options::new()).unwrap(), query)
    };
    for kind in [MatchKind::SuperMaximal, MatchKind::UniqueInText, MatchKind::Unique] {
        assert_scales("a satellite", WITH_ALLOWANCE, |len| {
            let (matcher, query) = sides(len);
            find(&matcher, &query, kind)
        });
    }
    let (matcher, query) = sides(SMALL);
    let (_, mems) = find(&matcher, &query, MatchKind::Maximal);
    assert!(mems > 50 * SMALL, "the satellite is to have a quadratic number of MEMs, but has {mems}");
}

#[test]
fn a_short_query_costs_the_same_in_a_larger_text() {
    let [small, large] = [SMALL, 30 * SMALL].map(|len| {
        let symbols = noise(&mut Rng(0), len, &BASES);
        let matcher = Matcher::build(&text_of(&symbols, 1), 40, &Options::new()).unwrap();
        find(&matcher, &text_of(&symbols[1000..1150], 1), MatchKind::Maximal)
    });
    assert!(small.1 == 1 && large.1 == 1 && small.0.max(large.0) < 1000, "{small:?}, {large:?}");
}

#[test]
fn a_directory_leaves_a_search_few_comparisons() {
    let symbols = noise(&mut Rng(0), 10 * SMALL, &[65, 65, 65, 67, 71, 84, 84, 84]);
    let text = text_of(&symbols, 1);
    let tree = Sst::build_strided(&text, 1, &Options::new()).unwrap();
    let patterns = text.as_bytes().chunks(20);
    let work =
        measure(|| patterns.clone().for_each(|pattern| assert!(!tree.find(pattern).unwrap().is_empty())));
    // Two keys for the directory, the pattern itself, and a few symbols for each of three or four comparisons.
    assert!(work <= 16 * patterns.len() + 45 * patterns.len(), "{}", work / patterns.len());
}

#[test]
fn a_wavelet_matrix_lists_and_counts_what_a_scan_does() {
    let rng = &mut Rng(0);
    for len in [1, 63, 64, 65, 128, 700] {
        let levels = 1 + rng.below(10);
        let values: Vec<u32> = (0..len).map(|_| rng.below(1 << levels) as u32).collect();
        let wavelet =
            Job::run(&Options::new(), |job| Wavelet::build(job, values.clone().into(), levels)).unwrap();
        for round in 0..200 {
            let [indexes, wanted] = [len, 1 << levels].map(|most| {
                let start = rng.below(most + 1);
                start..start + rng.below(most + 1 - start)
            });
            let mut expected = Vec::from_iter(values[indexes.clone()].iter().map(|&value| value as usize));
            expected.retain(|value| wanted.contains(value));
            expected.sort();
            expected.dedup();
            let below =
                values[indexes.clone()].iter().filter(|&&value| (value as usize) < wanted.end).count();
            assert_eq!(wavelet.count_below(indexes.clone(), wanted.end), below);
            let direction = [Direction::Ascending, Direction::Descending][round % 2];
            if direction == Direction::Descending {
                expected.reverse();
            }
            let mut found = Vec::new();
            let listed = wavelet.each::<()>(indexes, &wanted, direction, &mut |value| {
                found.push(value);
                Ok(())
            });
            assert_eq!((listed, found), (Ok(()), expected));
        }
    }
}

#[test]
fn the_cancellable_sort_orders_distinct_and_equal_items() {
    for values in [u64::MAX, 1000, 2] {
        let mut rng = Rng(values);
        let mut items: Vec<u64> = (0..70_000).map(|_| rng.word() % values).collect();
        let mut expected = items.clone();
        expected.sort();
        Job::run(&Options::new(), |job| cancellable::sort(job, &mut items)).unwrap();
        assert!(items == expected);
    }
}
