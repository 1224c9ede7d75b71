//! The reader, on every form of a sequence file and on every kind of damage.

#[allow(dead_code)]
#[path = "../support/texts.rs"]
mod texts;

mod batches;
mod compression;
mod faults;
mod forms;
mod support;
mod warnings;
