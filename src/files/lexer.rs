//! A stream of text, read by white space, words and lines.

use super::fault::{Fault, LONGEST_NAME, Reading};
use super::runs;
use super::stream::Stream;
use crate::base::memory;

/// White space outside ASCII: the byte-order mark, which joined files also have in the middle, and the no-break and
/// zero-width spaces of text that was copied from a web page.
const WIDE_BLANKS: [&str; 3] = ["\u{feff}", "\u{a0}", "\u{200b}"];

pub(super) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | 0x0b | 0x0c)
}

pub(super) fn starts_header(byte: u8) -> bool {
    matches!(byte, b'>' | b'@')
}

pub(super) fn starts_comment(byte: u8) -> bool {
    matches!(byte, b';' | b'#')
}

pub(super) struct Lexer {
    pub stream: Stream,
    /// The number of the current line, from 1.
    pub line: usize,
    /// The line and the description of the first thing that a plain parser would misread.
    pub oddity: Option<(usize, &'static str)>,
}

impl Lexer {
    /// Notes something at this line that a plain parser would misread.
    pub fn note_oddity(&mut self, what: &'static str) {
        self.oddity.get_or_insert((self.line, what));
    }

    /// `None` at the end of the file.
    #[inline(always)]
    pub fn peek(&mut self) -> Reading<Option<u8>> {
        Ok(self.stream.peek(1)?.first().copied())
    }

    /// Whether the line or the file ends here.
    #[inline(always)]
    pub fn is_at_line_end(&mut self) -> Reading<bool> {
        Ok(matches!(self.peek()?, None | Some(b'\n' | b'\r')))
    }

    /// Passes white space within the line, and returns the number of its bytes.
    #[inline(always)]
    pub fn skip_blanks(&mut self) -> Reading<usize> {
        let mut skipped = 0;
        loop {
            let size = match self.peek()? {
                Some(byte) if is_blank(byte) => 1,
                Some(byte) if !byte.is_ascii() => self.wide_blank()?,
                _ => 0,
            };
            if size == 0 {
                return Ok(skipped);
            }
            self.stream.skip(size);
            skipped += size;
        }
    }

    /// The size of the wide blank that comes next, or 0.
    #[cold]
    fn wide_blank(&mut self) -> Reading<usize> {
        for blank in WIDE_BLANKS {
            if self.stream.starts_with(blank.as_bytes())? {
                return Ok(blank.len());
            }
        }
        Ok(0)
    }

    /// Passes one LF, CRLF or CR, and returns whether there was one.
    #[inline(always)]
    pub fn skip_line_end(&mut self) -> Reading<bool> {
        let Some(byte @ (b'\n' | b'\r')) = self.peek()? else { return Ok(false) };
        self.stream.skip(1);
        if byte == b'\r' {
            match self.peek()? {
                Some(b'\n') => self.stream.skip(1),
                Some(_) => self.note_oddity("a carriage return that ends a line by itself"),
                None => {}
            }
        }
        self.line += 1;
        Ok(true)
    }

    /// Passes white space and empty lines, and returns the byte after them.
    #[inline(always)]
    pub fn skip_space(&mut self) -> Reading<Option<u8>> {
        while self.skip_line_end()? || self.skip_blanks()? > 0 {}
        self.peek()
    }

    /// Passes `word` if white space or the file's end follows it, and returns whether it did.
    pub fn skip_word(&mut self, word: &[u8]) -> Reading<bool> {
        let rest = self.stream.peek(word.len() + 1)?.strip_prefix(word);
        let is_word = rest.is_some_and(|rest| !rest.first().is_some_and(u8::is_ascii_graphic));
        if is_word {
            self.stream.skip(word.len());
        }
        Ok(is_word)
    }

    /// Passes the bytes before the line's end, however many. A message calls them `what`.
    #[inline(always)]
    pub fn skip_rest_of_line(&mut self, what: &'static str) -> Reading<()> {
        if !self.is_at_line_end()? {
            self.stream.skip_run(|bytes| Ok(runs::line(bytes)))?;
        }
        if self.peek()? == Some(0) { Err(Fault::NotText(what)) } else { Ok(()) }
    }

    /// Appends the first word of the line to `name`, and passes the rest. A `comment` gets what follows the blank after
    /// that word.
    #[inline]
    pub fn read_name(&mut self, name: &mut Vec<u8>, comment: Option<&mut Vec<u8>>) -> Reading<()> {
        while self.peek()?.is_some_and(is_blank) {
            self.note_oddity("white space before a name");
            self.stream.skip(1);
        }
        let most = name.len() + LONGEST_NAME;
        self.stream.skip_run(|bytes| {
            let part = &bytes[..runs::word(bytes)];
            if name.len() + part.len() > most {
                return Err(Fault::LongName);
            }
            memory::extend(name, part.iter().copied())?;
            Ok(part.len())
        })?;
        if let Some(comment) = comment
            && self.peek()?.is_some_and(is_blank)
        {
            self.stream.skip(1);
            self.stream.skip_run(|bytes| {
                let part = &bytes[..runs::line(bytes)];
                memory::extend(comment, part.iter().copied())?;
                Ok(part.len())
            })?;
            if comment.is_empty() && self.peek()? == Some(b'\r') {
                self.note_oddity("a carriage return as a header's whole comment");
            }
        }
        self.skip_rest_of_line("a header")
    }
}
