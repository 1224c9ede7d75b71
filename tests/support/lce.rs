//! Every LCE query against a plain scan.

use sparsix::Lce;

use super::texts::Rng;
use super::{common_prefix, common_suffix};

/// Pairs of positions, most of them neighbours in the order of their next 200 symbols, so that many
/// answers are long.
pub fn pairs(rng: &mut Rng, text: &[u64], count: usize) -> Vec<(usize, usize)> {
    let n = text.len();
    let mut order: Vec<usize> = (0..=n).collect();
    order.sort_by_key(|&at| &text[at..n.min(at + 200)]);
    let pair = |_| {
        let rank = rng.below(n + 1);
        let (i, j) = (order[rank], order[(rank + rng.pick(&[0, 1, 1, 1, 2, 5, 40, n / 2])) % (n + 1)]);
        if rng.below(2) == 0 { (i, j) } else { (j, i) }
    };
    (0..count).map(pair).chain([(0, n), (n, n), (n, 0), (0, 0)]).collect()
}

pub fn check(rng: &mut Rng, text: &[u64], index: &Lce, count: usize) {
    let (i, j): (Vec<usize>, Vec<usize>) = pairs(rng, text, count).into_iter().unzip();
    let mut batch = vec![usize::MAX; i.len()];
    index.query_batch(&i, &j, &mut batch).unwrap();
    for ((&i, &j), batch) in i.iter().zip(&j).zip(batch) {
        let (a, b) = (&text[i..], &text[j..]);
        let length = common_prefix(a, b);
        assert_eq!((index.query(i, j), batch), (Ok(length), length), "{index:?} at {i}, {j}");
        let cap = rng.below(2 * length + 2);
        assert_eq!(index.query_capped(i, j, cap), Ok(length.min(cap)));

        let (end_i, end_j) = (i + length, j + length);
        assert_eq!(index.query_left(end_i, end_j), Ok(common_suffix(&text[..end_i], &text[..end_j])));

        let allowed = rng.pick(&[0, 1, 2, 9, usize::MAX]);
        let mut differences = (0..a.len().min(b.len())).filter(|&at| a[at] != b[at]);
        let reach = differences.nth(allowed).unwrap_or(a.len().min(b.len()));
        assert_eq!(index.query_with_mismatches(i, j, allowed), Ok(reach));

        let [x, y] = [a, b].map(|rest| rng.pick(&[0, cap, length, length + 1, usize::MAX]).min(rest.len()));
        assert_eq!(index.compare(i..i + x, j..j + y), Ok(a[..x].cmp(&b[..y])));
    }
}
