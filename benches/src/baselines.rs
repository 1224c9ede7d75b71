//! What sparsix is measured against.

use libsais_sys::libsais::{libsais, libsais_lcp, libsais_plcp};

use crate::measure::{best, once};

const BLOCK: usize = 64;

/// Suffix array, LCP array, ranks and range minimum: an LCE index with O(1) queries.
pub struct FullIndex {
    pub suffixes: Vec<i32>,
    pub lcps: Vec<i32>,
    ranks: Vec<u32>,
    /// Row `r` holds the minima of `2^r` blocks.
    minima: Vec<Vec<i32>>,
    /// The time of libsais for the suffix array and the LCP array.
    pub lcp_seconds: f64,
    pub peak: usize,
}

impl FullIndex {
    pub fn build(text: &[u8]) -> Self {
        let n = i32::try_from(text.len()).unwrap();
        let sorted = best(|| sais(text));
        let suffixes = sorted.value;
        let measured = once(|| {
            let (mut by_position, mut lcps) = (vec![0; text.len()], vec![0; text.len()]);
            // SAFETY: all buffers have `n` entries, and `suffixes` is the suffix array of `text`.
            unsafe {
                assert_eq!(libsais_plcp(text.as_ptr(), suffixes.as_ptr(), by_position.as_mut_ptr(), n), 0);
                assert_eq!(libsais_lcp(by_position.as_ptr(), suffixes.as_ptr(), lcps.as_mut_ptr(), n), 0);
            }
            lcps
        });
        let (lcps, mut ranks) = (measured.value, vec![0; text.len()]);
        suffixes.iter().zip(0..).for_each(|(&position, rank)| ranks[position as usize] = rank);
        let mut minima = vec![lcps.chunks(BLOCK).map(least).collect::<Vec<_>>()];
        for level in 0..minima[0].len().ilog2() {
            let row = &minima[level as usize];
            minima.push(row.iter().zip(&row[1 << level..]).map(|(&a, &b)| a.min(b)).collect());
        }
        let (lcp_seconds, peak) = (sorted.seconds + measured.seconds, sorted.peak + measured.peak);
        Self { suffixes, lcps, ranks, minima, lcp_seconds, peak }
    }

    /// The bytes that queries use.
    pub fn bytes(&self) -> usize {
        4 * (self.lcps.len() + self.ranks.len() + self.minima.iter().map(Vec::len).sum::<usize>())
    }

    #[inline]
    pub fn lce(&self, i: usize, j: usize) -> usize {
        if i == j {
            return self.ranks.len() - i;
        }
        let (a, b) = (self.ranks[i] as usize, self.ranks[j] as usize);
        let (start, end) = (a.min(b) + 1, a.max(b) + 1);
        if end - start < 2 * BLOCK {
            return least(&self.lcps[start..end]) as usize;
        }
        let (first, last) = (start.div_ceil(BLOCK), end / BLOCK);
        let level = (last - first).ilog2();
        let row = &self.minima[level as usize];
        let edges = least(&self.lcps[start..first * BLOCK]).min(least(&self.lcps[last * BLOCK..end]));
        edges.min(row[first]).min(row[last - (1 << level)]) as usize
    }

    /// The sparse suffix and LCP arrays, by filtering the full ones.
    pub fn filter(&self, positions: &[usize]) -> (Vec<u32>, Vec<u32>) {
        let mut chosen = vec![0_u64; self.suffixes.len().div_ceil(64)];
        positions.iter().for_each(|&position| chosen[position / 64] |= 1 << (position % 64));
        let (mut suffixes, mut lcps, mut lcp) = (Vec::new(), Vec::new(), 0);
        for (&position, &next) in self.suffixes.iter().zip(&self.lcps) {
            lcp = next.min(lcp);
            if chosen[position as usize / 64] >> (position % 64) & 1 == 1 {
                suffixes.push(position as u32);
                lcps.push(std::mem::replace(&mut lcp, i32::MAX) as u32);
            }
        }
        (suffixes, lcps)
    }
}

#[inline]
fn least(values: &[i32]) -> i32 {
    values.iter().fold(i32::MAX, |least, &value| least.min(value))
}

pub fn sais(text: &[u8]) -> Vec<i32> {
    let (mut suffixes, n) = (vec![0; text.len()], i32::try_from(text.len()).unwrap());
    // SAFETY: both buffers have `n` entries.
    let status = unsafe { libsais(text.as_ptr(), suffixes.as_mut_ptr(), n, 0, std::ptr::null_mut()) };
    assert_eq!(status, 0);
    suffixes
}

pub fn divsufsort(text: &[u8]) -> Vec<i32> {
    let mut suffixes = vec![0; text.len()];
    cdivsufsort::sort_in_place(text, &mut suffixes);
    suffixes
}

/// The LCE by a plain scan, with AVX2 where the CPU has it.
#[inline]
pub fn scan(text: &[u8], i: usize, j: usize) -> usize {
    let (a, b) = (&text[i..], &text[j..]);
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the CPU has AVX2.
        return unsafe { scan_avx2(a, b) };
    }
    scan_bytes(a, b)
}

fn scan_bytes(a: &[u8], b: &[u8]) -> usize {
    a.iter().zip(b).take_while(|(x, y)| x == y).count()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn scan_avx2(a: &[u8], b: &[u8]) -> usize {
    use std::arch::x86_64::*;
    let mut length = 0;
    for (x, y) in a.chunks_exact(32).zip(b.chunks_exact(32)) {
        // SAFETY: each chunk has 32 bytes.
        let (x, y) =
            unsafe { (_mm256_loadu_si256(x.as_ptr().cast()), _mm256_loadu_si256(y.as_ptr().cast())) };
        let equal = _mm256_movemask_epi8(_mm256_cmpeq_epi8(x, y));
        if equal != -1 {
            return length + equal.trailing_ones() as usize;
        }
        length += 32;
    }
    length + scan_bytes(&a[length..], &b[length..])
}

/// The sparse suffix and LCP arrays, by a comparison sort (slices compare by `memcmp`) and a scan.
pub fn comparison_sort(text: &[u8], positions: &[usize]) -> (Vec<u32>, Vec<u32>) {
    let mut suffixes: Vec<u32> = positions.iter().map(|&position| position as u32).collect();
    suffixes.sort_unstable_by_key(|&position| &text[position as usize..]);
    let lcps = suffixes.windows(2).map(|pair| scan(text, pair[0] as usize, pair[1] as usize) as u32);
    let lcps = [0].into_iter().chain(lcps).collect();
    (suffixes, lcps)
}
