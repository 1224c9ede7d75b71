//! Pairs each input with its output, and refuses what would lose data.

use std::collections::HashMap;
use std::fs::{self, Metadata};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use crate::failure::{Failure, Result};
use crate::{input, output};

pub struct Task {
    pub input: PathBuf,
    pub output: PathBuf,
    /// Of the input, before it was first read.
    before: Metadata,
}

impl Task {
    pub fn new(input: &Path, output: PathBuf) -> Result<Self> {
        Ok(Self { input: input.into(), output, before: metadata(input)? })
    }

    /// The places of the cuts hold only for the bytes that were searched.
    pub fn require_unchanged(&self) -> Result<()> {
        let state = |about: &Metadata| (identity(about), about.len(), about.mtime(), about.mtime_nsec());
        if state(&metadata(&self.input)?) == state(&self.before) {
            return Ok(());
        }
        Err(Failure::in_file(&self.input, "the file changed during the run"))
    }
}

fn metadata(path: &Path) -> Result<Metadata> {
    fs::metadata(path).map_err(|error| Failure::system(path, "open", &error))
}

/// It is the same for all names of a file, through links of either kind.
fn identity(about: &Metadata) -> (u64, u64) {
    (about.dev(), about.ino())
}

/// Makes `folder`, and checks that all outputs can be written there. `others` are only read.
pub fn prepare(inputs: &[PathBuf], others: &[PathBuf], folder: &Path) -> Result<Vec<Task>> {
    inputs.iter().chain(others).try_for_each(|path| input::require_readable(path))?;
    let (mut tasks, mut by_name) = (Vec::new(), HashMap::new());
    for path in inputs {
        let Some(name) = path.file_name().filter(|_| input::is_regular_file(path)) else {
            return Err(Failure::in_file(
                input::display_name(path),
                "an input is read twice, so it must be a regular file",
            ));
        };
        if let Some(earlier) = by_name.insert(name, path) {
            let (earlier, path) = (earlier.display(), path.display());
            return Err(Failure::Run(format!(
                "{earlier} and {path} have one name, and would have one output"
            )));
        }
        tasks.push(Task::new(path, folder.join(name))?);
    }

    // Only once the folder exists do paths through it, such as `new/../old`, lead anywhere.
    fs::create_dir_all(folder).map_err(|error| Failure::system(folder, "make the folder", &error))?;
    let mut read = HashMap::new();
    for path in inputs.iter().chain(others) {
        let about = metadata(if input::is_standard_input(path) { Path::new("/dev/stdin") } else { path })?;
        read.insert(identity(&about), input::display_name(path));
    }
    for task in &tasks {
        if let Some(input) = fs::metadata(&task.output).ok().and_then(|about| read.get(&identity(&about))) {
            let cause = format!("will not overwrite the input {}; name another folder", input.display());
            return Err(Failure::in_file(&task.output, cause));
        }
        output::require_writable(&task.output)?;
    }
    Ok(tasks)
}
