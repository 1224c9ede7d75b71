//! Seeded texts.

/// SplitMix64.
pub struct Rng(pub u64);

impl Rng {
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let z = (z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        z ^ z >> 31
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.word() % bound as u64) as usize
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}

pub fn noise(rng: &mut Rng, len: usize, alphabet: &[u64]) -> Vec<u64> {
    (0..len).map(|_| rng.pick(alphabet)).collect()
}

pub fn dna(seed: u64, len: usize) -> Vec<u64> {
    noise(&mut Rng(seed), len, &b"ACGT".map(u64::from))
}

pub fn repeat(motif: &[u64], len: usize) -> Vec<u64> {
    motif.iter().copied().cycle().take(len).collect()
}

/// Noise, runs and copies, with periods and lengths on the thresholds that `tau` sets.
pub fn mixed(rng: &mut Rng, len: usize, tau: usize) -> Vec<u64> {
    let alphabet: Vec<u64> = match rng.below(5) {
        0 => vec![0, 1],
        1 => vec![0, u64::MAX, 1 << 63, 1 << 31, 1 << 15, 1 << 7],
        2 => (0..256).collect(),
        3 => (0..3).map(|_| rng.word()).collect(),
        _ => b"ACGT".map(u64::from).to_vec(),
    };
    let near = |rng: &mut Rng, marks: &[usize]| (rng.pick(marks) + rng.below(4)).saturating_sub(1).max(1);
    let mut motifs = Vec::new();
    for _ in 0..3 {
        let period = near(rng, &[1, 2, tau / 80, tau / 40, tau / 20, tau / 8, tau / 4, tau / 4, tau / 2]);
        motifs.push(noise(rng, period, &alphabet));
    }
    let mut text = Vec::new();
    while text.len() < len {
        let piece = near(rng, &[1, tau / 10, tau / 4, tau / 2, 3 * tau / 4, tau, 2 * tau, 3 * tau, 7 * tau]);
        match rng.below(7) {
            0 => text.extend(noise(rng, piece, &alphabet)),
            1 => text.push(rng.pick(&alphabet)),
            2 | 3 => text.extend(repeat(&motifs[rng.below(3)], piece)),
            _ if text.is_empty() => {}
            _ => {
                let from = rng.below(text.len());
                (from..from + piece).for_each(|at| text.push(text[at]));
            }
        }
    }
    text.truncate(len);
    text
}

pub fn fibonacci(len: usize) -> Vec<u64> {
    let (mut word, mut shorter) = (vec![0, 1], 1);
    while word.len() < len {
        let longer = word.len();
        word.extend_from_within(..shorter);
        shorter = longer;
    }
    word.truncate(len);
    word
}

pub fn thue_morse(len: usize) -> Vec<u64> {
    (0..len).map(|at| u64::from(at.count_ones() % 2)).collect()
}

/// Every other symbol is a local minimum, and so is every other block between them, and so on.
pub fn ruler(len: usize) -> Vec<u64> {
    (1..=len).map(|at| at.trailing_zeros().into()).collect()
}

/// Runs of a few motifs, with periods and lengths around `tau`.
pub fn tandem_repeats(len: usize, tau: usize) -> Vec<u64> {
    let (mut rng, mut text) = (Rng(7), Vec::new());
    let motifs = [1, 2, 3, 7, tau / 20 + 1, tau / 4, tau / 4 + 1].map(|period| dna(period as u64, period));
    while text.len() < len {
        let longest = tau << rng.pick(&[0, 2, 4]);
        let run = rng.below(longest);
        text.extend(repeat(&motifs[rng.below(motifs.len())], run));
    }
    text.truncate(len);
    text
}

/// The texts that are hard for one stage or another: name, symbols and symbol size.
pub fn hostile(len: usize, tau: usize) -> Vec<(&'static str, Vec<u64>, usize)> {
    let period = |period: usize| repeat(&dna(1, period.max(1)), len);
    let top_bit = |word: Vec<u64>| word.iter().map(|bit| bit << 63 | 5).collect();
    vec![
        ("zeros", vec![0; len], 1),
        ("one letter", vec![97; len], 1),
        ("largest symbol", vec![u64::MAX; len], 8),
        ("all bytes", repeat(&(0..256).collect::<Vec<_>>(), len), 1),
        ("period tau/4 - 1", period(tau / 4 - 1), 1),
        ("period tau/4", period(tau / 4), 2),
        ("period tau/4 + 1", period(tau / 4 + 1), 1),
        ("one mark a period", (0..len).map(|at| u64::from(at % (tau / 4 + 1) == 0)).collect(), 1),
        ("tandem repeats", tandem_repeats(len, tau), 1),
        ("fibonacci", fibonacci(len), 1),
        ("thue-morse", thue_morse(len), 4),
        ("ruler", ruler(len), 1),
        ("written twice", period(len / 2), 1),
        ("top bit", top_bit(noise(&mut Rng(3), len, &[0, 1])), 8),
        ("top bit fibonacci", top_bit(fibonacci(len)), 8),
    ]
}

/// Copies of `unit`, in which about one symbol in `spacing` is replaced by one below 4.
pub fn satellite(rng: &mut Rng, unit: &[u64], len: usize, spacing: usize) -> Vec<u64> {
    let mut copies = repeat(unit, len);
    for _ in 0..len / spacing {
        copies[rng.below(len)] = rng.word() % 4;
    }
    copies
}
