//! Streams in small budgets: on two threads, and of texts that are mostly runs.

use std::ops::ControlFlow::Continue;

use sparsix::{End, Options, Selection, Text};

use crate::measure::{once, random, rounds};
use crate::report::{Report, at_least, at_most, figure};
use crate::{Input, baselines};

const ROUNDS: usize = 3;
/// The symbols of each text of runs.
const LENGTH: usize = 20_000_000;

/// The seconds of a stream without LCP values, which must give the `expected` suffixes within its budget.
pub fn checked(selection: &Selection, budget: usize, threads: usize, expected: &[u32]) -> f64 {
    let mut rest = expected;
    let check = |suffixes: &[usize], _: &[usize]| {
        let expected = rest.split_off(..suffixes.len()).expect("too many suffixes");
        assert!(
            suffixes.iter().zip(expected).fold(true, |same, (&a, &b)| same & (a == b as usize)),
            "wrong order"
        );
        Continue(())
    };
    let run =
        once(|| selection.sort_stream(End::First, false, budget, &Options::new().threads(threads), check));
    assert!(run.value.is_ok() && run.peak <= budget && rest.is_empty());
    run.seconds
}

fn suffix_array(bytes: &[u8]) -> Vec<u32> {
    baselines::sais(bytes).into_iter().map(|suffix| suffix as u32).collect()
}

pub fn half_a_byte(input: &Input, report: &mut Report) {
    if !matches!(input.name, "chrx" | "strains" | "english") {
        return;
    }
    let selection = Selection::strided(&input.text(), 0, 1).unwrap();
    let expected = suffix_array(&input.bytes);
    let stream = |threads: usize| checked(&selection, expected.len() / 2, threads, &expected);
    let [one, two] = rounds(ROUNDS, [&|| stream(1), &|| stream(2)]);
    let cells = [
        ("Text", input.name.to_owned()),
        ("One thread, s", figure(one.median())),
        ("Speed-up on two", at_least(one.over(&two), 1.8)),
    ];
    report.row("A stream of all suffixes in half a byte each, without LCP", &cells);
}

/// `bases`, with runs of `filler` of up to `longest` symbols between stretches of `kept`.
fn with_runs(bases: &[u8], filler: u8, longest: usize, kept: usize) -> Vec<u8> {
    let mut bytes = bases.to_vec();
    let mut start = 0;
    for run in random(5, 4 * bases.len() / longest + 1, longest) {
        bytes[start..bases.len().min(start + run)].fill(filler);
        start = bases.len().min(start + run + kept);
    }
    bytes
}

pub fn runs(input: &Input, report: &mut Report) {
    if input.name != "chrx" {
        return;
    }
    let bases = &input.bytes[input.bytes.len() - LENGTH..];
    let stream = |bytes: &[u8], expected: &[u32]| {
        checked(&Selection::strided(&Text::new(bytes), 0, 1).unwrap(), LENGTH, 1, expected)
    };
    let of_bases = suffix_array(bases);
    for (name, bytes) in [
        ("One symbol", vec![b'A'; LENGTH]),
        ("Zeros, in runs of up to 200 between single bytes", with_runs(bases, 0, 200, 1)),
        ("Zeros, in runs of up to 20,000 between 100 bytes", with_runs(bases, 0, 20_000, 100)),
        ("N, in runs of up to 100,000 between 50,000 bases", with_runs(bases, b'N', 100_000, 50_000)),
        ("Poly-A, in runs of up to 400 between 200 bases", with_runs(bases, b'A', 400, 200)),
    ] {
        let expected = suffix_array(&bytes);
        let [dna, runs] = rounds(ROUNDS, [&|| stream(bases, &of_bases), &|| stream(&bytes, &expected)]);
        let cells = [
            ("Text", name.to_owned()),
            ("s", figure(runs.median())),
            ("Over the time of DNA", at_most(runs.over(&dna), 3.0)),
        ];
        report.row("A stream of 20 million symbols that are mostly runs, in a byte a suffix", &cells);
    }
}
