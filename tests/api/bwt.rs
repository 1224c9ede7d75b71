//! The Burrows-Wheeler transform against its definition.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::Mutex;

use sparsix::{Error, Options, Stage, Text};

use crate::support::options;
use crate::support::storage::Model;
use crate::support::texts::{Rng, hostile, mixed, noise, satellite};

/// Enough for the passes over a text of bases, where the least budget is not.
const AMPLE: usize = 30 << 20;
const BASES: [u64; 4] = [0, 1, 2, 3];

#[derive(Default, PartialEq)]
struct Transform {
    symbols: Vec<u8>,
    samples: Vec<usize>,
    primary: Option<usize>,
}

fn by_definition(symbols: &[u64], step: usize) -> Transform {
    let symbols: Vec<u8> = symbols.iter().map(|&symbol| symbol as u8).collect();
    let mut rows: Vec<usize> = (0..=symbols.len()).collect();
    rows.sort_unstable_by_key(|&start| &symbols[start..]);
    Transform {
        symbols: rows.iter().filter(|&&start| start > 0).map(|&start| symbols[start - 1]).collect(),
        samples: if step == 0 { Vec::new() } else { rows.iter().copied().step_by(step).collect() },
        primary: rows.iter().position(|&start| start == 0),
    }
}

fn streamed(text: &Text, step: usize, budget: usize, options: &Options) -> Result<Transform, Error> {
    let mut all = Transform::default();
    let mut count = 0_usize;
    text.bwt_stream(step, budget, options, |rows| {
        let len = rows.symbols.len() + usize::from(rows.primary.is_some());
        assert!((1..=4096).contains(&len));
        assert!(rows.primary.is_none_or(|row| row == count && all.primary.is_none()));
        count += len;
        all.symbols.extend(rows.symbols);
        all.samples.extend(rows.samples);
        all.primary = all.primary.or(rows.primary);
        assert_eq!(all.samples.len(), if step == 0 { 0 } else { count.div_ceil(step) });
        Continue(())
    })?;
    Ok(all)
}

/// Checks the least budget and an ample one.
fn check(rng: &mut Rng, name: &str, symbols: &[u64], bits: usize, choice: usize) {
    let model = Model::new(rng, symbols, bits, None);
    let step = rng.pick(&[0, 1, 2, 7, 32, 32, 1000, usize::MAX]);
    let expected = by_definition(&model.symbols, step);
    let options = options(choice);
    for budget in [model.text.bwt_least_budget(&options).unwrap(), AMPLE] {
        let found = streamed(&model.text, step, budget, &options).unwrap();
        assert!(found == expected, "{name}: {bits} bits, step {step}, options {choice}, budget {budget}");
    }
}

#[test]
fn tiny_texts() {
    let mut rng = Rng(1);
    for len in 0..80 {
        for (alphabet, bits) in [(&BASES[..1], 2), (&BASES[..2], 2), (&BASES[..], 2), (&[0, 255], 8)] {
            let symbols = noise(&mut rng, len, alphabet);
            check(&mut rng, &format!("{symbols:?}"), &symbols, bits, len);
        }
    }
}

#[test]
fn noise_runs_and_copies_in_each_storage() {
    for seed in 0..96 {
        let mut rng = Rng(seed as u64);
        let (len, tau, bits) = (rng.below(12_000), rng.pick(&[8, 64, 400]), rng.pick(&[2, 2, 2, 4, 8]));
        let symbols = mixed(&mut rng, len, tau);
        check(&mut rng, &format!("seed {seed}"), &symbols, bits, seed);
    }
}

#[test]
fn hostile_texts() {
    let mut rng = Rng(2);
    for (choice, (name, symbols, _)) in hostile(5000, 64).into_iter().enumerate() {
        check(&mut rng, name, &symbols, 2, choice);
    }
}

/// Ties of every size and depth: some that may stay, some that a sample opens, and some that reach the text's end.
#[test]
fn families_of_repeats() {
    for choice in 0..16 {
        let mut rng = Rng(choice as u64);
        let mut symbols = Vec::new();
        for (unit, len, spacing) in [(5, 3000, 60), (171, 6000, 50), (300, 6000, 500), (2000, 8000, 3000)] {
            let unit = noise(&mut rng, unit, &BASES);
            symbols.extend(satellite(&mut rng, &unit, len, spacing));
        }
        symbols.extend([0; 40]);
        symbols.extend_from_within(4000..);
        symbols.truncate(symbols.len() - rng.below(40));
        check(&mut rng, "families", &symbols, 2, choice);
    }
}

#[test]
fn stops_when_told_and_can_be_cancelled_in_each_stage() {
    let mut rng = Rng(3);
    let symbols = noise(&mut rng, 10_000, &BASES).repeat(3);
    let forced = Options::new().force(false, true, true);
    for bits in [2, 8] {
        let text = Model::new(&mut rng, &symbols, bits, None).text;
        for last_call in 1..5 {
            let mut calls = 0;
            let outcome = text.bwt_stream(1, AMPLE, &forced, |_| {
                calls += 1;
                if calls < last_call { Continue(()) } else { Break(()) }
            });
            assert_eq!((outcome, calls), (Ok(()), last_call));
        }
        let stages = Mutex::new(Vec::new());
        let note = |stage, _| {
            stages.lock().unwrap().push(stage);
            Continue(())
        };
        assert!(streamed(&text, 32, AMPLE, &forced.progress(&note)).unwrap() == by_definition(&symbols, 32));
        let mut stages = stages.into_inner().unwrap();
        stages.dedup();
        assert!(stages.is_sorted() && stages[0] == Stage::Sort && stages.len() > 2, "{stages:?}");
        for last in stages {
            let cancel = |stage, _| if stage == last { Break(()) } else { Continue(()) };
            assert_eq!(streamed(&text, 32, AMPLE, &forced.progress(&cancel)).err(), Some(Error::Cancelled));
        }
    }
}

#[test]
fn refuses_a_small_budget_records_and_wide_symbols() {
    let options = Options::new();
    let text = Text::new(b"one two");
    let least = text.bwt_least_budget(&options).unwrap();
    assert_eq!(streamed(&text, 0, least - 1, &options).err(), Some(Error::Budget));
    for other in [text.split(b' '.into()).unwrap(), Text::new(&[1_u16, 2])] {
        assert_eq!(other.bwt_least_budget(&options), Err(Error::UnsupportedText));
        assert_eq!(streamed(&other, 0, AMPLE, &options).err(), Some(Error::UnsupportedText));
    }
}
