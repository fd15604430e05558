//! A generated case as JSON that reads back.

use serde::{Serialize, Serializer};
use subcount_automata::{Automaton, json_members};
use subcount_core::json::SavedDomain;
use subcount_core::{Alphabet, CountingFunction, Number};
use subcount_fuzz::Case;

use super::members::{Listed, Terms};

/// A function that reads back with its domain, as a generated case is given to a solver.
#[derive(Serialize)]
pub(super) struct SavedFunction<'a> {
    alphabet: &'a Alphabet,
    terms: Terms<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    domain: Option<SavedDomain<'a>>,
}

impl<'a> SavedFunction<'a> {
    pub(super) fn of(case: &'a Case) -> SavedFunction<'a> {
        let domain = if case.domain().is_monoid() {
            None
        } else {
            Some(SavedDomain(case.domain()))
        };
        SavedFunction {
            alphabet: case.domain().alphabet(),
            terms: Terms(case.function()),
            domain,
        }
    }

    pub(super) fn on_all_words(function: &'a CountingFunction) -> SavedFunction<'a> {
        SavedFunction {
            alphabet: function.alphabet(),
            terms: Terms(function),
            domain: None,
        }
    }
}

/// An automaton with the members of its file, so that it reads back.
pub(super) struct SavedAutomaton<'a>(pub(super) &'a Automaton);

impl Serialize for SavedAutomaton<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.registers().is_none() {
            return weighted(self.0).serialize(serializer);
        }
        let parsed = |(key, text): (&'static str, String)| {
            (
                key,
                serde_json::from_str::<serde_json::Value>(&text).expect("each member is JSON"),
            )
        };
        serializer.collect_map(json_members(self.0).into_iter().map(parsed))
    }
}

fn weighted(automaton: &Automaton) -> impl Serialize {
    #[derive(Serialize)]
    struct Members<'a, T> {
        format: &'static str,
        version: u64,
        semiring: &'static str,
        alphabet: &'a Alphabet,
        states: usize,
        initial: Vec<(usize, &'a Number)>,
        #[serde(rename = "final")]
        finals: Vec<(usize, &'a Number)>,
        transitions: T,
    }
    let alphabet = automaton.alphabet();
    let transitions = move || {
        let steps = automaton.transitions();
        steps.map(move |step| {
            (
                step.source,
                alphabet.name(step.letter),
                step.target,
                &step.weight,
            )
        })
    };
    Members {
        format: "subcount-automaton",
        version: 1,
        semiring: automaton.semiring().name(),
        alphabet,
        states: automaton.states(),
        initial: automaton.initial_weights().collect(),
        finals: automaton.final_weights().collect(),
        transitions: Listed(transitions),
    }
}
