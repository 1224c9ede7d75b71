//! What the program needs to know of each command.

use std::ffi::OsString;

use crate::failure::Result;

pub struct Command {
    pub name: &'static str,
    pub purpose: &'static str,
    /// The lines that show how to call it. In these and in `help`, `{command}` stands for its full name.
    pub usage: &'static str,
    pub help: &'static str,
    /// Takes the words after the command's name.
    pub run: fn(&[OsString]) -> Result<()>,
}
