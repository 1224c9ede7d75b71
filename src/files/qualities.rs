//! The qualities of a FASTQ record, which are checked and dropped.
//!
//! They can be wrapped, and a line of them can start with any character, so only their number tells where they end.
//! If there are too few, the next header is at first taken for more of them. So a line that starts with `@` is kept
//! in mind, and gets the blame if the rest does not fit.

use super::fault::{Fault, Reading};
use super::lexer::{Lexer, starts_comment, starts_header};
use super::runs;

/// The sequence that the qualities belong to.
#[derive(Clone, Copy)]
pub(super) struct Sequence {
    pub letters: usize,
    /// Whether it has several lines. If it has one, its qualities are expected on one too.
    pub is_wrapped: bool,
}

/// A line after the first that starts with `@`, and so may be the next header.
#[derive(Clone, Copy)]
struct Suspect {
    line: usize,
    qualities_above: usize,
}

/// Passes the qualities, from the end of the `+` line. On a fault, the lexer's line is the one to report.
#[inline]
pub(super) fn skip(lexer: &mut Lexer, sequence: Sequence) -> Reading<()> {
    // The usual form needs none of the care below: one line, which is at hand.
    if let [b'\n', line @ ..] = lexer.stream.peek(1)?
        && sequence.letters > 0
        && line.get(sequence.letters) == Some(&b'\n')
        && runs::visible(line) == sequence.letters
    {
        lexer.stream.skip(1 + sequence.letters + 1);
        lexer.line += 2;
        return Ok(());
    }
    let first_line = lexer.line + 1;
    let mut suspect = None;
    let outcome = skip_lines(lexer, sequence, &mut suspect);
    let letters = sequence.letters;
    match (outcome, suspect) {
        (Err(Fault::EndInQualities { .. }), _) if sequence.is_wrapped => outcome,
        (
            Err(Fault::EndInQualities { .. } | Fault::QualityCount { .. } | Fault::NotAQuality(_)),
            Some(header),
        ) => {
            if header.qualities_above == 0 {
                lexer.line = first_line;
                Err(Fault::QualityCount { qualities: 0, letters })
            } else {
                lexer.line = header.line;
                Err(Fault::HeaderInQualities { qualities: header.qualities_above, letters })
            }
        }
        _ => outcome,
    }
}

#[inline(always)]
fn skip_lines(lexer: &mut Lexer, sequence: Sequence, suspect: &mut Option<Suspect>) -> Reading<()> {
    let (first_line, letters) = (lexer.line + 1, sequence.letters);
    let mut qualities = 0;
    while qualities < letters {
        if !lexer.skip_line_end()? {
            return Err(Fault::EndInQualities { qualities, letters });
        }
        lexer.skip_blanks()?;
        let first = lexer.peek()?;
        if sequence.is_wrapped {
            *suspect = None;
        }
        if first == Some(b'@') && lexer.line > first_line {
            suspect.get_or_insert(Suspect { line: lexer.line, qualities_above: qualities });
        }
        let count = skip_line(lexer)?;
        qualities += count;
        // The whole next record may happen to make up the number, but its line `+` gives it away.
        let is_next_plus = suspect.is_some() && first == Some(b'+') && count == 1 && qualities < letters;
        if qualities > letters || is_next_plus {
            return Err(Fault::QualityCount { qualities, letters });
        }
    }
    if suspect.is_some() && !sequence.is_wrapped {
        // A part of the next record can make up the number too. What follows is then no header.
        let may_follow = |byte| starts_header(byte) || starts_comment(byte);
        if !lexer.skip_space()?.is_none_or(may_follow) {
            return Err(Fault::QualityCount { qualities, letters });
        }
    }
    Ok(())
}

/// Passes the qualities of one line, and returns their number.
#[inline(always)]
fn skip_line(lexer: &mut Lexer) -> Reading<usize> {
    let count = lexer.stream.skip_run(|bytes| Ok(runs::visible(bytes)))?;
    let after = lexer.peek()?;
    lexer.skip_blanks()?;
    match (after, lexer.peek()?) {
        (None, _) | (_, None | Some(b'\n' | b'\r')) => Ok(count),
        (Some(blank), Some(next)) if next.is_ascii_graphic() => Err(Fault::NotAQuality(blank)),
        (_, Some(next)) => Err(Fault::NotAQuality(next)),
    }
}
