//! `sparsix mems` as a program of its own, under whatever name it is called.

#[global_allocator]
static ALLOCATOR: sparsix_cli::Allocator = sparsix_cli::Allocator;

fn main() -> std::process::ExitCode {
    sparsix_cli::sparsix_mems(std::env::args_os().collect())
}
