//! An automaton as lines for a person to read.

use subcount_automata::{Automaton, Format};
use subcount_core::{Limits, Number, brief, printable};

use crate::report::phrases;

/// The most initial states, transitions and final states that are listed, for each of the three.
const MOST_LISTED: usize = 40;

/// "min-plus automaton with 2 states".
pub(in crate::report) fn description(automaton: &Automaton) -> String {
    if let Some(registers) = automaton.registers() {
        return format!(
            "cost-register automaton with {}",
            phrases::count(registers as u64, "register")
        );
    }
    let states = phrases::count(automaton.states() as u64, "state");
    format!("{} automaton with {states}", automaton.semiring())
}

/// A line for each initial state, each transition and each final state. An automaton with registers
/// has the lines of its own text.
pub(in crate::report) fn listing(automaton: &Automaton) -> Vec<String> {
    if automaton.registers().is_some()
        && let Ok(export) = automaton.export(Format::Cra, &Limits::default())
    {
        let lines: Vec<String> = export.text.lines().map(printable).collect();
        return listed(lines.into_iter(), "line");
    }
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
