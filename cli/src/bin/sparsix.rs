//! The program, with all its commands.

#[global_allocator]
static ALLOCATOR: sparsix_cli::Allocator = sparsix_cli::Allocator;

fn main() -> std::process::ExitCode {
    sparsix_cli::sparsix(std::env::args_os().collect())
}
