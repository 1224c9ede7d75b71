//! The sizes of sets, and the time and memory of LCE builds.

use sparsix::{Lce, Options, Partition, Stage};

use crate::measure::{Measured, best, once, rounds};
use crate::report::{Report, at_least, at_most, figure};
use crate::{Input, baselines};

pub fn default_index(input: &Input) -> Measured<Lce<'_>> {
    best(|| Lce::build(&input.text(), 0, &Options::new()).unwrap())
}

pub fn sets(input: &Input, report: &mut Report) {
    let mut cells = vec![("Text", input.name.to_owned())];
    for (header, tau) in [("tau 256", 256), ("tau 1000", 1000), ("tau 2048", 2048)] {
        let set = Partition::build(&input.text(), tau, &Options::new()).unwrap();
        let per_tau = |stage| (set.len_after(stage).unwrap() * tau) as f64 / input.bytes.len() as f64;
        let last = at_most(per_tau(Stage::Recompress), if input.is_real() { 10.0 } else { 40.0 });
        cells.push((header, format!("{:.2}, {:.2}, {last}", per_tau(Stage::Refine), per_tau(Stage::Filter))));
    }
    report.row(
        "Positions per n/tau after refinement, filter and recompression (target: 10 on real texts)",
        &cells,
    );
}

pub fn indexes(input: &Input, report: &mut Report) {
    let (full, ours, n) = (input.full(), default_index(input), input.bytes.len() as f64);
    let other = once(|| baselines::divsufsort(&input.bytes));
    assert!(other.value == full.suffixes);
    crate::queries::check_sample(input, &ours.value);
    let [index, sais] = rounds(
        5,
        [&|| once(|| Lce::build(&input.text(), 0, &Options::new()).unwrap()).seconds, &|| {
            once(|| baselines::sais(&input.bytes)).seconds
        }],
    );
    let times =
        [index.median(), sais.median(), other.seconds, full.lcp_seconds].map(|time| input.per_symbol(time));
    let target = |ratio: f64| if input.is_real() { ratio } else { 0.0 };
    report.builds.push((input.name, times));
    report.row(
        "LCE build, in ns a symbol (targets on real texts: 20 times the faster suffix sorter, 10 times SA + LCP)",
        &[
            ("Text", input.name.to_owned()),
            ("sparsix", figure(times[0])),
            ("libsais SA", figure(times[1])),
            ("divsufsort SA", figure(times[2])),
            ("libsais SA + LCP", figure(times[3])),
            ("Speed-up on SA", at_least(sais.over(&index).min(times[2] / times[0]), target(20.0))),
            ("On SA + LCP", at_least(times[3] / times[0], target(10.0))),
        ],
    );
    report.row(
        "LCE memory, in bytes a symbol (targets: 0.055 and 0.125)",
        &[
            ("Text", input.name.to_owned()),
            ("Index", at_most(ours.value.bytes() as f64 / n, 0.055)),
            ("Peak", at_most(ours.peak as f64 / n, 0.125)),
            ("Full index", figure(full.bytes() as f64 / n)),
            ("libsais SA + LCP peak", figure(full.peak as f64 / n)),
        ],
    );
}

/// How far the slowest build lies above the median.
pub fn spread(report: &mut Report) {
    let mut times: Vec<(f64, &str)> = report.builds.iter().map(|build| (build.1[0], build.0)).collect();
    times.sort_by(|a, b| a.0.total_cmp(&b.0));
    let Some(&(slowest, name)) = times.last() else { return };
    let median = times[(times.len() - 1) / 2].0.midpoint(times[times.len() / 2].0);
    let cells = [
        ("Median, ns a symbol", figure(median)),
        ("Slowest", name.to_owned()),
        ("Ratio", at_most(slowest / median, 2.5)),
    ];
    report.row("LCE build, slowest text against the median (target: 2.5)", &cells);
}
