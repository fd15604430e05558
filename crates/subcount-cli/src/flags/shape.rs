//! The flags of `generate` and `fuzz` for their cases.

use clap::Args;
use subcount::request::cases::{self, AutomatonClass, MostAmbiguity};

use super::choice::one_of;
use super::words::Words;

const ALPHABET: &str = "The letters, as `abc` or `up,down` [default: the generator chooses]";

/// What the generated cases look like.
#[derive(Args)]
#[command(mut_arg("alphabet", |alphabet| alphabet.help(ALPHABET)))]
pub(crate) struct Shape {
    #[command(flatten)]
    words: Words,
    /// About how many terms [default: the generator chooses]
    #[arg(long, value_name = "N")]
    terms: Option<usize>,
    /// The most letters in a word [default: the generator chooses]
    #[arg(long, value_name = "L")]
    length: Option<usize>,
    /// Make automata of this class, and not functions
    #[arg(long, value_name = "CLASS", value_parser = one_of::<AutomatonClass>())]
    automata: Option<AutomatonClass>,
    /// The most states of an automaton [default: 6]
    #[arg(long, value_name = "N")]
    states: Option<usize>,
    /// The most ambiguity of an automaton [default: any]
    #[arg(long, value_name = "MOST", value_parser = one_of::<MostAmbiguity>())]
    ambiguity: Option<MostAmbiguity>,
}

impl Shape {
    pub(crate) fn options(self) -> cases::Shape {
        cases::Shape {
            reading: self.words.reading(),
            terms: self.terms,
            length: self.length,
            automata: self.automata,
            states: self.states,
            ambiguity: self.ambiguity,
        }
    }
}
