//! Every occurrence of a pattern: each has exactly one indexed position among its first k symbols.

use std::ops::ControlFlow;

use crate::base::{Word, each_width};
use crate::error::Result;
use crate::simd::{Kernels, dispatch};
use crate::sst::{Sst, Tree};
use crate::text::{AsText, Symbols};

impl Sst<'_> {
    /// Calls `report` with each position at which `pattern` occurs, indexed or not: once each, in no
    /// particular order, until it returns `Break`. The tree must be strided, with a step of at most the
    /// pattern's length.
    ///
    /// For a step `k`, this takes `k` searches, and O(k) time for each indexed position at which the
    /// pattern occurs without its first few symbols (fewer than `k`). So keep `k` well below the length.
    pub fn occurrences(
        &self,
        pattern: impl AsText,
        mut report: impl FnMut(usize) -> ControlFlow<()>,
    ) -> Result<()> {
        let pattern = pattern.as_text();
        self.report_occurrences(self.text.comparable(&pattern)?, &mut report)
    }

    fn report_occurrences(
        &self,
        pattern: Symbols,
        report: &mut dyn FnMut(usize) -> ControlFlow<()>,
    ) -> Result<()> {
        let (text, step) = (self.text.symbols(), self.step_within(pattern.len())?);
        each_width!(&self.tree, tree => dispatch!(self.isa, k => search(k, tree, text, step, pattern, report)));
        Ok(())
    }
}

#[inline(always)]
fn search<P: Word>(
    k: impl Kernels,
    tree: &Tree<P>,
    text: Symbols,
    step: usize,
    pattern: Symbols,
    report: &mut dyn FnMut(usize) -> ControlFlow<()>,
) {
    for offset in 0..step {
        let (head, tail) = (pattern.until(offset), pattern.from(offset));
        for rank in tree.matching(tree.locate(k, text, tail, 0..tree.len(), 0), tail.len()) {
            let before = text.until(tree.suffix(rank));
            if before.common_suffix(k, head) == offset && report(before.len() - offset).is_break() {
                return;
            }
        }
    }
}
