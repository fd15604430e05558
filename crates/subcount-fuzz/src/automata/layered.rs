//! The families with little ambiguity: a few deterministic layers, side by side or one after another.
//!
//! Side by side, a word has a run in each layer at most, so the ambiguity is finite. With transitions from
//! each layer to the next, it is polynomial.

use std::ops::RangeInclusive;

use subcount_core::{Number, Random};

use super::draft::{Draft, ratio};
use super::family::Family;

const fn family(
    name: &'static str,
    bounded: Option<bool>,
    states: RangeInclusive<usize>,
    draw: fn(usize, usize, &mut Random) -> Draft,
) -> Family {
    Family {
        name,
        bounded,
        states,
        letters: 1,
        draw,
    }
}

/// The oracle decides the random ones, so they are small.
pub(super) const TROPICAL: &[Family] = &[
    family("layers", None, 1..=8, random_costs),
    family("layers", None, 1..=8, random_costs),
    family("layers", None, 1..=8, random_costs),
    family("free-layer", Some(true), 1..=usize::MAX, free_layer),
    family("costly-layers", Some(false), 1..=usize::MAX, costly_layers),
];

/// These have no negative weight, so the oracle decides them at any size.
pub(super) const RATIONAL: &[Family] = &[
    family("layers", None, 1..=usize::MAX, random_factors),
    family("layers", None, 1..=usize::MAX, random_factors),
    family("layers", None, 1..=usize::MAX, random_factors),
];

/// Each state is final. `weight` takes the layer of a transition's source, and may leave it out.
fn layers(
    states: usize,
    rank: usize,
    unit: &Number,
    random: &mut Random,
    weight: impl Fn(usize, &mut Random) -> Option<Number>,
) -> Draft {
    let width = states.div_ceil(random.between(1, states.min(4)));
    let within = |layer: usize, random: &mut Random| {
        random.between(layer * width, states.min((layer + 1) * width) - 1)
    };
    let (mut draft, is_in_series) = (Draft::new(states), random.one_in(2));
    draft.initial.extend(
        (0..states)
            .step_by(width)
            .map(|state| (state, unit.clone())),
    );
    draft
        .finals
        .extend((0..states).map(|state| (state, unit.clone())));
    for state in 0..states {
        let layer = state / width;
        for letter in 0..rank {
            let has_bridge = is_in_series && (layer + 1) * width < states && random.one_in(3);
            for target_layer in layer..=layer + usize::from(has_bridge) {
                if let Some(weight) = weight(layer, random) {
                    draft.add(state, letter, within(target_layer, random), weight);
                }
            }
        }
    }
    draft
}

fn random_costs(states: usize, rank: usize, random: &mut Random) -> Draft {
    layers(states, rank, &Number::ZERO, random, |_, random| {
        (!random.one_in(8)).then(|| (*random.pick(&[0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 2, 3])).into())
    })
}

/// The first layer reads every word for free.
fn free_layer(states: usize, rank: usize, random: &mut Random) -> Draft {
    layers(states, rank, &Number::ZERO, random, |layer, random| {
        Some(if layer == 0 { 0 } else { random.below(4) }.into())
    })
}

/// Every word is accepted, and every transition costs something.
fn costly_layers(states: usize, rank: usize, random: &mut Random) -> Draft {
    layers(states, rank, &Number::ZERO, random, |_, random| {
        Some(random.between(1, 3).into())
    })
}

fn random_factors(states: usize, rank: usize, random: &mut Random) -> Draft {
    let factors = [
        (1, 2),
        (9, 10),
        (1, 1),
        (1, 1),
        (1, 1),
        (1, 1),
        (1, 1),
        (11, 10),
    ];
    let factors = &factors[..*random.pick(&[3, 7, 7, 8])];
    layers(states, rank, &Number::ONE, random, |_, random| {
        (!random.one_in(10)).then(|| ratio(*random.pick(factors)))
    })
}
