//! Writes the plainest form of the text, which rustfst reads too: tabs, numeric labels, and no
//! blank line.

use std::fmt::Write;

use num_bigint::BigInt;
use num_traits::{Pow, Signed};
use subcount_core::error::invalid;
use subcount_core::number::{Holding, to_parts};
use subcount_core::{Limits, Number, Result, brief};

use super::labels::EPSILON;
use crate::automaton::Automaton;
use crate::format::export::Export;
use crate::semiring::Semiring;

pub(in crate::format) fn write(automaton: &Automaton, limits: &Limits) -> Result<Export> {
    if automaton.alphabet.letter(EPSILON).is_some() {
        return Err(invalid("OpenFst keeps the name `<eps>` for the empty word"));
    }
    let single = with_one_start(automaton, limits)?;
    let start = single.initial[0].0;
    let mut text = String::new();
    // The start state is the one that the first line names.
    if single.leaving(start).is_empty() {
        let _ = writeln!(
            text,
            "{start}\t{}",
            single
                .final_weight(start)
                .map_or("Infinity".to_owned(), decimal)
        );
    } else {
        for step in single.leaving(start).iter().chain(
            single
                .transitions
                .iter()
                .filter(|step| step.source != start),
        ) {
            let label = step.letter.index() + 1;
            let _ = writeln!(
                text,
                "{}\t{}\t{label}\t{label}\t{}",
                step.source,
                step.target,
                decimal(&step.weight)
            );
        }
        for (state, weight) in single.final_weights() {
            let _ = writeln!(text, "{state}\t{}", decimal(weight));
        }
    }
    let names = [EPSILON].into_iter().chain(automaton.alphabet.names());
    let symbols = names
        .enumerate()
        .map(|(label, name)| format!("{name}\t{label}\n"))
        .collect();
    let warning = single
        .weights()
        .find(|weight| !is_float(weight))
        .map(|weight| {
            let advice = single
                .scaling_advice(limits)
                .unwrap_or("its integers are exact only up to 2^24".to_owned());
            format!(
                "OpenFst's 32-bit floats cannot hold the weight {} exactly; {advice}",
                brief(&weight.to_string())
            )
        });
    Ok(Export {
        text,
        symbols: Some(symbols),
        warnings: warning.into_iter().collect(),
    })
}

/// The same values over min-plus, with one initial state whose weight is 0.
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

/// Whether a 32-bit float holds this exactly: 24 binary digits, times a power of two within range.
fn is_float(weight: &Number) -> bool {
    let (top, bottom) = to_parts(weight);
    let digits = top.bits() - top.trailing_zeros().unwrap_or(0);
    bottom.magnitude().count_ones() == 1
        && digits <= 24
        && top.bits() <= 128
        && bottom.bits() <= 127
}

/// The number in decimals: all of them if they end, and else some twenty significant ones.
fn decimal(weight: &Number) -> String {
    if weight.is_integer() {
        return weight.to_string();
    }
    let (top, bottom) = to_parts(weight);
    let scaled = |places: u64| top.abs() * Pow::pow(BigInt::from(10), places);
    let ends = (scaled(bottom.bits()) % &bottom).bits() == 0;
    let places = if ends {
        bottom.bits()
    } else {
        20 + bottom.bits().saturating_sub(top.bits()) / 3
    };
    let digits = (scaled(places) / &bottom).to_string();
    let digits = "0".repeat((places as usize + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    let sign = if weight.is_negative() { "-" } else { "" };
    format!("{sign}{whole}.{fraction}")
        .trim_end_matches('0')
        .trim_end_matches('.')
        .to_owned()
}
