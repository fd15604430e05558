//! The general method for absolute boundedness, which never calls the checker.
//!
//! Over (ℚ, +, ×) the automaton is minimised, and three searches take turns with doubling shares of
//! the budget:
//! 1. the vectors λ·μ(w), breadth first. If they are finitely many, the series is bounded;
//! 2. the factors of the last word that gave a new vector, as cycles;
//! 3. all words in shortlex order, as cycles after each prefix of a basis.
//!
//! A minimal automaton with integer values has a basis in which its matrices are integers. If it is
//! bounded, its vectors are finitely many, and (1) ends. If not, its monoid is infinite, so by
//! McNaughton and Zalcstein some μ(u) has infinite order. An integer matrix of infinite order has
//! unbounded powers, and (3) finds it. (2) is only faster.

mod growth;
mod min_plus;

use std::rc::Rc;

use growth::Growth;
use subcount_core::limits::Budget;
use subcount_core::number::Sum;
use subcount_core::{Error, Letter, Limit, Limits, Number, Result, Word, next_word};
use subcount_linear::Sparse;

use crate::automaton::Automaton;
use crate::decision::Boundedness;
use crate::evaluate::cost;
use crate::graph::Search;
use crate::semiring::Semiring;

/// An answer with its reason.
type Found = (Boundedness, String);

pub(crate) fn decide(automaton: &Automaton, limits: &Limits) -> Result<Found> {
    let useful = automaton.pruned(limits)?;
    match automaton.semiring {
        Semiring::SumProduct => decide_series(&useful, limits),
        Semiring::MinPlus => min_plus::decide(&useful, Semiring::MinPlus, limits),
        Semiring::MaxPlus => min_plus::decide(&useful.negated(), Semiring::MaxPlus, limits),
        Semiring::Boolean => Ok((Boundedness::Bounded, "its values are 0 and 1".to_owned())),
    }
}

fn decide_series(useful: &Automaton, limits: &Limits) -> Result<Found> {
    let no_expansion = || {
        (
            Boundedness::Bounded,
            "no letter makes the sum or the largest of the weights grow".to_owned(),
        )
    };
    if never_expands(useful, limits)? {
        return Ok(no_expansion());
    }
    let minimal = useful.minimized(limits)?;
    if never_expands(&minimal, limits)? {
        return Ok(no_expansion());
    }
    match search(&minimal, limits) {
        Err(Error::Limit { limit, allowed, .. }) => {
            let outlook = if minimal
                .transitions
                .iter()
                .all(|step| step.weight.is_integer())
            {
                "its minimal automaton has integer matrices, so a higher limit would decide it"
            } else {
                "with weights that are not integers, no search is sure to end"
            };
            let reason = format!(
                "neither finitely many vectors nor a growing cycle within the limit \
                 {limit}={allowed}; {outlook}"
            );
            Ok((Boundedness::Unknown, reason))
        }
        found => found,
    }
}

/// Whether the absolute weights in each row of every μ(x), or else those in each column, add up to
/// at most 1.
fn never_expands(automaton: &Automaton, limits: &Limits) -> Result<bool> {
    let by_rows = |automaton: &Automaton| -> Result<bool> {
        for row in automaton
            .transitions
            .chunk_by(|left, right| (left.source, left.letter) == (right.source, right.letter))
        {
            let mut sum = Sum::default();
            for step in row {
                sum.add(&step.weight.abs());
            }
            if sum.total(limits)? > Number::ONE {
                return Ok(false);
            }
        }
        Ok(true)
    };
    Ok(by_rows(automaton)? || by_rows(&automaton.reversed(limits)?)?)
}

fn search(minimal: &Automaton, limits: &Limits) -> Result<Found> {
    /// What it costs to keep a vector, and one of its entries, so that the budget bounds the memory
    /// too.
    const KEPT_VECTOR: u64 = 32;
    const KEPT_ENTRY: u64 = 4;
    let budget = &mut Budget::new(limits, Limit::Search, "the search");
    let growth = Growth::new(minimal, limits)?;
    let mut vectors: Search<Rc<Sparse<Number>>> = Search::new([Rc::new(minimal.initial.clone())]);
    let (mut cycle, mut prefix): (Word, usize) = (vec![Letter::new(0)], 0);
    let grows = |pump| {
        Ok((
            Boundedness::Unbounded(pump),
            "the values along the cycle satisfy a recurrence with a root outside the unit \
             circle, or a repeated root on it"
                .to_owned(),
        ))
    };
    loop {
        let share = budget.spent().max(256);
        let until = budget.spent().saturating_add(share / 2);
        while budget.spent() < until {
            let Some((number, vector)) = vectors.next() else {
                let reason = format!(
                    "its minimal automaton reaches only {} different vectors",
                    vectors.nodes.len()
                );
                return Ok((Boundedness::Bounded, reason));
            };
            for letter in minimal.alphabet.letters() {
                let next = minimal.after(&vector, letter, budget, limits)?;
                let (size, known) = (
                    next.iter().map(|entry| cost(&entry.1)).sum::<u64>(),
                    vectors.nodes.len(),
                );
                if vectors.offer(number, letter, Rc::new(next)) == known {
                    budget.spend(KEPT_VECTOR + KEPT_ENTRY * size)?;
                }
            }
        }

        // The latest letters come first, since they are what made the vector new.
        let (word, until) = (
            vectors.word(vectors.nodes.len() - 1),
            budget.spent().saturating_add(share / 4),
        );
        let whole = (0..word.len()).map(|start| start..word.len());
        for factor in whole.chain(
            (1..word.len())
                .rev()
                .flat_map(|end| (0..end).map(move |start| start..end)),
        ) {
            if budget.spent() >= until {
                break;
            }
            if let Some(pump) = growth.pump(&word[..factor.start], &word[factor], budget)? {
                return grows(pump);
            }
        }

        let until = budget.spent().saturating_add(share / 8);
        while budget.spent() < until {
            if let Some(pump) = growth.pump(&growth.prefixes.word(prefix), &cycle, budget)? {
                return grows(pump);
            }
            prefix = (prefix + 1) % minimal.states();
            if prefix == 0 {
                cycle = next_word(cycle, minimal.alphabet.rank());
            }
        }
    }
}
