//! A searcher's hits straight from their definition, and seeded genomes and queries as letters.

use std::collections::HashMap;

use sparsix::{Alphabet, Batch, Hit, MatchKind, SearchSettings, Strand, Strands};

use super::texts::Rng;

pub const ALPHABETS: [Alphabet; 3] = [Alphabet::Nucleotides, Alphabet::Acgt, Alphabet::Letters];
pub const STRANDS: [Strands; 4] = [Strands::Both, Strands::Forward, Strands::Reverse, Strands::Each];

/// The letter that `letter` matches, if any.
pub fn meaning(alphabet: Alphabet, letter: u8) -> Option<u8> {
    match (alphabet, letter.to_ascii_lowercase()) {
        (Alphabet::Letters, letter) | (_, letter @ (b'a' | b'c' | b'g' | b't')) => Some(letter),
        (Alphabet::Nucleotides, b'u') => Some(b't'),
        _ => None,
    }
}

/// As mummer has it, for a letter in lower case.
fn complement(letter: u8) -> u8 {
    let pairs = [b"at", b"cg", b"ry", b"ss", b"ww", b"mk", b"bv", b"dh"];
    let partner = |&[a, b]: &[u8; 2]| (letter == a).then_some(b).or((letter == b).then_some(a));
    pairs.into_iter().find_map(partner).unwrap_or(b'n')
}

pub fn reverse_complement(letters: &[u8]) -> Vec<u8> {
    letters.iter().rev().map(|letter| complement(letter.to_ascii_lowercase())).collect()
}

/// Letters by their meanings, with `unmatched` for those that have none.
fn meanings(alphabet: Alphabet, letters: &[u8], unmatched: u8) -> Vec<u8> {
    letters.iter().map(|&letter| meaning(alphabet, letter).unwrap_or(unmatched)).collect()
}

/// Finds MEMs from a table of all windows of the least length.
pub struct Twin {
    alphabet: Alphabet,
    min_length: usize,
    sequences: Vec<Vec<u8>>,
    windows: HashMap<Vec<u8>, Vec<(usize, usize)>>,
}

/// All that is known of one query.
pub struct Mems {
    /// The query's forward and reverse strands.
    strands: [Vec<u8>; 2],
    /// In the order of hits, and without their counts.
    mems: Vec<Hit>,
}

impl Twin {
    pub fn new(sequences: &[Vec<u8>], alphabet: Alphabet, min_length: usize) -> Self {
        let sequences: Vec<_> = sequences.iter().map(|letters| meanings(alphabet, letters, 0)).collect();
        let mut windows = HashMap::<_, Vec<_>>::new();
        for (sequence, letters) in sequences.iter().enumerate() {
            for (start, window) in letters.windows(min_length).enumerate() {
                windows.entry(window.to_vec()).or_default().push((sequence, start));
            }
        }
        Self { alphabet, min_length, sequences, windows }
    }

    pub fn mems(&self, query: usize, letters: &[u8]) -> Mems {
        const UNMATCHED: u8 = 1;
        let forward = meanings(self.alphabet, letters, UNMATCHED);
        let opposite = |&letter: &u8| if letter == UNMATCHED { letter } else { complement(letter) };
        let reverse: Vec<u8> = forward.iter().rev().map(opposite).collect();
        let mut mems = Vec::new();
        for (strand, own) in [(Strand::Forward, &forward), (Strand::Reverse, &reverse)] {
            for (at, window) in own.windows(self.min_length).enumerate() {
                for &(sequence, start) in self.windows.get(window).into_iter().flatten() {
                    let text = &self.sequences[sequence];
                    if at == 0 || start == 0 || own[at - 1] != text[start - 1] {
                        let length = own[at..].iter().zip(&text[start..]).take_while(|(a, b)| a == b).count();
                        let query_start =
                            if strand == Strand::Forward { at } else { own.len() - at - length };
                        mems.push(Hit { query, query_start, length, sequence, start, count: 0, strand });
                    }
                }
            }
        }
        Mems { strands: [forward, reverse], mems }
    }
}

impl Mems {
    /// The hits without a cap.
    pub fn hits(&self, kind: MatchKind, strands: Strands) -> Vec<Hit> {
        match strands {
            Strands::Both if kind != MatchKind::Maximal => {
                self.of_strands(kind, &[Strand::Forward, Strand::Reverse])
            }
            Strands::Forward => self.of_strands(kind, &[Strand::Forward]),
            Strands::Reverse => self.of_strands(kind, &[Strand::Reverse]),
            _ => [self.hits(kind, Strands::Forward), self.hits(kind, Strands::Reverse)].concat(),
        }
    }

    /// The hits of `strands` taken together.
    fn of_strands(&self, kind: MatchKind, strands: &[Strand]) -> Vec<Hit> {
        let mems = || self.mems.iter().filter(|mem| strands.contains(&mem.strand));
        let mut counts = HashMap::<_, usize>::new();
        // For each start in the query, the furthest end of a MEM from there, and of one from before.
        let mut end_from = vec![0; self.strands[0].len()];
        for mem in mems() {
            *counts.entry((mem.query_start, mem.length)).or_default() += 1;
            end_from[mem.query_start] = end_from[mem.query_start].max(mem.query_start + mem.length);
        }
        let mut end_before = vec![0; end_from.len()];
        (1..end_before.len()).for_each(|at| end_before[at] = end_before[at - 1].max(end_from[at - 1]));
        let is_outermost = |hit: &Hit| {
            let end = hit.query_start + hit.length;
            end == end_from[hit.query_start] && end > end_before[hit.query_start]
        };
        let is_once_in_query = |hit: &Hit| {
            let own = &self.strands[hit.strand as usize];
            let after = own.len() - hit.query_start - hit.length;
            let string =
                &own[if hit.strand == Strand::Forward { hit.query_start } else { after }..][..hit.length];
            let windows =
                strands.iter().flat_map(|&strand| self.strands[strand as usize].windows(hit.length));
            windows.filter(|window| window[0] == string[0] && *window == string).count() == 1
        };
        let is_wanted = |hit: &Hit| match kind {
            MatchKind::Maximal => true,
            MatchKind::SuperMaximal => is_outermost(hit),
            MatchKind::UniqueInText => is_outermost(hit) && hit.count == 1,
            _ => is_outermost(hit) && hit.count == 1 && is_once_in_query(hit),
        };
        mems()
            .map(|mem| Hit { count: counts[&(mem.query_start, mem.length)], ..*mem })
            .filter(is_wanted)
            .collect()
    }
}

pub fn settings(kind: MatchKind, strands: Strands) -> SearchSettings {
    SearchSettings::new().kind(kind).strands(strands)
}

/// Names the first difference, where `assert_eq` would print every hit.
#[track_caller]
pub fn assert_same_hits(found: &[Hit], expected: &[Hit], case: impl std::fmt::Debug) {
    let difference = (0..=found.len()).map(|at| (found.get(at), expected.get(at))).find(|(a, b)| a != b);
    assert_eq!(difference, None, "found and expected, in {case:?}");
}

/// Checks what a cap promises: of each stretch so many of `all` hits, in their order, and forward ones first.
#[track_caller]
pub fn assert_capped(found: &[Hit], all: &[Hit], cap: usize, is_joint: bool, case: impl std::fmt::Debug) {
    let mut rest = all.iter();
    assert!(found.iter().all(|hit| rest.any(|other| other == hit)), "no subsequence, in {case:?}");
    let tally = |hits: &[Hit]| {
        let mut tally = HashMap::<_, usize>::new();
        hits.iter().for_each(|hit| {
            *tally.entry((hit.query, hit.query_start, hit.length, hit.strand)).or_default() += 1
        });
        tally
    };
    let (listed, places) = (tally(found), tally(all));
    for (&stretch @ (query, start, length, strand), &own) in &places {
        let forward = places.get(&(query, start, length, Strand::Forward)).copied().unwrap_or(0);
        let room = if is_joint && strand == Strand::Reverse { cap.saturating_sub(forward) } else { cap };
        assert_eq!(listed.get(&stretch).copied().unwrap_or(0), own.min(room), "{stretch:?}, in {case:?}");
    }
}

/// The sequences, named `s0`, `s1` and so on.
pub fn batch_of(sequences: &[Vec<u8>]) -> Batch {
    let mut batch = Batch::new();
    sequences.iter().enumerate().for_each(|(at, letters)| batch.push(format!("s{at}"), letters).unwrap());
    batch
}

/// The same, as a file.
pub fn fasta(sequences: &[Vec<u8>]) -> Vec<u8> {
    let record = |(at, letters): (usize, &Vec<u8>)| {
        let lines = letters.chunks(70).flat_map(|line| [line, b"\n"].concat());
        format!(">s{at} a comment\n").into_bytes().into_iter().chain(lines).collect::<Vec<_>>()
    };
    sequences.iter().enumerate().flat_map(record).collect()
}

pub fn letters(rng: &mut Rng, len: usize, choices: &[u8]) -> Vec<u8> {
    (0..len).map(|_| rng.pick(choices)).collect()
}

pub fn bases(rng: &mut Rng, len: usize) -> Vec<u8> {
    letters(rng, len, b"ACGT")
}

/// A copy in which about one letter in `spacing` is replaced by one of `choices`.
pub fn mutated(rng: &mut Rng, letters: &[u8], spacing: usize, choices: &[u8]) -> Vec<u8> {
    letters.iter().map(|&letter| if rng.below(spacing) == 0 { rng.pick(choices) } else { letter }).collect()
}

pub fn either_strand(rng: &mut Rng, letters: &[u8]) -> Vec<u8> {
    if rng.below(2) == 0 { letters.to_vec() } else { reverse_complement(letters) }
}

/// Up to `longest` letters from anywhere in `letters`.
pub fn piece<'l>(rng: &mut Rng, letters: &'l [u8], longest: usize) -> &'l [u8] {
    let rest = &letters[rng.below(letters.len() + 1)..];
    &rest[..rest.len().min(rng.below(longest + 1))]
}

/// The letters of one seeded case: most are `common`, and a few are `rare`.
#[derive(Clone, Copy)]
pub struct Palette {
    pub common: &'static [u8],
    pub rare: &'static [u8],
}

impl Palette {
    pub fn of(rng: &mut Rng, alphabet: Alphabet) -> Self {
        let (common, rare): (&[u8], &[u8]) = match (alphabet, rng.below(4)) {
            (_, 0) => (b"ACGT", b"acgt"),
            (_, 1) => (b"AT", b"CGN"),
            (Alphabet::Nucleotides, _) => (b"ACGTacgt", b"UuNnRYSWKMBDHVX-.*"),
            (Alphabet::Letters, 2) => (b"ACDEFGHIKLMPQRSTVWY", b"UXBZ*ek"),
            _ => (b"ACGTacgt", b"NnRYSWKMBDHV"),
        };
        Self { common, rare }
    }

    /// About `len` letters: noise, gaps, runs, tandem arrays, palindromes, and copies on either strand of itself and of
    /// `source`.
    pub fn mixture(self, rng: &mut Rng, len: usize, source: &[u8]) -> Vec<u8> {
        let mut all = Vec::new();
        while all.len() < len {
            let size = rng.pick(&[3, 12, 40, 150]);
            let size = 1 + rng.below(size);
            let more = match rng.below(10) {
                0 | 1 => letters(rng, size, self.common),
                2 => vec![rng.pick(self.rare); 1 + size / 10],
                3 => {
                    let period = rng.pick(&[1, 1, 2, 3, 7, 20]);
                    letters(rng, period, self.common).into_iter().cycle().take(size).collect()
                }
                4 => {
                    let half = letters(rng, size / 2, self.common);
                    [reverse_complement(&half), half].concat()
                }
                choice => {
                    let from = if choice < 7 || source.is_empty() { &all } else { source };
                    let copy = piece(rng, from, 2 * size);
                    either_strand(rng, copy)
                }
            };
            all.extend(more);
        }
        all
    }
}

/// Cuts `letters` into about `count` records, of which some are empty and some tiny.
pub fn cut(rng: &mut Rng, letters: &[u8], count: usize) -> Vec<Vec<u8>> {
    let mut ends = vec![0, letters.len()];
    for _ in 1..count {
        let near = ends[rng.below(ends.len())] + rng.below(4);
        ends.push(if rng.below(3) == 0 { near.min(letters.len()) } else { rng.below(letters.len() + 1) });
    }
    ends.sort_unstable();
    ends.windows(2).map(|ends| letters[ends[0]..ends[1]].to_vec()).collect()
}

/// Random bases, between which lie `copies` near copies of each of a few repeats, on either strand.
pub fn with_repeats(rng: &mut Rng, copies: usize) -> Vec<u8> {
    let families = [40, 120, 300].map(|len| bases(rng, len));
    let mut all = Vec::new();
    for family in families.iter().cycle().take(families.len() * copies) {
        let spacing = rng.pick(&[15, 60, 1000]);
        let copy = mutated(rng, family, spacing, b"ACGT");
        all.extend(either_strand(rng, &copy));
        let gap = rng.below(200);
        all.extend(bases(rng, gap));
    }
    all
}

/// Reads of `len` letters from either strand of `genome`, with a few errors.
pub fn reads(rng: &mut Rng, genome: &[u8], count: usize, len: usize) -> Vec<Vec<u8>> {
    let read = |_| {
        let start = rng.below(genome.len() - len);
        let read = mutated(rng, &genome[start..][..len], 50, b"ACGTN");
        either_strand(rng, &read)
    };
    (0..count).map(read).collect()
}
