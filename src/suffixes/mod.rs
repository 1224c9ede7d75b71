//! The suffix sorter: it orders a [`Selection`] into an array or a stream, with LCP values. Trees are built on it.
//!
//! | File | Job |
//! |---|---|
//! | `selection`, `chosen`, `distinct` | which suffixes are meant, and their positions in ascending order |
//! | `buckets`, `writer` | counts the suffixes by their first keys, and scatters them for the kernel, `sort::strings` |
//! | `anchors` | the kernel's guide: comparisons, directly under an allowance and then through an LCE index |
//! | `dense` | for steps 1 to 4, sorts about a third of the suffixes by keys, and induces the rest |
//! | `array`, `stream`, `output`, `limits`, `plan` | the two outputs, and their memory |
//! | `large`, `pile`, `runs` | a bucket that is larger than a stream's buffer, and the runs in it |
//!
//! For `b` suffixes it takes O(n log_b n) time and, beside the output, O(b) bytes. `docs/proof-sorter.md` has the proof.

mod anchors;
mod array;
mod buckets;
mod chosen;
mod dense;
mod distinct;
mod large;
mod limits;
mod output;
mod pile;
mod plan;
mod runs;
mod selection;
mod stream;
mod writer;

pub(crate) use anchors::Order;
pub(crate) use array::sort_to_vectors;
pub(crate) use chosen::Chosen;
pub(crate) use limits::Limits;
pub(crate) use selection::Filter;
pub use selection::{Position, Selection};

/// A suffix's position, with its key in the current round.
type Item = crate::simd::Keyed<u64>;
