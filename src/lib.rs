//! Partitioning sets, longest-common-extension (LCE) indexes and sparse suffix trees over a borrowed,
//! read-only text: deterministic, exact, and built in space proportional to the result.
//!
//! The algorithms are those of Kosolobov and Sivukhin, *Construction of Sparse Suffix Trees and LCE Indexes
//! in Optimal Time and Space* (CPM 2024).
//!
//! ```
//! use sparsix::{Lce, Options, Sst, Text};
//!
//! let text = Text::new(b"abracadabra");
//! let index = Lce::build(&text, 0, &Options::new())?;
//! assert_eq!(index.query(0, 7)?, 4);
//!
//! let tree = Sst::build(&text, &[0, 3, 5, 7], &Options::new())?;
//! let ranks = tree.find("abra")?;
//! assert_eq!(ranks.map(|rank| tree.suffix(rank)).collect::<Result<Vec<_>, _>>()?, [7, 0]);
//! # Ok::<(), sparsix::Error>(())
//! ```

#![deny(unsafe_code)]

#[cfg(not(all(unix, target_pointer_width = "64", target_endian = "little")))]
compile_error!("sparsix needs a 64-bit little-endian Unix system");

// Each module is a floor, and imports only from lower ones. `docs/contributing.md` has their order and their jobs.
mod base;
mod bwt;
mod error;
mod estimate;
#[allow(unsafe_code)]
mod ffi;
mod files;
mod genome;
mod lce;
mod matches;
mod partition;
mod repeats;
mod rmq;
#[allow(unsafe_code)]
mod simd;
mod sort;
mod sst;
mod store;
mod suffixes;
#[allow(unsafe_code)]
mod sys;
mod text;

#[cfg(feature = "internals")]
#[doc(hidden)]
pub use base::serial_share;
pub use base::{Options, Stage};
pub use bwt::BwtRows;
pub use error::{Error, Result};
pub use estimate::Bound;
pub use files::{Alphabet, Batch, Compression, Content, FileError, Part, Reader};
pub use genome::{Genome, Hit, Queries, SearchSettings, Searcher, Strands};
pub use lce::Lce;
pub use matches::{MatchKind, Matcher, Mem};
pub use partition::{DEFAULT_TAU, Partition};
pub use repeats::{RepeatMemory, RepeatMode};
pub use simd::Simd;
pub use sst::{Node, Sst};
pub use store::Draft;
pub use suffixes::{Position, Selection};
#[cfg(feature = "internals")]
#[doc(hidden)]
pub use sys::watch_mappings;
pub use text::{AsText, BitOrder, Dna, DnaBuilder, End, Locus, Strand, Symbol, Text};

#[cfg(test)]
mod tests;

#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Manual;

/// Mapping a file takes `unsafe`.
///
/// ```compile_fail,E0133
/// let _ = sparsix::Text::map("file", 1);
/// ```
/// ```compile_fail,E0133
/// let _ = sparsix::Lce::load_mapped(&sparsix::Text::new(b""), "file", &sparsix::Options::new());
/// ```
/// ```compile_fail,E0133
/// let _ = sparsix::Genome::open("file", sparsix::Alphabet::Nucleotides, 0, &sparsix::Options::new());
/// ```
#[cfg(doctest)]
struct Mappings;
