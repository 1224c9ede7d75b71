//! gzip, bgzip, bzip2, xz and Zstandard.
//!
//! Each format is a series of members, which can be decoded alone. `format` tells a member by its first bytes, and
//! `codec` decodes it. `members` deals with what lies between them, and `tail` with what follows the last.

mod codec;
mod format;
mod members;
mod tail;

pub(super) use format::Format;
pub(super) use members::Decompressor;
