//! The `subcount` command. It turns its arguments into a request of the crate `subcount`, and
//! prints or saves the reply.
//!
//! This is a library only so that the Python package can hold the command too. It makes no promise
//! of stability.

#[cfg(target_os = "linux")]
mod allocator;
mod colour;
mod commands;
mod console;
mod context;
mod error;
mod flags;
mod lines;
mod paths;
mod saving;
mod signals;
mod spinner;

use std::ffi::OsString;

use clap::{CommandFactory, Parser};
use subcount::Threads;
use subcount::report::{Answer, Unknown};

#[cfg(target_os = "linux")]
pub use crate::allocator::{Allocator, out_of_memory};
use crate::context::Context;
use crate::error::{Error, Result};

/// Decides whether a weighted sum of subword counts is bounded, and proves its answer.
#[derive(Parser)]
#[command(
    name = "subcount",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  subcount check '[ab] - [ba]'
  subcount check '[ab] - [ba]' --alphabet abc

Exit codes: 0 yes, 1 no, 2 bad input or a limit, 3 unknown."
)]
struct Arguments {
    #[command(subcommand)]
    command: commands::Command,
    #[command(flatten)]
    general: flags::General,
}

/// Runs the command line `arguments`, which begins with the program's name, and gives the exit code.
/// Help, or a mistake in the arguments, ends the process.
pub fn main(arguments: &[OsString]) -> u8 {
    let Arguments { command, general } = parse_arguments(arguments);
    let mut context = general.context();
    match run(command, &mut context) {
        Ok(Answer::Yes) => 0,
        Ok(Answer::No) => 1,
        Ok(Answer::Unknown) => 3,
        Err(error) => {
            context.console.fail(&error);
            2
        }
    }
}

/// clap quotes an argument that it refuses, so its message comes from a second try on harmless
/// copies.
fn parse_arguments(arguments: &[OsString]) -> Arguments {
    Arguments::try_parse_from(arguments).unwrap_or_else(|error| {
        let harmless = arguments
            .iter()
            .map(|argument| subcount::printable(&argument.to_string_lossy()));
        Arguments::try_parse_from(harmless)
            .err()
            .unwrap_or(error)
            .exit()
    })
}

fn run(command: commands::Command, context: &mut Context) -> Result<Answer> {
    // Left to their first use, the threads would panic where the system has no room for them.
    let outcome = Threads::new(0)?.run(|| command.run(context, Arguments::command));
    if let Err(Error::Library(error)) = &outcome
        && let Some(unknown) = Unknown::of(error)
    {
        return context.console.report(unknown);
    }
    outcome
}
