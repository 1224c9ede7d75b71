//! LCE queries: by the length of the answer, by `tau`, and on a loaded index.

use std::cell::OnceCell;
use std::ops::Range;

use sparsix::{Lce, Options};

use crate::Input;
use crate::baselines::scan;
use crate::builds::default_index;
use crate::measure::{Times, best, once, random, rounds};
use crate::report::{Report, Trade, at_least, at_most, figure};

const PAIRS: usize = 1_000_000;
/// With fewer distinct pairs than this, the queries would run from the cache.
const FEWEST: usize = 200_000;
/// Pairs that start within less text than this do not miss the cache, so a batch has no target.
const CACHED_MB: f64 = 4.0;
/// A scan gets only as many pairs as have this many symbols to compare.
const SCAN_SYMBOLS: usize = 4 << 30;
const ROUNDS: usize = 7;
/// The genomes in the pangenome.
const COPIES: usize = 20;
const GROUPS: [(&str, Range<i32>); 3] =
    [("near 2^8", 192..384), ("near 2^12", 3072..6144), ("past 2^16", 65_536..i32::MAX)];

/// Pairs of positions, and their answers from the full index.
pub struct Pairs {
    pub i: Vec<usize>,
    pub j: Vec<usize>,
    pub lengths: Vec<usize>,
}

impl Pairs {
    fn new(input: &Input, i: Vec<usize>, j: Vec<usize>) -> Self {
        Self { lengths: i.iter().zip(&j).map(|(&i, &j)| input.full().lce(i, j)).collect(), i, j }
    }

    pub fn random(input: &Input, seed: u64) -> Self {
        Self::new(input, random(seed, PAIRS, input.bytes.len()), random(seed + 1, PAIRS, input.bytes.len()))
    }

    /// Distinct neighbours in the suffix array, in random order, whose answers lie in `lengths`.
    pub fn with_answers(input: &Input, lengths: Range<i32>) -> Option<Self> {
        let full = input.full();
        let mut ranks: Vec<u32> =
            (0..).zip(&full.lcps).filter(|(_, lcp)| lengths.contains(lcp)).map(|pair| pair.0).collect();
        let count = ranks.len().min(PAIRS);
        for (at, other) in random(3, count, ranks.len()).into_iter().enumerate() {
            ranks.swap(at, other);
        }
        let position = |rank: u32| full.suffixes[rank as usize] as usize;
        let (i, j) = ranks[..count].iter().map(|&rank| (position(rank - 1), position(rank))).unzip();
        (count >= FEWEST).then(|| Self::new(input, i, j))
    }

    /// The same place in two of the pangenome's copies.
    fn across_copies(input: &Input) -> Self {
        let (n, i) = (input.bytes.len(), random(4, PAIRS, input.bytes.len()));
        let j = i
            .iter()
            .zip(random(5, PAIRS, COPIES - 1))
            .map(|(i, copies)| (i + (copies + 1) * (n / COPIES)) % n)
            .collect();
        Self::new(input, i, j)
    }

    /// Nanoseconds a query for `answer`, which fills its third argument from the first `count` pairs.
    fn time_all(&self, count: usize, answer: impl Fn(&[usize], &[usize], &mut [usize])) -> f64 {
        let mut out = vec![usize::MAX; count];
        let seconds = once(|| answer(&self.i[..count], &self.j[..count], &mut out)).seconds;
        assert!(out == self.lengths[..count], "wrong answer");
        seconds * 1e9 / count as f64
    }

    fn time_each(&self, count: usize, answer: impl Fn(usize, usize) -> usize) -> f64 {
        self.time_all(count, |i, j, out| {
            out.iter_mut().zip(i.iter().zip(j)).for_each(|(out, (&i, &j))| *out = answer(i, j))
        })
    }

    /// Nanoseconds a query when each must wait for the answer before it, so that none overlap.
    fn time_chained(&self, answer: impl Fn(usize, usize) -> usize) -> f64 {
        self.time_all(FEWEST, |i, j, out| {
            // An answer's top bit is 0, which the processor cannot know in advance.
            (0..out.len()).fold(0, |last: usize, at| {
                out[at] = answer(i[at] + (last >> 63), j[at] + (last >> 63));
                std::hint::black_box(out[at])
            });
        })
    }

    pub fn single(&self, index: &Lce) -> f64 {
        self.time_each(self.i.len(), |i, j| index.query(i, j).unwrap())
    }

    pub fn batch(&self, index: &Lce) -> f64 {
        self.time_all(self.i.len(), |i, j, out| index.query_batch(i, j, out).unwrap())
    }

    fn full(&self, input: &Input) -> f64 {
        let full = input.full();
        self.time_each(self.i.len(), |i, j| full.lce(i, j))
    }

    /// The megabytes of distinct cache lines at which the queries start.
    fn footprint(&self) -> f64 {
        let mut lines: Vec<usize> = self.i.iter().chain(&self.j).map(|position| position / 64).collect();
        lines.sort_unstable();
        lines.dedup();
        lines.len() as f64 * 64e-6
    }

    fn scannable(&self) -> usize {
        self.i.len().min(SCAN_SYMBOLS / (1 + self.lengths.iter().sum::<usize>() / self.i.len()))
    }

    fn scan(&self, input: &Input) -> f64 {
        self.time_each(self.scannable(), |i, j| scan(&input.bytes, i, j))
    }

    /// One `memcmp` call a pair. It only orders the suffixes, so finding the length could not be faster.
    fn memcmp(&self, input: &Input) -> f64 {
        let (count, text) = (self.scannable(), &input.bytes);
        let pairs = self.i.iter().zip(&self.j).take(count);
        once(|| pairs.filter(|&(&i, &j)| text[i..] < text[j..]).count()).seconds * 1e9 / count as f64
    }
}

fn median(times: &Times) -> String {
    figure(times.median())
}

/// Checks an index on neighbours in the suffix array.
pub fn check_sample(input: &Input, index: &Lce) {
    let full = input.full();
    for rank in random(6, 100_000, input.bytes.len() - 1) {
        let [i, j] = [rank, rank + 1].map(|rank| full.suffixes[rank] as usize);
        assert_eq!(index.query(i, j), Ok(full.lcps[rank + 1] as usize));
    }
}

pub fn by_answer(input: &Input, report: &mut Report) {
    if !input.is_real() {
        return;
    }
    let index = Lce::build(&input.text(), 0, &Options::new()).unwrap();
    let groups =
        GROUPS.into_iter().filter_map(|(name, lengths)| Some((name, Pairs::with_answers(input, lengths)?)));
    for (name, pairs) in [("random", Pairs::random(input, 1))].into_iter().chain(groups) {
        let [batch, single, full, scan] = rounds(
            ROUNDS,
            [&|| pairs.batch(&index), &|| pairs.single(&index), &|| pairs.full(input), &|| pairs.scan(input)],
        );
        let chained = rounds(
            3,
            [&|| pairs.time_chained(|i, j| index.query(i, j).unwrap()), &|| {
                pairs.time_chained(|i, j| input.full().lce(i, j))
            }],
        );
        let footprint = pairs.footprint();
        let ratio = if name == "random" {
            at_most(single.over(&scan), 1.2)
        } else {
            at_most(single.over(&scan.with(&full, f64::min)), 1.5)
        };
        report.row(
            "LCE queries, in ns (targets: random pairs within 1.2 times the scan, others within 1.5 times the better baseline; batches that miss the cache twice as fast)",
            &[
                ("Text", input.name.to_owned()),
                ("Answers", name.to_owned()),
                ("Footprint, MB", figure(footprint)),
                ("sparsix", median(&single)),
                ("Vector scan", median(&scan)),
                ("Full index", median(&full)),
                ("Ratio", ratio),
                ("Chained: sparsix, full index", chained.each_ref().map(median).join(", ")),
                ("Batch", median(&batch)),
                ("Batch speed-up", at_least(single.over(&batch), if footprint < CACHED_MB { 0.0 } else { 2.0 })),
            ],
        );
    }
    if input.name == "pangenome" {
        across_copies(input, report);
        across_copies(&related_copies(input), report);
    }
}

/// The pangenome as a family tree: a random copy splits in two until there are twenty, and each half gets one
/// substitution in 30,000. Two copies differ about as often as in the corpus, but relatives share their changes.
fn related_copies(pangenome: &Input) -> Input {
    let len = pangenome.bytes.len() / COPIES;
    let mut copies = vec![pangenome.bytes[..len].to_vec()];
    for count in 1..COPIES {
        let parent = copies.swap_remove(random(count as u64, 1, count)[0]);
        for half in 0..2 {
            let mut child = parent.clone();
            for at in random((100 + 2 * count + half) as u64, len / 30_000, len) {
                child[at] = if child[at] == b'A' { b'C' } else { b'A' };
            }
            copies.push(child);
        }
    }
    Input { name: "related copies", bytes: copies.concat(), full: OnceCell::new() }
}

fn across_copies(input: &Input, report: &mut Report) {
    let (index, pairs) =
        (Lce::build(&input.text(), 0, &Options::new()).unwrap(), Pairs::across_copies(input));
    let [ours, memcmp] = rounds(ROUNDS, [&|| pairs.single(&index), &|| pairs.memcmp(input)]);
    let cells = [
        ("Text", input.name.to_owned()),
        ("Mean answer", (pairs.lengths.iter().sum::<usize>() / PAIRS).to_string()),
        ("sparsix", median(&ours)),
        ("memcmp", median(&memcmp)),
        ("Speed-up", at_least(memcmp.over(&ours), 3.0)),
    ];
    report.row("The same place in two copies of the pangenome, in ns (target: 3)", &cells);
}

pub fn by_tau(input: &Input, report: &mut Report) {
    if input.name != "kernel" {
        return;
    }
    let per_symbol = |bytes: usize| bytes as f64 / input.bytes.len() as f64;
    let groups = GROUPS.map(|(name, lengths)| (name, Pairs::with_answers(input, lengths).unwrap()));
    for (queries, pairs) in &groups {
        let [full, scan] =
            rounds(3, [&|| pairs.full(input), &|| pairs.scan(input)]).map(|times| times.median());
        report.trades.push(Trade {
            queries,
            ours: Vec::new(),
            full: (per_symbol(input.full().bytes()), full),
            scan,
        });
    }
    for tau in (6..=14).map(|bits| 1 << bits) {
        let built = best(|| Lce::build(&input.text(), tau, &Options::new()).unwrap());
        let size = per_symbol(built.value.bytes());
        let mut cells = vec![
            ("tau", tau.to_string()),
            ("Index, bytes a symbol", figure(size)),
            ("Peak", figure(per_symbol(built.peak))),
            ("Build, ns a symbol", figure(input.per_symbol(built.seconds))),
        ];
        for ((name, pairs), trade) in groups.iter().zip(&mut report.trades) {
            let [time] = rounds(3, [&|| pairs.single(&built.value)]).map(|times| times.median());
            trade.ours.push((size, time));
            cells.push((name, figure(time)));
        }
        report.row("Memory against query time in ns, on kernel", &cells);
    }
}

pub fn loaded(input: &Input, report: &mut Report) {
    if !input.is_real() {
        return;
    }
    let (built, text) = (default_index(input), input.text());
    let path = std::env::temp_dir().join(format!("sparsix-bench-{}.spx", std::process::id()));
    built.value.save(&path).unwrap();
    // SAFETY: nothing writes to the file from here on.
    let load = |options| unsafe { Lce::load_mapped(&text, &path, &options) }.unwrap();
    let verified = best(|| load(Options::new()));
    let instant = once(|| load(Options::new().verify(false)));
    std::fs::remove_file(&path).unwrap();
    let pairs = Pairs::with_answers(input, 64..i32::MAX).unwrap();
    let queries = rounds(3, [&|| pairs.single(&built.value), &|| pairs.single(&verified.value)]);
    report.row(
        "Loading from the page cache (target: verified, 10 times as fast as building)",
        &[
            ("Text", input.name.to_owned()),
            ("Build, ms", figure(built.seconds * 1e3)),
            ("Verified load", figure(verified.seconds * 1e3)),
            ("Speed-up", at_least(built.seconds / verified.seconds, 10.0)),
            ("Unverified load", figure(instant.seconds * 1e3)),
            ("Query when built, ns", median(&queries[0])),
            ("When loaded", median(&queries[1])),
        ],
    );
}
