//! The same builds by other paths: two threads, other instruction sets, wide symbols, and windows.

use sparsix::{Lce, Options, Partition, Simd, Text};

use crate::measure::best;
use crate::queries::{Pairs, check_sample};
use crate::report::{Report, at_least, figure};
use crate::{Input, trees};

pub fn threads(input: &Input, report: &mut Report) {
    if !input.is_real() {
        return;
    }
    let (text, pairs) = (input.text(), Pairs::random(input));
    let positions =
        trees::hard_positions(input).map_or_else(|| trees::random_positions(input, 16), |case| case.1);
    let run = |threads: usize| {
        let options = Options::new().threads(threads);
        let set = best(|| Partition::build(&text, 0, &options).unwrap());
        let index = best(|| Lce::build(&text, 0, &options).unwrap());
        check_sample(input, &index.value);
        (
            set.value,
            [
                set.seconds,
                index.seconds,
                trees::build(input, &positions, &options).seconds,
                pairs.batch(&index.value),
            ],
        )
    };
    let (one, two) = (run(1), run(2));
    assert!(one.0.iter().eq(two.0.iter()));
    let mut cells = vec![("Text", input.name.to_owned())];
    cells.extend(
        ["Set", "Index", "Tree", "Batch"]
            .into_iter()
            .zip(0..)
            .map(|(name, at)| (name, at_least(one.1[at] / two.1[at], 1.6))),
    );
    // What two cores give at best just now: the same work twice, with nothing shared.
    let alone = || drop(Partition::build(&text, 0, &Options::new()));
    let twice = best(|| std::thread::scope(|scope| (scope.spawn(alone), alone()).1));
    cells.push(("Two separate set builds", figure(2.0 * best(alone).seconds / twice.seconds)));
    report.row("Speed-up on two threads (target: 1.6)", &cells);
}

pub fn paths(input: &Input, report: &mut Report) {
    if !input.is_real() {
        return;
    }
    let wide: Vec<u32> = input.bytes.iter().map(|&byte| byte.into()).collect();
    let mut cells = vec![("Text", input.name.to_owned())];
    for (name, text, simd) in [
        ("Best", input.text(), Simd::Best),
        ("AVX2", input.text(), Simd::Avx2),
        ("Portable", input.text(), Simd::Portable),
        ("Best, 4-byte symbols", Text::new(&wide), Simd::Best),
    ] {
        let built = best(|| Lce::build(&text, 0, &Options::new().simd(simd)).unwrap());
        check_sample(input, &built.value);
        cells.push((name, figure(input.per_symbol(built.seconds))));
    }
    report.row("LCE build by instruction set and symbol size, in ns a symbol", &cells);
}

pub fn windows(input: &Input, report: &mut Report) {
    let mut cells = vec![("Text", input.name.to_owned())];
    for (name, tau) in [("tau 2^14", 1 << 14), ("tau 2^20", 1 << 20)] {
        let [direct, forced] = [false, true].map(|windows| {
            best(|| {
                Partition::build(&input.text(), tau, &Options::new().force(false, windows, false)).unwrap()
            })
        });
        assert!(direct.value.iter().eq(forced.value.iter()));
        cells.push((name, [direct, forced].map(|built| figure(input.per_symbol(built.seconds))).join(", ")));
    }
    report.row("Set build with direct comparison, and with windows forced on, in ns a symbol", &cells);
}
