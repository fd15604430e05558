//! An automaton as lines for a person to read.

use subcount_automata::Automaton;
use subcount_core::{Number, brief};

use crate::report::phrases;

/// The most initial states, transitions and final states that are listed, for each of the three.
const MOST_LISTED: usize = 40;

/// "min-plus automaton with 2 states".
pub(in crate::report) fn description(automaton: &Automaton) -> String {
    let states = phrases::count(automaton.states() as u64, "state");
    format!("{} automaton with {states}", automaton.semiring())
}

/// A line for each initial state, each transition and each final state.
pub(in crate::report) fn listing(automaton: &Automaton) -> Vec<String> {
    let name = |state: usize| brief(&automaton.state_name(state));
    let weighted =
        |item: String, weight: &Number| format!("{item}, weight {}", brief(&weight.to_string()));
    let initial = automaton
        .initial_weights()
        .map(|(state, weight)| weighted(format!("initial {}", name(state)), weight));
    let transitions = automaton.transitions().map(|step| {
        let letter = brief(automaton.alphabet().name(step.letter));
        weighted(
            format!("{} -> {} on {letter}", name(step.source), name(step.target)),
            &step.weight,
        )
    });
    let finals = automaton
        .final_weights()
        .map(|(state, weight)| weighted(format!("final {}", name(state)), weight));
    [
        listed(initial, "initial state"),
        listed(transitions, "transition"),
        listed(finals, "final state"),
    ]
    .concat()
}

/// The first of `lines`, each of which is one `item`.
fn listed(lines: impl ExactSizeIterator<Item = String>, item: &str) -> Vec<String> {
    if lines.len() == 0 {
        return vec![format!("no {item}")];
    }
    let left_out = lines.len().saturating_sub(MOST_LISTED);
    let mut listed: Vec<String> = lines.take(MOST_LISTED).collect();
    if left_out > 0 {
        listed.push(format!("… and {left_out} more"));
    }
    listed
}
