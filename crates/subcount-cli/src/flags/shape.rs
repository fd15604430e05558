//! The flags of `generate` and `fuzz` for their functions.

use clap::Args;
use subcount::Generator;

use super::words::Words;
use crate::context::Context;
use crate::error::Result;

const ALPHABET: &str = "The letters, as `abc` or `up,down` [default: the generator chooses]";

/// What the generated functions look like.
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
}

impl Shape {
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
