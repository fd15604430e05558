use std::ffi::OsString;

use clap::Args;
use subcount::report::Answer;
use subcount::request::{WordList, function};

use crate::context::Context;
use crate::error::Result;
use crate::flags::{FUNCTION, Letters, Table};
use crate::paths;

/// Give a lower bound on the stable commutator length of a chain in a free group
#[derive(Args)]
#[command(after_help = "\
Examples:
  subcount bavard '[a,b]' --function 'phi[ab]'
  subcount bavard 'ab - a - b' --length 4")]
#[command(mut_arg("group", |flag| flag.hide(true)))]
pub(crate) struct Bavard {
    /// A sum of words, each with any coefficient, such as 'ab - a - b' or 2abAB
    #[arg(value_name = "CHAIN", allow_hyphen_values = true)]
    chain: String,
    /// Further summands, with or without + between them
    #[arg(value_name = "WORD")]
    words: Vec<String>,
    #[arg(long, value_name = "F", help = FUNCTION, allow_hyphen_values = true)]
    function: Option<OsString>,
    /// In place of --function, find the best function whose words have at most L letters
    #[arg(long, value_name = "L")]
    length: Option<usize>,
    #[command(flatten)]
    letters: Letters,
    #[command(flatten)]
    table: Table,
}

impl Bavard {
    pub(crate) fn run(self, context: &mut Context) -> Result<Answer> {
        context.report(function::Bavard {
            chain: WordList::Joined([vec![self.chain], self.words].concat()),
            function: self.function.map(paths::function).transpose()?,
            length: self.length,
            reading: self.table.beside(self.letters.reading()),
        })
    }
}
