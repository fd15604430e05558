//! The commands that write an automaton.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::{Args, Subcommand};
use subcount::report::Answer;
use subcount::request::making::{self, Binary, Unary};
use subcount::request::{Ask, Given, Spelling};
use subcount::{Automaton, Semiring};

use super::file::File;
use crate::context::Context;
use crate::error::Result;
use crate::flags::{Destination, Domain, one_of};
use crate::paths;

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Write the automaton of a weighted expression
    #[command(after_help = r"The notation is that of Vcsn:
  E + F, E F, E*     sum, concatenation and star
  E & F              the product of the two values in the semiring
  <k>E, E<k>         a weight
  \e, \z             the empty word, and zero
  [ab], [^a], [^]    some letters, the others, and all
  E?, E{3}, E{2,5}   sums of powers

Example:
  subcount automaton build '[01]* 1 (<2>[01])*' -o binary.daut")]
    Build {
        /// The expression, a file that has it, or - for standard input
        #[arg(allow_hyphen_values = true)]
        expression: String,
        /// The semiring [default: sum-product]
        #[arg(long, value_name = "S", value_parser = one_of::<Semiring>())]
        semiring: Option<Semiring>,
        /// The letters, as `abc` or `up,down` [default: those that appear]
        #[arg(long, value_name = "A", allow_hyphen_values = true)]
        alphabet: Option<String>,
        /// Let spaces and operators separate the letters, so that any token is a letter
        #[arg(long)]
        tokens: bool,
        #[command(flatten)]
        destination: Destination,
    },
    /// Write it in another format, or restricted to a domain
    #[command(after_help = "\
Examples:
  subcount automaton convert f.daut --to dot --witness
  subcount automaton convert f.cra --weighted --forbid aa -o f.json")]
    Convert {
        #[command(flatten)]
        one: One,
        /// Write a cost-register automaton as a weighted one
        #[arg(long)]
        weighted: bool,
        #[command(flatten)]
        domain: Domain,
    },
    /// Write a minimal automaton with the same values; one that is not sum-product becomes
    /// deterministic, and may grow
    #[command(after_help = "Example:\n  subcount automaton minimize f.daut -o small.daut")]
    Minimize(One),
    /// Write an automaton with the same values and one run on each word, if one can be found
    #[command(after_help = "Example:\n  subcount automaton determinize count.mpl --to walnut")]
    Determinize(One),
    /// Write the automaton of A(w) + B(w)
    #[command(after_help = "Example:\n  subcount automaton add f.daut g.json -o sum.json")]
    Add(Two),
    /// Write the automaton of A(w) - B(w)
    #[command(
        after_help = "Example:\n  subcount automaton subtract f.daut g.json | subcount automaton bounded -"
    )]
    Subtract(Two),
    /// Write the automaton of A(w) times B(w)
    #[command(after_help = "Example:\n  subcount automaton multiply f.daut f.daut -o square.json")]
    Multiply(Two),
    /// Write the min-plus automaton of the least of A(w) and B(w)
    #[command(after_help = "Example:\n  subcount automaton min f.att g.att -o least.att")]
    Min(Two),
    /// Write the max-plus automaton of the greatest of A(w) and B(w)
    #[command(after_help = "Example:\n  subcount automaton max f.cra g.cra -o greatest.json")]
    Max(Two),
    /// Write the automaton of K times A(w); a negative K exchanges min-plus and max-plus
    #[command(after_help = "Example:\n  subcount automaton scale f.daut -3/2")]
    Scale {
        #[command(flatten)]
        one: One,
        /// The factor, such as 2, -3/2 or 0.25
        #[arg(value_name = "K", allow_hyphen_values = true)]
        factor: String,
    },
    /// Write the automaton that reads words backwards
    #[command(after_help = "Example:\n  subcount automaton reverse msd.daut -o lsd.daut")]
    Reverse(One),
    /// Write the automaton that sums A(u) B(v) in the semiring over all ways to cut w into uv
    #[command(after_help = "Example:\n  subcount automaton concatenate f.daut g.daut")]
    Concatenate(Two),
    /// Write the sum of all its powers under concatenation
    #[command(after_help = "Example:\n  subcount automaton star f.daut")]
    Star(One),
}

#[derive(Args)]
pub(crate) struct One {
    #[command(flatten)]
    file: File,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Args)]
pub(crate) struct Two {
    #[command(flatten)]
    first: One,
    /// The other automaton
    #[arg(value_name = "B")]
    other: PathBuf,
}

impl Command {
    pub(crate) fn run(self, context: &mut Context) -> Result<Answer> {
        match self {
            Command::Build {
                expression,
                semiring,
                alphabet,
                tokens,
                destination,
            } => {
                let request = making::Build {
                    expression: paths::weighted_expression(expression)?,
                    semiring,
                    alphabet: alphabet.map(Spelling::Text),
                    tokens,
                };
                write(request, &destination, None, context)
            }
            Command::Convert {
                one,
                weighted,
                domain,
            } => {
                let original = one.file.replaceable().filter(|_| !domain.is_set());
                let request = making::Read {
                    automaton: one.file.given(),
                    att: one.file.att(),
                    domain: domain.restriction(),
                    weighted,
                };
                write(request, &one.destination, original, context)
            }
            Command::Scale { one, factor } => {
                let request = making::Scale {
                    automaton: one.file.given(),
                    att: one.file.att(),
                    factor,
                    divide: false,
                };
                write(request, &one.destination, None, context)
            }
            Command::Minimize(one) => one.run(Unary::Minimize, context),
            Command::Determinize(one) => one.run(Unary::Determinize, context),
            Command::Reverse(one) => one.run(Unary::Reverse, context),
            Command::Star(one) => one.run(Unary::Star, context),
            Command::Add(two) => two.run(Binary::Add, context),
            Command::Subtract(two) => two.run(Binary::Subtract, context),
            Command::Multiply(two) => two.run(Binary::Multiply, context),
            Command::Min(two) => two.run(Binary::Min, context),
            Command::Max(two) => two.run(Binary::Max, context),
            Command::Concatenate(two) => two.run(Binary::Concatenate, context),
        }
    }
}

impl One {
    fn run(self, operation: Unary, context: &mut Context) -> Result<Answer> {
        let request = making::Transform {
            operation,
            automaton: self.file.given(),
            att: self.file.att(),
        };
        let original = self
            .file
            .replaceable()
            .filter(|_| matches!(operation, Unary::Minimize | Unary::Determinize));
        write(request, &self.destination, original, context)
    }
}

impl Two {
    fn run(self, operation: Binary, context: &mut Context) -> Result<Answer> {
        let One { file, destination } = self.first;
        let request = making::Combine {
            operation,
            automaton: file.given(),
            other: Given::File(self.other),
            att: file.att(),
        };
        write(request, &destination, None, context)
    }
}

/// Writes what `request` makes. `original` is a file with the same values, which it may replace.
fn write(
    request: impl Ask<Reply = Arc<Automaton>>,
    destination: &Destination,
    original: Option<&Path>,
    context: &mut Context,
) -> Result<Answer> {
    destination.format()?;
    destination.write(&*request.ask(context)?, original, context)
}
