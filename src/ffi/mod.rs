//! The C ABI: check the arguments, call the safe API, and turn the outcome into a status.
//!
//! The comments on exported items become `include/sparsix.h`. Its opening lines, in `cbindgen.toml`, give
//! the *pointer rules* that every caller must keep and that the `unsafe` blocks here rest on. Lifetimes are
//! the caller's to keep too, so handles hold `'static` values.

#![allow(non_camel_case_types)]

mod boundary;
mod status;

mod options;

mod text;

mod packed;

mod records;

mod dna;

mod partition;

mod lce;

mod selection;

mod sort;

mod bwt;

mod sst;

mod nodes;

mod matches;

mod matcher;

mod repeats;

mod store;

mod estimate;

mod file_error;

mod reader;

mod genome;

mod searcher;

/// The version of the linked library, as a static string like `SPARSIX_VERSION`.
#[unsafe(no_mangle)]
pub extern "C" fn sparsix_version() -> *const std::ffi::c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
