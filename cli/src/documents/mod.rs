//! Files of JSON Lines, as one text with a record for each document.

mod json;
mod lines;
mod strings;

use std::ops::Range;
use std::path::Path;

use sparsix::{Content, Text};

pub use json::Fields;
pub use lines::for_each_line;
pub use strings::Cursor;

use crate::failure::{Failure, Result};
use crate::numbers::counted;
use crate::{console, input};

/// A line that has a text.
pub struct Document {
    /// From 1, within its file.
    pub line: usize,
    /// Where its decoded text lies among all.
    pub text: Range<usize>,
    /// Where the text lies in the line, between its quotes.
    pub literal: Range<usize>,
}

#[derive(Default)]
pub struct Documents {
    /// The decoded texts, end to end.
    pub bytes: Vec<u8>,
    pub list: Vec<Document>,
    /// The objects whose field is missing or null.
    pub without_text: usize,
}

impl Documents {
    pub fn of_files(paths: &[impl AsRef<Path>], fields: Fields) -> Result<Self> {
        let mut documents = Self::default();
        for path in paths {
            documents.read(input::open_content(path.as_ref())?, path.as_ref(), fields)?;
        }
        Ok(documents)
    }

    /// Adds the documents of the file at `path`.
    pub fn read(&mut self, mut content: Content, path: &Path, fields: Fields) -> Result<()> {
        let path = input::display_name(path);
        console::set_activity(format_args!("reading {}", path.display()));
        let (documents_before, without_text_before) = (self.list.len(), self.without_text);
        for_each_line(&mut content, path, |number, line| {
            if json::is_blank(line) {
                return Ok(());
            }
            let at_line = |cause| Failure::Run(format!("{}:{number}: {cause}", path.display()));
            match json::find_text(line, fields).map_err(at_line)? {
                Some(literal) => {
                    let start = self.bytes.len();
                    strings::decode(&line[literal.clone()], &mut self.bytes);
                    self.list.push(Document { line: number, text: start..self.bytes.len(), literal });
                }
                None => self.without_text += 1,
            }
            Ok(())
        })?;
        content.warnings(|warning| console::warn(warning))?;
        if self.list.len() == documents_before && self.without_text > without_text_before {
            let (path, field) = (path.display(), fields.text);
            console::warn(format_args!(
                "{path}: no line has a text in the field '{field}'; --field names another, or for OTHER --against-field"
            ));
        }
        Ok(())
    }

    pub fn text(&self) -> Result<Text<'_>> {
        Ok(Text::new(&self.bytes).with_records(self.list.iter().map(|document| document.text.clone()))?)
    }

    /// The end of a summary, if there is anything to add.
    pub fn note_on_missing(&self) -> String {
        match self.without_text {
            0 => String::new(),
            count => format!("; {} without a text", counted(count, "line")),
        }
    }
}
