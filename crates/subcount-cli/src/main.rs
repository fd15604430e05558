//! The `subcount` command.

use std::process::ExitCode;

#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: subcount_cli::Allocator = subcount_cli::Allocator {
    on_failure: subcount_cli::out_of_memory,
};

fn main() -> ExitCode {
    ExitCode::from(subcount_cli::main(&Vec::from_iter(std::env::args_os())))
}
