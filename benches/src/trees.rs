//! Sparse suffix sorting.

use sparsix::{Options, Sst};

use crate::builds::default_index;
use crate::measure::{Measured, best, once, random, rounds};
use crate::report::{Report, at_least, at_most, figure};
use crate::{Input, baselines};

/// About `n / spacing` distinct positions, in random order.
pub fn random_positions(input: &Input, spacing: usize) -> Vec<usize> {
    let mut seen = vec![false; input.bytes.len()];
    let mut positions = random(7, seen.len() / spacing, seen.len());
    positions.retain(|&position| !std::mem::replace(&mut seen[position], true));
    positions
}

/// The positions of this text whose suffixes share long prefixes, if it has such a case.
pub fn hard_positions(input: &Input) -> Option<(&'static str, Vec<usize>)> {
    let bytes = &input.bytes;
    let each = |chosen: &dyn Fn(usize) -> bool| (0..bytes.len()).filter(|&at| chosen(at)).collect();
    match input.name {
        "kernel" => Some(("line starts", each(&|at| at == 0 || bytes[at - 1] == b'\n'))),
        "pangenome" => Some(("each ACG", each(&|at| bytes[at..].starts_with(b"ACG")))),
        _ => (!input.is_real()).then(|| ("n/16", random_positions(input, 16))),
    }
}

/// Builds a tree, and checks it.
pub fn build<'a>(input: &'a Input, positions: &[usize], options: &Options) -> Measured<Sst<'a>> {
    let built = best(|| Sst::build(&input.text(), positions, options).unwrap());
    let (suffixes, lcps) = input.full().filter(positions);
    let widen = |words: Vec<u32>| words.into_iter().map(|word| word as usize);
    assert!(built.value.suffixes().eq(widen(suffixes)) && built.value.lcps().eq(widen(lcps)), "wrong tree");
    built
}

fn compare(
    input: &Input,
    report: &mut Report,
    table: (&'static str, f64),
    case: (&str, &[usize]),
    (count, baseline): (usize, &dyn Fn() -> f64),
) {
    let ours = build(input, case.1, &Options::new());
    let tree = || once(|| Sst::build(&input.text(), case.1, &Options::new()).unwrap()).seconds;
    let [tree, baseline] = rounds(count, [&tree, baseline]);
    report.row(
        table.0,
        &[
            ("Text", input.name.to_owned()),
            ("Positions", case.0.to_owned()),
            ("b", case.1.len().to_string()),
            ("sparsix, ms", figure(tree.median() * 1e3)),
            ("Baseline, ms", figure(baseline.median() * 1e3)),
            ("Speed-up", at_least(baseline.over(&tree), table.1)),
            ("Peak, MB", at_most(ours.peak as f64 / 1e6, 2.0 + 48e-6 * case.1.len() as f64)),
            ("Peak, bytes a suffix", figure(ours.peak as f64 / case.1.len() as f64)),
        ],
    );
}

pub fn trees(input: &Input, report: &mut Report) {
    if matches!(input.name, "english" | "strains") {
        let table = (
            "Trees against a memcmp sort and an LCP scan (targets: 3 times as fast; 48 bytes a suffix plus 2 MB)",
            3.0,
        );
        for (name, spacing, count) in [("n/1000", 1000, 51), ("n/16", 16, 5)] {
            let positions = random_positions(input, spacing);
            let baseline = || baselines::comparison_sort(&input.bytes, &positions);
            assert!(baseline() == input.full().filter(&positions));
            compare(input, report, table, (name, &positions), (count, &|| once(baseline).seconds));
        }
    }
    if let Some((name, positions)) = hard_positions(input) {
        let table = (
            "Trees against libsais SA + LCP, filtered (targets: 1.5 times as fast; 48 bytes a suffix plus 2 MB)",
            1.5,
        );
        let baseline = input.full().lcp_seconds + best(|| input.full().filter(&positions)).seconds;
        compare(input, report, table, (name, &positions), (3, &|| baseline));
    }
    let (tree, index) = (build(input, &random_positions(input, 1000), &Options::new()), default_index(input));
    let cells = [
        ("Text", input.name.to_owned()),
        ("Tree, ms", figure(tree.seconds * 1e3)),
        ("In LCE builds", at_most(tree.seconds / index.seconds, 4.0)),
    ];
    report.row("A tree of n/1000 random suffixes (target: 4 default LCE builds)", &cells);
}
