//! Safe wrappers for what the operating system and raw memory provide.

mod array;
mod bytes;
mod pages;
mod scatter;
mod shared;
pub(crate) mod threads;
mod windows;

pub(crate) use array::Array;
pub(crate) use bytes::Bytes;
pub(crate) use pages::prefer_huge_pages;
pub(crate) use scatter::Scatter;
pub(crate) use shared::Shared;
pub(crate) use windows::Windows;
