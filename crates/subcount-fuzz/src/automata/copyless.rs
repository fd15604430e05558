//! The families of copyless cost-register automata with non-negative coefficients, as weighted forms.
//!
//! Each register has a hidden unit in each state, so that a coefficient says nothing by itself. Only the
//! product round a cycle does.

use subcount_core::{Number, Random};

use super::draft::{Draft, ratio};
use super::family::Family;

const fn family(
    name: &'static str,
    bounded: Option<bool>,
    draw: fn(usize, usize, &mut Random) -> Draft,
) -> Family {
    Family {
        name,
        bounded,
        states: 1..=usize::MAX,
        letters: 1,
        draw,
    }
}

pub(super) const FAMILIES: &[Family] = &[
    family("random", None, random_updates),
    family("random", None, random_updates),
    family("mostly-leaking", None, |states, rank, random| {
        draw(
            states,
            rank,
            &[(1, 1), (1, 2), (9, 10), (999, 1000)],
            random,
        )
    }),
    family("leaking", Some(true), |states, rank, random| {
        draw(states, rank, &[(1, 2), (9, 10), (999, 1000)], random)
    }),
    family("growing", None, |states, rank, random| {
        draw(
            states,
            rank,
            &[(1, 1), (1, 2), (2, 1), (1001, 1000), (1, 3)],
            random,
        )
    }),
];

fn random_updates(states: usize, rank: usize, random: &mut Random) -> Draft {
    draw(
        states,
        rank,
        &[(1, 1), (1, 1), (1, 1), (1, 2), (9, 10)],
        random,
    )
}

/// Each transition moves most registers into some register, times one of `factors`.
fn draw(states: usize, rank: usize, factors: &[(i32, i32)], random: &mut Random) -> Draft {
    const MOST_REGISTERS: usize = 10;
    let registers = random.between(1, (states / 2 + 2).min(MOST_REGISTERS));
    let (width, rarity) = (registers + 1, *random.pick(&[3, 7, 4 * states]));
    let units: Vec<Number> = (0..states * width)
        .map(|_| ratio(*random.pick(&[(1, 1), (1, 1), (2, 1), (3, 1), (1, 2)])))
        .collect();
    let mut draft = Draft {
        registers: Some(registers),
        ..Draft::new(states * width)
    };
    draft.initial.push((registers, Number::ONE));
    draft
        .initial
        .push((random.below(registers), random.below(3).into()));
    for source in (0..states).map(|state| state * width) {
        for letter in 0..rank {
            let target = random.below(states) * width;
            draft.add(source + registers, letter, target + registers, 1);
            for register in 0..registers {
                if !random.one_in(10) {
                    let (from, to) = (source + register, target + random.below(registers));
                    let change = units[to]
                        .checked_div(&units[from])
                        .expect("a unit is not 0");
                    draft.add(from, letter, to, &ratio(*random.pick(factors)) * &change);
                }
                if random.one_in(rarity) {
                    draft.add(
                        source + registers,
                        letter,
                        target + register,
                        random.between(1, 3),
                    );
                }
            }
        }
        for register in 0..registers {
            draft
                .finals
                .push((source + register, (*random.pick(&[0, 1, 1, 1, 2])).into()));
        }
    }
    draft
}
