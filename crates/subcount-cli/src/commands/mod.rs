//! One module for each command, with its arguments and the request that they make.

mod automaton;
mod basis;
mod bavard;
mod check;
mod convert;
mod crosscheck;
mod defect;
mod encode;
mod eval;
mod fuzz;
mod generate;
mod manual;
mod normalize;
mod range;
mod span;
mod substitute;
mod verify;

use clap::Subcommand;
use subcount::report::Answer;

use crate::context::Context;
use crate::error::Result;

#[derive(Subcommand)]
pub(crate) enum Command {
    Check(check::Check),
    Equiv(check::Equiv),
    Verify(verify::Verify),
    Convert(convert::Convert),
    Eval(eval::Eval),
    Range(range::Range),
    Normalize(normalize::Normalize),
    Substitute(substitute::Substitute),
    Basis(basis::Basis),
    Span(span::Span),
    Defect(defect::Defect),
    Bavard(bavard::Bavard),
    Encode(encode::Encode),
    #[command(subcommand)]
    Automaton(automaton::Command),
    Crosscheck(crosscheck::Crosscheck),
    Generate(generate::Generate),
    Fuzz(fuzz::Fuzz),
    Completions(manual::Completions),
    Man(manual::Man),
}

impl Command {
    /// `interface` describes the whole command line, for the commands that document it.
    pub(crate) fn run(
        self,
        context: &mut Context,
        interface: fn() -> clap::Command,
    ) -> Result<Answer> {
        match self {
            Command::Check(command) => command.run(context),
            Command::Equiv(command) => command.run(context),
            Command::Verify(command) => command.run(context),
            Command::Convert(command) => command.run(context),
            Command::Eval(command) => command.run(context),
            Command::Range(command) => command.run(context),
            Command::Normalize(command) => command.run(context),
            Command::Substitute(command) => command.run(context),
            Command::Basis(command) => command.run(context),
            Command::Span(command) => command.run(context),
            Command::Defect(command) => command.run(context),
            Command::Bavard(command) => command.run(context),
            Command::Encode(command) => command.run(context),
            Command::Automaton(command) => command.run(context),
            Command::Crosscheck(command) => command.run(context),
            Command::Generate(command) => command.run(context),
            Command::Fuzz(command) => command.run(context),
            Command::Completions(command) => command.run(context, interface()),
            Command::Man(command) => command.run(context, interface()),
        }
    }
}
