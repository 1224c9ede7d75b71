//! Splits a command line into options and files.
//!
//! Options can stand anywhere before `--`. One dash and two mean the same, as in MUMmer 4.

use std::ffi::{OsStr, OsString};
use std::num::IntErrorKind;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::thread;

use crate::failure::{Failure, Result};

const MOST_THREADS: usize = 256;

/// An option as it was written.
pub struct Flag {
    /// With its dashes.
    pub written: String,
    pub name: String,
    value: Option<OsString>,
}

/// Gives each option to `take`, in order, and returns the files.
pub fn parse(
    words: &[OsString],
    takes_value: impl Fn(&str) -> bool,
    mut take: impl FnMut(Flag) -> Result<()>,
) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    let mut words = words.iter();
    while let Some(word) = words.next() {
        if word == "--" {
            break;
        }
        if word.len() < 2 || !word.as_bytes().starts_with(b"-") {
            files.push(word.into());
            continue;
        }
        let mut flag = split(word.as_bytes(), &takes_value);
        match flag.name.as_str() {
            "h" | "help" => return Err(Failure::WantsHelp),
            "version" => return Err(Failure::WantsVersion),
            name if takes_value(name) && flag.value.is_none() => {
                flag.value = Some(words.next().ok_or_else(|| flag.refusal("needs a value"))?.clone());
            }
            _ => {}
        }
        take(flag)?;
    }
    files.extend(words.map(PathBuf::from));
    Ok(files)
}

/// Splits off a value that is joined to its flag, as in `--plot=FILE` and `-l20`.
fn split(word: &[u8], takes_value: impl Fn(&str) -> bool) -> Flag {
    let dashes = if word.starts_with(b"--") { 2 } else { 1 };
    let flag_until = |end: usize, value: Option<&[u8]>| Flag {
        written: String::from_utf8_lossy(&word[..end]).into(),
        name: String::from_utf8_lossy(&word[dashes..end]).into(),
        value: value.map(|bytes| OsStr::from_bytes(bytes).into()),
    };
    let after_equals =
        word.iter().position(|&byte| byte == b'=').map(|at| flag_until(at, Some(&word[at + 1..])));
    let after_letter = word.get(2).is_some_and(u8::is_ascii_digit).then(|| flag_until(2, Some(&word[2..])));
    let mut joined = after_equals.into_iter().chain(after_letter);
    joined.find(|flag| takes_value(&flag.name)).unwrap_or_else(|| flag_until(word.len(), None))
}

impl Flag {
    pub fn number(&self, least: usize) -> Result<usize> {
        let text = self.value().to_string_lossy();
        match text.parse::<usize>() {
            Ok(number) if number >= least && !text.starts_with('+') => Ok(number),
            Err(error) if *error.kind() == IntErrorKind::PosOverflow => {
                Err(self.refusal(&format!("{text} is too large")))
            }
            _ => Err(self.refusal(&format!("needs a whole number from {least} up, not '{text}'"))),
        }
    }

    /// A number of threads. 0 stands for the cores that the affinity mask and the CPU quota leave to the process.
    pub fn threads(&self) -> Result<usize> {
        let threads = match self.number(0)? {
            0 => thread::available_parallelism().map_or(1, usize::from),
            number => number,
        };
        Ok(threads.min(MOST_THREADS))
    }

    /// A number of bytes, such as 800M or 1.5G. The units are powers of 1000.
    pub fn size(&self) -> Result<usize> {
        let text = self.value().to_string_lossy();
        let (digits, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
        let unit = unit.to_ascii_uppercase();
        let power =
            ["", "K", "M", "G", "T"].iter().position(|&name| name == unit.strip_suffix('B').unwrap_or(&unit));
        match (digits.parse::<f64>(), power) {
            (Ok(number), Some(power)) if number > 0.0 => {
                Ok((number * 1000_f64.powi(power as i32)).round() as usize)
            }
            _ => Err(self.refusal(&format!("needs a size such as 800M or 4G, not '{text}'"))),
        }
    }

    /// The index of the value among `names`.
    pub fn choice(&self, names: &[&str]) -> Result<usize> {
        let index = names.iter().position(|&name| name == self.value());
        index.ok_or_else(|| {
            self.refusal(&format!("needs one of {}, not '{}'", names.join(", "), self.value().display()))
        })
    }

    pub fn path(&self) -> Result<PathBuf> {
        let value = self.value();
        if value.is_empty() || value.as_bytes().starts_with(b"-") {
            return Err(self.refusal(&format!("needs the name of a file, not '{}'", value.display())));
        }
        Ok(value.into())
    }

    pub fn text(&self) -> Result<&str> {
        self.value().to_str().ok_or_else(|| self.refusal("needs a value in UTF-8"))
    }

    pub fn unknown(&self) -> Failure {
        Failure::Usage(format!("unknown option {}", self.written))
    }

    fn value(&self) -> &OsStr {
        self.value.as_deref().unwrap_or_default()
    }

    fn refusal(&self, complaint: &str) -> Failure {
        Failure::Usage(format!("{} {complaint}", self.written))
    }
}
