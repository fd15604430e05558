//! The flags of `generate` and `fuzz` for their cases.

use clap::Args;
use subcount::{AutomatonGenerator, Generator, Semiring};

use super::choice::one_of;
use super::words::Words;
use crate::context::Context;
use crate::error::Result;

const ALPHABET: &str = "The letters, as `abc` or `up,down` [default: the generator chooses]";

const SEMIRINGS: &[Semiring] = &[Semiring::MinPlus, Semiring::MaxPlus, Semiring::SumProduct];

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
    /// Make automata over this semiring, and not functions
    #[arg(
        long,
        value_name = "SEMIRING",
        value_parser = one_of(SEMIRINGS, Semiring::name),
        conflicts_with_all = ["terms", "length", "group", "forbid", "within"]
    )]
    automata: Option<Semiring>,
    /// The most states of an automaton [default: 6]
    #[arg(long, value_name = "N", requires = "automata")]
    states: Option<usize>,
}

impl Shape {
    /// The generator of automata, if those are asked for.
    pub(crate) fn automata(&self, context: &mut Context) -> Result<Option<AutomatonGenerator>> {
        let Some(semiring) = self.automata else {
            return Ok(None);
        };
        let mut generator = AutomatonGenerator::new(semiring).with_limits(&context.limits);
        if self.words.names_letters() {
            let input = self.words.input(context)?;
            generator =
                generator.with_alphabet(context.noted(input.read([], [])?)?.domain.alphabet());
        }
        if let Some(states) = self.states {
            generator = generator.with_states(states);
        }
        Ok(Some(generator))
    }

    pub(crate) fn generator(&self, context: &mut Context) -> Result<Generator> {
        let input = self.words.input(context)?;
        // A generator has no place for the notes on its domain.
        context.noted(input.read([], [])?)?;
        let mut generator = input.generator()?;
        if let Some(terms) = self.terms {
            generator = generator.with_terms(terms);
        }
        if let Some(length) = self.length {
            generator = generator.with_length(length);
        }
        Ok(generator)
    }
}
