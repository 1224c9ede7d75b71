//! Records against a naive model.

use sparsix::{End, Error, Lce, Options, Partition, Sst, Text};

use crate::store::fixture;
use crate::support::storage::{Model, random_records};
use crate::support::texts::{Rng, dna, noise};
use crate::support::{Sample, common_prefix, common_suffix, lce, options, set, sort};

#[test]
fn positions_lead_to_records_and_back() {
    for seed in 0..200 {
        let mut rng = Rng(seed);
        // The longer texts have more positions than their bitmap of stops has bits.
        let len = rng.below(if seed % 10 == 0 { 90_000 } else { 600 });
        let model = Model::random(&mut rng, len, 30);
        let (text, mut expected) = (&model.text, vec![Err(Error::NoRecord); len]);
        for (number, record) in model.records.iter().enumerate() {
            record.clone().for_each(|at| expected[at] = Ok((number, at - record.start)));
            assert_eq!(
                (text.record(number), text.position(number, record.len())),
                (Ok(record.clone()), Ok(record.end))
            );
            assert_eq!(text.position(number, record.len() + 1), Err(Error::Position));
        }
        assert!((0..len).map(|at| text.locate(at)).eq(expected));
        assert_eq!((text.record_count(), text.locate(len)), (model.records.len(), Err(Error::Position)));
        assert_eq!(text.record(model.records.len()), Err(Error::Range));
        let plain = model.plain();
        let part = |range: std::ops::Range<usize>| Sample::new(&plain.symbols[range], plain.size);
        for _ in 0..300 {
            let (at, most) = (rng.below(len + 1), rng.pick(&[0, 1, 5, 55, 56, 57, 58, 900]));
            let (after, before) = (part(at..len.min(at + most)), part(at.saturating_sub(most)..at));
            assert_eq!(text.match_right(at, after.text()), Ok(model.suffix(at).len().min(most)));
            assert_eq!(text.match_left(at, before.text()), Ok(model.before(at).len().min(most)));
        }
    }
}

#[test]
fn a_split_gives_the_stretches_between_separators() {
    for seed in 0..300 {
        let mut rng = Rng(seed);
        let (len, bits) = (rng.below(300), rng.pick(&[2, 4, 8, 16, 32, 64]));
        let symbols: Vec<u64> = noise(&mut rng, len, &[0, 1, 1 << (bits - 1), u64::MAX])
            .into_iter()
            .flat_map(|symbol| vec![symbol; rng.pick(&[1, 1, 2, 20])])
            .collect();
        let earlier = random_records(&mut rng, symbols.len());
        let model = Model::new(&mut rng, &symbols, bits, Some(earlier));
        for separator in [0, 1, 4, 256, u64::MAX >> (64 - bits), u64::MAX] {
            let (mut expected, mut at) = (Vec::new(), 0);
            for stretch in model.symbols.split(|&symbol| symbol == separator) {
                expected.extend((!stretch.is_empty()).then_some(at..at + stretch.len()));
                at += stretch.len() + 1;
            }
            let text = model.text.split(separator).unwrap();
            assert!((0..text.record_count()).map(|record| text.record(record).unwrap()).eq(expected));
        }
    }
}

#[test]
fn no_query_crosses_a_record() {
    for seed in 0..400 {
        let mut rng = Rng(seed as u64);
        let tau = rng.pick(&[4, 20, 64, 256]);
        let len = rng.below(25 * tau);
        let model = Model::random(&mut rng, len, tau);
        let index = Lce::build(&model.text, tau, &options(seed)).unwrap();
        let (i, j): (Vec<usize>, Vec<usize>) = lce::pairs(&mut rng, &model.symbols, 150).into_iter().unzip();
        let mut batch = vec![0; i.len()];
        index.query_batch(&i, &j, &mut batch).unwrap();
        for ((&i, &j), batch) in i.iter().zip(&j).zip(batch) {
            let (a, b) = (model.suffix(i), model.suffix(j));
            let (length, cap) = (common_prefix(a, b), rng.below(600));
            assert_eq!((index.query(i, j), batch), (Ok(length), length));
            assert_eq!(index.query_capped(i, j, cap), Ok(length.min(cap)));
            let reach = common_prefix(&model.symbols[i..], &model.symbols[j..]);
            for (i, j) in [0, length, reach].map(|ahead| (i + ahead, j + ahead)) {
                assert_eq!(index.query_left(i, j), Ok(common_suffix(model.before(i), model.before(j))));
            }
            let third_difference = (0..a.len().min(b.len())).filter(|&at| a[at] != b[at]).nth(2);
            assert_eq!(
                index.query_with_mismatches(i, j, 2),
                Ok(third_difference.unwrap_or(a.len().min(b.len())))
            );
            let order = a[..a.len().min(cap)].cmp(b);
            assert_eq!(index.compare(i..len.min(i + cap), j..len), Ok(order));
        }
    }
}

#[test]
fn a_set_ignores_records() {
    let sample = Sample::new(&dna(0, 5000), 1);
    let positions = |text: &Text| Vec::from_iter(Partition::build(text, 40, &Options::new()).unwrap().iter());
    assert_eq!(positions(&sample.text().split(65).unwrap()), positions(&sample.text()));
}

#[test]
#[allow(clippy::reversed_empty_ranges)]
fn each_bad_range_has_its_own_error() {
    let cut = |ranges: [std::ops::Range<usize>; 2]| Text::new(b"0123456789").with_records(ranges).err();
    assert_eq!([cut([0..2, 5..4]), cut([5..6, 2..3])], [Some(Error::RecordOrder); 2]);
    assert_eq!([cut([0..5, 4..6]), cut([0..5, 2..2])], [Some(Error::RecordOverlap); 2]);
    assert_eq!([cut([0..5, 5..11]), cut([0..5, 11..11])], [Some(Error::Position); 2]);
    assert_eq!(cut([0..10, 10..10]), None);
}

#[test]
fn a_stored_index_opens_over_the_same_symbols_and_records_alone() {
    let (mut rng, symbols, verify) = (Rng(0), [dna(0, 900), dna(0, 900)].concat(), Options::new());
    let symbols = Vec::from_iter(symbols.iter().map(|symbol| symbol >> 1 & 3));
    let mut changed = symbols.clone();
    changed[1799] ^= 2;
    let cuts = [None, Some(vec![0..700, 701..1800]), Some(vec![0..700, 700..1800]), Some(vec![])];
    for (bits, records) in
        [2, 4, 8].into_iter().flat_map(|bits| cuts.iter().map(move |records| (bits, records)))
    {
        let index =
            Lce::build(&Model::new(&mut rng, &symbols, bits, records.clone()).text, 40, &verify).unwrap();
        let mut words = vec![0_u64; index.saved_size() / 8];
        assert_eq!(index.save_to_buffer(bytemuck::cast_slice_mut(&mut words)), Ok(8 * words.len()));
        let stored: &[u8] = bytemuck::cast_slice(&words);
        assert_eq!(stored[8], if bits == 8 && records.is_none() { 2 } else { 3 });
        for (bits, other) in
            [2, 4, 8].into_iter().flat_map(|bits| cuts.iter().map(move |records| (bits, records)))
        {
            let mut load = |symbols: &[u64]| {
                let model = Model::new(&mut rng, symbols, bits, other.clone());
                Lce::load_from_buffer(&model.text, stored, &verify).and_then(|loaded| loaded.query(0, 900))
            };
            assert_eq!(
                load(&symbols),
                if other == records { index.query(0, 900) } else { Err(Error::TextMismatch) }
            );
            assert_eq!(load(&changed), Err(Error::TextMismatch));
        }
    }
}

/// The text of the fixtures of version 3: the bytes of `v1/text.bin` as 2-bit symbols, in records.
fn fixture_model() -> Model {
    let bytes = std::fs::read(fixture("v1/text.bin")).unwrap();
    let symbols =
        Vec::from_iter(bytes.iter().flat_map(|byte| [6, 4, 2, 0].map(|shift| u64::from(byte >> shift))));
    let records = vec![3..500, 500..500, 500..1200, 1290..symbols.len()];
    Model::new(&mut Rng(0), &symbols, 2, Some(records))
}

#[test]
fn fixtures_of_version_3_open_whole() {
    let (model, verify) = (fixture_model(), Options::new());
    let (text, len) = (&model.text, model.symbols.len());
    for width in ["narrow", "wide"] {
        let path = |kind: &str| fixture(&format!("v3/{kind}-{width}.spx"));
        assert!(["set", "lce", "tree"].iter().all(|kind| std::fs::read(path(kind)).unwrap()[8] == 3));
        // SAFETY: fixtures are never written again.
        let (set, index, tree) = unsafe {
            (
                Partition::load_mapped(text, path("set"), &verify).unwrap(),
                Lce::load_mapped(text, path("lce"), &verify).unwrap(),
                Sst::load_mapped(text, path("tree"), &verify).unwrap(),
            )
        };
        assert_eq!(set::broken_rules(&model.symbols, 200, &Vec::from_iter(set.iter())), []);
        for (i, j) in lce::pairs(&mut Rng(0), &model.symbols, 2000) {
            assert_eq!(index.query(i, j), Ok(common_prefix(model.suffix(i), model.suffix(j))));
        }
        let (suffixes, lcps) = sort::naive(&model, (0..len).step_by(25), End::First);
        assert!(tree.suffixes().eq(suffixes.iter().copied()) && tree.lcps().eq(lcps));
        assert!((0..).zip(suffixes).all(|(rank, position)| tree.position_leaf(position) == tree.leaf(rank)));
    }
}
