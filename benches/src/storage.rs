//! What packing and records cost.

use sparsix::{BitOrder, Dna, Lce, Options, Sst, Text};

use crate::Input;
use crate::baselines::scan;
use crate::measure::{once, random, rounds};
use crate::report::{Report, at_most};

const GENOMES: [&str; 3] = ["chrx", "strains", "pangenome"];
const RECORDS: usize = 1_000_000;
const PAIRS: usize = 500_000;
const TREE_STEP: usize = 16;
/// Answers from this length on are long.
const LONG: usize = 100;

/// Random pairs of positions, and pairs that are neighbours in a tree and share `LONG` symbols, in random order.
fn pairs(bytes: &[u8]) -> [[Vec<usize>; 2]; 2] {
    let tree = Sst::build_strided(&Text::new(bytes), TREE_STEP, &Options::new()).unwrap();
    let long = Vec::from_iter(tree.lcps().enumerate().filter(|&(_, lcp)| lcp >= LONG).map(|(rank, _)| rank));
    let ranks = Vec::from_iter(random(3, PAIRS, long.len()).into_iter().map(|at| long[at]));
    let neighbours =
        [1, 0].map(|before| ranks.iter().map(|rank| tree.suffix(rank - before).unwrap()).collect());
    [[1, 2].map(|seed| random(seed, PAIRS, bytes.len())), neighbours]
}

/// The seconds for all pairs. A sample of the answers is checked against a scan up to `room` of each side.
fn query_time(
    bytes: &[u8],
    [i, j]: &[Vec<usize>; 2],
    room: impl Fn(usize) -> usize,
    answer: impl Fn(&[usize], &[usize], &mut [usize]),
) -> f64 {
    let mut out = vec![usize::MAX; i.len()];
    let seconds = once(|| answer(i, j, &mut out)).seconds;
    for at in (0..i.len()).step_by(5000) {
        assert_eq!(out[at], scan(bytes, i[at], j[at]).min(room(i[at])).min(room(j[at])));
    }
    seconds
}

/// The time of `other` over that of `plain`, for an LCE build, random queries, long ones, and a tree.
fn ratios(bytes: &[u8], pairs: &[[Vec<usize>; 2]; 2], plain: &Text, other: &Text) -> [f64; 4] {
    let options = Options::new();
    let ratio = |count: usize, time: &dyn Fn(usize) -> f64| {
        let [plain, other] = rounds(count, [&|| time(0), &|| time(1)]);
        other.over(&plain)
    };
    let texts = [plain, other];
    let indexes = texts.map(|text| Lce::build(text, 0, &options).unwrap());
    let queries = |side: usize, pairs: &[Vec<usize>; 2]| {
        let room = |at: usize| texts[side].record(texts[side].locate(at).unwrap().0).unwrap().end - at;
        query_time(bytes, pairs, room, |i, j, out| {
            out.iter_mut()
                .zip(i.iter().zip(j))
                .for_each(|(out, (&i, &j))| *out = indexes[side].query(i, j).unwrap());
        })
    };
    [
        ratio(5, &|side| once(|| Lce::build(texts[side], 0, &options).unwrap()).seconds),
        ratio(7, &|side| queries(side, &pairs[0])),
        ratio(7, &|side| queries(side, &pairs[1])),
        ratio(3, &|side| once(|| Sst::build_strided(texts[side], TREE_STEP, &options).unwrap()).seconds),
    ]
}

pub fn packed_and_records(input: &Input, report: &mut Report) {
    if !GENOMES.contains(&input.name) {
        return;
    }
    // Two bits cannot hold N, so all storages get A for it.
    let mut codes = input.bytes.clone();
    Dna::encode(&mut codes).unwrap();
    codes.iter_mut().for_each(|code| *code %= Dna::NO_BASE);
    let (plain, pairs, n) = (Text::new(&codes), pairs(&codes), codes.len());
    let mut row = |storage: &str, text: &Text, targets: [f64; 4]| {
        let mut cells = vec![("Text", input.name.to_owned()), ("Storage", storage.to_owned())];
        let names = ["LCE build", "Random queries", "Long queries", "Tree"];
        for ((name, ratio), target) in
            names.into_iter().zip(ratios(&codes, &pairs, &plain, text)).zip(targets)
        {
            cells.push((name, at_most(ratio, target)));
        }
        let peak = once(|| Lce::build(text, 0, &Options::new()).unwrap()).peak;
        cells.push(("LCE peak, bytes a symbol", at_most(peak as f64 / n as f64, 0.125)));
        report.row(
            "Time against one record of a byte a symbol (targets: packed 1.1; records 2, and a tree 1.5)",
            &cells,
        );
    };
    for bits in [2, 4] {
        let pack = |symbols: &[u8]| symbols.iter().rev().fold(0, |byte, symbol| byte << bits | symbol);
        let bytes = Vec::from_iter(codes.chunks(8 / bits).map(pack));
        row(
            &format!("{bits} bits"),
            &Text::from_packed(&bytes, 0, n, bits, BitOrder::LowFirst).unwrap(),
            [1.1; 4],
        );
    }
    let records =
        plain.with_records((0..RECORDS).map(|at| at * n / RECORDS..(at + 1) * n / RECORDS)).unwrap();
    row("a million records", &records, [2.0, 2.0, 2.0, 1.5]);
}
