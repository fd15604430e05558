//! Weighted expressions in the notation of Vcsn and of papers, such as `(a + b)* <2>ab`.
//!
//! [`tokens`] reads the letters, and so settles the alphabet. [`grammar`] then applies the operators
//! to a stack of series.

mod doubts;
mod grammar;
mod letters;
mod tokens;

use doubts::Doubts;
use subcount_core::read::{Options, Origin, Reader, locate};
use subcount_core::{Alphabet, Limits, Result, Source};

use super::Format;
use super::input::Import;
use crate::model::semiring::Semiring;

/// Reads weighted expressions, in the notation of Vcsn and of papers.
///
/// | Spelling | Meaning |
/// |---|---|
/// | `E + F`, `E F`, `E*` | The sum, the concatenation and the star |
/// | `E & F` | The product of the two values in the semiring |
/// | `<k>E`, `E<k>` | A weight |
/// | `\e`, `\z` | The empty word, and the zero series |
/// | `[ab]`, `[^a]`, `[^]` | Some letters, the others, and all |
/// | `E?`, `E{n}`, `E{m,n}` | Sums of powers |
///
/// ```
/// use subcount::{ExpressionInput, Limits, Semiring, Source};
///
/// let (source, limits) = (Source::new("binary", "[01]* 1 (<2>[01])*"), Limits::default());
/// let binary = ExpressionInput::new(Semiring::SumProduct).read(&source, &limits)?.automaton;
/// assert_eq!(binary.value(&binary.alphabet().word("1101")?, &limits)?, Some(13.into()));
/// # Ok::<(), subcount::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ExpressionInput {
    semiring: Semiring,
    alphabet: Option<Alphabet>,
    options: Options,
}

impl ExpressionInput {
    /// Reads in `semiring`, over the letters that appear.
    pub fn new(semiring: Semiring) -> ExpressionInput {
        ExpressionInput {
            semiring,
            alphabet: None,
            options: Options::default(),
        }
    }

    /// Sets the alphabet. A letter outside it is an error.
    #[must_use]
    pub fn with_alphabet(self, alphabet: &Alphabet) -> ExpressionInput {
        ExpressionInput {
            alphabet: Some(alphabet.clone()),
            ..self
        }
    }

    /// Lets spaces and operators separate the letters, so that `up down*` has two.
    #[must_use]
    pub fn with_tokens(mut self) -> ExpressionInput {
        self.options.tokens = true;
        self
    }

    /// The automaton of an expression. Unless that has `&` or a power, there is at most one state for
    /// each of its letters, and one more.
    ///
    /// # Errors
    /// If it is malformed, has a star with no finite sum, or is past a limit. The error has its place.
    pub fn read(&self, source: &Source, limits: &Limits) -> Result<Import> {
        let declared = self
            .alphabet
            .clone()
            .map(|alphabet| (alphabet, Origin::Given));
        let mut reader = Reader::new(declared.as_ref(), &self.options, limits)?;
        let (tokens, mut notes) = tokens::read(source, self.semiring, &mut reader, limits)?;
        let binder = reader.finish()?;
        notes.extend(binder.notes().sentences());
        notes.extend(source.notes());
        let located = |fault| locate(source.name(), source.text(), fault);
        let doubts = Doubts {
            text: source.text(),
            tokens: &tokens,
            alphabet: binder.alphabet(),
            is_declared: declared.is_some(),
        };
        notes.extend(doubts.notes().map_err(located)?);
        let automaton = grammar::build(&tokens, self.semiring, binder.alphabet(), limits);
        Ok(Import {
            automaton: automaton.map_err(located)?,
            format: Format::Expression,
            notes,
        })
    }
}
