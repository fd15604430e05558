//! Absolute boundedness of a min-plus automaton, on the words that it accepts.
//!
//! A negative cycle on an accepting run makes the values unbounded below. Without one, [`Distance`]
//! makes each transition free or costly, and the *cost* of a run is its number of costly
//! transitions. The automaton is bounded exactly when, for some K, every accepted word has an
//! accepting run of cost at most K. Tests in near-linear time come first ([`lasso`],
//! [`free_runs`]). Then two searches take turns:
//! - [`costs`] tries growing values of K. It ends on every bounded automaton. On an unbounded one,
//!   a word that costs more than K usually yields a witness;
//! - [`monoid`] builds the antichains of the stabilisation monoid. Given enough steps it ends on
//!   every automaton, but it is slower.

mod costly_word;
mod costs;
mod distance;
mod found;
mod free_runs;
mod highest;
mod lasso;
mod matrix;
mod monoid;
pub(in crate::measure) mod range;
mod spread;
mod subsets;
#[cfg(test)]
mod tests;
mod witness;

use costs::Costs;
use distance::{Distance, Levelled};
use found::Found;
use matrix::Matrices;
use monoid::Monoid;
use subcount_core::{Error, Result};
use subcount_verify::automaton::{Lasso, Proof, Tropical};

use crate::measure::decision::{AutomatonWitness, Grounds, Pump, Ruling, RulingOutcome};
use crate::measure::general::attempts::Attempts;
use crate::model::automaton::Automaton;
use crate::model::semiring::Semiring;

/// Decides the trimmed min-plus automaton `useful`. If the user's `semiring` is max-plus, the
/// caller has negated the weights, and the ruling has the original signs.
pub(in crate::measure) fn decide(
    useful: &Automaton,
    semiring: Semiring,
    attempts: &Attempts<'_>,
) -> Result<Ruling> {
    let on_loop = |lasso: &Lasso| -> Result<RulingOutcome> {
        let pump = pump(useful, lasso, semiring, attempts)?;
        Ok(RulingOutcome::Unbounded(AutomatonWitness::tropical(pump)))
    };
    let distance = match Distance::of(useful, attempts.limits)? {
        Levelled::Distance(distance) => distance,
        Levelled::NegativeCycle(states) => {
            let lasso = lasso::lightest(useful, states);
            let weight = lasso::weight(useful, &lasso, semiring, attempts.limits)?;
            let reason = format!(
                "an accepting run passes through a cycle of weight {weight}, which can be repeated"
            );
            let outcome = on_loop(&lasso)?;
            let grounds = Grounds::Proof(Proof::NegativeCycle(lasso));
            return Ok(Ruling::new(outcome, reason, grounds));
        }
    };
    let (levelling, proof) = match search(&distance.automaton, attempts) {
        Ok(proof) => distance.for_given_states(proof),
        Err(Error::Limit { limit, .. }) => {
            let outlook = format!("boundedness is decidable for {semiring} automata");
            return Ok(attempts.unknown(limit, "neither a bound nor a witness", &outlook));
        }
        Err(error) => return Err(error),
    };
    let outcome = match &proof {
        Tropical::NoFreeCycle(lasso) | Tropical::Loop(lasso) => on_loop(lasso)?,
        Tropical::Family(family) => {
            RulingOutcome::Unbounded(AutomatonWitness::Family(family.clone()))
        }
        Tropical::AllFree | Tropical::Costs(_) | Tropical::Antichain(_) => RulingOutcome::Bounded,
    };
    let reason = reason(&proof, semiring);
    let bound = spread::bound(useful, &levelling, &proof);
    let grounds = Grounds::Proof(Proof::Tropical(levelling, proof));
    let mut ruling = Ruling::new(outcome, reason, grounds);
    ruling.bound = bound;
    Ok(ruling)
}

/// The words of `lasso`. If its cycle is the only one that their accepting runs can take, the
/// weight of that cycle is the slope.
fn pump(
    useful: &Automaton,
    lasso: &Lasso,
    semiring: Semiring,
    attempts: &Attempts<'_>,
) -> Result<Pump> {
    let unrolled = attempts.run(near_linear_budget(useful), |budget| {
        lasso::Unrolled::new(useful, lasso, budget).map(Some)
    })?;
    let weight = lasso::weight(useful, lasso, semiring, attempts.limits)?;
    let [prefix, cycle, suffix] = lasso.words.clone();
    Ok(Pump {
        prefix,
        cycle,
        suffix,
        slope: unrolled
            .is_some_and(|runs| runs.is_only_run)
            .then_some(weight),
    })
}

/// The steps that each near-linear test may take. They do not depend on the limit `search`.
fn near_linear_budget(automaton: &Automaton) -> u64 {
    (1 << 20) + 32 * (automaton.transitions.len() + automaton.initial.len()) as u64
}

/// A proof for the distance automaton `distance`. It fails only at a limit.
fn search(distance: &Automaton, attempts: &Attempts<'_>) -> Result<Tropical> {
    if let Some(proof) = near_linear_proof(distance, attempts)? {
        return Ok(proof);
    }
    let budget = &mut attempts.budget(attempts.all_steps());
    // The search on costs needs no matrices, so it goes on alone if the automaton is too large for
    // them.
    let steps = attempts.all_steps() / 8;
    let matrices = attempts.run(steps, |budget| Matrices::new(distance, budget).map(Some))?;
    let mut costs = Costs::new(distance, matrices.as_ref());
    let mut monoid = matrices.as_ref().map(Monoid::new);
    let found = loop {
        let turn = (budget.spent() / 8).max(256);
        if let Some(found) = costs.advance(budget.spent().saturating_add(turn), budget)? {
            break found;
        }
        if let Some(monoid) = &mut monoid
            && let Some(found) = monoid.advance(budget.spent().saturating_add(turn / 2), budget)?
        {
            break found;
        }
    };
    match found {
        Found::Bounded(proof) => Ok(proof),
        Found::Unbounded(marks) => {
            let matrices = matrices.as_ref().expect("only matrices show a family");
            witness::simplest(matrices, marks, attempts)
        }
    }
}

/// Looks for a short cycle on which every run pays, and then for a free run on every accepted word.
fn near_linear_proof(distance: &Automaton, attempts: &Attempts<'_>) -> Result<Option<Tropical>> {
    if distance.transitions.iter().all(distance::is_free) {
        return Ok(Some(Tropical::AllFree));
    }
    let steps = near_linear_budget(distance);
    match attempts.run(steps, |budget| lasso::through_costly(distance, budget))? {
        None => free_runs::proof(distance, steps, attempts),
        found => Ok(found),
    }
}

/// The sentence that sums up `proof`.
fn reason(proof: &Tropical, semiring: Semiring) -> String {
    // The signs that a costly cycle has, and that no cycle has, in the user's semiring.
    let (costly, absent) = if semiring == Semiring::MaxPlus {
        ("negative", "positive")
    } else {
        ("positive", "negative")
    };
    let finding = match proof {
        Tropical::AllFree => return "every cycle of the trimmed automaton has weight 0".to_owned(),
        Tropical::NoFreeCycle(_) => {
            return format!(
                "the trimmed automaton has cycles, and all of them have {costly} weight"
            );
        }
        Tropical::Loop(_) => "no accepting run on the witness x u^n y reads copies of u along a \
                              cycle of weight 0"
            .to_owned(),
        Tropical::Family(_) => format!(
            "the least number of cycles of {costly} weight in an accepting run on the witness \
             tends to infinity with n"
        ),
        Tropical::Costs(entries) => {
            let costs = entries.iter().flat_map(|entry| &entry.costs);
            match costs
                .map(|(_, cost)| cost)
                .max()
                .filter(|most| !most.is_zero())
            {
                None => "every accepted word has an accepting run whose cycles all have weight 0"
                    .to_owned(),
                Some(most) => format!(
                    "every accepted word has an accepting run whose decomposition into simple \
                     cycles has at most {most} of {costly} weight"
                ),
            }
        }
        Tropical::Antichain(_) => "the stabilisation monoid of Leung and Simon contains no \
                                   witness of unboundedness"
            .to_owned(),
    };
    format!("the trimmed automaton has no cycle of {absent} weight, and {finding}")
}
