//! Reads the labels of Vcsn's arrows, such as `<2>a, [b-d], \e`.

use std::collections::BTreeSet;

use subcount_core::limits::Budget;
use subcount_core::read::Fault;
use subcount_core::{Letter, Limit, Limits, Number};

use super::Syntax;
use super::context::Context;
use super::scan::{Span, eat, expand_by_code_point, scan_letter, scan_spans};
use crate::format::collect::Collector;
use crate::format::letters;
use crate::model::semiring::Semiring;

/// An automaton that is being read in some context.
pub(super) struct Arrows<'a> {
    pub(super) collector: Collector<'a>,
    syntax: Syntax,
    is_nullable: bool,
    has_integers: bool,
    /// The declared letters in Vcsn's order, over which a range runs.
    sorted: BTreeSet<String>,
    /// Limits the letters that classes such as `[a-z]` expand to.
    expansion: Budget,
}

impl<'a> Arrows<'a> {
    /// `text` is the whole file, and `at` the place of its context.
    pub(super) fn new(
        context: Context,
        at: &str,
        syntax: Syntax,
        text: &'a str,
        limits: &'a Limits,
    ) -> Result<Arrows<'a>, Fault> {
        let mut collector = Collector::new(context.semiring, text, limits);
        collector
            .declare(&context.letters)
            .map_err(|error| Fault::from_error(at, error))?;
        Ok(Arrows {
            collector,
            syntax,
            is_nullable: context.is_nullable,
            has_integers: context.has_integers,
            sorted: context.letters.into_iter().collect(),
            expansion: Budget::new(limits, Limit::Transitions, "writing out this class"),
        })
    }

    /// Adds an arrow with its label, which stands at `place` in the file. An end that is `None`
    /// makes the other one initial or final.
    pub(super) fn add(
        &mut self,
        ends: (Option<usize>, Option<usize>),
        label: &str,
        place: &str,
    ) -> Result<(), Fault> {
        let mut rest = label.trim_ascii();
        let (state, is_initial) = match ends {
            (Some(source), Some(target)) => return self.transitions((source, target), rest, place),
            (None, None) => return Err(Fault::new(label, "this arrow touches no state")),
            (None, Some(state)) => (state, true),
            (Some(state), None) => (state, false),
        };
        let weight = self.scan_weight(&mut rest)?;
        let _ = eat(&mut rest, "\\e") || eat(&mut rest, "ε");
        let is_zero = eat(&mut rest, "\\z");
        if !self.is_at_end(rest) {
            return Err(Fault::new(
                rest,
                "an initial or final arrow has only a weight, such as `<2>`",
            ));
        }
        match weight.filter(|_| !is_zero) {
            Some(weight) if is_initial => self.collector.initial.push((state, weight)),
            Some(weight) => self.collector.finals.push((state, weight)),
            None => {}
        }
        Ok(())
    }

    fn is_at_end(&self, rest: &str) -> bool {
        let rest = rest.trim_ascii_start();
        let is_comment = rest.starts_with('#') || rest.starts_with("//");
        rest.is_empty() || (is_comment && self.syntax == Syntax::Daut)
    }

    fn transitions(
        &mut self,
        ends: (usize, usize),
        mut rest: &str,
        place: &str,
    ) -> Result<(), Fault> {
        let mut is_first = true;
        loop {
            let before = rest.len();
            let weight = self.scan_weight(&mut rest)?;
            let may_be_bare = self.is_nullable && (is_first || rest.len() < before);
            rest = rest.trim_ascii_start();
            for label in self.scan_labels(&mut rest, may_be_bare)? {
                if let Some(weight) = &weight {
                    self.collector
                        .transition(ends, label, weight.clone(), place)?;
                }
            }
            if self.is_at_end(rest) {
                return Ok(());
            }
            if !eat(&mut rest, ",") && !eat(&mut rest, "+") {
                return Err(Fault::new(
                    rest,
                    "a transition reads one letter: expected a comma before the next, or quotes \
                     as in 'up'",
                ));
            }
            is_first = false;
        }
    }

    /// Takes a weight in angle brackets, if one is there. `None` is a tropical infinity.
    fn scan_weight(&mut self, rest: &mut &str) -> Result<Option<Number>, Fault> {
        let semiring = self.collector.semiring;
        // Vcsn writes ⟨2⟩ for <2> in its pictures.
        let close = if eat(rest, "<") {
            '>'
        } else if rest.contains('⟩') && !self.sorted.contains("⟨") && eat(rest, "⟨") {
            '⟩'
        } else {
            return Ok(Some(semiring.unit()));
        };
        let unclosed = || Fault::new(rest, format!("this weight is never closed by `{close}`"));
        let (text, after) = rest.split_once(close).ok_or_else(unclosed)?;
        *rest = after;
        if let (Semiring::MinPlus, "oo" | "∞") | (Semiring::MaxPlus, "-oo") =
            (semiring, text.trim())
        {
            return Ok(None);
        }
        let weight = self.collector.numbers.read(text)?;
        if semiring == Semiring::Boolean && !weight.is_zero() && weight != Number::ONE {
            return Err(Fault::new(
                text,
                "this automaton is Boolean; for weights, give it a context such as \
                 `lal_char(ab), z`",
            ));
        }
        if self.has_integers && !weight.is_integer() {
            return Err(Fault::new(text, "the weights of this context are integers"));
        }
        Ok(Some(weight))
    }

    /// Takes a letter, a class, `\e` or `\z`, and returns the label of each transition that it
    /// stands for. `\e` gives one `None`, the empty word, and `\z` gives nothing. With
    /// `may_be_bare`, a missing label is the empty word too.
    fn scan_labels(
        &mut self,
        rest: &mut &str,
        may_be_bare: bool,
    ) -> Result<Vec<Option<Letter>>, Fault> {
        let at = *rest;
        // subcount 1.0.0 wrote this letter as it stands.
        let is_letter_hash = at.starts_with('#') && self.sorted.contains("#");
        if (self.is_at_end(at) && !is_letter_hash) || at.starts_with(',') {
            let cause = if at.starts_with('#') {
                "expected a letter; `#` starts a comment, and that letter is \\x23"
            } else {
                "expected a letter, or \\e for the empty word"
            };
            return if may_be_bare {
                Ok(vec![None])
            } else {
                Err(Fault::new(at, cause))
            };
        }
        if eat(rest, "\\e") {
            return Ok(vec![None]);
        }
        if eat(rest, "\\z") {
            return Ok(Vec::new());
        }
        let names = if eat(rest, "[^") {
            self.negated_class(&scan_spans(rest, "]")?, at)?
        } else if eat(rest, "[") {
            self.class(&scan_spans(rest, "]")?)?
        } else {
            let name = scan_letter(rest)?;
            let is_bare_epsilon = letters::is_epsilon(&name) && !at.starts_with('\'');
            if is_bare_epsilon && self.takes_for_empty_word(&name) {
                return Ok(vec![None]);
            }
            return Ok(vec![Some(self.collector.letter(&name, at)?)]);
        };
        names
            .iter()
            .map(|name| self.collector.letter(name, at).map(Some))
            .collect()
    }

    /// Whether a bare ε is the empty word, which it is unless the context lists it.
    fn takes_for_empty_word(&mut self, epsilon: &str) -> bool {
        let listing = self
            .collector
            .declared
            .as_ref()
            .filter(|_| self.sorted.contains(epsilon));
        let Some(alphabet) = listing else {
            self.collector.has_dropped_epsilon |= self.sorted.is_empty();
            return true;
        };
        if let Some(note) = letters::doubt_listed_epsilon(alphabet, "\\e, and that letter 'ε'") {
            self.collector.note(&note);
        }
        false
    }

    /// The letters of a class. A range runs over the declared alphabet: over `aeiouy`, `[a-i]` is
    /// a, e and i.
    fn class(&mut self, spans: &[Span<'_>]) -> Result<BTreeSet<String>, Fault> {
        if self.sorted.is_empty() {
            return self.class_without_alphabet(spans);
        }
        let mut names = BTreeSet::new();
        for span in spans {
            // Both ends are included even if they are not declared, so that the caller refuses
            // them.
            names.extend([span.low.clone(), span.high.clone()]);
            for name in self.sorted.range::<String, _>(&span.low..&span.high) {
                self.expansion
                    .spend(1)
                    .map_err(|error| Fault::from_error(span.at, error))?;
                names.insert(name.clone());
            }
        }
        Ok(names)
    }

    fn class_without_alphabet(&mut self, spans: &[Span<'_>]) -> Result<BTreeSet<String>, Fault> {
        let names = expand_by_code_point(spans)?;
        let ends: BTreeSet<&String> = spans
            .iter()
            .flat_map(|span| [&span.low, &span.high])
            .collect();
        if names
            .iter()
            .any(|name| !ends.contains(name) && !self.collector.has_letter(name))
        {
            self.collector.note(
                "no context lists the letters, so a range was read as every character between its \
                 ends; Vcsn takes only those that it has seen",
            );
        }
        if let Some(first) = spans.first() {
            self.expansion
                .spend(names.len())
                .map_err(|error| Fault::from_error(first.at, error))?;
        }
        Ok(names.into_iter().collect())
    }

    fn negated_class(&mut self, spans: &[Span<'_>], at: &str) -> Result<BTreeSet<String>, Fault> {
        if self.sorted.is_empty() {
            return Err(Fault::new(
                at,
                "a negated class needs a context that lists its letters",
            ));
        }
        let left_out = self.class(spans)?;
        self.expansion
            .spend(self.sorted.len())
            .map_err(|error| Fault::from_error(at, error))?;
        Ok(&self.sorted - &left_out)
    }
}
