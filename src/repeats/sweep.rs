//! Finds the equal windows around many samples, without listing pairs.
//!
//! Two windows that start `offset` symbols before their samples are equal if the samples agree on that many symbols to
//! the left, and on the rest of a window to the right. So the members are sorted by each side. For one offset, each
//! order falls into classes, and equal windows are those that share a class in both.
//!
//! For `m` members it takes O(m log m) comparisons of at most a window, and O(m) steps for each offset.

use std::cmp::Ordering;
use std::ops::Range;

use super::corpus::{Copies, Corpus};
use super::marks::Marks;
use super::shape::Shape;
use crate::base::{Job, memory, work};
use crate::error::Result;
use crate::simd::{Kernels, LANES, dispatch};

/// A sample with its *context*: the symbols of all the windows that hold its key.
#[derive(Clone, Copy, Default)]
pub(super) struct Member {
    pub position: usize,
    /// The symbols of the context before the position, and from it on.
    pub left: u32,
    pub right: u32,
}

/// What the work on all groups shares.
#[derive(Clone, Copy)]
pub(super) struct Search<'a> {
    pub job: Job<'a>,
    pub corpus: &'a Corpus<'a>,
    pub shape: Shape,
    pub marks: Marks<'a>,
}

impl Search<'_> {
    #[inline(always)]
    pub fn member(&self, position: usize) -> Member {
        let (text, at) = self.corpus.locate(position);
        let left = text.cut_left(at + 1, self.shape.keys) - 1;
        Member { position, left: left as u32, right: text.cut(at, self.shape.window) as u32 }
    }

    /// How many symbols of two contexts agree before their positions.
    #[inline(always)]
    pub fn agreement_left(&self, cpu: impl Kernels, a: Member, b: Member) -> usize {
        // Whole vectors are compared faster than a part of one, so this reads on past the contexts.
        let most = a.left.min(b.left) as usize;
        let read = most.next_multiple_of(LANES);
        let ((a, i), (b, j)) = (self.corpus.view(a.position), self.corpus.view(b.position));
        let agreed = a.until(i).from(i.saturating_sub(read)).common_suffix(cpu, b.until(j));
        agreed.min(most)
    }

    /// How many agree from their positions on.
    #[inline(always)]
    pub fn agreement_right(&self, cpu: impl Kernels, a: Member, b: Member) -> usize {
        let ((own, i), (other, j)) = (self.corpus.view(a.position), self.corpus.view(b.position));
        own.from(i).until(a.right.min(b.right) as usize).common_prefix(cpu, other.from(j))
    }

    #[inline(always)]
    fn symbol(&self, position: usize) -> Option<u64> {
        let (symbols, at) = self.corpus.view(position);
        symbols.get(at)
    }

    /// Marks the windows that start at one of `offsets` before `position`.
    #[inline(always)]
    pub fn mark(&self, position: usize, offsets: Range<usize>) {
        self.marks.set(position + 1 - offsets.end..position + 1 - offsets.start);
    }

    /// How far two members agree to the right, and their order by that side.
    fn compare_right(&self, a: Member, b: Member) -> (usize, Ordering) {
        let search = self;
        dispatch!(self.job.isa, cpu, search, a, b => {
            let agreed = search.agreement_right(cpu, a, b);
            if agreed == a.right.min(b.right) as usize {
                return (agreed, a.right.cmp(&b.right));
            }
            (agreed, search.symbol(a.position + agreed).cmp(&search.symbol(b.position + agreed)))
        })
    }

    fn compare_left(&self, a: Member, b: Member) -> (usize, Ordering) {
        let search = self;
        dispatch!(self.job.isa, cpu, search, a, b => {
            let agreed = search.agreement_left(cpu, a, b);
            if agreed == a.left.min(b.left) as usize {
                return (agreed, a.left.cmp(&b.left));
            }
            (agreed, search.symbol(a.position - agreed - 1).cmp(&search.symbol(b.position - agreed - 1)))
        })
    }
}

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
    /// For each class by the left side, its windows in the current class by the right side.
    copies: Vec<Copies>,
}

impl Sweep {
    /// Marks each window around `members` that has a copy at the same offset of another. It reorders them.
    pub fn run(&mut self, search: &Search, members: &mut [Member]) -> Result<()> {
        let by_left = memory::at_least(&mut self.by_left, members.len())?;
        let by_right = memory::at_least(&mut self.by_right, members.len())?;
        let copies = memory::at_least(&mut self.copies, members.len())?;
        sort(search, members, by_left, by_right)?;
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
    by_left: &mut [ByLeft],
    by_right: &mut [ByRight],
) -> Result<()> {
    members.sort_unstable_by(|&a, &b| search.compare_right(a, b).1);
    search.job.tick(0)?;
    for (rank, (left, right)) in (0..).zip(by_left.iter_mut().zip(&mut *by_right)) {
        (*left, *right) = (ByLeft { rank, shared: 0 }, ByRight::default());
    }
    let of = |entry: &ByLeft| members[entry.rank as usize];
    by_left.sort_unstable_by(|a, b| search.compare_left(of(a), of(b)).1);
    for at in 1..members.len() {
        search.job.poll(at)?;
        by_right[at].shared = search.compare_right(members[at - 1], members[at]).0 as u32;
        by_left[at].shared = search.compare_left(of(&by_left[at - 1]), of(&by_left[at])).0 as u32;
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
        search.mark(member.position, entry.first_offset as usize..entry.end_offset as usize);
    }
}
