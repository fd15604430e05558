//! The degree of growth of a polynomially ambiguous automaton, with its weights taken in absolute value.
//!
//! A cycle that weighs more than 1 gives exponential growth. Without one, the states can be scaled so
//! that no transition inside a component weighs more than 1. Those that weigh 1 are *free*. A *pattern*
//! is a fork whose two loops are free, and the degree is the most patterns on one path. The manual's
//! page on mathematics has the proof.
//!
//! With n states and m transitions, the scale takes O(n·m) products, and the forks O(m³) steps.

use subcount_core::limits::capped;
use subcount_core::{Limit, Limits, Number, Result, Word};
use subcount_verify::automaton::{Link, Patterns, Rational};

use super::algebra::entry;
use super::view::View;
use crate::measure::decision::{AutomatonWitness, Pump, Ruling, RulingOutcome};
use crate::measure::general::attempts::Attempts;
use crate::measure::rounding::over;
use crate::model::automaton::{Automaton, Transition};
use crate::model::semiring::Semiring;
use crate::model::shortest::{Shortest, least_products};
use crate::structure::ambiguity::{Fork, Pairs, chains};

/// What is found about the automaton of absolute values.
pub(super) enum Finding {
    /// The word of this loop weighs more than 1 from its state to the same.
    Heavy { cycle: Fork, weight: Number },
    /// The growth is polynomial, and its degree is the length of the chain.
    Degree { chain: Vec<Fork>, proof: Patterns },
}

/// Whether no weight is negative, so that a [`Finding`] is about the automaton itself.
pub(super) fn is_non_negative(automaton: &Automaton) -> bool {
    !automaton.weights().any(Number::is_negative)
}

/// Returns `None` at a limit, or if the ambiguity is exponential and no heavy loop shows at once.
pub(super) fn find(useful: &Automaton, attempts: &Attempts<'_>) -> Result<Option<Finding>> {
    let mut limits = attempts.limits.clone();
    // With signs, this is only one attempt among many.
    if !is_non_negative(useful) {
        let steps = attempts.sixteenth() / 2;
        limits = capped(&attempts.for_elimination(steps), Limit::Transitions, steps);
    }
    let absolute = useful.reweighted(|step| Some(step.weight.abs()));
    attempts.run(u64::MAX, |budget| {
        let mut pairs = Pairs::new(&absolute, &limits);
        let mut heavy = |state: usize, word: Word| -> Result<Option<Finding>> {
            let row = absolute.after_word(&[(state, Number::ONE)], &word, budget, &limits)?;
            let weight = entry(&row, state)
                .filter(|weight| **weight > Number::ONE)
                .cloned();
            let cycle = Fork {
                from: state,
                to: state,
                word,
            };
            Ok(weight.map(|weight| Finding::Heavy { cycle, weight }))
        };
        if let Some((state, word)) = pairs.double_cycle()? {
            return heavy(state, word);
        }
        let component = pairs.components.of.clone();
        let is_inside = |step: &Transition| component[step.source] == component[step.target];
        let inverted =
            absolute.reweighted(|step| is_inside(step).then(|| over(&Number::ONE, &step.weight)));
        let least = match least_inverses(&inverted, &limits)? {
            Shortest::Distances(least) => least,
            Shortest::NegativeCycle(states) => {
                return heavy(states[0], inverted.lightest_word_round(&states));
            }
        };
        let is_free = |step: &Transition| &least[step.source] * &step.weight == least[step.target];
        let free = inverted.reweighted(|step| is_free(step).then_some(Number::ONE));
        let found = chains(&mut pairs.with_loops(&free))?;
        let proof = Patterns {
            levels: component
                .iter()
                .map(|number| (found.lengths.len() - number) as u64)
                .collect(),
            scale: least
                .iter()
                .map(|least| over(&Number::ONE, least))
                .collect(),
            ranks: component
                .iter()
                .map(|&number| found.lengths[number] as u64)
                .collect(),
        };
        Ok(Some(Finding::Degree {
            chain: found.longest,
            proof,
        }))
    })
}

fn least_inverses(inverted: &Automaton, limits: &Limits) -> Result<Shortest> {
    let leaving = |state: usize| {
        inverted
            .leaving(state)
            .iter()
            .map(|step| (step.target, &step.weight))
    };
    least_products(
        Semiring::SumProduct,
        inverted.states(),
        leaving,
        limits,
        "looking for a cycle that grows",
    )
}

/// Joins `forks` by shortest words to each other, to an initial state and to a final one. Returns the
/// links and the suffix.
pub(super) fn joined(useful: &Automaton, forks: &[Fork]) -> (Vec<Link>, Word) {
    let mut starts: Vec<usize> = useful.initial.iter().map(|entry| entry.0).collect();
    let mut links = Vec::new();
    for fork in forks {
        let before = useful.word_between(starts, |state| state == fork.from);
        links.push(Link {
            before,
            cycle: fork.word.clone(),
            from: fork.from,
            to: fork.to,
        });
        starts = vec![fork.to];
    }
    (
        links,
        useful.word_between(starts, |state| useful.final_weight(state).is_some()),
    )
}

/// The words that repeat one fork, and the proof from them.
pub(super) fn pumped(useful: &Automaton, fork: &Fork) -> (Pump, Rational) {
    let (links, suffix) = joined(useful, std::slice::from_ref(fork));
    let pump = Pump::of([links[0].before.clone(), fork.word.clone(), suffix.clone()]);
    (pump, Rational::Chain(links, suffix))
}

/// The ruling on the trimmed automaton of `view`, if this method gives one.
pub(super) fn ruling(view: &View, attempts: &Attempts<'_>) -> Result<Option<Ruling>> {
    let automaton = &view.automaton;
    let is_exact = is_non_negative(automaton);
    let (fork, finding) = match find(automaton, attempts)? {
        Some(Finding::Degree { chain, proof }) if chain.is_empty() => {
            let reason = format!(
                "{} is polynomially ambiguous, no cycle has a weight above 1{}, and no word leads \
                 from one cycle of weight 1 to another while it repeats both",
                view.name(),
                if is_exact { "" } else { " in absolute value" }
            );
            return Ok(Some(view.ruling(
                RulingOutcome::Bounded,
                reason,
                Rational::Patterns(proof),
            )));
        }
        Some(Finding::Degree { mut chain, .. }) if is_exact => (
            chain.remove(0),
            "has cycles of weight 1 at two states, and also leads from one to the other",
        ),
        Some(Finding::Heavy { cycle, .. }) if is_exact => (
            cycle,
            "leads from a state to the same with a weight above 1",
        ),
        _ => return Ok(None),
    };
    let (pump, proof) = pumped(automaton, &fork);
    let reason = format!(
        "{} has no negative weight, and the repeated word {finding}",
        view.name()
    );
    Ok(Some(view.ruling(
        RulingOutcome::Unbounded(AutomatonWitness::Pump(pump)),
        reason,
        proof,
    )))
}
