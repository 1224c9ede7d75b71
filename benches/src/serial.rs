//! The share of a job's time on one thread that other threads cannot take, by rehearsing it for many.

use std::ops::ControlFlow::Continue;

use sparsix::{BitOrder, End, Lce, Matcher, Options, Selection, Text, serial_share};

use crate::Input;
use crate::measure::{random, rounds};
use crate::report::{Report, at_most};

const THREADS: usize = 32;
const MIN_LENGTH: usize = 20;
/// The budget of a stream in which so many threads fit, for each suffix.
const STREAM_BYTES: usize = 3;
/// The same for the transform, and bwa's step.
const BWT_BYTES: usize = 8;
const BWT_STEP: usize = 32;

pub fn shares(input: &Input, report: &mut Report) {
    if !matches!(input.name, "chrx" | "pangenome" | "english") {
        return;
    }
    let (text, n) = (input.text(), input.bytes.len());
    let options = Options::new().threads(THREADS);
    let percent =
        |count: usize, job: &dyn Fn()| 100.0 * rounds(count, [&|| serial_share(THREADS, job)])[0].median();
    let sort = |step: usize, with_lcps: bool| {
        let selection = Selection::strided(&text, 0, step).unwrap();
        // The arrays are made and freed outside the time.
        let mut suffixes = vec![0_u32; n.div_ceil(step)];
        let mut lcps = with_lcps.then(|| vec![0; suffixes.len()]);
        let sort =
            || selection.sort(End::First, &options, &mut suffixes, lcps.as_deref_mut()).map(drop).unwrap();
        at_most(100.0 * serial_share(THREADS, sort), 6.0)
    };
    let all = Selection::strided(&text, 0, 1).unwrap();
    let stream =
        || all.sort_stream(End::First, false, STREAM_BYTES * n, &options, |_, _| Continue(())).unwrap();
    let cells = [
        ("Text", input.name.to_owned()),
        ("Array", sort(1, false)),
        ("With LCP", sort(1, true)),
        ("Step 3, with LCP", sort(3, true)),
        ("Stream", at_most(percent(1, &stream), 3.0)),
        ("LCE build", at_most(percent(5, &|| drop(Lce::build(&text, 0, &options).unwrap())), 6.0)),
        ("Matcher", at_most(percent(1, &|| drop(Matcher::build(&text, MIN_LENGTH, &options).unwrap())), 6.0)),
    ];
    report.row("The serial share in percent, rehearsed for 32 threads", &cells);
    if input.name != "english" {
        let bases = packed(&input.bytes);
        let transform = || bases.bwt_stream(BWT_STEP, BWT_BYTES * n, &options, |_| Continue(())).unwrap();
        let cells = [("Text", input.name.to_owned()), ("BWT", at_most(percent(1, &transform), 5.0))];
        report.row("The same for the transform of the bases, at 2 bits each", &cells);
    }
}

/// The text at 2 bits a letter. Any letter but a base becomes a random one.
fn packed(letters: &[u8]) -> Text<'static> {
    let mut noise = random(3, letters.len(), 4).into_iter();
    let mut code =
        |letter: &u8| b"ACGT".iter().position(|base| base == letter).or_else(|| noise.next()).unwrap() as u8;
    let bytes =
        Vec::from_iter(letters.chunks(4).map(|four| {
            four.iter().zip([0, 2, 4, 6]).map(|(letter, shift)| code(letter) << shift).sum::<u8>()
        }));
    Text::from_packed(&bytes, 0, letters.len(), 2, BitOrder::LowFirst).unwrap().to_owned_copy().unwrap()
}
