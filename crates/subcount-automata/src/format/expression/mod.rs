//! Weighted expressions in the notation of Vcsn and of papers, such as `(a + b)* <2>ab`.
//!
//! [`tokens`] reads the letters, and so settles the alphabet. [`grammar`] then applies the operators
//! to a stack of series.

mod doubts;
mod grammar;
mod letters;
mod tokens;

use subcount_core::read::{Options, Origin, Reader, locate};
use subcount_core::{Alphabet, Limits, Result, Source};

use super::Format;
use super::input::Import;
use crate::model::automaton::Automaton;
use crate::model::semiring::Semiring;

impl Automaton {
    /// The automaton of a weighted expression. Without an `alphabet`, it has the letters that
    /// appear. Unless the expression has `&` or a power, there is at most one state for each of its
    /// letters, and one more.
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
    /// use subcount::{Automaton, Limits, Semiring, Source};
    ///
    /// let (source, limits) = (Source::new("binary", "[01]* 1 (<2>[01])*"), Limits::default());
    /// let binary = Automaton::from_expression(&source, Semiring::SumProduct, None, &limits)?.automaton;
    /// assert_eq!(binary.value(&binary.alphabet().word("1101")?, &limits)?, Some(13.into()));
    /// # Ok::<(), subcount::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is malformed, has a star with no finite sum, or is past a limit. The error has its place.
    pub fn from_expression(
        source: &Source,
        semiring: Semiring,
        alphabet: Option<&Alphabet>,
        limits: &Limits,
    ) -> Result<Import> {
        let declared = alphabet.map(|alphabet| (alphabet.clone(), Origin::Given));
        let mut reader = Reader::new(declared.as_ref(), &Options::default(), limits)?;
        let (tokens, mut notes) = tokens::read(source, semiring, &mut reader, limits)?;
        let binder = reader.finish()?;
        notes.extend(binder.notes().sentences());
        notes.extend(source.notes());
        let located = |fault| locate(source.name(), source.text(), fault);
        notes.extend(doubts::of(&tokens, binder.alphabet(), alphabet.is_some()).map_err(located)?);
        let automaton = grammar::build(&tokens, semiring, binder.alphabet(), limits);
        Ok(Import {
            automaton: automaton.map_err(located)?,
            format: Format::Expression,
            notes,
        })
    }
}
