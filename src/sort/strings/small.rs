//! Finishes a piece that fits in the cache. All its groups take their rounds in step, so that the text
//! for the next groups can be fetched while one is sorted.
//!
//! Invariant: each listed group has two items or more, and the LCP values outside the groups are final. The scratch
//! is linear in [`MOST`].

use std::{hint::select_unpredictable, ops::Range};

use super::items::{AHEAD, Item, Part};
use super::round::{Keys, Next, Rounds};
use crate::base::{Uint, memory};
use crate::error::Result;
use crate::simd::{Kernels, SLACK};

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

/// Runs ahead in a list of groups, visiting the first items of each.
struct Lookahead<'g> {
    upcoming: std::slice::Iter<'g, Group>,
    lead: usize,
}

impl<'g> Lookahead<'g> {
    #[inline(always)]
    fn new(groups: &'g [Group]) -> Self {
        Self { upcoming: groups.iter(), lead: 0 }
    }

    /// Visits groups until it is `lead` items ahead of the start of `group`, which is the next in the list.
    #[inline(always)]
    fn pass(&mut self, group: &Group, lead: usize, visit: impl Fn(Next, Range<usize>)) {
        let first = |group: &Group| group.start as usize..group.range().end.min(group.start as usize + AHEAD);
        while self.lead < lead
            && let Some(ahead) = self.upcoming.next()
        {
            visit(ahead.next, first(ahead));
            self.lead += first(ahead).len();
        }
        self.lead -= first(group).len();
    }
}

pub(super) struct Scratch<P> {
    groups: Vec<Group>,
    later: Vec<Group>,
    items: Vec<Item<P>>,
    runs: Vec<[u32; 2]>,
}

impl<P> Default for Scratch<P> {
    fn default() -> Self {
        Self { groups: Vec::new(), later: Vec::new(), items: Vec::new(), runs: Vec::new() }
    }
}

impl<P: Uint> Scratch<P> {
    /// Spare room for the kernels to work on `len` items.
    pub fn spare(&mut self, len: usize) -> Result<&mut [Item<P>]> {
        memory::scratch(&mut self.items, len + SLACK)
    }
}

#[inline(always)]
pub(super) fn finish<P: Uint>(
    rounds: &mut Rounds<impl Kernels, P>,
    scratch: &mut Scratch<P>,
    part: &mut Part<P>,
    start: Start,
) -> Result<()> {
    let len = part.len();
    let Scratch { groups, later, items, runs } = scratch;
    let spare = memory::scratch(items, len + SLACK)?;
    let runs = memory::scratch(runs, len / 2 + 1)?;
    later.clear();

    match start {
        _ if len < 2 => {}
        Start::Keyed(keys) => split(rounds, part, 0..len, keys, spare, runs, later)?,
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
        let (mut far, mut near) = (Lookahead::new(groups), Lookahead::new(groups));
        for group in groups.iter() {
            far.pass(
                group,
                4 * AHEAD,
                #[inline(always)]
                |ahead, range| {
                    if !ahead.by_prefix {
                        part.items[range].iter().for_each(|item| rounds.blocks.prefetch(item));
                    }
                },
            );
            near.pass(
                group,
                2 * AHEAD,
                #[inline(always)]
                |ahead, range| {
                    let items = &part.items[range];
                    if ahead.by_prefix {
                        return items
                            .iter()
                            .for_each(|item| rounds.text.prefetch_word(item.position() + ahead.depth));
                    }
                    let lines = rounds.lines(ahead.depth, rounds.blocks.span(&items[0]));
                    items
                        .iter()
                        .for_each(|item| rounds.text.prefetch_lines(item.position() + ahead.depth, 0..lines));
                },
            );
            match rounds.fill(&mut part.items[group.range()], group.next)? {
                Some(keys) => split(rounds, part, group.range(), keys, spare, runs, later)?,
                None => part.leave(group.range(), group.next.depth.min(rounds.text.len())),
            }
        }
    }
    Ok(())
}

/// Sorts a group by its keys, writes the LCP at each new boundary, and lists the groups that remain.
#[inline(always)]
fn split<P: Uint>(
    rounds: &Rounds<impl Kernels, P>,
    part: &mut Part<P>,
    range: Range<usize>,
    meaning: Keys,
    spare: &mut [Item<P>],
    runs: &mut [[u32; 2]],
    later: &mut Vec<Group>,
) -> Result<()> {
    let items = &mut part.items[range.clone()];
    let lcps = &mut part.lcps[range.clone()];
    if let [a, b] = items {
        // Pairs are common, and need no general sort.
        (*a, *b) = select_unpredictable(a.key <= b.key, (*a, *b), (*b, *a));
    } else {
        rounds.cpu.sort(items, spare);
    }
    // Without branches: an LCP inside a run of equal keys is overwritten later, and so is a run of one.
    let mut start = 0;
    let mut count = 0;
    for ((end, pair), lcp) in (1..).zip(items.windows(2)).zip(&mut lcps[1..]) {
        *lcp = rounds.lcp(meaning, pair[0].key, pair[1].key);
        let ends = pair[0].key != pair[1].key;
        runs[count] = [start, end];
        count += usize::from(ends & (end - start > 1));
        start = select_unpredictable(ends, end, start);
    }
    runs[count] = [start, items.len() as u32];
    count += usize::from(items.len() as u32 - start > 1);
    memory::reserve(later, count)?;
    for [start, end] in runs[..count].iter().map(|run| run.map(|at| at as usize)) {
        let run = range.start + start..range.start + end;
        let key = part.items[run.start].key;
        let next = meaning.next(rounds.text, key, run.len());
        if meaning.at_limit(key) {
            part.leave(run, next.depth.min(rounds.text.len()));
        } else {
            later.push(Group::new(run, next));
        }
    }
    Ok(())
}
