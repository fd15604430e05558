//! Writes a cost-register automaton as text, and its formulas for a picture.

use std::borrow::Cow;

use subcount_core::{Alphabet, Number, json};

use super::lines::is_keyword;
use crate::format::infinity::zero;
use crate::model::registers::{Affine, ONLY_STATE, RegisterAutomaton, RegisterTransition};
use crate::model::semiring::Semiring;

pub(in crate::format) fn text(automaton: &RegisterAutomaton) -> String {
    let RegisterAutomaton {
        states, alphabet, ..
    } = automaton;
    let has_named_states = states[..] != [ONLY_STATE];
    let mut lines = vec![
        format!("semiring: {}", automaton.semiring),
        format!("alphabet: {}", listed(alphabet)),
        format!("registers: {}", initial_values(automaton, "=").join(", ")),
    ];
    if has_named_states {
        lines.push(format!("start: {}", label(&states[automaton.start])));
    }
    let are_alike = |left: &RegisterTransition, right: &RegisterTransition| {
        (left.source, left.target, &left.updates) == (right.source, right.target, &right.updates)
    };
    for alike in automaton.transitions.chunk_by(are_alike) {
        let RegisterTransition {
            source,
            target,
            updates,
            ..
        } = &alike[0];
        let letters: Vec<Cow<'_, str>> = alike
            .iter()
            .map(|step| label(alphabet.name(step.letter)))
            .collect();
        let mut line = letters.join(", ");
        if has_named_states {
            line = format!(
                "{} -> {} {line}",
                label(&states[*source]),
                label(&states[*target])
            );
        }
        if !has_named_states || !updates.is_empty() {
            line += &format!(": {}", assignments(automaton, updates));
        }
        lines.push(line);
    }
    for (state, output) in states.iter().zip(&automaton.outputs) {
        match output {
            Some(form) if has_named_states => {
                lines.push(format!(
                    "output {}: {}",
                    label(state),
                    formula(automaton, form)
                ));
            }
            Some(form) => lines.push(format!("output: {}", formula(automaton, form))),
            None => {}
        }
    }
    lines
        .iter()
        .flat_map(|line| [line.trim_end(), "\n"])
        .collect()
}

fn listed(alphabet: &Alphabet) -> String {
    let is_plain = |name: &str| name.parse().is_ok_and(|c: char| c.is_ascii_alphanumeric());
    if alphabet.rank() > 1 && alphabet.names().all(is_plain) {
        Vec::from_iter(alphabet.names()).join(", ")
    } else {
        json::alphabet(alphabet)
    }
}

/// A state or a letter, in quotes unless it is plain.
fn label(name: &str) -> Cow<'_, str> {
    if name.chars().all(|c| c.is_alphanumeric() || c == '_') && !is_keyword(name) {
        Cow::Borrowed(name)
    } else {
        Cow::Owned(json::quote(name))
    }
}

/// Each register, then `sign`, and then its first value.
pub(in crate::format) fn initial_values(automaton: &RegisterAutomaton, sign: &str) -> Vec<String> {
    let mut values = vec![zero(automaton.semiring).to_owned(); automaton.registers.len()];
    for (register, value) in &automaton.initial {
        values[*register] = value.to_string();
    }
    let named = automaton.registers.iter().zip(values);
    named
        .map(|(name, value)| format!("{name} {sign} {value}"))
        .collect()
}

/// As in `x := y, y := x + 1`.
pub(in crate::format) fn assignments(
    automaton: &RegisterAutomaton,
    updates: &[(usize, Affine)],
) -> String {
    let assignment = |(register, form): &(usize, Affine)| {
        format!(
            "{} := {}",
            automaton.registers[*register],
            formula(automaton, form)
        )
    };
    Vec::from_iter(updates.iter().map(assignment)).join(", ")
}

/// As in `1/2*x + y - 3`, or `min(x + 1, y, 4)`.
pub(in crate::format) fn formula(automaton: &RegisterAutomaton, form: &Affine) -> String {
    let terms = form
        .iter()
        .map(|(used, weight)| (automaton.registers.get(*used), weight));
    let extremum = match automaton.semiring {
        _ if form.is_empty() => return zero(automaton.semiring).to_owned(),
        Semiring::MinPlus => "min",
        Semiring::MaxPlus => "max",
        _ => return linear_sum(terms),
    };
    let shifted = |(register, weight): (Option<&String>, &Number)| match register {
        None => weight.to_string(),
        Some(name) if weight.is_zero() => name.clone(),
        Some(name) => format!("{name} {} {}", sign(weight), weight.abs()),
    };
    match &Vec::from_iter(terms.map(shifted))[..] {
        [only] => only.clone(),
        all => format!("{extremum}({})", all.join(", ")),
    }
}

fn linear_sum<'a>(terms: impl Iterator<Item = (Option<&'a String>, &'a Number)>) -> String {
    let mut sum = String::new();
    for (register, weight) in terms {
        if !sum.is_empty() {
            sum += &format!(" {} ", sign(weight));
        } else if weight.is_negative() {
            sum.push('-');
        }
        sum += &match (register, weight.abs()) {
            (None, size) => size.to_string(),
            (Some(name), size) if size == Number::ONE => name.clone(),
            (Some(name), size) => format!("{size}*{name}"),
        };
    }
    sum
}

fn sign(weight: &Number) -> char {
    if weight.is_negative() { '-' } else { '+' }
}
