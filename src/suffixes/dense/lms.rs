//! Sorts the LMS suffixes where no LCP values are wanted, in the room that the rest of the output leaves.
//!
//! Each step takes linear time, and leaves to the next what it could not do in that:
//!
//! 1. Direct comparisons finish ordinary text within their allowance.
//! 2. Otherwise the suffixes that remain are only named, and a walk breaks the ties that long repeats cause.
//! 3. If tandem repeats leave few names, their string is sorted by induction. Otherwise an index breaks the ties.

use super::marks::Marks;
use super::names::Names;
use super::walk::Groups;
use crate::base::{Job, Stage, Uint};
use crate::error::Result;
use crate::sort::in_place;
use crate::sort::strings::{self, Order, Piece};
use crate::suffixes::buckets::Buckets;
use crate::suffixes::{Chosen, Limits, anchors};
use crate::text::End;

/// The walk and the induction run on one thread. On more than these, comparisons through an index, which all threads
/// share, are expected to be faster.
const MOST_THREADS: usize = 4;
/// The walk's largest group is this share of the LMS suffixes, so that it takes less memory than their tags may.
const LARGEST_SHARE: usize = 64;
/// Induction beats the index if its buckets stay in the cache: if each name stands for this many suffixes.
const SUFFIXES_PER_NAME: usize = 16;

/// Sorts the suffixes of `lms`, which `marks` holds too, into the start of `out`. Returns false if there are too many
/// threads for that, or too little room.
pub(in crate::suffixes) fn sort_by_names<W: Uint>(
    job: Job,
    limits: &Limits,
    lms: &Chosen,
    marks: &Marks,
    end: End,
    out: &mut [W],
) -> Result<bool> {
    let count = marks.count;
    let flag_words = count.div_ceil(size_of::<W>());
    if job.threads > MOST_THREADS || out.len() < count + flag_words + marks.cells() {
        return Ok(false);
    }
    let induced = out.len() - count;
    let (order, spare) = out.split_at_mut(count);
    let (flags, cells) = spare.split_at_mut(flag_words);
    let tied = &mut bytemuck::cast_slice_mut(flags)[..count];

    let mut comparing = anchors::Order::of_suffixes(job, limits, lms.text, end, count, false);
    let Order { text, coding, small, .. } = comparing;
    let buckets = Buckets::count(job, limits, &comparing, lms)?;
    let pieces =
        buckets.scatter(job, &comparing, 0..buckets.len(), Piece::whole(coding, order, &mut [], tied))?;
    drop(buckets);
    let mut waiting = strings::sort(job, &comparing, pieces)?;
    if waiting.is_empty() {
        return Ok(true);
    }

    let naming = Order { text, end, coding, small, with_lcps: false, allowance: None, guide: Names(marks) };
    waiting.iter_mut().for_each(Piece::forget_pivot);
    strings::sort(job, &naming, waiting)?;
    let job = job.uncounted();
    let mut groups = Groups { marks, order, tied, cells };
    groups.walk(job, count / LARGEST_SHARE + small)?;
    let ties = groups.ties(job)?;
    if ties == 0 {
        return Ok(true);
    }

    let names = count - ties;
    let spare_words = flag_words + groups.cells.len() - count;
    if names <= count / SUFFIXES_PER_NAME && 2 * names <= spare_words {
        groups.write_names(job)?;
        let (spare, string) = spare.split_at_mut(spare_words);
        if !in_place::suffix_order(job, string, names, order, spare)? {
            return Ok(false);
        }
        marks.list(job, string)?;
        job.fill(order, |_, index| string[index.get()])?;
        return Ok(true);
    }
    comparing.build_index(job, limits)?;
    job.begin(Stage::Resolve, induced)?;
    strings::sort_groups(job, &comparing, groups.order, &mut [], groups.tied)?;
    Ok(true)
}
