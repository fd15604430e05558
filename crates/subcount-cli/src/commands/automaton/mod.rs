//! The commands on weighted automata.

mod asking;
mod file;
mod making;

use clap::Subcommand;
use subcount::report::Answer;

use crate::context::Context;
use crate::error::Result;

/// Make a weighted or cost-register automaton, or ask about one; files of OpenFst, HFST, Vcsn, Awali
/// and Walnut are read too
#[derive(Subcommand)]
#[command(after_help = "\
Examples:
  subcount encode '[ab] - [ba]' | subcount automaton bounded -
  subcount automaton subtract f.daut g.cra | subcount automaton bounded -")]
pub(crate) enum Command {
    #[command(flatten)]
    Asking(asking::Command),
    #[command(flatten)]
    Making(making::Command),
}

impl Command {
    pub(crate) fn run(self, context: &mut Context) -> Result<Answer> {
        match self {
            Command::Asking(command) => command.run(context),
            Command::Making(command) => command.run(context),
        }
    }
}
