//! Repeated ranges in every mode, storage and method, against their definition.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::Mutex;

use sparsix::{Dna, DnaBuilder, Error, Options, RepeatMemory, RepeatMode, Stage, Text};

use crate::support::options;
use crate::support::repeats::{Mode, check, found, naive};
use crate::support::storage::{Model, random_records};
use crate::support::texts::{Rng, dna, hostile, mixed, repeat, satellite};

/// Three in four of these sample, and half take the paths of large inputs.
fn mostly_sampling(seed: usize) -> Options<'static> {
    options(if seed % 64 < 16 { seed } else { seed & !8 })
}

#[test]
fn every_mode_gives_its_definition() {
    for seed in 0..640 {
        let rng = &mut Rng(seed as u64);
        let length = rng.pick(&[1, 2, 7, 15, 16, 16, 17, 24, 33, 50, 64, 100, 129, 300]);
        let (len, scale) = (rng.below(5000), rng.pick(&[length / 2, length, length]));
        let symbols = mixed(rng, len, scale);
        // Packed symbols and bytes can be searched against each other.
        let bits = rng.pick(&[[2, 2], [2, 8], [4, 2], [8, 4], [8, 8], [8, 8], [16, 16], [32, 32], [64, 64]]);
        let mask = u64::MAX >> (64 - bits[0].min(bits[1]));
        let symbols = Vec::from_iter(symbols.iter().map(|symbol| symbol & mask));
        let (own, others) = symbols.split_at(len - rng.below(len / 2 + 1));
        let [model, other] = [(own, bits[0]), (others, bits[1])].map(|(symbols, bits)| {
            let records = (rng.below(2) == 0).then(|| random_records(rng, symbols.len()));
            Model::new(rng, symbols, bits, records)
        });
        check(&model, &other, length, &mostly_sampling(seed));
    }
}

#[test]
fn hostile_texts_give_their_definition() {
    let rng = &mut Rng(0);
    // At this scale, the periods lie around the longest that counts as periodic.
    for (length, scale) in [(16, 8), (100, 48)] {
        let mut texts = hostile(20_000, scale);
        texts.push(("boilerplate", satellite(rng, &dna(0, 150), 20_000, 60), 1));
        for (seed, (_, symbols, size)) in texts.into_iter().enumerate() {
            let model = Model::new(rng, &symbols, 8 * size, None);
            let other = Model::new(rng, &symbols[777..][..length + seed * seed], 8 * size, None);
            check(&model, &other, length, &options(seed % 8));
        }
    }
}

/// Sequences of `codes` with a few other letters, and the model of their forward strand.
fn sequences(rng: &mut Rng, codes: &[u64], both_strands: bool) -> (Dna, Model) {
    let mut letters = Vec::from_iter(codes.iter().map(|&code| b"ACGT"[code as usize]));
    (0..rng.below(3).min(codes.len())).for_each(|_| letters[rng.below(codes.len())] = b'N');
    let mut builder = DnaBuilder::new();
    for sequence in letters.chunks(rng.pick(&[200, 5000])) {
        builder.begin().unwrap();
        builder.append(sequence).unwrap();
    }
    let forward = builder.finish(false).unwrap();
    let records = (0..forward.text().record_count()).map(|record| forward.text().record(record).unwrap());
    (builder.finish(both_strands).unwrap(), Model::new(rng, codes, 2, Some(records.collect())))
}

#[test]
fn a_copy_of_dna_can_lie_on_either_strand() {
    for seed in 0..320 {
        let rng = &mut Rng(seed as u64);
        let length = rng.pick(&[1, 6, 16, 16, 17, 24, 40, 64]);
        // Inverted copies, often next to their originals, and runs that are their own reverse complement.
        let mut codes = Vec::new();
        for _ in 0..rng.below(24) {
            let len = rng.below(4 * length);
            let end = codes.len() - rng.pick(&[0, 1]) * rng.below(codes.len() + 1);
            let more: Vec<u64> = match rng.below(4) {
                0 => mixed(rng, len, length).iter().map(|symbol| symbol & 3).collect(),
                1 => repeat(rng.pick(&[&[0, 3][..], &[0, 1, 2, 3], &[0], &[3], &[0, 1], &[2, 3]]), len),
                _ => codes[end.saturating_sub(len)..end].iter().rev().map(|code| 3 - code).collect(),
            };
            codes.extend(more);
        }
        let both_strands = seed % 5 > 0;
        let (dna, model) = sequences(rng, &codes, both_strands);
        let (other, other_model) = sequences(rng, &codes[codes.len() / 4 * 3..], both_strands);
        let against = (Mode::Against(&other_model), RepeatMode::Against(other.text()));
        for (mode, asked) in
            [(Mode::AllCopies, RepeatMode::AllCopies), (Mode::KeepFirst, RepeatMode::KeepFirst), against]
        {
            let mut ranges = Vec::new();
            let collect = |next: &[[usize; 2]]| {
                ranges.extend_from_slice(next);
                Continue(())
            };
            dna.repeats(length, asked, 0, &mostly_sampling(seed), collect).unwrap();
            assert_eq!(ranges, naive(&model, length, mode, both_strands), "seed {seed}, {asked:?}");
        }
    }
}

#[test]
fn ranges_come_in_batches_until_the_receiver_stops() {
    let symbols = repeat(&dna(0, 20), 200_000);
    let model =
        Model::new(&mut Rng(0), &symbols, 8, Some((0..10_000).map(|at| 20 * at..20 * at + 20).collect()));
    let ranges = found(&model.text, 20, RepeatMode::KeepFirst, 0, &Options::new());
    assert_eq!(ranges, Vec::from_iter((1..10_000).map(|at| [20 * at, 20 * at + 20])));
    let mut calls = 0;
    let outcome = model.text.repeats(20, RepeatMode::KeepFirst, 0, &Options::new(), |_| {
        calls += 1;
        Break(())
    });
    assert_eq!((outcome, calls), (Ok(()), 1));
}

#[test]
fn bad_arguments_get_their_errors() {
    let (text, wide, options) = (Text::new(b"abracadabra"), Text::new(&[1_u16]), Options::new());
    let outcome = |length, mode, budget| text.repeats(length, mode, budget, &options, |_| Continue(()));
    let least = RepeatMemory::forecast(text.len(), 3, &options).unwrap().least_budget;
    assert_eq!(outcome(0, RepeatMode::AllCopies, 0), Err(Error::MinLength));
    assert_eq!(outcome(3, RepeatMode::Against(&wide), 0), Err(Error::SymbolMismatch));
    assert_eq!(outcome(3, RepeatMode::AllCopies, least - 1), Err(Error::Budget));
    assert_eq!(RepeatMemory::forecast(usize::MAX, 3, &options), Err(Error::LengthOverflow));
    for budget in [least, usize::MAX] {
        assert_eq!(found(&text, 3, RepeatMode::AllCopies, budget, &options), [[0, 4], [7, 11]]);
    }
    assert!(found(&text, usize::MAX, RepeatMode::AllCopies, 0, &options).is_empty());
    assert!(found(&Text::new(b""), 16, RepeatMode::AllCopies, 0, &options).is_empty());
}

#[test]
fn progress_can_cancel_each_stage() {
    let model = Model::new(&mut Rng(0), &repeat(&dna(0, 30_000), 60_000), 8, None);
    for (length, last) in [(50, Stage::Filter), (50, Stage::Search), (8, Stage::Sort)] {
        let seen = Mutex::new(Vec::new());
        let progress = |stage, _| {
            seen.lock().unwrap().push(stage);
            if stage == last { Break(()) } else { Continue(()) }
        };
        let options = Options::new().threads(2).progress(&progress);
        let outcome =
            model.text.repeats(length, RepeatMode::AllCopies, 0, &options, |_| panic!("it was cancelled"));
        assert_eq!((outcome, seen.lock().unwrap().last()), (Err(Error::Cancelled), Some(&last)));
    }
}
