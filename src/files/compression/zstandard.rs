//! The decoder of one frame of Zstandard (RFC 8878).
//!
//! The crate takes a header or a block only whole, so each is gathered first. It cannot report a failed allocation.
//! So before each call, as much memory as the call can ask for is allocated and freed, and that can fail.

use std::hint::black_box;
use std::io::Read;

use ruzstd::decoding::errors::FrameDecoderError;
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::format::Format;
use super::step::{Step, corrupt};
use crate::base::memory;
use crate::files::fault::{Fault, Reading};

/// That of `zstd --long=31`, with which collections of genomes are often packed. `zstd` writes no larger one.
const LARGEST_WINDOW: u64 = 1 << 31;
const LARGEST_BLOCK: usize = 1 << 17;
/// More than the crate holds beside its window: a block, its literals, its sequences and their tables.
const SCRATCH_BYTES: usize = 1 << 22;

const MAGIC_BYTES: usize = 4;
const BLOCK_HEADER_BYTES: usize = 3;
const CHECKSUM_BYTES: usize = 4;
/// The magic number and the size.
const SKIPPABLE_HEADER_BYTES: usize = 8;

/// The byte after the magic number, which says what else the frame has.
#[derive(Clone, Copy, Default)]
struct Descriptor(u8);

impl Descriptor {
    fn is_single_segment(self) -> bool {
        self.0 & 0x20 != 0
    }

    fn has_checksum(self) -> bool {
        self.0 & 0x04 != 0
    }

    fn content_size_bytes(self) -> usize {
        match self.0 >> 6 {
            0 if self.is_single_segment() => 1,
            0 => 0,
            flag => 1 << flag,
        }
    }

    fn header_bytes(self) -> usize {
        let window_bytes = if self.is_single_segment() { 0 } else { 1 };
        let dictionary_bytes = [0, 1, 2, 4][usize::from(self.0 & 3)];
        MAGIC_BYTES + size_of::<Self>() + window_bytes + dictionary_bytes + self.content_size_bytes()
    }
}

/// What comes next in the frame.
#[derive(Clone, Copy)]
enum Part {
    Header,
    Block,
    /// So many bytes of a skippable frame.
    Skipped(usize),
}

pub(super) struct Zstandard {
    decoder: FrameDecoder,
    descriptor: Descriptor,
    next: Part,
    /// The bytes of the next part so far.
    gathered: Vec<u8>,
    content_bytes: u64,
}

fn damage(reason: &'static str) -> Fault {
    corrupt(Format::Zstandard, reason)
}

fn little_endian(bytes: &[u8]) -> usize {
    bytes.iter().rfold(0, |value, &byte| value << 8 | usize::from(byte))
}

/// Fails unless so many bytes can be allocated now.
fn ensure_room(bytes: usize) -> Reading<()> {
    black_box(memory::with_capacity::<u8>(bytes)?);
    Ok(())
}

impl Zstandard {
    pub fn new() -> Self {
        let (decoder, descriptor) = (FrameDecoder::new(), Descriptor::default());
        Self { decoder, descriptor, next: Part::Header, gathered: Vec::new(), content_bytes: 0 }
    }

    pub fn decode(&mut self, input: &[u8], out: &mut [u8]) -> Reading<Step> {
        match self.next {
            Part::Skipped(left) => {
                let consumed = left.min(input.len());
                self.next = Part::Skipped(left - consumed);
                return Ok(Step { consumed, produced: 0, outcome: Ok(consumed == left) });
            }
            Part::Block if self.decoder.can_collect() > 0 || self.decoder.is_finished() => {
                return self.drain(out);
            }
            Part::Header | Part::Block => {}
        }
        let consumed = input.len().min(self.part_bytes()? - self.gathered.len());
        memory::extend(&mut self.gathered, input[..consumed].iter().copied())?;
        if self.gathered.len() == self.part_bytes()? {
            match self.next {
                Part::Header => self.take_header()?,
                _ => self.take_block()?,
            }
            self.gathered.clear();
        }
        Ok(Step { consumed, produced: 0, outcome: Ok(false) })
    }

    fn is_skippable(&self) -> bool {
        !self.gathered.starts_with(Format::Zstandard.magic())
    }

    /// The size of the next part, or of as much of it as tells that.
    fn part_bytes(&self) -> Reading<usize> {
        if let Part::Header = self.next {
            return Ok(match self.gathered.get(MAGIC_BYTES) {
                None => MAGIC_BYTES + size_of::<Descriptor>(),
                Some(_) if self.is_skippable() => SKIPPABLE_HEADER_BYTES,
                Some(&byte) => Descriptor(byte).header_bytes(),
            });
        }
        let Some(header) = self.gathered.get(..BLOCK_HEADER_BYTES) else { return Ok(BLOCK_HEADER_BYTES) };
        const ONE_REPEATED_BYTE: usize = 1;
        let header = little_endian(header);
        let (is_last, kind, size) = (header & 1 == 1, header >> 1 & 3, header >> 3);
        if size > LARGEST_BLOCK {
            return Err(damage("a block is too large"));
        }
        let content = if kind == ONE_REPEATED_BYTE { 1 } else { size };
        let checksum = if is_last && self.descriptor.has_checksum() { CHECKSUM_BYTES } else { 0 };
        Ok(BLOCK_HEADER_BYTES + content + checksum)
    }

    fn take_header(&mut self) -> Reading<()> {
        if self.is_skippable() {
            self.next = Part::Skipped(little_endian(&self.gathered[MAGIC_BYTES..]));
            return Ok(());
        }
        // A decoder that may have no window tells the size that it lacks.
        self.decoder.set_max_window_size(0);
        ensure_room(SCRATCH_BYTES)?;
        let window = match self.decoder.reset(self.gathered.as_slice()) {
            Err(FrameDecoderError::WindowSizeTooBig { requested, .. }) => requested,
            _ => 0,
        };
        if window > LARGEST_WINDOW {
            return Err(damage("a window of over 2 GiB"));
        }
        // The crate rounds the window up. It allocates it when it is reset a second time, and else bit by bit.
        ensure_room((window as usize).next_power_of_two() + SCRATCH_BYTES)?;
        self.decoder.set_max_window_size(LARGEST_WINDOW);
        for _ in 0..2 {
            self.decoder.reset(self.gathered.as_slice()).map_err(|error| match error {
                FrameDecoderError::DictNotProvided { .. } => damage("it needs a dictionary"),
                _ => damage("bad header"),
            })?;
        }
        self.descriptor = Descriptor(self.gathered[MAGIC_BYTES]);
        self.next = Part::Block;
        Ok(())
    }

    fn take_block(&mut self) -> Reading<()> {
        ensure_room(SCRATCH_BYTES)?;
        let outcome =
            self.decoder.decode_blocks(self.gathered.as_slice(), BlockDecodingStrategy::UptoBlocks(1));
        outcome.map(drop).map_err(|_| damage("failed integrity check"))
    }

    /// Hands out the content that has left the window, or all of it once the last block is decoded.
    fn drain(&mut self, out: &mut [u8]) -> Reading<Step> {
        let produced = self.decoder.read(out).map_err(|_| damage("failed integrity check"))?;
        self.content_bytes += produced as u64;
        let has_ended = self.decoder.is_finished() && self.decoder.can_collect() == 0;
        let outcome = if has_ended { self.check_content().map(|()| true) } else { Ok(false) };
        Ok(Step { consumed: 0, produced, outcome })
    }

    fn check_content(&self) -> Reading<()> {
        let (stated, found) = (self.decoder.get_checksum_from_data(), self.decoder.get_calculated_checksum());
        if stated.is_some() && stated != found {
            return Err(damage("incorrect data check"));
        }
        if self.descriptor.content_size_bytes() > 0 && self.decoder.content_size() != self.content_bytes {
            return Err(damage("incorrect length check"));
        }
        Ok(())
    }
}
