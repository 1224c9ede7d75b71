//! What every layer shares: word widths, fallible memory, options, and the running build.

mod job;
pub(crate) mod memory;
mod options;
mod parallel;
mod rehearsal;
mod stage;
mod stride;
mod tally;
mod width;
pub(crate) mod work;

pub(crate) use job::{CHUNK, Job, Meter, lock};
pub(crate) use memory::LargeArray;
pub use options::Options;
pub(crate) use parallel::Errand;
#[cfg(feature = "internals")]
pub use rehearsal::serial_share;
pub use stage::Stage;
pub(crate) use stride::Stride;
pub(crate) use tally::Tally;
pub(crate) use width::{Uint, Width, each_width, read_uints, with_width};
