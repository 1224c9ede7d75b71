//! The lines above the first header: titles, comments and empty lines.

use super::fault::{Fault, LONGEST_NAME, Reading};
use super::lexer::{Lexer, is_blank, starts_comment, starts_header};
use super::{foreign, runs};

/// What a line above the first header is made of.
#[derive(Default)]
struct Title {
    length: usize,
    bases: usize,
    /// White space and digits, as GenBank has them among the bases.
    layout: usize,
    letters: usize,
    /// Bytes that text does not have.
    controls: usize,
}

impl Title {
    fn add(&mut self, bytes: &[u8]) {
        self.length += bytes.len();
        for &byte in bytes {
            self.bases += usize::from(b"ACGTUN".contains(&byte.to_ascii_uppercase()));
            self.layout += usize::from(is_blank(byte) || byte.is_ascii_digit());
            self.letters += usize::from(byte.is_ascii_alphabetic());
            self.controls += usize::from(byte.is_ascii_control() && !is_blank(byte));
        }
    }

    /// Whether the line is more likely a sequence that lost its header.
    fn looks_like_sequence(&self) -> bool {
        const FEWEST_BASES: usize = 4;
        const LONGEST_WORD: usize = 40;
        (self.bases >= FEWEST_BASES && self.bases + self.layout == self.length)
            || (self.letters > LONGEST_WORD && self.letters == self.length)
    }
}

/// Passes all before the first header, and returns whether there is one.
pub(super) fn skip(lexer: &mut Lexer) -> Reading<bool> {
    let suspect = foreign::suspect(&mut lexer.stream)?;
    match (skip_lines(lexer), suspect) {
        (Ok(false) | Err(Fault::NoHeader | Fault::HeadlessSequence), Some(foreign)) => Err(foreign),
        (outcome, _) => outcome,
    }
}

fn skip_lines(lexer: &mut Lexer) -> Reading<bool> {
    // The limit ends the reading of a large file of another kind. Of a comment, only the line's end counts.
    let mut size = 0;
    let mut is_text = true;
    while size <= LONGEST_NAME {
        lexer.skip_blanks()?;
        let Some(first) = lexer.peek()? else {
            return if is_text {
                Ok(false)
            } else {
                Err(Fault::Foreign("this is not text, nor in a known format"))
            };
        };
        if starts_header(first) {
            return Ok(true);
        }
        let mut title = Title::default();
        let mut has_marker = false;
        lexer.stream.skip_run(|bytes| {
            let most = if starts_comment(first) { usize::MAX } else { LONGEST_NAME + 1 - title.length };
            let line = &bytes[..runs::line(bytes).min(most)];
            has_marker |= line.iter().copied().any(starts_header);
            if !starts_comment(first) {
                title.add(line);
            }
            Ok(line.len())
        })?;
        if has_marker {
            lexer.note_oddity("a '>' or '@' above the first header");
        }
        if title.length <= LONGEST_NAME {
            lexer.skip_rest_of_line("a line above the first header")?;
        }
        if title.looks_like_sequence() {
            return Err(Fault::HeadlessSequence);
        }
        is_text &= title.controls == 0;
        size += title.length + 1;
        lexer.skip_line_end()?;
    }
    Err(Fault::NoHeader)
}
