//! The command line of `sparsix mems`.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::path::PathBuf;

use sparsix::{Alphabet, MatchKind, Strands};

use crate::failure::{Failure, Result};
use crate::flags::{self, Flag};
use crate::input::is_standard_input;

const SWITCHES: [&str; 10] = ["b", "r", "n", "c", "F", "s", "L", "paf", "mummer", "no-verify"];
const THREADS: [&str; 3] = ["t", "threads", "qthreads"];
/// MUMmer 4's tuning, which has no effect here.
const TUNING: [&str; 6] = ["k", "skip", "kmer", "suflink", "child", "max-chunk"];
const OTHERS_WITH_VALUES: [&str; 6] = ["l", "max-places", "plot", "save-index", "save", "load"];
/// Pairs of options, as messages spell them.
const EXCLUSIVE: [(&str, &str); 7] = [
    ("-b", "-r"),
    ("-s", "--paf"),
    ("-save", "--save-index"),
    ("--summary", "--paf"),
    ("--summary", "-s"),
    ("--summary", "-r"),
    ("--summary", "--max-places"),
];
/// A file with one of these suffixes is taken for something other than plain SVG.
const NOT_SVG: &str = "apng avif bmp bz2 emf eps gif gz heic heif ico jfif jp2 jpe jpeg jpg jxl pbm pdf pgm png \
                       pnm ppm ps psd svgz tga tif tiff webp wmf xbm xpm xz zip zst";

pub struct Arguments {
    pub as_mummer: bool,
    pub alphabet: Alphabet,
    pub kind: MatchKind,
    pub strands: Strands,
    pub min_length: Option<usize>,
    pub max_places: Option<usize>,
    /// At least 1.
    pub threads: usize,
    pub verify: bool,
    pub layout: Layout,

    pub reference: PathBuf,
    pub queries: Vec<PathBuf>,
    pub index_to_save: Option<PathBuf>,
    /// An index that takes the place of the reference, if it can.
    pub index_to_load: Option<PathBuf>,
    pub plot: Option<PathBuf>,
}

/// What standard output gets.
#[derive(Clone, Copy)]
pub enum Layout {
    Columns(Columns),
    Paf,
    Summary,
}

/// The choices in mummer's format.
#[derive(Clone, Copy)]
pub struct Columns {
    pub always_names_reference: bool,
    pub has_forward_positions: bool,
    pub has_letters: bool,
    pub has_query_length: bool,
}

impl Arguments {
    pub fn parse(words: &[OsString]) -> Result<Self> {
        let takes_value =
            |name: &str| [&THREADS[..], &TUNING, &OTHERS_WITH_VALUES].iter().any(|list| list.contains(&name));
        let mut given = Given::default();
        let files = flags::parse(words, takes_value, |flag| given.take(flag))?;
        given.check_combination()?;
        given.check_files(&files)?;
        Ok(given.into_arguments(files))
    }
}

/// The options, before it is known how they go together.
#[derive(Default)]
struct Given {
    names: BTreeSet<String>,
    /// With the flag as it was written.
    kind: Option<(MatchKind, String)>,
    threads: BTreeMap<String, usize>,
    min_length: Option<usize>,
    max_places: Option<usize>,
    index_to_save: Option<PathBuf>,
    index_to_load: Option<PathBuf>,
    plot: Option<PathBuf>,
}

impl Given {
    fn take(&mut self, flag: Flag) -> Result<()> {
        match flag.name.as_str() {
            "maxmatch" => self.set_kind(MatchKind::Maximal, &flag)?,
            "smem" => self.set_kind(MatchKind::SuperMaximal, &flag)?,
            "mumreference" | "mumcand" => self.set_kind(MatchKind::UniqueInText, &flag)?,
            "mum" | "summary" => self.set_kind(MatchKind::Unique, &flag)?,
            "l" => self.min_length = Some(flag.number(1)?),
            "max-places" => self.max_places = Some(flag.number(1)?),
            "plot" => self.plot = Some(svg_path(flag.path()?)?),
            "save-index" => self.index_to_save = Some(flag.path()?),
            "save" => self.index_to_save = Some(index_at(flag.path()?)),
            "load" => self.index_to_load = Some(index_at(flag.path()?)),
            name if THREADS.contains(&name) => _ = self.threads.insert(name.into(), flag.threads()?),
            name if TUNING.contains(&name) => _ = flag.number(0)?,
            name if SWITCHES.contains(&name) => {}
            _ => return Err(flag.unknown()),
        }
        self.names.insert(flag.name);
        Ok(())
    }

    fn set_kind(&mut self, kind: MatchKind, flag: &Flag) -> Result<()> {
        match self.kind.replace((kind, flag.written.clone())) {
            Some((earlier, written)) if earlier != kind => Err(exclusion(&written, &flag.written)),
            _ => Ok(()),
        }
    }

    fn has(&self, flag: &str) -> bool {
        self.names.contains(flag.trim_start_matches('-'))
    }

    fn check_combination(&self) -> Result<()> {
        let clash = EXCLUSIVE.iter().find(|(one, other)| self.has(one) && self.has(other));
        clash.map_or(Ok(()), |(one, other)| Err(exclusion(one, other)))
    }

    fn check_files(&self, files: &[PathBuf]) -> Result<()> {
        let only_saves = self.index_to_save.is_some() && self.plot.is_none() && !self.has("--summary");
        let fault = if files.is_empty() {
            "no reference file was given"
        } else if files.len() == 1 && !only_saves {
            "no query file was given"
        } else if files.iter().filter(|path| is_standard_input(path)).count() > 1 {
            "standard input can be read only once"
        } else if self.plot.is_some() && self.plot == self.index_to_save {
            "the index and the plot need different files"
        } else {
            return Ok(());
        };
        Err(Failure::Usage(fault.into()))
    }

    fn into_arguments(self, mut files: Vec<PathBuf>) -> Arguments {
        let as_mummer = self.has("--mummer");
        let (alphabet, usual_kind) = match (as_mummer, self.has("-n")) {
            (false, _) => (Alphabet::Nucleotides, MatchKind::Maximal),
            (true, true) => (Alphabet::Acgt, MatchKind::UniqueInText),
            (true, false) => (Alphabet::Letters, MatchKind::UniqueInText),
        };
        let kind = self.kind.as_ref().map_or(usual_kind, |(kind, _)| *kind);
        Arguments {
            as_mummer,
            alphabet,
            kind,
            strands: self.strands(kind),
            min_length: self.min_length,
            max_places: self.max_places,
            threads: self.threads.values().copied().max().unwrap_or(1),
            verify: !self.has("--no-verify"),
            layout: self.layout(),
            reference: files.remove(0),
            queries: files,
            index_to_save: self.index_to_save,
            index_to_load: self.index_to_load,
            plot: self.plot,
        }
    }

    /// SMEMs are those of both strands together, as bwa's are. mummer's kinds take each strand on its own.
    fn strands(&self, kind: MatchKind) -> Strands {
        if self.has("--summary") || (self.has("-b") && kind == MatchKind::SuperMaximal) {
            Strands::Both
        } else if self.has("-b") {
            Strands::Each
        } else if self.has("-r") {
            Strands::Reverse
        } else {
            Strands::Forward
        }
    }

    fn layout(&self) -> Layout {
        if self.has("--summary") {
            Layout::Summary
        } else if self.has("--paf") {
            Layout::Paf
        } else {
            Layout::Columns(Columns {
                always_names_reference: self.has("-F") || !self.has("--mummer"),
                has_forward_positions: self.has("-c"),
                has_letters: self.has("-s"),
                has_query_length: self.has("-L"),
            })
        }
    }
}

fn exclusion(one: &str, other: &str) -> Failure {
    Failure::Usage(format!("{one} and {other} exclude each other"))
}

/// MUMmer 4's `-save` and `-load` take a prefix, which is often the path of the reference itself.
fn index_at(prefix: PathBuf) -> PathBuf {
    let mut path = prefix.into_os_string();
    path.push(".spx");
    path.into()
}

fn svg_path(path: PathBuf) -> Result<PathBuf> {
    let suffix = path.extension().unwrap_or_default();
    if NOT_SVG.split(' ').any(|other| suffix.eq_ignore_ascii_case(other)) {
        let advice = "name a file that ends in .svg, and convert that";
        return Err(Failure::Usage(format!("--plot writes SVG, not .{}; {advice}", suffix.display())));
    }
    Ok(path)
}
