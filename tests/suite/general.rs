//! The general method and minimising, on automata in which every state lies on a useful cycle.

use std::collections::HashSet;

use subcount::{Alphabet, Automaton, Boundedness, Letter, Number, Semiring};

use crate::support::{Random, for_seeds, limits, reference};

/// A cycle through all the states, and a few chords.
pub(crate) fn ring(random: &mut Random, semiring: Semiring, weights: &[i64]) -> Automaton {
    let alphabet: Alphabet = "ab".parse().unwrap();
    let states = random.between(1, 4);
    let mut ends: Vec<_> = (0..states)
        .map(|state| (state, (state + 1) % states))
        .collect();
    for _ in 0..random.below(states + 1) {
        ends.push((random.below(states), random.below(states)));
    }
    let (mut builder, mut seen) = (Automaton::builder(semiring, &alphabet), HashSet::new());
    for (source, target) in ends {
        let letter = Letter::new(random.below(2) as u32);
        if seen.insert((source, letter, target)) {
            builder.transition(source, letter, target, Number::from(*random.pick(weights)));
        }
    }
    builder
        .initial_weight(0, Number::ONE)
        .final_weight(random.below(states), Number::ONE);
    builder.build(&limits()).unwrap()
}

/// Whether the words lead to more than 2,000 vectors. Those of a minimal integer automaton are
/// finitely many exactly when it is bounded.
fn has_many_vectors(automaton: &Automaton) -> bool {
    let mut start = vec![Number::ZERO; automaton.states()];
    for (state, weight) in automaton.initial_weights() {
        start[state] = weight.clone();
    }
    let (mut seen, mut waiting) = (
        HashSet::from([start.clone()]),
        std::collections::VecDeque::from([start]),
    );
    while let Some(vector) = waiting.pop_front() {
        for letter in automaton.alphabet().letters() {
            let mut next = vec![Number::ZERO; vector.len()];
            for step in automaton.transitions().filter(|step| step.letter == letter) {
                next[step.target] = &next[step.target] + &(&vector[step.source] * &step.weight);
            }
            if seen.insert(next.clone()) {
                waiting.push_back(next);
            }
        }
        if seen.len() > 2_000 {
            return true;
        }
    }
    false
}

#[test]
fn an_integer_automaton_is_unbounded_exactly_when_it_has_many_vectors() {
    for_seeds(300, |seed| {
        let automaton = ring(&mut seed.random(), Semiring::SumProduct, &[1, 1, 1, -1, -1]);
        let answer = automaton.general_boundedness(&limits()).unwrap().answer;
        let expected = has_many_vectors(&automaton.minimized(&limits()).unwrap());
        assert_ne!(answer, Boundedness::Unknown);
        assert_eq!(answer.pump().is_some(), expected, "{automaton:?}");
    });
}

fn rank(mut rows: Vec<Vec<Number>>) -> usize {
    let mut rank = 0;
    while let Some(pivot) = rows.pop() {
        let Some(column) = pivot.iter().position(|entry| !entry.is_zero()) else {
            continue;
        };
        rank += 1;
        for row in &mut rows {
            let factor = row[column].clone();
            for (entry, above) in row.iter_mut().zip(&pivot) {
                *entry = &(&*entry * &pivot[column]) - &(above * &factor);
            }
        }
    }
    rank
}

#[test]
fn the_minimal_size_is_the_rank_of_the_hankel_matrix() {
    for_seeds(200, |seed| {
        let automaton = ring(&mut seed.random(), Semiring::SumProduct, &[1, 1, -1, 2]);
        let words = reference::words(automaton.alphabet(), automaton.states() - 1);
        let value = |u: &[Letter], v: &[Letter]| {
            automaton
                .value(&[u, v].concat(), &limits())
                .unwrap()
                .unwrap()
        };
        let hankel = words
            .iter()
            .map(|u| words.iter().map(|v| value(u, v)).collect())
            .collect();
        assert_eq!(
            automaton.minimized(&limits()).unwrap().states(),
            rank(hankel),
            "{automaton:?}"
        );
    });
}

#[test]
fn a_boolean_automaton_grows_as_it_becomes_deterministic() {
    // The tenth letter from the end is a.
    let alphabet: Alphabet = "ab".parse().unwrap();
    let mut builder = Automaton::builder(Semiring::Boolean, &alphabet);
    builder.transition(0, Letter::new(0), 1, Number::ONE);
    for (source, target) in (1..10).map(|state| (state, state + 1)).chain([(0, 0)]) {
        for letter in alphabet.letters() {
            builder.transition(source, letter, target, Number::ONE);
        }
    }
    let automaton = builder
        .initial_weight(0, Number::ONE)
        .final_weight(10, Number::ONE)
        .build(&limits())
        .unwrap();
    assert_eq!(automaton.minimized(&limits()).unwrap().states(), 1024);
}
