//! The committed C header must be the one that `build.rs` generates.

use std::{env, fs};

#[test]
fn committed_header_is_fresh() {
    let fresh = include_str!(concat!(env!("OUT_DIR"), "/sparsix.h"));
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/include/sparsix.h");
    if env::var_os("UPDATE_HEADER").is_some() {
        fs::write(path, fresh).unwrap();
    }
    let stale = fs::read_to_string(path).unwrap() != fresh;
    assert!(!stale, "include/sparsix.h is stale: run UPDATE_HEADER=1 cargo test --test header");
}
