//! The phases with thresholds up to [`top`], which see nearly all positions: on stretches that fit in the
//! cache, with 16-bit positions and labels. A comparison takes O(1) words here, so the time is linear.

// A branch in a loop over lanes would keep it from becoming vector code.
use std::hint::select_unpredictable as select;
use std::ops::Range;

use super::rule::{
    self, FRONT, LEFT_CONTEXT, Label, RIGHT_CONTEXT, first_lanes, lane_mask, lanes_mut, padded, with_margins,
    with_next,
};
use crate::base::{Job, Uint, memory, work};
use crate::error::Result;
use crate::partition::schedule::Schedule;
use crate::simd::{Kernels, LANES, Lane, dispatch, each_lane, enter};
use crate::text::{Plain, Symbols};

/// The largest threshold here. Beyond it, the margins would take too much of a stretch.
const TOP: usize = 255;
/// The positions decided at a time.
pub(super) const STRETCH: usize = 30_000;
// A stretch with its margins and its padding must fit in 16-bit positions.
const _: () = assert!(STRETCH + (LEFT_CONTEXT + RIGHT_CONTEXT) * TOP + 2 * LANES <= u16::MAX as usize);
/// What `vbit` gives, at least, for equal words.
const UNSETTLED: u16 = 128;

/// The largest threshold of these phases for a text. Its labels must stay below `u16::EQUAL`.
pub(super) fn top(text: Symbols) -> usize {
    TOP.min(128 * text.per_word() - 1)
}

/// A row of positions, some of whose labels need more than one word of the text.
#[derive(Clone, Copy, bytemuck::Zeroable)]
struct OpenRow {
    start: usize,
    /// A bit for each such lane.
    open: u64,
}

#[derive(Default)]
pub(super) struct Scratch {
    /// A stretch of a packed text, a byte a symbol.
    unpacked: Vec<u8>,
    positions: Vec<u16>,
    survivors: Vec<u16>,
    labels: Vec<u16>,
    unsettled: Vec<OpenRow>,
    rule: rule::Scratch,
}

impl Scratch {
    /// Appends the positions in `range` that survive these phases.
    pub fn refine<P: Uint>(
        &mut self,
        job: Job,
        text: Symbols,
        schedule: Schedule,
        range: Range<usize>,
        out: &mut Vec<P>,
    ) -> Result<()> {
        let thresholds = schedule.thresholds().take_while(|&threshold| threshold <= top(text));
        let top = thresholds.clone().last().unwrap_or(0);
        for start in range.clone().step_by(STRETCH) {
            let inner = start..range.end.min(start + STRETCH);
            let outer = with_margins(&inner, top, text.len());
            let stretch = text.until(outer.end).from(outer.start);
            let scratch = &mut *self;
            let upcoming = text.from(outer.end);
            let found =
                dispatch!(job.isa, cpu => { scratch }.phases(cpu, stretch, upcoming, thresholds.clone()))?;
            let before =
                |position: usize| found.partition_point(|&x| outer.start + usize::from(x) < position);
            let found = &found[before(inner.start)..before(inner.end)];
            memory::extend(out, found.iter().map(|&x| P::new(outer.start + usize::from(x))))?;
            job.tick(inner.len())?;
        }
        Ok(())
    }

    /// Refines `text` as a whole. Meanwhile it fetches the `upcoming` text.
    #[inline(always)]
    fn phases(
        &mut self,
        cpu: impl Kernels,
        text: Symbols,
        upcoming: Symbols,
        mut thresholds: impl Iterator<Item = usize>,
    ) -> Result<&[u16]> {
        let text = text.unpacked(&mut self.unpacked)?;
        let mut count = text.len();
        let room = padded(count);
        let mut positions = memory::scratch(&mut self.positions, room)?;
        let mut survivors = memory::scratch(&mut self.survivors, room)?;
        let labels = memory::scratch(&mut self.labels, room)?;
        let rule = &mut self.rule;
        let unsettled = memory::scratch(&mut self.unsettled, room / LANES)?;
        // Each pass is a function of its own. In one large function, its loop would run short of registers.
        if let Some(bytes) = text.as_byte_lanes() {
            thresholds.next();
            let labels = &mut bytemuck::cast_slice_mut(labels)[..room];
            enter!(cpu => label_bytes(bytes, labels));
            let fetching = (0..).step_by(LANES).map(
                #[inline(always)]
                |start| {
                    upcoming.prefetch(start);
                    counting_from(start)
                },
            );
            count = keep(cpu, rule.decide(cpu, labels, count)?, fetching, positions);
        } else {
            (0..count).step_by(LANES).for_each(|start| *lanes_mut(positions, start) = counting_from(start));
        }
        for threshold in thresholds {
            let labels = &mut labels[..padded(count)];
            enter!(cpu => text.word_vbits(cpu, &positions[..count], &mut labels[FRONT..]));
            enter!(cpu => settle(cpu, text, threshold, positions, count, labels, unsettled));
            count = keep(
                cpu,
                rule.decide(cpu, labels, count)?,
                positions.as_chunks().0.iter().copied(),
                survivors,
            );
            std::mem::swap(&mut positions, &mut survivors);
        }
        Ok(&positions[..count])
    }
}

#[inline(always)]
fn counting_from(start: usize) -> [u16; LANES] {
    each_lane!(i => start as u16 + i as u16)
}

/// Writes to `out` the positions that stay, and counts them.
#[inline(always)]
fn keep(
    cpu: impl Kernels,
    verdict: &[u64],
    positions: impl Iterator<Item = [u16; LANES]>,
    out: &mut [u16],
) -> usize {
    let mut kept = 0;
    for (stays, positions) in verdict.iter().zip(positions) {
        kept += cpu.compress(stays, &positions, lanes_mut(out, kept));
    }
    kept
}

/// The labels of the first phase on a text of bytes: every position, on strings of three symbols.
#[inline(always)]
fn label_bytes(bytes: &[u8], labels: &mut [u8]) {
    #[inline(always)]
    fn whole_rows(bytes: &[u8], labels: &mut [u8]) {
        for (((a, b), (c, d)), labels) in
            with_next(bytes).zip(with_next(&bytes[2..])).zip(labels.as_chunks_mut().0)
        {
            *labels = each_lane!(i => {
                // Up to the first difference all bytes equal the first.
                let (a, b, c, d) = (a[i], b[i], c[i], d[i]);
                let other = select(a != b, b, select(a != c, c, d));
                let offset = select(a != b, 0, select(a != c, 16, 32));
                select(a == other, u8::EQUAL, a.vbit(other) + offset)
            });
        }
    }
    work::count(3 * bytes.len());
    let whole = bytes.len().saturating_sub(3) / LANES * LANES;
    if whole > 0 {
        whole_rows(bytes, &mut labels[FRONT..]);
    }
    let mut rest = [0; 2 * LANES + 3];
    rest[..bytes.len() - whole].copy_from_slice(&bytes[whole..]);
    whole_rows(&rest, &mut labels[FRONT + whole..]);
    rule::close(labels, bytes.len());
}

/// Turns `vbit` of one word at each position into the labels of a phase. Only where those words agree does
/// it compare further: `unsettled` is room to list those rows.
#[inline(always)]
fn settle(
    cpu: impl Kernels,
    text: Plain,
    threshold: usize,
    positions: &[u16],
    count: usize,
    labels: &mut [u16],
    unsettled: &mut [OpenRow],
) {
    let text = text.symbols();
    let length = 2 * threshold + 1;
    // Labels from here on lie beyond the strings.
    let beyond = text.vbit_after(length) as u16;
    let mut pending = 0;
    let rows = with_next(positions).zip(labels[FRONT..].as_chunks_mut::<LANES>().0);
    for (start, ((this, next), labels)) in (0..count - 1).step_by(LANES).zip(rows) {
        // Copies spare the loop its checks for overlap.
        let (this, next, old) = (*this, *next, *labels);
        let new = each_lane!(i => {
            let label = old[i];
            let long = next[i].wrapping_sub(this[i]) > threshold as u16;
            select(long, u16::LONG, select(label >= beyond, u16::EQUAL, label))
        });
        *labels = new;
        let open = lane_mask!(cpu, i => new[i] & !1 == UNSETTLED) & first_lanes(count - 1 - start);
        unsettled[pending] = OpenRow { start, open };
        pending += usize::from(open != 0);
    }
    for &OpenRow { start, mut open } in &unsettled[..pending] {
        while open != 0 {
            let at = start + open.trailing_zeros() as usize;
            open &= open - 1;
            let label =
                text.vbit(cpu, positions[at].into(), positions[at + 1].into(), text.per_word(), length);
            labels[FRONT + at] = label.map_or(u16::EQUAL, |label| label as u16);
        }
    }
    rule::close(labels, count);
}
