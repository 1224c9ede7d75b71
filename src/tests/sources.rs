//! The table of sources: its entries and answers against a scan, and how much it spares a query.

use super::texts::{Rng, dna, hostile, mixed, repeat};
use super::{text_of, without_sources};
use crate::base::work::measure;
use crate::base::{Uint, Width, each_width};
use crate::lce::sources::Sources;
use crate::text::heads::HEAD;
use crate::{Lce, Options};

fn scan(symbols: &[u64], i: usize, j: usize) -> usize {
    symbols[i..].iter().zip(&symbols[j..]).take_while(|(a, b)| a == b).count()
}

fn assert_exact<P: Uint>(symbols: &[u64], sources: &Sources<P>) {
    assert_eq!(sources.pages.len(), symbols.len().div_ceil(1 << sources.shift));
    for (start, [end, ahead]) in (0..).step_by(1 << sources.shift).zip(sources.pages.iter()) {
        let source = P::wrap(ahead.get().wrapping_add(start)).get();
        assert_eq!(start + scan(symbols, start, source), end.get());
    }
}

#[test]
fn each_page_ends_exactly_where_it_leaves_its_source() {
    for (tau, wide) in [(4, false), (21, true), (64, false), (300, true)] {
        let mut texts: Vec<_> = hostile(20 * tau, tau).into_iter().map(|text| text.1).collect();
        texts.extend((0..40).map(|seed| mixed(&mut Rng(seed), seed as usize * tau, tau)));
        for symbols in texts {
            let options = Options::new().force(wide, false, false);
            let index = Lce::build(&text_of(&symbols, 8), tau, &options).unwrap();
            each_width!(&index.index, index => assert_exact(&symbols, &index.sources));
        }
    }
}

#[test]
fn sources_answer_every_pair_rightly_or_not_at_all() {
    let mut answered = [0; 3];
    for seed in 0..60 {
        let (mut rng, n) = (Rng(seed), 300);
        let tau = rng.pick(&[4, 9, 24, 40]);
        let symbols = mixed(&mut rng, n, tau);
        let index = Lce::build(&text_of(&symbols, 8), tau, &Options::new()).unwrap();
        let Width::Narrow(index) = &index.index else { panic!("a short text has narrow words") };
        for (i, j) in (0..=n).flat_map(|i| (0..=n).map(move |j| (i, j))) {
            if let Some((length, whole)) = index.sources.shared(i, j).filter(|found| found.0 <= n) {
                let lce = scan(&symbols, i, j);
                assert!(length == lce || !whole && length < lce, "seed {seed} at {i}, {j}");
                answered[usize::from(whole)] += 1;
            }
            if let Some(length) = index.sources.lce_in_run(i, j) {
                assert_eq!(length, scan(&symbols, i, j), "seed {seed} at {i}, {j}");
                answered[2] += 1;
            }
        }
    }
    assert!(answered.iter().all(|&count| count > 10_000), "{answered:?}");
}

#[test]
fn narrow_words_reach_a_source_on_either_side_of_2_to_the_31() {
    // Four pages, of which the second and the last start with 500 and 900 symbols of the first.
    const PAGE: usize = 1 << 30;
    let copy =
        |page: usize, length: usize| [page * PAGE + length, (page * PAGE).wrapping_neg()].map(u32::wrap);
    let own = [u32::MAX - 1, 0];
    let sources = Sources { pages: vec![own, copy(1, 500), own, copy(3, 900)].into(), shift: 30 };
    assert_eq!(sources.shared(3 * PAGE + 7, 7), Some((893, true)));
    assert_eq!(sources.shared(PAGE + 7, 3 * PAGE + 7), Some((493, true)));
    assert_eq!((sources.shared(7, 3 * PAGE + 8), sources.lce_in_run(PAGE + 7, 3 * PAGE + 7)), (None, None));
}

#[test]
fn most_queries_between_copies_read_one_word() {
    const PIECE: usize = 100_000;
    // Each copy changes the piece, or the copy with half its number, so that relatives share changes.
    for (copies, related, percent) in [(2, false, 80), (12, false, 75), (16, true, 55)] {
        let (piece, mut symbols, mut rng) = (dna(0, PIECE), Vec::new(), Rng(0));
        for copy in 0..copies {
            let parent = if related && copy > 0 { &symbols[copy / 2 * PIECE..][..PIECE] } else { &piece[..] };
            let mut child = parent.to_vec();
            (0..if related { 5 } else { 10 }).for_each(|_| child[rng.below(PIECE)] ^= 1);
            symbols.extend(child);
        }
        let index = Lce::build(&text_of(&symbols, 1), 0, &Options::new()).unwrap();
        let one_word = (0..1000).filter(|_| {
            let i = rng.below(copies * PIECE);
            let j = (i + PIECE * (1 + rng.below(copies - 1))) % (copies * PIECE);
            measure(|| assert_eq!(index.query(i, j), Ok(scan(&symbols, i, j)))) <= 8
        });
        let count = one_word.count();
        assert!(count >= 10 * percent, "{copies} copies: {count}");
    }
}

#[test]
fn queries_inside_a_run_read_only_the_heads() {
    for period in [1, 2, 171, 768] {
        let symbols = [dna(0, 9000), repeat(&dna(period as u64, period), 60_000), dna(9, 9000)].concat();
        let build = || Lce::build(&text_of(&symbols, 1), 0, &Options::new()).unwrap();
        let (index, plain) = (build(), without_sources(build()));
        for (i, periods) in (15_000..50_000).step_by(999).zip([1, 2, 7].into_iter().cycle()) {
            let j = i + periods * period;
            let work = |index: &Lce| measure(|| assert_eq!(index.query(j, i), Ok(scan(&symbols, i, j))));
            assert!(work(&index) <= 8 + HEAD && work(&plain) > 8 + HEAD, "period {period} at {i}");
        }
    }
}

#[test]
fn the_search_for_a_period_takes_linear_work() {
    // If the gap starts inside the shorter stretch of zeros, each shift into the longer one agrees up to the
    // shorter one's end. Some rotations start it there.
    const TAU: usize = 40_000;
    let mut motif = [vec![0; TAU / 16], vec![1], vec![0; TAU / 6], vec![1]].concat();
    for rotation in 0..8 {
        let symbols = repeat(&motif, 4 * TAU);
        let text = text_of(&symbols, 1);
        let set = crate::Partition::build(&text, TAU, &Options::new()).unwrap();
        assert!(set.iter().zip(set.iter().skip(1)).any(|(x, y)| y - x > TAU));
        let work = measure(|| Lce::from_partition(&set, &Options::new()).unwrap());
        assert!(work <= 2 * symbols.len(), "rotation {rotation}: {work}");
        motif.rotate_left(TAU / 32);
    }
}
