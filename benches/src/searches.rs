//! Pattern search in a tree, singly and in batches, against the faster of two bisections of its suffix array.

use std::hint::black_box;
use std::ops::Range;

use sparsix::{Options, Sst};

use crate::Input;
use crate::measure::{once, random, rounds};
use crate::report::{Report, at_least, figure};

const STEP: usize = 4;
const PATTERN_LENGTH: usize = 32;
const PATTERNS: usize = 200_000;

/// A bisection without a branch, as Rust's standard library has it. Each step waits for its cache misses.
fn branchless(suffixes: &[u32], is_before: impl Fn(&u32) -> bool) -> usize {
    suffixes.partition_point(is_before)
}

/// A bisection with a branch, as C++'s `std::partition_point`. The processor guesses the side and reads ahead.
fn branching(suffixes: &[u32], is_before: impl Fn(&u32) -> bool) -> usize {
    let mut first = 0;
    let mut len = suffixes.len();
    while len > 0 {
        let half = len / 2;
        if is_before(&suffixes[first + half]) {
            // The barrier keeps the compiler from turning the branch into a conditional move.
            black_box(());
            first += half + 1;
            len -= half + 1;
        } else {
            len = half;
        }
    }
    first
}

/// The ranks that start with `pattern`. One bisection finds the first, and doubling steps find the end.
fn binary_search<const BRANCHES: bool>(text: &[u8], suffixes: &[u32], pattern: &[u8]) -> Range<usize> {
    let is_before = |&position: &u32| text[position as usize..] < *pattern;
    let first = if BRANCHES { branching(suffixes, is_before) } else { branchless(suffixes, is_before) };
    let rest = &suffixes[first..];
    let matches = |&position: &u32| text[position as usize..].starts_with(pattern);
    let mut bound = 1;
    while rest.get(bound).is_some_and(matches) {
        bound *= 2;
    }
    first..first + bound / 2 + rest[bound / 2..bound.min(rest.len())].partition_point(matches)
}

pub fn patterns(input: &Input, report: &mut Report) {
    if !matches!(input.name, "chrx" | "strains") {
        return;
    }
    let text = &input.bytes[..];
    let tree = Sst::build_strided(&input.text(), STEP, &Options::new()).unwrap();
    let suffixes: Vec<u32> = tree.suffixes().map(|position| position as u32).collect();
    // The patterns are copied, so that reading one does not fetch its place in the text.
    let starts = random(11, PATTERNS, (text.len() - PATTERN_LENGTH) / STEP);
    let pool: Vec<u8> =
        starts.iter().flat_map(|start| &text[start * STEP..][..PATTERN_LENGTH]).copied().collect();
    let patterns: Vec<&[u8]> = pool.chunks(PATTERN_LENGTH).collect();

    let branchless =
        || Vec::from_iter(patterns.iter().map(|pattern| binary_search::<false>(text, &suffixes, pattern)));
    let branching =
        || Vec::from_iter(patterns.iter().map(|pattern| binary_search::<true>(text, &suffixes, pattern)));
    let single = || Vec::from_iter(patterns.iter().map(|pattern| tree.find(pattern).unwrap()));
    let batch = || {
        let mut firsts = vec![0; PATTERNS];
        let mut counts = vec![0; PATTERNS];
        tree.find_batch(&patterns, &mut firsts, &mut counts).unwrap();
        Vec::from_iter(firsts.into_iter().zip(counts).map(|(first, count)| first..first + count))
    };
    let expected = branchless();
    assert!(branching() == expected && single() == expected && batch() == expected, "wrong ranks");

    let [branchless, branching, single, batch] = rounds(
        5,
        [&|| once(branchless).seconds, &|| once(branching).seconds, &|| once(single).seconds, &|| {
            once(batch).seconds
        }],
    );
    let plain = if branching.median() < branchless.median() { &branching } else { &branchless };
    let nanoseconds = |seconds: f64| figure(seconds * 1e9 / PATTERNS as f64);
    report.row(
        "Patterns of 32 symbols at step 4, against the faster bisection (targets: 2 times as fast; 5 times in a batch)",
        &[
            ("Text", input.name.to_owned()),
            ("Branchless, ns", nanoseconds(branchless.median())),
            ("Branching, ns", nanoseconds(branching.median())),
            ("find, ns", nanoseconds(single.median())),
            ("Speed-up", at_least(plain.over(&single), 2.0)),
            ("find_batch, ns", nanoseconds(batch.median())),
            ("Speed-up in a batch", at_least(plain.over(&batch), 5.0)),
        ],
    );
}
