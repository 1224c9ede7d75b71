//! What the aligners' files of the transform have in common.

use std::ops::ControlFlow;

use sparsix::{BwtRows, Options, Stage, Text};

use super::files::Writer;
use crate::console;
use crate::failure::Result;

/// Writes one aligner's files from the rows of the transform.
pub trait Format {
    /// It keeps the suffix of every row at a multiple of this, which is a power of two.
    fn step(&self) -> usize;

    /// Takes the next rows. `primary` and `symbols` are as in [`BwtRows`].
    fn add(&mut self, primary: Option<usize>, symbols: &[u8]);

    /// Takes the suffix of the next sampled row.
    fn add_samples(&mut self, samples: &mut dyn Iterator<Item = usize>);

    fn has_failed(&self) -> bool;

    fn finish(self: Box<Self>, primary: usize) -> Result<()>;
}

/// Writes all `formats` from one sort of the text.
pub fn write(
    text: &Text,
    mut formats: Vec<Box<dyn Format + '_>>,
    budget: usize,
    threads: usize,
) -> Result<()> {
    let Some(step) = formats.iter().map(|format| format.step()).min() else { return Ok(()) };
    let options = Options::new().threads(threads).progress(&show_progress);
    let mut primary_row = 0;
    let mut sampled = 0_usize;
    text.bwt_stream(step, budget, &options, |BwtRows { primary, symbols, samples, .. }| {
        primary_row = primary.unwrap_or(primary_row);
        for format in &mut formats {
            let spacing = format.step() / step;
            format.add(primary, symbols);
            format.add_samples(
                &mut samples.iter().copied().skip(sampled.wrapping_neg() % spacing).step_by(spacing),
            );
        }
        sampled += samples.len();
        if formats.iter().any(|format| format.has_failed()) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    })?;
    // One that has failed comes first, since the others are then incomplete.
    formats.sort_by_key(|format| !format.has_failed());
    formats.into_iter().try_for_each(|format| format.finish(primary_row))
}

fn show_progress(stage: Stage, fraction: f64) -> ControlFlow<()> {
    console::set_activity(format_args!("indexing the genome: {stage}, {}%", (100.0 * fraction) as usize));
    ControlFlow::Continue(())
}

/// Cuts a stream of symbols into blocks of `N`.
pub struct Blocks<const N: usize> {
    /// The start of the next block.
    pub rest: Vec<u8>,
}

impl<const N: usize> Blocks<N> {
    pub fn new() -> Self {
        Self { rest: Vec::with_capacity(N) }
    }

    /// Gives `visit` each block that `symbols` complete.
    pub fn add(&mut self, symbols: &[u8], mut visit: impl FnMut(&[u8; N])) {
        let (head, symbols) = symbols.split_at(symbols.len().min(N - self.rest.len()));
        self.rest.extend_from_slice(head);
        if let Some(first) = self.rest.first_chunk() {
            let (blocks, rest) = symbols.as_chunks();
            std::iter::once(first).chain(blocks).for_each(&mut visit);
            rest.clone_into(&mut self.rest);
        }
    }

    /// The rest, filled up to a block with `padding`.
    pub fn padded_rest(&self, padding: u8) -> [u8; N] {
        std::array::from_fn(|at| self.rest.get(at).copied().unwrap_or(padding))
    }
}

/// The symbols in a block of bwa and of minibwa.
pub const BLOCK: usize = 128;

/// Writes a transform in blocks that start with the counts of the bases before them, and ends it with those of all.
pub struct CountedBlocks<'f> {
    pub out: Writer<'f>,
    blocks: Blocks<BLOCK>,
    counts: Counts,
}

impl<'f> CountedBlocks<'f> {
    pub fn new(out: Writer<'f>) -> Self {
        Self { out, blocks: Blocks::new(), counts: Counts::default() }
    }

    /// `put_block` writes a block that holds so many symbols, and counts them.
    pub fn add(&mut self, symbols: &[u8], put_block: impl Fn(&mut Writer, &mut Counts, &[u8; BLOCK], usize)) {
        self.blocks.add(symbols, |block| put_block(&mut self.out, &mut self.counts, block, BLOCK));
    }

    /// Writes the last block and the counts of all bases, and returns those.
    pub fn end(&mut self, put_block: impl Fn(&mut Writer, &mut Counts, &[u8; BLOCK], usize)) -> Counts {
        if !self.blocks.rest.is_empty() {
            put_block(&mut self.out, &mut self.counts, &self.blocks.padded_rest(0), self.blocks.rest.len());
        }
        self.out.put_words(self.counts.0);
        self.counts
    }
}

/// How often each base has occurred.
#[derive(Clone, Copy, Default)]
pub struct Counts(pub [usize; 4]);

impl Counts {
    /// Adds fewer than 256 bases. This becomes vector code.
    #[inline]
    pub fn add(&mut self, bases: &[u8]) {
        for (base, count) in (0..).zip(&mut self.0) {
            *count +=
                usize::from(bases.iter().fold(0_u8, |sum, &other| sum.wrapping_add(u8::from(other == base))));
        }
    }

    /// For each base, the count of it and all lesser ones.
    pub fn running_totals(self) -> [usize; 4] {
        std::array::from_fn(|base| self.0[..=base].iter().sum())
    }
}
