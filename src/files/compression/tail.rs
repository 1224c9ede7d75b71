//! Tells stray bytes after the last member from a member whose start is damaged, which would lose records.

use super::codec::Codec;
use super::format::{ANY, Format, LONGEST_SIGNATURE};
use super::step::corrupt;
use crate::base::memory;
use crate::files::fault::{Fault, Reading};
use crate::files::stream::Stream;

/// A member that is longer than this counts as whole if so many of its bytes decode.
const TRIAL_BYTES: usize = Stream::MOST_LOOKAHEAD;
/// A member also counts as whole once it gives this much content.
const TRIAL_CONTENT: usize = 1 << 20;
/// Random bytes have one signature in 16 MB, so a tail with more than this many is no accident. It bounds the work.
const MOST_FALSE_SIGNATURES: usize = 1000;

fn starts_with(bytes: &[u8], signature: &[u8]) -> bool {
    bytes.len() >= signature.len()
        && signature.iter().zip(bytes).all(|(&own, &byte)| own == byte || own == ANY)
}

/// Whether `bytes` start with `signature`, but for one byte that is changed, lost or added.
fn nearly_starts_with(bytes: &[u8], signature: &[u8]) -> bool {
    let common = (0..signature.len()).take_while(|&last| starts_with(bytes, &signature[..=last])).count();
    let (bytes, signature) = (&bytes[common..], &signature[common..]);
    let Some(signature_rest) = signature.get(1..) else { return true };
    let is_changed_or_added = |rest| starts_with(rest, signature_rest) || starts_with(rest, signature);
    bytes.get(1..).is_some_and(|rest| is_changed_or_added(rest) || starts_with(bytes, signature_rest))
}

fn format_by_signature(bytes: &[u8]) -> Option<Format> {
    Format::ALL.into_iter().find(|format| starts_with(bytes, format.signature()))
}

/// Fails if the bytes that follow a member in `format`, and start no other, are what is left of more members. It
/// reads them to their end.
pub(super) fn check(stream: &mut Stream, format: Format) -> Reading<()> {
    let start = stream.peek_exactly(LONGEST_SIGNATURE + 1)?;
    if format.magic().starts_with(start) {
        return Err(Fault::TruncatedData(format.name()));
    }
    if let Some(near) = Format::ALL.into_iter().find(|other| nearly_starts_with(start, other.signature())) {
        return Err(corrupt(near, "the magic number of a later member is damaged"));
    }
    for _ in 0..MOST_FALSE_SIGNATURES {
        let Some(candidate) = find_signature(stream)? else { return Ok(()) };
        if is_member(stream.peek_exactly(TRIAL_BYTES)?, candidate)? {
            break;
        }
        stream.skip(1);
    }
    Err(corrupt(format, "bytes that are no member lie between two members"))
}

/// Passes the bytes before the next signature, and returns its format. `None` is the end of the stream.
fn find_signature(stream: &mut Stream) -> Reading<Option<Format>> {
    loop {
        let bytes = stream.peek(LONGEST_SIGNATURE)?;
        if bytes.is_empty() {
            return Ok(None);
        }
        // A signature in the last bytes at hand may go on in those to come.
        let starts = bytes.len().saturating_sub(LONGEST_SIGNATURE) + 1;
        let found = (0..starts).find_map(|start| Some((start, format_by_signature(&bytes[start..])?)));
        stream.skip(found.map_or(starts, |(start, _)| start));
        if let Some((_, format)) = found {
            return Ok(Some(format));
        }
    }
}

/// Whether `bytes` start with a whole member, as far as they go.
fn is_member(bytes: &[u8], format: Format) -> Reading<bool> {
    let mut codec = Codec::new(format, bytes)?;
    let mut content = memory::zeroed(TRIAL_BYTES)?;
    let (mut consumed, mut produced) = (0, 0);
    while produced < TRIAL_CONTENT {
        let step = codec.decode(&bytes[consumed..], &mut content);
        match step.outcome {
            Ok(true) => return Ok(true),
            Ok(false) if step.consumed + step.produced > 0 => {}
            Ok(false) => break,
            Err(fault) if fault.is_of_content() => return Ok(false),
            Err(fault) => return Err(fault),
        }
        consumed += step.consumed;
        produced += step.produced;
    }
    // The header of gzip can hold any bytes. The other formats give no content before the end of a large block.
    let has_begun = produced > 0 || format != Format::Gzip;
    Ok(produced >= TRIAL_CONTENT || (consumed == TRIAL_BYTES && has_begun))
}
