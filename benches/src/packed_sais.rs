//! Packed libsais, the peer for strided selections: it puts `step` symbols in a letter, sorts the letters' suffixes,
//! and adds the LCP array by the Phi method.

use libsais_sys::libsais::{libsais, libsais_int, libsais_lcp, libsais_plcp};
use libsais_sys::libsais16::libsais16;

use crate::baselines::{sais, scan};

/// The most letters that are numbered through a table.
const MOST_IN_TABLE: u64 = 1 << 24;
const DIGIT_BITS: u32 = 11;
/// How many entries ahead a loop fetches.
const AHEAD: usize = 32;

/// The suffixes at the multiples of `step`, which is at most 8, and their LCP values.
pub fn sort(text: &[u8], step: usize) -> (Vec<u32>, Vec<u32>) {
    let as_unsigned = |words: Vec<i32>| words.into_iter().map(|word| word as u32).collect::<Vec<_>>();
    if step == 1 {
        let (suffixes, n) = (sais(text), text.len() as i32);
        let (mut by_position, mut lcps) = (vec![0; text.len()], vec![0; text.len()]);
        // SAFETY: all buffers have `n` entries, and `suffixes` is the suffix array of `text`.
        unsafe {
            assert_eq!(libsais_plcp(text.as_ptr(), suffixes.as_ptr(), by_position.as_mut_ptr(), n), 0);
            assert_eq!(libsais_lcp(by_position.as_ptr(), suffixes.as_ptr(), lcps.as_mut_ptr(), n), 0);
        }
        return (as_unsigned(suffixes), as_unsigned(lcps));
    }
    let mut suffixes = as_unsigned(sort_letters(text, step));
    let lcps = lcps(text, step, &suffixes);
    suffixes.iter_mut().for_each(|suffix| *suffix *= step as u32);
    (suffixes, lcps)
}

/// The suffix array of the letters, by the narrowest variant of libsais that holds them.
fn sort_letters(text: &[u8], step: usize) -> Vec<i32> {
    let mut digits = [0_u64; 256];
    text.iter().for_each(|&symbol| digits[usize::from(symbol)] = 1);
    let base = digits.iter_mut().fold(0, |before, digit| before + std::mem::replace(digit, before));
    let letters = text.chunks(step).map(|symbols| {
        let value = symbols.iter().fold(0, |value, &symbol| value * base + digits[usize::from(symbol)]);
        if symbols.len() == step { value } else { value * base.pow((step - symbols.len()) as u32) }
    });
    let (alphabet, n) = (base.pow(step as u32), letters.len() as i32);
    let mut suffixes = vec![0; letters.len()];
    let (out, none) = (suffixes.as_mut_ptr(), std::ptr::null_mut());
    // SAFETY: the letters and the suffixes have `n` entries, and numbered letters are below their count.
    let status = unsafe {
        match alphabet {
            ..=0x100 => libsais(Vec::from_iter(letters.map(|letter| letter as u8)).as_ptr(), out, n, 0, none),
            0x101..=0x10000 => {
                libsais16(Vec::from_iter(letters.map(|letter| letter as u16)).as_ptr(), out, n, 0, none)
            }
            _ => {
                let (mut numbered, count) = number(letters, alphabet);
                libsais_int(numbered.as_mut_ptr(), out, n, count, 0)
            }
        }
    };
    assert_eq!(status, 0);
    suffixes
}

/// Replaces each letter by its rank among those that occur, and counts those.
fn number(letters: impl Iterator<Item = u64>, alphabet: u64) -> (Vec<i32>, i32) {
    if alphabet <= MOST_IN_TABLE {
        let mut letters: Vec<i32> = letters.map(|letter| letter as i32).collect();
        let mut ranks = vec![0; alphabet as usize];
        letters.iter().for_each(|&letter| ranks[letter as usize] = 1);
        let count = ranks.iter_mut().fold(0, |before, rank| before + std::mem::replace(rank, before));
        letters.iter_mut().for_each(|letter| *letter = ranks[*letter as usize]);
        return (letters, count);
    }
    let mut pairs: Vec<(u64, u32)> = letters.zip(0..).collect();
    let mut spare = pairs.clone();
    for shift in (0..=alphabet.ilog2()).step_by(DIGIT_BITS as usize) {
        let digit = |pair: &(u64, u32)| (pair.0 >> shift) as usize % (1 << DIGIT_BITS);
        let mut places = [0; 1 << DIGIT_BITS];
        pairs.iter().for_each(|pair| places[digit(pair)] += 1);
        places.iter_mut().fold(0, |before, place| before + std::mem::replace(place, before));
        for pair in &pairs {
            spare[places[digit(pair)]] = *pair;
            places[digit(pair)] += 1;
        }
        std::mem::swap(&mut pairs, &mut spare);
    }
    let (mut numbered, mut rank) = (vec![0; pairs.len()], 0);
    for pair in pairs.windows(2) {
        rank += i32::from(pair[0].0 != pair[1].0);
        numbered[pair[1].1 as usize] = rank;
    }
    (numbered, rank + 1)
}

fn prefetch<T>(_slice: &[T], _index: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch neither faults nor reads anything observable.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch(_slice.as_ptr().wrapping_add(_index).cast(), _MM_HINT_T0);
    }
}

/// For `suffixes` that count in steps.
fn lcps(text: &[u8], step: usize, suffixes: &[u32]) -> Vec<u32> {
    let ahead = |words: &[u32], at: usize| words.get(at + AHEAD).map_or(0, |&word| word as usize);
    let mut phi = vec![0; suffixes.len()];
    for (rank, &suffix) in suffixes.iter().enumerate() {
        prefetch(&phi, ahead(suffixes, rank));
        phi[suffix as usize] = rank.checked_sub(1).map_or(u32::MAX, |before| suffixes[before]);
    }
    let mut known = 0;
    for at in 0..phi.len() {
        prefetch(text, ahead(&phi, at) * step + known);
        known = match phi[at] {
            u32::MAX => 0,
            other => known + scan(text, at * step + known, other as usize * step + known),
        };
        phi[at] = known as u32;
        known = known.saturating_sub(step);
    }
    let lcp = |rank: usize| {
        prefetch(&phi, ahead(suffixes, rank));
        phi[suffixes[rank] as usize]
    };
    (0..suffixes.len()).map(lcp).collect()
}
