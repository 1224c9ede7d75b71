//! Sorts into the caller's arrays.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use bytemuck::cast_slice_mut;

use super::anchors::Order;
use super::buckets::Buckets;
use super::chosen::Chosen;
use super::dense::{Dense, Types, induce, sort_by_names};
use super::distinct::{Distinct, check_list, move_to_front};
use super::limits::Limits;
use super::selection::{Filter, Position, Selection};
use crate::base::{Job, LargeArray, Options, Stage, Uint, Width, each_width, memory, with_width};
use crate::error::{Error, Result, ensure};
use crate::estimate::Bound;
use crate::sort::strings::{self, Piece};
use crate::text::{End, Text};

struct Outputs<'o, W> {
    suffixes: &'o mut [W],
    lcps: Option<&'o mut [W]>,
}

type AnyOutputs<'o> = Width<Outputs<'o, u32>, Outputs<'o, u64>>;

impl<'o, W: Position> Outputs<'o, W> {
    fn of(text: &Text, suffixes: &'o mut [W], lcps: Option<&'o mut [W]>) -> Result<AnyOutputs<'o>> {
        Limits::check_word(text.len(), size_of::<W>())?;
        Ok(with_width!(size_of::<W>() == 8, P => Outputs::<P> {
            suffixes: cast_slice_mut(suffixes),
            lcps: lcps.map(cast_slice_mut),
        }))
    }
}

impl<'o, W> Outputs<'o, W> {
    /// The first `count` words of each. There are no LCP values if none are wanted.
    fn first(self, count: usize) -> Result<(&'o mut [W], &'o mut [W])> {
        let first = |words: &'o mut [W]| words.get_mut(..count).ok_or(Error::BufferTooSmall);
        Ok((first(self.suffixes)?, self.lcps.map(first).transpose()?.unwrap_or_default()))
    }
}

impl Selection<'_> {
    /// Writes the positions to the start of `suffixes` in the order of their suffixes, and counts them. Equal suffixes
    /// sort by position. If there are `lcps`, each gets what its suffix shares with the one before, and the first 0.
    ///
    /// For `b` suffixes this takes O(n log_b n) time. Beside the outputs it takes [little](Self::peak_bytes) memory.
    /// After [`Error::Cancelled`] or [`Error::OutOfMemory`] the outputs hold anything; other errors leave them as they
    /// were.
    pub fn sort<W: Position>(
        &self,
        end: End,
        options: &Options,
        suffixes: &mut [W],
        lcps: Option<&mut [W]>,
    ) -> Result<usize> {
        self.sort_to(end, options, Outputs::of(&self.text, suffixes, lcps)?)
    }

    /// It is not generic, so that the sorter is compiled once, here.
    fn sort_to(&self, end: End, options: &Options, outputs: AnyOutputs) -> Result<usize> {
        let limits = Limits::of(self, options);
        Job::run(options, |job| {
            job.begin(Stage::Sort, limits.most)?;
            let chosen = Chosen::of(job, &limits, self)?;
            each_width!(outputs, out => sort(job, &limits, &chosen, end, out.suffixes, out.lcps))
        })
    }

    /// Like [`sort`](Self::sort) for the [list](Self::list) `positions`, which is also the output. The entries that
    /// are left out, being repeated or in no record, follow the sorted ones. After any error the list holds all its
    /// entries, in some order.
    pub fn sort_in_place<W: Position>(
        text: &Text,
        end: End,
        options: &Options,
        positions: &mut [W],
        lcps: Option<&mut [W]>,
    ) -> Result<usize> {
        sort_any_in_place(text, Filter::NONE, end, options, Outputs::of(text, positions, lcps)?)
    }

    pub(crate) fn sort_filtered_in_place<W: Position>(
        text: &Text,
        filter: Filter,
        end: End,
        options: &Options,
        positions: &mut [W],
        lcps: Option<&mut [W]>,
    ) -> Result<usize> {
        sort_any_in_place(text, filter, end, options, Outputs::of(text, positions, lcps)?)
    }

    /// The most heap memory that [`sort`](Self::sort) holds at once, without the outputs.
    pub fn peak_bytes(&self, bound: Bound, options: &Options) -> Result<usize> {
        Limits::of(self, options).peak_bytes(bound, options)
    }
}

fn sort_any_in_place(
    text: &Text,
    filter: Filter,
    end: End,
    options: &Options,
    outputs: AnyOutputs,
) -> Result<usize> {
    let limits = Limits::new(text.len(), each_width!(&outputs, out => out.suffixes.len()), true, options);
    Job::run(options, |job| each_width!(outputs, out => in_place(job, &limits, text, filter, end, out)))
}

/// The suffix array and the LCP array of a tree.
pub(crate) fn sort_to_vectors<P: Uint>(
    job: Job,
    limits: &Limits,
    chosen: &Chosen,
) -> Result<[LargeArray<P>; 2]> {
    let count = chosen.count(job)?;
    let (mut suffixes, mut lcps) = (job.resident_zeros(count)?, memory::large_zeros(count)?);
    sort(job, limits, chosen, End::First, &mut suffixes, Some(&mut lcps))?;
    Ok([suffixes, lcps])
}

/// Sorts into arrays, and counts the suffixes.
pub(super) fn sort<W: Uint>(
    job: Job,
    limits: &Limits,
    chosen: &Chosen,
    end: End,
    suffixes: &mut [W],
    lcps: Option<&mut [W]>,
) -> Result<usize> {
    if let Some(dense) = Dense::of(limits, chosen, end)
        && let Some(Types { kmers, marks }) = dense.classify(job, chosen)?
    {
        let count = kmers.all.iter().flat_map(|kmer| kmer.counts).sum();
        let (suffixes, lcps) = Outputs { suffixes, lcps }.first(count)?;
        let lms_count = marks.count;
        let lms = Chosen::marked(chosen.text, marks.stride, &marks.bits, lms_count);
        if !lcps.is_empty() || !sort_by_names(job, limits, &lms, &marks, end, suffixes)? {
            let wanted_lcps = (!lcps.is_empty()).then_some(&mut *lcps);
            sort_by_keys(job, limits, &lms, end, Outputs { suffixes, lcps: wanted_lcps }, count - lms_count)?;
        }
        drop(lms);
        drop(marks);
        induce(job, limits, &dense, &kmers, lms_count, suffixes, lcps)?;
        return Ok(count);
    }
    sort_by_keys(job, limits, chosen, end, Outputs { suffixes, lcps }, 0)
}

/// Sorts by buckets and rounds. After it, `later` units of progress remain.
fn sort_by_keys<W: Uint>(
    job: Job,
    limits: &Limits,
    chosen: &Chosen,
    end: End,
    outputs: Outputs<W>,
    later: usize,
) -> Result<usize> {
    let mut order = Order::of_suffixes(job, limits, chosen.text, end, chosen.most, outputs.lcps.is_some());
    let buckets = Buckets::count(job, limits, &order, chosen)?;
    let count = buckets.total();
    let (suffixes, lcps) = outputs.first(count)?;
    let whole = Piece::whole(order.coding, suffixes, lcps, &mut []);
    let all = buckets.scatter(job, &order, 0..buckets.len(), whole)?;
    drop(buckets);
    let waiting = strings::sort(job, &order, all)?;
    if !waiting.is_empty() {
        order.build_index(job, limits)?;
        job.begin(Stage::Resolve, strings::total(&waiting) + later)?;
        strings::sort(job, &order, waiting)?;
    }
    strings::finish_lcps(job, &order, None, suffixes, lcps)?;
    Ok(count)
}

fn in_place<W: Uint>(
    job: Job,
    limits: &Limits,
    text: &Text,
    filter: Filter,
    end: End,
    Outputs { suffixes: list, lcps }: Outputs<W>,
) -> Result<usize> {
    job.begin(Stage::Sort, limits.most)?;
    check_list(job, list, text.len())?;
    let mut kept = list.len();
    if filter != Filter::NONE || text.has_records() {
        kept = move_to_front(job, list, |position| Chosen::keeps(text, filter, position))?;
    }
    let mut distinct = Distinct::of(job, limits, &list[..kept])?;
    let count = distinct.move_repeats_back(job, &mut list[..kept])?;
    ensure(lcps.as_ref().is_none_or(|lcps| count <= lcps.len()), Error::BufferTooSmall)?;
    // The front of the list now holds what `chosen` does, so it can be overwritten, and written again after a failure.
    let chosen = Chosen::among(text, Filter::NONE, distinct);
    let outcome =
        catch_unwind(AssertUnwindSafe(|| sort(job, limits, &chosen, end, &mut list[..count], lcps)));
    if !matches!(outcome, Ok(Ok(_))) {
        let mut slots = list.iter_mut();
        chosen
            .for_each(None, |position| slots.next().into_iter().for_each(|slot| *slot = W::new(position)))?;
    }
    outcome.unwrap_or_else(|panic| resume_unwind(panic))
}
