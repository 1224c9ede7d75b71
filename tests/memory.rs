//! The space bounds and out-of-memory handling, under an allocator that counts and can fail.

#[path = "support/mod.rs"]
mod support;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ops::ControlFlow::{Break, Continue};
use std::sync::Mutex;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

use sparsix::{
    Alphabet, BitOrder, Bound, End, Error, Genome, Hit, Lce, MatchKind, Matcher, Options, Partition, Reader,
    RepeatMemory, RepeatMode, Result, SearchSettings, Searcher, Selection, Sst, Text,
};
use support::Sample;
use support::genome::{bases, batch_of, reads, with_repeats};
use support::matcher::KINDS;
use support::texts::{Rng, dna, fibonacci, hostile, mixed, repeat, satellite};

static LIVE: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);
/// The allocation that finds this at 0 fails.
static UNTIL_FAILURE: AtomicIsize = AtomicIsize::new(-1);

thread_local!(static WATCHED: Cell<Option<bool>> = const { Cell::new(None) });

/// Whether this thread's allocations count. Those of the library's workers do, and the test harness's,
/// which all have names, do only inside `watch`.
fn watched() -> bool {
    WATCHED.get().unwrap_or_else(|| {
        let mut name = [0_u8; 16];
        // SAFETY: the buffer has the stated length.
        unsafe { libc::pthread_getname_np(libc::pthread_self(), name.as_mut_ptr().cast(), name.len()) };
        name.starts_with(b"watched")
    })
}

struct Counting;

impl Counting {
    /// Counts a change of the memory in use, unless it is the allocation that fails.
    fn allows(bytes: isize) -> bool {
        if watched() {
            if bytes > 0 && UNTIL_FAILURE.fetch_sub(1, Relaxed) == 0 {
                return false;
            }
            PEAK.fetch_max(LIVE.fetch_add(bytes, Relaxed) + bytes, Relaxed);
        }
        true
    }

    fn change(bytes: isize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
        if Self::allows(bytes) { allocate() } else { std::ptr::null_mut() }
    }
}

// SAFETY: each call goes to `System` unchanged, or fails by returning NULL.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract is `System`'s.
        Self::change(layout.size() as isize, || unsafe { System.alloc(layout) })
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as in `alloc`.
        Self::change(size as isize - layout.size() as isize, || unsafe {
            System.realloc(pointer, layout, size)
        })
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        Self::change(-(layout.size() as isize), std::ptr::null_mut);
        // SAFETY: as in `alloc`.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Runs `task` with its allocation number `fail` failing, and checks that it leaks nothing. Returns its
/// outcome, its peak, and whether it got as far as that allocation.
fn watch<T>(fail: isize, task: impl FnOnce() -> Result<T> + Send) -> (Result<()>, usize, bool) {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    // Large arrays are mapped, and do not come from the allocator.
    sparsix::watch_mappings(Counting::allows);
    let run = || {
        LIVE.store(0, Relaxed);
        PEAK.store(0, Relaxed);
        UNTIL_FAILURE.store(fail, Relaxed);
        WATCHED.set(Some(true));
        let outcome = task().map(drop);
        WATCHED.set(Some(false));
        assert_eq!(LIVE.load(Relaxed), 0, "leaked");
        (outcome, PEAK.load(Relaxed) as usize, UNTIL_FAILURE.swap(-1, Relaxed) < 0)
    };
    // Workers inherit the name of the thread that starts them.
    std::thread::scope(|scope| {
        std::thread::Builder::new().name("watched".into()).spawn_scoped(scope, run).unwrap().join().unwrap()
    })
}

fn peak<T>(task: impl FnOnce() -> Result<T> + Send) -> usize {
    let (outcome, peak, _) = watch(-1, task);
    assert_eq!(outcome, Ok(()));
    peak
}

fn assert_within_estimates(name: &str, text: &Text, tau: usize, bound: Bound, options: &Options) {
    let (n, mut rng) = (text.len(), Rng(0));
    let positions: Vec<usize> = (0..4 * n / tau).map(|_| rng.below(n)).collect();
    for (kind, peak, estimate) in [
        ("set", peak(|| Partition::build(text, tau, options)), Partition::peak_bytes(n, tau, bound, options)),
        ("index", peak(|| Lce::build(text, tau, options)), Lce::peak_bytes(n, tau, bound, options)),
        (
            "tree",
            peak(|| Sst::build(text, &positions, options)),
            Sst::peak_bytes(n, positions.len(), bound, options),
        ),
    ] {
        assert!(peak > 0 && peak <= estimate.unwrap(), "{kind} of {name}, tau {tau}: {peak} > {estimate:?}");
    }
}

#[test]
fn mapped_arrays_are_counted_and_can_fail() {
    let symbols = vec![0_u8; 9_000_000];
    let copy = || Text::new(&symbols).to_owned_copy();
    assert!((symbols.len()..symbols.len() + 1000).contains(&peak(copy)));
    assert_eq!(watch(0, copy).0, Err(Error::OutOfMemory));
}

#[test]
fn no_text_exceeds_the_worst_case_estimate() {
    for (n, tau, choice) in [(400_000, 4, 0), (300_000, 19, 2), (1_000_000, 64, 9), (2_000_000, 100_000, 4)] {
        for (name, symbols, size) in hostile(n, tau) {
            assert_within_estimates(
                name,
                &Sample::new(&symbols, size).text(),
                tau,
                Bound::WorstCase,
                &support::options(choice),
            );
        }
    }
}

#[test]
fn no_search_for_repeats_exceeds_its_budget() {
    const N: usize = 3_000_000;
    let boilerplate = satellite(&mut Rng(0), &dna(0, 30), N, 20);
    for (symbols, length) in
        [(dna(0, N), 16), (fibonacci(N), 16), (boilerplate, 24), (dna(0, N), N / 9), (dna(0, N), 8)]
    {
        let (sample, options) = (Sample::new(&symbols, 1), Options::new().threads(4));
        let text = sample.text();
        for (mode, total) in
            [(RepeatMode::AllCopies, text.len()), (RepeatMode::Against(&text), 2 * text.len())]
        {
            let budget = RepeatMemory::forecast(total, length, &options).unwrap().least_budget;
            let used = peak(|| text.repeats(length, mode, budget, &options, |_| Continue(())));
            assert!(used <= budget, "length {length}, {mode:?}: {used} > {budget}");
        }
    }
}

#[test]
fn the_forecast_for_repeats_is_close_on_ordinary_text() {
    let (sample, options) = (Sample::new(&repeat(&dna(0, 4_000_000), 6_000_000), 1), Options::new());
    let forecast = RepeatMemory::forecast(sample.symbols.len(), 100, &options).unwrap().typical_peak;
    let used = peak(|| sample.text().repeats(100, RepeatMode::KeepFirst, 0, &options, |_| Continue(())));
    assert!((forecast / 2..=forecast).contains(&used), "{used}, {forecast}");
}

/// Sorts every `step`-th suffix, as a stride and as a list, into arrays and as streams.
fn assert_sorts_keep_their_bounds(name: &str, text: &Text, step: usize, bound: Bound, options: &Options) {
    let list = Vec::from_iter((0..text.len()).step_by(step).rev());
    for selection in [Selection::strided(text, 0, step).unwrap(), Selection::list(text, &list)] {
        let (mut suffixes, mut lcps) = (vec![0_u32; list.len()], vec![0; list.len()]);
        let used = peak(|| selection.sort(End::First, options, &mut suffixes, Some(&mut lcps)));
        assert!(used <= selection.peak_bytes(bound, options).unwrap(), "array of {name}: {used}");
        let used = peak(|| selection.sort(End::First, options, &mut suffixes, None));
        assert!(used <= selection.peak_bytes(bound, options).unwrap(), "plain array of {name}: {used}");
        for (with_lcps, extra) in [(true, 0), (false, 7 << 20)] {
            let budget = selection.least_budget(with_lcps, options).unwrap() + extra;
            let used =
                peak(|| selection.sort_stream(End::Last, with_lcps, budget, options, |_, _| Continue(())));
            assert!(used <= budget, "stream of {name}: {used} > {budget}");
        }
    }
}

#[test]
fn no_sort_exceeds_its_estimate_or_its_budget() {
    for (choice, (name, symbols, size)) in hostile(500_000, 2560).into_iter().enumerate() {
        let options = Options::new().threads([1, 2, 40][choice % 3]).force(choice % 4 == 1, false, false);
        let step = [2, 5, 300][choice / 3 % 3];
        assert_sorts_keep_their_bounds(
            name,
            &Sample::new(&symbols, size).text(),
            step,
            Bound::WorstCase,
            &options,
        );
    }
    let sample = Sample::new(&repeat(&dna(0, 1_000_000), 3_000_000), 1);
    assert_sorts_keep_their_bounds("copies", &sample.text(), 4, Bound::Typical, &Options::new());
}

#[test]
fn no_transform_exceeds_its_budget() {
    const LEN: usize = 2_000_000;
    let mut rng = Rng(0);
    let noise = Vec::from_iter((0..LEN / 4).map(|_| rng.word() as u8));
    let copies = noise[..LEN / 16].repeat(4);
    let with_a_run = [&noise[..LEN / 4 - LEN / 128], &[0; LEN / 128][..]].concat();
    for (choice, bytes) in [noise, copies, with_a_run, vec![0; LEN / 4]].iter().enumerate() {
        let text = Text::from_packed(bytes, 0, LEN, 2, BitOrder::HighFirst).unwrap();
        for (step, threads, extra) in [(32, 1, 0), (1, 1, 4 << 20), (8, 40, 24 << 20)] {
            let options = Options::new().threads(threads);
            let budget = text.bwt_least_budget(&options).unwrap() + extra;
            let used = peak(|| text.bwt_stream(step, budget, &options, |_| Continue(())));
            assert!(used <= budget, "text {choice} at step {step}: {used} > {budget}");
        }
    }
}

#[test]
fn a_packed_text_is_never_unpacked_and_its_records_take_words_each() {
    const LEN: usize = 24_000_000;
    let mut rng = Rng(0);
    let bytes = Vec::from_iter((0..LEN / 4).map(|_| rng.word() as u8));
    let text = Text::from_packed(&bytes, 0, LEN, 2, BitOrder::HighFirst).unwrap();
    assert!(peak(|| Lce::build(&text, 0, &Options::new())) <= LEN / 8);
    assert!(peak(|| text.with_records((0..1000).map(|at| at * 20_000..at * 20_000 + 50))) <= 80 * 1000);
    let separators = vec![5_u8; LEN];
    assert!(peak(|| Text::new(&separators).split(5)) <= 4096);
}

#[test]
fn ordinary_text_stays_within_the_typical_estimate() {
    let sample = Sample::new(&[dna(0, 2_000_000), dna(1, 3_000_000), dna(0, 3_000_000)].concat(), 1);
    for tau in [64, 256, 2048] {
        assert_within_estimates("dna", &sample.text(), tau, Bound::Typical, &Options::new());
    }
    // Ranking by originals needs the most memory where copies are just common enough for it.
    let sample = Sample::new(&repeat(&dna(0, 10_400_000), 16_000_000), 1);
    assert_within_estimates("copies", &sample.text(), 600, Bound::Typical, &Options::new());
}

#[test]
fn the_estimates_have_the_documented_constants() {
    let (n, one) = (1_000_000_000, Options::new());
    for (tau, b) in [(20, n / 20), (2000, n / 2000), (50_000, 20_000), (1_000_000, 1000)] {
        let per_b = |estimate: Result<usize>| (estimate.unwrap() - (1 << 20)) / b;
        assert!(per_b(Partition::peak_bytes(n, tau, Bound::WorstCase, &one)) <= 700);
        assert!(per_b(Partition::peak_bytes(n, tau, Bound::Typical, &one)) <= 150);
        assert!(Sst::peak_bytes(n, b, Bound::Typical, &one).unwrap() <= 35 * b + 2_350_000);
        assert!(per_b(Lce::peak_bytes(n, tau, Bound::WorstCase, &one)) <= 1420);
        assert!(per_b(Lce::peak_bytes(n, tau, Bound::Typical, &one)) <= 320);
        assert!(Sst::peak_bytes(n, b, Bound::WorstCase, &one).unwrap() <= 87 * b + 3_050_000);
    }
    for (budget, bound) in
        [(3 << 20, Bound::WorstCase), (1 << 27, Bound::Typical), (1 << 33, Bound::WorstCase)]
    {
        let tau = Lce::tau_for_budget(n, budget, bound, &one).unwrap();
        let [at, below] = [tau, tau - 1].map(|tau| Lce::peak_bytes(n, tau, bound, &one).unwrap());
        assert!(at <= budget && budget < below);
        assert!(Partition::tau_for_budget(n, budget, bound, &one).unwrap() < tau);
    }
    // Whatever some `tau` is said to take is a budget that it meets, even if it exceeds the length.
    for (tau, bound) in
        [999, 1000, 3072, usize::MAX].into_iter().zip([Bound::WorstCase, Bound::Typical].repeat(2))
    {
        let budget = Partition::peak_bytes(1000, tau, bound, &one).unwrap();
        assert!(Partition::tau_for_budget(1000, budget, bound, &one).unwrap() <= tau);
        let budget = Lce::peak_bytes(1000, tau, bound, &one).unwrap();
        assert!(Lce::tau_for_budget(1000, budget, bound, &one).unwrap() <= tau);
    }
}

#[test]
fn a_billion_symbols_with_b_1000_stay_under_4_mb() {
    let mut symbols = vec![0_u8; 1_000_000_000];
    let piece: Vec<u8> =
        [dna(0, 6_000_000), fibonacci(4_000_000)].concat().iter().map(|&symbol| symbol as u8).collect();
    symbols.chunks_mut(piece.len()).take(95).for_each(|chunk| chunk.copy_from_slice(&piece));
    let (text, options) = (Text::new(&symbols), Options::new().threads(2));
    let positions: Vec<usize> = (0..1000).map(|at| at * 1_000_000).collect();
    assert!(peak(|| Lce::build(&text, 1_000_000, &options)) < 4_000_000);
    assert!(peak(|| Sst::build(&text, &positions, &options)) < 4_000_000);
}

fn assert_each_allocation_can_fail(task: &(dyn Fn() -> Result<()> + Sync)) {
    for fail in 0.. {
        let (outcome, _, failed) = watch(fail, task);
        assert_eq!(outcome, if failed { Err(Error::OutOfMemory) } else { Ok(()) });
        if !failed {
            return assert!(fail > 0);
        }
    }
}

#[test]
fn each_allocation_can_fail() {
    let sample = Sample::new(&[fibonacci(30_000), mixed(&mut Rng(1), 110_000, 300)].concat(), 1);
    let (text, positions) = (sample.text(), (0..140_000).rev().step_by(4).collect::<Vec<_>>());
    let copies = Sample::new(&repeat(&dna(0, 30_000), 90_000), 1);
    let short = Text::new(&text.as_bytes()[..2000]);
    // Forced cuts allocate for every few suffixes, so they get fewer.
    for (options, count) in
        [(Options::new(), 35_000), (Options::new().threads(2).force(true, true, true), 500)]
    {
        let positions = &positions[positions.len() - count..];
        let (set, tree) = (
            Partition::build(&text, 200, &options).unwrap(),
            Sst::build_strided(&text, 90, &options).unwrap(),
        );
        let tasks: [&(dyn Fn() -> Result<()> + Sync); 10] = [
            &|| Partition::build(&text, 8, &options).map(drop),
            &|| Lce::build(&text, 6000, &options).map(drop),
            &|| Lce::build(&text, 64, &options).map(drop),
            &|| Lce::build(&copies.text(), 1000, &options).map(drop),
            &|| Lce::from_partition(&set, &options).map(drop),
            &|| Sst::build(&text, positions, &options).map(drop),
            &|| Sst::build_strided(&short, 2, &options.force(false, true, false)).map(drop),
            &|| {
                let selection = Selection::list(&short, &positions[count - 400..]);
                let budget = selection.least_budget(true, &options)?;
                selection.sort_stream(End::Last, true, budget, &options, |_, _| Continue(()))
            },
            &|| {
                let all = Selection::strided(&short, 0, 1)?;
                all.sort(End::First, &options.force(false, true, true), &mut [0_u32; 2000], None).map(drop)
            },
            &|| tree.mems(&text.as_bytes()[..200], 100, |_| Continue(())),
        ];
        tasks.into_iter().for_each(assert_each_allocation_can_fail);
    }
    assert_eq!(watch(0, || text.to_owned_copy()).0, Err(Error::OutOfMemory));
}

#[test]
fn each_allocation_of_a_search_for_matches_can_fail() {
    let rng = &mut Rng(0);
    let sample = Sample::new(&[dna(0, 600), satellite(rng, &[0, 1], 2500, 900)].concat(), 1);
    let query = Sample::new(&[dna(0, 300), satellite(rng, &[0, 1], 120, 50), dna(1, 30_000)].concat(), 1);
    let text = sample.text();
    let options = Options::new().threads(2);
    let matcher = Matcher::build(&text, 30, &options).unwrap();
    let find = |kind| matcher.find(query.text(), kind, &options, |_| Continue(()));
    let tasks: [&(dyn Fn() -> Result<()> + Sync); 4] = [
        &|| Matcher::build(&text, 30, &options).map(drop),
        &|| find(MatchKind::Maximal),
        &|| find(MatchKind::Unique),
        &|| {
            Sst::build_strided(&text, 3, &Options::new())?
                .mems(&text.as_bytes()[500..900], 30, |_| Continue(()))
        },
    ];
    tasks.into_iter().for_each(assert_each_allocation_can_fail);
}

#[test]
fn the_memory_of_a_search_does_not_grow_with_its_matches() {
    const LEN: usize = 400_000;
    // A run gives a match for each text position at one query position. Short runs give many at many.
    let short_runs = repeat(&[vec![0; 40], vec![1]].concat(), LEN);
    for (symbols, query) in
        [(vec![0; LEN], vec![0; 1000]), (short_runs, repeat(&[vec![0; 30], vec![2]].concat(), 310))]
    {
        let [sample, query] = [symbols, query].map(|symbols| Sample::new(&symbols, 1));
        let matcher = Matcher::build(&sample.text(), 25, &Options::new()).unwrap();
        let mut found = 0;
        let count = |_| {
            found += 1;
            Continue(())
        };
        let peak = peak(|| matcher.find(query.text(), MatchKind::Maximal, &Options::new(), count));
        assert!(found > LEN && peak < LEN, "{found} matches took {peak} bytes");
    }
}

#[test]
fn the_buffers_of_a_search_stay_small_on_many_threads() {
    const THREADS: usize = 16;
    // Each sample of the query has a bundle of matches for each length to its left.
    let text = Sample::new(&repeat(&[vec![0; 5500], vec![1]].concat(), 400_000), 1);
    let query = Sample::new(&vec![0; 600_000], 1);
    let matcher = Matcher::build(&text.text(), 5000, &Options::new()).unwrap();
    for kind in [MatchKind::Maximal, MatchKind::SuperMaximal] {
        let mut found = 0;
        let first_few = |_| {
            found += 1;
            if found < 3_000_000 { Continue(()) } else { Break(()) }
        };
        let peak = peak(|| matcher.find(query.text(), kind, &Options::new().threads(THREADS), first_few));
        assert!(
            found == 3_000_000 && peak < THREADS * 4_000_000,
            "{kind:?}: {found} matches took {peak} bytes"
        );
    }
}

#[test]
fn no_matcher_exceeds_its_estimate() {
    let assert_within = |name: &str, text: &Text, min_length: usize, bound: Bound, options: &Options| {
        let used = peak(|| Matcher::build(text, min_length, options));
        let estimate = Matcher::peak_bytes(text.len(), min_length, bound, options).unwrap();
        assert!(used <= estimate, "{name} at {min_length}: {used} > {estimate}");
        (used, estimate)
    };
    for (choice, (name, symbols, size)) in hostile(600_000, 64).into_iter().enumerate() {
        let options = Options::new().threads([1, 2, 9][choice % 3]).force(choice % 4 == 1, false, false);
        let min_length = [1, 12, 19, 20, 100][choice % 5];
        assert_within(name, &Sample::new(&symbols, size).text(), min_length, Bound::WorstCase, &options);
    }
    let zeros = vec![0; 500_000];
    let run = Text::from_packed(&zeros, 0, 4 * zeros.len(), 2, BitOrder::LowFirst).unwrap();
    assert_within("a packed run", &run, 19, Bound::WorstCase, &Options::new());

    let rng = &mut Rng(0);
    let bytes = Vec::from_iter((0..9_000_000).map(|_| rng.word() as u8));
    let bases = Text::from_packed(&bytes, 0, 4 * bytes.len(), 2, BitOrder::LowFirst).unwrap();
    for min_length in [19, 50] {
        let (used, estimate) = assert_within("bases", &bases, min_length, Bound::Typical, &Options::new());
        assert!(estimate <= 5 * used / 2, "at {min_length}: {estimate} is far above {used}");
    }
    let human = |bound| Matcher::peak_bytes(3_100_000_000, 19, bound, &Options::new()).unwrap();
    assert!(human(Bound::Typical) < 9_000_000_000 && human(Bound::Typical) < human(Bound::WorstCase));
    assert_eq!(Matcher::peak_bytes(100, 0, Bound::Typical, &Options::new()), Err(Error::MinLength));
    assert_eq!(
        Matcher::peak_bytes(usize::MAX, 1, Bound::Typical, &Options::new()),
        Err(Error::LengthOverflow)
    );
    assert!(Matcher::peak_bytes(1 << 56, 1, Bound::WorstCase, &Options::new()).is_ok());
}

#[test]
fn the_memory_of_a_searcher_does_not_grow_with_its_hits() {
    const LEN: usize = 1_000_000;
    let run = |len| vec![b'A'; len];
    let unit = bases(&mut Rng(0), 24);
    let copies = |count| [&unit[..], b"N"].concat().repeat(count);
    // The places of one stretch, the stretches of one query, and the queries of one batch are each many.
    for (letters, queries) in [
        (run(LEN), vec![run(30)]),
        (copies(1000), vec![copies(3000)]),
        (copies(1000), vec![unit.clone(); 3000]),
    ] {
        let genome =
            Genome::build(&batch_of(&[letters]), Alphabet::Nucleotides, 20, &Options::new()).unwrap();
        for (kind, threads) in
            [MatchKind::Maximal, MatchKind::SuperMaximal].into_iter().flat_map(|kind| [(kind, 1), (kind, 2)])
        {
            let mut found = 0;
            let count = |hits: &[Hit]| {
                found += hits.len();
                Continue(())
            };
            let settings = SearchSettings::new().kind(kind);
            let peak = peak(|| {
                Searcher::new(&genome, settings)?.find(&queries, &Options::new().threads(threads), count)
            });
            // A tenth of what the hits themselves take.
            assert!(
                found > LEN - 30 && peak < found * size_of::<Hit>() / 10,
                "{found} of {kind:?} took {peak} bytes"
            );
        }
    }
}

#[test]
fn a_genome_is_read_and_saved_without_a_copy_of_its_letters_or_its_matcher() {
    const LEN: usize = 8_000_000;
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("memory.fa");
    std::fs::write(&path, [b">one\n".to_vec(), bases(&mut Rng(0), LEN)].concat()).unwrap();
    let read = |alphabet, min_length| {
        let mut reader = Reader::open(&path, alphabet).map_err(|error| error.error())?;
        Genome::read(&mut reader, min_length, &Options::new()).map_err(|error| error.error())
    };
    for alphabet in [Alphabet::Nucleotides, Alphabet::Letters] {
        assert!(peak(|| read(alphabet, 5000)) < LEN * 3 / 4, "{alphabet:?}");
    }
    let genome = read(Alphabet::Nucleotides, 50).unwrap();
    assert!(peak(|| genome.save(&path).map_err(|error| error.error())) < 1000);
    // SAFETY: nothing changes the file.
    let load = || unsafe { Genome::load_mapped(&path, &Options::new()) }.map_err(|error| error.error());
    assert!(peak(load) < 10_000);
}

#[test]
fn each_allocation_of_a_genome_and_a_searcher_can_fail() {
    let rng = &mut Rng(0);
    let letters = with_repeats(rng, 40);
    let (batch, queries) =
        (batch_of(&[bases(rng, 50), letters.clone(), b"NRN".to_vec()]), reads(rng, &letters, 2, 80));
    for (alphabet, options) in
        [(Alphabet::Nucleotides, Options::new()), (Alphabet::Letters, Options::new().threads(2))]
    {
        assert_each_allocation_can_fail(&|| Genome::build(&batch, alphabet, 19, &options).map(drop));
        let genome = Genome::build(&batch, alphabet, 19, &options).unwrap();
        for kind in KINDS {
            let settings = SearchSettings::new().kind(kind).max_places(5);
            assert_each_allocation_can_fail(&|| {
                Searcher::new(&genome, settings)?.collect(&queries, &options).map(drop)
            });
        }
    }
}

#[test]
fn a_matcher_for_long_matches_takes_about_a_byte_a_symbol() {
    let sample = Sample::new(&dna(0, 2_000_000), 1);
    let matcher = Matcher::build(&sample.text(), 100, &Options::new()).unwrap();
    assert!(
        matcher.bytes() < 1_600_000
            && peak(|| Matcher::build(&sample.text(), 100, &Options::new())) < 2_800_000
    );
}
