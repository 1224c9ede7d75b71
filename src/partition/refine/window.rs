//! Answers the comparisons of one level on one stretch, in time linear in the stretch: Section 4.
//!
//! They start as direct vector comparisons. Once those have read [`ALLOWANCE`] times the stretch, the
//! suffixes at the level's input positions are ranked, and each further comparison takes O(1).

use crate::base::{Job, Meter, Uint};
use crate::error::Result;
use crate::simd::Kernels;
use crate::sort::Ranked;
use crate::text::Symbols;

/// Symbols compared for each symbol of the stretch before a window is built: about what building costs.
const ALLOWANCE: usize = 8;

pub(super) struct Window<'a> {
    meter: Meter<'a>,
    text: Symbols<'a>,
    positions: &'a [u64],
    allowance: usize,
    ranked: Option<Ranked<'static, u64>>,
}

impl<'a> Window<'a> {
    pub fn new(job: Job<'a>, text: Symbols<'a>, positions: &'a [u64]) -> Self {
        let allowance = if job.forced.windows { 0 } else { ALLOWANCE * text.len() };
        Self { meter: Meter::new(job.nested()), text, positions, allowance, ranked: None }
    }

    /// [`Symbols::vbit`] for the positions with the indices `a < b`.
    #[inline(always)]
    pub fn vbit(&mut self, cpu: impl Kernels, a: usize, b: usize, length: usize) -> Result<Option<usize>> {
        let text = self.text;
        let x = self.positions[a].get();
        let y = self.positions[b].get();
        if self.allowance == 0 && self.ranked.is_none() {
            self.ranked = Some(Ranked::build(self.meter.job, text, self.positions)?);
        }
        let known = match &self.ranked {
            Some(ranked) => ranked.lce(a, b),
            None => self.meter.extend(
                0,
                length,
                #[inline(always)]
                |known, limit| text.lce(cpu, x, y, known, limit),
            )?,
        };
        self.allowance = self.allowance.saturating_sub(known);
        Ok(text.vbit(cpu, x, y, known, length))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::work::measure;
    use crate::simd::Portable;
    use crate::{Options, Text};

    #[test]
    fn takes_over_once_the_allowance_is_spent() {
        let symbols: Vec<u8> =
            (0..100_000).map(|at| u8::from(at % 100 == 0) + u8::from(at == 99_000)).collect();
        let text = Text::new(&symbols);
        let positions = (0..100_000).step_by(100).collect::<Vec<u64>>();
        Job::run(&Options::new(), |job| {
            let mut window = Window::new(job, text.symbols(), &positions);
            // Each comparison runs into the one 2, about 90,000 symbols on.
            let work = measure(|| {
                for a in 0..200 {
                    assert_eq!(
                        window.vbit(Portable, a, a + 1, 99_999),
                        Ok(Some(16 * (98_900 - 100 * a) + 1))
                    );
                    assert!(a > 0 || window.ranked.is_none());
                }
            });
            assert!(window.ranked.is_some() && work < 2 * ALLOWANCE * symbols.len(), "{work}");
            Ok(())
        })
        .unwrap();
    }
}
