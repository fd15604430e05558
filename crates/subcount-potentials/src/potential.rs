//! Decides boundedness by potentials, in time linear in the product.
//!
//! A tree from a root of each component fixes the only potential there can be. If some transition
//! disagrees with it, two closed walks through the root differ in weight, so one of them is a
//! witness. On a free monoid any state of the component is reached within L letters, so that cycle
//! has at most 2L + 1.

use subcount_core::domain::dfa;
use subcount_core::number::{Holding, Sum};
use subcount_core::{CountingFunction, Domain, Letter, Limits, Number, Result, Verdict, Witness};

use crate::product::{Product, weighted};

/// A state of the product, as a certificate describes it. The start comes first.
#[derive(Clone, Debug)]
pub struct Levelled {
    /// The number of its component, which never rises along a word.
    pub level: u32,
    /// Within a level, the function changes as this does.
    pub potential: Number,
    /// Its transitions.
    pub next: Vec<(Letter, u32)>,
}

/// Decides whether `function` is bounded on `domain`.
pub fn decide(function: &CountingFunction, domain: &Domain, limits: &Limits) -> Result<Verdict> {
    let (product, weights) = weighted(function, domain, limits)?;
    Ok(solve(&product, &weights, domain, limits)?
        .map_or_else(Verdict::Unbounded, |_| Verdict::Bounded))
}

/// The product with its potentials, or a witness that there are none.
pub fn potentials(
    function: &CountingFunction,
    domain: &Domain,
    limits: &Limits,
) -> Result<Result<Vec<Levelled>, Witness>> {
    let (product, weights) = weighted(function, domain, limits)?;
    let describe = |(state, potential): (u32, Number)| Levelled {
        level: product.component[state as usize],
        potential,
        next: product.steps(state).collect(),
    };
    Ok(solve(&product, &weights, domain, limits)?
        .map(|potentials| (0..).zip(potentials).map(describe).collect()))
}

fn solve(
    product: &Product,
    weights: &[Number],
    domain: &Domain,
    limits: &Limits,
) -> Result<Result<Vec<Number>, Witness>> {
    let (order, tree) = product.spanning_forest();
    let mut potentials = vec![Number::ZERO; product.states()];
    let mut holding = Holding::new(limits, "the potentials");
    for &state in &order {
        if let Some((parent, _)) = tree.0[state as usize] {
            potentials[state as usize] =
                holding.kept(&potentials[parent as usize] + &weights[state as usize])?;
        }
    }
    let mut steps = order
        .iter()
        .flat_map(|&source| product.inner_steps(source).map(move |step| (source, step)));
    let disagrees = |&(source, (_, target)): &(u32, (Letter, u32))| {
        &potentials[source as usize] + &weights[target as usize] != potentials[target as usize]
    };
    let Some((source, (letter, target))) = steps.find(disagrees) else {
        return Ok(Ok(potentials));
    };

    let root = product.components[product.component[source as usize] as usize][0];
    let home = product.search([target], true).1.word(root);
    let weight = |cycle: &[Letter]| {
        Sum::of(
            product
                .walk(root, cycle)
                .map(|state| &weights[state as usize]),
            limits,
        )
    };
    let mut cycle = [tree.word(target), home.clone()].concat();
    if weight(&cycle)?.is_zero() {
        cycle = [tree.word(source), vec![letter], home].concat();
    }
    let (slope, prefix) = (weight(&cycle)?, product.search([0], false).1.word(root));
    Ok(Err(Witness::new(cycle, slope).between(
        prefix,
        dfa(domain).completion(product.pairs[root as usize].1),
    )))
}
