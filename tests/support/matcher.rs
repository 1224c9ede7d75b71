//! Each kind of match, straight from its definition, over any storage and with records.

use std::ops::ControlFlow::Continue;

use sparsix::{MatchKind, Matcher, Mem, Options};

use super::storage::Model;
use super::texts::Rng;
use super::{Sample, common_prefix};

pub const KINDS: [MatchKind; 4] =
    [MatchKind::Maximal, MatchKind::SuperMaximal, MatchKind::UniqueInText, MatchKind::Unique];

/// The matches of each of [`KINDS`], by query position and then by text position.
pub fn by_definition(model: &Model, query: &[u64], min_length: usize) -> [Vec<Mem>; 4] {
    let mut maximal = Vec::new();
    let mut longest = vec![0; query.len()];
    for at in 0..query.len() {
        for text in 0..model.symbols.len() {
            let follows_in_record = model.before(text + 1).len() > 1;
            if follows_in_record && at > 0 && model.symbols[text - 1] == query[at - 1] {
                continue;
            }
            let length = common_prefix(model.suffix(text), &query[at..]);
            if length >= min_length {
                maximal.push(Mem { text, query: at, length });
                longest[at] = longest[at].max(length);
            }
        }
    }
    let is_outermost = |mem: &Mem| {
        mem.length == longest[mem.query] && (0..mem.query).all(|at| at + longest[at] < mem.query + mem.length)
    };
    let string = |mem: &Mem| &query[mem.query..][..mem.length];
    let once_in_text = |mem: &Mem| {
        (0..model.symbols.len()).filter(|&text| model.suffix(text).starts_with(string(mem))).nth(1).is_none()
    };
    let once_in_query =
        |mem: &Mem| query.windows(mem.length).filter(|&other| other == string(mem)).count() == 1;
    let super_maximal: Vec<Mem> = maximal.iter().copied().filter(is_outermost).collect();
    let unique_in_text: Vec<Mem> = super_maximal.iter().copied().filter(once_in_text).collect();
    let unique = unique_in_text.iter().copied().filter(once_in_query).collect();
    [maximal, super_maximal, unique_in_text, unique]
}

pub fn find(matcher: &Matcher, query: &Sample, kind: MatchKind, options: &Options) -> Vec<Mem> {
    let mut found = Vec::new();
    let report = |mem| {
        found.push(mem);
        Continue(())
    };
    matcher.find(query.text(), kind, options, report).unwrap();
    found
}

/// Checks every kind, and returns how many matches each has.
pub fn check(model: &Model, matcher: &Matcher, query: &Sample, options: &Options) -> [usize; 4] {
    let expected = by_definition(model, &query.symbols, matcher.min_length());
    for (kind, expected) in KINDS.into_iter().zip(&expected) {
        let found = find(matcher, query, kind, options);
        let difference = (0..=found.len()).map(|at| (found.get(at), expected.get(at))).find(|(a, b)| a != b);
        assert_eq!(difference, None, "{matcher:?}, {kind:?}");
    }
    expected.map(|matches| matches.len())
}

/// Pieces of the text, some of them twice, between symbols that are changed or that a packed text cannot hold.
pub fn related_query(rng: &mut Rng, model: &Model, len: usize) -> Sample {
    let text = &model.symbols;
    let mut query = Vec::new();
    while query.len() < len {
        let source = if rng.below(5) == 0 { query.clone() } else { text.clone() };
        let rest = &source[rng.below(source.len() + 1)..];
        let longest = rng.pick(&[10, 60, 200, 900]);
        query.extend(rest.iter().take(rng.below(longest)));
        let last = query.last().copied().unwrap_or(0);
        query.push(rng.pick(&[0, 1, last ^ 1, last ^ 4, last ^ 16, u64::MAX]));
    }
    Sample::new(&query[..len], model.text.symbol_size())
}
