use std::ffi::OsString;

use clap::Args;
use subcount::report::Answer;
use subcount::request::substitution::{self, Rule};

use crate::context::Context;
use crate::error::Result;
use crate::flags::{FUNCTION, Letters, Table};
use crate::paths;

/// Apply a morphism, or an automorphism of the free group, before a function
#[derive(Args)]
#[command(after_help = "\
The result is the function w -> F(image of w), modulo bounded functions.

Examples:
  subcount substitute '[ab]' a=ab b=a
  subcount substitute 'phi[ab]' a=ab --group")]
pub(crate) struct Substitute {
    #[arg(value_name = "F", help = FUNCTION, allow_hyphen_values = true)]
    function: OsString,
    /// A letter and its image; other letters stay
    #[arg(value_name = "x=WORD", required = true)]
    rules: Vec<String>,
    #[command(flatten)]
    letters: Letters,
    #[command(flatten)]
    table: Table,
}

impl Substitute {
    pub(crate) fn run(self, context: &mut Context) -> Result<Answer> {
        context.report(substitution::Substitute {
            function: paths::function(self.function)?,
            rules: self.rules.into_iter().map(Rule::Text).collect(),
            reading: self.table.beside(self.letters.reading()),
        })
    }
}
