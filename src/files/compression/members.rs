//! The content of a series of members. Their formats can differ, and zeros can lie between them.

use super::codec::Codec;
use super::format::{Format, HEADER_BYTES, is_bgzip};
use super::tail;
use crate::error::Result;
use crate::files::fault::{Fault, Reading};
use crate::files::stream::{Source, Stream, Warn};
use crate::files::warnings::Doubt;

/// The bytes of an empty block of bgzip. No block has fewer.
const SMALLEST_BGZIP_BLOCK: usize = 28;

/// What the latest member is to bgzip, whose files end with an empty block.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Bgzip {
    No,
    EmptyBlock,
    BlockWithContent,
}

/// The source of a compressed stream's content. Joined files give their joined contents.
pub(in crate::files) struct Decompressor {
    input: Stream,
    /// The format of the latest member.
    format: Format,
    bgzip: Bgzip,
    /// `None` between members.
    codec: Option<Codec>,
    /// Returned once the bytes before it have been.
    fault: Option<Fault>,
    has_zeros_in_bgzip: bool,
    doubt_of_end: Option<Doubt<'static>>,
}

impl Decompressor {
    /// `input` starts with a member in `format`.
    pub fn new(input: Stream, format: Format) -> Self {
        let bgzip = Bgzip::No;
        Self { input, format, bgzip, codec: None, fault: None, has_zeros_in_bgzip: false, doubt_of_end: None }
    }

    /// Starts the next member, unless there is none.
    fn start_member(&mut self) -> Reading<()> {
        // Tapes and some archivers pad a file with zeros, but bgzip has none before its end.
        let zeros = self.input.skip_run(|bytes| Ok(bytes.iter().take_while(|&&byte| byte == 0).count()))?;
        let may_be_block = zeros >= SMALLEST_BGZIP_BLOCK && self.bgzip != Bgzip::No;
        if may_be_block && self.bgzip == Bgzip::BlockWithContent {
            return Err(Fault::CorruptData { format: "bgzip", reason: "zeros in place of a block" });
        }
        let Some(format) = Format::of(&mut self.input)? else { return self.check_end() };
        self.format = format;
        self.bgzip = if is_bgzip(&mut self.input)? { Bgzip::EmptyBlock } else { Bgzip::No };
        self.has_zeros_in_bgzip |= may_be_block && self.bgzip != Bgzip::No;
        self.codec = Some(Codec::new(format, self.input.peek_exactly(HEADER_BYTES)?)?);
        Ok(())
    }

    fn check_end(&mut self) -> Reading<()> {
        if !self.input.peek(1)?.is_empty() {
            tail::check(&mut self.input, self.format)?;
            self.doubt_of_end = Some(Doubt::StrayBytes(self.format.name()));
        } else if self.bgzip == Bgzip::BlockWithContent {
            self.doubt_of_end = Some(Doubt::NoBgzipEnd);
        }
        Ok(())
    }
}

impl Source for Decompressor {
    fn read(&mut self, out: &mut [u8]) -> Reading<usize> {
        while self.fault.is_none() {
            if self.codec.is_none() {
                self.start_member()?;
            }
            let Some(codec) = &mut self.codec else { return Ok(0) };
            let step = codec.decode(self.input.peek(1)?, out);
            self.input.skip(step.consumed);
            match step.outcome {
                Ok(true) => self.codec = None,
                Ok(false) if step.consumed + step.produced > 0 => {}
                Ok(false) => self.fault = Some(Fault::TruncatedData(self.format.name())),
                Err(fault) => self.fault = Some(fault),
            }
            if step.produced > 0 {
                if self.bgzip == Bgzip::EmptyBlock {
                    self.bgzip = Bgzip::BlockWithContent;
                }
                return Ok(step.produced);
            }
        }
        self.fault.map_or(Ok(0), Err)
    }

    fn fraction_read(&self) -> f64 {
        self.input.fraction_read()
    }

    fn tell_doubts(&self, warn: Warn<'_>) -> Result<()> {
        self.input.tell_doubts(warn)?;
        let zeros = self.has_zeros_in_bgzip.then_some(Doubt::ZerosInBgzip);
        zeros.into_iter().chain(self.doubt_of_end).try_for_each(warn)
    }
}
