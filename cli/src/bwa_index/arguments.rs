//! The command line of `sparsix bwa-index`.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::PathBuf;

use crate::failure::{Failure, Result};
use crate::flags::{self, Flag};
use crate::input::is_standard_input;

const WITH_VALUES: [&str; 9] = ["for", "p", "t", "threads", "memory", "u", "s", "a", "b"];
/// bwa's algorithms, which all give the same files.
const ALGORITHMS: [&str; 3] = ["is", "bwtsw", "rb2"];
/// minibwa holds its step in an `int`.
const MOST_SAMPLE_BITS: usize = 30;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Aligner {
    Bwa,
    BwaMem2,
    Minibwa,
}

impl Aligner {
    const ALL: [Self; 3] = [Self::Bwa, Self::BwaMem2, Self::Minibwa];

    pub fn name(self) -> &'static str {
        match self {
            Self::Bwa => "bwa",
            Self::BwaMem2 => "bwa-mem2",
            Self::Minibwa => "minibwa",
        }
    }

    /// The suffix of the file that holds the transform. The aligner loads no index without it.
    pub fn main_file(self) -> &'static str {
        match self {
            Self::Bwa => ".bwt",
            Self::BwaMem2 => ".bwt.2bit.64",
            Self::Minibwa => ".mbw",
        }
    }

    pub fn other_files(self) -> &'static [&'static str] {
        match self {
            Self::Bwa => &[".amb", ".ann", ".pac", ".sa"],
            Self::BwaMem2 => &[".amb", ".ann", ".pac", ".0123"],
            Self::Minibwa => &[".l2b"],
        }
    }
}

pub struct Arguments {
    /// At least one.
    pub aligners: BTreeSet<Aligner>,
    pub genome: PathBuf,
    pub prefix: PathBuf,
    /// At least 1.
    pub threads: usize,
    pub memory: Option<usize>,
    /// minibwa samples one row in 2 to this power.
    pub sample_bits: u32,
    pub minibwa_seed: u64,
}

impl Arguments {
    pub fn parse(words: &[OsString]) -> Result<Self> {
        let mut arguments = Self {
            aligners: BTreeSet::new(),
            genome: PathBuf::new(),
            prefix: PathBuf::new(),
            threads: 1,
            memory: None,
            sample_bits: 4,
            minibwa_seed: 11,
        };
        let mut names = BTreeSet::new();
        let takes_value = |name: &str| WITH_VALUES.contains(&name);
        let files = flags::parse(words, takes_value, |flag| {
            names.insert(flag.name.clone());
            arguments.take(&flag)
        })?;
        let refuse = |cause: &str| Err(Failure::Usage(cause.into()));
        let [genome] = &files[..] else { return refuse("give one genome; the prefix goes after -p") };
        arguments.genome.clone_from(genome);
        if arguments.aligners.is_empty() {
            arguments.aligners.insert(Aligner::Bwa);
        }
        if (names.contains("u") || names.contains("s")) && !arguments.wants(Aligner::Minibwa) {
            return refuse("-u and -s need --for minibwa");
        }
        if !names.contains("p") {
            if is_standard_input(genome) {
                return refuse("a genome on standard input needs -p PREFIX");
            }
            arguments.prefix.clone_from(genome);
            if names.contains("6") {
                arguments.prefix = arguments.path(".64");
            }
        }
        Ok(arguments)
    }

    fn take(&mut self, flag: &Flag) -> Result<()> {
        match flag.name.as_str() {
            "for" => _ = self.aligners.insert(Aligner::ALL[flag.choice(&Aligner::ALL.map(Aligner::name))?]),
            "p" => self.prefix = flag.path()?,
            "t" | "threads" => self.threads = flag.threads()?,
            "memory" => self.memory = Some(flag.size()?),
            "u" => match flag.number(0)? {
                bits @ ..=MOST_SAMPLE_BITS => self.sample_bits = bits as u32,
                _ => return Err(Failure::Usage(format!("{} is at most {MOST_SAMPLE_BITS}", flag.written))),
            },
            "s" => self.minibwa_seed = flag.number(0)? as u64,
            "a" => _ = flag.choice(&ALGORITHMS)?,
            "b" | "l" | "6" => {}
            joined if joined.strip_prefix('a').is_some_and(|name| ALGORITHMS.contains(&name)) => {}
            _ => return Err(flag.unknown()),
        }
        Ok(())
    }

    pub fn wants(&self, aligner: Aligner) -> bool {
        self.aligners.contains(&aligner)
    }

    /// Whether the files that bwa and bwa-mem2 share are wanted.
    pub fn wants_pac(&self) -> bool {
        self.wants(Aligner::Bwa) || self.wants(Aligner::BwaMem2)
    }

    /// The path of the file with this suffix.
    pub fn path(&self, suffix: &str) -> PathBuf {
        let mut path = self.prefix.clone().into_os_string();
        path.push(suffix);
        path.into()
    }
}
