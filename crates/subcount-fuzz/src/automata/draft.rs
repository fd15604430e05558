//! An automaton as lists that can be edited.

use subcount_automata::{Automaton, Semiring, from_weighted_form};
use subcount_core::error::invalid;
use subcount_core::{Alphabet, Letter, Limits, Number, Random, Result};

#[derive(Clone)]
pub(super) struct Step {
    pub(super) source: usize,
    pub(super) letter: usize,
    pub(super) target: usize,
    pub(super) weight: Number,
}

/// Weights that are listed twice are added, as the semiring adds.
#[derive(Clone, Default)]
pub(super) struct Draft {
    pub(super) states: usize,
    pub(super) initial: Vec<(usize, Number)>,
    pub(super) finals: Vec<(usize, Number)>,
    pub(super) steps: Vec<Step>,
    /// The number of registers, if this is the weighted form of a cost-register automaton.
    pub(super) registers: Option<usize>,
}

impl Draft {
    pub(super) fn new(states: usize) -> Draft {
        Draft {
            states,
            ..Draft::default()
        }
    }

    pub(super) fn of(automaton: &Automaton) -> Draft {
        let mut draft = Draft::new(automaton.states());
        let owned = |(state, weight): (usize, &Number)| (state, weight.clone());
        draft.initial.extend(automaton.initial_weights().map(owned));
        draft.finals.extend(automaton.final_weights().map(owned));
        for step in automaton.transitions() {
            draft.add(
                step.source,
                step.letter.index(),
                step.target,
                step.weight.clone(),
            );
        }
        draft
    }

    /// The number of states for each state of the control.
    pub(super) fn width(&self) -> usize {
        self.registers.map_or(1, |registers| registers + 1)
    }

    pub(super) fn add(
        &mut self,
        source: usize,
        letter: usize,
        target: usize,
        weight: impl Into<Number>,
    ) {
        self.steps.push(Step {
            source,
            letter,
            target,
            weight: weight.into(),
        });
    }

    pub(super) fn weights(&mut self) -> impl Iterator<Item = &mut Number> {
        let ends = self
            .initial
            .iter_mut()
            .chain(&mut self.finals)
            .map(|(_, weight)| weight);
        ends.chain(self.steps.iter_mut().map(|step| &mut step.weight))
    }

    pub(super) fn rename_states(&mut self, name: impl Fn(usize) -> usize) {
        for (state, _) in self.initial.iter_mut().chain(&mut self.finals) {
            *state = name(*state);
        }
        for step in &mut self.steps {
            (step.source, step.target) = (name(step.source), name(step.target));
        }
    }

    /// It then reads each word backwards.
    pub(super) fn reverse(&mut self) {
        std::mem::swap(&mut self.initial, &mut self.finals);
        for step in &mut self.steps {
            std::mem::swap(&mut step.source, &mut step.target);
        }
    }

    /// Renames the states and the letters, and may reverse it. None of that changes the answer.
    pub(super) fn shuffle(&mut self, rank: usize, random: &mut Random) {
        let [mut states, mut letters] = [self.states, rank].map(|count| Vec::from_iter(0..count));
        random.shuffle(&mut states);
        random.shuffle(&mut letters);
        self.rename_states(|state| states[state]);
        for step in &mut self.steps {
            step.letter = letters[step.letter];
        }
        if random.one_in(3) {
            self.reverse();
        }
    }

    pub(super) fn build(
        &self,
        semiring: Semiring,
        alphabet: &Alphabet,
        limits: &Limits,
    ) -> Result<Automaton> {
        let mut builder = Automaton::builder(semiring, alphabet);
        for (state, weight) in &self.initial {
            builder.initial_weight(*state, weight.clone());
        }
        for (state, weight) in &self.finals {
            builder.final_weight(*state, weight.clone());
        }
        for step in &self.steps {
            builder.transition(
                step.source,
                Letter::new(step.letter as u32),
                step.target,
                step.weight.clone(),
            );
        }
        let automaton = builder.states(self.states).build(limits)?;
        match self.registers {
            Some(registers) => from_weighted_form(&automaton, registers, limits)?
                .ok_or_else(|| invalid("the automaton has no start")),
            None => Ok(automaton),
        }
    }
}

/// An integer from −`most` to `most`.
pub(super) fn signed(most: usize, random: &mut Random) -> Number {
    Number::from(random.below(2 * most + 1)) - Number::from(most)
}

pub(super) fn ratio((numerator, denominator): (i32, i32)) -> Number {
    Number::from_ratio(numerator, denominator).expect("the denominator is not 0")
}
