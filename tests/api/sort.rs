//! Selections, and sorts into arrays and streams.

use std::ops::ControlFlow::{Break, Continue};

use sparsix::{End, Error, Node, Options, Partition, Selection, Sst, Stage, Text};

use crate::support::options;
use crate::support::sort::{check, naive, streamed};
use crate::support::storage::{Model, random_records};
use crate::support::texts::{Rng, dna, fibonacci, hostile, mixed, repeat};

fn end_of(rng: &mut Rng) -> End {
    rng.pick(&[End::First, End::Last])
}

#[test]
fn every_selection_sorts_as_the_model_does() {
    for seed in 0..1200 {
        let mut rng = Rng(seed as u64);
        let (len, tau) = (rng.below(if seed % 7 == 0 { 40 } else { 2000 }), rng.pick(&[20, 20, 60]));
        let model = Model::random(&mut rng, len, tau);
        let list: Vec<usize> =
            (0..rng.pick(&[1, 10, 200, 3000]).min(2 * len)).map(|_| rng.below(len)).collect();
        let mut ascending: Vec<u32> = list.iter().map(|&at| at as u32).collect();
        ascending.sort();
        ascending.dedup();
        let (first, step) = (rng.below(len.min(5) + 1), rng.pick(&[1, 1, 2, 3, 8, usize::MAX]));
        let set = Partition::build(&model.text, 20, &Options::new()).unwrap();
        let (mut selection, mut positions) = match rng.below(6) {
            0 => (Selection::list(&model.text, &list), list.clone()),
            1 => (Selection::list(&model.text, &ascending), list.clone()),
            2 => (Selection::partition(&set).unwrap(), set.iter().collect()),
            _ => {
                (Selection::strided(&model.text, first, step).unwrap(), (first..len).step_by(step).collect())
            }
        };
        while len > 0 && rng.below(4) == 0 {
            let kept = rng.pick(&[0, model.symbols[0]])..=rng.pick(&[model.symbols[len / 2], u64::MAX]);
            positions.retain(|&at| kept.contains(&model.symbols[at]));
            selection = selection.keep_symbols(kept);
        }
        let (end, extra) = (end_of(&mut rng), rng.pick(&[0, 1, 1000, 1 << 24]));
        check(&selection, end, &options(seed), extra, &naive(&model, positions, end));
    }
}

/// Up to step 4, an array is induced from its LMS suffixes. A stream in passes is not, but screens its passes up to step 8.
#[test]
fn dense_strides_sort_as_the_model_does() {
    for seed in 0..600 {
        let mut rng = Rng(seed as u64);
        let (step, first) = (rng.pick(&[1, 2, 3, 4, 4, 7, 8]), rng.pick(&[0, 0, 1, 6]));
        let (len, bits) = (300 * step + rng.below(1500), rng.pick(&[2, 4, 8, 8, 16, 32, 64]));
        // The last gives more k-mers than the table takes, and the one before it k-mers that collide there.
        let values = rng.pick(&[1, 2, 3, 4, 300, 1 << 32]);
        let names = Vec::from_iter((0..300).map(|_| rng.below(1 << 32) as u64));
        let symbols = match values {
            ..=4 => mixed(&mut rng, len, 20).iter().map(|symbol| symbol % values as u64).collect(),
            300 => Vec::from_iter((0..len).map(|_| rng.pick(&names))),
            _ => Vec::from_iter((0..len).map(|_| rng.below(values) as u64)),
        };
        let records = (seed % 3 > 0).then(|| random_records(&mut rng, len));
        let (model, end) = (Model::new(&mut rng, &symbols, bits, records), end_of(&mut rng));
        let selection = Selection::strided(&model.text, first, step).unwrap();
        let expected = naive(&model, (first..len).step_by(step), end);
        check(&selection, end, &options(rng.below(48) | 4), seed % 2, &expected);
    }
}

/// Four letters have codes of their own, so other symbols before, between and after them are a case apart.
#[test]
fn dna_with_other_letters_sorts_as_the_model_does() {
    for seed in 0..200 {
        let mut rng = Rng(seed as u64);
        let mut symbols: Vec<u64> =
            mixed(&mut rng, 3000, 40).iter().map(|symbol| [2, 5, 6, 12][*symbol as usize % 4]).collect();
        for _ in 0..12 {
            let at = rng.below(2900);
            symbols[at..][..rng.pick(&[1, 1, 2, 40])].fill(rng.pick(&[
                0,
                1,
                3,
                4,
                7,
                13,
                15,
                255,
                258,
                1 << 60 | 5,
            ]));
        }
        symbols.extend_from_within(..2000);
        let records = (seed % 2 == 0).then(|| random_records(&mut rng, 5000));
        let bits = [4, 8, 16, 32, 64][seed / 16 % 5];
        let (model, end) = (Model::new(&mut rng, &symbols, bits, records), end_of(&mut rng));
        let selection = Selection::strided(&model.text, 0, 1).unwrap();
        check(&selection, end, &options(seed), seed % 2, &naive(&model, 0..5000, end));
    }
}

/// Keys hold the bits that a sample needs, so a rare symbol that needs more is a case apart.
#[test]
fn token_ids_sort_as_the_model_does() {
    const LEN: usize = 12_000;
    for seed in 0..96 {
        let mut rng = Rng(seed as u64);
        let (bits, needed) = (rng.pick(&[16, 32, 64, 64]), rng.pick(&[7, 9, 11, 14, 17, 28, 40]));
        let ids = [(1 << needed) - 1, 0, 1, 2, 3, 100, 1 << (needed - 1)];
        let mut symbols = Vec::from_iter((0..LEN / 3).map(|_| rng.pick(&ids)));
        for _ in 0..rng.pick(&[0, 2]) {
            symbols[rng.below(LEN / 3)] = rng.pick(&[1 << needed, u64::MAX - 1, u64::MAX]);
        }
        let mut symbols = repeat(&symbols, LEN);
        (0..200).for_each(|_| symbols[rng.below(LEN)] = rng.pick(&ids));
        let records = (seed % 3 == 0).then(|| random_records(&mut rng, LEN));
        let (model, end) = (Model::new(&mut rng, &symbols, bits, records), end_of(&mut rng));
        let step = rng.pick(&[1, 2, 3, 5]);
        let selection = Selection::strided(&model.text, 0, step).unwrap();
        check(&selection, end, &options(seed | 4), seed % 2, &naive(&model, (0..LEN).step_by(step), end));
    }
}

#[test]
fn hostile_texts_sort_as_the_model_does() {
    let mut rng = Rng(0);
    for (len, step, choices) in [(1500, 1, 0..16), (24_000, 19, 4..8)] {
        for (name, symbols, size) in hostile(len, 28) {
            let equal_records =
                |len: usize| Vec::from_iter((0..symbols.len() / len).map(|at| at * len..at * len + len));
            for records in [None, Some(equal_records(len / 6)), Some(random_records(&mut rng, len))] {
                let bits = if size == 1 && name != "all bytes" { rng.pick(&[2, 8]) } else { 8 * size };
                let (model, end) = (Model::new(&mut rng, &symbols, bits, records), end_of(&mut rng));
                let expected = naive(&model, (0..len).step_by(step), end);
                for choice in choices.clone().skip(rng.below(4)).step_by(4) {
                    check(
                        &Selection::strided(&model.text, 0, step).unwrap(),
                        end,
                        &options(choice),
                        0,
                        &expected,
                    );
                }
            }
        }
    }
}

/// These are too long for the model. Their order is known, or else that of the array, which tests above check.
#[test]
fn a_stream_passes_buckets_that_are_larger_than_its_budget() {
    const LEN: usize = 600_000;
    let (run, options) = (vec![b'A'; LEN], Options::new().threads(2));
    let selection = Selection::strided(&Text::new(&run), 0, 1).unwrap();
    let least = selection.least_budget(true, &options).unwrap();
    assert!(least < 8 * LEN, "the whole output fits in {least} bytes");
    let (suffixes, lcps) = streamed(&selection, End::First, true, least, &options);
    assert!(suffixes.into_iter().eq((0..LEN).rev()) && lcps.into_iter().eq(0..LEN));

    let tails = [dna(1, 100), vec![65; 100]].concat();
    let mut rng = Rng(0);
    for symbols in [fibonacci(LEN), repeat(&tails, LEN), [vec![65; LEN / 2], dna(2, LEN / 2)].concat()] {
        let records = Vec::from_iter((0..LEN / 5000).map(|at| at * 5000..at * 5000 + 4990));
        for records in [None, Some(records)] {
            let (model, end) = (Model::new(&mut rng, &symbols, 8, records), end_of(&mut rng));
            let selection = Selection::strided(&model.text, 0, 1).unwrap();
            let count = selection.count().unwrap();
            let mut expected = (vec![0; count], vec![0; count]);
            selection.sort(end, &options, &mut expected.0, Some(&mut expected.1)).unwrap();
            assert!(streamed(&selection, end, true, least, &options) == expected);
            assert!(streamed(&selection, end, true, usize::MAX, &options) == expected);
        }
    }
}

/// Without LCP values, a walk orders copies, an induction many tandem repeats, and the index a few.
#[test]
fn repeats_sort_by_their_names_as_the_model_does() {
    for seed in 0..120 {
        let mut rng = Rng(seed as u64);
        let (copied, tandems) = rng.pick(&[(4000, 0), (4000, 2), (1, 2), (1, 4)]);
        let mut symbols = repeat(&dna(seed as u64, 300 + rng.below(500)), copied);
        (0..rng.below(30)).for_each(|_| symbols[rng.below(copied)] = rng.pick(&[65, 67, 71, 84]));
        for _ in 0..tandems {
            let unit = dna(rng.below(3) as u64, 2 + rng.below(12));
            let at = rng.below(symbols.len());
            symbols.splice(at..at, repeat(&unit, 1000 + rng.below(1000)));
        }
        if seed % 10 == 9 {
            symbols = fibonacci(3000 + seed);
        }
        let len = symbols.len();
        let records = (seed % 4 == 0).then(|| vec![0..len / 3, len / 3..len / 2, len / 2 + 1..len]);
        let (model, end) = (Model::new(&mut rng, &symbols, [8, 32][seed / 60], records), end_of(&mut rng));
        let (first, step) = (rng.below(3), rng.pick(&[1, 1, 1, 2, 4]));
        let expected = naive(&model, (first..len).step_by(step), end).0;
        let selection = Selection::strided(&model.text, first, step).unwrap();
        let mut found = vec![usize::MAX; expected.len()];
        assert_eq!(selection.sort(end, &options(seed | 12), &mut found, None), Ok(expected.len()));
        assert!(found == expected, "seed {seed}");
    }
}

/// A stream lists runs from their ends. Here their bucket is larger than the buffer, and often they are too many for it.
#[test]
fn streams_of_runs_sort_as_the_model_does() {
    for seed in 0..200 {
        let mut rng = Rng(seed as u64);
        let unit = rng.pick(&[&[0][..], &[78], &[65], &[84], &[65, 67], &[67, 67, 71]]);
        let (longest, between) = (rng.pick(&[30, 150, 150, 1500]), rng.pick(&[2, 5, 2000]));
        let mut symbols = Vec::new();
        while symbols.len() < 5000 {
            symbols.extend(dna(rng.below(4) as u64, rng.below(between)));
            symbols.extend(repeat(unit, rng.below(longest)));
        }
        let len = symbols.len();
        let records = (seed % 3 == 0).then(|| random_records(&mut rng, len));
        let bits = rng.pick(&[2, 8, 8, 8, 64]);
        let (model, end) = (Model::new(&mut rng, &symbols, bits, records), end_of(&mut rng));
        let (first, step) = (rng.below(9), rng.pick(&[1, 1, 2, 3]));
        let expected = naive(&model, (first..len).step_by(step), end);
        let selection = Selection::strided(&model.text, first, step).unwrap();
        let options = options(seed | 4);
        for with_lcps in [true, false] {
            let budget = selection.least_budget(with_lcps, &options).unwrap();
            let (suffixes, lcps) = streamed(&selection, end, with_lcps, budget, &options);
            assert!(suffixes == expected.0 && (!with_lcps || lcps == expected.1), "seed {seed}");
        }
    }
}

/// From 2^24 suffixes on, the scratch is as large as its 16-bit counters allow. The text has a group that fills it.
#[test]
fn the_largest_scratch_sorts_each_suffix_after_its_neighbour() {
    const LEN: usize = 1 << 24;
    const GROUP: usize = 1 << 15;
    let mut rng = Rng(0);
    let mut bytes = Vec::from_iter((0..LEN).map(|_| b"ACGT"[rng.below(4)]));
    // The word holds an LMS suffix, after which a whole key of it follows.
    let word = [&b"TA"[..], &[b'C'; 30]].concat();
    bytes.chunks_mut(LEN / GROUP).for_each(|chunk| chunk[..word.len()].copy_from_slice(&word));
    let (mut suffixes, mut lcps) = (vec![0_u32; LEN], vec![0; LEN]);
    let selection = Selection::strided(&Text::new(&bytes), 0, 1).unwrap();
    assert_eq!(
        selection.sort(End::First, &Options::new().threads(2), &mut suffixes, Some(&mut lcps)),
        Ok(LEN)
    );
    // Suffixes that ascend strictly all differ, so these are all that there are.
    for (pair, &lcp) in suffixes.windows(2).zip(&lcps[1..]) {
        let (a, b, lcp) = (&bytes[pair[0] as usize..], &bytes[pair[1] as usize..], lcp as usize);
        assert!(a[..lcp] == b[..lcp] && a.get(lcp) < b.get(lcp), "{pair:?}");
    }
}

/// The first pass keeps the keys of a few suffixes that lie far apart.
#[test]
fn sparse_selections_sort_as_the_model_does() {
    for choice in [4, 5, 6, 13] {
        let mut rng = Rng(choice as u64);
        let (model, end) = (Model::random(&mut rng, 100_000, 60), end_of(&mut rng));
        let selection = Selection::strided(&model.text, 1, 131).unwrap();
        check(&selection, end, &options(choice), 0, &naive(&model, (1..100_000).step_by(131), end));
    }
}

#[test]
fn a_list_is_sorted_in_place_and_never_loses_an_entry() {
    for seed in 0..400 {
        let mut rng = Rng(seed as u64);
        let len = 1 + rng.below(3000);
        let (model, end) = (Model::random(&mut rng, len, 20), end_of(&mut rng));
        let original: Vec<usize> = (0..rng.pick(&[0, 3, 20, 900])).map(|_| rng.below(len) / 2 * 2).collect();
        let sorted = |list: &[usize]| {
            let mut list = list.to_vec();
            list.sort();
            list
        };
        let (mut list, mut lcps) = (original.clone(), vec![0; original.len()]);
        let count =
            Selection::sort_in_place(&model.text, end, &options(seed), &mut list, Some(&mut lcps)).unwrap();
        assert!((list[..count].to_vec(), lcps[..count].to_vec()) == naive(&model, original.clone(), end));
        assert_eq!(sorted(&list), sorted(&original));

        let stop_at = rng.pick(&[Stage::Sort, Stage::Refine, Stage::Resolve]);
        let cancel = |stage, _| if stage >= stop_at { Break(()) } else { Continue(()) };
        let mut list = original.clone();
        let outcome =
            Selection::sort_in_place(&model.text, end, &options(seed | 8).progress(&cancel), &mut list, None);
        assert!(outcome == Err(Error::Cancelled) || count == 0);
        assert_eq!(sorted(&list), sorted(&original));
    }
}

#[test]
fn trees_over_records_have_a_leaf_for_each_suffix() {
    for seed in 0..300 {
        let mut rng = Rng(seed as u64);
        let (len, step) = (rng.below(700), rng.pick(&[1, 2, 5, 12]));
        let model = Model::random(&mut rng, len, 20);
        let positions: Vec<usize> = (0..len).step_by(step).rev().collect();
        let tree = match seed / 16 % 2 {
            0 => Sst::build(&model.text, &positions, &options(seed)).unwrap(),
            _ => Sst::build_strided(&model.text, step, &options(seed)).unwrap(),
        };
        let mut stored = vec![0_u64; tree.saved_size() / 8];
        tree.save_to_buffer(bytemuck::cast_slice_mut(&mut stored)).unwrap();
        let tree = Sst::load_from_buffer(&model.text, bytemuck::cast_slice(&stored), &options(seed)).unwrap();
        let (suffixes, lcps) = naive(&model, positions, End::First);
        assert!(tree.suffixes().eq(suffixes.iter().copied()) && tree.lcps().eq(lcps));
        for position in 0..len {
            let rank = suffixes.iter().position(|&other| other == position);
            assert_eq!(tree.position_leaf(position), rank.map(Node::from_id).ok_or(Error::NotIndexed));
        }
        // A walk from the root spells each suffix, and ends at its leaf.
        let (mut open, mut leaves) = (vec![(tree.root(), Vec::new())], Vec::new());
        while let Some((node, spelled)) = open.pop() {
            assert_eq!(tree.depth(node), Ok(spelled.len()));
            if let Ok(position) = tree.leaf_position(node) {
                assert_eq!(model.suffix(position), spelled);
                leaves.push(position);
            }
            for child in tree.children(node).unwrap() {
                let edge = &model.symbols[tree.edge(child).unwrap()];
                assert_eq!(tree.parent(child), Ok(Some(node)));
                assert!(edge.first().is_none_or(|&symbol| tree.child(node, symbol) == Ok(Some(child))));
                open.push((child, [&spelled, edge].concat()));
            }
        }
        assert!(leaves.into_iter().rev().eq(suffixes));
    }
}

#[test]
fn each_bad_argument_has_its_own_error_and_leaves_the_outputs() {
    let (text, options) = (Text::new(b"mississippi"), Options::new());
    assert_eq!(Selection::strided(&text, 0, 0).err(), Some(Error::Step));
    assert_eq!(Selection::strided(&text, 12, 1).err(), Some(Error::Position));
    let (all, mut out) = (Selection::strided(&text, 0, 1).unwrap(), [77_u32; 11]);
    assert_eq!(all.sort(End::First, &options, &mut out[..10], None), Err(Error::BufferTooSmall));
    assert_eq!(all.sort(End::First, &options, &mut out, Some(&mut [0; 10])), Err(Error::BufferTooSmall));
    let outside = Selection::list(&text, &[3_u32, 11]);
    assert_eq!(
        (outside.count(), outside.sort(End::First, &options, &mut out, None)),
        (Err(Error::Position), Err(Error::Position))
    );
    assert_eq!(out, [77; 11]);

    let (least, mut calls) = (all.least_budget(true, &options).unwrap(), 0);
    let mut stop = |_: &[usize], _: &[usize]| {
        calls += 1;
        Break(())
    };
    assert_eq!(all.sort_stream(End::First, true, least - 1, &options, &mut stop), Err(Error::Budget));
    assert_eq!(all.sort_stream(End::First, true, usize::MAX, &options, &mut stop), Ok(()));
    assert_eq!(calls, 1);
}
