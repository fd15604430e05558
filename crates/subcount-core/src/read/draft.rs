//! Functions and words that wait for their alphabet.

use std::sync::Arc;

use super::declaration::Origin;
use super::lexicon::Lexicon;
use super::lifted::Lifted;
use super::likeness;
use super::note::{Doubt, Notes};
use super::sigma::Sigma;
use crate::alphabet::{Alphabet, Letter, Word};
use crate::error::Result;
use crate::function::CountingFunction;
use crate::group::{inverse, with_inverses};
use crate::limit::Limit;
use crate::limits::{Budget, Limits};
use crate::number::{Number, long_bytes};
use crate::read::Fault;
use crate::storage::Store;
use crate::text::brief;

/// Which end of a word a test looks at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Starts,
    Ends,
}

/// A function that has been read, but whose alphabet is not settled.
#[derive(Debug, Default)]
pub struct Draft {
    pub(super) store: Store,
    /// The tests `starts[u]` and `ends[u]`, which have a term for each letter of the alphabet.
    pub(super) tests: Vec<(Side, Vec<u32>, Number)>,
    /// The σ sums, which depend on the order of the letters.
    pub(super) sums: Vec<Sigma>,
    /// The first two letters that the text of the sums declares, if it has a declaration. They hold
    /// even if the question orders its alphabet otherwise.
    pub(super) first_letters: Vec<u32>,
    /// The `f` of `f = [a]`.
    pub name: Option<String>,
    /// What was assumed in reading it.
    pub notes: Notes,
    /// The address of the text of each term, if the sieve needs it to check its gaps. It is reset
    /// to 0 when a bracket scales the term, since lifted terms would miss that factor.
    pub(super) addresses: Option<Vec<usize>>,
    /// The terms that the sieve took out before the reader saw the text.
    pub(super) lifted: Option<Lifted>,
    /// Terms that come as a finished function, and are not copied into `store`. Each letter of its
    /// alphabet is in the reader's lexicon.
    pub(super) already_read: Option<CountingFunction>,
}

impl Draft {
    pub(super) fn push(
        &mut self,
        symbols: &[u32],
        coefficient: &Number,
        at: &str,
    ) -> Result<(), Fault> {
        if let Some(addresses) = &mut self.addresses {
            addresses.push(at.as_ptr().addr());
        }
        self.store
            .push(symbols.iter().copied(), coefficient)
            .map_err(|error| Fault::from_error(at, error))
    }

    /// Replaces the coefficient of each term from `first` on.
    pub(super) fn rescale(
        &mut self,
        first: usize,
        scale: impl FnMut(&Number) -> Result<Number>,
    ) -> Result<()> {
        if let Some(addresses) = &mut self.addresses {
            addresses[first..].fill(0);
        }
        self.store.rescale(first, scale)
    }

    /// Whether it has `starts` or `ends`, whose meaning follows the alphabet.
    pub fn has_tests(&self) -> bool {
        !self.tests.is_empty()
    }
}

/// A word that has been read, but whose alphabet is not settled.
#[derive(Debug)]
pub struct DraftWord {
    pub(super) symbols: Vec<u32>,
    /// The name of its record, if it came from FASTA.
    pub name: Option<String>,
}

/// The second stage of reading, which knows the alphabet.
#[derive(Debug)]
pub struct Binder {
    alphabet: Alphabet,
    origin: Origin,
    group: bool,
    /// The letter of each symbol.
    letters: Arc<[Option<Letter>]>,
    /// The symbol of each letter.
    symbols: Vec<u32>,
    /// This and the next two limit the expansion of tests and σ sums in all functions together.
    terms: Budget,
    growth: Budget,
    storage: Budget,
    notes: Notes,
}

/// Puts a_2 before a_10, and otherwise follows the code points.
fn sort_key(name: &str) -> (&str, usize, &str) {
    let (base, index) = name.split_once('_').unwrap_or((name, ""));
    (base, index.len(), index)
}

impl Binder {
    pub(super) fn new(
        mut lexicon: Lexicon,
        mut origin: Origin,
        limits: Limits,
        growth: Budget,
        mut notes: Notes,
    ) -> Result<Binder> {
        if lexicon.names().iter().all(Option::is_none) {
            lexicon.symbol("a")?;
            origin = Origin::Assumed;
        }
        let alphabet = match lexicon.declared() {
            Some(alphabet) => alphabet.clone(),
            None => {
                let mut names: Vec<&str> = lexicon
                    .names()
                    .iter()
                    .flatten()
                    .map(String::as_str)
                    .collect();
                names.sort_by_key(|name| sort_key(name));
                if lexicon.group {
                    with_inverses(names.into_iter())?
                } else {
                    Alphabet::new(names)?
                }
            }
        };
        if lexicon.declared().is_none() {
            likeness::note_confusable_letters(&alphabet, lexicon.group, &mut notes);
        }
        let letters = lexicon
            .names()
            .iter()
            .map(|name| alphabet.letter(name.as_deref()?))
            .collect();
        let symbols = alphabet
            .names()
            .filter_map(|name| lexicon.find(name))
            .collect();
        let [terms, storage] = [Limit::Terms, Limit::Storage]
            .map(|limit| Budget::new(&limits, limit, "writing out `starts`, `ends` and σ"));
        Ok(Binder {
            alphabet,
            origin,
            group: lexicon.group,
            letters,
            symbols,
            terms,
            growth,
            storage,
            notes,
        })
    }

    /// Gives a note if the first letter, over whose runs a σ sum goes, is not one that papers use.
    pub(super) fn note_first_letter(&mut self) {
        let first = self.alphabet.name(Letter::new(0));
        if !["a", "a_1", "0"].contains(&first) {
            self.notes.add(Doubt::Declaration, || {
                format!(
                    "the σ sums were read with runs of `{}`, the first of the letters that appear; a \
                     declared alphabet settles it",
                    brief(first)
                )
            });
        }
    }

    /// The alphabet.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// Where the alphabet came from.
    pub fn origin(&self) -> Origin {
        self.origin
    }

    /// The notes that belong to no single function.
    pub fn notes(&self) -> &Notes {
        &self.notes
    }

    /// Completes a function. Its σ sums are written out, and its tests are expanded over the
    /// alphabet: `starts[u]` = `[u]` − Σₓ `[xu]` and `ends[u]` = `[u]` − Σₓ `[ux]`. In a free group,
    /// the x that would cancel is left out.
    pub fn function(&mut self, draft: Draft) -> Result<CountingFunction> {
        let (mut store, tests) = (draft.store, draft.tests);
        let rank = self.alphabet.rank();
        for (_, word, coefficient) in &tests {
            self.terms.spend(rank + 1)?;
            self.growth.spend((word.len() as u128 + 1) * rank as u128)?;
            self.storage
                .spend(u128::from(long_bytes(coefficient)) * rank as u128)?;
        }
        for sum in &draft.sums {
            let (terms, letters) = sum.size();
            self.terms.spend(terms)?;
            self.growth.spend(letters)?;
            self.storage
                .spend(u128::from(long_bytes(&sum.coefficient)) * terms)?;
        }
        let letters = match &draft.first_letters[..] {
            [] => &self.symbols,
            own => own,
        };
        for sum in &draft.sums {
            sum.write_out(letters, &mut store)?;
        }
        for (side, word, coefficient) in tests {
            store.push(word.iter().copied(), &coefficient)?;
            let neighbour = if side == Side::Starts {
                word.first()
            } else {
                word.last()
            };
            let cancelling = neighbour
                .filter(|_| self.group)
                .map(|&symbol| inverse(self.letter(symbol)));
            let negated = -coefficient;
            for letter in self
                .alphabet
                .letters()
                .filter(|&letter| Some(letter) != cancelling)
            {
                let added = std::iter::once(self.symbols[letter.index()]);
                match side {
                    Side::Starts => store.push(added.chain(word.iter().copied()), &negated)?,
                    Side::Ends => store.push(word.iter().copied().chain(added), &negated)?,
                }
            }
        }
        let body = match draft.lifted {
            Some(lifted) => lifted.merged_with_kept(store, &self.letters, rank)?,
            None => store.into(),
        };
        let read = CountingFunction::from_body(&self.alphabet, self.letters.clone(), body);
        match draft.already_read {
            None => Ok(read),
            Some(already_read) if read.size() == 0 => already_read.over(&self.alphabet),
            Some(already_read) => already_read.over(&self.alphabet)?.plus(&read),
        }
    }

    /// Completes a word.
    pub fn word(&self, draft: DraftWord) -> Word {
        draft
            .symbols
            .into_iter()
            .map(|symbol| self.letter(symbol))
            .collect()
    }

    pub(super) fn letter(&self, symbol: u32) -> Letter {
        self.letters[symbol as usize].expect("a symbol is made only for a letter")
    }
}
