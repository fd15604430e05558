//! Gathers an automaton from a file that names its states and letters.

use foldhash::HashMap;
use subcount_core::limits::require;
use subcount_core::read::Fault;
use subcount_core::{Alphabet, Letter, Limit, Limits, Number, brief};

use crate::automaton::{Automaton, Labels, Transition};
use crate::semiring::Semiring;

/// Numbers names in the order in which they come, so that a large name costs no memory.
#[derive(Default)]
struct Names {
    in_order: Vec<String>,
    numbers: HashMap<String, usize>,
}

impl Names {
    fn number(&mut self, name: &str) -> usize {
        self.numbers.get(name).copied().unwrap_or_else(|| {
            self.numbers.insert(name.to_owned(), self.in_order.len());
            self.in_order.push(name.to_owned());
            self.in_order.len() - 1
        })
    }
}

pub(super) struct Collector<'a> {
    pub(super) semiring: Semiring,
    pub(super) declared: Option<Alphabet>,
    limits: &'a Limits,
    pub(super) initial: Vec<(usize, Number)>,
    pub(super) finals: Vec<(usize, Number)>,
    states: Names,
    letters: Names,
    transitions: Vec<Transition>,
}

impl<'a> Collector<'a> {
    /// If no alphabet is declared, it is the letters that appear, sorted.
    pub(super) fn new(
        semiring: Semiring,
        declared: Option<Alphabet>,
        limits: &'a Limits,
    ) -> Collector<'a> {
        let (states, letters) = Default::default();
        Collector {
            semiring,
            declared,
            limits,
            initial: vec![],
            finals: vec![],
            states,
            letters,
            transitions: vec![],
        }
    }

    pub(super) fn state(&mut self, name: &str) -> usize {
        self.states.number(name)
    }

    pub(super) fn known_state(&self, name: &str) -> Option<usize> {
        self.states.numbers.get(name).copied()
    }

    /// Adds a transition on the letter called `name`, which the text `at` spells.
    pub(super) fn transition(
        &mut self,
        ends: (usize, usize),
        name: &str,
        weight: Number,
        at: &str,
    ) -> Result<(), Fault> {
        let located = |error| Fault::from_error(at, error);
        let letter = match &self.declared {
            Some(alphabet) => alphabet.letter(name).ok_or_else(|| {
                Fault::new(
                    at,
                    format!(
                        "the letter `{}` is not in the alphabet {alphabet}",
                        brief(name)
                    ),
                )
            })?,
            None => {
                if !self.letters.numbers.contains_key(name) {
                    Alphabet::new([name]).map_err(located)?;
                }
                Letter::new(self.letters.number(name) as u32)
            }
        };
        require(
            self.limits,
            Limit::Transitions,
            self.transitions.len() + 1,
            "the automaton",
        )
        .map_err(located)?;
        self.transitions.push(Transition {
            source: ends.0,
            letter,
            target: ends.1,
            weight,
        });
        Ok(())
    }

    /// The automaton of the file `text`. States whose names are numbers keep their order.
    pub(super) fn finish(self, text: &str) -> Result<Automaton, Fault> {
        let located = |error| Fault::from_error(text, error);
        let by_size = |name: &String| (name.len(), name.clone());
        let mut sorted = self.letters.in_order.clone();
        sorted.sort_by_cached_key(|name| {
            (
                name.bytes()
                    .all(|byte| byte.is_ascii_digit())
                    .then_some(name.len()),
                name.clone(),
            )
        });
        if sorted.is_empty() {
            sorted.push("a".to_owned());
        }
        let alphabet = self
            .declared
            .clone()
            .map_or_else(|| Alphabet::new(sorted), Ok)
            .map_err(located)?;
        let letters: Vec<Option<Letter>> = self
            .letters
            .in_order
            .iter()
            .map(|name| alphabet.letter(name))
            .collect();
        let letter = |found: Letter| {
            letters
                .get(found.index())
                .copied()
                .flatten()
                .unwrap_or(found)
        };

        let mut names = self.states.in_order;
        if names
            .iter()
            .all(|name| name.bytes().all(|byte| byte.is_ascii_digit()))
        {
            names.sort_by_cached_key(by_size);
        }
        let mut states = vec![0; names.len()];
        for (state, name) in names.iter().enumerate() {
            states[self.states.numbers[name]] = state;
        }
        let mut builder = Automaton::builder(self.semiring, &alphabet);
        for (state, weight) in self.initial {
            builder.initial_weight(states[state], weight);
        }
        for (state, weight) in self.finals {
            builder.final_weight(states[state], weight);
        }
        for step in self.transitions {
            builder.transition(
                states[step.source],
                letter(step.letter),
                states[step.target],
                step.weight,
            );
        }
        let mut automaton = builder
            .states(names.len())
            .build(self.limits)
            .map_err(located)?;
        automaton.labels = Labels::Names(names.into());
        Ok(automaton)
    }
}

/// The error for a transition that reads nothing. `remedy` names the other tool's way to remove
/// those.
pub(super) fn spontaneous(at: &str, remedy: &str) -> Fault {
    Fault::new(
        at,
        format!("a transition on the empty word cannot be read; {remedy} removes them"),
    )
}
