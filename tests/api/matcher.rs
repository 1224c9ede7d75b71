//! The matcher against the definitions of its kinds.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::Mutex;
use std::thread;

use sparsix::{Error, MatchKind, Matcher, Mem, Options, Stage, Text};

use crate::support::matcher::{KINDS, check, find, related_query};
use crate::support::storage::{Model, random_records};
use crate::support::texts::{Rng, dna, hostile, noise, repeat, satellite};
use crate::support::{Sample, options};

/// Copies of a short unit with a few changes, so that most seeds are heavy and many places fail on their left.
pub fn near_copies(rng: &mut Rng, len: usize) -> Model {
    let period = rng.pick(&[1, 1, 2, 3, 7]);
    let unit = noise(rng, period, &[0, 1, 2, 3]);
    let spacing = rng.pick(&[15, 50, 200, 2000]);
    let symbols = satellite(rng, &unit, len, spacing);
    let bits = rng.pick(&[2, 2, 4, 8, 16, 64]);
    let records = (rng.below(2) == 0).then(|| random_records(rng, len));
    Model::new(rng, &symbols, bits, records)
}

/// Checks `count` seeded texts, and that each kind both had matches and left some out.
fn check_seeded(count: usize, query_len: usize, model: impl Fn(&mut Rng) -> Model) {
    let mut totals = [0; 4];
    for seed in 0..count {
        let rng = &mut Rng(seed as u64);
        let model = model(rng);
        let min_length = rng.pick(&[1, 4, 16, 20, 25, 33, 50, 100, 300]) + rng.below(3);
        let matcher = Matcher::build(&model.text, min_length, &options(seed)).unwrap();
        let query = related_query(rng, &model, if min_length < 10 { 40 } else { query_len });
        let counts = check(&model, &matcher, &query, &options(seed));
        totals = std::array::from_fn(|kind| totals[kind] + counts[kind]);
    }
    assert!(totals.is_sorted_by(|a, b| a > b) && totals[3] > 0, "{totals:?}");
}

#[test]
fn each_kind_is_as_defined_in_every_storage_and_with_records() {
    check_seeded(400, 400, |rng| {
        let len = rng.below(1500);
        let tau = rng.pick(&[8, 60, 300]);
        Model::random(rng, len, tau)
    });
}

#[test]
fn each_kind_is_as_defined_in_repeats() {
    check_seeded(150, 500, |rng| near_copies(rng, 5000));
}

#[test]
fn each_kind_is_as_defined_on_hostile_texts() {
    let rng = &mut Rng(0);
    for (choice, (_, symbols, size)) in hostile(1500, 20).into_iter().enumerate() {
        let model = Model::new(rng, &symbols, 8 * size, None);
        let query = Sample::new(&[&symbols[100..900], &symbols[..30]].concat(), size);
        for min_length in [30, 290] {
            let matcher = Matcher::build(&model.text, min_length, &options(choice)).unwrap();
            assert!(check(&model, &matcher, &query, &Options::new())[0] > 0);
        }
    }
}

#[test]
fn lengths_at_and_past_both_ends_are_served() {
    let rng = &mut Rng(0);
    for len in 0..6 {
        let model = Model::new(rng, &repeat(&[0, 3], len), 2, None);
        for min_length in (1..8).chain([usize::MAX - 1, usize::MAX]) {
            let matcher = Matcher::build(&model.text, min_length, &Options::new()).unwrap();
            for query_len in 0..7 {
                check(&model, &matcher, &Sample::new(&repeat(&[0, 3], query_len), 1), &Options::new());
            }
        }
    }
}

#[test]
fn a_least_length_beyond_the_longest_seed_and_stride_is_served() {
    let rng = &mut Rng(0);
    let symbols = [satellite(rng, &[0, 1, 1], 14_000, 6000), noise(rng, 6000, &[0, 1, 2, 3])].concat();
    let model = Model::new(rng, &symbols, 2, None);
    let matcher = Matcher::build(&model.text, 4500, &Options::new()).unwrap();
    let query = Sample::new(&[&repeat(&[1, 1, 0], 4600), &symbols[15_000..]].concat(), 1);
    assert!(check(&model, &matcher, &query, &Options::new()).iter().all(|&count| count > 0));
}

#[test]
fn threads_change_no_result_of_a_long_query() {
    for seed in 0..6 {
        let rng = &mut Rng(seed);
        let symbols = [noise(rng, 500, &[0, 1, 2, 3]), satellite(rng, &[0, 1], 300, 40)].concat();
        let model = Model::new(rng, &symbols, 2, None);
        let matcher = Matcher::build(&model.text, [8, 20, 30][seed as usize % 3], &Options::new()).unwrap();
        let query = related_query(rng, &model, 120_000);
        for kind in KINDS {
            let expected = find(&matcher, &query, kind, &Options::new());
            assert!(expected.is_sorted_by_key(|mem| (mem.query, mem.text)));
            assert!(kind == MatchKind::Unique || expected.len() > 100);
            assert!(expected == find(&matcher, &query, kind, &Options::new().threads(2 + seed as usize % 2)));
        }
        check(&model, &matcher, &Sample::new(&query.symbols[..9000], 1), &Options::new().threads(3));
    }
}

#[test]
fn a_packed_query_gives_the_matches_of_its_symbols() {
    let rng = &mut Rng(0);
    let symbols = noise(rng, 3000, &[0, 1, 2, 3]);
    for (text_bits, query_bits) in [(2, 2), (2, 4), (4, 2), (8, 2), (8, 4)] {
        let text = Model::new(rng, &symbols, text_bits, None).text;
        let query = Model::new(rng, &symbols[700..1900], query_bits, None).text;
        let mut found = Vec::new();
        let report = |mem| {
            found.push(mem);
            Continue(())
        };
        let matcher = Matcher::build(&text, 50, &Options::new()).unwrap();
        matcher.find(&query, MatchKind::Unique, &Options::new(), report).unwrap();
        assert_eq!(found, [Mem { text: 700, query: 0, length: 1200 }]);
    }
}

#[test]
fn a_callback_stops_each_kind_on_the_calling_thread() {
    let text = Sample::new(&dna(0, 100_000), 1);
    let mut query = text.symbols.clone();
    query.iter_mut().step_by(100).for_each(|symbol| *symbol = 0);
    let matcher = Matcher::build(&text.text(), 20, &Options::new()).unwrap();
    for (kind, threads) in KINDS.into_iter().zip([1, 3, 3, 1]) {
        let caller = thread::current().id();
        let mut calls = 0;
        let report = |_| {
            assert_eq!(thread::current().id(), caller);
            calls += 1;
            if calls == 900 { Break(()) } else { Continue(()) }
        };
        let outcome =
            matcher.find(Sample::new(&query, 1).text(), kind, &Options::new().threads(threads), report);
        assert_eq!((outcome, calls), (Ok(()), 900));
    }
}

#[test]
fn a_query_that_finds_nothing_has_progress_and_can_be_cancelled() {
    let matcher = Matcher::build(&Text::new(b"abracadabra"), 5, &Options::new()).unwrap();
    let query = vec![b'x'; 1 << 20];
    for threads in [1, 3] {
        let reports = Mutex::new(Vec::new());
        let progress = |stage, fraction: f64| {
            reports.lock().unwrap().push((stage, fraction));
            if fraction > 0.0 {
                return Break(());
            }
            Continue(())
        };
        let options = Options::new().threads(threads).progress(&progress);
        // Reports are 10 ms apart, so the query grows until it outlasts that.
        let outcomes = (0..10).map(|doublings| {
            matcher.find(query.repeat(1 << doublings), MatchKind::Maximal, &options, |_| unreachable!())
        });
        assert_eq!(outcomes.into_iter().find(Result::is_err), Some(Err(Error::Cancelled)));
        let reports = reports.into_inner().unwrap();
        assert!(reports[0] == (Stage::Search, 0.0) && reports.iter().all(|report| report.0 == Stage::Search));
    }
}

#[test]
fn a_build_reports_in_order_and_can_be_cancelled() {
    let reports = Mutex::new(Vec::new());
    let record = |stage, fraction: f64| {
        reports.lock().unwrap().push((stage, fraction));
        Continue(())
    };
    let sample = Sample::new(&repeat(&dna(0, 171), 1_000_000), 1);
    Matcher::build(&sample.text(), 30, &Options::new().progress(&record)).unwrap();
    let reports = reports.into_inner().unwrap();
    assert!(reports[0] == (Stage::Sort, 0.0) && reports.is_sorted(), "{reports:?}");

    let cancel = |_, _| Break(());
    let outcome = Matcher::build(&Text::new(b"abracadabra"), 5, &Options::new().progress(&cancel));
    assert_eq!(outcome.unwrap_err(), Error::Cancelled);
}

#[test]
fn bad_input_has_its_own_error() {
    let text = Text::new(b"abracadabra");
    assert_eq!(Matcher::build(&text, 0, &Options::new()).unwrap_err(), Error::MinLength);
    let matcher = Matcher::build(&text, 2, &Options::new()).unwrap();
    let outcome = matcher.find([97_u16, 98], MatchKind::Maximal, &Options::new(), |_| unreachable!());
    assert_eq!(outcome, Err(Error::SymbolMismatch));
}
