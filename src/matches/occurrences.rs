//! Every occurrence of a pattern: each has exactly one indexed position among its first k symbols.

use std::ops::ControlFlow;

use super::contexts::context;
use crate::base::each_width;
use crate::error::Result;
use crate::simd::dispatch;
use crate::sst::Sst;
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
        for offset in 0..self.step_within(pattern.len())? {
            let head = pattern.until(offset);
            for rank in self.matching(pattern.from(offset)) {
                let position = each_width!(&self.tree, tree => tree.suffix(rank)).min(self.text.len());
                let before = context(&self.text, position, offset);
                let agrees = dispatch!(self.isa, cpu => before.common_suffix(cpu, head)) == offset;
                if agrees && report(position - offset).is_break() {
                    return Ok(());
                }
            }
        }
        Ok(())
    }
}
