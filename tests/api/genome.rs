//! Genomes from batches, sequence files and saved indexes.

use std::fs;
use std::io::Write;
use std::ops::ControlFlow::{Break, Continue};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use sparsix::{
    Alphabet, Batch, Draft, Error, FileError, Genome, Hit, Options, SearchSettings, Searcher, Stage, Strand,
};

use crate::store::empty_folder;
use crate::support::exercise::crc;
use crate::support::genome::*;
use crate::support::matcher::KINDS;
use crate::support::options;
use crate::support::texts::Rng;

const HEADER_BYTES: usize = 88;

fn open(path: &Path, alphabet: Alphabet, min_length: usize) -> Result<Genome, FileError> {
    // SAFETY: no test changes a file in place while it is open.
    unsafe { Genome::open(path, alphabet, min_length, &Options::new()) }
}

fn load(path: &Path, verify: bool) -> Result<Genome, FileError> {
    // SAFETY: as in `open`.
    unsafe { Genome::load_mapped(path, &Options::new().verify(verify)) }
}

fn build(sequences: &[&str], alphabet: Alphabet, min_length: usize) -> Genome {
    let sequences: Vec<_> = sequences.iter().map(|letters| letters.as_bytes().to_vec()).collect();
    Genome::build(&batch_of(&sequences), alphabet, min_length, &Options::new()).unwrap()
}

fn saved(genome: &Genome) -> Vec<u8> {
    let mut bytes = Vec::new();
    genome.write_to(&mut bytes).unwrap();
    assert_eq!(bytes.len(), genome.saved_size());
    bytes
}

fn letters_of(genome: &Genome, sequence: usize) -> Vec<u8> {
    let mut letters = vec![0; genome.sequence(sequence).unwrap().len()];
    genome.read_letters(sequence, 0, &mut letters).unwrap();
    letters
}

fn mems(genome: &Genome, queries: &[impl AsRef<[u8]> + Sync]) -> Vec<Hit> {
    Searcher::new(genome, SearchSettings::new()).unwrap().collect(queries, &Options::new()).unwrap()
}

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/genome-v1").join(name)
}

#[test]
fn a_batch_a_file_and_an_index_give_one_genome() {
    let folder = empty_folder("genome-sources");
    let (file, index) = (folder.join("genome.fa"), folder.join("genome.idx"));
    for seed in 0..48 {
        let mut rng = Rng(seed as u64);
        let alphabet = ALPHABETS[seed % 3];
        // A long stretch of plain bases comes before the first other letter.
        let lead = rng.pick(&[0, 0, 150_000]);
        let lead = bases(&mut rng, lead);
        let tail = Palette::of(&mut rng, alphabet).mixture(&mut rng, 2000, &[]);
        let count = rng.pick(&[1, 3, 40]);
        let sequences = cut(&mut rng, &[lead, tail.clone()].concat(), count);
        let built =
            Genome::build(&batch_of(&sequences), alphabet, 25, &options(seed).force(false, false, false))
                .unwrap();
        fs::write(&file, fasta(&sequences)).unwrap();
        built.save(&index).unwrap();
        assert!(Genome::is_saved_index(&index) && !Genome::is_saved_index(&file));
        for genome in [built.clone(), open(&file, alphabet, 25).unwrap(), open(&index, alphabet, 0).unwrap()]
        {
            assert_eq!(
                (genome.sequence_count(), genome.alphabet(), genome.min_length()),
                (sequences.len(), alphabet, 25)
            );
            let mut end = 0;
            for (at, letters) in sequences.iter().enumerate() {
                assert_eq!(genome.name(at), Ok(format!("s{at}").as_bytes()));
                assert_eq!(genome.sequence(at), Ok(end..end + letters.len()));
                end += letters.len();
                let expected: Vec<u8> =
                    letters.iter().map(|&letter| meaning(alphabet, letter).unwrap_or(b'n')).collect();
                assert!(letters_of(&genome, at) == expected, "{seed}");
                let mut middle = vec![0; letters.len() / 3];
                genome.read_letters(at, letters.len() / 2, &mut middle).unwrap();
                assert!(expected[letters.len() / 2..].starts_with(&middle));
            }
            assert_eq!(genome.total_length(), end);
            assert!(saved(&genome) == fs::read(&index).unwrap(), "{seed}");
            assert_same_hits(&mems(&genome, &[&tail]), &mems(&built, &[&tail]), seed);
        }
    }
}

#[test]
fn a_genome_with_no_sequence_can_be_built_and_saved() {
    let index = empty_folder("genome-empty").join("index");
    Genome::build(&Batch::new(), Alphabet::Nucleotides, 0, &Options::new()).unwrap().save(&index).unwrap();
    let genome = load(&index, true).unwrap();
    assert_eq!((genome.sequence_count(), genome.min_length()), (0, Genome::DEFAULT_MIN_LENGTH));
    assert_eq!(mems(&genome, &["GATTACA".repeat(9)]), []);
}

#[test]
fn bad_arguments_name_their_cause() {
    let genome = build(&["GATTACA", "CAT"], Alphabet::Nucleotides, 3);
    assert_eq!((genome.name(2), genome.sequence(usize::MAX)), (Err(Error::Range), Err(Error::Range)));
    assert_eq!(genome.read_letters(2, 0, &mut []), Err(Error::Range));
    assert_eq!(genome.read_letters(0, 7, &mut []), Ok(()));
    for start in [6, 8, usize::MAX] {
        assert_eq!(genome.read_letters(0, start, &mut [0; 2]), Err(Error::Position));
    }
    let protein = batch_of(&[b"MEEPQ".to_vec()]);
    assert_eq!(
        Genome::build(&protein, Alphabet::Nucleotides, 3, &Options::new()).unwrap_err(),
        Error::Letter
    );
}

#[test]
fn a_sequence_file_tells_its_faults_and_its_warnings() {
    let folder = empty_folder("genome-faults");
    let file = folder.join("genome.fa");
    let attempt = |content: &str| {
        fs::write(&file, content).unwrap();
        open(&file, Alphabet::Nucleotides, 0)
    };
    assert_eq!(open(&file, Alphabet::Nucleotides, 0).unwrap_err().error(), Error::NotFound);
    assert_eq!(open(&folder, Alphabet::Nucleotides, 0).unwrap_err().error(), Error::NotAFile);
    assert_eq!(attempt("").unwrap_err().error(), Error::Syntax);
    let fault = attempt(">a\nACGT\nAC?T\n").unwrap_err();
    assert_eq!((fault.error(), fault.path(), fault.line()), (Error::Letter, &*file, Some(3)));
    assert_eq!(attempt(">a\nACGT\n").unwrap().warnings().count(), 0);
    assert_eq!(load(&file, true).unwrap_err().error(), Error::NotOurFormat);

    // A reader of queries would have forgotten the first of the two names.
    let records: String = (0..20_000).chain([15_000]).map(|name| format!(">{name}\nA\n")).collect();
    let warning = format!("{}:40001: the name '15000' is repeated", file.display());
    assert_eq!(attempt(&records).unwrap().warnings().collect::<Vec<_>>(), [warning]);
}

#[test]
fn reading_is_reported_first_and_can_be_cancelled() {
    let file = empty_folder("genome-progress").join("genome.fa");
    fs::write(&file, fasta(&[bases(&mut Rng(0), 1_000_000)])).unwrap();
    let open_until = |last: Option<usize>| {
        let reports = Mutex::new(Vec::new());
        let record = |stage, fraction| {
            let mut reports = reports.lock().unwrap();
            reports.push((stage, fraction));
            if Some(reports.len()) == last { Break(()) } else { Continue(()) }
        };
        // SAFETY: the file is no index.
        let outcome =
            unsafe { Genome::open(&file, Alphabet::Nucleotides, 100, &Options::new().progress(&record)) };
        (outcome.map(drop).map_err(|error| error.error()), reports.into_inner().unwrap())
    };
    let (outcome, reports) = open_until(None);
    assert_eq!((outcome, reports[0]), (Ok(()), (Stage::Read, 0.0)));
    assert!(reports.contains(&(Stage::Sort, 0.0)));
    assert_eq!(open_until(Some(1)), (Err(Error::Cancelled), vec![(Stage::Read, 0.0)]));
    assert_eq!(open_until(Some(2)).0, Err(Error::Cancelled));
}

#[test]
fn an_index_serves_its_own_length_and_longer_ones() {
    let index = empty_folder("genome-lengths").join("index");
    let letters = String::from_utf8(bases(&mut Rng(1), 500)).unwrap();
    let queries = [&letters[..9], &letters[100..115], &letters[200..230]];
    let lengths = |genome: &Genome| mems(genome, &queries).iter().map(|hit| hit.length).collect::<Vec<_>>();
    build(&[&letters], Alphabet::Nucleotides, 12).save(&index).unwrap();
    for (wanted, least, expected) in [(0, 12, &[15, 30][..]), (12, 12, &[15, 30]), (16, 16, &[30])] {
        let genome = open(&index, Alphabet::Nucleotides, wanted).unwrap();
        assert_eq!((genome.min_length(), &*lengths(&genome)), (least, expected));
    }
    let refusal = open(&index, Alphabet::Nucleotides, 9).unwrap_err();
    assert_eq!(
        (refusal.error(), refusal.cause()),
        (Error::BelowIndex, "the index serves lengths from 12 up, not 9")
    );

    // The new genome still maps the file that it replaces.
    let shorter = load(&index, true).unwrap().with_min_length(9, &Options::new()).unwrap();
    shorter.save(&index).unwrap();
    assert_eq!(lengths(&shorter), [9, 15, 30]);
    assert!(fs::read(&index).unwrap() == saved(&build(&[&letters], Alphabet::Nucleotides, 9)));
}

#[test]
fn an_index_serves_the_alphabets_that_read_its_letters_alike() {
    use Alphabet::{Acgt, Letters, Nucleotides};
    let index = empty_folder("genome-alphabets").join("index");
    let cases: [(&str, Alphabet, &[Alphabet]); 6] = [
        ("ACGTacgt", Letters, &ALPHABETS),
        ("ACGTNRx-", Nucleotides, &[Nucleotides, Acgt]),
        ("ACGTNRx-", Acgt, &[Nucleotides, Acgt]),
        ("ACGTN", Letters, &[Letters]),
        ("ACGU", Nucleotides, &[Nucleotides]),
        ("ACGTE", Acgt, &[Acgt]),
    ];
    for (letters, alphabet, served) in cases {
        build(&[letters], alphabet, 2).save(&index).unwrap();
        assert_eq!(load(&index, true).unwrap().alphabet(), served[0]);
        for other in ALPHABETS {
            let expected = if served.contains(&other) { Ok(other) } else { Err(Error::OtherAlphabet) };
            let opened = open(&index, other, 0).map(|genome| genome.alphabet());
            assert_eq!(opened.map_err(|error| error.error()), expected, "{letters}");
        }
    }
    let genome = build(&["GATTACA"], Nucleotides, 7);
    assert_eq!(mems(&genome, &["GAUUACA"]).len(), 1);
    assert_eq!(mems(&genome.with_alphabet(Acgt).unwrap(), &["GAUUACA"]), []);
}

#[test]
fn indexes_of_version_1_still_open() {
    let genome = load(&fixture("bases.idx"), true).unwrap();
    let names: Vec<_> = (0..genome.sequence_count()).map(|at| genome.name(at).unwrap()).collect();
    assert_eq!((names, genome.min_length()), (vec![&b"r1"[..], b"empty", b"longer_name"], 6));
    assert_eq!(letters_of(&genome, 0), b"acgtacggttcaggcattnnacg");
    let forward = Hit {
        query: 0,
        query_start: 1,
        length: 13,
        sequence: 0,
        start: 3,
        count: 1,
        strand: Strand::Forward,
    };
    let reverse =
        Hit { query_start: 4, length: 10, sequence: 2, start: 0, strand: Strand::Reverse, ..forward };
    assert_eq!(mems(&genome, &["TTACGGTTCAGGCAGG"]), [forward, reverse]);

    let proteins = load(&fixture("proteins.idx"), true).unwrap();
    assert_eq!((proteins.alphabet(), proteins.name(1)), (Alphabet::Letters, Ok(&b"p2"[..])));
    assert!(mems(&proteins, &["HHKVLAAG"]).contains(&Hit {
        query_start: 0,
        length: 8,
        sequence: 1,
        start: 2,
        ..forward
    }));
}

#[test]
fn the_layout_is_the_documented_one() {
    let bytes = saved(&build(&["ACGTNT", "GG"], Alphabet::Nucleotides, 6));
    let words: Vec<u64> = bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)).collect();
    let (header, tables, letters) = (&words[..11], &words[11..24], words[24]);
    assert_eq!((&bytes[..8], &header[1..8]), (&b"\x89SPXMEMS"[..], &[1, 0b011, 2, 8, 2, 3, 4][..]));
    assert_eq!(tables, [0, 6, 8, 0, 2, 4, 0, 5, 6, 4, 6, 8, u64::from_le_bytes(*b"s0s1\0\0\0\0")]);
    assert_eq!(header[9..], [crc(bytemuck::cast_slice(tables)), crc(&bytes[..HEADER_BYTES - 8])]);
    assert_eq!(letters, 0b10_10_11_00_11_10_01_00);
    assert_eq!((&bytes[200..208], header[8]), (&b"\x89SPARSIX"[..], bytes.len() as u64 - 200));
}

/// Small indexes in both storages, with repeats, and queries for them.
fn small_indexes() -> ([Vec<u8>; 2], Vec<Vec<u8>>) {
    let letters = format!("GATTACAGGCNN{}CCGTAGGCTTAACG{}", "A".repeat(90), "AC".repeat(70));
    let sequences = [&letters[..60], "", &letters[60..]];
    let queries = vec![letters.clone().into_bytes(), reverse_complement(&letters.as_bytes()[80..140])];
    (
        [Alphabet::Nucleotides, Alphabet::Letters].map(|alphabet| saved(&build(&sequences, alphabet, 8))),
        queries,
    )
}

/// Whatever a damaged index gives must lie within the sequences and the queries.
fn exercise(genome: &Genome, queries: &[Vec<u8>]) {
    for sequence in 0..genome.sequence_count() {
        genome.name(sequence).unwrap();
        letters_of(genome, sequence);
    }
    for kind in KINDS {
        let mut searcher = Searcher::new(genome, SearchSettings::new().kind(kind).max_places(4)).unwrap();
        let outcome = searcher.find(queries, &Options::new(), |hits| {
            for hit in hits {
                assert!(hit.start + hit.length <= genome.sequence(hit.sequence).unwrap().len());
                assert!(hit.query_start + hit.length <= queries[hit.query].len());
            }
            Continue(())
        });
        assert!(matches!(outcome, Ok(()) | Err(Error::Damaged)), "{outcome:?}");
    }
}

#[test]
fn a_truncated_or_longer_index_is_refused() {
    let index = empty_folder("genome-truncated").join("index");
    for bytes in small_indexes().0 {
        for size in (8..bytes.len()).step_by(5).chain([bytes.len() - 1]) {
            fs::write(&index, &bytes[..size]).unwrap();
            let error = load(&index, size % 2 == 0).unwrap_err();
            assert_eq!(error.error(), Error::Truncated);
            assert_eq!(error.to_string(), format!("{}: the index is truncated", index.display()));
        }
        fs::write(&index, [bytes, vec![0; 8]].concat()).unwrap();
        assert_eq!(load(&index, false).unwrap_err().error(), Error::Damaged);
    }
    fs::write(&index, [*b"\x89SPXMEMS", 2_u64.to_le_bytes()].concat()).unwrap();
    let error = load(&index, true).unwrap_err();
    assert_eq!(
        (error.error(), error.cause()),
        (Error::NewerVersion, "the index has format 2, which needs a newer sparsix")
    );
}

#[test]
fn damage_is_noticed_or_harmless() {
    let index = empty_folder("genome-damaged").join("index");
    let (indexes, queries) = small_indexes();
    let mut rng = Rng(0);
    for bytes in indexes {
        fs::write(&index, &bytes).unwrap();
        let expected = mems(&load(&index, true).unwrap(), &queries);
        let (mut noticed, mut searched) = (0, 0);
        for _ in 0..1000 {
            let mut damaged = bytes.clone();
            damaged[rng.below(bytes.len())] ^= 1 << rng.below(8);
            fs::write(&index, damaged).unwrap();
            match load(&index, true) {
                // The padding of the letters has no checksum.
                Ok(genome) => assert_same_hits(&mems(&genome, &queries), &expected, ()),
                Err(_) => noticed += 1,
            }
            if let Ok(genome) = load(&index, false) {
                exercise(&genome, &queries);
                searched += 1;
            }
        }
        assert!(noticed > 950 && searched > 300, "{noticed} and {searched}");
    }
}

#[test]
fn an_unverified_index_with_much_damage_gives_no_hit_out_of_bounds() {
    let index = empty_folder("genome-wrecked").join("index");
    let mut rng = Rng(2);
    let letters = [with_repeats(&mut rng, 40), b"NN".to_vec(), vec![b'A'; 300]].concat();
    let mut queries = reads(&mut rng, &letters, 20, 100);
    queries.push(letters[letters.len() - 2000..].to_vec());
    let batch = batch_of(&cut(&mut rng, &letters, 6));
    let mut searched = 0;
    for seed in 0..12 {
        let genome =
            Genome::build(&batch, ALPHABETS[seed % 3], rng.pick(&[12, 19, 60]), &options(seed)).unwrap();
        let bytes = saved(&genome);
        for _ in 0..15 {
            // Small numbers, and those of other places in the file, are the likeliest to be taken for true.
            let mut words: Vec<u32> =
                bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect();
            for _ in 0..rng.pick(&[3, 30, 300]) {
                let values =
                    [0, u32::MAX, rng.word() as u32, rng.below(letters.len()) as u32, rng.pick(&words)];
                let at = rng.below(words.len());
                words[at] = rng.pick(&values);
            }
            fs::write(&index, bytemuck::cast_slice(&words)).unwrap();
            if let Ok(genome) = load(&index, false) {
                exercise(&genome, &queries);
                searched += 1;
            }
        }
    }
    assert!(searched > 60, "{searched}");
}

#[test]
fn forged_headers_and_tables_are_refused_or_harmless() {
    let index = empty_folder("genome-forged").join("index");
    let (indexes, queries) = small_indexes();
    let mut opened = 0;
    for bytes in indexes {
        let words: Vec<u64> = bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)).collect();
        let tables = HEADER_BYTES / 8
            ..HEADER_BYTES / 8 + (2 * (words[5] + 1 + words[6]) + words[7].div_ceil(8)) as usize;
        for at in (2..9).chain(tables.clone()) {
            for value in [0, 1, 2, 8, words[at] + 1, words[at].wrapping_sub(1), 200, 1 << 61, u64::MAX] {
                let mut forged = words.clone();
                forged[at] = value;
                forged[9] = crc(bytemuck::cast_slice(&forged[tables.clone()]));
                forged[10] = crc(bytemuck::cast_slice(&forged[..10]));
                fs::write(&index, bytemuck::cast_slice(&forged)).unwrap();
                match load(&index, false) {
                    Ok(genome) => {
                        exercise(&genome, &queries);
                        opened += 1;
                    }
                    Err(error) => {
                        assert!(matches!(error.error(), Error::Damaged | Error::Truncated), "{error}")
                    }
                }
            }
        }
    }
    assert!(opened > 20);
}

#[test]
fn a_failed_save_or_load_gives_the_systems_reason() {
    let folder = empty_folder("genome-unsaved");
    let genome = build(&["GATTACA"], Alphabet::Nucleotides, 3);
    let error = genome.save(folder.join("gone/index")).unwrap_err();
    assert_eq!((error.error(), error.os_error()), (Error::NotFound, Some(libc::ENOENT)));
    assert_eq!(genome.save(&folder).unwrap_err().cause(), "cannot write: Is a directory");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    assert_eq!(
        load(&folder.join("gone"), true).unwrap_err().cause(),
        "cannot map: No such file or directory"
    );
    assert_eq!(load(&folder, true).unwrap_err().cause(), "the path is not a regular file");
}

#[test]
fn a_draft_replaces_a_file_only_when_it_is_committed() {
    let folder = empty_folder("draft");
    let path = folder.join("file");
    fs::write(&path, "earlier").unwrap();
    for (commits, expected) in [(false, "earlier"), (true, "new")] {
        let mut draft = Draft::create(&path).unwrap();
        draft.write_all(b"new").unwrap();
        assert_eq!(fs::read_to_string(draft.temporary_path().unwrap()).unwrap(), "new");
        assert_eq!(fs::read_to_string(&path).unwrap(), "earlier");
        if commits {
            draft.commit().unwrap()
        } else {
            drop(draft)
        }
        assert_eq!(fs::read_to_string(&path).unwrap(), expected);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}
