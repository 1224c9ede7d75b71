//! Searches for a group of patterns in stages. Each stage fetches ahead what the next one reads, for the whole
//! group, so that the cache misses overlap.
//!
//! The answers, and the bound on the time of each, are those of single searches.

use std::ops::Range;

use super::bisection::Bisection;
use super::directory::Directory;
use super::tree::Tree;
use crate::base::Uint;
use crate::simd::{Kernels, prefetch};
use crate::text::{Symbols, Text};

/// The most patterns in a group.
pub(crate) const GROUP: usize = 64;
/// The symbols of a suffix that are fetched ahead. Most comparisons read no more.
const FETCHED: usize = 32;

/// Gives `found` the index of each of up to [`GROUP`] patterns, in order, and the ranks that start with it.
#[inline(always)]
pub(crate) fn find_group<P: Uint>(
    cpu: impl Kernels,
    text: &Text,
    tree: &Tree<P>,
    directory: &Directory,
    patterns: &[Symbols],
    mut found: impl FnMut(usize, Range<usize>),
) {
    let mut buckets = [const { 0..0 }; GROUP];
    for (buckets, &pattern) in buckets.iter_mut().zip(patterns) {
        *buckets = directory.buckets(pattern);
    }
    let mut searches = [Bisection::default(); GROUP];
    let mut open = [0_u8; GROUP];
    let mut count = 0;
    for (at, (buckets, &pattern)) in buckets.into_iter().zip(patterns).enumerate() {
        searches[at] = Bisection::new(directory.ranks(buckets), 0);
        prefetch(&tree.suffixes, searches[at].middle());
        open[count] = at as u8;
        count += usize::from(searches[at].is_open(pattern));
    }
    while count > 0 {
        for &at in &open[..count] {
            let search = &searches[usize::from(at)];
            let position = tree.suffix(search.middle()).wrapping_add(search.known());
            text.symbols().prefetch(position);
            text.symbols().prefetch(position.wrapping_add(FETCHED - 1));
        }
        for slot in 0..std::mem::take(&mut count) {
            let at = usize::from(open[slot]);
            let search = &mut searches[at];
            search.step(cpu, text, tree, patterns[at]);
            let is_open = search.is_open(patterns[at]);
            if is_open {
                prefetch(&tree.suffixes, search.middle());
            } else {
                prefetch(&tree.lcps.values, search.rank);
            }
            open[count] = at as u8;
            count += usize::from(is_open);
        }
    }
    for (at, (search, pattern)) in searches.iter().zip(patterns).enumerate() {
        found(at, search.matching(tree, pattern.len()));
    }
}
