//! The program `sparsix`: arguments, formats and plots over the library's public API.
//!
//! Each command has a folder, and a row in `COMMANDS`. The modules beside this file serve all commands.

#![deny(unsafe_code)]

mod command;
mod console;
mod documents;
mod failure;
mod flags;
mod input;
mod lines;
mod numbers;
mod output;
mod pipeline;
#[allow(unsafe_code)]
mod sys;

mod bwa_index;
mod dedup;
mod mems;
mod repeats;

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::process::ExitCode;

use command::Command;
pub use dedup::{shards, whole_letters};
use failure::{Failure, Result};
pub use sys::Allocator;

const COMMANDS: [Command; 4] = [mems::COMMAND, bwa_index::COMMAND, repeats::COMMAND, dedup::COMMAND];

const USAGE: &str = "usage: {command} COMMAND [ARGUMENT...]\n";

/// Runs `sparsix`. The first word is the name that it was called by.
pub fn sparsix(words: Vec<OsString>) -> ExitCode {
    if called_as(&words, "sparsix-mems") || called_as(&words, "mummer") {
        return sparsix_mems(words);
    }
    start("sparsix");
    let first = words.get(1);
    match COMMANDS.iter().find(|command| first.is_some_and(|word| word == command.name)) {
        Some(command) => {
            let name = format!("sparsix {}", command.name);
            conclude((command.run)(&words[2..]), &name, command.usage, command.help)
        }
        None => conclude(Err(without_command(first)), "sparsix", USAGE, &list_of_commands()),
    }
}

/// Runs `sparsix-mems`. The first word is the name that it was called by.
pub fn sparsix_mems(words: Vec<OsString>) -> ExitCode {
    start("sparsix-mems");
    let implied = called_as(&words, "mummer").then(|| OsString::from("--mummer"));
    let arguments: Vec<_> = implied.into_iter().chain(words.into_iter().skip(1)).collect();
    let command = mems::COMMAND;
    conclude((command.run)(&arguments), "sparsix-mems", command.usage, command.help)
}

fn called_as(words: &[OsString], name: &str) -> bool {
    words.first().and_then(|path| Path::new(path).file_name()) == Some(OsStr::new(name))
}

fn start(program: &'static str) {
    console::set_program(program);
    sys::end_at_broken_pipe();
    sys::return_large_blocks();
}

fn without_command(first: Option<&OsString>) -> Failure {
    let Some(word) = first else { return Failure::Usage("no command was given".into()) };
    match word.to_str() {
        Some("-h" | "-help" | "--help" | "help") => Failure::WantsHelp,
        Some("-version" | "--version") => Failure::WantsVersion,
        _ => Failure::Usage(format!("unknown command {}", word.display())),
    }
}

fn list_of_commands() -> String {
    let rows: String =
        COMMANDS.iter().map(|command| format!("  {:10} {}\n", command.name, command.purpose)).collect();
    format!("\nCommands:\n{rows}\nRun {{command}} COMMAND --help for a command's options.\n")
}

/// Prints what the outcome of the command `name` calls for, and gives its exit status.
fn conclude(outcome: Result<()>, name: &str, usage: &str, help: &str) -> ExitCode {
    const BAD_COMMAND_LINE: u8 = 2;
    let print = |text: String| {
        let written = console::write_out(text.replace("{command}", name).as_bytes());
        conclude(written, name, usage, help)
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::WantsHelp) => print(format!("{usage}{help}")),
        Err(Failure::WantsVersion) => {
            print(format!("{} {}\n", console::program(), env!("CARGO_PKG_VERSION")))
        }
        Err(Failure::Usage(cause)) => {
            let usage = usage.replace("{command}", name);
            console::report(format_args!("{cause}\n{usage}Run {name} --help for the options."));
            ExitCode::from(BAD_COMMAND_LINE)
        }
        Err(Failure::Run(cause)) => {
            console::report(cause);
            ExitCode::FAILURE
        }
    }
}
