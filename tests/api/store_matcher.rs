//! Format versions 4 and 5: stored matchers, and trees with a directory.

use std::fs;
use std::path::{Path, PathBuf};

use sparsix::{Error, Matcher, Options, Sst, Text};

use crate::matcher::near_copies;
use crate::support::exercise::{HEADER_BYTES, load_and_query, reseal};
use crate::support::matcher::{check, related_query};
use crate::support::storage::Model;
use crate::support::texts::{Rng, noise, satellite};
use crate::support::{options, tree};

fn saved(size: usize, save: impl FnOnce(&mut [u8]) -> sparsix::Result<usize>) -> Vec<u64> {
    let mut words = vec![0_u64; size / 8];
    assert_eq!(save(bytemuck::cast_slice_mut(&mut words)), Ok(size));
    words
}

fn saved_matcher(matcher: &Matcher) -> Vec<u64> {
    saved(matcher.saved_size(), |buffer| matcher.save_to_buffer(buffer))
}

fn saved_tree(tree: &Sst) -> Vec<u64> {
    saved(tree.saved_size(), |buffer| tree.save_to_buffer(buffer))
}

fn bytes(words: &[u64]) -> &[u8] {
    bytemuck::cast_slice(words)
}

#[test]
fn a_matcher_opens_over_its_symbols_in_any_storage() {
    for seed in 0..40 {
        let rng = &mut Rng(seed as u64);
        let len = rng.pick(&[0, 3, 500, 3000]);
        let Model { symbols, records, .. } = near_copies(rng, len);
        let [built_over, opened_over] = [0, 1].map(|_| {
            let bits = rng.pick(&[2, 4, 8]);
            Model::new(rng, &symbols, bits, Some(records.clone()))
        });
        let options = options(seed).verify(seed % 5 > 0);
        let stored = saved_matcher(&Matcher::build(&built_over.text, 30, &options).unwrap());
        let plain = Options::new().force(seed & 2 > 0, false, false);
        assert!(stored == saved_matcher(&Matcher::build(&built_over.text, 30, &plain).unwrap()));
        assert!(
            stored
                == saved_matcher(
                    &Matcher::load_from_buffer(&built_over.text, bytes(&stored), &options).unwrap()
                )
        );

        let matcher = Matcher::load_from_buffer(&opened_over.text, bytes(&stored), &options).unwrap();
        check(&opened_over, &matcher, &related_query(rng, &opened_over, 200), &options);
    }
}

#[test]
fn a_directory_is_the_same_for_any_storage_and_threads() {
    let rng = &mut Rng(0);
    let symbols = noise(rng, 80_000, &[0, 0, 1, 2, 3, 3]);
    let [packed, plain] = [2, 8].map(|bits| Model::new(rng, &symbols, bits, None));
    let stored = saved_tree(&Sst::build_strided(&packed.text, 1, &Options::new().threads(3)).unwrap());
    let other = saved_tree(&Sst::build_strided(&plain.text, 1, &Options::new()).unwrap());
    // The arrays follow the three words that describe the text.
    assert!(stored[HEADER_BYTES / 8 + 3..] == other[HEADER_BYTES / 8 + 3..]);
    let tree = Sst::load_from_buffer(&plain.text, bytes(&stored), &Options::new()).unwrap();
    for (rank, position) in tree.suffixes().enumerate().step_by(7) {
        assert_eq!(tree.find(&plain.text.as_bytes()[position..]).unwrap().start, rank);
    }
}

/// The text of the fixtures, with 2 bits or 16 for each symbol. The packed one has records.
fn fixture_model(bits: usize) -> Model {
    let symbols = Vec::from_iter(fs::read(fixture("v4/text.bin")).unwrap().into_iter().map(u64::from));
    let records = (bits == 2).then(|| vec![0..900, 900..2000, 2010..symbols.len()]);
    Model::new(&mut Rng(0), &symbols, bits, records)
}

/// A file that a release wrote. Every later version must open it, so never write it again.
fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

#[test]
fn fixtures_of_versions_4_and_5_open_whole_and_save_unchanged() {
    let rng = &mut Rng(0);
    for (name, version, bits) in [
        ("v4/matcher-narrow.spx", 4, 2),
        ("v4/matcher-wide.spx", 4, 16),
        ("v5/matcher-narrow.spx", 5, 2),
        ("v5/matcher-wide.spx", 5, 2),
        ("v5/matcher-wide.spx", 5, 8),
    ] {
        let mut model = fixture_model(bits);
        if bits == 8 {
            model = Model::new(rng, &model.symbols, bits, Some(fixture_model(2).records));
        }
        // SAFETY: nothing writes to a fixture.
        let matcher = unsafe { Matcher::load_mapped(&model.text, fixture(name), &Options::new()) }.unwrap();
        let stored = fs::read(fixture(name)).unwrap();
        assert!(stored[8] == version && matcher.min_length() == 40);
        assert!(bits == 8 || stored == bytes(&saved_matcher(&matcher)));
        let counts = check(&model, &matcher, &related_query(rng, &model, 1500), &Options::new());
        assert!(counts.iter().all(|&count| count > 0));
    }
    let model = fixture_model(8);
    // SAFETY: as above.
    let built =
        unsafe { Sst::load_mapped(&model.text, fixture("v4/tree-narrow.spx"), &Options::new()) }.unwrap();
    let stored = fs::read(fixture("v4/tree-narrow.spx")).unwrap();
    assert!(stored[8] == 4 && stored == bytes(&saved_tree(&built)));
    tree::check(rng, &model.plain(), &Vec::from_iter(0..model.symbols.len()), &built);
}

#[test]
fn a_matcher_refuses_another_text_and_a_header_that_contradicts_itself() {
    let model = fixture_model(2);
    let stored = saved_matcher(&Matcher::build(&model.text, 40, &Options::new()).unwrap());
    let load = |text: &Text, stored: &[u8]| Matcher::load_from_buffer(text, stored, &Options::new()).err();
    let mut symbols = model.symbols.clone();
    symbols[1234] ^= 1;
    let other_records = vec![0..901, 901..2000, 2010..symbols.len()];
    for other in [
        Model::new(&mut Rng(0), &symbols, 2, Some(model.records.clone())),
        Model::new(&mut Rng(0), &model.symbols, 2, Some(other_records)),
        fixture_model(8),
    ] {
        assert_eq!(load(&other.text, bytes(&stored)), Some(Error::TextMismatch));
    }
    for len in (0..8 * stored.len()).step_by(97) {
        assert_eq!(load(&model.text, &bytes(&stored)[..len]), Some(Error::Truncated));
    }
    // Words 6 to 8 hold the step; the skip, the bits of a code, the levels, the limit of a light bucket and whether
    // there are flanks; and the least length.
    let shape = stored[7];
    let skip = shape & 0xFFFF;
    for (word, value) in [
        (6, 0),
        (6, 65),
        (6, 2 * skip),
        (7, shape - skip),
        (7, shape ^ 1 << 16),
        (7, shape | 1 << 38),
        (7, shape | 6 << 48),
        (7, shape | 2 << 56),
        (8, 1),
    ] {
        let mut forged = stored.clone();
        forged[word] = value;
        reseal(&mut forged);
        assert_eq!(load(&model.text, bytes(&forged)), Some(Error::Damaged), "word {word}: {value}");
    }
}

#[test]
fn forged_matchers_and_directories_never_crash_a_query() {
    assert_eq!(forge(8), 600);
    // The length of the flanks is itself a word of the arrays.
    assert!(forge(2) > 450);
}

/// Queries damaged structures over a text of these `bits`, and counts those that open.
fn forge(bits: usize) -> usize {
    let rng = &mut Rng(0);
    let symbols = [satellite(rng, &[0, 1], 3400, 50), noise(rng, 800, &[0, 1, 2, 3])].concat();
    let text = Model::new(rng, &symbols, bits, Some(vec![0..2000, 2000..4200])).text;
    let originals = [false, true].map(|wide| {
        let options = Options::new().force(wide, false, false);
        [
            saved_matcher(&Matcher::build(&text, 24, &options).unwrap()),
            saved_matcher(&Matcher::build(&text, 40, &options).unwrap()),
            saved_tree(&Sst::build_strided(&text, 1, &options).unwrap()),
        ]
    });
    let mut opened = 0;
    for round in 0..600 {
        let mut forged = originals[round % 2][round % 3].clone();
        // Damage falls anywhere after the header, or only on the last arrays.
        let first = rng.pick(&[HEADER_BYTES / 8 + 3, forged.len() * 9 / 10]);
        for _ in 0..rng.pick(&[1, 3, 30, 300]) {
            let at = first + rng.below(forged.len() - first);
            let small = rng.below(4300) as u64;
            let values =
                [0, small, (small << 32) + small / 3, u64::MAX, u64::MAX - small, 1 << 63, forged[at - 1]];
            forged[at] = rng.pick(&values);
        }
        opened += usize::from(load_and_query(&text, bytes(&forged), &options(round).verify(false)));
    }
    opened
}
