//! The exact range of a function, and its extreme growth rates.
//!
//! The largest rate is the largest cycle mean. If that is not positive, the maximum is a longest
//! path. Howard's biases then make every transition inside a component a loss, so Dijkstra's
//! algorithm finds it, one component after another. The minimum is the maximum of the negated
//! function.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use subcount_core::domain::dfa;
use subcount_core::limits::Budget;
use subcount_core::number::Holding;
use subcount_core::{CountingFunction, Domain, Limit, Limits, Number, Result, Word};

use crate::cycle_mean::{self, best_cycle};
use crate::product::{Parents, Product, weighted};

/// A least or greatest value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extreme {
    /// The value.
    pub value: Number,
    /// A shortest word of the domain on which it is attained.
    pub word: Word,
}

/// A least or greatest growth for each letter.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rate {
    /// The value on the cyclic word `cycle`, divided by its length.
    pub value: Number,
    /// A word that can be repeated within the domain.
    pub cycle: Word,
}

/// How large and how small a function gets on a domain.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Range {
    /// The minimum, unless the function is unbounded below or the domain is empty.
    pub min: Option<Extreme>,
    /// The maximum, unless the function is unbounded above or the domain is empty.
    pub max: Option<Extreme>,
    /// The least growth rate, unless the domain is finite.
    pub min_rate: Option<Rate>,
    /// The greatest growth rate, unless the domain is finite.
    pub max_rate: Option<Rate>,
}

/// The range of `function` on `domain`.
pub fn range(function: &CountingFunction, domain: &Domain, limits: &Limits) -> Result<Range> {
    let (product, weights) = weighted(function, domain, limits)?;
    let mut holding = Holding::new(limits, "the weights of the function's automaton");
    let negated: Vec<Number> = weights
        .iter()
        .map(|weight| holding.kept(-weight))
        .collect::<Result<_>>()?;
    let (low, high) = rayon::join(
        || top(&product, &negated, domain, limits),
        || top(&product, &weights, domain, limits),
    );
    let ((min, min_rate), (max, max_rate)) = (low?, high?);
    let min = min.map(|min| Extreme {
        value: -min.value,
        ..min
    });
    Ok(Range {
        min,
        max,
        min_rate: min_rate.map(|rate| Rate {
            value: -rate.value,
            ..rate
        }),
        max_rate,
    })
}

fn top(
    product: &Product,
    weights: &[Number],
    domain: &Domain,
    limits: &Limits,
) -> Result<(Option<Extreme>, Option<Rate>)> {
    let mut position = vec![0; product.states()];
    for states in &product.components {
        for (index, &state) in (0..).zip(states) {
            position[state as usize] = index;
        }
    }
    let mut steps = Budget::new(limits, Limit::Steps, cycle_mean::WHAT);
    let mut biases = vec![Number::ZERO; product.states()];
    let mut holding = Holding::new(limits, "the biases of the best cycles");
    let mut rate: Option<Rate> = None;
    for states in product.components.iter().rev() {
        let Some(optimum) = best_cycle(product, weights, (states, &position), &mut steps, limits)?
        else {
            continue;
        };
        let per_letter = |total: &Number| {
            total
                .checked_div(&optimum.cycle.len().into())
                .expect("a cycle has a letter")
        };
        for (&state, bias) in states.iter().zip(&optimum.scaled_biases) {
            biases[state as usize] = holding.kept(per_letter(bias))?;
        }
        let value = per_letter(&optimum.total);
        if rate.as_ref().is_none_or(|rate| value > rate.value) {
            rate = Some(Rate {
                value,
                cycle: optimum.cycle,
            });
        }
    }
    let grows = rate.as_ref().is_some_and(|rate| rate.value > Number::ZERO);
    Ok((
        if grows {
            None
        } else {
            longest_path(product, weights, &biases, domain, limits)?
        },
        rate,
    ))
}

fn longest_path(
    product: &Product,
    weights: &[Number],
    biases: &[Number],
    domain: &Domain,
    limits: &Limits,
) -> Result<Option<Extreme>> {
    // The best value of a word that ends in each state, and among those words the least length.
    let mut best: Vec<Option<(Number, Reverse<u32>)>> = vec![None; product.states()];
    let mut parents = Parents(vec![None; product.states()]);
    let mut settled = vec![false; product.states()];
    let mut holding = Holding::new(limits, "the search for the extreme value");
    if let Some(start) = best.first_mut() {
        *start = Some((weights[0].clone(), Reverse(0)));
    }
    let entry = |state: u32, (value, length): &(Number, Reverse<u32>)| {
        (value + &biases[state as usize], *length, Reverse(state))
    };
    for states in product.components.iter().rev() {
        let mut heap: BinaryHeap<_> = states
            .iter()
            .filter_map(|&state| Some(entry(state, best[state as usize].as_ref()?)))
            .collect();
        while let Some((score, Reverse(length), Reverse(state))) = heap.pop() {
            if settled[state as usize] {
                continue;
            }
            settled[state as usize] = true;
            let value = score - &biases[state as usize];
            holding.keep(&value)?;
            for (letter, target) in product
                .steps(state)
                .filter(|&(_, target)| !settled[target as usize])
            {
                let offer = (&value + &weights[target as usize], Reverse(length + 1));
                if best[target as usize]
                    .as_ref()
                    .is_none_or(|known| offer > *known)
                {
                    if product.component[target as usize] == product.component[state as usize] {
                        heap.push(entry(target, &offer));
                    }
                    (best[target as usize], parents.0[target as usize]) =
                        (Some(offer), Some((state, letter)));
                }
            }
        }
    }
    let accepted = (0..)
        .zip(best)
        .filter(|&(state, _)| dfa(domain).accepts(product.pairs[state as usize].1));
    let top = accepted
        .filter_map(|(state, best): (u32, _)| Some((best?, Reverse(state))))
        .max();
    Ok(top.map(|((value, _), Reverse(state))| Extreme {
        value,
        word: parents.word(state),
    }))
}
