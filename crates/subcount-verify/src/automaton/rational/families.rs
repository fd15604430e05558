//! The rules for lower bounds on the degree, from words x₁u₁ⁿx₂u₂ⁿ…y. Each returns its degree.

use subcount_core::{Letter, Number, Word};

use super::recurrence::{polynomial, simple_on_circle};
use super::work::{Total, Work, entries, finished, has_negative};
use crate::automaton::checking::rule;
use crate::automaton::proof::{Link, Loop, Vector};
use crate::automaton::weighted::{Weighted, entry};
use crate::rules::Checked;

fn require_cycles<'a>(mut cycles: impl ExactSizeIterator<Item = &'a Word>) -> Checked {
    rule!(
        "cycles",
        cycles.len() > 0 && cycles.all(|cycle| !cycle.is_empty()),
        "the family has no loop, or a loop without a letter"
    );
    Ok(())
}

/// No weight is negative, so some of the runs give a lower bound on a value. On uⁿ a run can pass from
/// p to q in any of the n copies, and loses nothing in the others.
pub(super) fn chain(
    automaton: &Weighted,
    links: &[Link],
    suffix: &Word,
    work: &mut Work<'_>,
) -> Checked<u64> {
    rule!(
        "non-negative",
        !has_negative(&automaton.initial)
            && !has_negative(&automaton.finals)
            && !automaton.edges.iter().any(|edge| edge.weight.is_negative()),
        "the automaton has a negative weight"
    );
    require_cycles(links.iter().map(|link| &link.cycle))?;
    let unit = |state: usize| vec![(state, Number::ONE)];
    let weight = |vector: &Vector, state: usize| entry(vector, state).cloned().unwrap_or_default();
    let (mut start, mut degree) = (automaton.initial.clone(), 0);
    for (number, link) in links.iter().enumerate() {
        let (p, q) = (link.from, link.to);
        rule!(
            "chain-joined",
            !weight(&work.after(automaton, &start, &link.before)?, p).is_zero(),
            "the word before link {number} does not lead to its first state"
        );
        let from_p = work.after(automaton, &unit(p), &link.cycle)?;
        let from_q = work.after(automaton, &unit(q), &link.cycle)?;
        rule!(
            "chain-loops",
            weight(&from_p, p) >= Number::ONE && weight(&from_q, q) >= Number::ONE,
            "the word of link {number} has a weight below 1 from one of its states to the same"
        );
        rule!(
            "chain-crosses",
            !weight(&from_p, q).is_zero(),
            "the word of link {number} does not lead from its first state to its second"
        );
        degree += u64::from(p != q || weight(&from_p, p) > Number::ONE);
        start = unit(q);
    }
    let last = work.after(automaton, &start, suffix)?;
    rule!(
        "chain-joined",
        !work.value(automaton, &last)?.is_zero(),
        "the suffix does not lead to a final state"
    );
    Ok(degree)
}

/// If w·(M − ζ)ᵏ⁺¹ = 0 and |ζ| = 1, then w·(Mⁿ − ζⁿ)ᵏ is nᵏ·w·(M − ζ)ᵏ times a number of modulus 1. So
/// n^power times the vector after a loop is a bounded combination of a few vectors v·μ(x·uʲ) with
/// j = O(n), where v is the vector before it.
pub(super) fn loops(
    automaton: &Weighted,
    loops: &[Loop],
    suffix: &Word,
    work: &mut Work<'_>,
) -> Checked<u64> {
    require_cycles(loops.iter().map(|each| &each.cycle))?;
    let (mut vector, mut degree) = (automaton.initial.clone(), 0);
    for (number, each) in loops.iter().enumerate() {
        polynomial(&each.factor, work)?;
        simple_on_circle(&polynomial(&each.circle, work)?, work)?;
        rule!(
            "loops-power",
            each.power <= automaton.states as u64,
            "the power of loop {number} exceeds the number of states"
        );
        vector = work.after(automaton, &vector, &each.before)?;
        vector = applied(automaton, vector, &each.factor, &each.cycle, work)?;
        for _ in 0..each.power {
            vector = applied(automaton, vector, &each.circle, &each.cycle, work)?;
        }
        rule!(
            "loops-kept",
            applied(automaton, vector.clone(), &each.circle, &each.cycle, work)?.is_empty(),
            "the polynomial `circle` of loop {number} does not map its vector to 0"
        );
        degree += each.power;
    }
    let last = work.after(automaton, &vector, suffix)?;
    rule!(
        "loops-value",
        !work.value(automaton, &last)?.is_zero(),
        "the suffix leads from the last vector to the value 0"
    );
    Ok(degree)
}

/// `vector`·p(μ(`cycle`)), for the polynomial p with these `coefficients`.
fn applied(
    automaton: &Weighted,
    mut vector: Vector,
    coefficients: &[Number],
    cycle: &[Letter],
    work: &mut Work<'_>,
) -> Checked<Vector> {
    let mut total = Total::new();
    for (power, coefficient) in coefficients.iter().enumerate() {
        if power > 0 {
            vector = work.after(automaton, &vector, cycle)?;
        }
        work.add_multiple(&mut total, coefficient, entries(&vector))?;
    }
    Ok(finished(total))
}
