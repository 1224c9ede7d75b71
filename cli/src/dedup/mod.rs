//! `sparsix dedup`: writes files of JSON Lines again, without their repeated passages. `docs/repeats.md` is its manual.
//!
//! Each file is read twice: first for its texts, and after the search for its lines. So only the texts are held, and
//! nothing is written before all inputs have proved sound.

mod compress;
mod files;
mod rewrite;
pub mod shards;

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;

use files::Task;
use rewrite::Rewriter;
use sparsix::Content;

use crate::console::{self, ProgressLine};
use crate::documents::{Document, Documents, Fields, for_each_line};
use crate::failure::{Failure, Result};
use crate::numbers::{counted, with_commas};
use crate::repeats::{Coverage, Searched, Settings};
use crate::{Command, flags, output};

pub const COMMAND: Command = Command {
    name: "dedup",
    purpose: "remove the repeated passages from files of JSON Lines",
    usage: "usage: {command} -l LENGTH -o FOLDER [OPTION...] FILE...\n",
    help: include_str!("help.txt"),
    run,
};

struct Arguments {
    settings: Settings,
    folder: PathBuf,
    annotates: bool,
    files: Vec<PathBuf>,
}

impl Arguments {
    fn parse(words: &[OsString]) -> Result<Self> {
        let (mut settings, mut folder, mut annotates) = (Settings::new(true), None, false);
        let takes_value = |name: &str| name == "o" || Settings::takes_value(name);
        let files = flags::parse(words, takes_value, |flag| {
            match flag.name.as_str() {
                "o" => folder = Some(flag.path()?),
                "all-copies" => settings.keep_first = false,
                "annotate" => annotates = true,
                _ => settings.take(flag)?,
            }
            Ok(())
        })?;
        settings.check((!settings.keep_first).then_some("--all-copies"))?;
        let folder =
            folder.ok_or_else(|| Failure::Usage("-o is missing; it names the folder to write to".into()))?;
        if files.is_empty() {
            return Err(Failure::Usage("no file was given".into()));
        }
        Ok(Self { settings, folder, annotates, files })
    }
}

fn run(words: &[OsString]) -> Result<()> {
    let Arguments { settings, folder, annotates, files } = Arguments::parse(words)?;
    let tasks = files::prepare(&files, &settings.against, &folder)?;
    let _progress = ProgressLine::start();

    let others = settings.read_others()?;
    let fields = Fields { text: &settings.field, added: annotates.then_some(rewrite::ANNOTATION) };
    let (mut documents, mut bounds) = (Documents::default(), vec![0]);
    for task in &tasks {
        documents.read(Content::open(&task.input)?, &task.input, fields)?;
        bounds.push(documents.list.len());
    }
    let ranges = find_cuts(&settings, &documents, &others)?;

    let mut rewriter = Rewriter { ranges: &ranges, annotates, dropped: 0 };
    for (task, bounds) in tasks.iter().zip(bounds.windows(2)) {
        write(task, &mut rewriter, &documents.list[bounds[0]..bounds[1]])?;
    }
    let mut coverage = Coverage::default();
    coverage.add(&ranges);
    let (share, all) =
        (coverage.describe(documents.bytes.len(), "byte"), counted(documents.list.len(), "document"));
    let (dropped, missing) = (with_commas(rewriter.dropped), documents.note_on_missing());
    if annotates {
        console::report(format_args!("marked {share} of {all}{missing}"));
    } else {
        console::report(format_args!("cut {share}, and dropped {dropped} of {all}{missing}"));
    }
    Ok(())
}

/// A `range` of `bytes` in UTF-8, without the letters that it covers only in part. None if it holds no whole letter.
pub fn whole_letters(bytes: &[u8], range: [usize; 2]) -> Option<[usize; 2]> {
    let is_inside_letter = |at: usize| bytes.get(at).is_some_and(|byte| byte & 0xc0 == 0x80);
    let start = (range[0]..range[1]).find(|&at| !is_inside_letter(at))?;
    (start + 1..=range[1]).rfind(|&at| !is_inside_letter(at)).map(|end| [start, end])
}

fn find_cuts(settings: &Settings, documents: &Documents, others: &Documents) -> Result<Vec<[usize; 2]>> {
    let (text, other, mut cuts) = (documents.text()?, others.text()?, Vec::new());
    settings.search(Searched::Text(&text), (!settings.against.is_empty()).then_some(&other), |ranges| {
        cuts.extend(ranges.iter().filter_map(|&range| whole_letters(&documents.bytes, range)));
        Ok(())
    })?;
    Ok(cuts)
}

fn write(task: &Task, rewriter: &mut Rewriter, documents: &[Document]) -> Result<()> {
    console::set_activity(format_args!("writing {}", task.output.display()));
    task.require_unchanged()?;
    let mut content = Content::open(&task.input)?;
    // The failure that `output::write` cannot name, since it may be one of reading.
    let mut copied = Ok(());
    let written = output::write(&task.output, |file| {
        compress::through(content.compression(), file, &mut |out| {
            let mut documents = documents.iter().peekable();
            copied = for_each_line(&mut content, &task.input, |number, line| {
                match documents.next_if(|document| document.line == number) {
                    Some(document) => rewriter.write(document, line, out),
                    None => out.write_all(line),
                }
                .map_err(|error| Failure::system(&task.output, "write", &error))
            })
            .and_then(|()| task.require_unchanged());
            if copied.is_ok() { Ok(()) } else { Err(io::ErrorKind::Other.into()) }
        })
    });
    copied.and(written)
}
