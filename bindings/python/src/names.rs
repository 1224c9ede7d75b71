//! The strings by which Python picks among the variants of the library's enums.

use pyo3::exceptions::PyValueError;
use sparsix::{Alphabet, MatchKind, Strands};

use crate::failure::Result;

pub struct Names<T: 'static> {
    keyword: &'static str,
    choices: &'static [(&'static str, T)],
}

pub const KINDS: Names<MatchKind> = Names {
    keyword: "kind",
    choices: &[
        ("mem", MatchKind::Maximal),
        ("smem", MatchKind::SuperMaximal),
        ("mam", MatchKind::UniqueInText),
        ("mum", MatchKind::Unique),
    ],
};

pub const STRANDS: Names<Strands> = Names {
    keyword: "strands",
    choices: &[
        ("both", Strands::Both),
        ("each", Strands::Each),
        ("forward", Strands::Forward),
        ("reverse", Strands::Reverse),
    ],
};

pub const ALPHABETS: Names<Alphabet> = Names {
    keyword: "alphabet",
    choices: &[
        ("nucleotides", Alphabet::Nucleotides),
        ("acgt", Alphabet::Acgt),
        ("letters", Alphabet::Letters),
    ],
};

impl<T: Copy> Names<T> {
    pub fn parse(&self, name: &str) -> Result<T> {
        if let Some(&(_, value)) = self.choices.iter().find(|(known, _)| *known == name) {
            return Ok(value);
        }
        let known: Vec<_> = self.choices.iter().map(|(known, _)| format!("'{known}'")).collect();
        let message = format!("{} must be one of {}, not '{name}'", self.keyword, known.join(", "));
        Err(PyValueError::new_err(message).into())
    }
}
