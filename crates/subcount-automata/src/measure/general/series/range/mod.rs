//! The range of an automaton over ℚ, or of a Boolean one.
//!
//! If the words lead to finitely many vectors, those are listed. Otherwise each side is searched on its
//! own, as the greatest value of the automaton or of its negation. It has no bound if some x·uⁿ·y shows
//! that. A bound is proved by a [`table`] of vectors, with a [`gauge`] for all that lies outside it.

mod finite;
mod gauge;
mod table;

use std::collections::BTreeSet;

pub(in crate::measure) use finite::{Listing, list};
use gauge::{Gauge, Kind};
use subcount_core::domain::dfa;
use subcount_core::{Domain, Letter, Number, Result, next_word};
use subcount_verify::automaton::{Ascent, Ceiling, Proof, Rational};
use table::Plan;

use super::algebra;
use super::cycles::Cycles;
use super::direction::Direction;
use super::fastest::Fastest;
use super::floats::Trend;
use super::patterns::{self, Finding};
use super::view::{View, has_negative_steps};
use crate::measure::decision::Ruling;
use crate::measure::extremes::{Attained, Found, Summit};
use crate::measure::general::attempts::Attempts;
use crate::measure::vectors::{Vectors, near_linear};
use crate::model::automaton::Automaton;
use crate::model::semiring::Semiring;

/// The range, if near-linear time is enough to list the vectors.
pub(in crate::measure) fn from_few_vectors(
    useful: &Automaton,
    domain: &Domain,
    attempts: &Attempts<'_>,
) -> Result<Option<Found>> {
    let limits = attempts.limits;
    // With no word or no run there is little to list, and the other methods need both.
    let steps = if domain.is_empty() || useful.initial.is_empty() {
        u64::MAX
    } else {
        near_linear(useful)
    };
    let Some(vectors) = attempts.run(steps, |budget| {
        Vectors::exact(useful, domain, budget, limits).map(Some)
    })?
    else {
        return Ok(None);
    };
    let mut found = finite::found(&View::of(useful), &vectors, domain, limits)?;
    // A table would bound the number of runs.
    if let Summit::Bounded(_, bound, proof) = &mut found.summits[1]
        && useful.semiring == Semiring::Boolean
        && *bound == Number::ONE
    {
        *proof = Ceiling::Boolean;
    }
    Ok(Some(found))
}

/// The range of a Boolean automaton that accepts some word. Only the least sets of states matter in the
/// search for a word that it rejects.
pub(in crate::measure) fn of_language(
    useful: &Automaton,
    domain: &Domain,
    attempts: &Attempts<'_>,
) -> Result<Found> {
    let mut sides = Sides::new(useful, domain, attempts)?;
    let starts = useful.initial.iter().map(|entry| entry.0);
    let word = useful.word_between(starts, |state| useful.final_weight(state).is_some());
    sides.summits[0].offer_bound(Number::ZERO, Ceiling::Boolean);
    sides.summits[1] = Summit::Bounded(
        Attained {
            word,
            value: Number::ONE,
        },
        Number::ONE,
        Ceiling::Boolean,
    );
    sides.tables(
        &View::of(useful),
        &Plan::Plain {
            steps: attempts.all_steps(),
        },
    )?;
    let least = sides.summits[0]
        .best()
        .filter(|_| sides.summits[0].is_settled());
    let values = least.map(|least| Vec::from_iter(BTreeSet::from([-&least.value, Number::ONE])));
    Ok(Found {
        summits: sides.summits,
        values,
    })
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
    let is_chain = matches!(ruling.proof(), Some(Proof::Rational(steps, Rational::Chain(..))) if steps.is_empty());
    let minimal = attempts.run(0, |_| {
        (!is_chain)
            .then(|| View::minimal(useful, &elimination))
            .transpose()
    })?;
    if let Some(minimal) = minimal.as_ref().filter(|_| ruling.witness().is_none())
        && let Some(vectors) = attempts.run(attempts.all_steps() / 2, |budget| {
            finite::unless_infinite(minimal, domain, budget, limits)
        })?
    {
        return finite::found(minimal, &vectors, domain, limits);
    }
    let mut sides = Sides::new(useful, domain, attempts)?;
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

impl<'a> Sides<'a> {
    /// Starts both sides from a shortest word of the domain.
    fn new(
        useful: &Automaton,
        domain: &'a Domain,
        attempts: &'a Attempts<'a>,
    ) -> Result<Sides<'a>> {
        let word = dfa(domain).completion(dfa(domain).start().expect("the domain is not empty"));
        let value = useful
            .value(&word, attempts.limits)?
            .expect("each word has a value");
        let summits = [-&value, value].map(|value| {
            Summit::Unknown(Attained {
                word: word.clone(),
                value,
            })
        });
        Ok(Sides {
            summits,
            domain,
            attempts,
        })
    }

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

    /// Tries one norm after another, the cheapest first. If the products contract, the norm with the least
    /// bound then gets a long search.
    fn with_gauges(&mut self, given: &View, minimal: Option<&View>) -> Result<()> {
        const FEW_STATES: usize = 8;
        let (attempts, last) = (self.attempts, minimal.unwrap_or(given));
        let contracts =
            Fastest::of(&last.automaton, attempts)?.is_some_and(|fastest| fastest.contracts());
        let mut tightest: Option<(Number, &View, Gauge)> = None;
        for (view, kind) in Kind::in_order(given, last) {
            let has_bounds = self
                .summits
                .iter()
                .all(|summit| !matches!(summit, Summit::Unknown(_)));
            // Without contraction, another norm seldom makes a side exact, and a large one is costly.
            let is_enough = has_bounds && !contracts && view.automaton.states() > FEW_STATES;
            if is_enough || self.summits.iter().all(Summit::is_settled) {
                break;
            }
            let Some(gauge) = Gauge::find(view, kind, contracts, attempts)? else {
                continue;
            };
            let to_the_end = contracts.then_some(attempts.sixteenth());
            self.tables(
                view,
                &Plan::Gauged {
                    gauge: &gauge,
                    to_the_end,
                },
            )?;
            let whole = gauge.of(&view.automaton.initial, &mut attempts.budget(u64::MAX))?;
            if tightest.as_ref().is_none_or(|(least, ..)| whole < *least) {
                tightest = Some((whole, view, gauge));
            }
        }
        if let Some((_, view, gauge)) = tightest.filter(|_| contracts) {
            self.tables(
                view,
                &Plan::Gauged {
                    gauge: &gauge,
                    to_the_end: Some(attempts.all_steps()),
                },
            )?;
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
