//! `sparsix._native`: the library as the Python package calls it.
//!
//! The package, in `../sparsix`, holds the public names, converts arguments and shapes results. What arrives here are
//! flat buffers of unsigned integers, and what leaves are buffers that NumPy wraps. `_native.pyi` has the signatures.

#![deny(unsafe_code)]

mod call;
mod failure;
mod names;
mod rows;
#[allow(unsafe_code)]
mod sys;
mod text;

mod genome;
mod lce;
mod matcher;
mod partition;
mod pieces;
mod repeats;
mod sequences;
mod shards;
mod sort;
mod tree;

#[pyo3::pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    use crate::{
        genome::Genome,
        lce::Lce,
        matcher::Matcher,
        partition::Partition,
        repeats::{cut_repeats, repeats},
        sequences::{Batch, Reader},
        shards::{JsonLines, cut_pieces, prepare_shards, whole_letters, write_whole},
        sort::{bwt, sort_suffixes},
        sys::borrow_utf8,
        text::Text,
        tree::Tree,
    };
}
