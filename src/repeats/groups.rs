//! Marks the repeated windows around the samples of one bucket.
//!
//! A *group* is the samples with one hash. Most have one member, and never touch the text again. In the others, members
//! with equal contexts collapse into one. If few remain, each pair is compared, and otherwise they are swept.
//!
//! Invariant: only the speed depends on the hashes. Members are compared from their positions on, so a group may hold
//! different keys.

use super::hashes;
use super::members::{Member, Search};
use super::plan::{MOST_SLOTS, Plan};
use super::sweep::Sweep;
use crate::base::memory;
use crate::error::Result;
use crate::simd::{Kernels, dispatch};
use crate::sort::cancellable;
use crate::text::each_storage;

/// How many samples ahead the text is prefetched.
const AHEAD: usize = 12;
/// The most bytes of a context that are prefetched.
const MOST_PREFETCHED: usize = 512;
/// A group of at most this size is not worth the hashes that collapse it.
const TINY: usize = 3;
/// A copy is followed for this many times the length of a window, to each side.
const FOLLOWED_WINDOWS: usize = 8;
/// The counters that find the samples which are alone with their hash: for each sample, and at most.
const COUNTERS_PER_SAMPLE: usize = 8;
const MOST_COUNTERS: usize = MOST_SLOTS * size_of::<usize>();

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
        let packing = search.packing;
        let count = self.drop_singles(search, bucket)?;
        let bucket = &mut bucket[..count];
        cancellable::sort(search.job, bucket)?;
        let count = keep_open(search, bucket)?;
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

    /// Moves the samples that may share their hash to the front of `bucket`, and counts them. It is cheaper than a
    /// sort.
    fn drop_singles(&mut self, search: &Search, bucket: &mut [u64]) -> Result<usize> {
        let len = (COUNTERS_PER_SAMPLE * bucket.len()).next_power_of_two();
        if len > MOST_COUNTERS {
            return Ok(bucket.len());
        }
        let counters: &mut [u8] =
            bytemuck::cast_slice_mut(memory::refill(&mut self.slots, len.div_ceil(size_of::<usize>()))?);
        let packing = search.packing;
        for &sample in &*bucket {
            let counter = &mut counters[packing.hash(sample) & (len - 1)];
            *counter = counter.saturating_add(1);
        }
        let mut kept = 0;
        for at in 0..bucket.len() {
            let sample = bucket[at];
            bucket[kept] = sample;
            kept += usize::from(counters[packing.hash(sample) & (len - 1)] > 1);
        }
        Ok(kept)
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
                && compare(cpu, search, earlier, member)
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
                // Many pairs would follow the same copies.
                if members.len() <= TINY {
                    compare(cpu, search, earlier, member);
                } else {
                    search.compare_pair(cpu, earlier, member);
                }
            }
        }
        Ok(())
    }
}

/// Moves the groups of the sorted `bucket` in which a window is left to mark to its front, and counts their samples. A
/// position that was sampled twice stays once.
fn keep_open(search: &Search, bucket: &mut [u64]) -> Result<usize> {
    let packing = search.packing;
    let (mut kept, mut at, mut fetched) = (0, 0, 0);
    while at + 1 < bucket.len() {
        search.job.poll(at)?;
        for &sample in bucket.iter().take(at + 2 * AHEAD).skip(fetched.max(at)) {
            search.marks.prefetch(packing.position(sample));
        }
        fetched = at + 2 * AHEAD;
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
        kept = if is_open(search, &bucket[start..=kept]) { kept + 1 } else { start };
    }
    Ok(kept)
}

/// Whether the `group`, whose positions ascend, could mark a window that has no mark yet.
#[inline(always)]
fn is_open(search: &Search, group: &[u64]) -> bool {
    let (corpus, position) = (search.corpus, |sample: &u64| search.packing.position(*sample));
    let (first, last) = (position(&group[0]), position(&group[group.len() - 1]));
    if first == last || corpus.has_other() && corpus.is_target(last) {
        return false;
    }
    let first_stays = corpus.is_target(last) && !corpus.is_repeat(first, corpus.copy_at(last));
    let members = group[usize::from(first_stays)..].iter().map(position);
    members.take_while(|&position| corpus.is_target(position)).any(|position| !search.is_settled(position))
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
///
/// Equal contexts mostly lie in a long copy. Following it settles other groups, which then never touch the text.
#[inline(always)]
fn compare(cpu: impl Kernels, search: &Search, earlier: Member, later: Member) -> bool {
    let corpus = search.corpus;
    let may_follow = corpus.is_target(later.position)
        && corpus.is_target(earlier.position) != corpus.has_other()
        && !search.marks.has(later.position);
    let (left, right) = search.compare_pair(cpu, earlier, later);
    let are_equal =
        (left, right) == (earlier.left.max(later.left) as usize, earlier.right.max(later.right) as usize);
    if are_equal && may_follow {
        let reach = FOLLOWED_WINDOWS * search.shape.window;
        let (earlier, later) =
            (search.within(earlier.position, reach, reach), search.within(later.position, reach, reach));
        search.compare_pair(cpu, earlier, later);
    }
    are_equal
}
