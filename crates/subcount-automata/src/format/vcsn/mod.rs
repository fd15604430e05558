//! Vcsn's two formats, daut and DOT. Both have a context such as `lal_char(ab), z`, and entries
//! such as `a, <2>b`.

mod daut;
mod dot;
mod notation;

pub(super) use daut::{read as read_daut, write as write_daut};
pub(super) use dot::read as read_dot;
use subcount_core::{Limits, Number, brief};

use super::export::{Export, fits_32_bits};
use crate::automaton::{Automaton, Transition};
use crate::semiring::Semiring;

/// The context, with a type of weights that is wide enough if Vcsn has one.
pub(super) fn context(automaton: &Automaton) -> String {
    let alphabet = &automaton.alphabet;
    let letters: String = alphabet.names().map(|name| letter(name, "()-")).collect();
    let kind = if alphabet.names().all(|name| name.len() == 1) {
        "lal_char"
    } else {
        "lal<string"
    };
    let close = if kind == "lal_char" { "" } else { ">" };
    let integers = automaton.weights().all(Number::is_integer);
    let weights = match automaton.semiring {
        Semiring::Boolean => "b",
        Semiring::SumProduct if !automaton.weights().all(fits_32_bits) => "qmp",
        Semiring::SumProduct if integers => "z",
        Semiring::SumProduct => "q",
        Semiring::MinPlus if integers => "zmin",
        Semiring::MinPlus => "qmin",
        Semiring::MaxPlus if integers => "zmax",
        Semiring::MaxPlus => "qmax",
    };
    format!("{kind}({letters}){close}, {weights}")
}

/// An export without its text. Vcsn's only exact min-plus weights are integers of 32 bits.
pub(super) fn warnings(automaton: &Automaton, limits: &Limits) -> Export {
    let mut export = Export::default();
    let is_unfit = |weight: &&Number| !weight.is_integer() || !fits_32_bits(weight);
    if automaton.semiring == Semiring::MinPlus
        && let Some(weight) = automaton.weights().find(is_unfit)
    {
        let shown = brief(&weight.to_string());
        let mut warning =
            format!("Vcsn's min-plus weights are integers of 32 bits, so it cannot hold {shown}");
        if let Some(advice) = automaton.scaling_advice(limits) {
            warning += &format!("; {advice}");
        }
        export.warnings.push(warning);
    }
    export
}

/// A letter, with a backslash before each character that has a meaning there. A name of several
/// bytes is quoted.
fn letter(name: &str, also_special: &str) -> String {
    let mut text = String::new();
    for c in name.chars() {
        if r"\',<>[]|$/".contains(c) || also_special.contains(c) {
            text.push('\\');
        }
        text.push(c);
    }
    if name.len() == 1 {
        text
    } else {
        format!("'{text}'")
    }
}

/// A weight, which is left out if it is the unit.
pub(super) fn weight(semiring: Semiring, weight: &Number) -> String {
    if *weight == semiring.unit() {
        String::new()
    } else {
        format!("<{weight}>")
    }
}

/// The label of parallel transitions.
pub(super) fn entries<'a>(
    automaton: &Automaton,
    steps: impl Iterator<Item = &'a Transition>,
) -> String {
    let entry = |step: &Transition| {
        weight(automaton.semiring, &step.weight) + &letter(automaton.alphabet.name(step.letter), "")
    };
    steps.map(entry).collect::<Vec<_>>().join(", ")
}
