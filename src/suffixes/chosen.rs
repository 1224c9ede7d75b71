//! The positions of a selection, in ascending order, a tile at a time.
//!
//! A selection has numbered *slots*: the multiples of a step, the entries of a list, or the bits of a bitmap. A slot
//! holds one suffix or none. Reading a tile takes time linear in its slots.

use std::ops::Range;

use bytemuck::cast_slice;

use super::Item;
use super::distinct::{Distinct, check_list};
use super::limits::Limits;
use super::selection::{Filter, Selection, Source};
use crate::base::{Job, Options, Stride, Uint, Width, each_width};
use crate::error::Result;
use crate::sort::strings::TILE;
use crate::text::Text;

enum Slots<'s> {
    Strided(Stride),
    Ascending(Width<&'s [u32], &'s [u64]>),
    Distinct(Distinct),
    /// Those slots of a stride whose bits are set.
    Marked(Stride, &'s [u64]),
}

pub(crate) struct Chosen<'s> {
    pub(super) text: &'s Text<'s>,
    filter: Filter,
    slots: Slots<'s>,
    /// The number of slots.
    pub(super) len: usize,
    /// The number of slots that hold a position, before the filter and the records.
    pub(super) most: usize,
}

impl Selection<'_> {
    /// The number of suffixes. It takes O(b) time, and for a list that does not ascend at most `n / 8` bytes.
    pub fn count(&self) -> Result<usize> {
        let options = Options::new();
        Job::run(&options, |job| Chosen::of(job, &Limits::of(self, &options), self)?.count(job))
    }
}

impl<'s> Chosen<'s> {
    pub(crate) fn of(job: Job, limits: &Limits, selection: &'s Selection) -> Result<Self> {
        let Selection { text, filter, .. } = selection;
        let list = match &selection.source {
            &Source::Strided { first, step } => {
                let len = selection.most();
                return Ok(Self {
                    text,
                    filter: *filter,
                    slots: Slots::Strided(Stride { first, step }),
                    len,
                    most: len,
                });
            }
            Source::List { words, is_wide: false } => Width::Narrow(cast_slice::<_, u32>(words)),
            Source::List { words, is_wide: true } => Width::Wide(cast_slice::<_, u64>(words)),
            Source::Set(positions) => each_width!(map &**positions, positions => &positions[..]),
        };
        if each_width!(list, list => check_list(job, list, text.len())?) {
            let len = selection.most();
            return Ok(Self { text, filter: *filter, slots: Slots::Ascending(list), len, most: len });
        }
        Ok(Self::among(text, *filter, each_width!(list, list => Distinct::of(job, limits, list)?)))
    }

    pub(super) fn among(text: &'s Text<'s>, filter: Filter, distinct: Distinct) -> Self {
        let most = distinct.len();
        let len = if let Distinct::Bitmap(bits) = &distinct { 64 * bits.len() } else { most };
        Self { text, filter, slots: Slots::Distinct(distinct), len, most }
    }

    /// Those `most` positions of a stride whose `bits` are set.
    pub(super) fn marked(text: &'s Text<'s>, stride: Stride, bits: &'s [u64], most: usize) -> Self {
        Self { text, filter: Filter::NONE, len: 64 * bits.len(), most, slots: Slots::Marked(stride, bits) }
    }

    /// Whether a position of the text lies in a record and passes the filter.
    #[inline(always)]
    pub(super) fn keeps(text: &Text, filter: Filter, position: usize) -> bool {
        text.cut(position, 1) == 1 && text.get(position).is_some_and(|symbol| filter.keeps(symbol))
    }

    /// Whether every position that a slot holds is kept.
    fn keeps_all(&self) -> bool {
        self.filter == Filter::NONE && !self.text.has_records()
    }

    /// The selection's stride, if it has one and no filter.
    pub(super) fn unfiltered_stride(&self) -> Option<Stride> {
        self.stride().filter(|_| self.filter == Filter::NONE)
    }

    pub(crate) fn count(&self, job: Job) -> Result<usize> {
        let mut count = 0;
        if self.keeps_all() {
            return Ok(self.most);
        }
        self.for_each(Some(job), |_| count += 1).map(|()| count)
    }

    /// Gives `visit` each position, in ascending order. Only a `job` can make it fail, by being cancelled.
    pub(crate) fn for_each(&self, job: Option<Job>, mut visit: impl FnMut(usize)) -> Result<()> {
        let mut tile = [Item { key: 0, value: 0 }; TILE];
        for slots in Self::tiles(0..self.len) {
            job.map_or(Ok(()), |job| job.poll(slots.start + TILE - 1))?;
            let count = self.candidates(slots, &mut tile);
            self.keep(&mut tile[..count]).iter().for_each(|item| visit(item.value as usize));
        }
        Ok(())
    }

    /// Divides `slots`, which start at a multiple of [`TILE`], into tiles.
    pub(super) fn tiles(slots: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        slots.clone().step_by(TILE).map(move |start| start..slots.end.min(start + TILE))
    }

    /// The selection's stride, if it has one.
    pub(super) fn stride(&self) -> Option<Stride> {
        if let Slots::Strided(stride) = self.slots { Some(stride) } else { None }
    }

    /// Writes the positions in at most [`TILE`] `slots` to `out`, and counts them. Some may not be kept.
    #[inline(always)]
    pub(super) fn candidates(&self, slots: Range<usize>, out: &mut [Item; TILE]) -> usize {
        #[inline(always)]
        fn copy<W: Uint>(positions: &[W], out: &mut [Item]) {
            out.iter_mut().zip(positions).for_each(|(item, position)| item.value = position.get() as u64);
        }
        #[inline(always)]
        fn marked(bits: &[u64], stride: Stride, slots: Range<usize>, out: &mut [Item]) -> usize {
            let mut count = 0;
            for (word, &bits) in (slots.start / 64..).zip(&bits[slots.start / 64..slots.end.div_ceil(64)]) {
                let mut rest = bits;
                while rest != 0 {
                    out[count].value = stride.position(64 * word + rest.trailing_zeros() as usize) as u64;
                    rest &= rest - 1;
                    count += 1;
                }
            }
            count
        }
        match &self.slots {
            &Slots::Strided(stride) => {
                out.iter_mut()
                    .zip(slots.clone())
                    .for_each(|(item, slot)| item.value = stride.position(slot) as u64);
            }
            Slots::Ascending(list) => each_width!(list, list => copy(&list[slots.clone()], out)),
            Slots::Distinct(Distinct::Sorted(list)) => {
                each_width!(list, list => copy(&list[slots.clone()], out))
            }
            Slots::Distinct(Distinct::Bitmap(bits)) => return marked(bits, Stride::ALL, slots, out),
            Slots::Marked(stride, bits) => return marked(bits, *stride, slots, out),
        }
        slots.len()
    }

    /// Whether the positions from `first` to `last`, and `more` after them, lie in one record.
    #[inline(always)]
    pub(super) fn in_one_record(&self, first: usize, last: usize, more: usize) -> bool {
        self.text.cut(first, last - first + 1 + more) > last - first + more
    }

    /// Those of some ascending candidates that are kept.
    #[inline(always)]
    pub(super) fn keep<'i>(&self, items: &'i mut [Item]) -> &'i mut [Item] {
        let (Some(first), Some(last)) = (items.first(), items.last()) else { return items };
        if !self.in_one_record(first.value as usize, last.value as usize, 0) {
            return self.keep_each(items);
        }
        if self.filter == Filter::NONE {
            return items;
        }
        let text = self.text.symbols();
        let filter = self.filter;
        retain(
            items,
            #[inline(always)]
            |position| matches!(text.get(position), Some(symbol) if filter.keeps(symbol)),
        )
    }

    #[inline(never)]
    fn keep_each<'i>(&self, items: &'i mut [Item]) -> &'i mut [Item] {
        let is_filtered = self.filter != Filter::NONE;
        retain(items, |at| {
            if is_filtered { Self::keeps(self.text, self.filter, at) } else { self.text.cut(at, 1) == 1 }
        })
    }
}

/// Moves the items whose positions `keep` accepts to the front, without a branch, and returns them.
#[inline(always)]
pub(super) fn retain(items: &mut [Item], keep: impl Fn(usize) -> bool) -> &mut [Item] {
    let mut kept = 0;
    for at in 0..items.len() {
        let position = items[at].value;
        items[kept].value = position;
        kept += usize::from(keep(position as usize));
    }
    &mut items[..kept]
}
