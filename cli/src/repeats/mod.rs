//! `sparsix repeats`: prints the repeated ranges of a file. `docs/repeats.md` is its manual.

mod settings;

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::Path;

pub use settings::{Coverage, Searched, Settings};
use sparsix::{Alphabet, Batch, Content, Dna, DnaBuilder, Error, FileError, Text};

use crate::console::{self, ProgressLine};
use crate::documents::{Documents, Fields};
use crate::failure::{Failure, Result};
use crate::lines::Lines;
use crate::{Command, flags, input, sys};

pub const COMMAND: Command = Command {
    name: "repeats",
    purpose: "list the repeated ranges of a genome, a corpus or any file",
    usage: "usage: {command} -l LENGTH [OPTION...] FILE\n",
    help: include_str!("help.txt"),
    run,
};

/// More than three numbers and their separators take.
const LINE_ROOM: usize = 80;
const OTHER_FILES: &str = "--collect reads any file as plain bytes";

fn run(words: &[OsString]) -> Result<()> {
    let (mut settings, mut collects) = (Settings::new(false), false);
    let files = flags::parse(words, Settings::takes_value, |flag| {
        match flag.name.as_str() {
            "keep-first" => settings.keep_first = true,
            "collect" => collects = true,
            _ => settings.take(flag)?,
        }
        Ok(())
    })?;
    settings.check(settings.keep_first.then_some("--keep-first"))?;
    let [path] = &files[..] else {
        return Err(Failure::Usage(format!("needs one file, not {}", files.len())));
    };
    if settings.against.len() > 1 {
        return Err(Failure::Usage("--against can be given only once".into()));
    }
    files.iter().chain(&settings.against).try_for_each(|path| input::require_readable(path))?;

    let _progress = ProgressLine::start();
    let summary = if collects {
        collect(&settings, path)?
    } else {
        let mut content = input::open_content(path)?;
        if looks_like_json(content.peek()?) {
            by_document(&settings, content, path)?
        } else {
            as_bed(&settings, content, path)?
        }
    };
    console::report(format_args!("repeats cover {summary}"));
    Ok(())
}

/// It passes over the bytes of byte-order marks and of wide encodings, which get their own message later.
fn looks_like_json(start: &[u8]) -> bool {
    let first =
        start.iter().find(|byte| !byte.is_ascii_whitespace() && !b"\0\xef\xbb\xbf\xfe\xff".contains(byte));
    matches!(first, None | Some(b'{' | b'['))
}

/// Runs the search, and prints what `format` appends for each range.
fn print(
    settings: &Settings,
    searched: Searched,
    other: Option<&Text>,
    mut lines: Lines,
    mut format: impl FnMut([usize; 2], &mut Lines) -> Result<()>,
) -> Result<Coverage> {
    let mut coverage = Coverage::default();
    settings.search(searched, other, |ranges| {
        coverage.add(ranges);
        ranges.iter().try_for_each(|&range| format(range, &mut lines))?;
        console::write_out(lines.text())?;
        lines.clear();
        Ok(())
    })?;
    console::write_out(lines.text())?;
    Ok(coverage)
}

/// Appends a line of `prefix`, which ends with its own separator, and then `numbers`.
fn append(lines: &mut Lines, prefix: &[&[u8]], numbers: &[usize], separator: &[u8]) -> Result<()> {
    lines.append(prefix.iter().map(|part| part.len()).sum::<usize>() + LINE_ROOM, |line| {
        prefix.iter().for_each(|part| line.put(part));
        for (at, &number) in numbers.iter().enumerate() {
            line.put(if at == 0 { b"" } else { separator });
            line.put_number(number);
        }
        line.put(b"\n");
        Ok(())
    })
}

fn collect(settings: &Settings, path: &Path) -> Result<String> {
    let (mut piped, mut other_piped) = (Vec::new(), Vec::new());
    let text = plain_bytes(path, &mut piped)?;
    let other = settings.against.first().map(|path| plain_bytes(path, &mut other_piped)).transpose()?;
    let mut lines = Lines::default();
    append(&mut lines, &[b"out"], &[], b"")?;
    let format = |range: [usize; 2], lines: &mut Lines| append(lines, &[], &range, b" ");
    Ok(print(settings, Searched::Text(&text), other.as_ref(), lines, format)?.describe(text.len(), "byte"))
}

/// Maps a file. A pipe cannot be mapped, and is read into `piped`.
fn plain_bytes<'a>(path: &Path, piped: &'a mut Vec<u8>) -> Result<Text<'a>> {
    if input::is_regular_file(path) {
        return sys::map_text(path).map_err(|error| Failure::in_file(path, error));
    }
    let outcome = if input::is_standard_input(path) {
        io::stdin().read_to_end(piped)
    } else {
        std::fs::File::open(path).and_then(|mut file| file.read_to_end(piped))
    };
    outcome.map_err(|error| Failure::system(input::display_name(path), "read", &error))?;
    Ok(Text::new(piped))
}

fn by_document(settings: &Settings, content: Content, path: &Path) -> Result<String> {
    let fields = Fields { text: &settings.field, added: None };
    let mut documents = Documents::default();
    documents.read(content, path, fields)?;
    let others = settings.read_others()?;
    let (text, other) = (documents.text()?, others.text()?);
    let other = (!settings.against.is_empty()).then_some(&other);
    let coverage = print(settings, Searched::Text(&text), other, Lines::default(), |[start, end], lines| {
        let (document, offset) = text.locate(start)?;
        append(lines, &[], &[documents.list[document].line, offset, offset + end - start], b"\t")
    })?;
    Ok(coverage.describe(text.len(), "byte") + &documents.note_on_missing())
}

fn as_bed(settings: &Settings, content: Content, path: &Path) -> Result<String> {
    // Both strands are needed only of the text that holds the copies.
    let (names, dna) = read_sequences(content, path, settings.against.is_empty())?;
    let read_other = |path| read_sequences(input::open_content(path)?, path, true);
    let other = settings.against.first().map(|path| read_other(path)).transpose()?;
    let other = other.as_ref().map(|(_, other)| other.text());
    let coverage = print(settings, Searched::Dna(&dna), other, Lines::default(), |[start, end], lines| {
        let locus = dna.locate(start, end - start)?;
        append(
            lines,
            &[names.name(locus.sequence)?, b"\t"],
            &[locus.offset, locus.offset + end - start],
            b"\t",
        )
    })?;
    Ok(coverage.describe(dna.sequence(names.len() - 1)?.end, "base"))
}

/// The names, of which there is at least one, and the bases.
fn read_sequences(content: Content, path: &Path, both_strands: bool) -> Result<(Batch, Dna)> {
    let path = input::display_name(path);
    console::set_activity(format_args!("reading {}", path.display()));
    let mut reader = content.into_reader(Alphabet::Nucleotides)?;
    let (mut batch, mut names, mut builder) = (Batch::new(), Batch::new(), DnaBuilder::new());
    while reader.next_batch(&mut batch).map_err(with_advice)? {
        for (name, letters) in batch.iter() {
            names.push(name, "")?;
            builder.begin()?;
            builder.append(letters)?;
        }
    }
    if names.is_empty() {
        return Err(Failure::in_file(
            path,
            format_args!("this is not FASTA, FASTQ or JSON Lines; {OTHER_FILES}"),
        ));
    }
    reader.warnings().for_each(|warning| console::warn(without_advice(warning)));
    drop(batch);
    Ok((names, builder.finish(both_strands)?))
}

/// The reader's advice on proteins names options of `sparsix mems`.
fn without_advice(message: &str) -> &str {
    message.split_once("; for proteins").map_or(message, |(cause, _)| cause)
}

fn with_advice(error: FileError) -> Failure {
    match error.error() {
        Error::Letter | Error::Syntax | Error::ForeignFormat => {
            Failure::Run(format!("{}; {OTHER_FILES}", without_advice(&error.to_string())))
        }
        _ => error.into(),
    }
}
