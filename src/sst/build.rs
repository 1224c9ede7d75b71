//! Builds a tree: the sorter gives the suffix and LCP arrays, and the ranks and range minimum follow in O(b) time.

use super::{Sst, Tree};
use crate::base::{CHUNK, Job, LargeArray, Options, Stage, Uint, memory, with_width};
use crate::error::{Error, Result, ensure};
use crate::estimate::{Bound, MOST_LENGTH};
use crate::rmq::{RangeMin, table_len};
use crate::simd::prefetch;
use crate::suffixes::{Chosen, Limits, Selection, sort_to_vectors};
use crate::sys::Scatter;
use crate::text::Text;

/// How many ranks ahead a loop fetches.
const AHEAD: usize = 16;
/// Newton's steps to an inverse modulo 2^64. An odd number is its own inverse in 3 bits, and each step doubles that.
const NEWTON_STEPS: usize = 5;
/// The positions of a list for each entry of the directory that finds them, on average at most.
const PER_ENTRY: usize = 4;

impl<'a> Sst<'a> {
    /// Builds the tree of the suffixes at `positions`, which are below the length and come in any order.
    /// Repeated ones count once, and those in no record are left out.
    ///
    /// For `b` positions, this takes O(n log_b n) time and O(b) words.
    pub fn build(text: &Text<'a>, positions: &[usize], options: &Options) -> Result<Self> {
        Self::build_selected(text, &Selection::list(text, positions), 0, options)
    }

    /// Builds the tree of the suffixes at 0, `step`, `2 * step` and so on. Such a tree also finds
    /// [`occurrences`](Self::occurrences) and [`mems`](Self::mems).
    pub fn build_strided(text: &Text<'a>, step: usize, options: &Options) -> Result<Self> {
        Self::build_selected(text, &Selection::strided(text, 0, step)?, step, options)
    }

    fn build_selected(
        text: &Text<'a>,
        selection: &Selection,
        step: usize,
        options: &Options,
    ) -> Result<Self> {
        let limits = Limits::of(selection, options);
        Job::run(options, |job| {
            job.begin(Stage::Sort, limits.most)?;
            let tree = with_width!(limits.is_wide, P => Tree::<P>::build(job, &limits, selection, step)?);
            Self::new(text, tree, step, options).with_directory(job)
        })
    }

    /// The most heap memory that a build holds at once for `count` positions in a text of `length`
    /// symbols, the result included.
    pub fn peak_bytes(length: usize, count: usize, bound: Bound, options: &Options) -> Result<usize> {
        ensure(count <= MOST_LENGTH, Error::LengthOverflow)?;
        let limits = Limits::new(length, count, true, options);
        let sorting = limits.peak_bytes(bound, options)?;
        let word = if limits.is_wide { 8 } else { 4 };
        let count = limits.most;
        // The ranks, beside either the list in order and its directory, or the range minimum table and the
        // tree's directory.
        let ranking = word * (count + (count + count / 2).max(table_len(count) + count / 2));
        Ok(2 * word * count + sorting.max(limits.list_bytes + ranking))
    }
}

impl<P: Uint> Tree<'_, P> {
    /// The tree of the suffixes at `positions`, as a part of another build.
    pub(crate) fn at(job: Job, text: &Text, positions: &[usize]) -> Result<Self> {
        let selection = Selection::list(text, positions);
        Self::build(
            job,
            &Limits::of(&selection, &Options { forced: job.forced, ..Options::new() }),
            &selection,
            0,
        )
    }

    /// `step` is that of a strided selection, and else 0.
    fn build(job: Job, limits: &Limits, selection: &Selection, step: usize) -> Result<Self> {
        let chosen = Chosen::of(job, limits, selection)?;
        let [suffixes, lcps] = sort_to_vectors::<P>(job, limits, &chosen)?;
        let job = job.uncounted();
        let ranks = match step {
            0 => ranks_of_list(job, limits.length, &chosen, &suffixes)?,
            _ => ranks_of_stride(job, limits.most, step, &suffixes)?,
        };
        drop(chosen);
        Ok(Self { suffixes: suffixes.into(), ranks: ranks.into(), lcps: RangeMin::build(job, lcps)? })
    }
}

/// For each of `places` multiples of `step`, its rank, or `P::MAX` if it lies in no record.
fn ranks_of_stride<P: Uint>(job: Job, places: usize, step: usize, suffixes: &[P]) -> Result<LargeArray<P>> {
    let mut ranks = job.tabulate(places, |_| P::MAX)?;
    let out = Scatter::new(&mut ranks);
    // A multiple of the step is divided by a shift and a product with the inverse of the odd part, modulo 2^64.
    let shift = step.trailing_zeros();
    let odd = step >> shift;
    let inverse = (0..NEWTON_STEPS)
        .fold(odd, |inverse, _| inverse.wrapping_mul(2_usize.wrapping_sub(odd.wrapping_mul(inverse))));
    job.for_each_with(suffixes.chunks(CHUNK).enumerate(), |(), (index, chunk)| {
        // Local copies stay in registers, where captures would be read again after each write.
        let (out, place) = (out, move |position: P| (position.get() >> shift).wrapping_mul(inverse));
        for (at, &position) in chunk.iter().enumerate() {
            chunk.get(at + AHEAD).inspect(|&&ahead| out.prefetch(place(ahead)));
            out.set(place(position), P::new(index * CHUNK + at));
        }
        Ok(())
    })?;
    Ok(ranks)
}

/// For each chosen position, in ascending order, its rank.
fn ranks_of_list<P: Uint>(job: Job, length: usize, chosen: &Chosen, suffixes: &[P]) -> Result<LargeArray<P>> {
    let shift = length.div_ceil(2 * suffixes.len() / PER_ENTRY + 1).next_power_of_two().ilog2();
    let mut ascending = memory::with_capacity(suffixes.len())?;
    // For each multiple of `2^shift`, the number of positions before it.
    let mut directory = memory::with_capacity((length >> shift) + 2)?;
    chosen.for_each(Some(job), |position| {
        directory.resize((position >> shift) + 1, P::new(ascending.len()));
        ascending.push(P::new(position));
    })?;
    directory.resize((length >> shift) + 2, P::new(ascending.len()));
    let mut ranks = job.resident_zeros(suffixes.len())?;
    let out = Scatter::new(&mut ranks);
    job.for_each_with(suffixes.chunks(CHUNK).enumerate(), |(), (index, chunk)| {
        // Local copies stay in registers, where captures would be read again after each write.
        let (out, directory, ascending) = (out, &directory[..], &ascending[..]);
        for (at, position) in chunk.iter().enumerate() {
            chunk.get(at + 2 * AHEAD).inspect(|ahead| prefetch(directory, ahead.get() >> shift));
            if let Some(start) = chunk.get(at + AHEAD).map(|ahead| directory[ahead.get() >> shift].get()) {
                prefetch(ascending, start);
                out.prefetch(start);
            }
            let [start, end] = [0, 1].map(|next| directory[(position.get() >> shift) + next].get());
            let before = match ascending.get(start..start + 2 * PER_ENTRY) {
                Some(near) if end - start <= near.len() => {
                    near.iter().filter(|&other| other < position).count()
                }
                _ => ascending[start..end].partition_point(|other| other < position),
            };
            out.set(start + before, P::new(index * CHUNK + at));
        }
        Ok(())
    })?;
    Ok(ranks)
}
