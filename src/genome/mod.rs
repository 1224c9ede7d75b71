//! Named sequences with their matcher, and the search for batches of queries on both strands. `docs/genome.md` is the
//! manual.
//!
//! | File | Job |
//! |---|---|
//! | `sequences` | the names and letters, and the way from a position of the text to a sequence |
//! | `collect` | makes them from records, piece by piece |
//! | `saved` | the layout of a saved index |
//! | `handle` | the ways to get a [`Genome`], and what it tells |
//! | `settings`, `queries`, `hits` | what a search is asked, its letters as symbols, and its results |
//! | `search`, `searcher` | the matches of a batch, and the handle that callers hold |

mod sequences;

mod collect;
mod saved;

mod handle;

mod hits;
mod queries;
mod settings;

mod search;

mod searcher;

pub use handle::Genome;
pub use hits::Hit;
pub use queries::Queries;
pub use searcher::Searcher;
pub use settings::{SearchSettings, Strands};
