//! Measures sparsix beside its baselines, checks every answer, and prints Markdown tables.
//!
//! `sparsix-bench CORPUS PLOTS [NAME...]` reads the texts of `scripts/make-corpus` and draws into `PLOTS`.
//! Names of sections or texts restrict the run to those. The section `human` runs only if it is named.

mod baselines;
mod builds;
mod huge;
mod human;
mod measure;
mod old;
mod packed_sais;
mod plots;
mod queries;
mod report;
mod searches;
mod serial;
mod sorts;
mod storage;
mod streams;
mod trees;
mod variants;

use std::{cell::OnceCell, error::Error, fs, path::Path};

use baselines::FullIndex;
use report::Report;

const REAL: [&str; 5] = ["chrx", "strains", "english", "kernel", "pangenome"];
const SYNTHETIC: [&str; 3] = ["fibonacci", "thue-morse", "runs"];

/// A small text, for the sections that sort selections alone.
const PROTEIN: &str = "protein";
const PROTEIN_SECTIONS: [&str; 4] = ["plain", "sorts", "streams", "tree_peak"];

/// A corpus text, and its full index once that is needed.
struct Input {
    name: &'static str,
    bytes: Vec<u8>,
    full: OnceCell<FullIndex>,
}

impl Input {
    fn text(&self) -> sparsix::Text<'_> {
        sparsix::Text::new(&self.bytes)
    }

    fn full(&self) -> &FullIndex {
        self.full.get_or_init(|| FullIndex::build(&self.bytes))
    }

    fn is_real(&self) -> bool {
        REAL.contains(&self.name)
    }

    /// Nanoseconds for each symbol.
    fn per_symbol(&self, seconds: f64) -> f64 {
        seconds * 1e9 / self.bytes.len() as f64
    }
}

type Section = fn(&Input, &mut Report);
const SECTIONS: [(&str, Section); 20] = [
    ("sets", builds::sets),
    ("builds", builds::indexes),
    ("queries", queries::by_answer),
    ("trees", trees::trees),
    ("sst_find", searches::patterns),
    ("storage", storage::packed_and_records),
    ("old", old::against_old_release),
    ("plain", sorts::plain),
    ("sorts", sorts::against_libsais),
    ("streams", sorts::streams_and_threads),
    ("budgets", streams::half_a_byte),
    ("fillers", streams::runs),
    ("wide", sorts::wide_symbols),
    ("serial", serial::shares),
    ("tree_peak", sorts::tree_peak),
    ("threads", variants::threads),
    ("paths", variants::paths),
    ("windows", variants::windows),
    ("tau", queries::by_tau),
    ("store", queries::loaded),
];

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [corpus, plots, names @ ..] = &arguments[..] else {
        Err("usage: sparsix-bench CORPUS PLOTS [NAME...]")?
    };
    let texts = [&REAL[..], &SYNTHETIC, &[PROTEIN]].concat();
    let sections = [&SECTIONS.map(|section| section.0)[..], &["huge", "human"]].concat();
    if let Some(name) = names.iter().find(|name| !texts.iter().chain(&sections).any(|known| known == name)) {
        Err(format!("{name} is none of {sections:?} and {texts:?}"))?;
    }
    let named = |name: &&str| names.iter().any(|given| given == name);
    let wanted = |name: &str, kind: &[&str]| named(&name) || !kind.iter().any(named);

    let mut report = Report::default();
    // It comes first, because it reports the most memory that the process has held.
    if named(&"human") {
        human::run(Path::new(corpus), &mut report)?;
    }
    for &name in texts.iter().filter(|name| wanted(name, &texts)) {
        let input = Input {
            name,
            bytes: fs::read(Path::new(corpus).join(format!("{name}.txt")))?,
            full: OnceCell::new(),
        };
        let suits = |section: &str| name != PROTEIN || PROTEIN_SECTIONS.contains(&section);
        for (section, run) in
            SECTIONS.iter().filter(|section| wanted(section.0, &sections) && suits(section.0))
        {
            eprintln!("{name}: {section}");
            run(&input, &mut report);
        }
    }
    builds::spread(&mut report);
    if wanted("huge", &sections) {
        huge::run(Path::new(corpus), &mut report)?;
    }
    report.print();
    plots::draw(&report, Path::new(plots))
}
