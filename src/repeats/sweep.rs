//! Finds the equal windows around many samples, without listing pairs.
//!
//! Two windows that start `offset` symbols before their samples are equal if the samples agree on that many symbols to
//! the left, and on the rest of a window to the right. So the members are sorted by each side. For one offset, each
//! order falls into classes, and equal windows are those that share a class in both.
//!
//! For `m` members the sorts take O(m L log m) time, and each offset O(m).

use super::corpus::Copies;
use super::members::{Member, Search, Side};
use super::order::{self, Place};
use crate::base::{memory, work};
use crate::error::Result;

/// A member in the order of the left sides.
#[derive(Clone, Copy, Default)]
struct ByLeft {
    /// Its place in the order of the right sides.
    rank: u32,
    /// What it shares with the one before.
    shared: u32,
}

/// What is known about a member, in the order of the right sides.
#[derive(Clone, Copy, Default)]
struct ByRight {
    /// What it shares with the one before.
    shared: u32,
    /// Its class by the left side, at the current offset.
    class: u32,
    /// The latest offsets at which it is to be marked.
    first_offset: u32,
    end_offset: u32,
}

#[derive(Default)]
pub(super) struct Sweep {
    by_left: Vec<ByLeft>,
    by_right: Vec<ByRight>,
    /// Scratch for the sorts, and then for the copies.
    places: Vec<Place>,
}

impl Sweep {
    /// Marks each window around `members` that has a copy at the same offset of another. It reorders them.
    pub fn run(&mut self, search: &Search, members: &mut [Member]) -> Result<()> {
        let by_left = memory::at_least(&mut self.by_left, members.len())?;
        let by_right = memory::at_least(&mut self.by_right, members.len())?;
        let places = memory::at_least(&mut self.places, members.len())?;
        sort(search, members, places, by_left, by_right)?;
        // For each class by the left side, its windows in the current class by the right side.
        let copies: &mut [Copies] = bytemuck::cast_slice_mut(places);
        for offset in 0..search.shape.keys {
            search.job.tick(0)?;
            work::count(members.len());
            let mut class = 0;
            for (at, entry) in (0..).zip(&*by_left) {
                class = if (entry.shared as usize) < offset { at } else { class };
                by_right[entry.rank as usize].class = class;
            }
            let needed = search.shape.window - offset;
            let mut rest = &*members;
            for entries in by_right.chunk_by_mut(|_, next| next.shared as usize >= needed) {
                let class;
                (class, rest) = rest.split_at(entries.len());
                if class.len() > 1 {
                    resolve_class(search, offset, class, entries, copies);
                }
            }
        }
        members.iter().zip(&*by_right).for_each(|(member, entry)| flush(search, member, entry));
        Ok(())
    }
}

fn sort(
    search: &Search,
    members: &mut [Member],
    places: &mut [Place],
    by_left: &mut [ByLeft],
    by_right: &mut [ByRight],
) -> Result<()> {
    order::sort(search, members, Side::Right, places)?;
    for (place, entry) in places.iter_mut().zip(by_right) {
        *entry = ByRight { shared: order::shared(*place), ..ByRight::default() };
        *place = bytemuck::cast(members[order::index(*place) as usize]);
    }
    members.copy_from_slice(bytemuck::cast_slice(places));
    order::sort(search, members, Side::Left, places)?;
    for (&place, entry) in places.iter().zip(by_left) {
        *entry = ByLeft { rank: order::index(place), shared: order::shared(place) };
    }
    Ok(())
}

/// For one class by the right side, whose members agree on the rest of a window.
#[inline(always)]
fn resolve_class(
    search: &Search,
    offset: usize,
    class: &[Member],
    entries: &mut [ByRight],
    copies: &mut [Copies],
) {
    let corpus = search.corpus;
    let has_window = |member: &Member| member.left as usize >= offset;
    entries.iter().for_each(|entry| copies[entry.class as usize] = Copies::NONE);
    for (member, entry) in class.iter().zip(&*entries).filter(|(member, _)| has_window(member)) {
        let slot = &mut copies[entry.class as usize];
        *slot = slot.and(corpus.copy_at(member.position - offset));
    }
    for (member, entry) in class.iter().zip(entries).filter(|(member, _)| has_window(member)) {
        if corpus.is_repeat(member.position - offset, copies[entry.class as usize]) {
            if entry.end_offset as usize != offset {
                flush(search, member, entry);
                entry.first_offset = offset as u32;
            }
            entry.end_offset = offset as u32 + 1;
        }
    }
}

#[inline(always)]
fn flush(search: &Search, member: &Member, entry: &ByRight) {
    if entry.first_offset < entry.end_offset {
        let after = member.position + 1;
        search.marks.set(after - entry.end_offset as usize..after - entry.first_offset as usize);
    }
}
