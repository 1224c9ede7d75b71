//! The search by windows: against the definition for any sampling, and its bounds in counted work at two sizes.

use std::ops::ControlFlow::Continue;

use super::texts::{Rng, noise, repeat, satellite};
use crate::base::Job;
use crate::base::work::measure;
use crate::matches::sampling::Sampling;
use crate::matches::{Match, Request, Workspace, finish};
use crate::text::Transcript;
use crate::{DnaBuilder, MatchKind, Matcher, Options, Text};

const BASES: [u64; 4] = [0, 1, 2, 3];
const NO_BASE: u64 = 4;

/// A strand, a start along it, a place, a length and a count.
type Found = [usize; 5];

fn dna(seed: u64, len: usize) -> Vec<u64> {
    noise(&mut Rng(seed), len, &BASES)
}

fn packed(symbols: &[u64]) -> Text<'static> {
    let mut builder = DnaBuilder::new();
    builder.append(Vec::from_iter(symbols.iter().map(|&symbol| b"ACGTN"[symbol as usize]))).unwrap();
    builder.finish(false).unwrap().text().clone()
}

fn reverse_complement(symbols: &[u64]) -> Vec<u64> {
    symbols.iter().rev().map(|&symbol| if symbol == NO_BASE { symbol } else { 3 - symbol }).collect()
}

/// The matches of the first `strands` of `query`, together.
fn search(matcher: &Matcher, query: &[u64], strands: usize, request: Request, threads: usize) -> Vec<Found> {
    let symbols = [query.to_vec(), reverse_complement(query)];
    let mut found = Vec::new();
    let mut report = |Match { mem, strand, count }| {
        found.push([strand, mem.query, mem.text, mem.length, count]);
        Continue(())
    };
    let outcome = Job::run(&Options::new().threads(threads), |job| {
        let mut transcripts = [Transcript::default(), Transcript::default()];
        let mut queries = Vec::new();
        for (transcript, symbols) in transcripts.iter_mut().zip(&symbols[..strands]) {
            let fill = |start: usize, out: &mut [u8]| {
                out.iter_mut().zip(&symbols[start..]).for_each(|(slot, &symbol)| *slot = symbol as u8);
            };
            queries.push(transcript.write(job, matcher.text().symbols(), query.len(), 1, fill)?);
        }
        finish(matcher.search(job, &queries, request, &mut Workspace::default(), &mut report))
    });
    outcome.map(|()| found).unwrap()
}

fn request(kind: MatchKind, matcher: &Matcher) -> Request {
    Request { kind, min_length: matcher.min_length(), max_places: usize::MAX, counts: true }
}

/// The strand, start, place and length of each MEM of both strands, from a walk along each diagonal.
fn mems_by_definition(text: &[u64], query: &[u64], least: usize) -> Vec<[usize; 4]> {
    let mut mems = Vec::new();
    for (strand, query) in [query.to_vec(), reverse_complement(query)].iter().enumerate() {
        for (position, at) in
            (0..text.len()).map(|position| (position, 0)).chain((1..query.len()).map(|at| (0, at)))
        {
            let mut length = 0;
            let pairs = text[position..].iter().zip(&query[at..]).chain([(&NO_BASE, &NO_BASE)]);
            for (end, (&own, &other)) in pairs.enumerate() {
                let agrees = (own == other) & (own != NO_BASE);
                if (length >= least) & !agrees {
                    mems.push([strand, at + end - length, position + end - length, length]);
                }
                length = if agrees { length + 1 } else { 0 };
            }
        }
    }
    mems
}

/// Those of `mems` that lie inside no longer one, in a query of `len` symbols.
fn outermost_by_definition(mems: &[[usize; 4]], len: usize) -> Vec<Found> {
    let start_of = |&[strand, at, _, length]: &[usize; 4]| if strand == 0 { at } else { len - at - length };
    let mut ends = vec![0; len];
    mems.iter().for_each(|mem| ends[start_of(mem)] = ends[start_of(mem)].max(start_of(mem) + mem[3]));
    let mut ends_before = vec![0; len];
    (1..len).for_each(|start| ends_before[start] = ends_before[start - 1].max(ends[start - 1]));
    let is_outermost = |mem: &&[usize; 4]| {
        let (start, end) = (start_of(mem), start_of(mem) + mem[3]);
        end == ends[start] && end > ends_before[start]
    };
    let mut counts = vec![0; len];
    mems.iter().filter(is_outermost).for_each(|mem| counts[start_of(mem)] += 1);
    let found = mems.iter().filter(is_outermost);
    let mut found = Vec::from_iter(found.map(|mem| [mem[0], mem[1], mem[2], mem[3], counts[start_of(mem)]]));
    found.sort_unstable();
    found
}

/// Noise, gaps, satellites, exact arrays and changed copies of `source` or of itself, on either strand.
fn mixture(rng: &mut Rng, len: usize, units: &[Vec<u64>], source: &[u64]) -> Vec<u64> {
    let mut all = Vec::new();
    while all.len() < len {
        let size = rng.pick(&[30, 300, 4000]);
        let size = 1 + rng.below(size);
        let unit = &units[rng.below(units.len())];
        let spacing = rng.pick(&[15, 60, 5000]);
        let more = match rng.below(8) {
            0 => noise(rng, size / 4, &BASES),
            1 => vec![NO_BASE; size % 40],
            2 | 3 => repeat(unit, size),
            choice => {
                let from = if choice == 4 || source.is_empty() { &all } else { source };
                Vec::from_iter(from[rng.below(from.len() + 1)..].iter().copied().take(size))
            }
        };
        let changed =
            more.iter().map(|&symbol| if rng.below(spacing) == 0 { rng.pick(&BASES) } else { symbol });
        let more = Vec::from_iter(changed);
        all.extend(if rng.below(3) == 0 { reverse_complement(&more) } else { more });
    }
    all.truncate(len);
    all
}

#[test]
fn outermost_matches_are_those_of_the_definition_for_any_sampling_and_threads() {
    let mut total = 0;
    for seed in 0..35 {
        let rng = &mut Rng(seed as u64);
        let (least, step, skip) =
            [(19, 5, 1), (12, 1, 1), (20, 3, 2), (20, 5, 4), (40, 2, 3), (14, 7, 1), (270, 3, 1)][seed % 7];
        let units = [rng.pick(&[1, 2, 5]), 23, 171].map(|period| noise(rng, period, &BASES));
        let text = mixture(rng, 5000, &units, &[]);
        let len = rng.pick(&[150, 9000, 9000 * skip.min(2)]);
        let query = mixture(rng, len, &units, &text);
        let mems = mems_by_definition(&text, &query, least);
        let forward = &mems[..mems.partition_point(|mem| mem[0] == 0)];
        let expected = [forward, &mems].map(|mems| outermost_by_definition(mems, len));
        for light in [32, 256] {
            let options = Options::new().force(seed % 4 == 0, false, false);
            let matcher =
                Matcher::build_as(&packed(&text), Sampling::new(least, step, skip), Some(light), &options)
                    .unwrap();
            for (strands, threads) in [(1, 1), (2, 1), (1, 3), (2, 3)] {
                let found =
                    search(&matcher, &query, strands, request(MatchKind::SuperMaximal, &matcher), threads);
                let expected = &expected[strands - 1];
                let difference =
                    (0..=found.len()).map(|at| (found.get(at), expected.get(at))).find(|(a, b)| a != b);
                assert_eq!(
                    difference, None,
                    "seed {seed}, light {light}, {strands} strands, {threads} threads"
                );
            }
            let capped = Request { max_places: 2, ..request(MatchKind::SuperMaximal, &matcher) };
            let [one, three] = [1, 3].map(|threads| search(&matcher, &query, 2, capped, threads));
            assert!(
                one == three && one.iter().all(|found| expected[1].binary_search(found).is_ok()),
                "seed {seed}"
            );
            if forward.len() < 100_000 {
                let found = search(&matcher, &query, 1, request(MatchKind::Maximal, &matcher), 2);
                let mut expected = forward.to_vec();
                expected.sort_unstable();
                assert!(found.iter().map(|found| &found[..4]).eq(&expected), "seed {seed}, light {light}");
            }
        }
        total += expected[1].len();
    }
    assert!(total > 10_000, "{total}");
}

#[test]
fn stretches_with_too_many_places_to_hold_are_found_again() {
    let rng = &mut Rng(0);
    let element = dna(1, 400);
    // Each of many short stretches of the element has a place in each copy, on either strand.
    let copy = |copy: usize| {
        let cut = element.windows(24).step_by(3).flat_map(|stretch| [stretch, &[NO_BASE]].concat());
        let cut = Vec::from_iter(cut.chain(noise(rng, copy % 7, &BASES)));
        if copy.is_multiple_of(3) { reverse_complement(&cut) } else { cut }
    };
    let text = Vec::from_iter((0..40).flat_map(copy));
    let expected = outermost_by_definition(&mems_by_definition(&text, &element, 20), element.len());
    assert!(expected.iter().filter(|found| found[0] == 0).count() > 3000);
    for light in [32, 1024] {
        let matcher =
            Matcher::build_as(&packed(&text), Sampling::new(20, 3, 2), Some(light), &Options::new()).unwrap();
        assert!(search(&matcher, &element, 2, request(MatchKind::SuperMaximal, &matcher), 1) == expected);
    }
}

/// The work of a search, and the number of its matches.
fn work_of(matcher: &Matcher, query: &[u64], strands: usize, request: Request) -> (usize, usize) {
    let mut found = 0;
    (measure(|| found = search(matcher, query, strands, request, 1).len()), found)
}

#[test]
fn repeats_inside_a_longer_match_on_either_strand_cost_nothing() {
    let element = dna(1, 300);
    let [small, large] = [300, 3000].map(|copies| {
        // Each copy is between flanks of its own, on either strand.
        let copy = |copy: u64| {
            let own = if copy.is_multiple_of(2) { element.clone() } else { reverse_complement(&element) };
            [dna(copy + 2, 50), own].concat()
        };
        let text = Vec::from_iter((0..copies).flat_map(copy));
        let matcher =
            Matcher::build_as(&packed(&text), Sampling::new(19, 5, 1), None, &Options::new()).unwrap();
        let read = reverse_complement(&text[3600..3900]);
        let chromosome = reverse_complement(&text[..100_000]);
        [read, chromosome].map(|query| {
            let (work, found) = work_of(&matcher, &query, 2, request(MatchKind::SuperMaximal, &matcher));
            assert_eq!(found, 1);
            work as f64 / query.len() as f64
        })
    });
    assert!(large[0] <= 1.2 * small[0] && large[0] < 10.0, "a read: {small:?}, {large:?}");
    assert!(large[1] <= 2.0 * small[1] && large[1] < 25.0, "a chromosome: {small:?}, {large:?}");
}

#[test]
fn counting_places_under_a_cap_does_not_list_them() {
    let element = dna(1, 40);
    let [small, large] = [5000, 50_000].map(|copies| {
        let text = Vec::from_iter((0..copies).flat_map(|copy| [dna(copy + 2, 11), element.clone()].concat()));
        let matcher =
            Matcher::build_as(&packed(&text), Sampling::new(19, 5, 1), None, &Options::new()).unwrap();
        let capped = Request { max_places: 3, ..request(MatchKind::SuperMaximal, &matcher) };
        let mut found = Vec::new();
        let work = measure(|| found = search(&matcher, &element, 2, capped, 1));
        assert!(found.len() == 3 && found.iter().all(|found| found[4] == copies as usize), "{found:?}");
        work
    });
    assert!(large <= 2 * small && large < 50_000, "{small}, {large}");
}

#[test]
fn the_copies_of_a_tandem_repeat_are_not_each_compared_while_its_seeds_are_light() {
    let unit = dna(1, 5003);
    for (kind, strands) in [(MatchKind::Unique, 1), (MatchKind::SuperMaximal, 2)] {
        let [small, large] = [40, 400].map(|copies| {
            let text = repeat(&unit, copies * unit.len());
            let matcher = Matcher::build(&packed(&text), 300, &Options::new()).unwrap();
            let (work, found) = work_of(&matcher, &text, strands, request(kind, &matcher));
            assert_eq!(found, 1);
            work as f64 / text.len() as f64
        });
        // Comparing each copy in full would take 200 for each symbol.
        assert!(large <= 1.5 * small && large < 20.0, "{kind:?}: {small}, {large}");
    }
}

#[test]
fn near_misses_of_a_least_length_that_grows_with_the_text_cost_linear_work() {
    let [small, large] = [100_000, 1_000_000].map(|len| {
        let text = dna(1, len);
        let mut query = text.clone();
        query.iter_mut().step_by(len / 8).for_each(|symbol| *symbol ^= 1);
        let matcher = Matcher::build(&packed(&text), len / 4, &Options::new()).unwrap();
        let (work, found) = work_of(&matcher, &query, 2, request(MatchKind::SuperMaximal, &matcher));
        assert_eq!(found, 0);
        work as f64 / len as f64
    });
    assert!(large <= 2.0 * small && large < 10.0, "{small}, {large}");
}

#[test]
fn two_threads_compare_the_long_matches_of_a_repeat_at_most_twice() {
    let text = repeat(&dna(1, 171), 1_000_000);
    let matcher = Matcher::build(&packed(&text), 100, &Options::new()).unwrap();
    for kind in [MatchKind::Maximal, MatchKind::Unique] {
        // Only the calling thread's work is counted, and it may take any of the shares.
        let [one, two] =
            [1, 2].map(|threads| measure(|| search(&matcher, &text, 1, request(kind, &matcher), threads)));
        assert!(two <= 2 * one, "{kind:?}: {one}, {two}");
    }
}

#[test]
fn both_strands_of_satellites_and_of_runs_cost_nearly_linear_work() {
    for (unit, spacing, least) in [(vec![0], 100, 20), (dna(1, 171), 20, 20), (vec![0, 3], 60, 50)] {
        let [small, large] = [100_000, 1_000_000].map(|len| {
            let [text, query] = [1, 2].map(|seed| satellite(&mut Rng(seed), &unit, len, spacing));
            let matcher = Matcher::build(&packed(&text), least, &Options::new()).unwrap();
            let query = [&query[..len / 2], &reverse_complement(&query[len / 2..])].concat();
            work_of(&matcher, &query, 2, request(MatchKind::Unique, &matcher)).0 as f64 / len as f64
        });
        // Light buckets are still filling up at these sizes. Quadratic work would make it ten times as much.
        assert!(large <= 4.0 * small && large < 2000.0, "period {}: {small}, {large}", unit.len());
    }
}
