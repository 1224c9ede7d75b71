//! What each kind of structure stores: its fields of the header, and its arrays.
//!
//! Invariant: `assemble` reads the arrays in the order in which `describe` lists them, and takes their lengths from
//! the header, or from the last word of an earlier array. Both take O(1) time.

mod lce;
mod matcher;
mod set;
mod tree;
