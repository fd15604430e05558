//! The range of an automaton over ℚ, or of a Boolean one.
//!
//! If the words lead to finitely many vectors, those are listed. Otherwise each side is searched on its
//! own, as the greatest value of the automaton or of its negation. It has no bound if some x·uⁿ·y shows
//! that. A bound is proved by a [`table`] of vectors, with a [`gauge`] for all that lies outside it.

mod finite;
mod gauge;
mod table;

pub(in crate::measure) use finite::{Listing, list};
use gauge::Gauge;
use subcount_core::domain::dfa;
use subcount_core::{Domain, Letter, Number, Result, next_word};
use subcount_verify::automaton::{Ascent, Ceiling, Proof, Rational};
use table::Plan;

use super::cycles::Cycles;
use super::direction::Direction;
use super::fastest::Fastest;
use super::floats::Trend;
use super::patterns::{self, Finding};
use super::view::{View, has_negative_steps};
use super::{algebra, norms, units};
use crate::measure::decision::Ruling;
use crate::measure::extremes::{Attained, Found, Summit};
use crate::measure::general::attempts::Attempts;
use crate::measure::vectors::{Vectors, near_linear};
use crate::model::automaton::Automaton;
use crate::model::semiring::Semiring;

/// The range, if near-linear time is enough to list the vectors. A Boolean automaton gets all the steps.
pub(in crate::measure) fn from_few_vectors(
    useful: &Automaton,
    domain: &Domain,
    attempts: &Attempts<'_>,
) -> Result<Option<Found>> {
    let (limits, view) = (attempts.limits, View::of(useful));
    let list = |budget: &mut _| Vectors::exact(useful, domain, budget, limits);
    if useful.semiring != Semiring::Boolean {
        let vectors = attempts.run(near_linear(useful), |budget| list(budget).map(Some))?;
        return vectors
            .map(|vectors| finite::found(&view, &vectors, domain, limits))
            .transpose();
    }
    let vectors = list(&mut attempts.budget(attempts.all_steps()))?;
    let mut found = finite::found(&view, &vectors, domain, limits)?;
    // A table would bound the number of runs.
    if let Summit::Bounded(_, bound, proof) = &mut found.summits[1]
        && *bound == Number::ONE
    {
        *proof = Ceiling::Boolean;
    }
    Ok(Some(found))
}

/// The range of a sum-product automaton, on a domain that is not empty.
pub(in crate::measure) fn find(
    useful: &Automaton,
    domain: &Domain,
    attempts: &Attempts<'_>,
) -> Result<Found> {
    let limits = attempts.limits;
    let ruling = super::decide(useful, attempts)?;
    let given = View::of(useful);
    // Without a minimal automaton, the given one still gives words and the simple bounds.
    let elimination = attempts.for_elimination(attempts.all_steps() / 4);
    let minimal = attempts.run(0, |_| View::minimal(useful, &elimination).map(Some))?;
    if let Some(minimal) = minimal.as_ref().filter(|_| ruling.witness().is_none())
        && let Some(vectors) = attempts.run(attempts.all_steps() / 2, |budget| {
            finite::unless_infinite(minimal, domain, budget, limits)
        })?
    {
        return finite::found(minimal, &vectors, domain, limits);
    }
    let word = dfa(domain).completion(dfa(domain).start().expect("the domain is not empty"));
    let value = useful
        .value(&word, limits)?
        .expect("a series has a value on each word");
    let summits = [-&value, value].map(|value| {
        Summit::Unknown(Attained {
            word: word.clone(),
            value,
        })
    });
    let mut sides = Sides {
        summits,
        domain,
        attempts,
    };
    sides.without_gauge(&given)?;
    if ruling.witness().is_some() {
        sides.unbounded(&ruling, minimal.as_ref())?;
    } else {
        sides.with_gauges(&given, minimal.as_ref())?;
    }
    Ok(Found {
        summits: sides.summits,
        values: None,
    })
}

/// The search on both sides. The first is that of the negated automaton.
struct Sides<'a> {
    summits: [Summit; 2],
    domain: &'a Domain,
    attempts: &'a Attempts<'a>,
}

impl Sides<'_> {
    /// Runs the search for a table on each side that is still open.
    fn tables(&mut self, view: &View, plan: &Plan<'_>) -> Result<()> {
        for (summit, sign) in self.summits.iter_mut().zip([-Number::ONE, Number::ONE]) {
            if !summit.is_settled() {
                let mut signed = view.clone();
                signed.automaton.finals = algebra::times(&sign, &view.automaton.finals);
                table::search(&signed, self.domain, plan, summit, self.attempts)?;
            }
        }
        Ok(())
    }

    /// Looks at the short words. Without negative transitions, that can also end in a bound.
    fn without_gauge(&mut self, given: &View) -> Result<()> {
        let steps = near_linear(&given.automaton).max(self.attempts.sixteenth() / 8);
        self.tables(given, &Plan::Plain { steps })?;
        self.tables(given, &Plan::Signs)
    }

    fn unbounded(&mut self, ruling: &Ruling, minimal: Option<&View>) -> Result<()> {
        let summit_of = |ruling: &Ruling| {
            Some(Summit::Unbounded(
                ruling.witness()?.clone(),
                Ascent::Unbounded(ruling.proof()?.clone()),
            ))
        };
        if let Some(Proof::Rational(_, Rational::Chain(..))) = ruling.proof() {
            self.summits[1] = summit_of(ruling).expect("it has a witness and a proof");
        }
        let (Some(minimal), Some(pump)) = (minimal, &ruling.pump) else {
            return Ok(());
        };
        let limits = self.attempts.limits;
        for (summit, direction) in self
            .summits
            .iter_mut()
            .zip([Direction::Down, Direction::Up])
        {
            if !matches!(summit, Summit::Unknown(_)) {
                continue;
            }
            let found = self.attempts.run(2 * self.attempts.sixteenth(), |budget| {
                let cycles = Cycles::new(minimal, limits)?;
                let mut found = cycles.heading(direction, &pump.prefix, &pump.cycle, budget)?;
                let mut cycle = vec![Letter::new(0)];
                while found.is_none() {
                    if cycles.trend(&cycle, budget)? != Trend::Contracts {
                        found = cycles.unbounded_after_some_prefix(direction, &cycle, budget)?;
                    }
                    cycle = next_word(cycle, minimal.automaton.alphabet.rank());
                }
                Ok(found)
            })?;
            if let Some(found) = found.as_ref().and_then(summit_of) {
                *summit = found;
            }
        }
        Ok(())
    }

    /// Tries one norm after another, the cheapest first.
    fn with_gauges(&mut self, given: &View, minimal: Option<&View>) -> Result<()> {
        let (attempts, limits) = (self.attempts, self.attempts.limits);
        let last = minimal.unwrap_or(given);
        let contracts =
            Fastest::of(&last.automaton, attempts)?.is_some_and(|fastest| fastest.contracts());
        type Method<'m> = &'m dyn Fn(&[View; 2]) -> Result<Option<Ruling>>;
        let by_units = |view: &View| match units::within_budget(view, attempts)? {
            None => units::in_linear_time(view, attempts),
            found => Ok(found),
        };
        let (by_columns, by_rows): (Method<'_>, Method<'_>) =
            (&|views| by_units(&views[0]), &|views| by_units(&views[1]));
        let mut methods = vec![(given, by_rows), (given, by_columns)];
        if !last.steps.is_empty() {
            methods.extend([(last, by_rows), (last, by_columns)]);
        }
        let by_ellipsoid: Method<'_> =
            &|views| norms::any_ellipsoid(&views[1], !contracts, attempts);
        let by_polytope: Method<'_> = &|views| {
            if contracts {
                super::polytope::contracting(&views[0], 8 * attempts.sixteenth(), attempts)
            } else {
                norms::by_exact_polytope(&views[0], attempts)
            }
        };
        methods.extend([(last, by_ellipsoid), (last, by_polytope)]);
        for (view, method) in methods {
            if self.summits.iter().all(Summit::is_settled) {
                break;
            }
            // Stepping through a norm again cannot make an unattained bound exact.
            let has_bounds = self
                .summits
                .iter()
                .all(|summit| !matches!(summit, Summit::Unknown(_)));
            if has_bounds && !contracts && view.automaton.states() > 8 {
                break;
            }
            if let Some(ruling) = method(&view.clone().both_ways(limits)?)?
                && let Some(gauge) = Gauge::new(view, &ruling, limits)
            {
                self.tables(
                    view,
                    &Plan::Gauged {
                        gauge: &gauge,
                        contracts,
                    },
                )?;
            }
        }
        if !has_negative_steps(&given.automaton)
            && !self.summits.iter().all(Summit::is_settled)
            && let Some(Finding::Degree { proof, .. }) = patterns::find(&given.automaton, attempts)?
        {
            self.tables(
                given,
                &Plan::Rounded {
                    scale: &proof.scale,
                },
            )?;
        }
        Ok(())
    }
}
