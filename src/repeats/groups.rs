//! Marks the repeated windows around the samples of one bucket.
//!
//! A *group* is the samples with one hash. Most have one member, and never touch the text again. In the others, members
//! with equal contexts collapse into one. If few remain, each pair is compared, and otherwise they are swept.
//!
//! Invariant: only the speed depends on the hashes. Members are compared from their positions on, so a group may hold
//! different keys.

use super::hashes;
use super::plan::{MOST_SLOTS, Plan};
use super::sweep::{Member, Search, Sweep};
use crate::base::memory;
use crate::error::Result;
use crate::simd::{Kernels, dispatch};
use crate::text::each_storage;

/// How many samples ahead the text is prefetched.
const AHEAD: usize = 12;
/// The most bytes of a context that are prefetched.
const MOST_PREFETCHED: usize = 512;
/// A group of at most this size is not worth the hashes that collapse it.
const TINY: usize = 3;

/// A sample is one word: its position in the low bits, and a part of its key's hash in the others.
#[derive(Clone, Copy)]
pub(super) struct Packing {
    position_mask: u64,
}

impl Packing {
    pub fn new(length: usize) -> Self {
        Self { position_mask: length.next_power_of_two() as u64 - 1 }
    }

    #[inline(always)]
    pub fn pack(self, position: usize, hash: u64) -> u64 {
        hash & !self.position_mask | position as u64
    }

    #[inline(always)]
    fn position(self, sample: u64) -> usize {
        (sample & self.position_mask) as usize
    }

    #[inline(always)]
    fn share_hash(self, a: u64, b: u64) -> bool {
        a ^ b <= self.position_mask
    }
}

/// The scratch of one thread.
#[derive(Default)]
pub(super) struct Groups {
    /// For the hash of a context, 1 more than a position that has it. A collision only costs a collapse.
    slots: Vec<usize>,
    members: Vec<Member>,
    sweep: Sweep,
}

impl Groups {
    pub fn resolve(&mut self, search: &Search, plan: &Plan, bucket: &mut [u64]) -> Result<()> {
        let packing = Packing::new(search.corpus.len);
        bucket.sort_unstable();
        let count = keep_shared(search, packing, bucket);
        let mut rest = &mut bucket[..count];
        dispatch!(search.job.isa, cpu => {
            rest.iter().take(AHEAD).for_each(|&sample| prefetch(search, packing.position(sample)));
            while let Some(&first) = rest.first() {
                let size = rest.iter().take_while(|&&sample| packing.share_hash(sample, first)).count();
                // The members past these are prefetched as the group collapses.
                for &sample in rest.iter().skip(AHEAD.max(size)).take(AHEAD.min(size)) {
                    prefetch(search, packing.position(sample));
                }
                let group;
                (group, rest) = std::mem::take(&mut rest).split_at_mut(size);
                group.iter_mut().for_each(|sample| *sample = packing.position(*sample) as u64);
                self.resolve_group(cpu, search, plan, bytemuck::cast_slice_mut(group))?;
            }
            Ok(())
        })
    }

    /// `positions` ascend, and the first is a target.
    #[inline(always)]
    fn resolve_group(
        &mut self,
        cpu: impl Kernels,
        search: &Search,
        plan: &Plan,
        positions: &mut [usize],
    ) -> Result<()> {
        // Sources come first from here on. On each strand, a member then comes before those of a greater locus.
        if !search.corpus.is_target(positions[positions.len() - 1]) {
            let targets = positions.partition_point(|&position| search.corpus.is_target(position));
            positions[targets..].reverse();
            positions.rotate_left(targets);
        }
        let count =
            if positions.len() <= TINY { positions.len() } else { self.collapse(cpu, search, positions)? };
        let positions = &positions[..count];

        // A group that outgrows the scratch is cut into parts, of which every two are resolved together.
        let part = if count <= plan.members { count } else { plan.members / 2 };
        for (at, first) in positions.chunks(part).enumerate() {
            let later = positions.chunks(part).skip(at + 1);
            for second in later.chain((part == count).then_some(&[][..])) {
                self.members.clear();
                memory::reserve(&mut self.members, first.len() + second.len())?;
                for &position in first.iter().chain(second) {
                    self.members.push(search.member(position));
                }
                self.resolve_members(cpu, search, plan)?;
            }
        }
        Ok(())
    }

    /// Drops members whose context an earlier one has, after marking what the two show. Returns how many are left.
    #[inline(always)]
    fn collapse(&mut self, cpu: impl Kernels, search: &Search, positions: &mut [usize]) -> Result<usize> {
        let corpus = search.corpus;
        let slots =
            memory::refill(&mut self.slots, (4 * positions.len()).next_power_of_two().min(MOST_SLOTS))?;
        let mut kept = 0;
        for at in 0..positions.len() {
            search.job.poll(at)?;
            if let Some(&ahead) = positions.get(at + AHEAD) {
                prefetch(search, ahead);
            }
            let member = search.member(positions[at]);
            let context = corpus
                .symbols(member.position - member.left as usize..member.position + member.right as usize);
            let hash = each_storage!(context, context => hashes::of_context(context));
            let slot = &mut slots[hash as usize & (slots.len() - 1)];
            if let Some(earlier) = slot.checked_sub(1).map(|position| search.member(position))
                && compare_pair(cpu, search, earlier, member)
            {
                // Against another text, a source settles all that a target can learn, and a target nothing.
                let is_redundant =
                    match (corpus.is_target(earlier.position), corpus.is_target(member.position)) {
                        (false, false) => true,
                        (false, true) => corpus.has_other(),
                        (true, _) => !corpus.has_other(),
                    };
                if is_redundant {
                    continue;
                }
            }
            *slot = member.position + 1;
            positions[kept] = member.position;
            kept += 1;
        }
        Ok(kept)
    }

    #[inline(always)]
    fn resolve_members(&mut self, cpu: impl Kernels, search: &Search, plan: &Plan) -> Result<()> {
        let members = &mut self.members;
        let sources = members.partition_point(|member| !search.corpus.is_target(member.position));
        let witnesses = if search.corpus.has_other() { sources } else { members.len() };
        if witnesses > plan.few && sources < members.len() {
            return self.sweep.run(search, members);
        }
        for (at, &member) in members.iter().enumerate().skip(sources) {
            search.job.poll(at)?;
            for &earlier in &members[..at.min(witnesses)] {
                compare_pair(cpu, search, earlier, member);
            }
        }
        Ok(())
    }
}

/// Moves the groups of the sorted `bucket` in which a window can be marked to its front, and counts their samples. A
/// position that was sampled twice stays once.
fn keep_shared(search: &Search, packing: Packing, bucket: &mut [u64]) -> usize {
    let is_target = |sample: u64| search.corpus.is_target(packing.position(sample));
    let (mut kept, mut at) = (0, 0);
    while at + 1 < bucket.len() {
        let first = bucket[at];
        at += 1;
        if !packing.share_hash(first, bucket[at]) {
            continue;
        }
        let start = kept;
        bucket[kept] = first;
        while at < bucket.len() && packing.share_hash(first, bucket[at]) {
            kept += usize::from(bucket[at] != bucket[kept]);
            bucket[kept] = bucket[at];
            at += 1;
        }
        let lacks_source = search.corpus.has_other() && is_target(bucket[kept]);
        kept = if kept == start || !is_target(first) || lacks_source { start } else { kept + 1 };
    }
    kept
}

#[inline(always)]
fn prefetch(search: &Search, position: usize) {
    let (text, at) = search.corpus.locate(position);
    let (symbols, shape) = (text.symbols(), search.shape);
    let bytes = symbols.bytes_in(shape.keys + shape.window).min(MOST_PREFETCHED);
    symbols.prefetch_bytes(at.saturating_sub(shape.keys), bytes);
    text.prefetch_cut(at);
    search.marks.prefetch(position);
}

/// Marks what two members show about each other, and returns whether their contexts are equal.
#[inline(always)]
fn compare_pair(cpu: impl Kernels, search: &Search, a: Member, b: Member) -> bool {
    let right = search.agreement_right(cpu, a, b);
    let left = search.agreement_left(cpu, a, b);
    let offsets = search.shape.window - right..left + 1;
    if !offsets.is_empty() {
        let corpus = search.corpus;
        for (own, other) in [(a.position, b.position), (b.position, a.position)] {
            let is_repeat = |offset: usize| corpus.is_repeat(own - offset, corpus.copy_at(other - offset));
            if corpus.face_each_other(own, other) {
                offsets
                    .clone()
                    .filter(|&offset| is_repeat(offset))
                    .for_each(|offset| search.mark(own, offset..offset + 1));
            } else if is_repeat(offsets.start) {
                search.mark(own, offsets.clone());
            }
        }
    }
    (left, right) == (a.left.max(b.left) as usize, a.right.max(b.right) as usize)
}
