//! The lines of a file, byte for byte.

use std::path::Path;

use sparsix::Content;

use crate::failure::{Failure, Result};

/// A file without line ends is thus refused before it fills the memory.
const LONGEST_LINE: usize = 1 << 30;

/// Gives `visit` each line with its end, and its number from 1.
pub fn for_each_line(
    content: &mut Content,
    path: &Path,
    mut visit: impl FnMut(usize, &[u8]) -> Result<()>,
) -> Result<()> {
    // The start of a line that reaches past the bytes at hand.
    let mut line = Vec::new();
    let mut number = 1;
    loop {
        let at_line = |cause: &str| Failure::Run(format!("{}:{number}: {cause}", path.display()));
        let bytes = content.peek().map_err(|error| at_line(error.cause()))?;
        if bytes.is_empty() {
            return if line.is_empty() { Ok(()) } else { visit(number, &line) };
        }
        let end = memchr::memchr(b'\n', bytes);
        let piece = &bytes[..end.map_or(bytes.len(), |end| end + 1)];
        if line.len() + piece.len() > LONGEST_LINE {
            return Err(at_line("the line is longer than 1 GiB"));
        }
        if end.is_some() && line.is_empty() {
            visit(number, piece)?;
        } else {
            line.extend_from_slice(piece);
            if end.is_some() {
                visit(number, &line)?;
                line.clear();
            }
        }
        number += usize::from(end.is_some());
        let count = piece.len();
        content.consume(count);
    }
}
