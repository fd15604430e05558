//! Transitions on the empty word, against sums over paths that never remove them.

use subcount::{Alphabet, Automaton, Error, Letter, Limit, Number, Semiring};

use crate::support::{Random, for_seeds, limits, reference};

/// A transition whose letter is `None` reads the empty word.
pub(crate) type Arc = (usize, Option<Letter>, usize, Number);

/// An automaton that starts in state 0 and ends in its last one, each with the unit weight.
pub(crate) struct Raw {
    pub(crate) states: usize,
    pub(crate) arcs: Vec<Arc>,
}

impl Raw {
    pub(crate) fn random(random: &mut Random, weights: &[&str]) -> Raw {
        let states = random.between(1, 6);
        let mut arcs = Vec::new();
        for _ in 0..random.between(1, 3 * states) {
            let letter = *random.pick(&[None, None, Some(Letter::new(0)), Some(Letter::new(1))]);
            let (source, target) = (random.below(states), random.below(states));
            let is_new = |arc: &Arc| (arc.0, arc.1, arc.2) != (source, letter, target);
            if arcs.iter().all(is_new) {
                arcs.push((
                    source,
                    letter,
                    target,
                    random.pick(weights).parse().unwrap(),
                ));
            }
        }
        Raw { states, arcs }
    }

    fn built(&self, semiring: Semiring) -> subcount::Result<Automaton> {
        let unit = Number::from(i64::from(!semiring.is_tropical()));
        let mut builder = Automaton::builder(semiring, &alphabet());
        for (source, letter, target, weight) in self.arcs.iter().cloned() {
            match letter {
                Some(letter) => builder.transition(source, letter, target, weight),
                None => builder.empty_transition(source, target, weight),
            };
        }
        builder
            .initial_weight(0, unit.clone())
            .final_weight(self.states - 1, unit)
            .build(&limits())
    }

    /// The steps between pairs of a position in `word` and a state, each pair as one number.
    fn steps_along(&self, word: &[Letter]) -> Vec<(usize, usize, Number)> {
        let mut steps = Vec::new();
        for at in 0..=word.len() {
            for (source, letter, target, weight) in &self.arcs {
                if letter.is_none() || letter.as_ref() == word.get(at) {
                    let next = at + usize::from(letter.is_some());
                    steps.push((
                        at * self.states + source,
                        next * self.states + target,
                        weight.clone(),
                    ));
                }
            }
        }
        steps
    }

    /// The least weight of a run of at most `longest` transitions.
    pub(crate) fn least(&self, word: &[Letter], longest: usize) -> Option<Number> {
        let mut best: Vec<Option<Number>> = vec![None; (word.len() + 1) * self.states];
        best[0] = Some(Number::ZERO);
        let steps = self.steps_along(word);
        for _ in 0..longest {
            for (from, to, weight) in &steps {
                if let Some(through) = best[*from].as_ref().map(|so_far| so_far + weight) {
                    best[*to] = best[*to].take().into_iter().chain([through]).min();
                }
            }
        }
        best.pop().unwrap()
    }

    /// The sum over the runs of at most `longest` transitions.
    fn partial_sum(&self, word: &[Letter], longest: usize) -> Number {
        let size = (word.len() + 1) * self.states;
        let (mut layer, mut sum) = (vec![Number::ZERO; size], Number::ZERO);
        layer[0] = Number::ONE;
        let steps = self.steps_along(word);
        for _ in 0..=longest {
            sum += &layer[size - 1];
            let mut next = vec![Number::ZERO; size];
            for (from, to, weight) in &steps {
                next[*to] += &(&layer[*from] * weight);
            }
            layer = next;
        }
        sum
    }

    /// Floyd and Warshall's test.
    fn has_negative_empty_cycle(&self) -> bool {
        let mut least = vec![vec![Number::from(1_000_000); self.states]; self.states];
        for (source, _, target, weight) in self.arcs.iter().filter(|arc| arc.1.is_none()) {
            least[*source][*target] = weight.clone();
        }
        for middle in 0..self.states {
            for from in 0..self.states {
                for to in 0..self.states {
                    let through = &least[from][middle] + &least[middle][to];
                    least[from][to] = through.min(least[from][to].clone());
                }
            }
        }
        (0..self.states).any(|state| least[state][state].is_negative())
    }
}

fn alphabet() -> Alphabet {
    "ab".parse().unwrap()
}

#[test]
fn a_tropical_value_is_that_of_the_best_path_unless_a_cycle_keeps_improving_it() {
    for_seeds(1000, |seed| {
        let raw = Raw::random(
            &mut seed.random(),
            &["0", "1", "2", "5/2", "3", "-1", "-1/2"],
        );
        let negate = |arc: &Arc| (arc.0, arc.1, arc.2, -&arc.3);
        let arcs = raw.arcs.iter().map(negate).collect();
        let most = Raw { arcs, ..raw }.built(Semiring::MaxPlus);
        let least = raw.built(Semiring::MinPlus);
        if raw.has_negative_empty_cycle() {
            assert!(least.unwrap_err().to_string().contains("negative"));
            assert!(most.unwrap_err().to_string().contains("positive"));
            return;
        }
        let (least, most) = (least.unwrap(), most.unwrap());
        for word in reference::words(&alphabet(), 3) {
            let expected = raw.least(&word, 24);
            assert_eq!(least.value(&word, &limits()).unwrap(), expected);
            assert_eq!(
                most.value(&word, &limits()).unwrap(),
                expected.map(|value| -value)
            );
        }
    });
}

#[test]
fn a_boolean_automaton_accepts_where_there_is_a_path() {
    for_seeds(300, |seed| {
        let raw = Raw::random(&mut seed.random(), &["1"]);
        let automaton = raw.built(Semiring::Boolean).unwrap();
        for word in reference::words(&alphabet(), 3) {
            let expected = Number::from(i64::from(raw.least(&word, 24).is_some()));
            assert_eq!(automaton.value(&word, &limits()).unwrap(), Some(expected));
        }
    });
}

#[test]
fn a_rational_value_is_the_limit_of_the_sums_over_paths() {
    // At most 12 steps leave a pair, each of at most 1/24, so the paths past 60 steps add 2⁻⁶⁰.
    for_seeds(150, |seed| {
        let raw = Raw::random(&mut seed.random(), &["1/24", "-1/24", "1/32", "-1/48"]);
        let automaton = raw.built(Semiring::SumProduct).unwrap();
        let tail = Number::from_ratio(1, 1_i64 << 60).unwrap();
        for word in reference::words(&alphabet(), 2) {
            let value = automaton.value(&word, &limits()).unwrap().unwrap();
            assert!((value - raw.partial_sum(&word, 60)).abs() <= tail);
        }
    });
}

fn empty_only(arcs: &[(usize, usize, &str)]) -> subcount::Result<Option<Number>> {
    let arcs = arcs
        .iter()
        .map(|&(source, target, weight)| (source, None, target, weight.parse().unwrap()));
    let raw = Raw {
        states: 2,
        arcs: arcs.collect(),
    };
    raw.built(Semiring::SumProduct)?.value(&[], &limits())
}

#[test]
fn a_sum_must_converge_absolutely() {
    assert_eq!(
        empty_only(&[(0, 1, "3"), (1, 0, "1/4")]).unwrap(),
        Some(12.into())
    );
    assert_eq!(
        empty_only(&[(0, 1, "3"), (1, 1, "-1/2")]).unwrap(),
        Some(2.into())
    );
    for (arcs, cycle) in [
        (&[(0, 1, "1"), (1, 1, "1")][..], "cycle 1 → 1 "),
        (&[(0, 1, "1"), (1, 1, "-1")], "cycle 1 → 1 "),
        (&[(0, 1, "4"), (1, 0, "1/2")], "cycle 1 → 0 → 1 "),
        // Each cycle weighs less than 1, and 1 − E has an inverse.
        (
            &[(0, 0, "1/2"), (0, 1, "1"), (1, 0, "-1/2")],
            "cycle 0 → 0 ",
        ),
    ] {
        let message = empty_only(arcs).unwrap_err().to_string();
        assert!(message.contains(cycle), "{message}");
    }
}

#[test]
fn long_chains_and_cycles_take_linear_work() {
    const STATES: usize = 50_000;
    let linear = limits().with(Limit::Steps, 2_000 * STATES as u64);
    for (semiring, step, closing, expected) in [
        (Semiring::SumProduct, "1", "1/2", 2),
        (Semiring::MinPlus, "-1", "50000", -50_000),
    ] {
        let unit = Number::from(i64::from(!semiring.is_tropical()));
        let mut builder = Automaton::builder(semiring, &alphabet());
        for state in 0..STATES {
            builder.empty_transition(state + 1, state, step.parse().unwrap());
        }
        builder.empty_transition(0, STATES, closing.parse().unwrap());
        builder
            .initial_weight(STATES, unit.clone())
            .final_weight(0, unit);
        let value = builder.build(&linear).unwrap().value(&[], &linear);
        assert_eq!(value.unwrap(), Some(expected.into()));
    }

    // Each state of a chain is entered by a letter.
    let mut builder = Automaton::builder(Semiring::SumProduct, &alphabet());
    for state in 1..=STATES {
        builder.transition(0, Letter::new(0), state, Number::ONE);
        builder.empty_transition(state, state + 1, Number::ONE);
    }
    builder
        .initial_weight(0, Number::ONE)
        .final_weight(STATES + 1, Number::ONE);
    let value = builder
        .build(&linear)
        .unwrap()
        .value(&[Letter::new(0)], &linear);
    assert_eq!(value.unwrap(), Some(50_000.into()));
}

#[test]
fn a_result_with_too_many_transitions_is_refused() {
    // a?a?a?… needs a transition for each pair of states.
    let mut builder = Automaton::builder(Semiring::Boolean, &alphabet());
    for state in 0..2_000 {
        builder.transition(state, Letter::new(0), state + 1, Number::ONE);
        builder.empty_transition(state, state + 1, Number::ONE);
    }
    let refused = builder.build(&limits().with(Limit::Transitions, 100_000));
    assert!(matches!(
        refused,
        Err(Error::Limit {
            limit: Limit::Transitions,
            ..
        })
    ));
}
