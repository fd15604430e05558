use std::ffi::OsString;

use clap::Args;
use subcount::report::Answer;
use subcount::{Encoding, Format, Origin, Question};

use crate::context::Context;
use crate::error::Result;
use crate::flags::{Destination, FUNCTION, Table, Words, one_of};

/// Write a counting function as a weighted automaton
#[derive(Args)]
#[command(after_help = "\
Examples:
  subcount encode '2[ab] - [ba]' --to dot | dot -Tsvg > f.svg
  subcount encode '2[ab] - [ba]' -o f.att")]
pub(crate) struct Encode {
    #[arg(value_name = "F", help = FUNCTION, allow_hyphen_values = true)]
    function: OsString,
    /// The kind of automaton [default: ambiguous, or deterministic for openfst and fst]
    #[arg(long = "as", value_name = "KIND", value_parser = one_of(Encoding::ALL, Encoding::name))]
    kind: Option<Encoding>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    words: Words,
    #[command(flatten)]
    table: Table,
}

impl Encode {
    pub(crate) fn run(self, context: &mut Context) -> Result<Answer> {
        let (_, encoding) = Format::pair(self.destination.format(), self.kind)?;

        let input = self.table.apply(self.words.input(context)?);
        let problem = context.problem(&input, &[self.function], Vec::new())?;
        // An automaton's file does not say where its alphabet came from, as a report does.
        if problem.origin == Origin::Assumed {
            context
                .console
                .inform("no letter appears, so the alphabet is {a}");
        }
        let automaton = Question::new(problem).encode(encoding)?;
        self.destination.write(&automaton, None, context)
    }
}
