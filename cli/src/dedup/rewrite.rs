//! Writes the line of a document without its repeated ranges, or with a list of them.

use std::io::{self, Write};

use crate::documents::{Cursor, Document};

/// The field that `--annotate` adds.
pub const ANNOTATION: &str = "repeats";

pub struct Rewriter<'a> {
    /// The ranges of the documents that are still to come. Each starts and ends between letters.
    pub ranges: &'a [[usize; 2]],
    pub annotates: bool,
    pub dropped: usize,
}

impl Rewriter<'_> {
    pub fn write(&mut self, document: &Document, line: &[u8], out: &mut dyn Write) -> io::Result<()> {
        let (text, literal) = (&document.text, &document.literal);
        let own;
        (own, self.ranges) =
            self.ranges.split_at(self.ranges.iter().take_while(|[start, _]| *start < text.end).count());
        let offsets = own.iter().map(|range| range.map(|position| position - text.start));
        if self.annotates {
            return annotate(line, offsets, out);
        }
        if own == [[text.start, text.end]] {
            self.dropped += 1;
            return Ok(());
        }
        let (before, mut rest) = line.split_at(literal.start);
        out.write_all(before)?;
        let mut cursor = Cursor::new(&line[literal.clone()]);
        for [start, end] in offsets {
            let kept = cursor.advance_to(start);
            out.write_all(kept)?;
            rest = &rest[kept.len() + cursor.advance_to(end).len()..];
        }
        out.write_all(rest)
    }
}

fn annotate(line: &[u8], ranges: impl Iterator<Item = [usize; 2]>, out: &mut dyn Write) -> io::Result<()> {
    let (object, closing) = line.split_at(line.trim_ascii_end().len() - "}".len());
    out.write_all(object)?;
    write!(out, ",\"{ANNOTATION}\":[")?;
    for (at, [start, end]) in ranges.enumerate() {
        write!(out, "{}[{start},{end}]", if at == 0 { "" } else { "," })?;
    }
    out.write_all(b"]")?;
    out.write_all(closing)
}
