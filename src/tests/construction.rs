//! The naive twin of the set's construction: each stage on the whole text, straight from its definition.

use std::collections::{BTreeMap, BTreeSet};

use super::texts::{Rng, hostile, mixed};
use super::{plain_vbit, text_of};
use crate::partition::Schedule;
use crate::{Options, Partition, Simd, Stage, Text};

fn vbit(x: u64, y: u64) -> u64 {
    plain_vbit(x, y).unwrap()
}

/// `vbit` of two strings, or `None` if they are equal.
fn string_vbit(text: &Text, x: usize, y: usize, length: usize) -> Option<u64> {
    let symbols = |at: usize| [x, y].map(|start| text.get(start + at).unwrap_or(0));
    let at = (0..length).find(|&at| symbols(at)[0] != symbols(at)[1])?;
    Some((16 * text.symbol_size() * at) as u64 + vbit(symbols(at)[0], symbols(at)[1]))
}

fn phase(text: &Text, set: &[usize], h: usize) -> Vec<usize> {
    // Block `t` follows position `t`. Those outside the set count as long.
    let long = |t: usize| t >= set.len() - 1 || set[t + 1] - set[t] > h;
    let label = |t: usize| if long(t) { None } else { string_vbit(text, set[t], set[t + 1], 2 * h + 1) };
    let labels: Vec<Option<u64>> = (0..set.len() + 5).map(label).collect();
    let equal = |t: usize| !long(t) && labels[t].is_none();
    let mut values = labels.clone();
    for _ in 0..3 {
        values = values.windows(2).map(|pair| Some(vbit(pair[0]?, pair[1]?))).collect();
    }
    let value = |t: usize| values[t].unwrap_or(u64::MAX);
    let fence = |t: usize| long(t.wrapping_sub(1)) || long(t);
    let minimum = |t: usize| values[t - 1].is_some() && value(t - 1) > value(t) && value(t) < value(t + 1);
    let run_starts = |t: usize| !equal(t - 2) && (t - 1..t + 3).all(equal);
    let run_ends = |t: usize| equal(t) && !equal(t + 1);
    let stays =
        |t: usize| fence(t) || !fence(t - 1) && !fence(t + 1) && (minimum(t) || run_starts(t) || run_ends(t));
    let kept: Vec<usize> = (0..set.len()).filter(|&t| stays(t)).map(|t| set[t]).collect();

    // The bounds that `docs/proof-set.md` proves.
    assert!(kept.windows(3).all(|three| three[2] - three[0] >= h + 2));
    let periodic = |x: usize, y: usize| {
        (1..=h).any(|period| (x..=y - period).all(|at| text.get(at) == text.get(at + period)))
    };
    assert!(kept.windows(2).all(|pair| pair[1] - pair[0] <= 17 * h || periodic(pair[0], pair[1])));
    kept
}

fn filter(text: &Text, set: &[usize], tau: usize) -> Vec<usize> {
    let mut covered = vec![false; set.len()];
    for i in 0..set.len() {
        for j in (i + 1..set.len()).take_while(|&j| set[j] - set[i] <= tau / 4) {
            if string_vbit(text, set[i], set[j], tau / 2 + 1).is_none() {
                covered[i..j].fill(true);
            }
        }
    }
    (0..set.len()).filter(|&t| t == 0 || !covered[t - 1] || !covered[t]).map(|t| set[t]).collect()
}

fn round(text: &Text, set: &[usize], tau: usize) -> Vec<usize> {
    let letter = |t: usize| {
        string_vbit(text, set[t], set[t + 1], tau / 2 + 1).filter(|_| set[t + 1] - set[t] <= tau / 8)
    };
    let pairs: BTreeMap<usize, (u64, u64)> =
        (1..set.len() - 1).filter_map(|t| Some((t, (letter(t - 1)?, letter(t)?)))).collect();
    assert!(pairs.values().all(|(a, b)| a != b));
    let mut side = BTreeSet::new();
    for high in pairs.values().map(|&(a, b)| a.max(b)).collect::<BTreeSet<_>>() {
        let lows = pairs.values().filter(|&&(a, b)| a.max(b) == high).map(|&(a, b)| a.min(b));
        if lows.map(|low| if side.contains(&low) { -1 } else { 1 }).sum::<i64>() > 0 {
            side.insert(high);
        }
    }
    let merged = |first: bool| -> BTreeSet<usize> {
        pairs
            .iter()
            .filter(|(_, (a, b))| side.contains(a) == first && side.contains(b) != first)
            .map(|pair| *pair.0)
            .collect()
    };
    let merged = [merged(false), merged(true)].into_iter().max_by_key(BTreeSet::len).unwrap();
    assert!(4 * merged.len() >= pairs.len());
    (0..set.len()).filter(|t| !merged.contains(t)).map(|t| set[t]).collect()
}

fn assert_equals_twin(text: &Text, tau: usize) {
    let refined = Schedule { tau }
        .thresholds()
        .fold((0..text.len()).collect(), |set: Vec<usize>, h| phase(text, &set, h));
    let filtered = filter(text, &refined, tau);
    let expected = round(text, &round(text, &filtered, tau), tau);
    for (simd, windows) in
        [(Simd::Best, false), (Simd::Best, true), (Simd::Avx2, false), (Simd::Portable, true)]
    {
        let set =
            Partition::build(text, tau, &Options::new().simd(simd).force(false, windows, false)).unwrap();
        assert_eq!(
            [Stage::Refine, Stage::Filter].map(|stage| set.len_after(stage)),
            [Some(refined.len()), Some(filtered.len())]
        );
        assert!(set.iter().eq(expected.iter().copied()), "{text:?}, tau {tau}, {simd:?}");
    }
}

#[test]
fn equals_the_twin_at_each_length_around_the_lane_boundaries() {
    for len in 1..900 {
        let mut rng = Rng(len as u64);
        let tau = 4 + rng.below(len.min(300));
        assert_equals_twin(&text_of(&mixed(&mut rng, tau + len, tau), rng.pick(&[1, 1, 2, 4, 8])), tau);
    }
}

#[test]
fn equals_the_twin_across_stretches_and_levels() {
    // The base ends at threshold 255, and at 127 for 8-byte symbols.
    let limits = [(2540, 8), (2560, 8), (5100, 4), (5120, 4), (5100, 1)];
    for (seed, (tau, size)) in [(20, 1), (150, 2), (9000, 1), (25_000, 2), (50_000, 8), (170_000, 4)]
        .into_iter()
        .chain(limits)
        .enumerate()
    {
        let mut rng = Rng(seed as u64);
        let symbols = mixed(&mut rng, (40 * tau).clamp(70_000, 900_000), tau.min(20_000));
        assert_equals_twin(&text_of(&symbols, size), tau);
    }
    for (_, symbols, size) in hostile(130_000, 5200) {
        assert_equals_twin(&text_of(&symbols, size), 5200);
    }
}
