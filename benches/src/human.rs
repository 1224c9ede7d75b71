//! A stream of every third suffix of both strands of a synthetic genome of human size.

use std::{error::Error, fs, ops::ControlFlow::Continue, path::Path};

use sparsix::{Dna, DnaBuilder, End, Options, Selection, Text};

use crate::measure::{once, random};
use crate::report::{Report, at_most, figure};

const RECORDS: usize = 25;
const RECORD_LEN: usize = 124_000_000;
const STEP: usize = 3;
const BUDGET: usize = 2_300_000_000;
/// One base in this many is drawn anew in each copy of chrx.
const MUTATION_SPACING: usize = 75;
/// One pair of neighbours in this many is checked.
const CHECK_SPACING: usize = 1009;

/// Each record is mutated copies of chrx, with a block of N in the middle, and tandem arrays before and after it.
fn genome(chrx: &[u8]) -> Result<Dna, Box<dyn Error>> {
    const GAP: usize = 3_000_000;
    const ARRAY: usize = 500_000;
    let (mut builder, mut source) =
        (DnaBuilder::new(), chrx.iter().filter(|&&letter| letter != b'N').cycle());
    for record in 0..RECORDS {
        let mut letters = Vec::from_iter(source.by_ref().take(RECORD_LEN).copied());
        let places = random(record as u64, RECORD_LEN / MUTATION_SPACING, 4 * RECORD_LEN);
        places.into_iter().for_each(|place| letters[place / 4] = b"ACGT"[place % 4]);
        let middle = RECORD_LEN / 2;
        letters[middle..middle + GAP].fill(b'N');
        for (start, period) in [(middle - ARRAY, 171), (middle + GAP, 5 + record)] {
            (start + period..start + ARRAY).for_each(|at| letters[at] = letters[at - period]);
        }
        builder.begin()?;
        builder.append(&letters)?;
    }
    Ok(builder.finish(true)?)
}

/// Whether two suffixes are in order, with ends last, by reading them a piece at a time.
fn in_order(text: &Text, first: usize, second: usize) -> bool {
    let ends = [first, second].map(|at| text.record(text.locate(at).unwrap().0).unwrap().end);
    for offset in (0..).step_by(256) {
        let [a, b] = [(first, ends[0]), (second, ends[1])].map(|(start, end)| {
            let mut piece = [u8::MAX; 256];
            text.read(start + offset, &mut piece[..(end - start - offset).min(256)]).unwrap();
            piece
        });
        if a != b || a[255] == u8::MAX {
            return (a, first) < (b, second);
        }
    }
    unreachable!("records end")
}

fn peak_resident_bytes() -> Result<f64, Box<dyn Error>> {
    let status = fs::read_to_string("/proc/self/status")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).ok_or("no VmHWM")?;
    Ok(line.trim_end_matches("kB").trim().parse::<f64>()? * 1024.0)
}

pub fn run(corpus: &Path, report: &mut Report) -> Result<(), Box<dyn Error>> {
    let dna = genome(&fs::read(corpus.join("chrx.txt"))?)?;
    let (text, options) = (dna.text(), Options::new().threads(2));
    let records = (0..text.record_count()).map(|record| text.record(record).unwrap());
    let expected: usize = records.map(|record| record.end.div_ceil(STEP) - record.start.div_ceil(STEP)).sum();
    let (mut count, mut checked) = (0, 0);
    let check = |suffixes: &[usize], _: &[usize]| {
        for pair in suffixes.windows(2).step_by(CHECK_SPACING) {
            assert!(pair[0] % STEP == 0 && in_order(text, pair[0], pair[1]), "wrong order at {pair:?}");
            checked += 1;
        }
        count += suffixes.len();
        Continue(())
    };
    let sorted =
        once(|| Selection::strided(text, 0, STEP)?.sort_stream(End::Last, false, BUDGET, &options, check));
    sorted.value?;
    assert_eq!(count, expected);
    let cells = [
        ("Bases of one strand", (text.len() / 2).to_string()),
        ("Suffixes", count.to_string()),
        ("Pairs checked", checked.to_string()),
        ("Seconds", figure(sorted.seconds)),
        ("Peak resident GB, text included", at_most(peak_resident_bytes()? / 1e9, 4.0)),
    ];
    report.row("Every third suffix of a synthetic human genome, as a stream on two threads", &cells);
    Ok(())
}
