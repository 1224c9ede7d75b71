//! The reasons for which a command ends without having done its work.

use std::borrow::Cow;
use std::collections::TryReserveError;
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
    Run(Cow<'static, str>),
}

impl Failure {
    pub fn in_file(path: &Path, cause: impl std::fmt::Display) -> Self {
        Self::Run(format!("{}: {cause}", path.display()).into())
    }

    /// Reads "PATH: cannot ACTION: the system's reason".
    pub fn system(path: impl AsRef<Path>, action: &str, error: &io::Error) -> Self {
        let reason = error.to_string();
        let without_number = reason.split(" (os error ").next().unwrap_or_default();
        Self::in_file(path.as_ref(), format_args!("cannot {action}: {without_number}"))
    }
}

impl From<TryReserveError> for Failure {
    fn from(_: TryReserveError) -> Self {
        sparsix::Error::OutOfMemory.into()
    }
}

impl From<sparsix::Error> for Failure {
    fn from(error: sparsix::Error) -> Self {
        match error {
            // This message must not need memory.
            sparsix::Error::OutOfMemory => Self::Run("out of memory".into()),
            _ => Self::Run(error.to_string().into()),
        }
    }
}

impl From<sparsix::FileError> for Failure {
    fn from(error: sparsix::FileError) -> Self {
        match error.error() {
            cause @ sparsix::Error::OutOfMemory => cause.into(),
            _ => Self::Run(error.to_string().into()),
        }
    }
}

/// Appends to a list that grows with the input. `Vec::push` would abort the process if memory ran out.
pub fn push<T>(list: &mut Vec<T>, item: T) -> Result<()> {
    list.try_reserve(1)?;
    list.push(item);
    Ok(())
}
