//! The steps of `dedup` for one file at a time. The Python package runs them on the machines of a cluster.
//!
//! A failure is the message that the program would print.

use std::path::{Path, PathBuf};

use sparsix::Content;

use super::files::{self, Task};
use super::rewrite::Rewriter;
use crate::documents::{Documents, Fields};
use crate::failure::Failure;
use crate::{console, output};

fn message(failure: Failure) -> String {
    match failure {
        Failure::Run(cause) | Failure::Usage(cause) => cause,
        other => format!("{other:?}"),
    }
}

/// Makes `folder`, and refuses what `dedup` refuses before it reads its inputs.
pub fn prepare(inputs: &[PathBuf], folder: &Path) -> Result<(), String> {
    files::prepare(inputs, &[], folder).map(drop).map_err(message)
}

/// Puts `bytes` at `path`, whole or not at all.
pub fn write_whole(path: &Path, bytes: &[u8]) -> Result<(), String> {
    output::write(path, |file| file.write_all(bytes)).map_err(message)
}

/// A file of JSON Lines that has been read.
pub struct Shard {
    task: Task,
    documents: Documents,
}

impl Shard {
    /// `output` is where [`write`](Self::write) will put it.
    pub fn read(input: &Path, field: &str, output: PathBuf) -> Result<Self, String> {
        console::set_program("sparsix");
        let (task, mut documents) = (Task::new(input, output).map_err(message)?, Documents::default());
        let content = Content::open(input).map_err(|error| error.to_string())?;
        documents.read(content, input, Fields { text: field, added: None }).map_err(message)?;
        Ok(Self { task, documents })
    }

    /// Gives up the decoded texts, end to end. Writing does not need them.
    pub fn take_bytes(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.documents.bytes)
    }

    /// The start and the end of each text among those bytes.
    pub fn bounds(&self) -> Vec<[usize; 2]> {
        self.documents.list.iter().map(|document| [document.text.start, document.text.end]).collect()
    }

    /// Writes the file without the `cuts`, and counts the documents that it drops. The cuts ascend, and each has
    /// [whole letters](super::whole_letters) of one text.
    pub fn write(&self, cuts: &[[usize; 2]]) -> Result<usize, String> {
        let mut rewriter = Rewriter { ranges: cuts, annotates: false, dropped: 0 };
        super::write(&self.task, &mut rewriter, &self.documents.list).map_err(message)?;
        Ok(rewriter.dropped)
    }
}
