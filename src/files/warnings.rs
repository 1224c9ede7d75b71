//! What is odd about a file that can be read all the same.

use std::ffi::c_char;
use std::fmt::{self, Display};
use std::path::Path;

use super::fault::Fault;
use super::message::{self, Lossy, Place};
use crate::base::memory;
use crate::error::Result;

/// The most bytes of a name that a warning shows.
const MOST_SHOWN: usize = 80;

/// The cause of a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Doubt<'a> {
    /// With the name of the compression.
    StrayBytes(&'static str),
    NoBgzipEnd,
    ZerosInBgzip,
    NoRecord,
    EmptyName,
    RepeatedName(&'a [u8]),
    OtherNameAfterPlus,
    OnlyEmptyRecords,
    LikeProtein,
    LikeRna,
}

impl Display for Doubt<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::StrayBytes(format) => write!(out, "ignored the bytes after the end of the {format} data"),
            Self::NoBgzipEnd => {
                out.write_str("the bgzip data lacks its empty last block, so it may be truncated")
            }
            Self::ZerosInBgzip => {
                out.write_str("ignored zeros between two bgzip files, which may be a lost block")
            }
            Self::NoRecord => Fault::NoRecord.fmt(out),
            Self::EmptyName => out.write_str("a record has no name"),
            Self::RepeatedName(name) => {
                write!(out, "the name '{}' is repeated", Lossy(&name[..name.len().min(MOST_SHOWN)]))
            }
            Self::OtherNameAfterPlus => out.write_str("the name after '+' is not that of the record"),
            Self::OnlyEmptyRecords => out.write_str("every record is empty"),
            Self::LikeProtein => out.write_str(
                "most letters are not bases, and match nothing; for proteins use the alphabet of letters",
            ),
            Self::LikeRna => out.write_str(
                "this looks like RNA, and U is not T in this alphabet; that of nucleotides reads it as T",
            ),
        }
    }
}

/// The messages of a file's warnings. Each ends in a NUL, and stays at its address.
#[derive(Debug, Default)]
pub(crate) struct Warnings(Vec<String>);

impl Warnings {
    pub(super) fn add(&mut self, path: &Path, line: Option<usize>, doubt: Doubt<'_>) -> Result<()> {
        memory::push(&mut self.0, message::to_string(format_args!("{}{doubt}\0", Place { path, line }))?)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.iter().map(|message| message.trim_end_matches('\0'))
    }

    /// NULL after the last.
    pub fn c_string(&self, index: usize) -> *const c_char {
        self.0.get(index).map_or(std::ptr::null(), |message| message.as_ptr().cast())
    }
}
