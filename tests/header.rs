//! The committed C header must be the one that `build.rs` generates.

#[test]
fn committed_header_is_fresh() {
    let fresh = include_str!(concat!(env!("OUT_DIR"), "/sparsix.h"));
    let stale = include_str!("../include/sparsix.h") != fresh;
    assert!(!stale, "include/sparsix.h is stale: run scripts/header");
}
