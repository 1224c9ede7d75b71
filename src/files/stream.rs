//! Streams of bytes with lookahead. A file, a decompressor and a text decoder are each the source of one.

use super::fault::{Fault, Reading};
use super::warnings::Doubt;
use crate::base::memory;
use crate::error::Result;

/// Large enough to make system calls rare, and small enough to stay in the cache.
pub(super) const CAPACITY: usize = 1 << 16;
/// How far [`Stream::later_fault`] reads on. A block of bzip2 is checked within this many bytes of text.
const MOST_READ_ON: usize = 1 << 24;

/// Takes the warnings of a source.
pub(super) type Warn<'a> = &'a mut dyn FnMut(Doubt<'static>) -> Result<()>;

pub(super) trait Source: Send + Sync {
    /// Writes some bytes, and returns their number, which is 0 only at the end. It returns all the bytes before a
    /// fault first. `out` has at least half of [`CAPACITY`].
    fn read(&mut self, out: &mut [u8]) -> Reading<usize>;

    /// How much of the file at the bottom has been read, from 0 to 1. It is 0 if the file's size is unknown.
    fn fraction_read(&self) -> f64;

    /// Tells what was odd about the bytes so far.
    fn tell_doubts(&self, _warn: Warn<'_>) -> Result<()> {
        Ok(())
    }
}

/// An array is the only value that can be boxed without the risk of an abort.
impl<S: Source> Source for [S; 1] {
    fn read(&mut self, out: &mut [u8]) -> Reading<usize> {
        self[0].read(out)
    }

    fn fraction_read(&self) -> f64 {
        self[0].fraction_read()
    }

    fn tell_doubts(&self, warn: Warn<'_>) -> Result<()> {
        self[0].tell_doubts(warn)
    }
}

/// The default stream is empty.
#[derive(Default)]
pub(super) struct Stream {
    source: Option<Box<dyn Source>>,
    /// The bytes at hand are `buffer[start..end]`.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// How the source ended, once it has.
    ending: Option<Reading<()>>,
}

impl Stream {
    /// The most that `peek` can be asked for.
    pub const MOST_LOOKAHEAD: usize = CAPACITY / 2;

    pub fn new(source: impl Source + 'static) -> Result<Self> {
        let source = memory::boxed(source)?;
        Ok(Self { source: Some(source), buffer: memory::zeroed(CAPACITY)?, ..Self::default() })
    }

    /// Replaces the stream by that of a source which reads from it.
    pub fn wrap<S: Source + 'static>(&mut self, source: impl FnOnce(Self) -> S) -> Result<()> {
        *self = Self::new(source(std::mem::take(self)))?;
        Ok(())
    }

    /// All the bytes at hand: at least `count`, unless the source ends or fails first. A fault is returned only once
    /// the bytes before it are used up.
    #[inline(always)]
    pub fn peek(&mut self, count: usize) -> Reading<&[u8]> {
        if self.end - self.start < count {
            self.refill(count)?;
        }
        Ok(&self.buffer[self.start..self.end])
    }

    /// The next `count` bytes, or all that are left.
    pub fn peek_exactly(&mut self, count: usize) -> Reading<&[u8]> {
        let bytes = self.peek(count)?;
        Ok(&bytes[..count.min(bytes.len())])
    }

    pub fn starts_with(&mut self, bytes: &[u8]) -> Reading<bool> {
        Ok(self.peek(bytes.len())?.starts_with(bytes))
    }

    /// Drops bytes that `peek` has returned.
    #[inline(always)]
    pub fn skip(&mut self, count: usize) {
        debug_assert!(count <= self.end - self.start);
        self.start += count;
    }

    /// Drops a run of bytes, and returns its length. `run` says how many of the bytes at hand belong to it.
    #[inline(always)]
    pub fn skip_run(&mut self, mut run: impl FnMut(&[u8]) -> Reading<usize>) -> Reading<usize> {
        let mut total = 0;
        loop {
            let bytes = self.peek(1)?;
            let count = run(bytes)?;
            let has_ended = count < bytes.len() || bytes.is_empty();
            self.skip(count);
            total += count;
            if has_ended {
                return Ok(total);
            }
        }
    }

    #[cold]
    fn refill(&mut self, count: usize) -> Reading<()> {
        debug_assert!(count <= Self::MOST_LOOKAHEAD);
        self.buffer.copy_within(self.start..self.end, 0);
        self.end -= self.start;
        self.start = 0;
        while self.end < count && self.ending.is_none() {
            match self.source.as_mut().map_or(Ok(0), |source| source.read(&mut self.buffer[self.end..])) {
                Ok(0) => self.ending = Some(Ok(())),
                Ok(added) => self.end += added,
                Err(fault) => self.ending = Some(Err(fault)),
            }
        }
        match self.ending {
            Some(Err(fault)) if self.end == 0 => Err(fault),
            _ => Ok(()),
        }
    }

    /// Damage to compressed data often shows as strange text long before a checksum fails. So this drops the next
    /// megabytes, and returns the source's own fault if it has one there.
    pub fn later_fault(&mut self) -> Option<Fault> {
        let mut left = MOST_READ_ON;
        let skipped = self.skip_run(|bytes| {
            let count = bytes.len().min(left);
            left -= count;
            Ok(count)
        });
        skipped.err()
    }

    pub fn fraction_read(&self) -> f64 {
        self.source.as_ref().map_or(0.0, |source| source.fraction_read())
    }

    pub fn tell_doubts(&self, warn: Warn<'_>) -> Result<()> {
        self.source.as_ref().map_or(Ok(()), |source| source.tell_doubts(warn))
    }
}
