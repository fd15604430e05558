use std::ffi::OsString;

use clap::Args;
use subcount::Encoding;
use subcount::report::Answer;
use subcount::request::{Ask, function};

use crate::context::Context;
use crate::error::Result;
use crate::flags::{Destination, FUNCTION, Table, Words, one_of};
use crate::paths;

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
    #[arg(long = "as", value_name = "KIND", value_parser = one_of::<Encoding>())]
    kind: Option<Encoding>,
    /// Count the most copies of each word that do not overlap, as Calegari's h_w does
    #[arg(long)]
    disjoint: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    words: Words,
    #[command(flatten)]
    table: Table,
}

impl Encode {
    pub(crate) fn run(self, context: &mut Context) -> Result<Answer> {
        let request = function::Encode {
            function: paths::function(self.function)?,
            reading: self.table.beside(self.words.reading()),
            kind: self.kind,
            to: self.destination.format()?,
            disjoint: self.disjoint,
        };
        let automaton = request.ask(context)?;
        self.destination.write(&automaton, None, context)
    }
}
