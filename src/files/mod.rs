//! Sequence files: FASTA and FASTQ, compressed or not, in every form that `docs/files.md` lists.
//!
//! Bytes rise through a stack of streams. `input` is the file, and `layers` puts `compression` and `unicode` on top
//! of it as its first bytes ask. `lexer` counts the lines of the resulting text, `parser` finds the records in it, and
//! `reader` collects them in batches. `content` gives the decompressed bytes alone.
//!
//! Invariant: reading takes one pass, and the result does not depend on how a source cuts the bytes into pieces.

mod fault;
mod message;

mod error;
mod warnings;

mod alphabet;
mod batch;
mod composition;
mod names;

mod stream;

mod compression;
mod foreign;
mod input;
mod layers;
#[cfg(feature = "internals")]
mod pieces;
mod unicode;

mod lexer;
mod parser;
mod preamble;
mod qualities;
mod runs;

mod parts;
mod reader;

mod content;

pub use alphabet::Alphabet;
pub use batch::Batch;
pub(crate) use composition::Composition;
pub use content::{Compression, Content};
pub use error::FileError;
pub use parts::Part;
pub use reader::Reader;
pub(crate) use warnings::Warnings;
