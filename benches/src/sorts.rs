//! Sorting selections: into arrays, as streams, and on two threads.

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow::Continue;

use sparsix::{End, Options, Selection, Sst, Symbol, Text};

use crate::measure::{Measured, once, rounds};
use crate::report::{Report, at_least, at_most, figure};
use crate::{Input, baselines, packed_sais, streams};

const TEXTS: [&str; 5] = ["chrx", "strains", "english", "protein", "pangenome"];
const ROUNDS: usize = 3;
/// The bases that are sorted in wide symbols.
const WIDE_LENGTH: usize = 30_000_000;
const MB: f64 = 1e6;

/// The suffix and LCP arrays. Like the baseline's, they are made within the time.
fn sort(selection: &Selection, count: usize, threads: usize) -> Measured<(Vec<u32>, Vec<u32>)> {
    once(|| {
        let (mut suffixes, mut lcps) = (vec![0; count], vec![0; count]);
        let options = Options::new().threads(threads);
        assert_eq!(selection.sort(End::First, &options, &mut suffixes, Some(&mut lcps)), Ok(count));
        (suffixes, lcps)
    })
}

/// The whole suffix array, without LCP values.
pub fn plain(input: &Input, report: &mut Report) {
    let most_time = match input.name {
        "chrx" | "strains" | "pangenome" => 1.0,
        "english" | "protein" | "kernel" => 1.25,
        "runs" => 2.0,
        _ => f64::INFINITY,
    };
    let count = input.bytes.len();
    let selection = Selection::strided(&input.text(), 0, 1).unwrap();
    let peak = Cell::new(0);
    let sorted = RefCell::new(Vec::new());
    let ours = || {
        let run = once(|| {
            let mut suffixes = vec![0_u32; count];
            assert_eq!(selection.sort(End::First, &Options::new(), &mut suffixes, None), Ok(count));
            suffixes
        });
        peak.set(run.peak - 4 * count);
        sorted.replace(run.value);
        run.seconds
    };
    let theirs = || {
        let run = once(|| baselines::sais(&input.bytes));
        assert!(run.value.iter().map(|&suffix| suffix as u32).eq(sorted.take()), "wrong array");
        run.seconds
    };
    let [ours, theirs] = rounds(ROUNDS, [&ours, &theirs]);
    let cells = [
        ("Text", input.name.to_owned()),
        ("sparsix, s", figure(ours.median())),
        ("libsais, s", figure(theirs.median())),
        ("Ratio", at_most(ours.over(&theirs), most_time)),
        ("sparsix, MB", figure(peak.get() as f64 / MB)),
    ];
    report.row(
        "Sorting all suffixes without LCP against libsais; memory beyond the text and the output",
        &cells,
    );
}

pub fn against_libsais(input: &Input, report: &mut Report) {
    if !TEXTS.contains(&input.name) {
        return;
    }
    let (text, n) = (input.text(), input.bytes.len());
    let (most_time, per_suffix) = if input.name == "pangenome" { (1.5, 4.5) } else { (1.0, 1.0) };
    for step in [1, 2, 3, 8] {
        let (selection, count) = (Selection::strided(&text, 0, step).unwrap(), n.div_ceil(step));
        let peaks = [0, 1].map(|_| Cell::new(0));
        let arrays = RefCell::new(None);
        let timed = |side: usize, run: Measured<(Vec<u32>, Vec<u32>)>| {
            peaks[side].set(run.peak - 8 * count);
            assert!(arrays.borrow().as_ref().is_none_or(|other| *other == run.value), "wrong arrays");
            arrays.replace(Some(run.value));
            run.seconds
        };
        let [ours, theirs] = rounds(
            ROUNDS,
            [&|| timed(0, sort(&selection, count, 1)), &|| {
                timed(1, once(|| packed_sais::sort(&input.bytes, step)))
            }],
        );
        let allowed = per_suffix * count as f64 + n as f64 / 8.0 + 16.0 * MB;
        let cells = [
            ("Text", input.name.to_owned()),
            ("Step", step.to_string()),
            ("sparsix, s", figure(ours.median())),
            ("libsais, s", figure(theirs.median())),
            ("Ratio", at_most(ours.over(&theirs), most_time)),
            ("sparsix, MB", at_most(peaks[0].get() as f64 / MB, allowed / MB)),
            ("libsais, MB", figure(peaks[1].get() as f64 / MB)),
        ];
        report.row("Sorting with LCP against packed libsais; memory beyond the text and the outputs", &cells);
    }
}

pub fn streams_and_threads(input: &Input, report: &mut Report) {
    if !TEXTS.contains(&input.name) {
        return;
    }
    let (text, n) = (input.text(), input.bytes.len());
    for step in [1, 3] {
        let (selection, count) = (Selection::strided(&text, 0, step).unwrap(), n.div_ceil(step));
        let (suffixes, lcps) = sort(&selection, count, 2).value;
        let budget = (count / 2).max(32_000_000);
        let stream = || {
            let mut expected = suffixes.iter().zip(&lcps);
            let check =
                |suffixes: &[usize], lcps: &[usize]| {
                    let pairs = suffixes.iter().zip(lcps).zip(expected.by_ref());
                    assert!(pairs.fold(true, |same, ((&a, &b), (&x, &y))| same
                        & (a == x as usize)
                        & (b == y as usize)));
                    Continue(())
                };
            let run =
                once(|| selection.sort_stream(End::First, true, budget, &Options::new(), check).unwrap());
            assert!(run.peak <= budget && expected.len() == 0);
            run.seconds
        };
        let array = |threads: usize| sort(&selection, count, threads).seconds;
        let [stream, one, two] = rounds(ROUNDS, [&stream, &|| array(1), &|| array(2)]);
        let cells = [
            ("Text", input.name.to_owned()),
            ("Step", step.to_string()),
            ("Budget, MB", figure(budget as f64 / MB)),
            ("Stream over array", at_most(stream.over(&one), 1.5)),
            ("Speed-up on two threads", at_least(one.over(&two), 1.7)),
        ];
        report.row("Streams with LCP, and threads", &cells);
    }
}

/// The same bases in symbols of each size.
pub fn wide_symbols(input: &Input, report: &mut Report) {
    if input.name != "chrx" {
        return;
    }
    fn widen<S: Symbol + From<u8>>(bytes: &[u8]) -> Text<'static> {
        Text::new(&Vec::from_iter(bytes.iter().copied().map(S::from))).to_owned_copy().unwrap()
    }
    let bytes = &input.bytes[..input.bytes.len().min(WIDE_LENGTH)];
    let texts = [widen::<u8>, widen::<u16>, widen::<u32>, widen::<u64>].map(|widen| widen(bytes));
    let selections = texts.each_ref().map(|text| Selection::strided(text, 0, 1).unwrap());
    let expected = sort(&selections[0], bytes.len(), 1).value;
    let array = |size: usize| {
        let run = sort(&selections[size], bytes.len(), 1);
        assert!(run.value == expected, "wrong arrays");
        run.seconds
    };
    let stream = |size: usize| streams::checked(&selections[size], bytes.len(), 1, &expected.0);
    let jobs: [(&str, &dyn Fn(usize) -> f64); 2] =
        [("Arrays with LCP", &array), ("Stream in a byte a suffix", &stream)];
    for (name, job) in jobs {
        let [one, two, four, eight] = rounds(ROUNDS, [&|| job(0), &|| job(1), &|| job(2), &|| job(3)]);
        let cells = [
            ("Job", name.to_owned()),
            ("Bytes, s", figure(one.median())),
            ("2 bytes", at_most(two.over(&one), 2.0)),
            ("4 bytes", at_most(four.over(&one), 2.0)),
            ("8 bytes", at_most(eight.over(&one), 2.0)),
        ];
        report.row("Sorting 30 million bases in wide symbols, over the time of bytes", &cells);
    }
}

pub fn tree_peak(input: &Input, report: &mut Report) {
    if !TEXTS.contains(&input.name) {
        return;
    }
    let peak = once(|| Sst::build_strided(&input.text(), 4, &Options::new()).unwrap()).peak as f64;
    let count = input.bytes.len().div_ceil(4) as f64;
    let cells = [
        ("Text", input.name.to_owned()),
        ("Bytes a suffix", at_most(peak / count, 18.0 + 16.0 * MB / count)),
    ];
    report.row("The peak of building a tree at step 4", &cells);
}
