//! The time bounds, in symbols compared.

use std::ops::ControlFlow::Continue;

use super::texts::{Rng, dna, hostile, repeat, ruler};
use super::{text_of, without_sources};
use crate::base::work::measure;
use crate::base::{Job, Meter};
use crate::sort::Ranked;
use crate::{End, Lce, Options, Selection, Sst, Text};

/// Holds `work` to `per_symbol` on each hostile text, and to linear growth from `n` to `10 n`.
fn assert_linear(n: usize, tau: usize, per_symbol: usize, work: impl Fn(&Text) -> usize) {
    for ((name, short, size), (_, long, _)) in hostile(n, tau).into_iter().zip(hostile(10 * n, tau)) {
        let (short, long) = (work(&text_of(&short, size)), work(&text_of(&long, size)));
        assert!(
            short > 0 && long <= per_symbol * 10 * n && long <= 13 * short,
            "{name}, tau {tau}: {short}, {long}"
        );
    }
}

#[test]
fn index_builds_are_linear() {
    for (n, tau, windows) in
        [(20_000, 4, false), (40_000, 64, false), (200_000, 2048, false), (1_000_000, 6000, true)]
    {
        let options = Options::new().force(false, windows, false);
        assert_linear(n, tau, 60, |text| measure(|| Lce::build(text, tau, &options).unwrap()));
    }
}

#[test]
fn ranking_is_linear_however_deep_it_recurses() {
    let growing_runs = |len: usize| (0..len).map(|at| (at.isqrt() % 3) as u64).collect();
    for symbols in [ruler, growing_runs] {
        let work = |len: usize| {
            let symbols = symbols(len);
            let (text, positions) = (text_of(&symbols, 8), Vec::from_iter(0..len as u32));
            measure(|| {
                Job::run(&Options::new(), |job| Ranked::build(job, text.symbols(), &positions)).unwrap()
            })
        };
        let (short, long) = (work(30_000), work(300_000));
        assert!(long <= 11 * short && long <= 20 * 300_000, "{short}, {long}");
    }
}

/// Texts on which comparing suffixes directly takes quadratic time, and their records.
fn repetitive(len: usize) -> Vec<(&'static str, Text<'static>)> {
    let mut rng = Rng(1);
    let mut pangenome = repeat(&dna(0, len / 20), len);
    (0..len / 10_000).for_each(|_| pangenome[rng.below(len)] = 65);
    let equal_records = |text: Text<'static>, size: usize| {
        text.with_records((0..len / size).map(|at| at * size..at * size + size)).unwrap()
    };
    // The runs end ever later, which is the worst for a sort that takes any suffix as its pivot.
    let growing =
        (1..).map(|at: usize| at * at * 20..(at + 1) * (at + 1) * 20).take_while(|record| record.end <= len);
    let mut texts = vec![
        ("pangenome", text_of(&pangenome, 1)),
        ("tandem array", text_of(&repeat(&dna(0, 171), len), 1)),
        ("short equal records", equal_records(text_of(&repeat(&dna(0, 50), len), 1), 50)),
        ("long equal records", equal_records(text_of(&repeat(&dna(0, 5000), len), 1), 5000)),
        ("growing records of one letter", text_of(&vec![0; len], 1).with_records(growing).unwrap()),
    ];
    texts.extend(hostile(len, 40).into_iter().map(|(name, symbols, size)| (name, text_of(&symbols, size))));
    texts
}

/// For each repetitive text, the work for each suffix of sorting every `step`-th: at `len` symbols, and at four times as
/// many.
fn sort_works(len: usize, step: usize, sort: impl Fn(&Selection, End)) -> Vec<(&'static str, usize, usize)> {
    let mut works = Vec::new();
    for (at, ((name, short), (_, long))) in repetitive(len).into_iter().zip(repetitive(4 * len)).enumerate() {
        let end = [End::First, End::Last][at % 2];
        let work = |text: Text| {
            measure(|| sort(&Selection::strided(&text, 0, step).unwrap(), end)) / (text.len() / step)
        };
        works.push((name, work(short), work(long)));
    }
    works
}

/// The work for each suffix must stay below `per_suffix`. In the longer text it may about double, as a group outgrows the
/// scratch, where direct comparisons would take four times as much.
fn assert_sort_is_linear(len: usize, step: usize, per_suffix: usize, sort: impl Fn(&Selection, End)) {
    let mut works = sort_works(len, step, sort);
    works.retain(|&(_, short, long)| short == 0 || short.max(long) > per_suffix || long > 2 * short + 64);
    assert!(works.is_empty(), "{works:?}");
}

fn sort_to_array(selection: &Selection, end: End, options: &Options) {
    let mut out = [0, 1].map(|_| vec![0_u32; selection.text().len()]);
    let [suffixes, lcps] = &mut out;
    selection.sort(end, options, suffixes, Some(lcps)).unwrap();
}

/// At this step and above, all suffixes are sorted by their keys.
const LEAST_KEYED_STEP: usize = 5;

/// The forced `tau` is below 100 here.
#[test]
fn a_sort_through_the_index_compares_a_few_tau_for_each_suffix() {
    let options = Options::new().force(false, false, true);
    assert_sort_is_linear(100_000, LEAST_KEYED_STEP, 1280, |selection, end| {
        sort_to_array(selection, end, &options)
    });
}

#[test]
fn the_direct_comparisons_of_a_sort_keep_to_their_allowance() {
    assert_sort_is_linear(100_000, LEAST_KEYED_STEP, 1536, |selection, end| {
        sort_to_array(selection, end, &Options::new())
    });
}

/// Through the index, the tandem array and the Fibonacci word take about 200 for each suffix.
#[test]
fn names_spare_a_sort_without_lcps_the_long_comparisons() {
    let works = sort_works(50_000, 1, |selection, end| {
        selection.sort(end, &Options::new(), &mut vec![0_u32; selection.text().len()], None).unwrap();
    });
    for (name, short, long) in works {
        let most = if matches!(name, "tandem array" | "fibonacci") { 64 } else { 768 };
        assert!(short.max(long) <= most && long <= 2 * short + 64, "{name}: {short}, {long}");
    }
}

/// At most half of the suffixes are compared, and inducing reads a few keys for each.
#[test]
fn an_induced_sort_takes_half_the_work() {
    for step in [1, 4] {
        assert_sort_is_linear(25_000 * step, step, 768, |selection, end| {
            sort_to_array(selection, end, &Options::new())
        });
    }
    let run = text_of(&vec![0; 100_000], 1);
    for end in [End::First, End::Last] {
        let work = measure(|| sort_to_array(&Selection::strided(&run, 0, 1).unwrap(), end, &Options::new()));
        assert!((1..=20 * 100_000).contains(&work), "{work}");
    }
}

#[test]
fn a_stream_with_the_least_budget_adds_a_bounded_number_of_passes() {
    let options = Options::new().force(false, false, true);
    // Only the longer texts have several times as many suffixes as the least budget holds, so their work is greater.
    let works = sort_works(400_000, 4, |selection, end| {
        let budget = selection.least_budget(true, &options).unwrap();
        selection.sort_stream(end, true, budget, &options, |_, _| Continue(())).unwrap();
    });
    assert!(works.iter().all(|&(_, short, long)| short > 0 && short.max(long) <= 1280), "{works:?}");
}

#[test]
fn a_stream_does_not_compare_runs_in_each_pass() {
    const LEN: usize = 2_000_000;
    for (filler, run) in [(0, LEN), (0, 1000), (b'N', 20_000)] {
        let mut symbols = dna(0, LEN);
        symbols.chunks_mut(run).for_each(|chunk| chunk[run / 100..].fill(filler.into()));
        let selection = Selection::strided(&text_of(&symbols, 1), 0, 1).unwrap();
        let budget = selection.least_budget(true, &Options::new()).unwrap();
        assert!(budget < 3 * LEN, "the buffer holds much of the output");
        let stream = || selection.sort_stream(End::First, true, budget, &Options::new(), |_, _| Continue(()));
        let work = measure(|| stream().unwrap()) / LEN;
        assert!((1..=200).contains(&work), "runs of {run}: {work}");
    }
}

#[test]
fn one_long_run_costs_a_tree_the_same_wherever_it_sorts() {
    const N: usize = 4_000_000;
    let work = b"0BDHz".map(|filler| {
        let mut symbols = dna(0, N);
        symbols[N / 2..][..N / 20].fill(filler.into());
        let text = text_of(&symbols, 1);
        measure(|| Sst::build_strided(&text, 16, &Options::new()).unwrap())
    });
    assert!(work.iter().all(|&one| work.iter().all(|&other| one <= other + other / 10)), "{work:?}");
}

#[test]
fn a_jump_over_a_run_is_one_step_however_long() {
    let calls = std::cell::Cell::new(0);
    let jump = |from: usize, _| {
        calls.set(calls.get() + 1);
        from.max(1 << 40)
    };
    let reached = Job::run(&Options::new(), |job| Meter::new(job).extend(0, usize::MAX, jump));
    assert_eq!((reached, calls.get()), (Ok(1 << 40), 2));

    // Runs longer than the meter's stride, on both sides of one other symbol.
    let mut symbols = vec![1_u8; 6 * Meter::PER_TICK];
    symbols[4 * Meter::PER_TICK] = 0;
    let text = Text::new(&symbols);
    let (tree, index) = (
        Sst::build_strided(&text, 4099, &Options::new()).unwrap(),
        Lce::build(&text, 0, &Options::new()).unwrap(),
    );
    for ((a, b), lcp) in tree.suffixes().zip(tree.suffixes().skip(1)).zip(tree.lcps().skip(1)) {
        assert!(index.query(a, b) == Ok(lcp) && symbols.get(a + lcp) < symbols.get(b + lcp));
    }
}

#[test]
fn a_query_compares_at_most_three_tau() {
    const N: usize = 200_000;
    for tau in [16, 256, 2048] {
        let mut longest = 0;
        for (name, symbols, size) in hostile(N, tau) {
            let index = Lce::build(&text_of(&symbols, size), tau, &Options::new()).unwrap();
            let (index, mut rng) = (without_sources(index), Rng(0));
            for _ in 0..3000 {
                let (i, repeats) = (rng.below(N / 2), rng.pick(&[1, 1, 7]));
                let distance = rng.pick(&[1, 6, tau / 4 - 1, tau / 4, tau / 4 + 1, 4096, 10_946, N / 2]);
                let j = i + (distance * repeats).min(N / 2);
                let mut length = 0;
                let work = measure(|| length = index.query(i, j).unwrap());
                assert!(work <= 3 * tau + 700, "{name}, tau {tau}: {work} at {i}, {j}");
                assert!(measure(|| index.query_left(i + length, j + length)) <= 40 * (3 * tau + 700));
                longest = longest.max(length);
            }
        }
        assert!(longest > N / 2);
    }
}

#[test]
fn anchors_let_a_query_inside_a_long_match_read_only_the_heads() {
    const HALF: usize = 100_000;
    let symbols = repeat(&dna(0, HALF), 2 * HALF);
    let index = without_sources(Lce::build(&text_of(&symbols, 1), 0, &Options::new()).unwrap());
    let work = |i: usize| measure(|| assert_eq!(index.query(i, i + HALF), Ok(HALF - i)));
    assert!((10_000..70_000).step_by(100).filter(|&i| work(i) > 8 + 384).count() <= 6);
}
