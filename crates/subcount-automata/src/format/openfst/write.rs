//! Writes an automaton for OpenFst. The text has its plainest form, which rustfst reads too: tabs,
//! numeric labels, and no blank line.

use std::fmt::Write;

use subcount_core::error::invalid;
use subcount_core::number::Holding;
use subcount_core::{Limits, Number, Result, brief};

use super::binary;
use super::float::{decimal, is_float};
use super::symbols::EPSILON;
use crate::format::{Export, Format};
use crate::model::automaton::Automaton;
use crate::model::semiring::Semiring;

pub(in crate::format) fn write(
    automaton: &Automaton,
    format: Format,
    limits: &Limits,
) -> Result<Export> {
    if !matches!(automaton.semiring, Semiring::MinPlus | Semiring::Boolean) {
        return Err(invalid(format!(
            "OpenFst's weights are min-plus, and this automaton's are {}; it fits json, cra, dot, \
             daut, awali and sage",
            automaton.semiring
        )));
    }
    if automaton.alphabet.letter(EPSILON).is_some() {
        return Err(invalid("OpenFst keeps the name `<eps>` for the empty word"));
    }
    let single = with_one_start(automaton, limits)?;
    let start = single.initial[0].0;
    let mut symbols = String::new();
    for (label, name) in [EPSILON]
        .into_iter()
        .chain(single.alphabet.names())
        .enumerate()
    {
        let _ = writeln!(symbols, "{name}\t{label}");
    }
    let warning = warning(&single, limits);
    Ok(Export {
        symbols: Some(symbols),
        binary: (format == Format::Fst)
            .then(|| binary::write(&single, start))
            .transpose()?,
        is_rounded: warning.is_some(),
        ..Export::new(text(&single, start), warning)
    })
}

/// The AT&T text. OpenFst takes the state of the first line for the start, so the arcs of `start`
/// come first.
fn text(single: &Automaton, start: usize) -> String {
    if single.leaving(start).is_empty() {
        let weight = single
            .final_weight(start)
            .map_or("Infinity".to_owned(), decimal);
        return format!("{start}\t{weight}\n");
    }
    let (mut text, zeros) = (String::new(), leading_zeros(single));
    let others = single
        .transitions
        .iter()
        .filter(|step| step.source != start);
    for step in single.leaving(start).iter().chain(others) {
        let (source, target, label) = (step.source, step.target, step.letter.index() + 1);
        let weight = decimal(&step.weight);
        let _ = writeln!(
            text,
            "{source}\t{target}\t{zeros}{label}\t{zeros}{label}\t{weight}"
        );
    }
    for (state, weight) in single.final_weights() {
        let _ = writeln!(text, "{state}\t{}", decimal(weight));
    }
    if single.finals.is_empty() {
        // This shows a reader that the final states were not cut off.
        let _ = writeln!(text, "{start}\tInfinity");
    }
    text
}

/// The zeros to write before each numeric label, so that a reader cannot take the labels for the
/// names of other letters. Over the letters `2` and `1`, the label `1` is ambiguous, but `01` can
/// only be a number.
fn leading_zeros(single: &Automaton) -> String {
    let mut zeros = String::new();
    loop {
        let mut differ = false;
        for step in &single.transitions {
            match single
                .alphabet
                .letter(&format!("{zeros}{}", step.letter.index() + 1))
            {
                Some(named) => differ |= named != step.letter,
                None => return zeros,
            }
        }
        if !differ {
            return zeros;
        }
        zeros.push('0');
    }
}

fn warning(single: &Automaton, limits: &Limits) -> Option<String> {
    let weight = single.weights().find(|weight| !is_float(weight))?;
    let advice = single
        .scaling_advice(limits)
        .unwrap_or("its integers are exact only up to 2^24".to_owned());
    Some(format!(
        "OpenFst's 32-bit floats cannot hold the weight {} exactly; {advice}",
        brief(&weight.to_string())
    ))
}

/// An equivalent min-plus automaton with one initial state, of weight 0. A single initial weight
/// moves to the final weights. Otherwise a new state gets copies of the initial states'
/// transitions.
fn with_one_start(automaton: &Automaton, limits: &Limits) -> Result<Automaton> {
    let weight = |weight: &Number| {
        if automaton.semiring == Semiring::Boolean {
            Number::ZERO
        } else {
            weight.clone()
        }
    };
    let mut builder = Automaton::builder(Semiring::MinPlus, &automaton.alphabet);
    let (start, moved) = match &automaton.initial[..] {
        [(start, initial)] => (*start, weight(initial)),
        _ => (automaton.states(), Number::ZERO),
    };
    let mut holding = Holding::new(limits, "writing the automaton");
    for (state, last) in automaton.final_weights() {
        builder.final_weight(state, holding.kept(weight(last) + &moved)?);
    }
    for step in &automaton.transitions {
        builder.transition(step.source, step.letter, step.target, weight(&step.weight));
    }
    for (state, initial) in automaton
        .initial_weights()
        .filter(|(state, _)| *state != start)
    {
        if let Some(last) = automaton.final_weight(state) {
            builder.final_weight(start, weight(initial) + weight(last));
        }
        for step in automaton.leaving(state) {
            builder.transition(
                start,
                step.letter,
                step.target,
                holding.kept(weight(initial) + weight(&step.weight))?,
            );
        }
    }
    builder.initial_weight(start, Number::ZERO).build(limits)
}
