//! The counted words of an expression, such as `[ab]`, `ρ_{ab}` and `starts[a]`.

use super::Parser;
use crate::number::Number;
use crate::read::draft::Side;
use crate::read::letter::scan_base;
use crate::read::token::{eat, eat_any, is_blank, take_while};
use crate::read::{Fault, offset_in, word};

/// What is done with a word.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Counter {
    Occurrences,
    Test(Side),
    Brooks,
    /// `|w|` without a subscript, which takes no word.
    Length,
}

const COUNTERS: &[(Counter, &[&str])] = &[
    (
        Counter::Occurrences,
        &["ρ", "𝜌", "ϱ", "\\rho", "\\varrho", "rho"],
    ),
    (Counter::Test(Side::Starts), &["starts", "l", "\\ell"]),
    (Counter::Test(Side::Ends), &["ends", "r"]),
    (
        Counter::Brooks,
        &["φ", "ϕ", "𝜑", "\\phi", "\\varphi", "phi"],
    ),
];

impl Parser<'_, '_> {
    /// Takes the name before a word, such as `ρ` or `starts`. A square bracket needs none.
    pub(super) fn take_counter(&mut self) -> Option<Counter> {
        if self.rest.starts_with('[') {
            return Some(Counter::Occurrences);
        }
        if eat_any(
            &mut self.rest,
            &["|w|", "\\lvert w\\rvert", "\\lvert w \\rvert"],
        ) {
            take_while(&mut self.rest, |c| c == ' ');
            return Some(if self.rest.starts_with('_') {
                Counter::Occurrences
            } else {
                Counter::Length
            });
        }
        // Most factors that get here are numbers, which need no search.
        if self.rest.starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        for &(counter, names) in COUNTERS {
            for name in names {
                let Some(after) = self.rest.strip_prefix(name) else {
                    continue;
                };
                let word = after.trim_start_matches(' ');
                // The paper's l and r are too short to be trusted without their subscript.
                let has_word = if name.len() == 1 {
                    after.starts_with('_')
                } else {
                    word.starts_with(['[', '(', '_'])
                };
                if has_word {
                    self.rest = word;
                    return Some(counter);
                }
            }
        }
        None
    }

    pub(super) fn counted_word(
        &mut self,
        counter: Counter,
        coefficient: Number,
        at: &str,
    ) -> Result<(), Fault> {
        if counter == Counter::Brooks && !self.reader.lexicon.group {
            return Err(Fault::new(
                at,
                "a Brooks quasimorphism lives on a free group; add --group",
            ));
        }
        if counter != Counter::Length {
            self.take_word()?;
            word::require_reduced(self.reader, &self.symbols, at)?;
        }
        match counter {
            // The letters are not known yet, and their counts add up to [ε] − starts[ε].
            Counter::Length => {
                self.draft
                    .tests
                    .push((Side::Starts, Vec::new(), -&coefficient));
                self.draft.push(&[], &coefficient, at)
            }
            Counter::Occurrences => self.draft.push(&self.symbols, &coefficient, at),
            Counter::Test(side) => {
                self.draft
                    .tests
                    .push((side, self.symbols.clone(), coefficient));
                Ok(())
            }
            Counter::Brooks => {
                self.draft.push(&self.symbols, &coefficient, at)?;
                word::invert(self.reader, &mut self.symbols);
                self.draft.push(&self.symbols, &-coefficient, at)
            }
        }
    }

    /// Takes `[w]`, `(w)`, `_{w}` or `_x`.
    fn take_word(&mut self) -> Result<(), Fault> {
        let subscript = eat(&mut self.rest, "_");
        let brackets: &[(&str, char)] = if subscript {
            &[("{", '}'), ("(", ')')]
        } else {
            &[("[", ']'), ("(", ')')]
        };
        if let Some(&(opener, closer)) = brackets
            .iter()
            .find(|(opener, _)| self.rest.starts_with(opener))
        {
            eat(&mut self.rest, opener);
            word::scan(self.reader, &mut self.rest, Some(closer), &mut self.symbols)?;
        } else {
            let start = self.rest;
            scan_base(&mut self.rest)?;
            if start.starts_with(is_blank)
                || self
                    .rest
                    .starts_with(|c: char| c.is_alphanumeric() || c == '_' || c == '^')
            {
                return Err(Fault::new(
                    start,
                    "a subscript that is not one character needs braces, as in ρ_{ab}",
                ));
            }
            word::scan(
                self.reader,
                &mut &start[..offset_in(start, self.rest)],
                None,
                &mut self.symbols,
            )?;
        }
        if subscript {
            eat_any(&mut self.rest, &["(w)", "(x)", "(u)", "(v)"]);
        }
        Ok(())
    }
}
