//! gzip, bgzip, bzip2, xz and Zstandard.
//!
//! Each format is a series of members, which can be decoded alone. `format` tells a member by its first bytes, and
//! `codec` decodes it. `members` deals with what lies between them, and `tail` with what follows the last.

#[cfg_attr(not(feature = "files"), path = "no_codec.rs")]
mod codec;
mod format;
mod members;
mod step;
mod tail;
#[cfg(feature = "files")]
mod xz;
#[cfg(feature = "files")]
mod zstandard;

pub(super) use format::Format;
pub(super) use members::Decompressor;
