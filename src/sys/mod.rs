//! Safe wrappers for what the operating system and raw memory provide.

mod array;
mod bytes;
pub(crate) mod cores;
#[cfg(feature = "files")]
pub(crate) mod decoders;
mod errno;
mod open_file;
mod pages;
mod path;
mod scatter;
mod shared;
mod signals;
pub(crate) mod threads;
mod tls;
mod windows;

pub(crate) use array::Array;
pub(crate) use bytes::Bytes;
pub(crate) use errno::describe_error;
pub(crate) use open_file::OpenFile;
pub(crate) use pages::LargeArray;
#[cfg(feature = "internals")]
pub use pages::watching::watch_mappings;
pub(crate) use path::CPath;
pub(crate) use scatter::Scatter;
pub(crate) use shared::Shared;
pub(crate) use windows::{PackedWindows, Windows};
