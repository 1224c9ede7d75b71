//! Saving and loading of sets, indexes and trees.

#![expect(deprecated, reason = "the released forms must keep working, and each calls its unsafe twin")]

use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::net::UnixListener;
use std::path::{Path, PathBuf};
use std::{env, fs};

use sparsix::{Error, Lce, Options, Partition, Sst, Stage, Text};

use crate::generated;
use crate::support::exercise::{HEADER_BYTES, crc, load_and_query, reseal};
use crate::support::storage::Model;
use crate::support::texts::{Rng, dna, repeat};
use crate::support::{Sample, lce, matches, options, set, tree};

/// What a structure saves, aligned.
macro_rules! saved {
    ($structure:expr) => {{
        let structure = &$structure;
        let mut words = vec![0_u64; structure.saved_size() / 8];
        assert_eq!(structure.save_to_buffer(bytemuck::cast_slice_mut(&mut words)), Ok(8 * words.len()));
        words
    }};
}

fn bytes(words: &[u64]) -> &[u8] {
    bytemuck::cast_slice(words)
}

pub fn empty_folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

fn repetitive(size: usize) -> Sample {
    Sample::new(&[repeat(&dna(1, 200), 700), repeat(&[97, 98, 99], 200), dna(1, 100)].concat(), size)
}

fn all_kinds(text: &Text, tau: usize, options: &Options) -> [Vec<u64>; 3] {
    [
        saved!(Partition::build(text, tau, options).unwrap()),
        saved!(Lce::build(text, tau, options).unwrap()),
        saved!(Sst::build_strided(text, 3, options).unwrap()),
    ]
}

#[test]
fn loaded_structures_answer_rightly_and_save_the_same_bytes() {
    for seed in 0..100 {
        let (mut rng, sample, tau) = generated(seed, &[4, 30, 100], |_| if seed < 10 { 3 } else { 1500 });
        let (text, options) = (sample.text(), options(seed).verify(seed % 5 > 0));
        let stored = all_kinds(&text, tau, &options);
        assert!(stored == all_kinds(&text, tau, &Options::new().force(seed & 2 > 0, false, false)));

        let set = Partition::load_from_buffer(&text, bytes(&stored[0]), &options).unwrap();
        let index = Lce::load_from_buffer(&text, bytes(&stored[1]), &options).unwrap();
        let tree = Sst::load_from_buffer(&text, bytes(&stored[2]), &options).unwrap();
        assert!(stored == [saved!(set), saved!(index), saved!(tree)]);
        assert!(stored[1] == saved!(Lce::from_partition(&set, &options).unwrap()));
        lce::check(&mut rng, &sample.symbols, &index, 50);
        tree::check(&mut rng, &sample, &(0..text.len()).step_by(3).collect::<Vec<_>>(), &tree);
    }
}

/// A file that a release wrote. Every later version must open it, so never write it again.
pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

/// The text of all fixtures, for each width of their words.
fn fixture_texts() -> [(&'static str, Text<'static>, Sample); 2] {
    [("narrow", 1), ("wide", 2)].map(|(width, size)| {
        let text = Text::map_file(fixture("v1/text.bin"), size).unwrap();
        let sample = Sample::new(&(0..text.len()).map(|at| text.get(at).unwrap()).collect::<Vec<_>>(), size);
        (width, text, sample)
    })
}

#[test]
fn fixtures_of_version_1_open_whole() {
    for (width, text, sample) in fixture_texts() {
        let (path, options) = (|kind: &str| fixture(&format!("v1/{kind}-{width}.spx")), Options::new());

        let set = Partition::load(&text, path("set"), &options).unwrap();
        assert_eq!(set::broken_rules(&sample.symbols, 48, &set.iter().collect::<Vec<_>>()), []);
        assert!(set.tau() == 48 && set.len_after(Stage::Refine) > set.len_after(Stage::Filter));
        assert!(set.iter().all(|position| set.successor(position) == Ok(Some(position))));
        lce::check(&mut Rng(0), &sample.symbols, &Lce::from_partition(&set, &options).unwrap(), 500);
        let tree = Sst::load(&text, path("tree"), &options).unwrap();
        tree::check(&mut Rng(0), &sample, &(0..text.len()).step_by(3).collect::<Vec<_>>(), &tree);
        matches::check_mems(&sample.symbols, &tree, &sample, 20);
    }
}

#[test]
fn index_fixtures_of_each_version_open_whole_and_save_unchanged() {
    for (width, text, sample) in fixture_texts() {
        for version in [1, 2] {
            let path = fixture(&format!("v{version}/lce-{width}.spx"));
            let (index, stored) =
                (Lce::load(&text, &path, &Options::new()).unwrap(), fs::read(path).unwrap());
            lce::check(&mut Rng(0), &sample.symbols, &index, 2000);
            assert!(stored[8] == version && stored == bytes(&saved!(index)));
        }
    }
}

#[test]
fn an_index_cut_back_to_version_1_answers_rightly() {
    for seed in 0..400 {
        let (mut rng, sample, tau) = generated(seed, &[4, 20, 64, 141, 256], |tau| 2000 + 25 * tau);
        let (text, options) = (sample.text(), options(seed));
        let mut stored = saved!(Lce::build(&text, tau, &options).unwrap());
        let sources = text.len().div_ceil(1 << stored[8]) * usize::from(bytes(&stored)[20]) / 4;
        stored.truncate(stored.len() - sources);
        (stored[1], stored[8]) = (2 << 32 | 1, 0);
        reseal(&mut stored);
        let index = Lce::load_from_buffer(&text, bytes(&stored), &options).unwrap();
        assert_eq!(index.saved_size(), 8 * stored.len());
        lce::check(&mut rng, &sample.symbols, &index, 100);
    }
}

#[test]
fn the_header_is_as_specified() {
    assert_eq!(crc(b"123456789"), 0xAE8B_1486_0A79_9888);
    let sample = repetitive(2);
    let [set, stored, tree] = all_kinds(&sample.text(), 40, &Options::new());
    assert_eq!(bytes(&stored)[..24], *b"\x89SPARSIX\x02\0\0\0\x02\0\0\0\x02\0\0\0\x04\0\0\0");
    assert_eq!((stored[3], stored[4], stored[6]), (1000, crc(sample.text().as_bytes()), 40));
    assert_eq!((stored[8], bytes(&set)[8], bytes(&tree)[8]), (4, 1, 1));
    let mut resealed = stored.clone();
    reseal(&mut resealed);
    assert!(resealed == stored);
}

#[test]
fn each_fault_in_the_data_has_its_own_error() {
    let sample = repetitive(8);
    let (text, verify) = (sample.text(), Options::new());
    let [set, stored, _] = all_kinds(&text, 40, &verify);
    let load = |stored: &[u8]| Lce::load_from_buffer(&text, stored, &verify).err();
    assert_eq!(load(bytes(&set)), Some(Error::WrongKind));
    for len in 0..8 * stored.len() {
        assert_eq!(load(&bytes(&stored)[..len]), Some(Error::Truncated));
    }
    for at in 0..8 * stored.len() {
        let mut changed = stored.clone();
        bytemuck::cast_slice_mut::<_, u8>(&mut changed)[at] ^= 0x10;
        let cause = match at {
            0..8 => Error::NotOurFormat,
            8..12 => Error::NewerVersion,
            _ => Error::Damaged,
        };
        assert_eq!(load(bytes(&changed)), Some(cause));
        let unchecked = Lce::load_from_buffer(&text, bytes(&changed), &verify.verify(false));
        assert_eq!(unchecked.is_ok(), at >= HEADER_BYTES);
    }
    let mut shifted = vec![0_u64; stored.len() + 1];
    bytemuck::cast_slice_mut(&mut shifted)[4..][..8 * stored.len()].copy_from_slice(bytes(&stored));
    assert_eq!(load(&bytes(&shifted)[4..]), Some(Error::Misaligned));

    let mut symbols = sample.symbols.clone();
    symbols[555] ^= 1 << 63;
    for other in [Sample::new(&symbols, 8), Sample::new(&sample.symbols[1..], 8), repetitive(4)] {
        assert_eq!(
            Lce::load_from_buffer(&other.text(), bytes(&stored), &verify).unwrap_err(),
            Error::TextMismatch
        );
    }
    let index = Lce::build(&text, 40, &verify).unwrap();
    assert_eq!(index.save_to_buffer(&mut vec![0; index.saved_size() - 1]), Err(Error::BufferTooSmall));
}

#[test]
fn forged_data_never_crashes_a_query() {
    let (sample, mut rng, mut opened) = (repetitive(1), Rng(0), 0);
    let text = sample.text();
    let originals = [false, true].map(|wide| all_kinds(&text, 24, &Options::new().force(wide, false, false)));
    for round in 0..6000 {
        let mut forged = originals[round % 2][round % 3].clone();
        let first = if round % 7 == 0 { 2 } else { HEADER_BYTES / 8 };
        for _ in 0..rng.pick(&[1, 3, 30, 300]) {
            let (at, small) = (first + rng.below(forged.len() - first), rng.below(1100) as u64);
            let at = if first == 2 { 2 + at % 10 } else { at };
            forged[at] = rng.pick(&[
                0,
                1,
                small,
                (small << 32) + small / 3,
                u64::MAX,
                u64::MAX - small,
                1 << 63,
                forged[at - 1],
            ]);
        }
        reseal(&mut forged);
        opened += usize::from(load_and_query(&text, bytes(&forged), &options(round)));
    }
    assert!(opened > 5000);
}

#[test]
fn saving_replaces_a_file_without_disturbing_its_readers() {
    let (folder, options) = (empty_folder("replace"), Options::new());
    let (path, link) = (folder.join("index"), folder.join("link"));
    let sample = repetitive(1);
    let text = sample.text().to_owned_copy().unwrap();
    Lce::build(&text, 16, &options).unwrap().save(&path).unwrap();
    let earlier = Lce::load(&text, &path, &options).unwrap();

    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("index", &link).unwrap();
    let later = Lce::build(&text, 100, &options).unwrap();
    later.save(&link).unwrap();
    assert_eq!(fs::read(&path).unwrap(), bytes(&saved!(later)));
    assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o640);
    assert!(link.is_symlink() && fs::read_dir(&folder).unwrap().count() == 2);
    drop((later, text));
    lce::check(&mut Rng(0), &sample.symbols, &earlier, 100);
}

#[test]
#[cfg(target_os = "linux")]
fn a_structure_saved_over_its_own_file_stays_whole_in_any_storage() {
    use std::os::fd::AsRawFd;

    let (path, options) = (empty_folder("own-file").join("structure"), Options::new());
    let symbols = repeat(&dna(1, 200), 900).iter().map(|symbol| symbol >> 1 & 3).collect::<Vec<_>>();
    let [plain, packed] = [8, 2].map(|bits| Model::new(&mut Rng(0), &symbols, bits, None).text);
    // Each kind has its own type, and no trait has their methods.
    macro_rules! check {
        ($type:ident, $build:ident, $spacing:expr, $answers:expr) => {
            for (built_over, loaded_over) in [(&plain, &packed), (&packed, &plain)] {
                let built = $type::$build(built_over, $spacing, &options).unwrap();
                built.save(&path).unwrap();
                let loaded = $type::load(loaded_over, &path, &options).unwrap();
                let file = fs::OpenOptions::new().write(true).open(&path).unwrap();
                loaded.save(format!("/dev/fd/{}", file.as_raw_fd())).unwrap();
                let again = $type::load(built_over, &path, &options).unwrap();
                assert!($answers(&loaded) == $answers(&built) && $answers(&again) == $answers(&built));
            }
        };
    }
    check!(Partition, build, 16, |set: &Partition| Vec::from_iter(set.iter()));
    check!(Lce, build, 16, |index: &Lce| Vec::from_iter((0..700).map(|at| index.query(at, at + 200))));
    check!(Sst, build_strided, 3, |tree: &Sst| Vec::from_iter(tree.suffixes().zip(tree.lcps())));
}

#[test]
fn a_tree_over_one_short_record_does_not_fit_the_whole_text() {
    let (whole, options) = (Text::new(b"abc\n"), Options::new());
    let stored = saved!(Sst::build_strided(&whole.split(b'\n'.into()).unwrap(), 1, &options).unwrap());
    for options in [options, options.verify(false)] {
        assert_eq!(Sst::load_from_buffer(&whole, bytes(&stored), &options).err(), Some(Error::TextMismatch));
    }
}

#[test]
fn each_fault_in_a_path_has_its_own_error() {
    let (folder, text, options) = (empty_folder("paths"), Text::new(b"banana"), Options::new());
    let (index, path) = (Lce::build(&text, 0, &options).unwrap(), folder.join("index"));
    let load = |path: &Path| Lce::load(&text, path, &options).err();
    assert_eq!((load(&path), index.save(path.join("below"))), (Some(Error::NotFound), Err(Error::NotFound)));
    assert_eq!((load(&folder), index.save(&folder)), (Some(Error::NotAFile), Err(Error::NotAFile)));
    // The path of a socket has to be short.
    let socket = env::temp_dir().join(format!("sparsix-{}.socket", std::process::id()));
    drop(UnixListener::bind(&socket).unwrap());
    let outcomes = (load(&socket), index.save(&socket).err(), Text::map_file(&socket, 1).err());
    fs::remove_file(&socket).unwrap();
    assert_eq!(outcomes, (Some(Error::NotAFile), Some(Error::NotAFile), Some(Error::NotAFile)));
    for (content, cause) in [
        (vec![], Error::Truncated),
        (b">chr1".to_vec(), Error::NotOurFormat),
        ([bytes(&saved!(index)), b"\n"].concat(), Error::Damaged),
    ] {
        fs::write(&path, content).unwrap();
        assert_eq!(load(&path), Some(cause));
    }
    fs::write(&path, "odd").unwrap();
    assert_eq!(Text::map_file(&path, 2).unwrap_err(), Error::PartialSymbol);
    fs::set_permissions(&path, fs::Permissions::from_mode(0o444)).unwrap();
    assert_eq!((index.save(&path), fs::read(&path).unwrap()), (Err(Error::Permission), b"odd".to_vec()));
}
