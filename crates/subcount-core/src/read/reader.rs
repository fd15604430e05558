//! The state of the first stage of reading: the letters so far, the budgets and the notes.
//!
//! Every parser works on a [`Reader`], so this file calls none of them. The methods that do are in
//! `kind` for functions, and in `whole_word` for words.

use super::lexicon::Lexicon;
use super::note::{Doubt, Notes};
use super::options::Options;
use super::source::GUESSED_ENCODING;
use super::usage::Usage;
use super::{Binder, Draft, Fault, Origin, Source, number};
use crate::alphabet::Alphabet;
use crate::error::{Error, Result};
use crate::group::with_inverses;
use crate::limit::Limit;
use crate::limits::{Budget, Limits};
use crate::number::Number;

/// The first stage of reading: it turns each text into a draft.
#[derive(Debug)]
pub struct Reader {
    pub(super) limits: Limits,
    pub(super) options: Options,
    pub(super) lexicon: Lexicon,
    pub(super) usage: Usage,
    origin: Origin,
    /// The limit on what a short text may expand to: letters from powers, and digits from
    /// exponents.
    pub(super) growth: Budget,
    /// Has no limit, and only reports progress.
    pace: Budget,
    /// The fault at the first exponent such as `^12` in the current source. If digits turn out to
    /// be letters, `a^12` may mean a¹·2, so [`finish`](Self::finish) reports it.
    pub(super) long_exponent: Option<Fault>,
    /// The first `long_exponent` of any source, with its line and column.
    located_exponent: Option<Error>,
    /// The notes on the text that is being read.
    pub(super) source_notes: Notes,
    /// The notes that belong to no function, such as those on words and on the alphabet.
    pub(super) notes: Notes,
    /// Whether drafts record the address of each term's text, for the sieve.
    pub(super) records_addresses: bool,
    /// Whether a function has σ sums, which depend on the alphabet's first letter.
    pub(super) has_sums: bool,
}

impl Reader {
    /// A reader of words in the declared alphabet or in any letters.
    pub fn new(
        declared: Option<&(Alphabet, Origin)>,
        options: &Options,
        limits: &Limits,
    ) -> Result<Reader> {
        let alphabet = declared.map(|(alphabet, _)| {
            if options.group {
                with_inverses(alphabet.names())
            } else {
                Ok(alphabet.clone())
            }
        });
        let origin = declared.map_or(Origin::Inferred, |(_, origin)| *origin);
        Ok(Reader {
            limits: limits.clone(),
            lexicon: Lexicon::new(alphabet.transpose()?, origin, options)?,
            options: options.clone(),
            usage: Usage::default(),
            origin,
            growth: Budget::new(limits, Limit::Letters, "writing this out"),
            pace: Budget::unlimited(limits, "reading the function"),
            long_exponent: None,
            located_exponent: None,
            source_notes: Notes::default(),
            notes: Notes::default(),
            records_addresses: false,
            has_sums: false,
        })
    }

    /// A reader of words in `alphabet`.
    pub fn over(alphabet: &Alphabet, limits: &Limits) -> Result<Reader> {
        Reader::new(
            Some(&(alphabet.clone(), Origin::Given)),
            &Options::default(),
            limits,
        )
    }

    /// A draft with no terms yet.
    pub(super) fn draft(&self) -> Draft {
        Draft {
            addresses: self.records_addresses.then(Vec::new),
            ..Draft::default()
        }
    }

    /// Reports the progress of one term, and charges `growth` for its `coefficient`, which was read
    /// from `text`.
    #[inline]
    pub(super) fn charge_term(&mut self, coefficient: &Number, text: &str) -> Result<(), Fault> {
        let charged = self
            .pace
            .spend(1)
            .and_then(|()| number::charge(coefficient, text, &mut self.growth, &self.limits));
        charged.map_err(|error| Fault::from_error(text, error))
    }

    /// Gives a note if `text`, which spells a number, looks like a rounded float.
    #[inline]
    pub(super) fn note_rounding(&mut self, text: &str) {
        if number::looks_rounded(text, number::ROUNDED_DIGITS) {
            self.source_notes
                .add(Doubt::Rounded, || number::rounding_note(text));
        }
    }

    /// Counts a letter among those that appear. It is an error if it is outside a declared
    /// alphabet.
    pub fn mention(&mut self, name: &str) -> Result<()> {
        self.lexicon.symbol(name).map(drop)
    }

    /// The letters so far.
    pub fn letters(&self) -> impl Iterator<Item = &str> {
        self.lexicon.names().iter().flatten().map(String::as_str)
    }

    /// The alphabet, if it is declared and so cannot grow.
    pub fn declared(&self) -> Option<&Alphabet> {
        self.lexicon.declared()
    }

    /// Runs `parser` on a source, and turns a fault into an error with its line and column.
    pub(super) fn parse_source<T>(
        &mut self,
        source: &Source,
        parser: impl FnOnce(&mut Reader) -> Result<T, Fault>,
    ) -> Result<T> {
        self.lexicon.begin_source(source.guessed_encoding);
        let parsed = parser(self).map_err(|fault| source.locate(fault))?;
        self.locate_long_exponent(|fault| source.locate(fault));
        if self.lexicon.has_guessed_a_letter() {
            self.source_notes
                .add(Doubt::Encoding, || GUESSED_ENCODING.to_owned());
        }
        Ok(parsed)
    }

    /// Gives `long_exponent` its line and column. This must be done while its source is at hand,
    /// since a fault holds only an address.
    pub(super) fn locate_long_exponent(&mut self, locate: impl FnOnce(Fault) -> Error) {
        if let Some(fault) = self.long_exponent.take()
            && self.located_exponent.is_none()
        {
            self.located_exponent = Some(locate(fault));
        }
    }

    /// Settles the alphabet.
    pub fn finish(mut self) -> Result<Binder> {
        if self.lexicon.has_digits()
            && let Some(error) = self.located_exponent
        {
            return Err(error);
        }
        if self.lexicon.declared().is_none() {
            self.usage
                .note_suspect_letters(&self.lexicon, &mut self.notes);
        }
        let sums_need_order = self.has_sums && self.origin == Origin::Inferred;
        let mut binder = Binder::new(
            self.lexicon,
            self.origin,
            self.limits,
            self.growth,
            self.notes,
        )?;
        if sums_need_order {
            binder.note_first_letter();
        }
        Ok(binder)
    }
}
