//! The program, with all its commands.

fn main() -> std::process::ExitCode {
    sparsix_cli::sparsix(std::env::args_os().collect())
}
