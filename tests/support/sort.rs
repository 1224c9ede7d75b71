//! Sorts against a comparison sort of the model's suffixes.

use std::ops::ControlFlow::Continue;

use sparsix::{End, Options, Selection};

use super::common_prefix;
use super::storage::Model;

/// The suffix array and the LCP array.
pub type Sorted = (Vec<usize>, Vec<usize>);

/// Sorts the distinct `positions` that lie in a record.
pub fn naive(model: &Model, positions: impl IntoIterator<Item = usize>, end: End) -> Sorted {
    let mut order: Vec<usize> = positions.into_iter().filter(|&at| !model.suffix(at).is_empty()).collect();
    order.sort_by(|&i, &j| {
        let (a, b) = (model.suffix(i), model.suffix(j));
        let shared = a.len().min(b.len());
        let by_length = if end == End::First { a.len().cmp(&b.len()) } else { b.len().cmp(&a.len()) };
        a[..shared].cmp(&b[..shared]).then(by_length).then(i.cmp(&j))
    });
    order.dedup();
    let lcp = |rank: usize| {
        rank.checked_sub(1)
            .map_or(0, |before| common_prefix(model.suffix(order[before]), model.suffix(order[rank])))
    };
    let lcps = (0..order.len()).map(lcp).collect();
    (order, lcps)
}

pub fn streamed(
    selection: &Selection,
    end: End,
    with_lcps: bool,
    budget: usize,
    options: &Options,
) -> Sorted {
    let mut all = Sorted::default();
    let receive = |suffixes: &[usize], lcps: &[usize]| {
        assert!(!suffixes.is_empty() && lcps.len() == if with_lcps { suffixes.len() } else { 0 });
        all.0.extend(suffixes);
        all.1.extend(lcps);
        Continue(())
    };
    selection.sort_stream(end, with_lcps, budget, options, receive).unwrap();
    all
}

/// Checks the count, arrays of both widths, and a stream with the least budget and `extra` bytes.
pub fn check(selection: &Selection, end: End, options: &Options, extra: usize, expected: &Sorted) {
    let count = expected.0.len();
    assert_eq!(selection.count(), Ok(count));
    let mut found = (vec![7; count], vec![7; count]);
    assert_eq!(selection.sort(end, options, &mut found.0, Some(&mut found.1)), Ok(count));
    assert!(found.0 == expected.0, "wrong order: {selection:?}");
    assert!(found.1 == expected.1, "wrong LCP: {selection:?}");

    let mut narrow = vec![u32::MAX; count + 1];
    assert_eq!(selection.sort(end, options, &mut narrow, None), Ok(count));
    assert!(
        narrow.iter().map(|&word| word as usize).eq(expected.0.iter().copied().chain([u32::MAX as usize]))
    );

    let mut narrow_lcps = vec![7_u32; count];
    assert_eq!(selection.sort(end, options, &mut narrow, Some(&mut narrow_lcps)), Ok(count));
    assert!(narrow_lcps.iter().map(|&word| word as usize).eq(expected.1.iter().copied()));

    let with_lcps = extra.is_multiple_of(2);
    let budget = selection.least_budget(with_lcps, options).unwrap() + extra;
    let (suffixes, lcps) = streamed(selection, end, with_lcps, budget, options);
    assert!(suffixes == expected.0 && (!with_lcps || lcps == expected.1), "wrong stream: {selection:?}");
}
