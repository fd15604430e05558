use std::ffi::OsString;

use clap::{Args, ValueEnum};
use subcount::Question;
use subcount::report::Answer;

use crate::context::Context;
use crate::error::{Result, refuse};
use crate::flags::{FUNCTION, Letters, Table, TreeChoice};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
    /// The words that neither start nor end with the first letter
    Standard,
    /// The paper's σ sums and short words, whose size is linear in the function's
    Shorthand,
    /// The edges of the de Bruijn graph outside a spanning tree
    Tree,
}

/// Write a function in a basis, modulo bounded functions
#[derive(Args)]
#[command(after_help = "\
Examples:
  subcount normalize '[aab]'
  subcount normalize 'phi[ab]' --group
  subcount normalize '[ab]' --basis tree --length 3 --tree bfs")]
pub(crate) struct Normalize {
    #[arg(value_name = "F", help = FUNCTION, allow_hyphen_values = true)]
    function: OsString,
    /// The basis [default: standard, or tree in a free group]
    #[arg(long, value_enum)]
    basis: Option<Kind>,
    /// The length of the words of a tree's basis [default: that of the longest word]
    #[arg(long, value_name = "L")]
    length: Option<usize>,
    #[command(flatten)]
    tree: TreeChoice,
    #[command(flatten)]
    letters: Letters,
    #[command(flatten)]
    table: Table,
}

impl Normalize {
    pub(crate) fn run(self, context: &mut Context) -> Result<Answer> {
        let input = self.table.apply(self.letters.input(context)?);
        let question = Question::new(context.problem(&input, &[self.function], Vec::new())?);
        // A file may declare the group without the flag.
        let is_in_group = question.problem().domain.is_group();
        let usual = if is_in_group {
            Kind::Tree
        } else {
            Kind::Standard
        };
        let basis = self.basis.unwrap_or(usual);
        let has_flags_of_tree = self.length.is_some() || self.tree.tree.is_some() || is_in_group;
        if has_flags_of_tree && basis != Kind::Tree {
            return refuse("--length, --tree and --group go with --basis tree");
        }
        let report = match basis {
            Kind::Standard => question.standard_form()?,
            Kind::Shorthand => question.shorthand_form()?,
            Kind::Tree => {
                let input = input.with_alphabet(question.problem().domain.alphabet());
                question.tree_form(self.length, &self.tree.tree(&input, context)?)?
            }
        };
        context.console.report(report)
    }
}
