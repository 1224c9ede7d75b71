//! Pattern search in a tree, singly and in batches, against a plain binary search of its suffix array.

use std::ops::Range;

use sparsix::{Options, Sst};

use crate::Input;
use crate::measure::{once, random, rounds};
use crate::report::{Report, at_least, figure};

const STEP: usize = 4;
const PATTERN_LENGTH: usize = 32;
const PATTERNS: usize = 200_000;

/// The ranks that start with `pattern`. One binary search finds the first, and doubling steps find the end.
fn binary_search(text: &[u8], suffixes: &[u32], pattern: &[u8]) -> Range<usize> {
    let first = suffixes.partition_point(|&position| text[position as usize..] < *pattern);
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

    let plain = || Vec::from_iter(patterns.iter().map(|pattern| binary_search(text, &suffixes, pattern)));
    let single = || Vec::from_iter(patterns.iter().map(|pattern| tree.find(pattern).unwrap()));
    let batch = || {
        let mut firsts = vec![0; PATTERNS];
        let mut counts = vec![0; PATTERNS];
        tree.find_batch(&patterns, &mut firsts, &mut counts).unwrap();
        Vec::from_iter(firsts.into_iter().zip(counts).map(|(first, count)| first..first + count))
    };
    let expected = plain();
    assert!(single() == expected && batch() == expected, "wrong ranks");

    let [plain, single, batch] =
        rounds(5, [&|| once(plain).seconds, &|| once(single).seconds, &|| once(batch).seconds]);
    let nanoseconds = |seconds: f64| figure(seconds * 1e9 / PATTERNS as f64);
    report.row(
        "Patterns of 32 symbols at step 4, against a binary search (targets: 2 times as fast; 5 times in a batch)",
        &[
            ("Text", input.name.to_owned()),
            ("Binary search, ns", nanoseconds(plain.median())),
            ("find, ns", nanoseconds(single.median())),
            ("Speed-up", at_least(plain.over(&single), 2.0)),
            ("find_batch, ns", nanoseconds(batch.median())),
            ("Speed-up in a batch", at_least(plain.over(&batch), 5.0)),
        ],
    );
}
