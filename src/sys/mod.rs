//! Safe wrappers for what the operating system and raw memory provide.

mod array;
mod bytes;
mod scatter;
pub(crate) mod threads;

pub(crate) use array::Array;
pub(crate) use bytes::Bytes;
pub(crate) use scatter::Scatter;
