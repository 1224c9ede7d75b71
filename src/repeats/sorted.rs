//! The search by sorting all suffixes, in which equal windows are neighbours. It uses no hash.
//!
//! The sorter takes one text, and has a least budget of its own. For two texts, or under a smaller budget, the corpus
//! is cut into a bounded number of pieces, and every two that can hold a window and its copy are sorted together.

use std::ops::ControlFlow::Continue;
use std::ops::Range;

use super::corpus::{Copies, Corpus};
use super::marks::{Marks, WORD_BITS};
use super::pieces::{self, Joined};
use crate::base::{Options, memory};
use crate::error::Result;
use crate::suffixes::Selection;
use crate::sys::Scatter;
use crate::text::{End, Text};

/// The share of the free bytes that a piece takes. Of the remaining half, the sorter gets three quarters. That passes
/// its own least budget, which is about 3 MB and 0.3 bytes a symbol.
const PIECE_SHARE: usize = 4;

pub(super) struct Sorted<'a> {
    pub corpus: &'a Corpus<'a>,
    pub marks: Marks<'a>,
    pub options: &'a Options<'a>,
}

/// A text to sort, the way from its positions to those of the corpus, and the sorter's budget.
struct Part<'a> {
    text: &'a Text<'a>,
    origin: &'a dyn Fn(usize) -> usize,
    budget: usize,
}

impl Sorted<'_> {
    /// Marks all repeated windows, in `free` bytes.
    pub fn run(&self, free: usize) -> Result<()> {
        let (corpus, is_forced) = (self.corpus, self.options.forced.small_buffers);
        let least = Selection::strided(corpus.text(), 0, 1)?.least_budget(true, self.options)?;
        if !corpus.has_other() && least <= free && !is_forced {
            return self.mark_within(&Part {
                text: corpus.text(),
                origin: &|position| position,
                budget: free,
            });
        }
        let forced_bytes = pieces::least_bytes(corpus) + 8 * corpus.len;
        let bytes = if is_forced { forced_bytes / PIECE_SHARE } else { free / PIECE_SHARE };
        let bytes = bytes.max(pieces::least_bytes(corpus));
        let targets = pieces::cut(corpus, 0..corpus.targets, bytes)?;
        let sources = pieces::cut(corpus, corpus.targets..corpus.len, bytes)?;
        let budget = free / 8 * 3;
        for (at, piece) in targets.iter().enumerate() {
            let later = if corpus.has_other() { &[] } else { &targets[at + 1..] };
            later
                .iter()
                .chain(&sources)
                .try_for_each(|other| self.mark_pieces(&[piece.clone(), other.clone()], budget))?;
        }
        if targets.len() == 1 && sources.is_empty() && !corpus.has_other() {
            self.mark_pieces(&targets, budget)?;
        }
        Ok(())
    }

    fn mark_pieces(&self, pieces: &[Range<usize>], budget: usize) -> Result<()> {
        let joined = Joined::new(self.options.isa(), self.corpus, pieces)?;
        let text = &joined.text()?;
        let part = Part { text, origin: &|position| joined.origin(text, position), budget };
        if self.corpus.has_other() { self.mark_against(&part) } else { self.mark_within(&part) }
    }

    /// Gives `visit` the start of each window that equals another of the part, and the number of its class. The windows
    /// of a class come together, and the numbers stay below half the part's length.
    fn for_classes(&self, part: &Part, mut visit: impl FnMut(usize, usize)) -> Result<()> {
        let (mut classes, mut unvisited) = (0, None);
        let selection = Selection::strided(part.text, 0, 1)?;
        selection.sort_stream(End::First, true, part.budget, self.options, |suffixes, lcps| {
            for (&suffix, &lcp) in suffixes.iter().zip(lcps) {
                if lcp < self.corpus.window {
                    unvisited = Some(suffix);
                    continue;
                }
                if let Some(first) = unvisited.take() {
                    classes += 1;
                    visit((part.origin)(first), classes - 1);
                }
                visit((part.origin)(suffix), classes - 1);
            }
            Continue(())
        })
    }

    /// Of the targets in a class, each but the least has an earlier copy. So only the least waits for the others.
    fn mark_within(&self, part: &Part) -> Result<()> {
        let (mut current, mut copies, mut least) = (0, Copies::NONE, usize::MAX);
        self.for_classes(part, |start, class| {
            if class != current {
                (current, copies, least) = (class, Copies::NONE, usize::MAX);
            }
            copies = copies.and(self.corpus.copy_at(start));
            for start in [start, least].into_iter().filter(|&start| self.corpus.is_repeat(start, copies)) {
                self.marks.set(start..start + 1);
            }
            least = least.min(start);
        })
    }

    /// Any number of targets can come before the first source of their class. So one sort finds the classes that have a
    /// source, and a second marks their targets.
    fn mark_against(&self, part: &Part) -> Result<()> {
        let mut words = memory::zeroed(part.text.len() / 2 / WORD_BITS + 1)?;
        let has_source = Marks(Scatter::new(&mut words));
        self.for_classes(part, |start, class| {
            if !self.corpus.is_target(start) {
                has_source.set(class..class + 1);
            }
        })?;
        self.for_classes(part, |start, class| {
            if self.corpus.is_target(start) && has_source.has(class) {
                self.marks.set(start..start + 1);
            }
        })
    }
}
