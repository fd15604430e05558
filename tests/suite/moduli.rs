//! Weights that are multiples of the moduli of the eliminations, in numerators and in denominators.

use num_bigint::BigInt;
use serde_json::json;
use subcount::{Automaton, Error, Letter, Limit, Number, Semiring};

use crate::support::limits;
use crate::support::shell::Shell;

/// The product of the `count` numbers below 2⁶¹ and of those below 2⁶².
fn product(count: u64) -> BigInt {
    let factors = (1..=count).flat_map(|less| [(1 << 61) - less, (1 << 62) - less]);
    factors.map(BigInt::from).product()
}

/// A multiple of the three largest primes of 62 bits, and its reciprocal.
fn unlucky() -> [Number; 2] {
    let primes = [57, 87, 117].map(|less| BigInt::from((1_u64 << 62) - less));
    let weight: BigInt = primes.iter().product();
    [format!("{weight}"), format!("1/{weight}")].map(|text| text.parse().unwrap())
}

/// Each state is initial with the first of its two weights, loops on `a` with the second, and is
/// final.
fn diagonal(states: &[(Number, i64)]) -> Automaton {
    let mut builder = Automaton::builder(Semiring::SumProduct, &"a".parse().unwrap());
    for (state, (initial, root)) in states.iter().enumerate() {
        builder.initial_weight(state, initial.clone());
        builder.transition(state, Letter::new(0), state, (*root).into());
        builder.final_weight(state, Number::ONE);
    }
    builder.build(&limits()).unwrap()
}

#[test]
fn growth_is_proved_and_the_proof_is_accepted() {
    let (shell, weight) = (Shell::new(), product(150));
    for initial in [format!("{weight}"), format!("1/{weight}")] {
        let automaton = json!({
            "format": "subcount-automaton", "version": 1, "semiring": "sum-product",
            "alphabet": ["a"], "states": 2, "initial": [[0, initial], [1, 1]],
            "final": [[0, 1], [1, 1]], "transitions": [[0, "a", 0, 2], [1, "a", 1, 1]],
        });
        shell.write("a.json", automaton.to_string());
        shell.expect(1, "subcount automaton bounded a.json --certificate p.json");
        shell.expect(0, "subcount automaton verify p.json a.json");
    }
}

#[test]
fn a_state_that_vanishes_modulo_the_primes_is_kept() {
    for weight in unlucky() {
        let whole = diagonal(&[(weight, 2), (Number::ONE, 3), (Number::ONE, 3)]);
        let minimal = whole.minimized(&limits()).unwrap();
        assert_eq!(minimal.states(), 2);
        assert_eq!(whole.difference(&minimal, &limits()).unwrap(), None);
    }
}

#[test]
fn a_bounded_combination_is_exact() {
    let shell = Shell::new();
    for weight in unlucky() {
        shell.write(
            "family.txt",
            format!("[a]\n[a] + {weight}[b]\n[ab] - [ba]\n"),
        );
        assert_eq!(shell.json(0, "subcount span family.txt")["rank"], 2);
    }
}

/// A chain of 30 transitions on each of two letters, whose last state loops with the weight
/// `looping`. Without that loop it has 2³⁰ words.
fn chain(initial: &Number, looping: &Number) -> Automaton {
    const LENGTH: usize = 30;
    let mut builder = Automaton::builder(Semiring::SumProduct, &"ab".parse().unwrap());
    for letter in [0, 1] {
        for state in 0..LENGTH {
            builder.transition(state, Letter::new(letter), state + 1, (letter + 1).into());
        }
        builder.transition(LENGTH, Letter::new(letter), LENGTH, looping.clone());
    }
    builder.initial_weight(0, initial.clone());
    builder.final_weight(LENGTH, Number::ONE);
    builder.build(&limits()).unwrap()
}

#[test]
fn a_series_with_infinitely_many_terms_is_not_refused_for_their_number() {
    for weight in unlucky() {
        for automaton in [chain(&weight, &2.into()), chain(&Number::ONE, &weight)] {
            assert!(automaton.recover(&limits()).unwrap().is_none());
        }
    }
}

#[test]
fn a_difference_that_vanishes_modulo_the_primes_is_found() {
    for weight in unlucky() {
        let [left, right] =
            [Number::ONE, &weight + &Number::ONE].map(|looping| chain(&Number::ONE, &looping));
        let difference = left.difference(&right, &limits()).unwrap().unwrap();
        assert_ne!(difference.values[0], difference.values[1]);
    }
}

#[test]
fn a_long_fraction_is_lifted_up_to_the_limit_on_digits() {
    // Its basis has the entry 10⁵⁰⁰⁰, which takes about 540 primes.
    let long: Number = "1e5000".parse().unwrap();
    let automaton = diagonal(&[(Number::ONE, 2), (long, 2)]);
    let within = |digits| automaton.minimized(&limits().with(Limit::Digits, digits));
    assert_eq!(within(5_300).unwrap().states(), 1);
    assert!(matches!(within(4_900), Err(Error::Limit { .. })));
}
