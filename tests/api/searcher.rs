//! The searcher against the definitions of its hits.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use sparsix::{
    Alphabet, Error, Genome, Hit, MatchKind, Options, SearchSettings, Searcher, Stage, Strand, Strands,
};

use crate::support::genome::*;
use crate::support::matcher::KINDS;
use crate::support::options;
use crate::support::texts::Rng;

fn genome_of(sequences: &[Vec<u8>], min_length: usize) -> Genome {
    Genome::build(&batch_of(sequences), Alphabet::Nucleotides, min_length, &Options::new()).unwrap()
}

fn hits(genome: &Genome, settings: SearchSettings, queries: &[Vec<u8>], options: &Options) -> Vec<Hit> {
    Searcher::new(genome, settings).unwrap().collect(queries, options).unwrap()
}

/// One genome and its queries.
struct Case<'c> {
    sequences: &'c [Vec<u8>],
    queries: &'c [Vec<u8>],
    alphabet: Alphabet,
    /// The least lengths of the index and of the search.
    lengths: [usize; 2],
    /// Picks the options and the caps.
    seed: usize,
}

impl<'c> Case<'c> {
    fn new(sequences: &'c [Vec<u8>], queries: &'c [Vec<u8>], min_length: usize) -> Self {
        Self {
            sequences,
            queries,
            alphabet: Alphabet::Nucleotides,
            lengths: [min_length; 2],
            seed: min_length,
        }
    }

    /// Checks each kind on all strands, with and without a cap, on one thread and on several. Returns how many hits
    /// each kind has on both strands together.
    fn check(&self) -> [usize; 4] {
        let Self { sequences, queries, alphabet, lengths: [indexed, min_length], seed } = *self;
        let genome = Genome::build(&batch_of(sequences), alphabet, indexed, &options(seed)).unwrap();
        let twin = Twin::new(sequences, alphabet, min_length);
        let mems: Vec<_> =
            queries.iter().enumerate().map(|(query, letters)| twin.mems(query, letters)).collect();
        let has_complement = |letter: &u8| b"ACGTNRYSWKMBDHV".contains(&letter.to_ascii_uppercase());
        let has_complements = alphabet != Alphabet::Letters || queries.iter().flatten().all(has_complement);
        let mut rng = Rng(seed as u64);
        let mut check = |kind, strands| {
            let case = (seed, &genome, min_length, kind, strands);
            if (kind, strands) == (MatchKind::Unique, Strands::Both) && !has_complements {
                return 0;
            }
            let settings = settings(kind, strands).min_length(min_length);
            let expected: Vec<Hit> = mems.iter().flat_map(|mems| mems.hits(kind, strands)).collect();
            let (one, several) = (options(rng.below(48)).threads(1), options(rng.below(48)).threads(3));
            assert_same_hits(&hits(&genome, settings, queries, &one), &expected, case);
            assert_same_hits(&hits(&genome, settings, queries, &several), &expected, (case, several));

            let cap = rng.pick(&[1, 1, 2, 3, 10, 40]);
            let capped = hits(&genome, settings.max_places(cap), queries, &one);
            let is_joint = strands == Strands::Both && kind != MatchKind::Maximal;
            assert_capped(&capped, &expected, cap, is_joint, (case, cap));
            assert_same_hits(
                &hits(&genome, settings.max_places(cap), queries, &several),
                &capped,
                (case, cap, several),
            );
            expected.len()
        };
        KINDS.map(|kind| STRANDS.map(|strands| check(kind, strands))[0])
    }
}

#[test]
fn a_worked_example() {
    let genome = genome_of(&[b"GATTACAGGC".to_vec(), b"NNTTGCCTGTAAGGATTAC".to_vec()], 5);
    let queries = [b"tt".to_vec(), b"CCGATTACAGGCAAN".to_vec()];
    let find = |strands| hits(&genome, settings(MatchKind::SuperMaximal, strands), &queries, &Options::new());
    let forward = Hit {
        query: 1,
        query_start: 2,
        length: 10,
        sequence: 0,
        start: 0,
        count: 1,
        strand: Strand::Forward,
    };
    let reverse = Hit { query_start: 4, sequence: 1, start: 2, strand: Strand::Reverse, ..forward };
    assert_eq!(find(Strands::Both), [forward, reverse]);
    assert_eq!(find(Strands::Reverse), [reverse]);
}

#[test]
fn strands_together_hide_and_count_what_each_alone_does_not() {
    let (repeat, flank) = (b"GATTACAGGCTC".as_slice(), b"AACG".as_slice());
    let genome = genome_of(&[repeat.to_vec(), reverse_complement(&[repeat, flank].concat())], 8);
    let summary = |kind, strands, query: &[u8]| -> Vec<_> {
        let found = hits(&genome, settings(kind, strands), &[query.to_vec()], &Options::new());
        found.iter().map(|hit| (hit.strand, hit.length, hit.count)).collect()
    };
    let (forward, reverse) = (Strand::Forward, Strand::Reverse);
    let longer = [repeat, flank].concat();
    assert_eq!(
        summary(MatchKind::SuperMaximal, Strands::Each, &longer),
        [(forward, 12, 1), (reverse, 16, 1)]
    );
    assert_eq!(summary(MatchKind::SuperMaximal, Strands::Both, &longer), [(reverse, 16, 1)]);
    assert_eq!(summary(MatchKind::SuperMaximal, Strands::Both, repeat), [(forward, 12, 2), (reverse, 12, 2)]);
    assert_eq!(summary(MatchKind::Unique, Strands::Each, repeat), [(forward, 12, 1), (reverse, 12, 1)]);
    assert_eq!(summary(MatchKind::UniqueInText, Strands::Both, repeat), []);
    // The query holds the one place on both of its strands.
    let twice = [&longer, b"N".as_slice(), &reverse_complement(&longer)].concat();
    assert_eq!(summary(MatchKind::UniqueInText, Strands::Both, &twice), [(forward, 16, 1), (reverse, 16, 1)]);
    assert_eq!(summary(MatchKind::Unique, Strands::Both, &twice), []);
}

#[test]
fn a_palindrome_has_a_place_on_each_strand() {
    let palindrome = [b"GATTACAGGC".to_vec(), reverse_complement(b"GATTACAGGC")].concat();
    let sequences = [palindrome];
    assert_eq!(Case::new(&sequences, &sequences, 12).check(), [2, 2, 0, 0]);
}

#[test]
fn seeded_mixtures_in_every_alphabet() {
    let mut totals = [0; 4];
    for seed in 0..240 {
        let mut rng = Rng(seed as u64);
        let alphabet = ALPHABETS[seed / 16 % 3];
        let palette = Palette::of(&mut rng, alphabet);
        let indexed = rng.pick(&[1, 2, 4, 6, 9, 12, 19, 19, 31, 50]);
        let size = if indexed < 6 { 100 } else { rng.pick(&[50, 600, 3000]) };
        let letters = palette.mixture(&mut rng, size, &[]);
        // A genome of plain bases is packed, whatever letters its queries have.
        let query_palette = if seed % 5 == 0 { Palette::of(&mut rng, alphabet) } else { palette };
        let query_letters = query_palette.mixture(&mut rng, size, &letters);
        let [records, reads] = [(); 2].map(|()| rng.pick(&[1, 2, 8, 30]));
        let (sequences, queries) = (cut(&mut rng, &letters, records), cut(&mut rng, &query_letters, reads));
        let lengths = [indexed, indexed + rng.pick(&[0, 0, 0, 1, 15])];
        let counts = Case { sequences: &sequences, queries: &queries, alphabet, lengths, seed }.check();
        totals = std::array::from_fn(|kind| totals[kind] + counts[kind]);
    }
    assert!(totals.is_sorted_by(|a, b| a > b) && totals[3] > 500, "{totals:?}");
}

#[test]
fn empty_and_tiny_genomes_and_queries() {
    let tiny = [&b""[..], b"A", b"N", b"T", b"", b"AT", b"NNNN", b"ANA", b""].map(<[u8]>::to_vec);
    for alphabet in ALPHABETS {
        for min_length in [1, 2, 20] {
            for sequences in [&tiny[..0], &tiny[..1], &tiny[2..3], &tiny] {
                for queries in [&tiny[..0], &tiny] {
                    Case { alphabet, ..Case::new(sequences, queries, min_length) }.check();
                }
            }
        }
    }
}

#[test]
fn many_reads_in_repeats_with_many_copies() {
    let mut rng = Rng(1);
    let letters = with_repeats(&mut rng, 150);
    let (sequences, queries) = (cut(&mut rng, &letters, 5), reads(&mut rng, &letters, 600, 100));
    for lengths in [[19, 19], [14, 25], [40, 40]] {
        let [mems, smems, ..] = Case { lengths, ..Case::new(&sequences, &queries, lengths[0]) }.check();
        assert!(mems > 5 * smems / 2 && smems > 1000, "{mems} and {smems}");
    }
}

#[test]
fn long_queries_among_short_ones() {
    let mut rng = Rng(2);
    let letters = [with_repeats(&mut rng, 40), bases(&mut rng, 120_000)].concat();
    let mut relative = Vec::new();
    while relative.len() < 300_000 {
        let block = piece(&mut rng, &letters, 30_000);
        let block = mutated(&mut rng, block, 3000, b"ACGTN");
        relative.extend(either_strand(&mut rng, &block));
    }
    let mut queries = reads(&mut rng, &letters, 60, 150);
    queries.insert(30, relative);
    queries.push(letters.clone());
    for min_length in [20, 100] {
        assert!(Case::new(&cut(&mut rng, &letters, 3), &queries, min_length).check()[3] > 20);
    }
}

#[test]
fn tandem_arrays() {
    for (seed, (period, spacing)) in
        [(2, 300), (7, 100), (31, 5000), (171, 60), (171, 1000)].into_iter().enumerate()
    {
        let mut rng = Rng(seed as u64);
        let array: Vec<u8> = bases(&mut rng, period).into_iter().cycle().take(40 * period + 700).collect();
        let [one, other, query] = [(); 3].map(|()| mutated(&mut rng, &array, spacing, b"ACGT"));
        let mut queries = reads(&mut rng, &one, 10, 150);
        queries.extend([query, one.clone()]);
        let sequences = [one, reverse_complement(&other)];
        assert!(Case::new(&sequences, &queries, [19, 60][seed % 2]).check()[0] > 1000);
    }
}

#[test]
fn runs_of_one_base() {
    let mut rng = Rng(3);
    let run = |base: u8, len: usize| vec![base; len];
    let interrupted = mutated(&mut rng, &run(b'A', 1500), 200, b"CGN");
    let sequences = [run(b'A', 900), run(b'T', 400), interrupted.clone(), run(b'A', 20), run(b'N', 100)];
    let queries = [run(b'A', 19), run(b'A', 20), run(b'T', 150), run(b'A', 1000), interrupted, run(b'N', 50)];
    for min_length in [20, 120] {
        assert!(Case::new(&sequences, &queries, min_length).check()[0] > 10_000);
    }
}

#[test]
fn very_many_sequences_and_gaps() {
    let mut rng = Rng(4);
    let letters = bases(&mut rng, 100_000);
    let letters = mutated(&mut rng, &letters, 60, b"N");
    // Most of the sequences crowd into a small part of the text.
    let sequences = [cut(&mut rng, &letters[..20_000], 3000), cut(&mut rng, &letters[20_000..], 3)].concat();
    assert!(Case::new(&sequences, &reads(&mut rng, &letters, 500, 80), 12).check()[1] > 500);
}

#[test]
fn batches_and_reuse_change_no_hit() {
    let mut rng = Rng(5);
    let letters = with_repeats(&mut rng, 60);
    let (genome, queries) =
        (genome_of(std::slice::from_ref(&letters), 19), reads(&mut rng, &letters, 200, 120));
    for kind in KINDS {
        let mut searcher = Searcher::new(&genome, settings(kind, Strands::Both).max_places(3)).unwrap();
        let together = searcher.collect(batch_of(&queries), &Options::new().threads(2)).unwrap();
        let mut alone = Vec::new();
        for (query, letters) in queries.iter().enumerate() {
            let found = searcher.collect([letters], &Options::new()).unwrap();
            alone.extend(found.into_iter().map(|hit| Hit { query, ..hit }));
        }
        assert_same_hits(&alone, &together, kind);
    }
}

#[test]
fn threads_share_a_genome_that_only_their_searchers_hold() {
    let mut rng = Rng(6);
    let letters = with_repeats(&mut rng, 20);
    let (genome, queries) =
        (genome_of(std::slice::from_ref(&letters), 19), reads(&mut rng, &letters, 100, 120));
    let expected = hits(&genome, SearchSettings::new(), &queries, &Options::new());
    let searchers = [(); 3].map(|()| Searcher::new(&genome, SearchSettings::new()).unwrap());
    drop(genome);
    thread::scope(|scope| {
        for mut searcher in searchers {
            let (queries, expected) = (&queries, &expected);
            scope.spawn(move || {
                assert_same_hits(&searcher.collect(queries, &Options::new()).unwrap(), expected, ())
            });
        }
    });
}

/// A genome and queries with many arrays of hits: as many reads, and as one long query.
fn busy_searches() -> (Genome, [Vec<Vec<u8>>; 2]) {
    let mut rng = Rng(7);
    let letters = [with_repeats(&mut rng, 100), bases(&mut rng, 200_000)].concat();
    let many = reads(&mut rng, &letters, 8000, 100);
    let long = many.concat();
    (genome_of(&[letters], 19), [many, vec![long]])
}

#[test]
fn arrays_are_bounded_and_the_callback_can_stop_them() {
    let (genome, batches) = busy_searches();
    let caller = thread::current().id();
    for (queries, threads) in batches.iter().flat_map(|queries| [(queries, 1), (queries, 3)]) {
        for kind in KINDS {
            let options = Options::new().threads(threads);
            let mut searcher = Searcher::new(&genome, settings(kind, Strands::Both)).unwrap();
            let mut first = Vec::new();
            let outcome = searcher.find(queries, &options, |hits| {
                assert!(first.is_empty() && !hits.is_empty(), "a call after the stop, or an empty one");
                first.extend_from_slice(hits);
                Break(())
            });
            assert_eq!(outcome, Ok(()));
            // The searcher is as good as new.
            let mut all = Vec::new();
            let take = |hits: &[Hit]| {
                assert!((1..=1 << 16).contains(&hits.len()) && thread::current().id() == caller);
                all.extend_from_slice(hits);
                Continue(())
            };
            searcher.find(queries, &options, take).unwrap();
            assert!(all.len() > first.len() && all.starts_with(&first), "{kind:?}");
            assert_same_hits(
                &all,
                &hits(&genome, settings(kind, Strands::Both), queries, &Options::new()),
                kind,
            );
        }
    }
}

#[test]
fn progress_rises_on_the_calling_thread() {
    let (genome, batches) = busy_searches();
    let caller = thread::current().id();
    for (queries, threads) in batches.iter().flat_map(|queries| [(queries, 1), (queries, 3)]) {
        let fractions = Mutex::new(Vec::new());
        let record = |stage, fraction| {
            assert_eq!((stage, thread::current().id()), (Stage::Search, caller));
            fractions.lock().unwrap().push(fraction);
            Continue(())
        };
        hits(&genome, SearchSettings::new(), queries, &Options::new().threads(threads).progress(&record));
        let fractions = fractions.into_inner().unwrap();
        assert!(fractions.is_sorted() && fractions[0] == 0.0 && fractions[fractions.len() - 1] <= 1.0);
    }
}

#[test]
fn a_search_can_be_cancelled_at_its_start_and_on_its_way() {
    let (genome, batches) = busy_searches();
    for (queries, threads) in batches.iter().flat_map(|queries| [(queries, 1), (queries, 3)]) {
        let mut searcher = Searcher::new(&genome, SearchSettings::new()).unwrap();
        let expected = searcher.collect(queries, &Options::new()).unwrap();
        for last_report in [0, 1] {
            let reports = AtomicUsize::new(0);
            let cancel =
                |_, _| if reports.fetch_add(1, Relaxed) == last_report { Break(()) } else { Continue(()) };
            let mut found = Vec::new();
            let outcome =
                searcher.find(queries, &Options::new().threads(threads).progress(&cancel), |hits| {
                    // The next report is then due, however fast the search is.
                    thread::sleep(std::time::Duration::from_millis(11));
                    found.extend_from_slice(hits);
                    Continue(())
                });
            assert_eq!((outcome, reports.into_inner()), (Err(Error::Cancelled), last_report + 1));
            assert!(found.len() < expected.len() && expected.starts_with(&found));
        }
        assert_same_hits(&searcher.collect(queries, &Options::new()).unwrap(), &expected, threads);
    }
}

#[test]
fn codes_and_other_bytes_that_are_no_letters_are_refused_before_any_hit() {
    let letters = bases(&mut Rng(8), 100);
    for alphabet in ALPHABETS {
        let genome =
            Genome::build(&batch_of(std::slice::from_ref(&letters)), alphabet, 10, &Options::new()).unwrap();
        let mut searcher = Searcher::new(&genome, SearchSettings::new()).unwrap();
        let strangers = [0, 3, b'\n', b' ', b'7', b'>', b'A' + 128, 255];
        for stranger in strangers.into_iter().chain((alphabet == Alphabet::Nucleotides).then_some(b'E')) {
            for at in [0, 40, 99] {
                let mut queries = vec![letters.clone(); 3000];
                queries[2999][at] = stranger;
                let outcome = searcher.find(&queries, &Options::new(), |_| panic!("a hit"));
                assert_eq!(outcome, Err(Error::Letter), "{alphabet:?}, {stranger}");
            }
        }
    }
}

#[test]
fn a_length_below_the_genomes_is_refused() {
    let genome = genome_of(&[b"GATTACA".to_vec()], 5);
    assert_eq!(Searcher::new(&genome, SearchSettings::new().min_length(4)).unwrap_err(), Error::BelowIndex);
    assert_eq!(
        hits(&genome, SearchSettings::new().min_length(usize::MAX), &[b"GATTACA".to_vec()], &Options::new()),
        []
    );
}
