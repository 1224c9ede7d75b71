//! The phases with thresholds up to [`TOP`], which see nearly all positions: on stretches that fit in the
//! cache, with 16-bit positions and labels. A comparison takes O(1) words here, so the time is linear.

use std::ops::Range;

use super::rule::{self, FRONT, Label, each_lane, first_lanes, lane_mask, lanes, lanes_mut, padded};
use super::with_margins;
use crate::base::{Job, Word, memory, work};
use crate::error::Result;
use crate::partition::schedule::Schedule;
use crate::simd::{BLOCK, Kernels, dispatch};
use crate::text::Symbols;

/// The largest threshold whose labels stay below `u16::EQUAL` for 8-byte symbols.
pub(super) const TOP: usize = 127;
/// The positions decided at a time.
const STRETCH: usize = 30_000;
const _: () = assert!(STRETCH + 14 * TOP + 2 * BLOCK <= u16::MAX as usize);
/// What `vbit` gives, at least, for equal words.
const UNSETTLED: u16 = 128;

#[derive(Default)]
pub(super) struct Scratch {
    positions: Vec<u16>,
    survivors: Vec<u16>,
    labels: Vec<u16>,
    rule: rule::Scratch,
}

impl Scratch {
    /// Appends the positions in `range` that survive these phases.
    pub fn refine<P: Word>(
        &mut self,
        job: Job,
        text: Symbols,
        schedule: Schedule,
        range: Range<usize>,
        out: &mut Vec<P>,
    ) -> Result<()> {
        let thresholds = schedule.thresholds().take_while(|&threshold| threshold <= TOP);
        let top = thresholds.clone().last().unwrap_or(0);
        for start in range.clone().step_by(STRETCH) {
            let inner = start..range.end.min(start + STRETCH);
            let outer = with_margins(&inner, top, text.len());
            let stretch = text.until(outer.end).from(outer.start);
            let count =
                dispatch!(job.isa, k => self.phases(k, stretch, text.from(outer.end), thresholds.clone()))?;
            let found = &self.positions[..count];
            let before =
                |position: usize| found.partition_point(|&x| outer.start + usize::from(x) < position);
            let found = &found[before(inner.start)..before(inner.end)];
            memory::extend(out, found.iter().map(|&x| P::new(outer.start + usize::from(x))))?;
            job.tick(inner.len())?;
        }
        Ok(())
    }

    /// Refines `text` as a whole. Returns the number of positions, which are left in
    /// `self.positions`. Meanwhile it fetches the `upcoming` text.
    #[inline(always)]
    fn phases(
        &mut self,
        k: impl Kernels,
        text: Symbols,
        upcoming: Symbols,
        mut thresholds: impl Iterator<Item = usize>,
    ) -> Result<usize> {
        let mut count = text.len();
        let room = padded(count);
        memory::scratch(&mut self.positions, room)?;
        memory::scratch(&mut self.survivors, room)?;
        memory::scratch(&mut self.labels, room)?;
        let Self { positions, survivors, labels, rule } = self;
        if let Some(bytes) = text.as_byte_lanes() {
            thresholds.next();
            let labels = &mut bytemuck::cast_slice_mut(labels)[..room];
            label_bytes(bytes, labels);
            let verdict = rule.decide(k, labels, count)?;
            count = keep(
                k,
                verdict,
                #[inline(always)]
                |start| {
                    upcoming.prefetch(start);
                    counting_from(start)
                },
                positions,
            );
        } else {
            (0..count).step_by(BLOCK).for_each(|start| *lanes_mut(positions, start) = counting_from(start));
        }
        for threshold in thresholds {
            let labels = &mut labels[..padded(count)];
            text.word_vbits(k, &positions[..count], &mut labels[FRONT..]);
            settle(k, text, threshold, positions, count, labels, survivors);
            count = keep(
                k,
                rule.decide(k, labels, count)?,
                #[inline(always)]
                |start| *lanes(positions, start),
                survivors,
            );
            std::mem::swap(positions, survivors);
        }
        Ok(count)
    }
}

#[inline(always)]
fn counting_from(start: usize) -> [u16; BLOCK] {
    each_lane!(i => start as u16 + i as u16)
}

/// Writes to `out` the positions that stay, and counts them.
#[inline(always)]
fn keep(
    k: impl Kernels,
    verdict: &[u64],
    positions: impl Fn(usize) -> [u16; BLOCK],
    out: &mut [u16],
) -> usize {
    let mut kept = 0;
    for (block, &stays) in verdict.iter().enumerate() {
        k.compress(stays, &positions(block * BLOCK), lanes_mut(out, kept));
        kept += stays.count_ones() as usize;
    }
    kept
}

/// The labels of the first phase on a text of bytes: every position, on strings of three symbols.
#[inline(always)]
fn label_bytes(bytes: &[u8], labels: &mut [u8]) {
    #[inline(always)]
    fn block(bytes: &[u8; BLOCK + 3]) -> [u8; BLOCK] {
        each_lane!(i => {
            let (a, b, c, d) = (bytes[i], bytes[i + 1], bytes[i + 2], bytes[i + 3]);
            // Up to the first difference all bytes equal `a`.
            let (other, offset) = if a != b { (b, 0) } else if a != c { (c, 16) } else { (d, 32) };
            if a == other { u8::EQUAL } else { a.vbit(other) + offset }
        })
    }
    work::count(3 * bytes.len());
    for start in (0..bytes.len()).step_by(BLOCK) {
        *lanes_mut(labels, FRONT + start) = match bytes[start..].first_chunk() {
            Some(bytes) => block(bytes),
            None => {
                let mut last = [0; BLOCK + 3];
                last[..bytes.len() - start].copy_from_slice(&bytes[start..]);
                block(&last)
            }
        };
    }
    rule::close(labels, bytes.len());
}

/// Turns `vbit` of one word at each position into the labels of a phase. Only where those words agree does
/// it compare further.
#[inline(always)]
fn settle(
    k: impl Kernels,
    text: Symbols,
    threshold: usize,
    positions: &[u16],
    count: usize,
    labels: &mut [u16],
    unsettled: &mut [u16],
) {
    let length = 2 * threshold + 1;
    // Labels from here on lie beyond the strings.
    let beyond = (16 * text.size() * length) as u16;
    let mut pending = 0;
    for start in (0..count - 1).step_by(BLOCK) {
        let (this, next) = (lanes(positions, start), lanes(positions, start + 1));
        let labels = lanes_mut(labels, FRONT + start);
        let new = each_lane!(i => match labels[i] {
            _ if next[i].wrapping_sub(this[i]) > threshold as u16 => u16::LONG,
            label if label >= beyond => u16::EQUAL,
            label => label,
        });
        *labels = new;
        let open = lane_mask!(k, i => new[i] & !1 == UNSETTLED) & first_lanes(count - 1 - start);
        k.compress(open, &counting_from(start), lanes_mut(unsettled, pending));
        pending += open.count_ones() as usize;
    }
    for at in unsettled[..pending].iter().map(|&at| usize::from(at)) {
        let label = text.vbit(k, positions[at].into(), positions[at + 1].into(), text.per_word(), length);
        labels[FRONT + at] = label.map_or(u16::EQUAL, |label| label as u16);
    }
    rule::close(labels, count);
}
