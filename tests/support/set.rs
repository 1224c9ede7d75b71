//! The definition of a partitioning set, checked by brute force.

use std::collections::HashMap;

use sparsix::{Options, Partition, Stage};

use super::{Sample, common_prefix};

#[derive(Debug, PartialEq)]
pub enum Broken {
    /// (a)
    Consistency,
    /// (b)
    Synchronization,
    /// (c)
    Density,
    /// The converse of (c).
    PeriodicInside,
}

/// The rules that `set` breaks.
pub fn broken_rules(text: &[u64], tau: usize, set: &[usize]) -> Vec<Broken> {
    let mut member = vec![false; text.len()];
    set.iter().for_each(|&position| member[position] = true);
    let mut broken = Vec::new();

    let mut seen = HashMap::new();
    let centers = tau..text.len().saturating_sub(tau);
    if !centers.into_iter().all(|i| *seen.entry(&text[i - tau..=i + tau]).or_insert(member[i]) == member[i]) {
        broken.push(Broken::Consistency);
    }

    let synchronized = |i: usize, j: usize| {
        let reach = common_prefix(&text[i..], &text[j..]).saturating_sub(1).saturating_sub(tau);
        member[i..i + reach] == member[j..j + reach]
    };
    if !set.iter().enumerate().all(|(at, &i)| set[..at].iter().all(|&j| synchronized(i, j))) {
        broken.push(Broken::Synchronization);
    }

    let periodic = |part: &[u64]| (1..=tau / 4).any(|period| part[period..] == part[..part.len() - period]);
    let ends: Vec<usize> = [0].iter().chain(set).copied().chain(text.len().checked_sub(1)).collect();
    if !ends.windows(2).all(|pair| pair[1] - pair[0] <= tau || periodic(&text[pair[0]..=pair[1]])) {
        broken.push(Broken::Density);
    }

    let inside =
        |x: usize, period: usize| text[x - tau..=x + tau - period] == text[x - tau + period..=x + tau];
    if set.iter().any(|&x| x >= tau && text.len() - x > tau && (1..=tau / 4).any(|period| inside(x, period)))
    {
        broken.push(Broken::PeriodicInside);
    }
    broken
}

/// Builds a set and checks all that it promises.
pub fn check(sample: &Sample, tau: usize, options: &Options) {
    let (n, built) = (sample.symbols.len(), Partition::build(&sample.text(), tau, options).unwrap());
    let set: Vec<usize> = built.iter().collect();
    assert!(set.is_sorted_by(|a, b| a < b));
    assert_eq!((set.first(), set.last().copied()), ((n > 0).then_some(&0), n.checked_sub(1)));
    assert_eq!(broken_rules(&sample.symbols, tau, &set), [], "n {n}, tau {tau}");
    let lens = [Stage::Refine, Stage::Filter, Stage::Recompress].map(|stage| built.len_after(stage).unwrap());
    assert!(40 * n / tau + 2 >= lens[0] && lens[0] >= lens[1] && lens[1] >= lens[2] && lens[2] == set.len());
    for position in 0..=n {
        assert_eq!(built.successor(position), Ok(set.get(set.partition_point(|&x| x < position)).copied()));
    }
}
