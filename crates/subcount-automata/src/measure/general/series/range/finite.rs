//! Automata over ℚ whose words lead to finitely many vectors.
//!
//! A minimal automaton has finitely many vectors exactly when it has finitely many values. Its matrices
//! then generate a finite monoid, so each eigenvalue is 0 or a root of unity, and each trace is an integer.

use subcount_core::limits::Budget;
use subcount_core::{Domain, Letter, Limits, Number, Result, Word, next_word};
use subcount_verify::automaton::{Ceiling, Polytope, Table};

use crate::measure::decision::Pump;
use crate::measure::extremes::{Attained, Found, Summit};
use crate::measure::general::attempts::Attempts;
use crate::measure::general::series::algebra::entry;
use crate::measure::general::series::view::{View, has_fractions};
use crate::measure::vectors::{Vectors, near_linear};
use crate::model::automaton::Automaton;

/// Whether an automaton has finitely many values.
pub(in crate::measure) enum Listing {
    /// It has, and this deterministic automaton has them as its final weights.
    Finite(Box<Automaton>),
    /// The values on these words are unbounded.
    Unbounded(Pump),
    /// The matrix of this word in a minimal automaton has infinitely many powers.
    Infinite(Word),
}

/// Decides that for the trimmed sum-product automaton `useful`, or ends at a limit.
pub(in crate::measure) fn list(useful: &Automaton, attempts: &Attempts<'_>) -> Result<Listing> {
    let (limits, all_words) = (attempts.limits, Domain::monoid(&useful.alphabet));
    let finite = |automaton: &Automaton, budget: &mut Budget| -> Result<Listing> {
        let vectors = Vectors::exact(automaton, &all_words, budget, limits)?;
        Ok(Listing::Finite(Box::new(
            vectors.automaton(automaton, limits)?,
        )))
    };
    if let Some(listing) = attempts.run(near_linear(useful), |budget| {
        finite(useful, budget).map(Some)
    })? {
        return Ok(listing);
    }
    let minimal = View::minimal(useful, limits)?.automaton;
    if let Some(word) = attempts.run(attempts.sixteenth(), |budget| {
        with_fractional_trace(&minimal, budget, limits)
    })? {
        return Ok(Listing::Infinite(word));
    }
    match crate::measure::general::series::decide(useful, attempts)?.pump {
        Some(pump) => Ok(Listing::Unbounded(pump)),
        None => finite(&minimal, &mut attempts.budget(attempts.all_steps())),
    }
}

/// Lists the vectors of `minimal`, unless a short word shows that they are infinitely many.
pub(super) fn unless_infinite(
    minimal: &View,
    domain: &Domain,
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Option<Vectors>> {
    if with_fractional_trace(&minimal.automaton, budget, limits)?.is_some() {
        return Ok(None);
    }
    Vectors::exact(&minimal.automaton, domain, budget, limits).map(Some)
}

/// Looks among the first words for one whose matrix has a trace that is not an integer.
fn with_fractional_trace(
    minimal: &Automaton,
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Option<Word>> {
    const WORDS: usize = 64;
    if !has_fractions(minimal) {
        return Ok(None);
    }
    let mut word = vec![Letter::new(0)];
    for _ in 0..WORDS + minimal.alphabet.rank() {
        let mut trace = Number::ZERO;
        for state in 0..minimal.states() {
            let row = minimal.after_word(&[(state, Number::ONE)], &word, budget, limits)?;
            trace += entry(&row, state).unwrap_or(&Number::ZERO);
        }
        if !trace.is_integer() {
            return Ok(Some(word));
        }
        word = next_word(word, minimal.alphabet.rank());
    }
    Ok(None)
}

/// The exact range, from all the `vectors` of `view`. They are the table for both sides.
pub(super) fn found(
    view: &View,
    vectors: &Vectors,
    domain: &Domain,
    limits: &Limits,
) -> Result<Found> {
    let values = vectors.values(&view.automaton, domain, limits)?;
    let mut entries = Polytope::default();
    for ((vector, _), steps) in vectors.search.nodes.iter().zip(&vectors.steps) {
        entries.vertices.push(vector.to_vec());
        entries.images.push(
            steps
                .iter()
                .map(|(letter, next, _)| (*letter, vec![(*next, Number::ONE)]))
                .collect(),
        );
    }
    let table = Table {
        reductions: view.steps.clone(),
        start: vec![(0, Number::ONE)],
        entries,
        norm: None,
    };
    let summit = |(extreme, sign): (Option<&(Number, usize)>, Number)| {
        extreme.map_or(Summit::Empty, |(value, number)| {
            let best = Attained {
                word: vectors.search.word(*number),
                value: &sign * value,
            };
            Summit::Bounded(best, &sign * value, Ceiling::Table(Box::new(table.clone())))
        })
    };
    Ok(Found {
        summits: [(values.first(), -Number::ONE), (values.last(), Number::ONE)].map(summit),
        values: Some(values.into_iter().map(|(value, _)| value).collect()),
    })
}
