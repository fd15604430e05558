//! The rules for automata over (ℚ, +, ×), whose value on w is λ·μ(w)·γ.

mod counting;
mod ellipsoid;
mod families;
mod hankel;
mod patterns;
mod pole;
mod polytope;
mod recurrence;
mod reduce;
mod roots;
mod series;
mod table;
mod work;

use series::Series;
use subcount_core::{CountingFunction, Domain, Letter, Limits, Number};
use work::Work;

use super::checking::rule;
use super::claims::{Order, Table};
use super::proof::{Block, Rational, Reduction};
use super::weighted::Weighted;
use crate::rules::{self, Checked};

/// What a proof shows about the degree with which the absolute values grow.
#[derive(Clone, Copy)]
pub(super) struct Degrees {
    at_least: Option<u64>,
    at_most: Option<u64>,
}

impl Degrees {
    fn at_least(degree: u64) -> Degrees {
        Degrees {
            at_least: Some(degree),
            at_most: None,
        }
    }

    fn at_most(degree: u64) -> Degrees {
        Degrees {
            at_least: None,
            at_most: Some(degree),
        }
    }

    pub(super) fn require_at_least(self, degree: u64) -> Checked {
        rule!(
            "degree",
            self.at_least.is_some_and(|proved| proved >= degree),
            "the proof does not show that the degree of growth is at least {degree}"
        );
        Ok(())
    }

    pub(super) fn require_at_most(self, degree: u64) -> Checked {
        rule!(
            "degree",
            self.at_most.is_some_and(|proved| proved <= degree),
            "the proof does not show that the degree of growth is at most {degree}"
        );
        Ok(())
    }
}

pub(super) fn check(
    automaton: Weighted,
    reductions: &[Reduction],
    proof: &Rational,
    limits: &Limits,
) -> Checked<Degrees> {
    let series = Series {
        automaton,
        is_faded: false,
    };
    degrees(series, reductions, proof, &mut Work::new(limits))
}

/// Checks the proof of `order`, which is about the automaton divided by its rate.
pub(super) fn check_order(automaton: Weighted, order: &Order, limits: &Limits) -> Checked<Degrees> {
    rule!("rate", order.rate >= Number::ONE, "a rate is less than 1");
    let divided = Work::new(limits).divided(automaton, &order.rate)?;
    check(divided, &order.reductions, &order.proof, limits)
}

/// A block's proof is never one of blocks, so this recurses only once.
fn degrees(
    mut series: Series,
    reductions: &[Reduction],
    proof: &Rational,
    work: &mut Work<'_>,
) -> Checked<Degrees> {
    for reduction in reductions {
        series = reduce::apply(series, reduction, work)?;
    }
    match proof {
        Rational::Polytope(polytope) => polytope::check(&series, polytope, work)?,
        Rational::Dominating(polytope) => polytope::check_dominating(&series, polytope, work)?,
        Rational::Ellipsoid(form) => ellipsoid::non_expanding(&series.automaton, form, work)?,
        Rational::OneLetter { inside, circle } => {
            recurrence::one_letter(series.with_initial_and_final()?, inside, circle, work)?;
        }
        Rational::Growth {
            words,
            recurrence,
            repeated,
        } => {
            let automaton = series.with_initial_and_final()?;
            recurrence::growth(automaton, words, recurrence, repeated.as_deref(), work)?;
            return Ok(Degrees::at_least(1));
        }
        Rational::Counting(certificate) => {
            let function = counting::terms(series.with_initial_and_final()?, work)?;
            let all_words = Domain::monoid(function.alphabet());
            rules::check(certificate, &function, &all_words, work.limits)?;
            if certificate.witness().is_some() {
                return Ok(Degrees {
                    at_least: Some(1),
                    at_most: Some(1),
                });
            }
        }
        Rational::Patterns(patterns) => {
            return patterns::check(&series.automaton, patterns, work).map(Degrees::at_most);
        }
        Rational::Blocks(list) => {
            return blocks(series.automaton, list, work).map(Degrees::at_most);
        }
        Rational::Chain(links, suffix) => {
            let automaton = series.with_initial_and_final()?;
            return families::chain(automaton, links, suffix, work).map(Degrees::at_least);
        }
        Rational::Loops(loops, suffix) => {
            let automaton = series.with_initial_and_final()?;
            return families::loops(automaton, loops, suffix, work).map(Degrees::at_least);
        }
    }
    Ok(Degrees::at_most(0))
}

/// An entry of a product is a sum over the times at which it passes to a later block. The stays in
/// blocks with a rate below 1 add up to a constant, and each other stay but one gives a factor n.
/// Returns that degree.
fn blocks(mut automaton: Weighted, blocks: &[Block], work: &mut Work<'_>) -> Checked<u64> {
    let mut lasting = 0_u64;
    for block in blocks {
        rule!(
            "blocks-rate",
            Number::ZERO < block.rate && block.rate <= Number::ONE,
            "the rate of a block is not above 0 and at most 1"
        );
        let (inside, quotient) = reduce::split(&automaton, &block.basis, work)?;
        let series = Series {
            automaton: work.divided(quotient, &block.rate)?,
            is_faded: true,
        };
        degrees(series, &block.reductions, &block.proof, work)?.require_at_most(0)?;
        lasting += u64::from(block.rate == Number::ONE);
        automaton = inside;
    }
    rule!(
        "blocks-end",
        automaton.states == 0,
        "the blocks do not fill the space"
    );
    Ok(lasting.saturating_sub(1))
}

/// The automaton that `reductions` leave, if they keep the value of every word.
fn with_same_values(
    automaton: Weighted,
    reductions: &[Reduction],
    work: &mut Work<'_>,
) -> Checked<Weighted> {
    let count = |is_kind: fn(&&Reduction) -> bool| reductions.iter().filter(is_kind).count();
    let reversals = count(|step| matches!(step, Reduction::Reverse));
    let restrictions = count(|step| matches!(step, Reduction::Restrict(_)));
    rule!(
        "same-words",
        reversals % 2 == 0 && reversals + restrictions == reductions.len(),
        "the reductions need not keep the value of each word"
    );
    let mut series = Series {
        automaton,
        is_faded: false,
    };
    for reduction in reductions {
        series = reduce::apply(series, reduction, work)?;
    }
    Ok(series.automaton)
}

/// λ·μ(`word`)·γ.
pub(super) fn value(automaton: &Weighted, word: &[Letter], limits: &Limits) -> Checked<Number> {
    let work = &mut Work::new(limits);
    let vector = work.after(automaton, &automaton.initial, word)?;
    Ok(work.value(automaton, &vector)?)
}

/// The counting function that the automaton computes.
pub(super) fn counted(
    automaton: Weighted,
    reductions: &[Reduction],
    limits: &Limits,
) -> Checked<CountingFunction> {
    let work = &mut Work::new(limits);
    counting::terms(&with_same_values(automaton, reductions, work)?, work)
}

/// Checks that no word of `domain` has a value above `bound`.
pub(super) fn below(
    automaton: Weighted,
    table: &Table,
    bound: &Number,
    domain: &Domain,
    limits: &Limits,
) -> Checked {
    let work = &mut Work::new(limits);
    let automaton = with_same_values(automaton, &table.reductions, work)?;
    table::check(&automaton, table, bound, domain, work)
}

/// Checks that the values have no upper bound.
pub(super) fn unbounded_above(
    automaton: Weighted,
    reductions: &[Reduction],
    proof: &Rational,
    limits: &Limits,
) -> Checked {
    let work = &mut Work::new(limits);
    let automaton = with_same_values(automaton, reductions, work)?;
    match proof {
        Rational::Growth {
            words,
            recurrence,
            repeated,
        } => {
            let values =
                recurrence::growth(&automaton, words, recurrence, repeated.as_deref(), work)?;
            pole::check(recurrence, &values, work)
        }
        Rational::Chain(links, suffix) => {
            Degrees::at_least(families::chain(&automaton, links, suffix, work)?).require_at_least(1)
        }
        _ => Err(super::checking::other_semiring()),
    }
}
