//! The equations that a bounded combination of functions satisfies, on any domain.
//!
//! One automaton serves the whole family, and a weight is a sparse vector with an entry for each
//! member. The potentials along a spanning forest are vectors too, and each other transition in a
//! component gives an equation.

use std::rc::Rc;

use foldhash::HashSet;
use subcount_core::limits::Budget;
use subcount_core::number::Holding;
use subcount_core::{CountingFunction, Domain, Limit, Limits, Number, Result};
use subcount_linear::{Sparse, collected};

use crate::machine::Machine;
use crate::product::Product;

/// Shared, since most states add nothing to what they inherit.
type Vector = Rc<Sparse<Number>>;

/// Linear equations in one unknown for each member of `family`, whose solutions are its bounded
/// combinations.
pub fn equations(
    family: &[CountingFunction],
    domain: &Domain,
    limits: &Limits,
) -> Result<Vec<Sparse<Number>>> {
    let what = "the matrix of the family's coordinates";
    let (mut entries, mut holding) = (
        Budget::new(limits, Limit::Transitions, what),
        Holding::new(limits, what),
    );
    let mut add = |left: &Vector, right: &Vector| -> Result<Vector> {
        if left.is_empty() || right.is_empty() {
            return Ok(Rc::clone(if left.is_empty() { right } else { left }));
        }
        let sum = collected([&left[..], &right[..]].concat());
        entries.spend(sum.len())?;
        for (_, value) in &sum {
            holding.keep(value)?;
        }
        Ok(Rc::new(sum))
    };
    let mut machine = Machine::new(domain.alphabet().rank());
    let mut ends: Vec<(usize, usize, Number)> = Vec::new();
    for (member, function) in family.iter().enumerate() {
        for (word, coefficient) in function.combined(limits)?.terms() {
            ends.push((machine.insert(word, limits)?, member, coefficient));
        }
    }
    ends.sort_by_key(|end| end.0);
    let zero = Vector::default();
    let mut weights = vec![zero.clone(); machine.states()];
    for equal in ends.chunk_by(|left, right| left.0 == right.0) {
        weights[equal[0].0] = Rc::new(equal.iter().map(|end| (end.1, end.2.clone())).collect());
    }
    weights = machine.complete(&weights, &mut add)?;

    let (product, contexts) = Product::new(machine, domain, limits)?;
    let weight = |state: u32| &weights[contexts[state as usize] as usize];
    let (order, tree) = product.spanning_forest();
    let mut potentials = vec![zero; product.states()];
    for &state in &order {
        if let Some(parent) = tree.of(state) {
            potentials[state as usize] = add(&potentials[parent as usize], weight(state))?;
        }
    }
    let mut equations: HashSet<Vector> = HashSet::default();
    for &source in &order {
        for target in product.inner_steps(source) {
            if tree.of(target) != Some(source) {
                let reached = add(&potentials[source as usize], weight(target))?;
                if reached != potentials[target as usize] {
                    let expected = potentials[target as usize]
                        .iter()
                        .map(|(member, value)| (*member, -value));
                    equations.insert(add(&reached, &Rc::new(expected.collect()))?);
                }
            }
        }
    }
    Ok(equations.iter().map(|equation| equation.to_vec()).collect())
}
