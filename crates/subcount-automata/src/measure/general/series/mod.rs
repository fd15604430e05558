//! Absolute boundedness over (ℚ, +, ×), which is undecidable. The value on a word w is λ·μ(w)·γ.
//!
//! With polynomial ambiguity and no negative weight, [`patterns`] decides it. Otherwise *bounded* comes
//! from a norm that no letter expands, on the automaton as given, reversed or minimised. Its unit ball is
//! a polytope ([`units`], [`orbit`], [`polytope`]) or an [`ellipsoid`], perhaps on an invariant subspace
//! outside which the products contract ([`fading`], [`blocks`]). *Unbounded* comes from words x·uⁿ·y
//! whose values are unbounded ([`cycles`]). With one letter, the powers of that letter are the only
//! words, so this test decides the automaton.
//!
//! The search also ends if all values are integers. A minimal automaton then has a basis in which λ
//! and the matrices are integral. If it is bounded, the vectors λ·μ(w) are finitely many, and they
//! span a polytope. If not, the monoid of the μ(w) is infinite, so by the theorem of McNaughton and
//! Zalcstein some μ(u) has infinitely many powers. Being integral, they are unbounded.
//! [`take_turns`] looks for both.

mod algebra;
mod blocks;
mod bound;
mod cycles;
mod definite;
mod direction;
mod ellipsoid;
mod fading;
mod fastest;
mod floats;
mod hull;
mod integral;
mod norms;
mod orbit;
pub(in crate::measure) mod order;
mod patterns;
mod polytope;
mod projections;
mod radical;
pub(in crate::measure) mod range;
mod recurrence;
mod roots;
mod schur_cohn;
mod subspaces;
mod units;
mod view;

use cycles::Cycles;
use direction::Direction;
use fastest::Fastest;
use floats::Trend;
use orbit::Orbit;
use subcount_core::limits::Budget;
use subcount_core::{Error, Letter, Limits, Result, next_word};
use view::{View, first_ruling, has_fractions, only_letter};

use crate::measure::decision::Ruling;
use crate::measure::general::attempts::Attempts;
use crate::model::automaton::Automaton;

pub(in crate::measure) fn decide(useful: &Automaton, attempts: &Attempts<'_>) -> Result<Ruling> {
    let limits = attempts.limits;
    let mut views = Vec::from(View::of(useful).both_ways(limits)?);
    if let Some(ruling) = from_the_graph(&views, attempts)? {
        return Ok(ruling);
    }
    let minimal = View::minimal(useful, limits)?;
    if !minimal.steps.is_empty() {
        views.extend(minimal.both_ways(limits)?);
        if let Some(ruling) = from_the_graph(&views[2..], attempts)? {
            return Ok(ruling);
        }
    }
    // A letter that changes nothing would keep every norm from contracting.
    let minimal = &views[views.len() - 1];
    if has_fractions(&minimal.automaton)
        && let Some(busy) = minimal.without_idle_letters()
    {
        let count = views.len();
        views.splice(count - 2.., busy.both_ways(limits)?);
    }
    match search(&views, attempts) {
        Err(Error::Limit { limit, .. }) => {
            let minimal = &views[views.len() - 1].automaton;
            let outlook = if !has_fractions(minimal) {
                "the minimal automaton has integer matrices, for which boundedness is decidable"
            } else if only_letter(minimal).is_some() {
                "the minimal automaton reads only one letter, for which boundedness is decidable"
            } else {
                "boundedness over ℚ is undecidable in general"
            };
            let sought = "neither a non-expanding norm nor a cycle with unbounded values";
            Ok(attempts.unknown(limit, sought, outlook))
        }
        found => found,
    }
}

/// The methods that need no linear algebra. `views` is an automaton after its reversal.
fn from_the_graph(views: &[View], attempts: &Attempts<'_>) -> Result<Option<Ruling>> {
    match first_ruling(views, |view| units::in_linear_time(view, attempts))? {
        None => patterns::ruling(&views[1], attempts),
        found => Ok(found),
    }
}

/// Makes the attempts, cheapest first, and then runs the main search. The last of `views` is
/// minimal, and the one before is its reversal.
fn search(views: &[View], attempts: &Attempts<'_>) -> Result<Ruling> {
    /// So many steps of the main search settle most small automata, and cost less than the attempts
    /// at a norm.
    const SHORT_SEARCH: u64 = 30_000;
    /// A step on fractions takes about this many times as long as one on integers, because of the
    /// greatest common divisors.
    const FRACTION_SLOWDOWN: u64 = 4;
    let limits = attempts.limits;
    let both_minimal = &views[views.len() - 2..];
    let (minimal, all_steps) = (&both_minimal[1], attempts.all_steps());
    let cycles = Cycles::new(minimal, limits)?;
    let short_search = |budget: &mut Budget| take_turns(&cycles, &[], budget, limits).map(Some);
    if let Some(ruling) = attempts.run(SHORT_SEARCH.min(all_steps), short_search)? {
        return Ok(ruling);
    }
    let on_letters =
        |trend: Trend| attempts.run(all_steps / 2, |budget| cycles.on_letters(trend, budget));
    if let Some(ruling) = on_letters(Trend::Explodes)? {
        return Ok(ruling);
    }
    if let Some(ruling) = norms::proof(views, attempts)? {
        return Ok(ruling);
    }
    if let Some(letter) = only_letter(&minimal.automaton) {
        return one_letter(&cycles, letter, attempts);
    }
    if let Some(ruling) = on_letters(Trend::Unclear)? {
        return Ok(ruling);
    }
    if let Some(ruling) = first_ruling(both_minimal, |view| fading::proof(view, attempts))? {
        return Ok(ruling);
    }
    if has_fractions(&minimal.automaton)
        && let Some(ruling) = by_fastest_product(&cycles, views, attempts)?
    {
        return Ok(ruling);
    }
    let steps = if has_fractions(&minimal.automaton) {
        all_steps / FRACTION_SLOWDOWN
    } else {
        all_steps
    };
    take_turns(&cycles, views, &mut attempts.budget(steps), limits)
}

/// Looks for the product that grows fastest, and makes the attempts that suit its rate.
fn by_fastest_product(
    cycles: &Cycles<'_>,
    views: &[View],
    attempts: &Attempts<'_>,
) -> Result<Option<Ruling>> {
    let both_minimal = &views[views.len() - 2..];
    let Some(fastest) = Fastest::of(&cycles.minimal.automaton, attempts)? else {
        return Ok(None);
    };
    if fastest.contracts() {
        return blocks::if_contracting(views, attempts);
    }
    let grows = |budget: &mut Budget| {
        cycles.unbounded_after_some_prefix(Direction::Either, &fastest.cycle, budget)
    };
    if let Some(ruling) = attempts.run(4 * attempts.sixteenth(), grows)? {
        return Ok(Some(ruling));
    }
    if fastest.plainly_expands() {
        return Ok(None);
    }
    match norms::at_radius_one(both_minimal, attempts)? {
        None => first_ruling(both_minimal, |view| blocks::ruling(view, attempts)),
        found => Ok(found),
    }
}

/// Decides a minimal automaton whose transitions all read `letter`.
fn one_letter(cycles: &Cycles<'_>, letter: Letter, attempts: &Attempts<'_>) -> Result<Ruling> {
    /// With more states the recurrence is costly to find, so the vectors λ·μ(w) are listed first.
    /// That settles a long cycle of states at once.
    const FEW_STATES: usize = 100;
    let limits = attempts.limits;
    if cycles.minimal.automaton.states() > FEW_STATES {
        let orbit =
            |budget: &mut Budget| Orbit::of_start(cycles.minimal).advance(u64::MAX, budget, limits);
        if let Some(ruling) = attempts.run(4 * attempts.sixteenth(), orbit)? {
            return Ok(ruling);
        }
    }
    cycles.one_letter(letter, &mut attempts.budget(attempts.all_steps()))
}

/// The main search. It ends only with a ruling or at a limit. In each round, four searches get
/// fixed fractions of all the steps spent so far:
/// 1. list the vectors λ·μ(w) of the minimal automaton, breadth first;
/// 2. for each of `views`, grow a polytope from the unit vectors;
/// 3. take the last word x·u·z that gave a new vector, and test each of its factors u on x·uⁿ;
/// 4. test every word u, in shortlex order, on x·uⁿ for each x of a basis of prefixes.
fn take_turns(
    cycles: &Cycles<'_>,
    views: &[View],
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Ruling> {
    let minimal = &cycles.minimal.automaton;
    let mut vectors = Orbit::of_start(cycles.minimal);
    let mut polytopes: Vec<Orbit<'_>> = views.iter().map(Orbit::of_units).collect();
    let (mut cycle, mut prefix) = (vec![Letter::new(0)], 0);
    loop {
        let turn = budget.spent().max(256);
        let after = |budget: &Budget, parts: u64| budget.spent().saturating_add(turn / parts);
        if let Some(ruling) = vectors.advance(after(budget, 2), budget, limits)? {
            return Ok(ruling);
        }
        for polytope in &mut polytopes {
            if let Some(ruling) = polytope.advance(after(budget, 32), budget, limits)? {
                return Ok(ruling);
            }
        }

        // Factors that end late come first, since the last letters are what made the vector new.
        let (word, until) = (vectors.last_word(), after(budget, 4));
        let factors = (1..=word.len())
            .rev()
            .flat_map(|end| (0..end).map(move |start| start..end));
        for factor in factors {
            if budget.spent() >= until {
                break;
            }
            if let Some(ruling) =
                cycles.unbounded_on(&word[..factor.start], &word[factor], budget)?
            {
                return Ok(ruling);
            }
        }

        let until = after(budget, 8);
        while budget.spent() < until {
            let contracts = prefix == 0 && cycles.trend(&cycle, budget)? == Trend::Contracts;
            if !contracts
                && let Some(ruling) =
                    cycles.unbounded_on_exactly(&cycles.prefixes.word(prefix), &cycle, budget)?
            {
                return Ok(ruling);
            }
            prefix = if contracts {
                0
            } else {
                (prefix + 1) % minimal.states()
            };
            if prefix == 0 {
                cycle = next_word(cycle, minimal.alphabet.rank());
            }
        }
    }
}
