//! The Burrows-Wheeler transform of a text, as a stream within a budget of bytes.
//!
//! | File | Job |
//! |---|---|
//! | `rows` | the way from sorted suffixes to the caller |
//! | `any_text` | reads the transform off the sorter's stream |
//! | `bases` | the faster passes for a text of 2 bits a symbol; start here |
//! | `plan` | how those spend the budget |
//! | `words` | their scan, which packs a suffix with its first bases and the one before it |
//! | `bucket` | their sort of one bucket, which orders a tie only if the transform depends on it |

mod any_text;
mod bases;
mod bucket;
mod plan;
mod rows;
mod words;

use std::ops::ControlFlow;

pub use rows::BwtRows;
use rows::{Output, Sampling};

use crate::base::Options;
use crate::error::{Error, Result, ensure};
use crate::text::Text;

impl Text<'_> {
    /// Gives `receive` the next rows of the Burrows-Wheeler transform, until there are no more or it returns `Break`.
    ///
    /// A text of `n` symbols has `n + 1` rows: its suffixes in order, of which the empty one is row 0. A row's symbol is
    /// the one before its suffix. The *primary* row, that of the whole text, has none. The rows 0, `step`, `2 * step`
    /// and so on are sampled, or none if `step` is 0.
    ///
    /// The call allocates at most `budget` bytes, on any text, and uses no disk. Half a byte a symbol is a good budget,
    /// and one below [`bwt_least_budget`](Self::bwt_least_budget) gives [`Error::Budget`]. A text with records, or with
    /// symbols of more than a byte, gives [`Error::UnsupportedText`]. One of 2 bits a symbol is the fastest.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use sparsix::{Options, Text};
    ///
    /// let (mut symbols, mut samples, mut primary) = (Vec::new(), Vec::new(), None);
    /// Text::new(b"banana").bwt_stream(2, 10 << 20, &Options::new(), |rows| {
    ///     symbols.extend_from_slice(rows.symbols);
    ///     samples.extend_from_slice(rows.samples);
    ///     primary = primary.or(rows.primary);
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!((&symbols[..], &samples[..], primary), (&b"annbaa"[..], &[6, 3, 0, 2][..], Some(4)));
    /// # Ok::<(), sparsix::Error>(())
    /// ```
    pub fn bwt_stream(
        &self,
        step: usize,
        budget: usize,
        options: &Options,
        mut receive: impl FnMut(BwtRows) -> ControlFlow<()>,
    ) -> Result<()> {
        stream(self, budget, options, Output::new(&mut receive, Sampling { step }))
    }

    /// The least budget of [`bwt_stream`](Self::bwt_stream), for any step and threads. It reads no symbol. Time: O(1).
    pub fn bwt_least_budget(&self, options: &Options) -> Result<usize> {
        ensure(self.symbol_size() == 1 && !self.has_records(), Error::UnsupportedText)?;
        any_text::least_budget(self, options)
    }
}

fn stream(text: &Text, budget: usize, options: &Options, mut out: Output) -> Result<()> {
    ensure(budget >= text.bwt_least_budget(options)?, Error::Budget)?;
    out.hand_over_empty_suffix(text);
    if out.is_stopped || text.is_empty() || bases::try_stream(text, budget, options, &mut out)? {
        return Ok(());
    }
    any_text::stream(text, budget, options, &mut out)
}
