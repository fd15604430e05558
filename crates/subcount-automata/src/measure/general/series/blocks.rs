//! Makes the matrices block triangular, with a norm on each diagonal block.
//!
//! A block *lasts* unless its products contract. If k blocks last, the values are O(nᵏ⁻¹). Each round
//! splits off a quotient that contracts, if there is one. Else it splits off the quotient by the
//! [`radical`], which has bounded products if the growth is polynomial at all.

use subcount_core::{Number, Result};
use subcount_verify::automaton::{Block, Rational};

use super::algebra::Row;
use super::fastest::Fastest;
use super::floats::to_number;
use super::norms::Turn;
use super::orbit::Orbit;
use super::subspaces::Split;
use super::view::{View, first_ruling};
use super::{fading, norms, radical, units};
use crate::measure::decision::{Ruling, RulingOutcome};
use crate::measure::general::attempts::Attempts;
use crate::measure::rounding::{decimal_between, over};
use crate::model::automaton::Automaton;

/// The ruling *bounded*, if a quotient contracts and no letter expands a norm on the rest.
pub(super) fn ruling(view: &View, attempts: &Attempts<'_>) -> Result<Option<Ruling>> {
    let Some((first, rest)) = fading_quotient(&view.automaton, attempts)? else {
        return Ok(None);
    };
    let reason = format!(
        "the matrices of {} have a common invariant subspace of dimension {}; their products are \
         bounded on it, and tend to 0 on the quotient",
        view.name(),
        rest.states()
    );
    let last = lasting(&rest, Vec::new(), attempts)?;
    Ok(last.map(|last| {
        view.ruling(
            RulingOutcome::Bounded,
            reason,
            Rational::Blocks(vec![first, last]),
        )
    }))
}

/// The ruling *bounded*, for `views` whose products seem to contract. The last is minimal. A repeated
/// eigenvalue near 1 needs too many vertices for one polytope, but each block may need few.
pub(super) fn if_contracting(views: &[View], attempts: &Attempts<'_>) -> Result<Option<Ruling>> {
    if let Some(ruling) = norms::by_contraction(views, Turn::Short, attempts)? {
        return Ok(Some(ruling));
    }
    let minimal = &views[views.len() - 1];
    if !radical::subspace(&minimal.automaton, attempts)?.is_empty()
        && let Some((0, proof)) = degree(&minimal.automaton, u64::MAX, attempts)?
    {
        let reason = format!(
            "the matrices of {} are block triangular, and the products of each diagonal block tend to 0",
            minimal.name()
        );
        return Ok(Some(minimal.ruling(RulingOutcome::Bounded, reason, proof)));
    }
    norms::by_contraction(views, Turn::Long, attempts)
}

/// Blocks, and the degree that they prove. From the degree `hoped` on, it tries to take all that is left
/// as one block.
pub(super) fn degree(
    automaton: &Automaton,
    hoped: u64,
    attempts: &Attempts<'_>,
) -> Result<Option<(u64, Rational)>> {
    let (mut blocks, mut rest) = (Vec::<Block>::new(), automaton.clone());
    let count = |blocks: &[Block]| {
        blocks
            .iter()
            .filter(|block| block.rate == Number::ONE)
            .count() as u64
    };
    while rest.states() > 0 {
        if let Some((block, inside)) = fading_quotient(&rest, attempts)? {
            blocks.push(block);
            rest = inside;
            continue;
        }
        let basis = radical::subspace(&rest, attempts)?;
        if (basis.is_empty() || count(&blocks) >= hoped)
            && let Some(block) = any_block(&rest, Vec::new(), attempts)?
        {
            blocks.push(block);
            break;
        }
        if basis.is_empty() {
            return Ok(None);
        }
        let split = Split::new(
            &rest,
            basis,
            &mut attempts.budget(u64::MAX),
            attempts.limits,
        )?;
        let Some(block) = any_block(&split.outside, split.basis, attempts)? else {
            return Ok(None);
        };
        blocks.push(block);
        rest = split.inside;
    }
    Ok(Some((
        count(&blocks).saturating_sub(1),
        Rational::Blocks(blocks),
    )))
}

/// The block of a quotient that contracts, and the matrices on the subspace.
fn fading_quotient(
    automaton: &Automaton,
    attempts: &Attempts<'_>,
) -> Result<Option<(Block, Automaton)>> {
    let Some(split) = Split::at_lasting_part(automaton, attempts)? else {
        return Ok(None);
    };
    Ok(contracting(&split.outside, split.basis, attempts)?.map(|block| (block, split.inside)))
}

fn any_block(
    automaton: &Automaton,
    basis: Vec<Row>,
    attempts: &Attempts<'_>,
) -> Result<Option<Block>> {
    match contracting(automaton, basis.clone(), attempts)? {
        None => lasting(automaton, basis, attempts),
        found => Ok(found),
    }
}

fn block(basis: Vec<Row>, rate: Number, ruling: Option<Ruling>) -> Option<Block> {
    let (reductions, proof) = ruling?.rational_proof()?;
    Some(Block {
        basis,
        rate,
        reductions,
        proof,
    })
}

/// The block with a rate below 1, if the products of `automaton` seem to contract and that is proved.
fn contracting(
    automaton: &Automaton,
    basis: Vec<Row>,
    attempts: &Attempts<'_>,
) -> Result<Option<Block>> {
    let Some(fastest) = Fastest::of(automaton, attempts)?.filter(Fastest::contracts) else {
        return Ok(None);
    };
    let gap = &Number::ONE - &to_number(fastest.rate);
    let [low, high] = [8, 16].map(|parts| &Number::ONE - &over(&gap, &parts.into()));
    let rate = decimal_between(&low, &high);
    let views = View::of(automaton)
        .divided(&rate)
        .both_ways(attempts.limits)?;
    let mut ruling = norms::proof(&views, attempts)?;
    for turn in [Turn::Short, Turn::Long] {
        if ruling.is_none() {
            ruling = norms::by_contraction(&views, turn, attempts)?;
        }
    }
    Ok(block(basis, rate, ruling))
}

/// The block with the rate 1, if the products of `automaton` are proved bounded.
fn lasting(
    automaton: &Automaton,
    basis: Vec<Row>,
    attempts: &Attempts<'_>,
) -> Result<Option<Block>> {
    if Fastest::of(automaton, attempts)?.is_some_and(|fastest| fastest.plainly_expands()) {
        return Ok(None);
    }
    let view = View::of(automaton);
    let views = view
        .without_idle_letters()
        .unwrap_or(view)
        .both_ways(attempts.limits)?;
    let finite = |view: &View| {
        attempts.run(attempts.sixteenth() / 2, |budget| {
            Orbit::of_units(view).advance(u64::MAX, budget, attempts.limits)
        })
    };
    let methods: [&dyn Fn() -> Result<Option<Ruling>>; 5] = [
        &|| first_ruling(&views, |view| units::in_linear_time(view, attempts)),
        &|| norms::proof(&views, attempts),
        &|| first_ruling(&views, |view| fading::proof(view, attempts)),
        &|| first_ruling(&views, finite),
        &|| norms::at_radius_one(&views, attempts),
    ];
    for method in methods {
        if let Some(ruling) = method()? {
            return Ok(block(basis, Number::ONE, Some(ruling)));
        }
    }
    Ok(None)
}
