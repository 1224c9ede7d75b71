//! Messages, which are written without an allocation that could abort.

use std::fmt::{self, Display, Write};
use std::path::Path;

use crate::base::memory;
use crate::error::{Error, Result};
use crate::sys;

/// The text of `value`.
pub(super) fn to_string(value: impl Display) -> Result<String> {
    struct Fallible(Vec<u8>);

    impl Write for Fallible {
        fn write_str(&mut self, part: &str) -> fmt::Result {
            memory::extend(&mut self.0, part.bytes()).map_err(|_| fmt::Error)
        }
    }

    let mut text = Fallible(Vec::new());
    write!(text, "{value}").map_err(|_| Error::OutOfMemory)?;
    Ok(String::from_utf8(text.0).expect("joined strings are UTF-8"))
}

/// Shows as the start of a message: `FILE:LINE: `, or `FILE: `.
pub(super) struct Place<'a> {
    pub path: &'a Path,
    pub line: Option<usize>,
}

impl Display for Place<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(out, "{}:{line}: ", self.path.display()),
            None if self.path.as_os_str().is_empty() => Ok(()),
            None => write!(out, "{}: ", self.path.display()),
        }
    }
}

/// Shows bytes as UTF-8, with a replacement character for any that are not.
pub(super) struct Lossy<'a>(pub &'a [u8]);

impl Display for Lossy<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for chunk in self.0.utf8_chunks() {
            out.write_str(chunk.valid())?;
            if !chunk.invalid().is_empty() {
                out.write_char(char::REPLACEMENT_CHARACTER)?;
            }
        }
        Ok(())
    }
}

/// Shows a value of `errno` in the system's words.
pub(super) struct SystemReason(pub i32);

impl Display for SystemReason {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Lossy(sys::describe_error(self.0, &mut [0; 128])).fmt(out)
    }
}

/// Shows a byte of a file so that a reader can find it there.
pub(super) struct Byte(pub u8);

impl Display for Byte {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            b' ' => out.write_str("a space"),
            b'\t' => out.write_str("a tab"),
            byte if byte.is_ascii_graphic() => write!(out, "'{}'", char::from(byte)),
            byte => write!(out, "byte 0x{byte:02X}"),
        }
    }
}
