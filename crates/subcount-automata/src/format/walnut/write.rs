//! Writes a word automaton for Walnut. An automaton with finitely many values is made one first.

use std::fmt::Write;

use subcount_core::error::invalid;
use subcount_core::limits::require;
use subcount_core::number::common_denominator;
use subcount_core::{Letter, Limit, Limits, Number, Result, brief};

use crate::format::export::Export;
use crate::measure::digits::Digits;
use crate::model::automaton::Automaton;

pub(in crate::format) fn write(automaton: &Automaton, limits: &Limits) -> Result<Export> {
    let digits = digits(automaton)?;
    let mut warnings = Vec::new();
    let series = if automaton.semiring.is_tropical() {
        let deterministic = automaton.determinized(limits)?;
        if !deterministic.is_plainly_total() {
            warnings
                .push("Walnut has a value on every word, so those without a run got 0".to_owned());
        }
        deterministic.as_series(limits)?.pruned(limits)?
    } else {
        automaton.as_series(limits)?.pruned(limits)?
    };
    let words = series.word_automaton(limits)?;
    require_integers(&words, limits)?;
    let header = match &automaton.numeration {
        Some(numeration) => numeration.header.clone(),
        None => guessed_header(&words, &digits, &mut warnings, limits)?,
    };
    // A further state takes the words that have no run, if there are any.
    let sink = words.states();
    let is_complete = sink > 0 && words.transitions.len() == sink * digits.len();
    let states = sink + usize::from(!is_complete);
    require(
        limits,
        Limit::Transitions,
        states.saturating_mul(digits.len()),
        "the word automaton",
    )?;
    let mut text = header + "\n";
    for state in 0..states {
        let output = words.final_weight(state).unwrap_or(&Number::ZERO);
        writeln!(text, "\n{state} {output}").expect("a string takes any text");
        for &(digit, letter) in &digits {
            let steps = if state == sink {
                &[]
            } else {
                words.steps(state, letter)
            };
            let target = steps.first().map_or(sink, |step| step.target);
            writeln!(text, "{digit} -> {target}").expect("a string takes any text");
        }
    }
    Ok(Export {
        warnings,
        ..Export::new(text, None)
    })
}

/// Each letter as an integer, in increasing order.
fn digits(automaton: &Automaton) -> Result<Vec<(i32, Letter)>> {
    let mut digits = Vec::new();
    for (letter, name) in automaton.alphabet.letters().zip(automaton.alphabet.names()) {
        let Some(digit) = name
            .parse::<i32>()
            .ok()
            .filter(|digit| digit.to_string() == name)
        else {
            return Err(invalid(format!(
                "the letters of a word automaton for Walnut are integers, and `{}` is none",
                brief(name)
            )));
        };
        digits.push((digit, letter));
    }
    digits.sort_unstable();
    Ok(digits)
}

/// Walnut holds each output in 32 bits.
fn require_integers(words: &Automaton, limits: &Limits) -> Result<()> {
    let values = || words.final_weights().map(|(_, value)| value);
    let fits = |value: &&Number| {
        value.is_integer() && (i32::MIN.into()..=i32::MAX.into()).contains(*value)
    };
    let Some(value) = values().find(|value| !fits(value)) else {
        return Ok(());
    };
    let mut cause = format!(
        "Walnut's outputs are integers of 32 bits, and {} is a value",
        brief(&value.to_string())
    );
    if !value.is_integer() {
        let factor = common_denominator(values(), limits)?;
        cause += &format!(
            "; `automaton scale` by {} makes all values integers",
            brief(&factor.to_string())
        );
    }
    Err(invalid(cause))
}

/// The base in which padding with zeros changes no value, or else just the set of the digits.
fn guessed_header(
    words: &Automaton,
    digits: &[(i32, Letter)],
    warnings: &mut Vec<String>,
    limits: &Limits,
) -> Result<String> {
    let header = match Digits::of(words, limits)? {
        Some(found) if found.ignores_leading_zeros => format!("msd_{}", found.base),
        Some(found) if found.ignores_trailing_zeros => format!("lsd_{}", found.base),
        _ => {
            let names: Vec<String> = digits.iter().map(|(digit, _)| digit.to_string()).collect();
            return Ok(format!("{{{}}}", names.join(", ")));
        }
    };
    warnings.push(format!(
        "the automaton names no number system, so `{header}` was assumed; change the first line if it is \
         another, such as `msd_fib`"
    ));
    Ok(header)
}
