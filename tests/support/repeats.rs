//! Repeated ranges, straight from their definition.

use std::collections::HashMap;
use std::ops::ControlFlow::Continue;
use std::ops::Range;

use sparsix::{Options, RepeatMode, Text};

use super::storage::Model;

#[derive(Clone, Copy)]
pub enum Mode<'a> {
    AllCopies,
    KeepFirst,
    Against(&'a Model),
}

impl<'a> Mode<'a> {
    pub fn of_library(self) -> RepeatMode<'a> {
        match self {
            Self::AllCopies => RepeatMode::AllCopies,
            Self::KeepFirst => RepeatMode::KeepFirst,
            Self::Against(other) => RepeatMode::Against(&other.text),
        }
    }
}

fn starts(record: &Range<usize>, length: usize) -> Range<usize> {
    record.start..(record.end + 1).saturating_sub(length)
}

/// With `both_strands`, the symbols are the codes of bases, and a reverse complement is a copy too.
pub fn naive(model: &Model, length: usize, mode: Mode, both_strands: bool) -> Vec<[usize; 2]> {
    let searched = if let Mode::Against(other) = mode { other } else { model };
    let mut places: HashMap<&[u64], Vec<usize>> = HashMap::new();
    for start in searched.records.iter().flat_map(|record| starts(record, length)) {
        places.entry(&searched.symbols[start..start + length]).or_default().push(start);
    }
    let mut ranges: Vec<[usize; 2]> = Vec::new();
    for record in &model.records {
        for start in starts(record, length) {
            let window = &model.symbols[start..start + length];
            let reverse = both_strands.then(|| Vec::from_iter(window.iter().rev().map(|code| 3 - code)));
            let forms = [Some(window), reverse.as_deref()].into_iter().flatten();
            // The first two places of a form decide.
            let mut copies =
                forms.filter_map(|form| places.get(form)).flat_map(|places| places.iter().take(2));
            let is_marked = copies.any(|&place| match mode {
                Mode::AllCopies => place != start,
                Mode::KeepFirst => place < start,
                Mode::Against(_) => true,
            });
            match ranges.last_mut() {
                _ if !is_marked => {}
                Some([first, end]) if *first >= record.start && *end >= start => *end = start + length,
                _ => ranges.push([start, start + length]),
            }
        }
    }
    ranges
}

pub fn found(
    text: &Text,
    length: usize,
    mode: RepeatMode,
    budget: usize,
    options: &Options,
) -> Vec<[usize; 2]> {
    let mut ranges = Vec::new();
    let collect = |next: &[[usize; 2]]| {
        ranges.extend_from_slice(next);
        Continue(())
    };
    text.repeats(length, mode, budget, options, collect).unwrap();
    ranges
}

/// Compares all three modes with their definitions. `other` has the symbol size of `model`.
pub fn check(model: &Model, other: &Model, length: usize, options: &Options) {
    for (at, mode) in [Mode::AllCopies, Mode::KeepFirst, Mode::Against(other)].into_iter().enumerate() {
        let ranges = found(&model.text, length, mode.of_library(), 0, options);
        assert_eq!(ranges, naive(model, length, mode, false), "mode {at}, length {length}, {:?}", model.text);
    }
}
