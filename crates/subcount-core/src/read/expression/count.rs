//! The counted words of an expression, such as `[ab]`, `ρ_{ab}` and `starts[a]`.

use super::Parser;
use super::sigma::{self, Bounds};
use crate::number::Number;
use crate::read::draft::Side;
use crate::read::letter::scan_base;
use crate::read::token::{BARS, eat, eat_font, is_blank};
use crate::read::{Fault, offset_in, word};

/// The function that a word is the argument of: `[u]`, `starts[u]` or `ends[u]`, or φ_u.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Counter {
    Occurrences,
    Test(Side),
    Brooks,
    /// `|w|` without a subscript, which takes no word.
    Length,
    /// `σ_k^m(`, whose arguments are still to come.
    Sigma(Bounds),
}

const COUNTERS: &[(Counter, &[&str])] = &[
    (
        Counter::Occurrences,
        &[
            "ρ", "𝜌", "ϱ", "\\rho", "\\varrho", "rho", "\\#", "#", "C", "N",
        ],
    ),
    (Counter::Test(Side::Starts), &["starts", "l", "\\ell"]),
    (Counter::Test(Side::Ends), &["ends", "r"]),
    (
        Counter::Brooks,
        &["φ", "ϕ", "𝜑", "\\phi", "\\varphi", "phi", "H"],
    ),
];

/// The counter whose name `text` starts with, and the text from its word on.
pub(super) fn named_counter(text: &str) -> Option<(Counter, &str)> {
    for &(counter, names) in COUNTERS {
        for name in names {
            let Some(after) = text.strip_prefix(name) else {
                continue;
            };
            let word = after.trim_start_matches(' ');
            // Names such as l and C are too short to be trusted without their subscript.
            let has_word = if name.len() == 1 {
                after.starts_with('_')
            } else {
                word.starts_with(['[', '(', '_'])
            };
            if has_word {
                return Some((counter, word));
            }
        }
    }
    None
}

impl Parser<'_, '_> {
    /// Takes the name before a word, such as `ρ` or `starts`. A square bracket needs none.
    pub(super) fn take_counter(&mut self) -> Result<Option<Counter>, Fault> {
        if self.rest.starts_with('[') {
            return Ok(Some(Counter::Occurrences));
        }
        // Most factors that get here are numbers, which need no search.
        if self.rest.starts_with(|c: char| c.is_ascii_digit()) {
            return Ok(None);
        }
        if let Some(counter) = self.take_bars()? {
            return Ok(Some(counter));
        }
        if let Some(bounds) = sigma::take_head(&mut self.rest) {
            return Ok(Some(Counter::Sigma(bounds)));
        }
        if self.rest.starts_with("c_") || self.rest.starts_with("h_") {
            return Err(Fault::new(
                self.rest,
                "c_w and h_w usually count copies of w that do not overlap, which is no counting \
                 function here; write C_{w} or H_{w}, which count overlaps, and give that to \
                 `encode --disjoint` for an automaton that does not",
            ));
        }
        let named = named_counter(self.rest);
        self.rest = named.map_or(self.rest, |(_, word)| word);
        Ok(named.map(|(counter, _)| counter))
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
        if !matches!(counter, Counter::Length | Counter::Sigma(_)) {
            self.take_word(at)?;
            self.skip_argument();
        }
        match counter {
            // The letters are not known yet, and their counts add up to [ε] − starts[ε].
            Counter::Length => {
                self.draft
                    .tests
                    .push((Side::Starts, Vec::new(), -&coefficient));
                self.draft.push(&[], &coefficient, at)
            }
            Counter::Sigma(bounds) => self.sigma_sum(bounds, coefficient, at),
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

    /// Takes `[w]`, `(w)`, `_{w}` or `_x` into `self.symbols`. `term` is the start of the count,
    /// where an error on the whole word points.
    fn take_word(&mut self, term: &str) -> Result<(), Fault> {
        let subscript = eat(&mut self.rest, "_");
        if subscript {
            eat_font(&mut self.rest);
            if BARS.iter().any(|bar| self.rest.starts_with(bar)) {
                let cause = "a subscript with a bar needs braces, as in φ_{\\bar{a}}";
                return Err(Fault::new(self.rest, cause));
            }
        }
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
            word::scan_term_word(
                self.reader,
                &mut self.rest,
                Some(closer),
                &mut self.symbols,
                term,
            )?;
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
        Ok(())
    }
}
