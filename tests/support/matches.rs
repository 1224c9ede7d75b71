//! Occurrences and maximal exact matches against a scan of every pair of positions.

use std::ops::ControlFlow::Continue;

use sparsix::{Mem, Sst};

use super::{Sample, common_prefix};

pub fn mems(tree: &Sst, query: &Sample, min_length: usize) -> Vec<Mem> {
    let mut found = Vec::new();
    let report = |mem| {
        found.push(mem);
        Continue(())
    };
    tree.mems(query.text(), min_length, report).unwrap();
    found.sort();
    found
}

pub fn check_mems(text: &[u64], tree: &Sst, query: &Sample, min_length: usize) {
    let (symbols, mut expected) = (&query.symbols, Vec::new());
    for i in 0..text.len() {
        for j in (0..symbols.len()).filter(|&j| i == 0 || j == 0 || text[i - 1] != symbols[j - 1]) {
            let length = common_prefix(&text[i..], &symbols[j..]);
            expected.extend((length >= min_length).then_some(Mem { text: i, query: j, length }));
        }
    }
    assert!(mems(tree, query, min_length) == expected, "{tree:?}, length {min_length}");
}

pub fn check_occurrences(text: &[u64], tree: &Sst, pattern: &Sample) {
    let mut found = Vec::new();
    let report = |position| {
        found.push(position);
        Continue(())
    };
    tree.occurrences(pattern.text(), report).unwrap();
    found.sort();
    assert!(found.into_iter().eq((0..text.len()).filter(|&at| text[at..].starts_with(&pattern.symbols))));
}
