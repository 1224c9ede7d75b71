//! The texts of a search as one sequence of positions, and the rule that says which equal windows are copies.
//!
//! The *targets* come first: the positions whose windows can be marked. The others are *sources*, which lie in the
//! other text, or on the reverse strand.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use crate::error::Result;
use crate::text::{Symbols, Text};

/// What makes a window part of the result. A *window* is `min_length` symbols in one record.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum RepeatMode<'a> {
    /// An equal window lies anywhere else in the text.
    AllCopies,
    /// An equal window starts earlier in the text. So cutting the result out keeps the first copy.
    KeepFirst,
    /// An equal window lies in this other text, which has the same symbol size and any storage.
    Against(&'a Text<'a>),
}

pub(super) struct Corpus<'a> {
    text: &'a Text<'a>,
    mode: RepeatMode<'a>,
    /// The symbols of the text and of the other one, and the position at which the second start.
    views: [Symbols<'a>; 2],
    second_view: usize,
    pub window: usize,
    /// The positions below this are targets.
    pub targets: usize,
    pub len: usize,
}

/// The least and the greatest [locus](Corpus::copy_at) of some equal windows.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Copies {
    least: usize,
    greatest: usize,
}

impl Copies {
    pub const NONE: Self = Self { least: usize::MAX, greatest: 0 };

    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), greatest: self.greatest.max(other.greatest) }
    }
}

impl<'a> Corpus<'a> {
    /// The symbols of `text` after the first `targets` are the reverse complement of those.
    pub fn new(text: &'a Text<'a>, targets: usize, window: usize, mode: RepeatMode<'a>) -> Result<Self> {
        let (other, second_view) = match mode {
            RepeatMode::Against(other) => (text.comparable(other)?, targets),
            _ => (text.symbols().until(0), text.len()),
        };
        let (views, len) = ([text.symbols(), other], second_view + other.len());
        Ok(Self { text, mode, views, second_view, window, targets, len })
    }

    /// The text that holds the targets.
    pub fn text(&self) -> &'a Text<'a> {
        self.text
    }

    /// Whether the sources lie in another text. Then targets are no copies of each other.
    #[inline(always)]
    pub fn has_other(&self) -> bool {
        matches!(self.mode, RepeatMode::Against(_))
    }

    #[inline(always)]
    pub fn is_target(&self, position: usize) -> bool {
        position < self.targets
    }

    /// The text that holds `position`, and the position in it.
    #[inline(always)]
    pub fn locate(&self, position: usize) -> (&'a Text<'a>, usize) {
        match self.mode {
            RepeatMode::Against(other) if position >= self.targets => (other, position - self.targets),
            _ => (self.text, position),
        }
    }

    /// All symbols of the text that holds `position`, and the position among them.
    #[inline(always)]
    pub fn view(&self, position: usize) -> (Symbols<'a>, usize) {
        match position.checked_sub(self.second_view) {
            None => (self.views[0], position),
            Some(offset) => (self.views[1], offset),
        }
    }

    /// The symbols at `positions`, which lie in one record.
    #[inline(always)]
    pub fn symbols(&self, positions: Range<usize>) -> Symbols<'a> {
        let (symbols, start) = self.view(positions.start);
        symbols.from(start).until(positions.len())
    }

    /// The window at `start` as a copy. Its *locus* is where it starts on the forward strand, so a window and its own
    /// reverse complement have the same one.
    #[inline(always)]
    pub fn copy_at(&self, start: usize) -> Copies {
        let locus = match (self.has_other(), self.is_target(start)) {
            (true, true) => return Copies::NONE,
            (false, false) => self.len.saturating_sub(start + self.window),
            _ => start,
        };
        Copies { least: locus, greatest: locus }
    }

    /// Whether the window at `start` is to be marked, if `copies` are equal to it. They may include itself.
    #[inline(always)]
    pub fn is_repeat(&self, start: usize, copies: Copies) -> bool {
        self.is_target(start)
            && match self.mode {
                RepeatMode::AllCopies => copies.least < start || copies.greatest > start,
                RepeatMode::KeepFirst => copies.least < start,
                RepeatMode::Against(_) => copies.least <= copies.greatest,
            }
    }

    /// Whether a target and a source lie on opposite strands, and so close that their windows' loci can change order.
    #[inline(always)]
    pub fn face_each_other(&self, a: usize, b: usize) -> bool {
        !self.has_other()
            && self.is_target(a) != self.is_target(b)
            && (a + b).abs_diff(self.len) <= self.window
    }

    /// The longest stretches of positions whose windows all start in `starts`. Each has at least one window.
    pub fn stretches(&self, starts: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let sides = [0..self.targets, self.targets..self.len];
        let window = self.window;
        sides.into_iter().flat_map(move |side| {
            let (text, first) = self.locate(side.start);
            let offset = side.start - first;
            let (start, end) = (starts.start.max(side.start), (starts.end + window - 1).min(side.end));
            records_from(text, start - offset)
                .map(move |[from, to]| (from + offset).max(start)..(to + offset).min(end))
                .take_while(move |stretch| stretch.start < end)
                .filter(move |stretch| stretch.len() >= window)
        })
    }
}

/// The bounds of the records that end after `position`.
fn records_from<'t>(text: &'t Text, position: usize) -> impl Iterator<Item = [usize; 2]> + 't {
    let bounds = text.record_bounds().unwrap_or_default();
    let whole = (!text.has_records()).then_some([0, text.len()]);
    bounds[bounds.partition_point(|&[_, end]| end <= position)..].iter().copied().chain(whole)
}
