//! `sparsix mems` as a program of its own, under whatever name it is called.

fn main() -> std::process::ExitCode {
    sparsix_cli::sparsix_mems(std::env::args_os().collect())
}
