use std::ffi::OsString;

use clap::{ArgGroup, Args};
use subcount::report::Answer;
use subcount::{Question, Source};

use crate::context::Context;
use crate::error::{Result, refuse};
use crate::flags::{FUNCTION, Letters, Table};

/// Give a lower bound on the stable commutator length of a chain in a free group
#[derive(Args)]
#[command(after_help = "\
Examples:
  subcount bavard '[a,b]' --function 'phi[ab]'
  subcount bavard abAABB + ab --length 4")]
#[command(mut_arg("group", |flag| flag.hide(true)))]
#[command(group(ArgGroup::new("quasimorphism").args(["function", "length"]).required(true)))]
pub(crate) struct Bavard {
    /// The words whose sum is the chain, with or without + between them
    #[arg(value_name = "WORD", required = true)]
    words: Vec<String>,
    #[arg(long, value_name = "F", help = FUNCTION, allow_hyphen_values = true)]
    function: Option<OsString>,
    /// Find the best function whose words have at most L letters
    #[arg(long, value_name = "L")]
    length: Option<usize>,
    #[command(flatten)]
    letters: Letters,
    #[command(flatten)]
    table: Table,
}

impl Bavard {
    pub(crate) fn run(self, context: &mut Context) -> Result<Answer> {
        let input = self.table.apply(self.letters.input(context)?.in_group());
        let chain = self.chain()?;
        let question = Question::new(context.problem(&input, self.function.as_slice(), chain)?);
        context.console.report(match self.length {
            Some(length) => question.best_bavard(length)?,
            None => question.bavard()?,
        })
    }

    fn chain(&self) -> Result<Vec<Source>> {
        let mut chain = Vec::new();
        for argument in &self.words {
            for word in argument.split('+') {
                let is_beside_sign = word.trim().is_empty() && argument.contains('+');
                if !is_beside_sign {
                    chain.push(Source::new("the word", word));
                }
            }
        }
        if chain.is_empty() {
            return refuse("the chain has no word");
        }
        Ok(chain)
    }
}
