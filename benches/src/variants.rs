//! The same builds by other paths: two threads, other instruction sets, wide symbols, and windows.

use sparsix::{Lce, Options, Partition, Simd, Sst, Text};

use crate::measure::{Times, best, once, rounds};
use crate::queries::{Pairs, check_sample};
use crate::report::{Report, at_least, figure};
use crate::{Input, trees};

pub fn threads(input: &Input, report: &mut Report) {
    if !input.is_real() {
        return;
    }
    let (text, pairs) = (input.text(), [1, 11].map(|seed| Pairs::random(input, seed)));
    let positions =
        trees::hard_positions(input).map_or_else(|| trees::random_positions(input, 16), |case| case.1);
    let options = |threads: usize| Options::new().threads(threads);
    let set = |threads| Partition::build(&text, 0, &options(threads)).unwrap();
    let indexes = [1, 2].map(|threads| Lce::build(&text, 0, &options(threads)).unwrap());
    assert!(set(1).iter().eq(set(2).iter()));
    check_sample(input, &indexes[1]);
    trees::build(input, &positions, &options(2));

    let calls: [(&str, usize, Call); 4] = [
        ("Set", 3, &|threads, _| once(|| set(threads)).seconds),
        ("Index", 3, &|threads, _| once(|| Lce::build(&text, 0, &options(threads)).unwrap()).seconds),
        ("Tree", 1, &|threads, _| once(|| Sst::build(&text, &positions, &options(threads)).unwrap()).seconds),
        ("Batch", 10, &|threads, caller| pairs[caller].batch(&indexes[threads - 1])),
    ];
    // Passes spread the rounds of each kind of call over the whole time.
    let mut times: [[Times; 3]; 4] = Default::default();
    for _ in 0..9 {
        for (times, &(_, count, call)) in times.iter_mut().zip(&calls) {
            let more = rounds(count, [&|| call(2, 0), &|| call(1, 0), &|| two_at_once(call)]);
            times.iter_mut().zip(more).for_each(|(times, more)| times.append(more));
        }
    }
    let mut cells = vec![("Text", input.name.to_owned())];
    for ((name, ..), [two, one, separate]) in calls.into_iter().zip(times) {
        cells.push((name, format!("{}, {}", at_least(one.over(&two), 1.6), figure(one.over(&separate)))));
    }
    report.row("Speed-up on two threads, and what the host gave two separate calls (target: 1.6)", &cells);
}

/// Times a call with so many threads, for the first caller or the second.
type Call<'a> = &'a (dyn Fn(usize, usize) -> f64 + Sync);

/// The time for each call when two callers, with one thread each, run side by side.
fn two_at_once(call: Call) -> f64 {
    std::thread::scope(|scope| {
        let other = scope.spawn(|| call(1, 1));
        call(1, 0).midpoint(other.join().unwrap()) / 2.0
    })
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
