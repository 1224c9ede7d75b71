//! The ranks of a set's suffixes, against a plain sort.

use super::text_of;
use super::texts::{Rng, dna, fibonacci, mixed, noise, repeat};
use crate::base::{Job, Uint};
use crate::sort::{Ranked, copies::Copies};
use crate::{Options, Partition, Text};

fn assert_ranks<P: Uint>(symbols: &[u64], size: usize, positions: &[usize], threads: usize) {
    let (text, words) = (text_of(symbols, size), Vec::from_iter(positions.iter().copied().map(P::new)));
    let ranked =
        Job::run(&Options::new().threads(threads), |job| Ranked::build(job, text.symbols(), &words)).unwrap();
    let suffix = |index: usize| &symbols[positions[index]..];
    let mut order: Vec<usize> = (0..positions.len()).collect();
    order.sort_by_key(|&index| suffix(index));
    assert!(order.iter().map(|&index| ranked.ranks[index].get()).eq(0..order.len()));
    for pair in order.windows(2) {
        let common = suffix(pair[0]).iter().zip(suffix(pair[1])).take_while(|(a, b)| a == b).count();
        assert_eq!(ranked.lce(pair[0], pair[1]), common);
    }
}

fn originals(text: &Text, positions: &[usize]) -> Option<usize> {
    let words = Vec::from_iter(positions.iter().copied().map(u32::new));
    Job::run(&Options::new(), |job| Copies::find(job, text.symbols(), &words))
        .unwrap()
        .map(|copies| copies.originals)
}

/// `count` blocks of about `gap` symbols, and their starts. Most are copied in stretches, and some then changed.
/// Blocks of different lengths start alike, so their order depends on the blocks after them.
fn copied_blocks(rng: &mut Rng, count: usize, gap: usize) -> (Vec<u64>, Vec<usize>) {
    let alphabet = rng.pick(&[&[0, 1][..], &[0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 255], &[65, 67, 71, 84]]);
    let period = 1 + rng.below(2 * gap);
    let stem = repeat(&noise(rng, period, alphabet), 2 * gap);
    let mut blocks: Vec<Vec<u64>> = Vec::new();
    while blocks.len() < count {
        if blocks.len() < 12 || rng.below(2) == 0 {
            blocks.push(stem[..gap + rng.below(gap)].to_vec());
        } else {
            let from = rng.below(blocks.len());
            (from..from + 1 + rng.below(60)).for_each(|at| blocks.push(blocks[at].clone()));
        }
        let changed = blocks.len() - 1 - rng.below(blocks.len().min(9));
        let at = rng.below(blocks[changed].len());
        blocks[changed][at] = rng.pick(alphabet);
    }
    let starts =
        blocks.iter().scan(0, |end, block| Some(std::mem::replace(end, *end + block.len()))).collect();
    (blocks.concat(), starts)
}

#[test]
fn ranking_is_right_for_positions_that_are_no_partitioning_set() {
    for seed in 0..600 {
        let mut rng = Rng(seed);
        let len = rng.below(1500);
        let symbols = if seed % 20 == 0 { fibonacci(len) } else { mixed(&mut rng, len, 40) };
        let sparse = rng.pick(&[1, 1, 2, 30]);
        assert_ranks::<u32>(&symbols, 8, &Vec::from_iter((0..len).filter(|_| rng.below(sparse) == 0)), 1);
    }
}

#[test]
fn ranking_is_right_where_blocks_are_copies() {
    const SEEDS: usize = 500;
    let mut with_copies = 0;
    for seed in 0..SEEDS {
        let mut rng = Rng(seed as u64);
        let (size, count) =
            (rng.pick(&[1, 2, 8]), if seed % 100 == 0 { 50_000 } else { 50 + rng.below(600) });
        let (symbols, positions) = copied_blocks(&mut rng, count, 56 / size);
        with_copies += usize::from(originals(&text_of(&symbols, size), &positions).is_some());
        [assert_ranks::<u32>, assert_ranks::<u64>][seed % 2](&symbols, size, &positions, 1 + seed % 3);
    }
    assert!(with_copies > SEEDS * 3 / 4, "{with_copies}");
}

#[test]
fn nearly_all_copies_are_found_and_none_in_noise() {
    const ONCE: usize = 400_000;
    let share = |times: usize| {
        let mut symbols = repeat(&dna(0, ONCE), times * ONCE);
        symbols.iter_mut().step_by(20_011).for_each(|symbol| *symbol = b'N'.into());
        let text = text_of(&symbols, 1);
        let positions = Vec::from_iter(Partition::build(&text, 0, &Options::new()).unwrap().iter());
        originals(&text, &positions).map(|originals| 100 * originals / positions.len())
    };
    assert_eq!(share(1), None);
    assert!(matches!((share(2), share(10)), (Some(50..56), Some(10..16))), "{:?}", (share(2), share(10)));
}
