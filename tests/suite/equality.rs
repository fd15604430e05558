//! `automaton equiv` where linear algebra is too slow, or does not apply.

use subcount::{Automaton, Error, Letter, Limit, Number, Semiring};

use crate::automata::{random_automaton, values};
use crate::oracle::{NESTED, read};
use crate::support::{Random, for_seeds, limits};

/// Each state has two copies, in a random order, and each transition enters one copy of its target.
fn unfolded(automaton: &Automaton, random: &mut Random) -> Automaton {
    let mut names = Vec::from_iter(0..2 * automaton.states());
    random.shuffle(&mut names);
    let mut builder = Automaton::builder(automaton.semiring(), automaton.alphabet());
    for (state, weight) in automaton.initial_weights() {
        builder.initial_weight(names[2 * state], weight.clone());
    }
    for copy in 0..2 {
        for (state, weight) in automaton.final_weights() {
            builder.final_weight(names[2 * state + copy], weight.clone());
        }
        for step in automaton.transitions() {
            let target = names[2 * step.target + random.below(2)];
            builder.transition(
                names[2 * step.source + copy],
                step.letter,
                target,
                step.weight.clone(),
            );
        }
    }
    builder.build(&limits()).unwrap()
}

#[test]
fn a_bisimilar_copy_is_equal_in_every_semiring_with_no_search() {
    const STATES: usize = 1_000;
    let quick = limits()
        .with(Limit::Search, 0)
        .with(Limit::Subsets, 1)
        .with(Limit::Steps, 20_000_000);
    for &semiring in Semiring::ALL {
        let random = &mut Random::new(1, 0);
        let mut builder = Automaton::builder(semiring, &"ab".parse().unwrap());
        for state in 0..STATES {
            for letter in [0, 0, 1, 1] {
                builder.transition(
                    state,
                    Letter::new(letter),
                    random.below(STATES),
                    random.between(1, 5).into(),
                );
            }
        }
        let automaton = builder
            .initial_weight(0, Number::ONE)
            .final_weight(1, Number::ONE)
            .build(&limits())
            .unwrap();
        assert_eq!(
            automaton
                .difference(&unfolded(&automaton, random), &quick)
                .unwrap(),
            None
        );
    }
}

#[test]
fn a_difference_is_found_exactly_when_the_values_differ() {
    for_seeds(400, |seed| {
        let (random, alphabet) = (&mut seed.random(), "ab".parse().unwrap());
        let semiring = *random.pick(Semiring::ALL);
        let [first, second] = [0, 1].map(|_| random_automaton(random, semiring, &alphabet));
        match first.difference(
            &unfolded(&second, random),
            &limits().with(Limit::Search, 100_000),
        ) {
            Ok(Some(found)) => assert_ne!(found.values[0], found.values[1]),
            Ok(None) => assert_eq!(values(&first, 6), values(&second, 6)),
            Err(error) => panic!("{error}: {first:?} and {second:?}"),
        }
    });
}

#[test]
fn ambiguous_automata_are_compared_on_short_words() {
    let other = read(&NESTED.replace("<1>b", "<2>b"));
    let found = read(NESTED).difference(&other, &limits()).unwrap().unwrap();
    assert_eq!(found.alphabet.spell(&found.word), "aabaa");

    // The added run is never the best, which only an argument shows.
    let more = read(&format!("{NESTED}$ 4\n4 4 <1>a, <1>b\n4 $\n"));
    let error = read(NESTED)
        .difference(&more, &limits().with(Limit::Search, 50_000))
        .unwrap_err();
    assert!(
        matches!(
            error,
            Error::Unknown {
                limit: Some(Limit::Search),
                allowed: 50_000,
                ..
            }
        ) && error.to_string().contains("agree on all words")
    );
}

#[test]
fn a_copy_whose_weights_were_pushed_is_equal_without_a_search() {
    for_seeds(200, |seed| {
        let random = &mut seed.random();
        let semiring = *random.pick(&[Semiring::MinPlus, Semiring::MaxPlus]);
        let case = subcount::AutomatonGenerator::new(semiring)
            .with_states(8)
            .unbounded(random.below(1 << 30) as u64)
            .unwrap();
        let automaton = case.automaton();
        let shift: Vec<Number> = (0..automaton.states())
            .map(|_| Number::from(random.below(9)))
            .collect();
        let mut copy = Automaton::builder(semiring, automaton.alphabet());
        for (state, weight) in automaton.initial_weights() {
            copy.initial_weight(state, weight + &shift[state]);
        }
        for (state, weight) in automaton.final_weights() {
            copy.final_weight(state, weight - &shift[state]);
        }
        for step in automaton.transitions() {
            copy.transition(
                step.source,
                step.letter,
                step.target,
                &step.weight - &shift[step.source] + &shift[step.target],
            );
        }
        let no_search = limits().with(Limit::Search, 0);
        assert_eq!(
            automaton
                .difference(&copy.build(&limits()).unwrap(), &no_search)
                .unwrap(),
            None,
            "{case:?}"
        );
    });
}
