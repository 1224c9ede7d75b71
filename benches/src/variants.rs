//! The same builds by other paths: two threads, other instruction sets, wide symbols, and windows.

use sparsix::{Lce, Options, Partition, Simd, Sst, Text};

use crate::measure::{best, once, rounds};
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
    let options = |threads: usize| Options::new().threads(threads);
    let set = |threads| Partition::build(&text, 0, &options(threads)).unwrap();
    let indexes = [1, 2].map(|threads| Lce::build(&text, 0, &options(threads)).unwrap());
    assert!(set(1).iter().eq(set(2).iter()));
    check_sample(input, &indexes[1]);
    trees::build(input, &positions, &options(2));

    let cells = [
        ("Text", input.name.to_owned()),
        ("Set", speed_up(21, |threads| once(|| set(threads)).seconds)),
        ("Index", speed_up(21, |threads| once(|| Lce::build(&text, 0, &options(threads)).unwrap()).seconds)),
        (
            "Tree",
            speed_up(7, |threads| once(|| Sst::build(&text, &positions, &options(threads)).unwrap()).seconds),
        ),
        ("Batch", speed_up(101, |threads| pairs.batch(&indexes[threads - 1]))),
    ];
    report.row(
        "Speed-up on two threads, and what the host gave two calls that share nothing (target: 1.6)",
        &cells,
    );
}

/// Compares `time(1)` with `time(2)`, and with two calls of `time(1)` at once.
fn speed_up(count: usize, time: impl Fn(usize) -> f64 + Sync) -> String {
    let twice = || {
        std::thread::scope(|scope| {
            let other = scope.spawn(|| time(1));
            time(1).midpoint(other.join().unwrap()) / 2.0
        })
    };
    let [two, one, twice] = rounds(count, [&|| time(2), &|| time(1), &twice]);
    format!("{}, {}", at_least(one.over(&two), 1.6), figure(one.over(&twice)))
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
