//! Finishes a piece that fits in the cache. All its groups take their rounds in step, so that the text
//! for the next groups can be fetched while one is sorted.

use std::ops::Range;

use super::round::{Keys, Next, Rounds};
use super::{AHEAD, Item, Part, Policy, keys};
use crate::base::{Word, memory};
use crate::error::Result;
use crate::simd::Kernels;

/// The most items in a small piece.
pub(super) const MOST: usize = 1 << 14;

/// The state in which a piece is handed over.
#[derive(Clone, Copy)]
pub(super) enum Start {
    /// It has keys, and is not yet sorted by them.
    Keyed(Keys),
    /// It is one group.
    Group(Next),
    /// It is a sequence of groups marked as tied.
    Tied,
}

#[derive(Clone, Copy)]
struct Group {
    start: u32,
    end: u32,
    next: Next,
}

impl Group {
    #[inline(always)]
    fn new(range: Range<usize>, next: Next) -> Self {
        Self { start: range.start as u32, end: range.end as u32, next }
    }

    #[inline(always)]
    fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

pub(super) struct Scratch<P> {
    groups: Vec<Group>,
    later: Vec<Group>,
    items: Vec<Item<P>>,
}

impl<P> Default for Scratch<P> {
    fn default() -> Self {
        Self { groups: Vec::new(), later: Vec::new(), items: Vec::new() }
    }
}

#[inline(always)]
pub(super) fn finish<P: Word>(
    rounds: &mut Rounds<impl Kernels, impl Policy<P>>,
    scratch: &mut Scratch<P>,
    mut part: Part<P>,
    start: Start,
) -> Result<()> {
    let len = part.len();
    let Scratch { groups, later, items } = scratch;
    let spare = memory::scratch(items, len)?;
    later.clear();
    match start {
        _ if len < 2 => {}
        Start::Keyed(keys) => split(rounds, &mut part, 0..len, keys, spare, later)?,
        Start::Group(next) => memory::push(later, Group::new(0..len, next))?,
        Start::Tied => {
            let mut at = 0;
            while at < len {
                let end = part.reopen(at);
                if end - at > 1 {
                    let next = Next { depth: part.lcps[at + 1].get(), by_prefix: false };
                    memory::push(later, Group::new(at..end, next))?;
                }
                at = end;
            }
        }
    }
    while !later.is_empty() {
        std::mem::swap(groups, later);
        later.clear();
        let (mut upcoming, mut fetched) = (groups.iter(), 0);
        for group in groups.iter() {
            while fetched < 2 * AHEAD
                && let Some(ahead) = upcoming.next()
            {
                for item in part.items[ahead.range()].iter().take(AHEAD) {
                    rounds.text.prefetch(item.position.get() + ahead.next.depth);
                    rounds.policy.prefetch(item);
                    fetched += 1;
                }
            }
            fetched -= group.range().len().min(AHEAD);
            match rounds.fill(&mut part.items[group.range()], group.next)? {
                Some(keys) => split(rounds, &mut part, group.range(), keys, spare, later)?,
                None => part.leave(group.range(), group.next.depth.min(rounds.text.len())),
            }
        }
    }
    Ok(())
}

/// Sorts a group by its keys, writes the LCP at each new boundary, and lists the groups that remain.
#[inline(always)]
fn split<P: Word>(
    rounds: &Rounds<impl Kernels, impl Policy<P>>,
    part: &mut Part<P>,
    range: Range<usize>,
    meaning: Keys,
    spare: &mut [Item<P>],
    later: &mut Vec<Group>,
) -> Result<()> {
    let items = &mut part.items[range.clone()];
    keys::sort(rounds.k, items, spare);
    let mut start = 0;
    for end in 1..=items.len() {
        let key = items[start].key;
        match items.get(end) {
            Some(item) if item.key == key => continue,
            Some(item) => part.lcps[range.start + end] = rounds.lcp(meaning, key, item.key),
            None => {}
        }
        if end - start > 1 {
            let next = meaning.next(rounds.text, key, end - start);
            memory::push(later, Group::new(range.start + start..range.start + end, next))?;
        }
        start = end;
    }
    Ok(())
}
