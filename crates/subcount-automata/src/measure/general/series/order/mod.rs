//! The order of growth of an automaton over ℚ that is not known to be bounded.
//!
//! With polynomial ambiguity and no negative weight, [`patterns`] gives the exact degree or a cycle that
//! grows. Otherwise the growth is exponential if the matrix of some word has an eigenvalue outside the
//! unit circle, and [`rate`] encloses it. If none is found, [`blocks`] bounds the degree from above, and
//! [`loops`] from below.

mod loops;
mod rate;

use std::sync::Arc;

use rate::{Cycle, Rates};
use subcount_core::word_family::{Mark, from_marks, one_loop};
use subcount_core::{Number, Result, Word, WordFamily};
use subcount_verify::automaton::{Loop, Order, Rational, Reduction};

use super::blocks;
use super::fastest::Fastest;
use super::patterns::{self, Finding, is_non_negative};
use super::view::View;
use crate::measure::decision::Ruling;
use crate::measure::general::attempts::Attempts;
use crate::measure::growth::{Growth, GrowthGrounds, GrowthOutcome};
use crate::measure::rounding::{magnitude, power};
use crate::model::automaton::Automaton;

/// The most states for which floats propose products. A larger automaton with a heavy loop is not
/// minimised, and its rate comes from such loops alone.
const MOST_STATES: usize = 256;

pub(in crate::measure) fn find(
    useful: &Automaton,
    ruling: &Ruling,
    error: &Number,
    attempts: &Attempts<'_>,
) -> Result<Growth> {
    let limits = attempts.limits;
    let (given, is_exact) = (View::of(useful), is_non_negative(useful));
    let (mut upper, mut heavy) = (None, None);
    match patterns::find(useful, attempts)? {
        Some(Finding::Degree { chain, proof }) => {
            let degree = chain.len() as u64;
            upper = Some(of_degree(degree, &[], Rational::Patterns(proof)));
            if is_exact {
                let (links, suffix) = patterns::joined(useful, &chain);
                let family = family(
                    links.iter().map(|link| (&link.before, &link.cycle)),
                    &suffix,
                );
                let lower = of_degree(degree, &[], Rational::Chain(links, suffix));
                return polynomial(Some((lower, family)), upper, None, attempts);
            }
        }
        Some(Finding::Heavy { cycle, weight }) if is_exact => {
            heavy = Some(Cycle::through(cycle, weight))
        }
        _ => {}
    }
    let mut rates = Rates {
        given,
        minimal: None,
        error,
        attempts,
    };
    if let Some(cycle) = heavy.take_if(|_| useful.states() > MOST_STATES) {
        return rates.enclose(cycle);
    }
    let minimal = View::minimal(useful, limits)?;
    rates.minimal = Some(minimal.clone());
    if upper.is_none() {
        let fastest =
            Fastest::of(&within_floats(&minimal).automaton, attempts)?.map(|fastest| fastest.cycle);
        for word in fastest
            .into_iter()
            .chain(ruling.pump.as_ref().map(|pump| pump.cycle.clone()))
        {
            if let Some(cycle) = Cycle::if_expanding(&minimal, word, attempts)? {
                return rates.enclose(cycle);
            }
        }
        if let Some(cycle) = heavy {
            return rates.enclose(cycle);
        }
    }
    let mut lower =
        ruling
            .pump
            .as_ref()
            .zip(ruling.rational_proof())
            .map(|(pump, (steps, proof))| {
                (
                    of_degree(1, &steps, proof),
                    one_loop([&pump.prefix, &pump.cycle, &pump.suffix]),
                )
            });
    narrow(&minimal, &mut lower, &mut upper, attempts)?;
    polynomial(lower, upper, Some(&rates), attempts)
}

/// `view` divided by a power of 2 that brings its largest weight near 1. That keeps the fastest product.
fn within_floats(view: &View) -> View {
    let largest = view
        .automaton
        .transitions()
        .map(|step| magnitude(&step.weight))
        .max();
    view.divided(&power(2, largest.unwrap_or(0)))
}

fn of_degree(degree: u64, reductions: &[Reduction], proof: Rational) -> Order {
    Order {
        rate: Number::ONE,
        degree,
        reductions: reductions.to_vec(),
        proof,
    }
}

/// The words x₁u₁ⁿx₂u₂ⁿ…suffix.
fn family<'a>(loops: impl Iterator<Item = (&'a Word, &'a Word)>, suffix: &Word) -> WordFamily {
    let letters = |word: &Word| {
        word.iter()
            .copied()
            .map(Mark::Letter)
            .collect::<Vec<Mark>>()
    };
    let mut marks = Vec::new();
    for (before, cycle) in loops {
        marks.extend(
            [
                letters(before),
                vec![Mark::Open],
                letters(cycle),
                vec![Mark::Close],
            ]
            .concat(),
        );
    }
    from_marks([marks, letters(suffix)].concat()).expect("no loop lies in another")
}

/// The family of `loops`, which has the `degree` if each loop has its own exponent. With one exponent for
/// all, the leading terms can cancel, as in (i − j)·i·j. So loops are written twice or more in a row, until
/// the values on two lengths show the degree.
fn telling_family(
    automaton: &Automaton,
    (loops, suffix): (&[Loop], &Word),
    degree: u64,
    attempts: &Attempts<'_>,
) -> Result<WordFamily> {
    const SHORT: usize = 60;
    let (limits, nothing) = (attempts.limits, Word::new());
    let with_copies = |copies: &dyn Fn(usize) -> usize| {
        let repeated = loops.iter().enumerate().flat_map(|(index, each)| {
            let befores = [&each.before]
                .into_iter()
                .chain(std::iter::repeat(&nothing));
            befores
                .take(copies(index))
                .map(|before| (before, &each.cycle))
        });
        family(repeated, suffix)
    };
    let found = attempts.run(attempts.sixteenth(), |budget| {
        let mut largest = |family: &WordFamily, start: usize| -> Result<Number> {
            let mut largest = Number::ZERO;
            for n in start..start + 3 {
                let vector = automaton.after_word(
                    &automaton.initial,
                    &family.word(n, limits)?,
                    budget,
                    limits,
                )?;
                largest = largest.max(automaton.series_output(&vector, limits)?.abs());
            }
            Ok(largest)
        };
        for stride in (0..3).filter(|_| loops.len() > 1) {
            let family = with_copies(&|index| 1 + stride * index);
            // Four times the length gives 4^degree times the value, and this asks for half of that.
            if largest(&family, 4 * SHORT)?
                > &largest(&family, SHORT)? * &power(2, 2 * degree as i64 - 1)
            {
                return Ok(Some(family));
            }
        }
        Ok(None)
    })?;
    Ok(found.unwrap_or_else(|| with_copies(&|_| 1)))
}

/// Brings the two bounds on the degree of `minimal` together, as far as the attempts go.
fn narrow(
    minimal: &View,
    lower: &mut Option<(Order, WordFamily)>,
    upper: &mut Option<Order>,
    attempts: &Attempts<'_>,
) -> Result<()> {
    let least =
        |lower: &Option<(Order, WordFamily)>| lower.as_ref().map_or(0, |(order, _)| order.degree);
    let most = |upper: &Option<Order>| upper.as_ref().map_or(u64::MAX, |order| order.degree);
    let by_blocks = |view: &View, hoped: u64, upper: &mut Option<Order>| -> Result<()> {
        if let Some((degree, proof)) =
            blocks::degree(&view.automaton, hoped, attempts)?.filter(|found| found.0 < most(upper))
        {
            *upper = Some(of_degree(degree, &view.steps, proof));
        }
        Ok(())
    };
    if upper.is_none() {
        by_blocks(minimal, u64::MAX, upper)?;
    }
    if let Some((loops, suffix)) = loops::highest(minimal, least(lower)..most(upper), attempts)? {
        let degree = loops.iter().map(|each| each.power).sum();
        let family = telling_family(&minimal.automaton, (&loops, &suffix), degree, attempts)?;
        *lower = Some((
            of_degree(degree, &minimal.steps, Rational::Loops(loops, suffix)),
            family,
        ));
    }
    for view in minimal.clone().both_ways(attempts.limits)? {
        if least(lower) < most(upper) {
            by_blocks(&view, least(lower), upper)?;
        }
    }
    Ok(())
}

/// The answer from bounds on the degree. Without an upper one, `rates` bounds the rate.
fn polynomial(
    lower: Option<(Order, WordFamily)>,
    mut upper: Option<Order>,
    rates: Option<&Rates<'_>>,
    attempts: &Attempts<'_>,
) -> Result<Growth> {
    let least_degree = lower
        .as_ref()
        .map(|(order, family)| (order.degree, family.clone()));
    let greatest_degree = upper.as_ref().map(|order| order.degree);
    if let (None, Some(rates)) = (&upper, rates) {
        upper = Some(rates.above(&Number::ONE)?);
    }
    let is_exact = greatest_degree == Some(least_degree.as_ref().map_or(0, |least| least.0));
    let outcome = match (least_degree, greatest_degree) {
        (Some((least, family)), Some(greatest)) => GrowthOutcome::Polynomial {
            degree: least..=greatest,
            family,
        },
        (None, Some(0)) => GrowthOutcome::Bounded { bound: None },
        (least_degree, greatest_degree) => GrowthOutcome::Unknown {
            least_degree,
            greatest_degree,
            greatest_rate: upper
                .as_ref()
                .expect("one of the two bounds is there")
                .rate
                .clone(),
        },
    };
    Ok(Growth {
        outcome,
        limit: attempts.limit_to_raise().filter(|_| !is_exact),
        grounds: Arc::new(GrowthGrounds::Orders([
            lower.map(|(order, _)| order),
            upper,
        ])),
    })
}
