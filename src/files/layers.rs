//! Undoes the compression and the encoding of a file, which its first bytes tell.

use super::compression::{Decompressor, Format};
use super::fault::{Fault, Reading};
use super::foreign;
use super::lexer::Lexer;
use super::unicode::{Encoding, Transcoder};

/// A download is sometimes compressed once more on its way.
const MOST_LAYERS: usize = 4;

/// Replaces the stream by its content, and returns whether it was compressed.
pub(super) fn decompress(lexer: &mut Lexer) -> Reading<bool> {
    let mut layers = 0;
    while let Some(format) = Format::of(&mut lexer.stream)? {
        if layers > 0 || !matches!(format, Format::Gzip) {
            lexer.note_oddity("a compression other than plain gzip");
        }
        if layers == MOST_LAYERS {
            return Err(Fault::TooManyLayers);
        }
        lexer.stream.wrap(|input| Decompressor::new(input, format))?;
        layers += 1;
    }
    Ok(layers > 0)
}

/// Replaces the stream by its text in UTF-8, unless it is of a foreign format.
pub(super) fn decode(lexer: &mut Lexer) -> Reading<()> {
    let stream = &mut lexer.stream;
    foreign::refuse(stream)?;
    if let Some(encoding) = Encoding::of(stream)? {
        stream.wrap(|input| Transcoder { input, encoding })?;
        foreign::refuse(stream)?;
        lexer.note_oddity("text in UTF-16 or UTF-32");
    }
    Ok(())
}
