//! The options that `repeats` and `dedup` share, and the search that they lead to.

use std::ops::ControlFlow::{Break, Continue};
use std::path::PathBuf;

use sparsix::{Dna, Error, Options, RepeatMemory, RepeatMode, Text};

use crate::console;
use crate::documents::{Documents, Fields};
use crate::failure::{Failure, Result};
use crate::flags::Flag;
use crate::numbers::{counted, with_commas};

pub struct Settings {
    /// 0 until it is given.
    min_length: usize,
    threads: usize,
    /// 0 is the library's default.
    budget: usize,
    pub against: Vec<PathBuf>,
    pub keep_first: bool,
    pub field: String,
    against_field: Option<String>,
}

#[derive(Clone, Copy)]
pub enum Searched<'a> {
    Text(&'a Text<'a>),
    Dna(&'a Dna),
}

impl Settings {
    pub fn new(keep_first: bool) -> Self {
        Self {
            min_length: 0,
            threads: 1,
            budget: 0,
            against: Vec::new(),
            keep_first,
            field: "text".into(),
            against_field: None,
        }
    }

    pub fn takes_value(name: &str) -> bool {
        matches!(name, "l" | "t" | "threads" | "memory" | "against" | "field" | "against-field")
    }

    pub fn take(&mut self, flag: Flag) -> Result<()> {
        match flag.name.as_str() {
            "l" => self.min_length = flag.number(1)?,
            "t" | "threads" => self.threads = flag.threads()?,
            "memory" => self.budget = flag.size()?.max(1),
            "against" => self.against.push(flag.path()?),
            "field" => self.field = flag.text()?.into(),
            "against-field" => self.against_field = Some(flag.text()?.into()),
            _ => return Err(flag.unknown()),
        }
        Ok(())
    }

    /// `mode_flag` is the command's own flag for a mode, if that was given.
    pub fn check(&self, mode_flag: Option<&str>) -> Result<()> {
        match mode_flag {
            _ if self.min_length == 0 => {
                Err(Failure::Usage("-l is missing; it gives the least length".into()))
            }
            _ if self.against_field.is_some() && self.against.is_empty() => {
                Err(Failure::Usage("--against-field needs --against".into()))
            }
            Some(flag) if !self.against.is_empty() => {
                Err(Failure::Usage(format!("{flag} and --against exclude each other")))
            }
            _ => Ok(()),
        }
    }

    /// The documents of the files of `--against`.
    pub fn read_others(&self) -> Result<Documents> {
        let text = self.against_field.as_ref().unwrap_or(&self.field);
        Documents::of_files(&self.against, Fields { text, added: None })
    }

    /// Gives `receive` the ranges, some at a time. `other` holds the files of `--against`.
    pub fn search(
        &self,
        searched: Searched,
        other: Option<&Text>,
        mut receive: impl FnMut(&[[usize; 2]]) -> Result<()>,
    ) -> Result<()> {
        let mode = match other {
            Some(other) => RepeatMode::Against(other),
            None if self.keep_first => RepeatMode::KeepFirst,
            None => RepeatMode::AllCopies,
        };
        let progress = |stage, done: f64| {
            console::set_activity(format_args!("finding repeats: {stage} {:.0}%", 100.0 * done));
            Continue(())
        };
        let options = Options::new().threads(self.threads).progress(&progress);
        let mut received = Ok(());
        let forward = |ranges: &[[usize; 2]]| {
            received = receive(ranges);
            if received.is_ok() { Continue(()) } else { Break(()) }
        };
        let (text, outcome) = match searched {
            Searched::Text(text) => {
                (text, text.repeats(self.min_length, mode, self.budget, &options, forward))
            }
            Searched::Dna(dna) => {
                (dna.text(), dna.repeats(self.min_length, mode, self.budget, &options, forward))
            }
        };
        if outcome == Err(Error::Budget) {
            let length = text.len() + other.map_or(0, Text::len);
            let least = RepeatMemory::forecast(length, self.min_length, &options)?.least_budget;
            let megabytes = least.div_ceil(1_000_000);
            return Err(Failure::Run(format!(
                "--memory is too small; this input needs at least {megabytes}M"
            )));
        }
        outcome?;
        received
    }
}

/// How much some ranges cover.
#[derive(Default)]
pub struct Coverage {
    ranges: usize,
    covered: usize,
}

impl Coverage {
    pub fn add(&mut self, ranges: &[[usize; 2]]) {
        self.ranges += ranges.len();
        self.covered += ranges.iter().map(|[start, end]| end - start).sum::<usize>();
    }

    /// Such as "30 of 1,000 bytes (3.00%) in 2 ranges".
    pub fn describe(&self, total: usize, unit: &str) -> String {
        let share = 100.0 * self.covered as f64 / total.max(1) as f64;
        let (covered, total) = (with_commas(self.covered), counted(total, unit));
        format!("{covered} of {total} ({share:.2}%) in {}", counted(self.ranges, "range"))
    }
}
