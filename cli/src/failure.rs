//! The reasons for which a command ends without having done its work.

use std::io;
use std::path::Path;

pub type Result<T> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    WantsHelp,
    WantsVersion,
    /// A bad command line.
    Usage(String),
    /// Any other cause, in words.
    Run(String),
}

impl Failure {
    pub fn in_file(path: &Path, cause: impl std::fmt::Display) -> Self {
        Self::Run(format!("{}: {cause}", path.display()))
    }

    /// Reads "PATH: cannot ACTION: the system's reason".
    pub fn system(path: impl AsRef<Path>, action: &str, error: &io::Error) -> Self {
        let reason = error.to_string();
        let without_number = reason.split(" (os error ").next().unwrap_or_default();
        Self::in_file(path.as_ref(), format_args!("cannot {action}: {without_number}"))
    }
}

impl From<sparsix::Error> for Failure {
    fn from(error: sparsix::Error) -> Self {
        Self::Run(error.to_string())
    }
}

impl From<sparsix::FileError> for Failure {
    fn from(error: sparsix::FileError) -> Self {
        Self::Run(error.to_string())
    }
}
