//! The policy that orders any suffixes in O(tau) work each, through a partitioning set: Section 2.
//!
//! A suffix's *anchor* is the first position of the set past the left context from its start. By (a),
//! suffixes that agree for `tau` symbols past an anchor have it at the same offset, and the anchors' ranks
//! then order them. An anchor is far only across a periodic stretch, which a comparison jumps over.

use crate::base::{Job, Word};
use crate::error::Result;
use crate::lce::Index;
use crate::partition::Schedule;
use crate::rmq::RangeMin;
use crate::simd::{Kernels, prefetch};
use crate::sort::strings::{Item, Plan, Policy, anchor_plan};
use crate::text::Symbols;

pub(super) struct Anchored<P: 'static> {
    tau: usize,
    offset: usize,
    /// For each suffix, in the order of positions: the position of its anchor or `MAX`, and that one's rank.
    anchors: Vec<[P; 2]>,
    lcps: RangeMin<'static, P>,
}

impl<P: Word> Anchored<P> {
    pub fn build(
        job: Job,
        text: Symbols,
        schedule: Schedule,
        count: usize,
        position: impl Fn(usize) -> usize + Sync,
    ) -> Result<Self> {
        let Index { tau, set, ranked, .. } = Index::<P>::build(job, text, schedule)?;
        let offset = schedule.left_context();
        let anchors = job.tabulate(count, |at| {
            let index = set.successor(position(at) + offset);
            set.values.get(index).map_or([P::MAX; 2], |&anchor| [anchor, ranked.ranks[index]])
        })?;
        Ok(Self { tau, offset, anchors, lcps: ranked.lcps })
    }
}

impl<P: Word> Policy<P> for Anchored<P> {
    #[inline(always)]
    fn plan(&self, job: Job, group: &mut [Item<P>], depth: usize) -> Result<Plan> {
        anchor_plan(self, job, group, depth, |span| Plan::Anchors { span })
    }

    #[inline(always)]
    fn span(&self, item: &Item<P>) -> Option<usize> {
        let anchor = self.anchors[item.index()][0];
        (anchor != P::MAX).then(|| anchor.get() - item.position())
    }

    #[inline(always)]
    fn prefetch(&self, item: &Item<P>) {
        prefetch(&self.anchors, item.index());
    }

    #[inline(always)]
    fn lce(
        &self,
        k: impl Kernels,
        text: Symbols,
        pair: [&Item<P>; 2],
        mut known: usize,
        limit: usize,
    ) -> usize {
        let [i, j] = pair.map(|item| item.position());
        let nearer = pair[0].key.min(pair[1].key) as usize;
        if nearer > self.offset + self.tau {
            // Both are periodic from `offset` to their anchors, so two periods that agree prove the rest.
            let proof = self.offset + self.tau / 2;
            let agreed = text.lce(k, i, j, known, proof.min(limit.max(known)));
            if agreed < proof {
                return agreed;
            }
            if nearer >= limit {
                return nearer;
            }
            known = known.max(nearer);
        }
        text.lce(k, i, j, known, limit)
    }

    #[inline(always)]
    fn anchor_rank(&self, item: &Item<P>) -> usize {
        self.anchors[item.index()][1].get()
    }

    #[inline(always)]
    fn anchor_lce(&self, a: usize, b: usize) -> usize {
        self.lcps.between(a, b)
    }
}
