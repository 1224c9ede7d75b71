//! The kernels, range minimum and the sorters, each against its naive twin.

use super::plain_vbit;
use super::texts::{Rng, mixed};
use crate::base::Job;
use crate::rmq::RangeMin;
use crate::simd::{Isa, Kernels, Keyed, SLACK, dispatch};
use crate::sort::integers::sorted_distinct;
use crate::{Options, Simd};

fn instruction_sets() -> [Isa; 3] {
    [Simd::Best, Simd::Avx2, Simd::Portable].map(Isa::select)
}

#[test]
#[cfg(target_arch = "aarch64")]
fn arm_takes_the_neon_kernels() {
    assert!(matches!(instruction_sets(), [Isa::Neon(_), Isa::Neon(_), Isa::Portable(_)]));
}

#[test]
fn kernels_equal_plain_loops() {
    for isa in instruction_sets() {
        for len in 0..200 {
            for difference in 0..=len {
                let a = vec![0x5A; len];
                let b: Vec<u8> = (0..len).map(|at| 0x5A ^ u8::from(at == difference) << (len % 8)).collect();
                assert_eq!(dispatch!(isa, cpu => cpu.common_prefix(&a, &b)), difference);
                assert_eq!(
                    dispatch!(isa, cpu => cpu.common_suffix(&a, &b)),
                    len.checked_sub(difference + 1).unwrap_or(len)
                );
            }
        }
        let mut rng = Rng(0);
        for mask in (0..500).map(|_| rng.word()).chain([0, u64::MAX]) {
            let flags = std::array::from_fn(|lane| ((mask >> lane & 1) as u8).wrapping_neg());
            assert_eq!(dispatch!(isa, cpu => cpu.mask(&flags)), mask);
            let word = mask.wrapping_mul(0x9E37_79B9_7F4A_7C15);
            let wide: [u64; 8] = std::array::from_fn(|lane| mask / 8 * (lane as u64 + 1));
            let narrow = wide.map(|word| (word >> 32) as u32);
            for bound in [word, wide[word as usize % 8]] {
                let last = wide.iter().rposition(|&word| word <= bound).unwrap_or(0);
                assert_eq!(dispatch!(isa, cpu => cpu.last_up_to(&wide, bound)), last);
                let last = narrow.iter().rposition(|&word| word <= (bound >> 32) as u32).unwrap_or(0);
                assert_eq!(dispatch!(isa, cpu => cpu.last_up_to(&narrow, (bound >> 32) as u32)), last);
            }
            let (values, mut out) = (std::array::from_fn(|lane| 1000 * lane as u16), [0; 64]);
            let count = dispatch!(isa, cpu => cpu.compress(&mask, &values, &mut out));
            let chosen = values.iter().zip(flags).filter(|lane| lane.1 != 0).map(|lane| lane.0);
            assert!(out[..count].iter().eq(chosen));
        }
    }
}

#[test]
fn base_codes_equal_a_plain_loop() {
    let mut rng = Rng(0);
    for (isa, round) in (0..300).flat_map(|round| instruction_sets().map(|isa| (isa, round))) {
        let letters = rng.pick(&[*b"ACGT", [0, 1, 2, 3], [1, 127, 128, 255]]);
        let symbols: [u8; 32] =
            std::array::from_fn(
                |_| if rng.below(round + 1) < 3 { rng.word() as u8 } else { rng.pick(&letters) },
            );
        let index = |symbol: &u8| letters.iter().position(|letter| letter == symbol);
        let codes = symbols.iter().fold(0, |codes, symbol| codes << 2 | index(symbol).unwrap_or(0) as u64);
        assert_eq!(
            dispatch!(isa, cpu => cpu.base_codes(&symbols, letters)),
            (codes, symbols.iter().map_while(index).count())
        );
    }
}

#[test]
fn word_labels_equal_a_plain_loop() {
    for (isa, seed) in instruction_sets().into_iter().flat_map(|isa| (0..200).map(move |seed| (isa, seed))) {
        let (mut rng, shift) = (Rng(seed), seed as u32 % 4);
        let mut bytes: Vec<u8> = mixed(&mut rng, 900, 40).into_iter().map(|symbol| symbol as u8).collect();
        if seed % 3 == 0 {
            // Rare single bits put the first difference anywhere in a word.
            bytes.fill_with(|| u8::from(rng.below(8) == 0) << rng.below(8));
        }
        let last = (bytes.len() - 8) >> shift;
        let positions: Vec<u16> = (last.saturating_sub(seed as usize)..=last)
            .filter(|&at| at == last || rng.below(3) > 0)
            .map(|at| at as u16)
            .collect();
        let word = |at: u16| u64::from_le_bytes(*bytes[usize::from(at) << shift..].first_chunk().unwrap());
        let mut labels = vec![0; positions.len() - 1];
        dispatch!(isa, cpu => cpu.word_vbits(&bytes, shift, &positions, &mut labels));
        for (pair, label) in positions.windows(2).zip(labels) {
            let plain = plain_vbit(word(pair[0]), word(pair[1]));
            assert!(plain.map_or(label / 2 == 64, |plain| u64::from(label) == plain));
        }
    }
}

#[test]
fn lane_labels_equal_a_plain_loop() {
    fn check<L: Copy + Into<u64>>(this: [L; 64], next: [L; 64], labels: [u8; 64]) {
        for lane in 0..64 {
            let plain = plain_vbit(this[lane].into(), next[lane].into());
            assert!(plain.is_none_or(|plain| plain == labels[lane].into()));
        }
    }
    let mut rng = Rng(0);
    for isa in instruction_sets().into_iter().cycle().take(600) {
        let this: [u16; 64] = std::array::from_fn(|_| rng.word() as u16);
        let next = this.map(|label| label ^ (rng.word() as u16) << rng.below(16));
        check(this, next, dispatch!(isa, cpu => cpu.vbits(&this, &next)));
        let [this, next] = [this, next].map(|labels| labels.map(|label| label as u8));
        check(this, next, dispatch!(isa, cpu => cpu.vbits(&this, &next)));
        let [this, next] = [this, next].map(|labels| labels.map(|label| label % 32));
        check(this, next, dispatch!(isa, cpu => cpu.small_vbits(&this, &next)));
    }
}

#[test]
fn sorting_positions_equals_the_standard_sort() {
    let mut rng = Rng(0);
    for (len, bound, threads) in
        [(0, 1, 1), (9, 1, 2), (1000, 2048, 1), (70_000, 50_000, 3), (70_000, 1 << 45, 2), (40_000, 3, 5)]
    {
        let mut values: Vec<usize> = (0..len).map(|_| rng.below(bound)).collect();
        let sorted = Job::run(&Options::new().threads(threads), |job| {
            sorted_distinct::<u64, u64>(job, bytemuck::cast_slice(&values), bound)
        });
        values.sort();
        values.dedup();
        assert!(sorted.unwrap().iter().copied().eq(values.into_iter().map(|value| value as u64)));
    }
}

#[test]
fn sorting_by_key_equals_the_standard_sort() {
    let mut rng = Rng(0);
    for isa in instruction_sets() {
        for len in (0..300).chain([5000; 20]) {
            let distinct = rng.pick(&[1, 2, 9, usize::MAX]);
            let flip = rng.pick(&[0, u64::MAX]);
            let mut pairs: Vec<(u64, u64)> =
                (0..len).map(|value| (rng.below(distinct) as u64 ^ flip, value)).collect();
            let mut items: Vec<_> = pairs.iter().map(|&(key, value)| Keyed { key, value }).collect();
            let mut spare = vec![Keyed { key: 0, value: 0 }; items.len() + SLACK];
            let pivot = items.first().map_or(0, |item| item.key);
            let low = dispatch!(isa, cpu => cpu.partition(&mut items, pivot, &mut spare));
            assert!(items.iter().enumerate().all(|(at, item)| (item.key <= pivot) == (at < low)));
            dispatch!(isa, cpu => cpu.sort(&mut items, &mut spare));
            assert!(items.is_sorted_by_key(|item| item.key));
            let mut sorted: Vec<(u64, u64)> = items.iter().map(|item| (item.key, item.value)).collect();
            sorted.sort();
            pairs.sort();
            assert_eq!(sorted, pairs);
        }
    }
}

#[test]
fn range_minimum_equals_a_scan() {
    let mut rng = Rng(0);
    for len in [1, 63, 64, 65, 127, 128, 129, 192, 256, 1000, 5000] {
        let values: Vec<u32> = (0..len).map(|_| rng.below(len) as u32).collect();
        let built = Job::run(&Options::new(), |job| RangeMin::build(job, values.clone().into())).unwrap();
        for _ in 0..3000 {
            let (start, bound) = (rng.below(len), rng.pick(&[0, 1, 2, 10, len / 2]));
            let end = start + 1 + rng.below(len - start);
            assert_eq!(built.min(start..end), *values[start..end].iter().min().unwrap() as usize);
            let below = |&at: &usize| (values[at] as usize) < bound;
            assert_eq!(built.next_below(start, bound), (start..len).find(below).unwrap_or(len));
            assert_eq!(built.previous_below(start, bound), (0..=start).rfind(below).unwrap_or(0));
        }
    }
}
